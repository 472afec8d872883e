//! What `coexistence` reads, and the equations that it fits.

use super::corrections::{COUNT, Corrections, SHOWN};
use super::options::{BETA_INDEX, CORRECTION, DENSITY_COLUMNS, DENSITY_INDEX, PARAMETERS, WEIGHTS};
use super::readings::{Phase, Saturated, read};
use crate::data::columns;
use crate::engine::input::statistics::distinct;
use crate::engine::options::common::WeightChoice;
use crate::engine::series::SeriesFit;
use crate::engine::{Dependence, Evaluation, Input, Parameter, Pilot, ReadingErrors, SideFit};
use crate::error::{Result, bail};
use crate::fit::{Cancel, Equations, FastPaths, Objective, Role, Stop, Variable};
use crate::fluids::CriticalConstants;
use crate::methods::critical::constants::{self, CORRECTION_EXPONENT, Preset, Shown};
use crate::methods::critical::gravity::Gravity;
use crate::methods::critical::proportional::{Term, solve_proportional};
use crate::physics::Real;
use crate::report::Span;
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit};

pub struct Curve<D> {
    pub tc: D,
    pub beta: D,
    pub rho_c: D,
    pub amplitude: D,
    pub slope: D,
    correction: D,
    series: Option<Corrections<D>>,
}

impl<D: Real> Curve<D> {
    pub fn of(v: &[D]) -> Self {
        Self {
            tc: v[0],
            beta: v[BETA_INDEX],
            rho_c: v[DENSITY_INDEX],
            amplitude: v[3],
            slope: v[4],
            correction: v[5],
            series: Corrections::of(v),
        }
    }

    /// t, and half the curve's width over B. Both are zero from Tc up.
    pub fn shapes(&self, temperature: D) -> [D; 2] {
        let t = (self.tc - temperature) / self.tc;
        if t.re() > 0.0 {
            let excess = self.series.map_or_else(
                || self.correction * t.powf(CORRECTION_EXPONENT),
                |series| series.of_width(t) / self.amplitude,
            );
            [t, t.powd(self.beta) * (excess + 1.0)]
        } else {
            [D::from(0.0); 2]
        }
    }

    pub fn density(&self, temperature: D, phase: Phase) -> D {
        let [t, width] = self.shapes(temperature);
        self.rho_c * (self.diameter(t) + self.amplitude * width * phase.sign() + 1.0)
    }

    /// The mean of the two phases' densities over ρc, less 1.
    pub fn diameter(&self, t: D) -> D {
        self.series.filter(|_| t.re() > 0.0).map_or(self.slope * t, |series| self.slope * t + series.of_diameter(t))
    }

    pub fn x0(&self) -> D {
        self.amplitude.powd(-self.beta.recip())
    }
}

impl Curve<f64> {
    /// What σ(T) is worth in ρ. The slope grows without limit toward Tc, so a chord is taken, and about the temperature
    /// that the density implies: at the measured one, a reading that strays above Tc would seem exact.
    fn spread_of_density(&self, point: &Saturated) -> f64 {
        let [t, _] = self.shapes(point.temperature);
        let width = (point.density / self.rho_c - 1.0 - self.slope * t).abs()
            / (self.amplitude * (1.0 + self.correction * t.powf(CORRECTION_EXPONENT))).abs();
        let implied = self.tc * (1.0 - width.powf(self.beta.recip()).min(0.9));
        let [colder, warmer] =
            [-1.0, 1.0].map(|side| self.density(implied + side * point.sigma_temperature, point.phase));
        (colder - warmer).abs() / 2.0
    }
}

/// The densities that are fitted.
pub struct Densities(pub Vec<Saturated>);

impl Densities {
    fn unmasked(all: &[Saturated]) -> Self {
        Self(all.iter().filter(|point| !point.origin.masked).copied().collect())
    }

    /// The two phases of one row rest on one temperature, which moves their densities opposite ways.
    pub fn reading_errors(&self, dimension: Dimension) -> ReadingErrors {
        let mut errors = ReadingErrors::default();
        for (index, point) in self.0.iter().enumerate() {
            errors.add(
                index,
                Dependence::on(point.origin, point.column, point.sigma.recip(), point.sigma_density).read_as(dimension),
            );
            if point.sigma_temperature > 0.0 {
                let share = (1.0 - (point.sigma_density / point.sigma).powi(2)).max(0.0).sqrt();
                let slope = point.phase.sign() * share / point.sigma_temperature;
                errors.add(index, Dependence::on(point.origin, &columns::T, slope, point.sigma_temperature));
            }
        }
        errors
    }
}

