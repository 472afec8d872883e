//! What `density-profile` reads, and the equations that it fits.

use super::options::CENTRE;
use super::readings::{Level, Profile, Readings};
use crate::data::columns;
use crate::engine::parameter::start_of;
use crate::engine::{Dependence, Input, Isotherms, Model, Parameter, Pilot};
use crate::error::{Error, Result};
use crate::fit::{Bounds, Equations, FastPaths};
use crate::fluids::CriticalConstants;
use crate::methods::critical::constants::{self, CRITICAL_DENSITY, CRITICAL_TEMPERATURE, Exponents, Shown};
use crate::methods::critical::gravity::head_per_metre;
use crate::methods::critical::linear_values::{self, A_INDEX, PARAMETERS, Values};
use crate::methods::critical::states::Weights;
use crate::physics::Real;
use crate::report::{Span, Warning};
use crate::units::Unit;

pub struct ProfileModel {
    pub levels: Vec<Level>,
    pub profiles: Vec<Profile>,
    pub isotherms: Isotherms,
    pub parameters: Vec<Parameter>,
    /// g/Pc, with any factor that turns the density into mass.
    head_per_density: f64,
    pub critical_pressure: f64,
    pub density_unit: Unit,
    pub height_unit: Unit,
    pub weights: Weights,
    pub note: Option<Warning>,
}

pub fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let (settings, density_unit, height_unit) =
        (&input.settings, input.parts[0].density_unit(&columns::RHO)?, input.unit(&columns::HEIGHT)?);
    let density = input
        .starts
        .value(CRITICAL_DENSITY.name, density_unit.dimension(), Bounds::POSITIVE)?
        .or(settings.critical_constants().map(CriticalConstants::density));
    let density = Shown {
        value: density.ok_or_else(|| {
            Error::input("ρc is needed: set rho_c, or set fluid to one with built-in critical constants")
        })?,
        unit: density_unit.clone(),
    };
    let pressure = constants::critical_pressure(settings)?;
    let head_per_density = head_per_metre(settings, Some(&density), pressure.as_ref())? / density.value;

    let Readings { levels, profiles, isotherms, weights } = Readings::read(input, &density, &height_unit)?;
    let exponents = Exponents::read(input)?;
    let mut parameters = linear_values::parameters(
        input,
        &exponents,
        constants::temperature_parameter(1.0, &isotherms.unit),
        constants::density_parameter(&density),
    )?;
    parameters.extend((0..profiles.len()).map(|profile| {
        let centre = CENTRE.starting_at(0.0).shown_in(&height_unit).indexed(profile + 1);
        let is_fitted = levels.iter().any(|level| level.profile == profile && !level.origin.masked);
        if is_fitted { centre } else { centre.with_role(crate::fit::Role::Fixed) }
    }));
    let critical_pressure = pressure.map_or(f64::NAN, |pressure| pressure.value);
    let mut fit = ProfileModel {
        levels,
        profiles,
        isotherms,
        parameters,
        head_per_density,
        critical_pressure,
        density_unit,
        height_unit,
        weights,
        note: exponents.note,
    };
    let temperature = input.start(&CRITICAL_TEMPERATURE)?.unwrap_or_else(|| fit.search_critical_temperature());
    fit.parameters[0] = constants::temperature_parameter(temperature, &fit.isotherms.unit);
    Ok(Box::new(fit))
}

/// A level's depth under h0 for a = 1, and the variance that T and ρ give to that.
pub struct Depth<D> {
    pub value: D,
    variance: D,
    /// Its slopes in ΔT and Δρ.
    slopes: [D; 2],
}

impl<D: Real> Depth<D> {
    pub fn residual(&self, a: D, centre: D, level: &Level) -> D {
        (a * self.value - centre + level.height) / (a * a * self.variance + level.sigma_height.powi(2)).sqrt()
    }
}

impl ProfileModel {
    pub fn fitted(&self) -> impl Iterator<Item = &Level> {
        self.levels.iter().filter(|level| !level.origin.masked)
    }

    fn depth<D: Real>(&self, values: &Values<D>, level: &Level) -> Depth<D> {
        let fluid = Values { a: D::from(1.0), ..*values }.fluid(0.0);
        let [delta_t, delta_rho] = fluid.reduce(level.temperature, level.density);
        // Noise can put a density under the coexistence curve. Its branch is then continued as a line, so that χ² is smooth.
        let potential = fluid.equation.one_phase_potential(delta_t, delta_rho).unwrap_or_else(|| {
            let mut saturated = fluid.equation.saturated_potential(delta_t);
            saturated.value =
                saturated.by_density * (delta_rho - fluid.equation.boundary(delta_t) * delta_rho.re().signum());
            saturated
        });
        let head = values.rho_c * self.head_per_density;
        let variance = (potential.by_density * level.sigma_density).powi(2)
            + (potential.by_temperature * level.sigma_temperature).powi(2);
        Depth {
            value: potential.value / head,
            variance: variance / (head * head),
            slopes: [potential.by_temperature / head, potential.by_density / head],
        }
    }

