//! Points whose studentized residuals are too large for the size of the sample, judged against a robust fit.

use nalgebra::DVector;
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::altered::{Altered, Change};
use super::{LinearSystem, Objective};

/// The chance that a sample with normal errors has a point flagged.
const FALSE_ALARM: f64 = 0.001;

/// Flags suspect points, starting from the least-squares `values`.
///
/// A robust fit of the linearised model sets doubtful points aside, so that gross errors, even whole blocks of them, can
/// neither hide one another nor drag good points out. Those that the rest predict well enough are let back. The model is
/// then refitted without the others and linearised again, until the choice stands.
pub fn find_outliers(objective: &Objective<'_>, values: &[f64]) -> Vec<bool> {
    let (free, mut values) = (objective.free(), values.to_vec());
    let mut flags = vec![false; objective.problem.size()];
    for _ in 0..5 {
        let system = objective.linearize(&values, &free);
        // Where the residuals are only rounding, their pattern means nothing.
        if system.residuals.norm() <= system.rounding(&values, &free)
            || !system.slopes.iter().chain(&system.residuals).all(|entry| entry.is_finite())
        {
            break;
        }
        let found = confirmed(&system, objective.points(), doubtful(&system, objective.points()));
        if found == std::mem::replace(&mut flags, found.clone()) {
            break;
        }
        let clean = Altered { problem: objective.problem, change: Change::Omit(&flags) };
        let Some(minimum) = clean.objective(objective).minimize(&values, 50) else { break };
        values = minimum.values;
    }
    flags
}

/// The system with each row times its weight, solved; and the residuals of all the rows after that step.
fn weighted_fit(system: &LinearSystem, weights: &DVector<f64>) -> (LinearSystem, DVector<f64>) {
    let mut weighted = LinearSystem::of(system.residuals.component_mul(weights), system.slopes.clone());
    weighted.slopes.column_iter_mut().for_each(|mut column| column.component_mul_assign(weights));
    let step = DVector::from_column_slice(weighted.solve());
    (weighted, &system.residuals + &system.slopes * step)
}

/// How many of a solved system's unknowns rest on its `points`, and not on the priors that follow them.
fn determined(solved: &LinearSystem, points: usize) -> f64 {
    let (rows, unknowns) = solved.slopes.shape();
    if rows == points { unknowns as f64 } else { solved.leverages().rows(0, points).sum() }
}

/// The points beyond three robust standard deviations of a fit with Cauchy's weights, whose scale is the median residual.
fn doubtful(system: &LinearSystem, points: usize) -> Vec<bool> {
    let all = DVector::from_element(system.residuals.len(), 1.0);
    let unknowns = determined(&weighted_fit(system, &all).0, points).round() as usize;
    // The fit can bring as many residuals to zero as it has unknowns, so the median is taken past those.
    let scale = |residuals: &DVector<f64>| {
        let mut sizes: Vec<f64> = residuals.iter().take(points).map(|residual| residual.abs()).collect();
        1.4826 * *sizes.select_nth_unstable_by(((points + unknowns) / 2).min(points - 1), f64::total_cmp).1
    };
    let mut residuals = system.residuals.clone();
    for _ in 0..20 {
        let width = (2.385 * scale(&residuals)).max(f64::MIN_POSITIVE);
        let weight =
            |row: usize, _, residual: f64| if row < points { (residual / width).hypot(1.0).recip() } else { 1.0 };
        let next = weighted_fit(system, &residuals.map_with_location(weight)).1;
        if (std::mem::replace(&mut residuals, next) - &residuals).amax() < 0.02 * width {
            break;
        }
    }
    let limit = 3.0 * scale(&residuals);
    residuals.iter().enumerate().map(|(row, residual)| row < points && residual.abs() > limit).collect()
}

/// Lets back each point that was set aside unless its error of prediction is significant. If none comes back, it sets aside
/// the worst of the rest if its studentized residual is, which finds a point that had enough leverage to bend the robust fit.
fn confirmed(system: &LinearSystem, points: usize, mut aside: Vec<bool>) -> Vec<bool> {
    for _ in 0..40 {
        let weights = DVector::from_iterator(aside.len(), aside.iter().map(|aside| f64::from(!aside)));
        let (fit, residuals) = weighted_fit(system, &weights);
        let dof = weights.rows(0, points).sum() - determined(&fit, points);
        let Ok(student) = StudentsT::new(0.0, 1.0, dof - 1.0) else { return vec![false; aside.len()] };
        let (chi2, leverages) = (fit.residuals.norm_squared(), fit.leverages_of(&system.slopes));
        let studentized = |point: usize| {
            let (square, leverage) = (residuals[point].powi(2), leverages[point]);
            // By how much χ² changes when the point is let in, or left out.
            let gain = if aside[point] {
                square / (1.0 + leverage)
            } else if leverage < 0.9999 {
                square / (1.0 - leverage)
            } else {
                0.0
            };
            let variance = if aside[point] { chi2 / dof } else { (chi2 - gain).max(gain * f64::EPSILON) / (dof - 1.0) };
            (gain / variance).sqrt()
        };
        // A point that only continues the trend of a good neighbour shows a fault of the model, not of the datum.
        let continues_a_trend = |point: usize| {
            let neighbours = [point.wrapping_sub(1), point + 1].into_iter().filter(|other| *other < points);
            neighbours.filter(|other| !aside[*other]).any(|other| residuals[other] / residuals[point] > 0.7)
        };
        let is_significant = |point: usize| {
            !continues_a_trend(point)
                && !studentized(point).is_nan()
                && 2.0 * student.sf(studentized(point)) * (points as f64) < FALSE_ALARM
        };
        let back: Vec<usize> = (0..points).filter(|point| aside[*point] && !is_significant(*point)).collect();
        let worst = (0..points)
            .filter(|point| !aside[*point] && !studentized(*point).is_nan())
            .max_by(|a, b| studentized(*a).total_cmp(&studentized(*b)));
        match worst.filter(|worst| is_significant(*worst)) {
            _ if !back.is_empty() => back.into_iter().for_each(|point| aside[point] = false),
            Some(worst) => aside[worst] = true,
            None => break,
        }
    }
    aside
}
