//! The properties at the chosen states, the saturated phases, and the fluid's constants.

use super::model::{FluidProperties, Row};
use crate::engine::{NamedValue, Outputs, Rows, derived};
use crate::fluids::{Equation, Property, State};
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit};

pub fn outputs(calculator: &FluidProperties) -> Outputs {
    let tables = [Some(properties(calculator)), saturation(calculator)].into_iter().flatten().collect();
    Outputs { values: constants(calculator), tables, ..Outputs::default() }
}

fn constants(FluidProperties { sample, pressure_unit, isotherms, .. }: &FluidProperties) -> Vec<NamedValue> {
    let mut values = vec![derived("M", "M", "The molar mass.").given(sample.molar_mass(), &Unit::grams_per_mole())];
    if let Some(critical) = sample.equation().map(|equation| equation.critical) {
        values.extend([
            derived("Tc", "Tc", "The critical temperature.").given(critical.temperature, &isotherms.unit),
            derived("Pc", "Pc", "The critical pressure.").given(critical.pressure, pressure_unit),
            derived("rho_c", "ρc", "The critical density.")
                .given(critical.density, &Unit::si(Dimension::MOLAR_DENSITY)),
        ]);
    }
    values
}

/// Its name as a column. η and κ are not those of the state, and must not pass for them.
pub fn column_name(property: Property) -> String {
    let is_transport = matches!(property, Property::Viscosity | Property::Conductivity);
    format!("{}{}", property.name(), if is_transport { "_dilute" } else { "" })
}

impl FluidProperties {
    fn is_in_range(&self, row: &Row) -> bool {
        let holds = |equation: &'static Equation| {
            row.state.is_some() && equation.source().covers_state(row.temperature, row.pressure)
        };
        self.sample.equation().is_none_or(holds)
            && row.dilute.iter().flatten().all(|own| own.source.covers(row.temperature))
    }
}

fn properties(calculator: &FluidProperties) -> Rows {
    let FluidProperties { sample, rows, isotherms, pressure_unit, heat_capacity_unit, .. } = calculator;
    let each = |value: fn(&State) -> f64| rows.iter().map(move |row| row.state.map(|(_, state)| value(&state)));
    let table = match rows.iter().map(|row| row.origin).collect::<Option<Vec<_>>>() {
        Some(origins) => Rows::with_lines("properties", "Properties", origins),
        None => {
            let key = |row: &Row| {
                format!("{}, {}", isotherms.unit.show(row.temperature, 6), pressure_unit.show(row.pressure, 6))
            };
            Rows::new("properties", "Properties").keyed(rows.iter().map(key))
        }
    };
    let masses = each(|state| state.density).map(|density| Some(density? * sample.molar_mass()));
    let mut table = table
        .quantity("T", &isotherms.unit, rows.iter().map(|row| row.temperature))
        .quantity("P", pressure_unit, rows.iter().map(|row| row.pressure))
        .plain("phase", rows.iter().map(|row| row.state.map(|(phase, _)| phase.name())))
        .carried("rho", &Unit::si(Dimension::MOLAR_DENSITY), each(|state| state.density).map(calculated))
        .quantity("mass_density", &Unit::si(Dimension::MASS_DENSITY), masses)
        .carried("Z", &Unit::one(), each(|state| state.compressibility).map(calculated))
        .carried("u", &Unit::si(Dimension::SPEED), each(|state| state.sound_speed).map(calculated))
        .quantity("cp", heat_capacity_unit, each(|state| state.isobaric))
        .quantity("cv", heat_capacity_unit, each(|state| state.isochoric));
    for (index, (property, unit)) in calculator.dilute.iter().enumerate() {
        if rows.iter().any(|row| row.dilute[index].is_some()) {
            table = table.carried(
                &column_name(*property),
                unit,
                rows.iter().map(|row| calculated(row.dilute[index].map(|own| own.value))),
            );
        }
    }
    let readings = || rows.iter().map(|row| row.reading);
    let compared: [(&str, Vec<Option<f64>>, _); 3] = [
        ("rho_deviation", readings().map(|own| own.density).collect(), each(|state| state.density)),
        ("Z_deviation", readings().map(|own| own.compressibility).collect(), each(|state| state.compressibility)),
        ("u_deviation", readings().map(|own| own.sound_speed).collect(), each(|state| state.sound_speed)),
    ];
    for (name, measured, reference) in
        compared.into_iter().filter(|(_, measured, _)| measured.iter().any(Option::is_some))
    {
        table = table.quantity(
            name,
            &Unit::percent(),
            measured.into_iter().zip(reference).map(|(own, reference)| Some(own? / reference? - 1.0)),
        );
    }
    table.plain("in_range", rows.iter().map(|row| calculator.is_in_range(row)))
}

/// A number that does not keep the errors of a dataset's column of the same name.
fn calculated(value: Option<f64>) -> Uncertain {
    Uncertain::unknown(value.unwrap_or(f64::NAN))
}

/// On each isotherm that has two phases.
fn saturation(FluidProperties { sample, isotherms, pressure_unit, .. }: &FluidProperties) -> Option<Rows> {
    const MOST_ROWS: usize = 1000;
    let equation = sample.equation()?;
    let temperatures = isotherms
        .indices()
        .step_by(isotherms.indices().len().div_ceil(MOST_ROWS).max(1))
        .map(|index| isotherms.temperature(index));
    let found: Vec<_> =
        temperatures.filter_map(|temperature| Some((temperature, equation.saturation(temperature)?))).collect();
    let density = Unit::si(Dimension::MOLAR_DENSITY);
    let rows = Rows::new("saturation", "Saturation")
        .quantity("T", &isotherms.unit, found.iter().map(|(temperature, _)| *temperature))
        .quantity("P", pressure_unit, found.iter().map(|(_, both)| both.pressure))
        .quantity("rho_liquid", &density, found.iter().map(|(_, both)| both.liquid))
        .quantity("rho_vapor", &density, found.iter().map(|(_, both)| both.vapour))
        .plain("in_range", found.iter().map(|(temperature, _)| equation.source().covers(*temperature)));
    (!found.is_empty()).then_some(rows)
}
