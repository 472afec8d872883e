//! Whether the 12-6 form fits. No real gas follows it exactly, and good data show that.

use statrs::distribution::{ChiSquared, ContinuousCDF, FisherSnedecor};

use super::model::LennardJonesModel;
use crate::engine::parameter::objective_of;
use crate::engine::{Evaluation, Model};
use crate::fit::{LinearSystem, Role};
use crate::report::{Check, Warning};

/// How often a gas that does follow the form is said not to.
const FALSE_ALARM: f64 = 0.001;

impl LennardJonesModel {
    pub fn check_form(&self, at: &Evaluation<'_>) -> Check {
        let chi2 = at.full_chi2.or(self.is_weighted.then(|| at.scatter.powi(2) * at.dof as f64));
        let chance = match chi2 {
            Some(chi2) => ChiSquared::new(at.dof as f64).ok().map(|law| law.sf(chi2)),
            None => self.chance_of_curvature(at),
        };
        let finding = chance.is_some_and(|chance| chance < FALSE_ALARM).then(|| {
            Warning::new(format!(
                "the 12-6 form does not fit B(T) within {}, so σ and ε/k are effective values for this range of T, \
                 and will move by more than their uncertainties with another",
                if chi2.is_some() { "its uncertainties" } else { "its scatter" }
            ))
        });
        Check { name: "form", claim: "The 12-6 form fits.", finding }
    }

    /// With no uncertainties to judge by: the F test of one more term in B, which goes as 1/T².
    fn chance_of_curvature(&self, at: &Evaluation<'_>) -> Option<f64> {
        let free: Vec<usize> = (0..at.roles.len()).filter(|index| at.roles[*index] == Role::Free).collect();
        let LinearSystem { residuals, slopes, .. } = objective_of(self, &self.parameters()).linearize(at.values, &free);
        let (before, mut slopes) = (residuals.norm_squared(), slopes.insert_column(free.len(), 0.0));
        for (slope, entry) in slopes.column_mut(free.len()).iter_mut().zip(self.fitted()) {
            *slope = entry.temperature.powi(-2);
        }
        let mut system = LinearSystem::of(residuals, slopes);
        system.solve();
        let (after, dof) = (system.residuals.norm_squared(), at.dof as f64 - 1.0);
        let ratio = Some((before - after) / (after / dof)).filter(|ratio| ratio.is_finite() && *ratio > 0.0)?;
        Some(FisherSnedecor::new(1.0, dof).ok()?.sf(ratio))
    }
}
