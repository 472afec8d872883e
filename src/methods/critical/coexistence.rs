//! `coexistence`: the power law of the saturated densities (Eq. 2.1, with a diameter and a correction to scaling),
//!
//! ```text
//! ρ = ρc [1 + c t ± B t^β (1 + B1 t^0.5227)],   t = 1 − T/Tc,   x0 = B^(−1/β)
//! ```

mod outputs;
mod presentation;
mod readings;

use self::readings::{Phase, Saturated, read};
use super::constants::{
    self, BETA, CORRECTION_EXPONENT, CRITICAL_DENSITY, CRITICAL_TEMPERATURE, EXPONENTS, PRESSURE_SETTING, Preset, Shown,
};
use super::gravity::{self, Gravity};
use super::proportional::{Term, solve_proportional};
use crate::data::columns::ColumnSpec;
use crate::data::{Fluid, columns};
use crate::engine::input::statistics::distinct;
use crate::engine::options::common::{SIGMA_RHO, SIGMA_T, WeightChoice};
use crate::engine::options::{Choice, Flag, Group, Setting};
use crate::engine::{
    Dependence, Derived, Evaluation, Input, Method, Model, Parameter, ParameterInfo, Pilot, ReadingErrors, SideFit,
    WeightBasis, Weighting,
};
use crate::error::{Result, bail};
use crate::fit::{Bounds, Cancel, Equations, FastPaths, Objective, Role, Stop, Variable};
use crate::physics::Real;
use crate::report::Span;
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit};

const WEIGHTS: Setting<Choice<WeightChoice>> = Setting {
    name: "weights",
    label: "Weights",
    group: Group::Weights,
    kind: Choice { default: WeightChoice::Stated },
    help: "Whether to weight each density by its uncertainty. With none stated the weights are equal.",
};

const CORRECTION: Setting<Flag> = Setting {
    name: "correction",
    label: "Correction to scaling",
    group: Group::Model,
    kind: Flag { default: false },
    help: "Whether to fit B1, the first correction to scaling. It suits exponents = ising.",
};

const PARAMETERS: [ParameterInfo; 6] = [
    CRITICAL_TEMPERATURE,
    ParameterInfo::new("beta", "β", Bounds::new(0.1, 0.8), BETA.help),
    ParameterInfo::linear("rho_c", "ρc", CRITICAL_DENSITY.help).of(Dimension::MOLAR_DENSITY),
    ParameterInfo::linear("B", "B", "The amplitude of the coexistence curve, Δρ = ±B |ΔT|^β."),
    ParameterInfo::linear("c", "c", "The slope of the diameter, (ρ liquid + ρ vapour)/2 = ρc (1 + c |ΔT|)."),
    ParameterInfo::new("B1", "B₁", Bounds::ANY, "The first correction to scaling, a factor 1 + B₁ |ΔT|^0.5227.")
        .by_default(Role::Fixed),
];
const DENSITY_COLUMNS: &[&ColumnSpec] = &[&columns::RHO_LIQUID, &columns::RHO_VAPOR, &columns::RHO];
const BETA_INDEX: usize = 1;
const DENSITY_INDEX: usize = 2;

pub static METHOD: Method = Method {
    name: "coexistence",
    summary: "Critical region: Tc, ρc, β and x0 from the densities of the saturated liquid and vapour",
    equations: &["ρ = ρc [1 + c t ± B t^β (1 + B1 t^0.5227)],   t = 1 − T/Tc,   x0 = B^(−1/β)", super::SOURCE],
    columns: &[&columns::T],
    one_of_columns: DENSITY_COLUMNS,
    joins_sheets: true,
    settings: &[&[&EXPONENTS, &CORRECTION, &WEIGHTS, &SIGMA_RHO, &SIGMA_T, &PRESSURE_SETTING], gravity::SETTINGS],
    parameters: &PARAMETERS,
    results: &["x0"],
    axes: ["beta", "Tc"],
    ..Method::new(build)
};

struct Curve<D> {
    tc: D,
    beta: D,
    rho_c: D,
    amplitude: D,
    slope: D,
    correction: D,
}

impl<D: Real> Curve<D> {
    fn of(v: &[D]) -> Self {
        Self { tc: v[0], beta: v[BETA_INDEX], rho_c: v[DENSITY_INDEX], amplitude: v[3], slope: v[4], correction: v[5] }
    }

    /// t, and half the curve's width over B. Both are zero from Tc up.
    fn shapes(&self, temperature: D) -> [D; 2] {
        let t = (self.tc - temperature) / self.tc;
        if t.re() > 0.0 {
            [t, t.powd(self.beta) * (self.correction * t.powf(CORRECTION_EXPONENT) + 1.0)]
        } else {
            [D::from(0.0); 2]
        }
    }

