//! The properties at chosen states, and along the coexistence curve.

use num_dual::{Dual64, DualNum};

use super::model::{CriticalProperties, PROPERTIES, properties};
use crate::engine::{Curve, NamedValue, Outputs, ParameterInfo, Rows, Varied};
use crate::methods::critical::constants::{
    BETA, CRITICAL_DENSITY, CRITICAL_PRESSURE, CRITICAL_TEMPERATURE, CROSSOVER, DELTA, E1, E2, X0,
};
use crate::methods::critical::fluid::{CriticalFluid, FittedFluid, is_in_range};
use crate::methods::critical::gravity::Gravity;
use crate::methods::critical::linear_values::{AMPLITUDE, B2};
use crate::methods::critical::power_laws;
use crate::physics::scaling::ScaledEquation;
use crate::units::{Dimension, Unit};

pub fn outputs(calculator: &CriticalProperties) -> Outputs {
    let gas = &calculator.gas;
    let mut values = constants(gas, &calculator.pressure_unit);
    values.extend(power_laws::results(&gas.fluid.map(|fluid| fluid.equation)));
    let tables = vec![
        gas.states_rows(&calculator.states, &calculator.compressibility_unit),
        gas.coexistence_rows(&calculator.saturated, calculator.cell.as_ref()),
    ];
    Outputs { values, tables, curves: curves(calculator), rests_on_settings: true, ..Outputs::default() }
}

fn constants(gas: &FittedFluid, pressure_unit: &Unit) -> Vec<NamedValue> {
    let (fluid, one) = (&gas.fluid, Unit::one());
    let mut values = vec![
        fluid.result(&CRITICAL_TEMPERATURE, &gas.units.temperature, |fluid| fluid.temperature),
        fluid.result(&CRITICAL_DENSITY, &gas.units.density, |fluid| fluid.density),
        fluid.result(&CRITICAL_PRESSURE, pressure_unit, |fluid| fluid.pressure),
        fluid.result(&BETA, &one, |fluid| fluid.equation.beta()),
        fluid.result(&DELTA, &one, |fluid| fluid.equation.delta()),
        fluid.result(&X0, &one, |fluid| fluid.equation.x0()),
    ];
    if let ScaledEquation::Crossover(_) = fluid.central.equation {
        let constant = |(place, info): (usize, &ParameterInfo)| {
            fluid.result(info, &one, |fluid| match fluid.equation {
                ScaledEquation::Crossover(own) => [own.l0, own.m0, own.g][place],
                _ => f64::NAN.into(),
            })
        };
        values.extend(CROSSOVER.iter().enumerate().map(constant));
        return values;
    }
    values.extend(if let ScaledEquation::Nbs(_) = fluid.central.equation {
        [
            fluid.result(&E1, &one, |fluid| fluid.equation.as_nbs().e1),
            fluid.result(&E2, &one, |fluid| fluid.equation.as_nbs().e2),
        ]
    } else {
        let linear = fluid.map(|fluid| fluid.equation.as_linear_model());
        [linear.result(&AMPLITUDE, &one, |(_, a)| *a), linear.result(&B2, &one, |(model, _)| model.b2)]
    });
    values
}

/// Each property along some of the isotherms, and the coexistence curve.
fn curves(CriticalProperties { gas, temperatures, densities, .. }: &CriticalProperties) -> Vec<Curve> {
    let mut curves = Vec::new();
    for (style, &temperature) in temperatures.iter().step_by(temperatures.len().div_ceil(7)).enumerate() {
        let along: Vec<_> = densities
            .steps(120)
            .map(|density| (density, gas.fluid.map(|fluid| properties(fluid, temperature, density))))
            .collect();
        for (index, property) in PROPERTIES.iter().enumerate() {
            let points = along.iter().map(|(density, own)| (*density, own.uncertain(|own| own[index]))).collect();
            curves.push(Curve {
                figure: property.name,
                name: gas.units.temperature.show(temperature, 7),
                style: Some(style),
                points,
            });
        }
    }
    let saturated = |density: f64| {
        let depth = |fluid: &CriticalFluid<Dual64>| fluid.equation.depth(fluid.reduce(1.0, density)[1]);
        (density, gas.fluid.uncertain(|fluid| fluid.temperature * (-depth(fluid) + 1.0)))
    };
    curves.push(Curve {
        figure: "coexistence",
        name: String::new(),
        style: None,
        points: densities.steps(120).map(saturated).collect(),
    });
    curves
}