impl Equations for Densities {
    fn points(&self) -> usize {
        self.0.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        let curve = Curve::of(values);
        for (point, out) in self.0.iter().zip(out) {
            *out = (-curve.density(D::from(point.temperature), point.phase) + point.density) / point.sigma;
        }
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        self
    }
}

impl FastPaths for Densities {
    fn solve_directly(&self, values: &mut [f64], linear: &[usize]) -> bool {
        let curve = Curve::of(values);
        if curve.series.is_some() {
            return false;
        }
        let term = |point: &Saturated| {
            let [t, width] = curve.shapes(point.temperature);
            Term { measured: point.density, sigma: point.sigma, shapes: [width * point.phase.sign(), t] }
        };
        let terms: Vec<Term<2>> = self.0.iter().map(term).collect();
        solve_proportional(&terms, values, linear, DENSITY_INDEX, [3, 4]);
        true
    }
}

pub struct CoexistenceModel {
    pub all: Vec<Saturated>,
    pub fitted: Densities,
    pub parameters: Vec<Parameter>,
    pub is_weighted: bool,
    pub temperature_unit: Unit,
    pub density_unit: Unit,
    pub gravity: Option<Gravity>,
    pub fluid: Option<&'static CriticalConstants>,
    /// The best fit's, over narrower and narrower ranges.
    pub ranges: Vec<Narrowed>,
    /// The series, whether or not this is it.
    pub series: Option<SeriesFit>,
}

/// The power law.
pub fn read_model(input: &Input, pilot: &Pilot<'_>) -> Result<CoexistenceModel> {
    let first = &input.parts[0];
    let density_unit =
        first.density_unit(DENSITY_COLUMNS.iter().find(|spec| first.has(spec)).unwrap_or(&&columns::RHO))?;
    let mut all = read(input, &density_unit)?;
    let is_equal = input.settings.get(&WEIGHTS)? == WeightChoice::Equal;
    let stated = all.iter().filter(|point| point.sigma_density > 0.0 && !is_equal).count();
    if stated == 0 {
        for point in &mut all {
            (point.sigma_density, point.sigma_temperature) = (1.0, 0.0);
        }
    } else if stated < all.len() {
        bail!("only some densities have an uncertainty; set sigma_rho for the rest");
    }
    for point in &mut all {
        point.sigma = point.sigma_density;
    }

    let beta = constants::exponent(
        input,
        &PARAMETERS[BETA_INDEX],
        Preset::read(&input.settings)?.map(|preset| preset.beta),
        0.35,
    )?;

    let start = start_values(&Densities::unmasked(&all), beta.start);
    let temperature_unit = input.unit(&columns::T)?;
    let mut parameters: Vec<Parameter> =
        PARAMETERS.iter().zip(start).map(|(info, start)| info.starting_at(start)).collect();
    parameters[0] = constants::temperature_parameter(start[0], &temperature_unit);
    parameters[BETA_INDEX] = beta.with_half_width(0.1);
    parameters[DENSITY_INDEX].unit = density_unit.clone();
    parameters[5].variable.role = if input.settings.get(&CORRECTION)? { Role::Free } else { Role::Fixed };
    let density = Shown { value: start[DENSITY_INDEX], unit: density_unit.clone() };
    let mut fit = CoexistenceModel {
        fitted: Densities::unmasked(&all),
        gravity: Gravity::read(
            &input.settings,
            Some(&density),
            constants::critical_pressure(&input.settings)?.as_ref(),
        )?,
        fluid: input.settings.critical_constants(),
        is_weighted: stated > 0,
        ranges: Vec::new(),
        series: None,
        all,
        parameters,
        temperature_unit,
        density_unit,
    };
    if fit.all.iter().any(|point| point.sigma_temperature > 0.0) {
        let sigmas = pilot.decide(|| fit.find_weights(input, pilot))?;
        fit.set_weights(&sigmas);
    }
    Ok(fit)
}

