//! The readings that each Δμ rests on.
//!
//! Integrated by parts, Δμ = P/ρ − (P/ρ at the start) + ∫ P/ρ² dρ. The first term has the point's own pressure. The second
//! is the constant of integration, whose error the whole branch shares. The noise of the third is small.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::fluid::CriticalFluid;
use super::integration::Integration;
use super::potential::{Measurement, Potential};
use crate::data::columns;
use crate::engine::{Dependence, Evaluation, ReadingErrors};
use crate::physics::observation::{Observation, ReducedErrors};
use crate::uncertainty::Uncertain;

/// The noise of the third term, over that of one pressure, for steps of a few per cent in density.
const INTEGRAL_NOISE: f64 = 0.1;

/// The step from P(ρ), with the uncertainties of its readings.
struct Integrated<'a> {
    integration: &'a Integration,
    measurements: &'a [Measurement],
    /// The stated σ(Δμ), which is twice σ(P)/Pc.
    stated: &'a [f64],
    places: HashMap<(usize, usize), usize>,
}

impl Integrated<'_> {
    /// `slope` is in the reduced pressure.
    fn pressure(&self, index: usize, slope: f64) -> Dependence {
        let critical = self.integration.raw.pressure.value;
        Dependence::on(
            self.measurements[index].origin,
            &columns::P,
            slope / critical,
            self.stated[index] / 2.0 * critical,
        )
    }

    /// `slope` is in the reduced density.
    fn density(&self, index: usize, slope: f64) -> Dependence {
        let (Measurement { origin, observation, .. }, critical) =
            (&self.measurements[index], &self.integration.raw.density);
        Dependence::on(*origin, &columns::RHO, slope / critical.value, observation.errors.density * critical.value)
            .read_as(critical.unit.dimension())
    }

    /// How a point's Δμ, times `factor`, rests on its own pressure.
    fn own_pressure(&self, index: usize, factor: f64) -> Dependence {
        self.pressure(index, factor / (1.0 + self.measurements[index].observation.delta_rho))
    }

    fn constant(&self, branch: (usize, usize)) -> Vec<Dependence> {
        let mut cells = Vec::new();
        for anchoring in self.integration.anchorings(branch) {
            let index = self.places[&(anchoring.origin.source.input, anchoring.origin.source.row)];
            cells.extend([self.pressure(index, anchoring.by_pressure), self.density(index, anchoring.by_density)]);
        }
        cells
    }
}

/// The residuals of one branch, each with its slope in the constant, and with the error of its interpolation.
#[derive(Default)]
struct BranchResiduals {
    slopes: Vec<(usize, f64)>,
    mismatches: Vec<(usize, f64)>,
}

impl Potential {
    fn integrated(&self) -> Option<Integrated<'_>> {
        let (integration, stated) = self.integration.as_ref()?;
        let rows = self.measurements.iter().map(|own| (own.origin.source.input, own.origin.source.row));
        Some(Integrated { integration, measurements: &self.measurements, stated, places: rows.zip(0..).collect() })
    }

    /// `sign` says whether a point's residual rises or falls with its Δμ.
    pub fn reading_errors(&self, fluid: &CriticalFluid<f64>, sign: impl Fn(&Observation) -> f64) -> ReadingErrors {
        let (mut errors, integrated) = (ReadingErrors::default(), self.integrated());
        let mut branches: IndexMap<(usize, usize), BranchResiduals> = IndexMap::new();
        let fitted = self.measurements.iter().enumerate().filter(|(_, measurement)| measurement.is_fitted());
        for (residual, (index, Measurement { origin, observation: point, .. })) in fitted.enumerate() {
            let [delta_t, delta_rho] = fluid.place(point, self.critical_density.start);
            let local = fluid.equation.one_phase_potential(delta_t, delta_rho);
            let slopes = local
                .map(|own| [own.by_temperature, own.by_density])
                .filter(|slopes| slopes.iter().all(|slope| slope.is_finite()));
            let [by_temperature, by_density] = slopes.unwrap_or_default();
            let ReducedErrors { temperature, density, potential } = point.errors;
            let factor = sign(point) / (by_temperature * temperature).hypot(by_density * density).hypot(potential);
            let on_temperature = Dependence::on(
                *origin,
                &columns::T,
                -factor * by_temperature / fluid.temperature,
                temperature * fluid.temperature,
            );

            let Some((raw, found)) =
                integrated.as_ref().and_then(|raw| Some((raw, raw.integration.integrals[index].found()?)))
            else {
                errors.add(residual, on_temperature);
                errors.add(residual, Dependence::on(*origin, &columns::DELTA_RHO, -factor * by_density, density));
                errors.add(residual, Dependence::on(*origin, &columns::DELTA_MU, factor, potential));
                continue;
            };
            errors.add(residual, on_temperature.never_redrawn());
            errors.add(residual, raw.density(index, -factor * by_density));
            errors.add(residual, raw.own_pressure(index, factor));
            errors.add_unexplained(vec![(
                residual,
                factor * found.stray.hypot(INTEGRAL_NOISE * raw.stated[index] / 2.0),
            )]);
            let branch = branches.entry(found.branch).or_default();
            branch.slopes.push((residual, -factor));
            branch.mismatches.push((residual, factor * found.mismatch));
        }
        if let Some(raw) = &integrated {
            for (branch, BranchResiduals { slopes, mismatches }) in branches {
                errors.add_shared(raw.constant(branch), slopes);
                errors.add_unexplained(mismatches);
            }
        }
        errors
    }

    /// Each point's Δμ, with the errors that integrating gave it.
    pub fn potentials(&self, at: &Evaluation<'_>) -> Vec<Uncertain> {
        let (integrated, mut constants) = (self.integrated().filter(|_| at.is_best), HashMap::new());
        let potential = |(index, measurement): (usize, &Measurement)| {
            let value = measurement.observation.delta_mu;
            let Some((raw, found)) =
                integrated.as_ref().and_then(|raw| Some((raw, raw.integration.integrals[index].found()?)))
            else {
                return Uncertain::unknown(value);
            };
            let constant = constants.entry(found.branch).or_insert_with(|| {
                Uncertain::sum(&Vec::from_iter(
                    raw.constant(found.branch).into_iter().map(|cell| at.reading(0.0, cell).known_part()),
                ))
            });
            &at.reading(value, raw.own_pressure(index, 1.0)) - &*constant
        };
        self.measurements.iter().enumerate().map(potential).collect()
    }
}
