//! Points whose studentized residuals are too large for the size of the sample.

use statrs::distribution::{ContinuousCDF, StudentsT};

use super::{LinearSystem, Objective};

/// The chance that a sample with normal errors has a point flagged at a given stage.
const FALSE_ALARM: f64 = 0.001;

/// Flags suspect points by the generalised extreme studentized deviate test (Rosner,
/// Technometrics 25, 165 (1983)) on the fit linearised at `values`.
///
/// The worst point is taken out and the rest are refitted, for up to an eighth of the points, so that
/// one gross error can neither hide another nor drag good points out with it. All that were taken
/// out up to the last significant one are flagged.
pub fn find_outliers(objective: &Objective<'_>, values: &[f64]) -> Vec<bool> {
    let free = objective.free();
    let LinearSystem { mut residuals, mut slopes, .. } = objective.linearize(values, &free);
    let points = residuals.len();
    let mut removed = Vec::new();
    let mut significant = 0;
    while removed.len() < (points / 8).clamp(1, 20) {
        let left = points - removed.len();
        let dof = left as f64 - free.len() as f64 - 1.0;
        let Ok(student) = StudentsT::new(0.0, 1.0, dof) else { break };
        let mut system = LinearSystem::of(residuals.clone(), slopes.clone());
        system.solve();
        // By how much χ² falls when each point is left out.
        let gains =
            system.residuals.zip_map(&system.leverages(), |r, h| if h < 0.9999 { r * r / (1.0 - h) } else { 0.0 });
        let (worst, gain) = gains.argmax();
        let t = (gain * dof / (system.residuals.norm_squared() - gain).max(gain * f64::EPSILON)).sqrt();
        if !t.is_finite() {
            break;
        }
        removed.push(worst);
        if 2.0 * student.sf(t) * (left as f64) < FALSE_ALARM {
            significant = removed.len();
        }
        residuals[worst] = 0.0;
        slopes.row_mut(worst).fill(0.0);
    }
    let mut flags = vec![false; points];
    removed[..significant].iter().for_each(|&point| flags[point] = true);
    flags
}
