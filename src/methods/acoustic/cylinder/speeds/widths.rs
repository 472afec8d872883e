//! The half-widths of each isotherm, and the relaxation time that their excess gives.

use super::branch::Branch;
use super::options::{KNOWN_RELAXATION, RELAXATION, TERMS};
use super::row::{ASSUMED, Row};
use crate::data::columns;
use crate::engine::input::grouping::group;
use crate::engine::options::Settings;
use crate::engine::options::common::FORMULA;
use crate::engine::{Dependence, Input, Isotherms, Parameter, Pilot, ReadingErrors, WeightBasis, Weighting};
use crate::error::{Result, bail, listed};
use crate::methods::acoustic::gas::CavityGas;
use crate::physics::relaxation::Relaxation;
use crate::physics::{GAS_CONSTANT, Real};
use crate::report::Warning;
use crate::uncertainty::Uncertain;
use crate::units::{Unit, format};

pub const ATMOSPHERE: f64 = 101_325.0;
/// A gas is taken not to relax if freezing its vibrations would move its frequencies by less.
const LEAST_SHIFT: f64 = 1e-6;
/// An isotherm needs so many half-widths, at three or more different pressures or frequencies.
const FEWEST: usize = 5;
const MOST_ISOTHERMS: usize = 100;
/// The molecules whose one stiff vibration takes milliseconds or more to relax.
const SLOW: [&str; 3] = ["N2", "O2", "CO"];

/// Whether the gas has one of these formulas.
pub fn is_among(settings: &Settings, formulas: &[&str]) -> bool {
    let typed = settings.get(&FORMULA).ok().flatten();
    settings
        .fluid()
        .map(|fluid| fluid.formula.as_str())
        .or(typed.as_deref())
        .or(settings.fluid_name())
        .is_some_and(|own| formulas.contains(&own))
}

/// Where an isotherm's parameters are.
#[derive(Clone, Copy)]
pub struct Places {
    pub relaxation: Option<usize>,
    pub layer_excess: usize,
    pub constant_excess: usize,
}

/// What is done about an isotherm's vibrations.
#[derive(Clone, Copy, PartialEq)]
enum Vibrations {
    /// It has none to speak of, or the settings decide.
    Settled,
    /// Nothing is known of them.
    Uncorrected,
    On(Branch),
}

pub struct Widths {
    /// For each isotherm, if its half-widths are fitted.
    pub places: Vec<Option<Places>>,
    vibrations: Vec<Vibrations>,
    /// The last is the doubt of κ and η.
    pub parameters: Vec<Parameter>,
    /// τ at 1 atm.
    known: Option<f64>,
}

fn can_be_fitted(rows: &[&Row]) -> bool {
    let kinds = |quantity: fn(&Row) -> f64| group(rows.iter().map(|row| quantity(row).ln().abs()), 0.05).len();
    rows.len() >= FEWEST && kinds(|row| row.reading.gas.pressure).max(kinds(|row| row.reading.frequency)) >= 3
}

impl Widths {
    pub fn new(
        input: &Input,
        rows: &[Row],
        isotherms: &Isotherms,
        gas: &CavityGas<'_>,
        pilot: &Pilot<'_>,
    ) -> Result<Self> {
        let (settings, wanted) = (&input.settings, input.settings.get(&RELAXATION)?.chosen());
        let (known, is_slow) =
            (settings.get(&KNOWN_RELAXATION)?.filter(|_| wanted != Some(false)), is_among(settings, &SLOW));
        let vibrates = |row: &Row| row.frozen_shift() > LEAST_SHIFT;
        if (wanted == Some(true) || known.is_some()) && !rows.iter().any(vibrates) {
            bail!("the gas has no heat capacity that could relax; check cp_R_unrelaxed");
        }
        let mut own = Self { places: Vec::new(), vibrations: Vec::new(), parameters: Vec::new(), known };
        let unmasked = rows.iter().filter(|row| !row.reading.origin.masked);
        for (index, mut rows) in isotherms.sort(unmasked, |row| row.reading.gas.temperature).into_iter().enumerate() {
            let is_open = wanted != Some(false) && known.is_none() && rows.iter().any(|row| vibrates(row));
            rows.retain(|row| row.has_width());
            let is_fitted = can_be_fitted(&rows) && isotherms.indices().len() <= MOST_ISOTHERMS;
            let vibrations = pilot.decide(|| {
                Ok(match (is_open, is_fitted) {
                    (false, _) => Vibrations::Settled,
                    (true, true) => Vibrations::On(Branch::of(&rows, is_slow)),
                    (true, false) if is_slow => Vibrations::On(Branch::Frozen),
                    (true, false) => Vibrations::Uncorrected,
                })
            })?;
            if vibrations == Vibrations::Uncorrected && wanted == Some(true) {
                bail!("{}", lack_of_widths(&isotherms.label(index)));
            }
            let places = is_fitted.then(|| own.add_parameters(vibrations, isotherms.temperature(index)));
            own.places.push(places);
            own.vibrations.push(vibrations);
        }
        if !own.parameters.is_empty() {
            let doubt = Uncertain::with_error(0.0, gas.transport_error.clone(), 1.0);
            own.parameters.push(Parameter::carrying(doubt, own.parameters.len()));
        }
        Ok(own)
    }

