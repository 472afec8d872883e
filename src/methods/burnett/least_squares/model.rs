//! What `burnett` reads, and the equations that it fits.

use super::comparison::Comparison;
use super::corrections::Corrections;
use super::options::SERIES_TERMS;
use crate::engine::options::TermsChoice;
use crate::engine::series::SeriesFit;
use crate::fit::{NoFastPaths, NoiseSize};
use crate::methods::burnett::runs::Reading;
use std::sync::Arc;

use super::options::{CALIBRATION, ORDER};
use crate::engine::options::CountChoice;
use crate::engine::parameter::objective_of;
use crate::engine::{Input, Model, Pilot};
use crate::error::{Result, bail};
use crate::fit::{Equations, FastPaths, LinearSystem, Minimum};
use crate::methods::burnett::VIRIALS;
use crate::methods::burnett::held::HeldVirials;
use crate::methods::burnett::isochores::Isochores;
use crate::methods::burnett::isotherm::{Constants, Isotherm};
use crate::methods::burnett::orders::{Coefficient, OrderFit, Orders};
use crate::methods::burnett::reduction::Reduced;
use crate::physics::kernels::burnett::{Misfit, Scan};
use crate::physics::{Real, kernels, polynomial};
use crate::report::Warning;

/// Its parameters are N0, the fill constant of each run, any corrections, and the virial coefficients.
pub struct LeastSquaresModel {
    pub isotherm: Arc<Isotherm>,
    pub order: usize,
    pub start: Constants,
    /// The same fit at every order, for comparison.
    pub orders: Orders,
    pub held: HeldVirials,
    pub corrections: Corrections,
    /// Where this is the series.
    pub series: Option<SeriesFit>,
    pub comparison: Comparison,
    pub isochores: Option<Isochores>,
    pub remark: Option<Warning>,
}

fn default_order(isotherm: &Isotherm) -> usize {
    let levels: usize = isotherm.runs.iter().map(|run| run.levels.len()).sum();
    levels.saturating_sub(isotherm.runs.len() + 3).clamp(1, 4)
}

/// The constants from the data alone: by least squares if that converges, or else the classical ones.
pub fn best_constants(isotherm: &Arc<Isotherm>, pilot: &Pilot<'_>) -> Result<Constants> {
    let model = LeastSquaresModel::new(isotherm, default_order(isotherm), isotherm.classical_constants()?);
    let found = pilot.fit(&model, &model.parameters(), 50)?.filter(Minimum::is_sound);
    Ok(found.map_or(model.start, |found| Constants { cell: found.values[0], fill: found.values[1 + isotherm.main] }))
}

impl LeastSquaresModel {
    pub fn new(isotherm: &Arc<Isotherm>, order: usize, start: Constants) -> Self {
        Self {
            isotherm: isotherm.clone(),
            order,
            start,
            orders: Orders::default(),
            held: HeldVirials::default(),
            corrections: Corrections::default(),
            series: None,
            comparison: Comparison::default(),
            isochores: None,
            remark: None,
        }
    }

    pub fn is_series(&self) -> bool {
        self.order == SERIES_TERMS
    }

    /// The model of one isotherm, once it has been fitted at every order.
    pub fn with_order_chosen(input: &Input, pilot: &Pilot<'_>) -> Result<Self> {
        let isotherm = Arc::new(Isotherm::read(input)?);
        let start = isotherm.start_constants(input)?;
        let read = if input.settings.get(&CALIBRATION)? { HeldVirials::of_helium } else { HeldVirials::read };
        let held = read(input, isotherm.temperature)?;
        let (corrections, choice) = (Corrections::read(input)?, input.settings.get(&ORDER)?);
        let at_order = |order: usize| Self { held: held.clone(), corrections, ..Self::new(&isotherm, order, start) };
        if held.is_whole_series && choice != TermsChoice::Series {
            return Ok(at_order(held.least_order()));
        }
        let fits = (held.least_order()..=VIRIALS.len()).map(|order| at_order(order).fit_as_chosen(input, pilot));
        let orders = pilot.decide(|| fits.filter_map(Result::transpose).collect::<Result<_>>().map(Orders))?;
        let usual = default_order(&isotherm).max(held.least_order());
        let TermsChoice::Classical(choice) = choice else { return Ok(Self { orders, ..at_order(SERIES_TERMS) }) };
        let order = match choice {
            CountChoice::Exactly(order) if order < held.least_order() => bail!("hold_C needs an order of 2 or more"),
            CountChoice::Exactly(order) => order,
            CountChoice::Auto => orders.choice().unwrap_or(usual),
            CountChoice::NotSet => usual,
        };
        Ok(Self { orders, ..at_order(order) })
    }

    pub fn reduce(&self, values: &[f64], outliers: &[bool]) -> Vec<Reduced> {
        let isotherm = &self.isotherm;
        isotherm.reduce(&self.states(values), outliers, |point| {
            let calculated = self.pressure_at(values, point.density * isotherm.thermal_energy());
            point.residual = (isotherm.pressure(&point.reading) - self.zero(values) - calculated) / point.reading.sigma;
        })
    }

