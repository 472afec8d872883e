//! `expansion`: Z along one isotherm as a polynomial in density (Leiden) or in pressure (Berlin).

mod outputs;
mod presentation;

use num_dual::Dual64;
use strum::{VariantArray, VariantNames};

use crate::data::columns;
use crate::data::columns::ColumnSpec;
use crate::engine::options::common::{T_TOLERANCE, VOLUME_UNIT};
use crate::engine::options::{Choice, Count, Group, List, Measure, Setting};
use crate::engine::{
    Dependence, Derived, Evaluation, Input, Method, Model, Origin, Parameter, ParameterInfo, Pilot, ReadingErrors,
    SelectedRows, Weighting,
};
use crate::error::{Result, bail};
use crate::fit::{Equations, Role};
use crate::physics::{GAS_CONSTANT, Real, polynomial};
use crate::report::{Scale, Span, ticks};
use crate::units::{Dimension, Unit};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum SeriesForm {
    Leiden,
    Berlin,
}

const FORM: Setting<Choice<SeriesForm>> = Setting {
    name: "form",
    label: "Form",
    group: Group::Model,
    kind: Choice { default: SeriesForm::Leiden },
    help: "A polynomial in density (leiden) or in pressure (berlin).",
};

const DEGREE: Setting<Count> = Setting {
    name: "degree",
    label: "Degree",
    group: Group::Model,
    kind: Count { range: 1..=8, default: 4 },
    help: "The polynomial's highest power.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum ConstantTerm {
    One,
    Free,
}

const CONSTANT: Setting<Choice<ConstantTerm>> = Setting {
    name: "constant",
    label: "Constant term",
    group: Group::Model,
    kind: Choice { default: ConstantTerm::One },
    help: "Whether the constant term is held at 1 or fitted.",
};

const PRESSURES: Setting<List> = Setting {
    name: "pressures",
    label: "Tabulate at P",
    group: Group::Tables,
    kind: Measure::positive(Dimension::PRESSURE).list("round ones"),
    help: "The pressures at which Z and v are tabulated, each with its unit.",
};

const fn term(name: &'static str, symbol: &'static str) -> ParameterInfo {
    ParameterInfo::linear(name, symbol, "A coefficient of Z = a₀ + a₁x + a₂x² + …, where x is ρ or P.")
}

/// The columns that can give Z, the most direct first.
const STATE_COLUMNS: &[&ColumnSpec] = &[&columns::Z, &columns::RHO, &columns::V];

const TERMS: [ParameterInfo; 9] = [
    term("a0", "a₀"),
    term("a1", "a₁"),
    term("a2", "a₂"),
    term("a3", "a₃"),
    term("a4", "a₄"),
    term("a5", "a₅"),
    term("a6", "a₆"),
    term("a7", "a₇"),
    term("a8", "a₈"),
];

pub static METHOD: Method = Method {
    name: "expansion",
    summary: "Z along an isotherm as a polynomial in density or pressure, with a table at round pressures",
    equations: &["Z = a₀ + a₁x + a₂x² + …, where x is the density (Leiden) or the pressure (Berlin)"],
    columns: &[&columns::T, &columns::P],
    one_of_columns: STATE_COLUMNS,
    settings: &[&[&FORM, &DEGREE, &CONSTANT, &PRESSURES, &VOLUME_UNIT, &T_TOLERANCE]],
    parameters: &TERMS,
    axes: ["a1", "a2"],
    is_per_isotherm: |_| true,
    is_preferred: true,
    ..Method::new(build)
};

struct State {
    origin: Origin,
    pressure: f64,
    density: f64,
    z: f64,
    /// The column that gave Z.
    given: &'static ColumnSpec,
}

struct Expansion {
    states: Vec<State>,
    temperature: f64,
    in_pressure: bool,
    degree: usize,
    constant: Role,
    pressures: Vec<f64>,
    units: [Unit; 3],
    has_reduced_input: bool,
}

fn states(part: &SelectedRows) -> Result<Vec<State>> {
    let (temperatures, pressures) = (part.positive_numbers(&columns::T)?, part.positive_numbers(&columns::P)?);
    let given = STATE_COLUMNS.iter().copied().find(|spec| part.has(spec)).unwrap_or(&columns::Z);
    let state = |(index, value): (usize, f64)| {
        let ideal = pressures[index] / (GAS_CONSTANT * temperatures[index]);
        let z = if *given == columns::Z {
            value
        } else if *given == columns::RHO {
            ideal / value
        } else {
            ideal * value
        };
        State { origin: part.origin(index), pressure: pressures[index], density: ideal / z, z, given }
    };
    Ok(part.positive_numbers(given)?.into_iter().enumerate().map(state).collect())
}

