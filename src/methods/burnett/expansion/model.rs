//! What `expansion` reads, and the equations that it fits.

use num_dual::Dual64;

use super::options::{CONSTANT, ConstantTerm, DEGREE, FORM, PRESSURES, SERIES_DEGREE, STATE_COLUMNS, SeriesForm};
use crate::data::columns;
use crate::data::columns::ColumnSpec;
use crate::engine::options::common::VOLUME_UNIT;
use crate::engine::series::{OrderResult, SeriesFit};
use crate::engine::{Dependence, Input, Origin, Pilot, SelectedRows};
use crate::error::{Result, bail};
use crate::fit::{Equations, Role};
use crate::methods::burnett::held::HeldVirials;
use crate::physics::{GAS_CONSTANT, Real, polynomial};
use crate::report::{Scale, Span, ticks};
use crate::units::Unit;

#[derive(Clone)]
pub struct State {
    pub origin: Origin,
    pub pressure: f64,
    pub density: f64,
    pub z: f64,
    /// The column that gave Z.
    pub given: &'static ColumnSpec,
}

/// Its parameters are a₀ to a₁₆. Those above its degree are hidden, and held at zero.
#[derive(Clone)]
pub struct ExpansionModel {
    pub states: Vec<State>,
    pub temperature: f64,
    pub in_pressure: bool,
    pub degree: usize,
    pub constant: Role,
    pub pressures: Vec<f64>,
    pub units: [Unit; 3],
    pub has_reduced_input: bool,
    /// a₁ and a₂.
    pub held: HeldVirials,
    /// The whole series, whether or not this is it, and a₁ at each degree.
    pub series: Option<SeriesFit>,
    pub degrees: Vec<OrderResult>,
}

pub fn states(part: &SelectedRows) -> Result<Vec<State>> {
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

/// In pressure, a₁ = B/RT and a₂ = (C − B²)/(RT)².
fn held_terms(input: &Input, temperature: f64, degree: usize) -> Result<HeldVirials> {
    let (mut held, energy) = (HeldVirials::read(input, temperature)?, GAS_CONSTANT * temperature);
    if degree < held.least_order() {
        bail!("hold_C needs a degree of 2 or more");
    }
    if input.settings.get(&FORM)? == SeriesForm::Berlin {
        held.values = match held.values {
            [None, Some(_)] => bail!("in a series in pressure, hold_C needs hold_B too"),
            [second, third] => {
                [second.map(|b| b / energy), second.zip(third).map(|(b, c)| (c - b * b) / (energy * energy))]
            }
        };
    }
    Ok(held)
}

pub fn read(input: &Input, pilot: &Pilot<'_>) -> Result<ExpansionModel> {
    let [span] = input.isotherms()?[..] else {
        bail!("the rows lie on several isotherms; choose one, or raise T_tolerance")
    };
    let settings = &input.settings;
    let (states, mut pressures) = (input.gather(states)?, settings.get(&PRESSURES)?);
    if pressures.is_empty() {
        pressures = pilot.decide(|| Ok(round_pressures(&states, &input.unit(&columns::P)?)))?;
    }
    let degree = settings.get(&DEGREE)?.count_or(4).unwrap_or(SERIES_DEGREE);
    Ok(ExpansionModel {
        held: held_terms(input, span.at(0.5), degree)?,
        series: None,
        degrees: Vec::new(),
        states,
        temperature: span.at(0.5),
        in_pressure: settings.get(&FORM)? == SeriesForm::Berlin,
        degree,
        constant: if settings.get(&CONSTANT)? == ConstantTerm::Free { Role::Free } else { Role::Fixed },
        pressures,
        units: [input.unit(&columns::T)?, input.unit(&columns::P)?, settings.get(&VOLUME_UNIT)?],
        has_reduced_input: input.parts.iter().any(|part| part.is_result()),
    })
}

impl ExpansionModel {
    pub fn is_series(&self) -> bool {
        self.degree == SERIES_DEGREE
    }

    pub fn fitted(&self) -> impl Iterator<Item = &State> {
        self.states.iter().filter(|state| !state.origin.masked)
    }

    /// (Z − Z calc)/Z.
    pub fn deviation(&self, values: &[f64], state: &State) -> f64 {
        1.0 - polynomial(values, self.abscissa(state)) / state.z
    }

    /// How a residual rests on the column that gave Z, and on P. Equal weights put all the scatter down to the first.
    pub fn dependences(&self, values: &[f64], state: &State) -> [Dependence; 2] {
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

    pub fn abscissa(&self, state: &State) -> f64 {
        if self.in_pressure { state.pressure } else { state.density }
    }
}

impl Equations for ExpansionModel {
    fn points(&self) -> usize {
        self.fitted().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        out.iter_mut().zip(self.fitted()).for_each(|(out, state)| {
            *out = -polynomial(&values[..=self.degree], D::from(self.abscissa(state))) + state.z
        });
    }
}