impl FittedFluid {
    fn states_rows(&self, states: &[[f64; 2]], compressibility_unit: &Unit) -> Rows {
        let reduced = || states.iter().map(|[temperature, density]| self.reduced(*temperature, *density));
        let equation = self.fluid.central.equation.plain();
        // The reduced properties, then K_T and the singular part of c_v.
        let row = |&[temperature, density]: &[f64; 2]| {
            self.fluid.map(|fluid| {
                let own = properties(fluid, temperature, density);
                let specific = fluid.pressure * temperature / (fluid.temperature.powi(2) * density);
                (own, [own[1] * (fluid.density / density).powi(2) / fluid.pressure, own[2] * specific])
            })
        };
        let rows: Vec<Varied<_>> = states.iter().map(row).collect();
        let mut table = Rows::new("properties", "Properties")
            .keyed(states.iter().map(|[temperature, density]| {
                format!("{}, {}", self.units.temperature.show(*temperature, 7), self.units.density.show(*density, 6))
            }))
            .quantity("T", &self.units.temperature, states.iter().map(|[temperature, _]| *temperature))
            .quantity("rho", &self.units.density, states.iter().map(|[_, density]| *density))
            .plain("delta_T", reduced().map(|[delta_t, _]| delta_t))
            .plain("delta_rho", reduced().map(|[_, delta_rho]| delta_rho))
            .plain("two_phase", reduced().map(|[delta_t, delta_rho]| delta_rho.abs() < equation.boundary(delta_t)));
        for (index, property) in PROPERTIES.iter().enumerate() {
            table = table.measured(
                property.name,
                &Unit::one(),
                rows.iter().map(|row| row.uncertain(|(own, _)| own[index])),
            );
        }
        if self.fluid.central.pressure.re.is_finite() && !self.units.density.is_one() {
            let specific = Dimension::PRESSURE.per(Dimension::TEMPERATURE).per(self.units.density.dimension());
            for (index, (name, unit)) in
                [("K_T", compressibility_unit.clone()), ("cv_singular", Unit::si(specific))].into_iter().enumerate()
            {
                table = table.measured(name, &unit, rows.iter().map(|row| row.uncertain(|(_, own)| own[index])));
            }
        }
        table.plain("in_range", reduced().map(is_in_range))
    }

    fn coexistence_rows(&self, below: &[f64], cell: Option<&Gravity>) -> Rows {
        let (critical, equation) = (self.fluid.central.temperature.re, self.fluid.central.equation.plain());

        let delta_t = |fluid: &CriticalFluid<Dual64>, temperature: f64| fluid.reduce(temperature, 0.0)[0];
        let column = |function: &dyn Fn(&CriticalFluid<Dual64>, Dual64) -> Dual64| -> Vec<_> {
            below
                .iter()
                .map(|&temperature| self.fluid.uncertain(|fluid| function(fluid, delta_t(fluid, temperature))))
                .collect()
        };
        let distances = || below.iter().map(|temperature| temperature / critical - 1.0);
        let table = Rows::new("coexistence", "Coexistence")
            .keyed(below.iter().map(|temperature| self.units.temperature.show(*temperature, 9)))
            .quantity("T", &self.units.temperature, below.iter().copied())
            .plain("delta_T", distances())
            .measured(
                "rho_liquid",
                &self.units.density,
                column(&|fluid, delta_t| fluid.density * (fluid.equation.boundary(delta_t) + 1.0)),
            )
            .measured(
                "rho_vapor",
                &self.units.density,
                column(&|fluid, delta_t| fluid.density * (-fluid.equation.boundary(delta_t) + 1.0)),
            )
            .measured(
                "compressibility",
                &Unit::one(),
                column(&|fluid, delta_t| fluid.equation.saturated_potential(delta_t).by_density.recip()),
            )
            .measured(
                "heat_capacity",
                &Unit::one(),
                column(&|fluid, delta_t| fluid.equation.saturated_thermal(delta_t).heat_capacity),
            )
            .plain("in_range", distances().map(|delta_t| is_in_range([delta_t, equation.boundary(delta_t)])));
        match cell {
            Some(gravity) => table
                .plain("gravity_shift", distances().map(|delta_t| gravity.cell.coexistence_shift(&equation, delta_t))),
            None => table,
        }
    }
}