fn round_pressures(states: &[State], unit: &Unit) -> Vec<f64> {
    let shown = states.iter().filter(|state| !state.origin.masked).map(|state| unit.express(state.pressure));
    let ticks = Span::of(shown).into_iter().flat_map(|range| ticks::ticks(range, Scale::Linear, 40));
    ticks.map(|tick| unit.to_si(tick.at)).collect()
}

fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let [span] = input.isotherms()?[..] else {
        bail!("the rows lie on several isotherms; choose one, or raise T_tolerance")
    };
    let settings = &input.settings;
    let (states, mut pressures) = (input.gather(states)?, settings.get(&PRESSURES)?);
    if pressures.is_empty() {
        pressures = pilot.decide(|| Ok(round_pressures(&states, &input.unit(&columns::P)?)))?;
    }
    Ok(Box::new(Expansion {
        states,
        temperature: span.at(0.5),
        in_pressure: settings.get(&FORM)? == SeriesForm::Berlin,
        degree: settings.get(&DEGREE)?,
        constant: if settings.get(&CONSTANT)? == ConstantTerm::Free { Role::Free } else { Role::Fixed },
        pressures,
        units: [input.unit(&columns::T)?, input.unit(&columns::P)?, settings.get(&VOLUME_UNIT)?],
        has_reduced_input: input.parts.iter().any(|part| part.is_result()),
    }))
}

impl Expansion {
    fn fitted(&self) -> impl Iterator<Item = &State> {
        self.states.iter().filter(|state| !state.origin.masked)
    }

    /// (Z − Z calc)/Z.
    fn deviation(&self, values: &[f64], state: &State) -> f64 {
        1.0 - polynomial(values, self.abscissa(state)) / state.z
    }

    /// How a residual rests on the column that gave Z, and on P. Equal weights put all the scatter down to the first.
    fn dependences(&self, values: &[f64], state: &State) -> [Dependence; 2] {
        let State { origin, pressure, density, z, given } = *state;
        // The polynomial's slope in ln x, and then the residual's in ln P and ln Z, with ρ = P/ZRT.
        let rise = polynomial(values, Dual64::new(self.abscissa(state), self.abscissa(state))).eps;
        let (by_pressure, by_z) = (-rise, if self.in_pressure { z } else { z + rise });
        let (by_given, by_pressure) = if *given == columns::Z {
            (by_z / z, by_pressure)
        } else if *given == columns::RHO {
            (-by_z / density, by_pressure + by_z)
        } else {
            (by_z * density, by_pressure + by_z)
        };
        [
            Dependence::on(origin, given, by_given, by_given.abs().recip()),
            Dependence::on(origin, &columns::P, by_pressure / pressure, 0.0),
        ]
    }

    fn abscissa(&self, state: &State) -> f64 {
        if self.in_pressure { state.pressure } else { state.density }
    }
}

impl Equations for Expansion {
    fn points(&self) -> usize {
        self.fitted().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        out.iter_mut()
            .zip(self.fitted())
            .for_each(|(out, state)| *out = -polynomial(values, D::from(self.abscissa(state))) + state.z);
    }
}

impl Model for Expansion {
    fn parameters(&self) -> Vec<Parameter> {
        let unit = |power: i32| if self.in_pressure { self.units[1].pow(-power) } else { self.units[2].pow(power) };
        let higher =
            TERMS[1..=self.degree].iter().zip(1..).map(|(term, power)| term.starting_at(0.0).shown_in(&unit(power)));
        std::iter::once(TERMS[0].by_default(self.constant).starting_at(1.0)).chain(higher).collect()
    }

    fn weighting(&self) -> Weighting {
        Weighting::equal("Z", &Unit::one())
    }

    fn advice_on_few_points(&self) -> &'static str {
        "lower the degree"
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        let mut errors = ReadingErrors::default();
        for (index, state) in self.fitted().enumerate() {
            let [given, pressure] = self.dependences(values, state);
            errors.add(index, given);
            if self.has_reduced_input {
                errors.add(index, pressure);
            }
        }
        errors
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |_| self.present(at))
    }
}
