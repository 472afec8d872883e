//! The errors of one fit's parameters.

use crate::fit::NoiseSize;
use nalgebra::{DMatrix, DVector};

use super::judgement::Judge;
use super::reading_errors::ReadingErrors;
use super::residual_errors::{ResidualErrors, Scales};
use crate::engine::input::{Input, ReadingSources};
use crate::engine::outputs::ParameterErrors;
use crate::fit::{Cancel, Degeneracy, Minimum, Objective};
use crate::uncertainty::Uncertain;

/// A fixed parameter that has an error.
pub struct FixedError {
    pub index: usize,
    pub number: Uncertain,
    /// The residuals' slopes in it.
    pub slopes: DVector<f64>,
    /// The free parameters' slopes in it, as the fit follows.
    pub rates: Vec<f64>,
}

pub struct Propagation<'a> {
    pub objective: &'a Objective<'a>,
    pub minimum: &'a Minimum,
    pub readings: &'a ReadingErrors,
    pub sources: &'a ReadingSources<'a>,
    pub fixed: &'a [FixedError],
    /// What each uncertain setting does to the residuals.
    pub patterns: &'a [DVector<f64>],
    pub dof: usize,
    /// Whether two earlier steps read one reading.
    pub has_overlapping_steps: bool,
    /// False if the residuals are plain differences.
    pub has_weights: bool,
    /// `None` leaves the scales to the scatter.
    pub scales: Option<Scales>,
    /// The size of its own errors, where a series has found that with its priors.
    pub noise: Option<f64>,
    pub cancel: &'a Cancel,
}

pub struct Propagated {
    pub errors: ParameterErrors,
    pub scales: Scales,
    /// χ² with every stated and inherited error, where that is not the plain sum of squares.
    pub full_chi2: Option<f64>,
    /// Whether the residuals share errors, or have others than their weights say.
    pub has_correlated_rows: bool,
    pub inherits_from_rows: bool,
    /// False if every point brings the whole of its error from earlier steps.
    pub has_own_errors: bool,
}

impl Propagation<'_> {
    pub fn run(&self) -> Result<Propagated, Degeneracy> {
        let (objective, values) = (self.objective, &self.minimum.values);
        let (mut displacements, directions) = objective.response_at(self.minimum)?;
        let (points, dof) = (objective.problem.size(), self.dof);

        // Each fixed parameter is displaced by its standard uncertainty.
        let (mut in_sigmas, mut fixed_slopes) = (Vec::new(), DMatrix::zeros(points, self.fixed.len()));
        for (FixedError { index, number, slopes, rates }, mut change) in
            self.fixed.iter().zip(fixed_slopes.column_iter_mut())
        {
            let sigma = number.variance().sqrt();
            change.copy_from(&(slopes * sigma));
            objective.carry(&mut displacements, values, *index, sigma, rates);
            in_sigmas.push(number * sigma.recip());
        }
        let errors = ResidualErrors::new(
            directions.shape(),
            objective.points()..points,
            self.readings,
            self.sources,
            &in_sigmas,
        );
        let (has_correlated_rows, inherits_from_rows) = (errors.are_correlated(), errors.inherits());

        let has_shared_errors = has_correlated_rows || !self.fixed.is_empty() || !self.patterns.is_empty();
        let residuals = has_shared_errors.then(|| objective.residuals(values)).flatten().filter(|_| points > 0);
        let judge = residuals.as_ref().map(|residuals| Judge {
            errors: &errors,
            residuals,
            directions: &directions,
            fixed_slopes: &fixed_slopes,
            patterns: self.patterns,
            has_overlapping_steps: self.has_overlapping_steps,
            cancel: self.cancel,
        });
        let scales = match (self.scales, &judge) {
            (Some(scales), _) => scales,
            (None, Some(judge)) if has_correlated_rows => judge.scales(dof, self.has_weights),
            (None, _) => Scales { own: (self.minimum.chi2 / dof as f64).sqrt(), excess: 0.0 },
        };
        let scales = Scales { own: self.noise.unwrap_or(scales.own), ..scales };
        let is_stated = self.has_weights || errors.variances.iter().all(|variances| variances.is_inherited);
        let full_chi2 = judge.filter(|_| is_stated).map(|judge| judge.chi2(Scales::AS_STATED));

        let has_own_errors = errors.variances[..objective.points()].iter().any(|variances| variances.own > 0.0);
        let errors = ParameterErrors { displacements, basis: errors.into_basis(&directions, scales) };
        Ok(Propagated { errors, scales, full_chi2, has_correlated_rows, inherits_from_rows, has_own_errors })
    }
}

/// A fit that a method makes beside its main one, or in place of one.
pub struct SideFit<'a> {
    pub objective: &'a Objective<'a>,
    pub minimum: &'a Minimum,
    pub readings: ReadingErrors,
    pub has_weights: bool,
    pub noise_size: NoiseSize,
}

impl SideFit<'_> {
    /// `None` if it has no covariance.
    pub fn errors(&self, input: &Input, cancel: &Cancel) -> Option<ParameterErrors> {
        let dof = self.objective.points().saturating_sub(self.objective.free().len()).max(1);
        let sources = input.stated_errors();
        let run = |scales: Option<Scales>| {
            let SideFit { objective, minimum, ref readings, has_weights, .. } = *self;
            Propagation {
                objective,
                minimum,
                readings,
                sources: &sources,
                fixed: &[],
                patterns: &[],
                dof,
                has_overlapping_steps: false,
                has_weights,
                scales,
                noise: None,
                cancel,
            }
            .run()
            .ok()
        };
        let scaled = (self.noise_size != NoiseSize::One).then(|| run(None)).flatten();
        let scaled = scaled.filter(|scaled| self.noise_size == NoiseSize::Unknown || scaled.scales.own >= 1.0);
        Some(scaled.or_else(|| run(Some(Scales::AS_STATED)))?.errors)
    }
}