    fn add_parameters(&mut self, vibrations: Vibrations, temperature: f64) -> Places {
        let start = if let Vibrations::On(Branch::Fitted { start, .. }) = vibrations { Some(start) } else { None };
        let mut add = |place: usize, start: f64, unit: Unit| {
            self.parameters
                .push(TERMS[place].starting_at(start).shown_in(&unit).indexed(format::significant(temperature, 6)));
            self.parameters.len() - 1
        };
        Places {
            relaxation: start.map(|start| add(0, start, Unit::si(TERMS[0].dimension))),
            layer_excess: add(1, 0.0, Unit::percent()),
            constant_excess: add(2, 0.0, Unit::ppm()),
        }
    }

    pub fn is_frozen(&self, row: &Row) -> bool {
        self.vibrations[row.isotherm] == Vibrations::On(Branch::Frozen)
    }

    /// About the isotherms whose half-widths do not settle the relaxation.
    pub fn remarks(&self, rows: &[Row], isotherms: &Isotherms) -> Vec<Warning> {
        let at = |is_meant: fn(Vibrations) -> bool| {
            let labels = Vec::from_iter(
                isotherms
                    .indices()
                    .filter(|index| is_meant(self.vibrations[*index]))
                    .map(|index| isotherms.label(index)),
            );
            let largest = rows
                .iter()
                .filter(|row| is_meant(self.vibrations[row.isotherm]))
                .map(Row::frozen_shift)
                .reduce(f64::max)?;
            Some((listed(labels), Unit::percent().show(largest, 2)))
        };
        let remarks = [
            at(|own| own == Vibrations::Uncorrected).map(|(place, _)| {
                Warning::new(format!("{}. If the gas relaxes too fast to matter, set relaxation = false", lack_of_widths(&place)))
            }),
            at(|own| own == Vibrations::On(Branch::Frozen)).map(|(place, size)| {
                Warning::note(format!(
                    "at {place} the vibrations are taken as frozen, as this gas's are, and u is lowered by up to {size} to zero frequency. That rests on the given cp⁰"
                ))
            }),
            at(|own| matches!(own, Vibrations::On(Branch::Fitted { is_shown: false, .. }))).map(|(place, size)| {
                Warning::note(format!(
                    "at {place} the half-widths do not tell a short relaxation time from a long one, and the usual for this kind of gas is taken. The other would move u by {size}; relaxation_time decides it"
                ))
            }),
        ];
        remarks.into_iter().flatten().collect()
    }

    pub fn relaxation<D: Real>(&self, values: &[D], row: &Row) -> Relaxation<D> {
        let fitted = self.places[row.isotherm].and_then(|places| Some(values[places.relaxation?]));
        let known = self.known.map(|time| D::from(time * ATMOSPHERE / (GAS_CONSTANT * row.reading.gas.temperature)));
        let without_loss = || Relaxation {
            shift: D::from(if self.is_frozen(row) { row.frozen_shift() } else { 0.0 }),
            width: D::from(0.0),
        };
        fitted.or(known).map_or_else(without_loss, |product| row.relaxation(product))
    }

    pub fn is_fitted(&self, row: &Row) -> bool {
        row.has_width() && self.places[row.isotherm].is_some()
    }

    /// g/f, without the excess that nothing explains.
    pub fn calculated<D: Real>(&self, values: &[D], row: &Row) -> D {
        self.relaxation(values, row).width + row.classical_width()
    }

    pub fn residual<D: Real>(&self, values: &[D], row: &Row) -> D {
        let excess = |places: Places| {
            values[places.layer_excess] * row.layers.total()
                + values[places.constant_excess]
                + values[values.len() - 1] * row.doubt_of_layers
        };
        (-self.calculated(values, row) - self.places[row.isotherm].map_or(D::from(0.0), excess) + row.reading.width)
            / row.width_sigma()
    }

    pub fn weighting(&self) -> Weighting {
        let description = if self.parameters.is_empty() {
            "none, as nothing is fitted"
        } else {
            "σ(g) = 1 % of g, with any that is stated"
        };
        Weighting { description: description.to_owned(), basis: WeightBasis::Assumed }
    }

    pub fn reading_errors(&self, rows: &[Row]) -> ReadingErrors {
        let mut errors = ReadingErrors::default();
        for (index, row) in rows.iter().filter(|row| self.is_fitted(row)).enumerate() {
            let (reading, sigma) = (&row.reading, row.width_sigma() * row.reading.frequency);
            errors.add(
                index,
                Dependence::on(reading.origin, &columns::G, sigma.recip(), reading.width_sigma.unwrap_or(sigma)),
            );
            if reading.width_sigma.is_some() {
                errors.add_unexplained(vec![(index, ASSUMED * reading.width / row.width_sigma())]);
            }
        }
        errors
    }
}

fn lack_of_widths(place: &str) -> String {
    format!(
        "relaxation is not corrected for at {place}: that needs {FEWEST} half-widths in a column g, at three pressures or modes, or else relaxation_time"
    )
}