    fn density(&self, temperature: D, phase: Phase) -> D {
        let [t, width] = self.shapes(temperature);
        self.rho_c * (self.slope * t + self.amplitude * width * phase.sign() + 1.0)
    }

    fn x0(&self) -> D {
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
struct Densities(Vec<Saturated>);

impl Densities {
    fn unmasked(all: &[Saturated]) -> Self {
        Self(all.iter().filter(|point| !point.origin.masked).copied().collect())
    }

    /// The two phases of one row rest on one temperature, which moves their densities opposite ways.
    fn reading_errors(&self, dimension: Dimension) -> ReadingErrors {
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
        let term = |point: &Saturated| {
            let [t, width] = curve.shapes(point.temperature);
            Term { measured: point.density, sigma: point.sigma, shapes: [width * point.phase.sign(), t] }
        };
        let terms: Vec<Term<2>> = self.0.iter().map(term).collect();
        solve_proportional(&terms, values, linear, DENSITY_INDEX, [3, 4]);
        true
    }
}

struct CoexistenceModel {
    all: Vec<Saturated>,
    fitted: Densities,
    parameters: Vec<Parameter>,
    is_weighted: bool,
    temperature_unit: Unit,
    density_unit: Unit,
    gravity: Option<Gravity>,
    fluid: Option<&'static Fluid>,
    /// The best fit's, over narrower and narrower ranges.
    ranges: Vec<Narrowed>,
}

fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let first = &input.parts[0];
    let density_unit =
        first.density_unit(DENSITY_COLUMNS.iter().find(|spec| first.has(spec)).unwrap_or(&&columns::RHO))?;
    let mut all = read(input, &density_unit)?;
    let is_equal = input.settings.get(&WEIGHTS)? == WeightChoice::Equal;
    let stated = all.iter().filter(|point| point.sigma_density > 0.0 && !is_equal).count();
    if stated == 0 {
        all.iter_mut().for_each(|point| (point.sigma_density, point.sigma_temperature) = (1.0, 0.0));
    } else if stated < all.len() {
        bail!("only some densities have an uncertainty; set sigma_rho for the rest");
    }
    all.iter_mut().for_each(|point| point.sigma = point.sigma_density);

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
        fluid: input.settings.fluid(),
        is_weighted: stated > 0,
        ranges: Vec::new(),
        all,
        parameters,
        temperature_unit,
        density_unit,
    };
    if fit.all.iter().any(|point| point.sigma_temperature > 0.0) {
        let sigmas = pilot.decide(|| fit.find_weights(input, pilot))?;
        fit.set_weights(&sigmas);
    }
    Ok(Box::new(fit))
}

/// A fit to the points within `reach` of Tc.
struct Narrowed {
    reach: f64,
    points: usize,
    beta: Uncertain,
    critical_temperature: Uncertain,
}

impl CoexistenceModel {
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

    /// Refits with β free, leaving out more and more of the coldest points.
    fn narrowed_fits(&self, at: &Evaluation<'_>, cancel: &Cancel) -> Vec<Narrowed> {
        let mut variables: Vec<Variable> =
            self.parameters.iter().zip(at.roles).map(|(own, &role)| Variable { role, ..own.variable }).collect();
        variables[BETA_INDEX].role = Role::Free;
        let limits = distinct(self.fitted.0.iter().map(|point| point.temperature));
        let refit = |limit: &f64| {
            let densities =
                Densities(self.fitted.0.iter().filter(|point| point.temperature >= *limit).copied().collect());
            let objective = Objective { problem: &cancel.watching(&densities), variables: variables.clone() };
            densities.0.len().checked_sub(objective.free().len()).filter(|dof| *dof >= 3)?;
            let minimum = objective.minimize(at.best, 100).filter(|minimum| minimum.stop == Stop::Converged)?;
            let readings = densities.reading_errors(self.density_unit.dimension());
            let fit = SideFit {
                objective: &objective,
                minimum: &minimum,
                readings,
                has_weights: self.is_weighted,
                is_scaled: at.is_scaled,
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
fn start_values(densities: &Densities, beta: f64) -> [f64; 6] {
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

impl Model for CoexistenceModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        let (description, basis) = match self.is_weighted {
            true if self.all.iter().any(|point| point.sigma_temperature > 0.0) => {
                ("effective variance from σ(ρ) and σ(T)", WeightBasis::Stated)
            }
            true => ("σ(ρ) as stated", WeightBasis::Stated),
            false => ("equal weights on ρ", WeightBasis::Equal(self.density_unit.clone())),
        };
        Weighting { description: description.to_owned(), basis }
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        self.fitted.reading_errors(self.density_unit.dimension())
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |_| self.present(at))
    }

    fn examine(&mut self, best: &Evaluation<'_>, pilot: &Pilot<'_>) -> Result<()> {
        self.ranges = self.narrowed_fits(best, pilot.cancel);
        pilot.cancel.check()
    }
}