    pub fn density(&self, values: &[f64], temperature: f64, above_centre: f64) -> f64 {
        let fluid = Values::of(values).fluid(self.critical_pressure);
        let potential = -above_centre * fluid.density * self.head_per_density;
        fluid.density * (1.0 + fluid.equation.density(temperature / fluid.temperature - 1.0, potential))
    }

    pub fn dependences(&self, values: &Values<f64>, level: &Level) -> [Dependence; 3] {
        let ([by_t, by_rho], Values { tc, a, rho_c, .. }) = (self.depth(values, level).slopes, *values);
        [
            Dependence::on(level.origin, &columns::HEIGHT, 1.0, level.sigma_height),
            Dependence::on(level.origin, &columns::T, a * by_t / tc, level.sigma_temperature * tc).never_redrawn(),
            Dependence::on(level.origin, &columns::RHO, a * by_rho / rho_c, level.sigma_density * rho_c)
                .read_as(self.density_unit.dimension()),
        ]
    }

    pub fn residual<D: Real>(&self, values: &[D], level: &Level) -> D {
        self.depth(&Values::of(values), level).residual(
            values[A_INDEX],
            values[PARAMETERS.len() + level.profile],
            level,
        )
    }

    /// Parallel lines with errors in both coordinates, by the iteration of York, Can. J. Phys. 44, 1079 (1966).
    /// It returns χ².
    fn solve_lines(&self, values: &mut [f64], linear: &[usize]) -> f64 {
        let model = Values::of(values);
        let points: Vec<(&Level, Depth<f64>)> = self.fitted().map(|level| (level, self.depth(&model, level))).collect();
        let (head, centres) = values.split_at_mut(PARAMETERS.len());
        let a = &mut head[A_INDEX];
        for round in 0..=50 {
            let weight =
                |(level, depth): &(&Level, Depth<f64>)| (level.sigma_height.powi(2) + *a * *a * depth.variance).recip();
            // Each line passes through its points' weighted mean, or through its held h0.
            let mut sums = vec![[0.0; 3]; centres.len()];
            for point @ (level, depth) in &points {
                sums[level.profile]
                    .iter_mut()
                    .zip([1.0, depth.value, level.height])
                    .for_each(|(sum, term)| *sum += weight(point) * term);
            }
            let pivot = |(profile, [total, depth, height]): (usize, [f64; 3])| {
                if total > 0.0 && linear.contains(&(PARAMETERS.len() + profile)) {
                    [depth / total, height / total]
                } else {
                    [0.0, centres[profile]]
                }
            };
            let pivots: Vec<[f64; 2]> = sums.into_iter().enumerate().map(pivot).collect();
            for (centre, [depth, height]) in centres.iter_mut().zip(&pivots) {
                *centre = height + *a * depth;
            }
            let [mut rise, mut run] = [0.0; 2];
            for point @ (level, depth) in &points {
                let (x, y) = (depth.value - pivots[level.profile][0], pivots[level.profile][1] - level.height);
                let adjusted = weight(point).powi(2) * (x * level.sigma_height.powi(2) + *a * y * depth.variance);
                (rise, run) = (rise + adjusted * y, run + adjusted * x);
            }
            if round == 50
                || !linear.contains(&A_INDEX)
                || !(rise / run).is_finite()
                || (rise / run - *a).abs() < 1e-10 * a.abs()
            {
                break;
            }
            *a = rise / run;
        }
        let square = |(level, depth): &(&Level, Depth<f64>)| depth.residual(*a, centres[level.profile], level).powi(2);
        points.iter().map(square).sum()
    }

    /// The best of a ladder of Tc that reaches well beyond the profiles' temperatures.
    fn search_critical_temperature(&self) -> f64 {
        let Some(span) = Span::of(self.fitted().map(|level| level.temperature)) else { return 1.0 };
        let linear: Vec<usize> = std::iter::once(A_INDEX).chain(PARAMETERS.len()..self.parameters.len()).collect();
        let rung = |temperature: f64| {
            let mut values = start_of(&self.parameters);
            values[0] = temperature;
            (self.solve_lines(&mut values, &linear), temperature)
        };
        let ladder = Span::around(span.at(0.5), span.width().max(2e-4 * span.high)).steps(400).map(rung);
        ladder
            .filter(|(chi2, _)| chi2.is_finite())
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(span.low, |(_, temperature)| temperature)
    }
}

impl Equations for ProfileModel {
    fn points(&self) -> usize {
        self.fitted().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        if !Values::of(values).model.is_stable() {
            return out.fill(D::from(f64::NAN));
        }
        for (level, out) in self.fitted().zip(out) {
            *out = self.residual(values, level);
        }
    }

    fn tied_value<D: Real>(&self, _: usize, values: &[D]) -> D {
        Values::of(values).tied_b2()
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        self
    }
}

impl FastPaths for ProfileModel {
    fn solve_directly(&self, values: &mut [f64], linear: &[usize]) -> bool {
        self.solve_lines(values, linear);
        true
    }

    fn scan(&self, cells: &[f64], linear: &[usize], chi2: &mut [f64]) -> bool {
        for (cell, chi2) in cells.chunks(self.parameters.len()).zip(chi2) {
            *chi2 = if Values::of(cell).model.is_stable() {
                self.solve_lines(&mut cell.to_vec(), linear)
            } else {
                f64::NAN
            };
        }
        true
    }
}
