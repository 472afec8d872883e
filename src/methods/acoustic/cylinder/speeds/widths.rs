//! The half-widths of each isotherm, and the relaxation time that their excess gives.

use std::f64::consts::TAU;

use super::options::{KNOWN_RELAXATION, PROMPT_HEAT_CAPACITY, RELAXATION, TERMS};
use super::row::Row;
use crate::data::columns;
use crate::engine::input::grouping::group;
use crate::engine::{Dependence, Input, Isotherms, Parameter, ReadingErrors, WeightBasis, Weighting};
use crate::error::{Result, bail, listed};
use crate::methods::acoustic::gas::CavityGas;
use crate::physics::relaxation::{Relaxation, RelaxingGas};
use crate::physics::{GAS_CONSTANT, Real};
use crate::report::Warning;
use crate::uncertainty::Uncertain;
use crate::units::{Unit, format};

pub const ATMOSPHERE: f64 = 101_325.0;
/// The relative uncertainty that weights a half-width, beside any that is stated.
const ASSUMED: f64 = 0.01;
/// Below this C_vib/R a gas is taken not to relax.
const LEAST_VIBRATION: f64 = 0.01;
/// An isotherm needs so many half-widths, at three or more different pressures or frequencies.
const FEWEST: usize = 5;
const MOST_ISOTHERMS: usize = 100;
/// The formulas of the built-in fluids that have two rotations, and not three.
const LINEAR: [&str; 11] = ["H2", "D2", "N2", "O2", "F2", "Cl2", "CO", "HCl", "CO2", "N2O", "COS"];

/// Where an isotherm's parameters are.
#[derive(Clone, Copy)]
pub struct Places {
    pub relaxation: Option<usize>,
    pub layer_excess: usize,
    pub constant_excess: usize,
}

pub struct Widths {
    /// For each isotherm, if its half-widths are fitted.
    pub places: Vec<Option<Places>>,
    /// The last is the doubt of κ and η.
    pub parameters: Vec<Parameter>,
    /// c_p⁰/R without the vibrations.
    prompt: f64,
    /// τ at 1 atm.
    known: Option<f64>,
}

impl Row {
    fn has_width(&self) -> bool {
        !self.reading.origin.masked && self.reading.width.is_finite()
    }

    /// g/f of the boundary layers and the bulk.
    pub fn classical_width(&self) -> f64 {
        self.layers.total() + self.reading.gas.bulk_width(self.reading.frequency)
    }

    fn width_sigma(&self) -> f64 {
        (ASSUMED * self.reading.width).hypot(self.reading.width_sigma.unwrap_or(0.0) / self.reading.frequency)
    }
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
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let (settings, wanted) = (&input.settings, input.settings.get(&RELAXATION)?.chosen());
        let is_linear = settings.fluid().is_some_and(|fluid| LINEAR.contains(&fluid.formula.as_str()));
        let prompt = settings.get(&PROMPT_HEAT_CAPACITY)?.unwrap_or(if is_linear { 3.5 } else { 4.0 });
        let known = settings.get(&KNOWN_RELAXATION)?.filter(|_| wanted != Some(false));
        let (mut own, mut uncorrected) =
            (Self { places: Vec::new(), parameters: Vec::new(), prompt, known }, Vec::new());
        let unmasked = rows.iter().filter(|row| !row.reading.origin.masked);
        for (index, mut rows) in isotherms.sort(unmasked, |row| row.reading.gas.temperature).into_iter().enumerate() {
            let vibrates = rows.first().is_some_and(|row| own.gas(row).vibrational > LEAST_VIBRATION);
            if !vibrates && !rows.is_empty() && (wanted == Some(true) || known.is_some()) {
                bail!(
                    "at {} the gas has no heat capacity that could relax; check cp_R_unrelaxed",
                    isotherms.label(index)
                );
            }
            let relaxes = vibrates && wanted != Some(false) && known.is_none();
            rows.retain(|row| row.has_width());
            let is_fitted = can_be_fitted(&rows) && isotherms.indices().len() <= MOST_ISOTHERMS;
            uncorrected.extend((relaxes && !is_fitted).then(|| isotherms.label(index)));
            let places = is_fitted.then(|| own.add_parameters(&rows, relaxes, isotherms.temperature(index)));
            own.places.push(places);
        }
        if !uncorrected.is_empty() {
            let text = format!(
                "relaxation is not corrected for at {}: that needs {FEWEST} half-widths in a column g, at three pressures or modes, or else relaxation_time",
                listed(uncorrected)
            );
            if wanted == Some(true) {
                bail!("{text}");
            }
            warnings
                .push(Warning::new(format!("{text}. If the gas relaxes too fast to matter, set relaxation = false")));
        }
        if !own.parameters.is_empty() {
            own.parameters.push(Parameter::carrying(
                Uncertain::with_error(0.0, gas.transport_error.clone(), 1.0),
                own.parameters.len(),
            ));
        }
        Ok(own)
    }

    fn add_parameters(&mut self, rows: &[&Row], relaxes: bool, temperature: f64) -> Places {
        let start = relaxes.then(|| self.best_of_decades(rows));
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

    /// A start for τρ. The loss peaks near ωτ = 1, so there is a second minimum beyond that.
    fn best_of_decades(&self, rows: &[&Row]) -> f64 {
        let misfit = |product: &f64| {
            let excess = |row: &&Row| row.reading.width - row.classical_width() - self.relaxing(*product, row).width;
            rows.iter().map(|row| (excess(row) / row.width_sigma()).powi(2)).sum::<f64>()
        };
        let at_peak =
            rows.iter().map(|row| row.reading.gas.density / (TAU * row.reading.frequency)).fold(0.0, f64::max);
        let trials = (-48..=8).map(|step| at_peak * 10f64.powf(f64::from(step) / 8.0));
        trials.min_by(|a, b| misfit(a).total_cmp(&misfit(b))).unwrap_or(0.0)
    }

    fn gas(&self, row: &Row) -> RelaxingGas {
        let gas = &row.reading.gas;
        let vibrational = (gas.ideal_isochoric + 1.0 - self.prompt).max(0.0);
        RelaxingGas { isobaric: gas.properties.isobaric, isochoric: gas.properties.isochoric, vibrational }
    }

    /// `product` is τρ.
    fn relaxing<D: Real>(&self, product: D, row: &Row) -> Relaxation<D> {
        self.gas(row).relaxation(product * (TAU * row.reading.frequency / row.reading.gas.density))
    }

    pub fn relaxation<D: Real>(&self, values: &[D], row: &Row) -> Relaxation<D> {
        let fitted = self.places[row.isotherm].and_then(|places| Some(values[places.relaxation?]));
        let known = self.known.map(|time| D::from(time * ATMOSPHERE / (GAS_CONSTANT * row.reading.gas.temperature)));
        fitted
            .or(known)
            .map_or(Relaxation { shift: D::from(0.0), width: D::from(0.0) }, |product| self.relaxing(product, row))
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