    /// Z and ρ of every reading.
    pub fn states<D: Real>(&self, values: &[D]) -> Vec<[D; 2]> {
        let (mut states, energy) =
            (self.isotherm.states(values[0], |run| values[1 + run]), self.isotherm.thermal_energy());
        let readings = self.isotherm.runs.iter().flat_map(|run| &run.readings).filter(|_| self.corrections.count() > 0);
        for (state, reading) in states.iter_mut().zip(readings) {
            let (pressure, ideal) = self.corrected(values, reading, state[1] * energy);
            *state = [pressure / ideal, ideal / energy];
        }
        states
    }

    /// What the gauge reads in a vacuum.
    pub fn zero<D: Real>(&self, values: &[D]) -> D {
        self.corrections.zero(&values[1 + self.isotherm.runs.len()..])
    }

    /// A reading's pressure and its gas's ρRT, where that of all that the cells hold is `ideal`.
    fn corrected<D: Real>(&self, values: &[D], reading: &Reading, ideal: D) -> (D, D) {
        let (own, pressure) = (&values[1 + self.isotherm.runs.len()..], self.isotherm.pressure(reading));
        (-self.corrections.zero(own) + pressure, self.corrections.in_gas(own, ideal, self.isotherm.thermal_energy()))
    }

    /// The places of N0, B and C.
    pub fn leading(&self) -> impl Iterator<Item = usize> {
        std::iter::once(0).chain(self.first_virial()..self.first_virial() + self.order).take(3)
    }

    /// The fit at this order, with the parameters fixed or free as the user chose.
    fn fit_as_chosen(&self, input: &Input, pilot: &Pilot<'_>) -> Result<Option<OrderFit>> {
        let parameters = input.chosen(self.parameters(), &mut Vec::new())?;
        let found = pilot.fit(self, &parameters, input.max_iterations()?)?.filter(Minimum::is_sound);
        let Some(Minimum { values, chi2, .. }) = found else { return Ok(None) };
        let objective = objective_of(self, &parameters);
        let dof = self.points() - objective.free().len();
        let (noise, reduced) = (input.noise_size(&self.weighting())?, chi2 / dof as f64);
        let scale = if noise == NoiseSize::One { 1.0 } else { reduced };
        Ok(objective.covariance(&values, scale).ok().map(|covariance| {
            let leading = self
                .leading()
                .map(|index| Coefficient { value: values[index], sigma: covariance.sigma(index) })
                .collect();
            OrderFit { order: self.order, chi2, dof, leading, widening: (noise.variance(reduced) / scale).sqrt() }
        }))
    }

    pub fn first_virial(&self) -> usize {
        1 + self.isotherm.runs.len() + self.corrections.count()
    }

    /// Calls `visit` with the index, pressure, uncertainty and ρRT of each unmasked reading.
    fn for_each_point<D: Real>(&self, values: &[D], mut visit: impl FnMut(usize, D, f64, D)) {
        let mut index = 0;
        for (run, fill) in self.isotherm.runs.iter().zip(&values[1..]) {
            let ideal = run.ideal_pressures(values[0], *fill);
            for reading in run.readings.iter().filter(|reading| !reading.origin.masked) {
                let (pressure, ideal) = self.corrected(values, reading, ideal[reading.expansion]);
                visit(index, pressure, reading.sigma, ideal);
                index += 1;
            }
        }
    }

    fn pressure_at<D: Real>(&self, values: &[D], ideal: D) -> D {
        let density = ideal / self.isotherm.thermal_energy();
        ideal * (density * polynomial(&values[self.first_virial()..], density) + 1.0)
    }
}

impl Equations for LeastSquaresModel {
    fn points(&self) -> usize {
        self.isotherm.runs.iter().flat_map(|run| &run.readings).filter(|reading| !reading.origin.masked).count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.for_each_point(values, |index, pressure, sigma, ideal| {
            out[index] = (pressure - self.pressure_at(values, ideal)) / sigma
        });
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        if self.corrections.count() == 0 { self } else { &NoFastPaths }
    }
}

impl FastPaths for LeastSquaresModel {
    fn linear_system(&self, values: &[f64], linear: &[usize], system: &mut LinearSystem) -> bool {
        self.for_each_point(values, |index, pressure, sigma, ideal| {
            system.residuals[index] = (pressure - self.pressure_at(values, ideal)) / sigma;
            let density = ideal / self.isotherm.thermal_energy();
            for (column, parameter) in linear.iter().enumerate() {
                system.slopes[(index, column)] =
                    -ideal / sigma * density.powi((parameter + 1 - self.first_virial()) as i32);
            }
        });
        true
    }

    fn scan(&self, cells: &[f64], linear: &[usize], chi2: &mut [f64]) -> bool {
        // Beyond six terms, rounding parts the kernel's result from the plain equations'.
        let applies = linear.len() == self.order && self.order <= 6;
        if applies {
            let (isotherm, terms) = (&self.isotherm, self.order);
            let runs = &isotherm.runs.iter().map(|run| isotherm.expansions(run, 0)).collect::<Vec<_>>();
            kernels::run(Scan { runs, terms, misfit: Misfit::Pressure, cells, chi2 });
        }
        applies
    }
}