/// A fit to the points within `reach` of Tc.
pub struct Narrowed {
    pub reach: f64,
    pub points: usize,
    pub beta: Uncertain,
    pub critical_temperature: Uncertain,
}

impl CoexistenceModel {
    pub fn is_series(&self) -> bool {
        self.parameters.len() == COUNT
    }

    /// The slope that carries σ(T) into ρ comes from a trial fit, twice over.
    fn find_weights(&mut self, input: &Input, pilot: &Pilot<'_>) -> Result<Vec<f64>> {
        for _ in 0..2 {
            let Some(trial) = pilot.fit_as_chosen(&self.fitted, self.parameters.clone(), input)? else { break };
            let curve = Curve::of(&trial.values);
            self.set_weights(&Vec::from_iter(
                self.all.iter().map(|point| point.sigma_density.hypot(curve.spread_of_density(point))),
            ));
        }
        Ok(self.all.iter().map(|point| point.sigma).collect())
    }

    fn set_weights(&mut self, sigmas: &[f64]) {
        for (point, sigma) in self.all.iter_mut().zip(sigmas) {
            point.sigma = *sigma;
        }
        self.fitted = Densities::unmasked(&self.all);
    }

    /// Refits the power law with β free, leaving out more and more of the coldest points.
    pub fn narrowed_fits(&self, at: &Evaluation<'_>, cancel: &Cancel) -> Vec<Narrowed> {
        let mut variables: Vec<Variable> =
            self.parameters.iter().zip(at.roles).map(|(own, &role)| Variable { role, ..own.variable }).collect();
        variables[BETA_INDEX].role = Role::Free;
        let mut start = at.best.to_vec();
        if self.is_series() {
            variables.splice(SHOWN.., [PARAMETERS[SHOWN].variable]);
            variables[DENSITY_INDEX].linear = true;
            start.splice(SHOWN.., [0.0]);
        }
        let limits = distinct(self.fitted.0.iter().map(|point| point.temperature));
        let refit = |limit: &f64| {
            let densities =
                Densities(self.fitted.0.iter().filter(|point| point.temperature >= *limit).copied().collect());
            let objective = Objective { problem: &cancel.watching(&densities), variables: variables.clone() };
            densities.0.len().checked_sub(objective.free().len()).filter(|dof| *dof >= 3)?;
            let minimum = objective.minimize(&start, 100).filter(|minimum| minimum.stop == Stop::Converged)?;
            let readings = densities.reading_errors(self.density_unit.dimension());
            let fit = SideFit {
                objective: &objective,
                minimum: &minimum,
                readings,
                has_weights: self.is_weighted,
                noise_size: at.noise_size,
            };
            let errors = fit.errors(at.input, cancel)?;
            let [critical_temperature, beta] =
                [0, BETA_INDEX].map(|index| errors.parameter(index, minimum.values[index]));
            Some(Narrowed { reach: 1.0 - limit / at.best[0], points: densities.0.len(), beta, critical_temperature })
        };
        limits.iter().step_by(limits.len().div_ceil(16).max(1)).filter_map(refit).collect()
    }
}

/// The best of a ladder of Tc above the warmest point.
pub fn start_values(densities: &Densities, beta: f64) -> [f64; 6] {
    let warmest = densities.0.iter().map(|point| point.temperature).fold(f64::MIN_POSITIVE, f64::max);
    let rung = |power: f64| {
        let (mut values, mut residuals) =
            ([warmest * (1.0 + 10f64.powf(power)), beta, 1.0, 0.0, 0.0, 0.0], vec![0.0; densities.points()]);
        densities.solve_directly(&mut values, &[DENSITY_INDEX, 3, 4]);
        densities.residuals(&values, &mut residuals);
        (residuals.iter().map(|residual| residual * residual).sum::<f64>(), values)
    };
    let rungs = Span { low: -7.0, high: -0.5 }.steps(60).map(rung).filter(|(chi2, _)| chi2.is_finite());
    rungs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or([warmest, beta, 1.0, 0.0, 0.0, 0.0], |(_, values)| values)
}

impl Equations for CoexistenceModel {
    fn points(&self) -> usize {
        self.fitted.points()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.fitted.residuals(values, out);
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        &self.fitted
    }
}
