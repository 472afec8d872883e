//! A plain verdict on the best fit. Each finding says what to try next.

use statrs::distribution::{ChiSquared, ContinuousCDF, StudentsT};

use super::Fitted;
use crate::engine::input::WeightBasis;
use crate::error::{counted, listed};
use crate::fit::{Degeneracy, Stop, serial_correlation};
use crate::report::{Check, Report, RowRef, Warning};
use crate::units::format;

impl Fitted {
    /// Puts the checks in the report, and their findings before the method's own warnings.
    pub(super) fn judge(&self, report: &mut Report, of_method: Vec<Check>) {
        let checks = [
            ("converged", "The fit converged.", self.judge_stop()),
            ("bounds", "No parameter is at a bound.", self.judge_bounds()),
            ("separable", "The data separate all the parameters.", self.judge_separation()),
            ("chi2", "The scatter does not conflict with the weights.", self.judge_chi2()),
            ("single_minimum", "No second minimum was met.", self.mention_rival()),
            ("trend", "The residuals show no trend.", self.judge_trend()),
            ("suspects", "No point is suspect.", self.judge_points(&report.suspects)),
        ];
        // With no minimum, the other checks say nothing.
        let checks = checks.into_iter().filter(|(_, _, finding)| self.converged() || finding.is_some());
        // Impossible data explain whatever else is wrong, so the method's own findings come first.
        let checks: Vec<Check> = checks.map(|(name, claim, finding)| Check { name, claim, finding }).collect();
        let findings = of_method.iter().chain(&checks).filter_map(|check| check.finding.clone());
        report.warnings.splice(0..0, findings.chain(self.mention_few_dof()));
        report.verdict = checks.into_iter().chain(of_method).collect();
    }

    fn judge_stop(&self) -> Option<Warning> {
        let trouble = match self.minimum().stop {
            Stop::Converged => return None,
            Stop::IterationLimit => {
                "the fit did not converge within max_iterations; start nearer, fix a parameter, or raise the limit"
            }
            Stop::Stalled => {
                "the fit did not converge: it stalled where χ² jumps or the model ends; look at the surface, and start elsewhere or fix a parameter"
            }
        };
        Some(Warning::new(trouble))
    }

    fn judge_bounds(&self) -> Option<Warning> {
        let Some(Err(Degeneracy::AtBound(index))) = self.best.propagated else { return None };
        let parameter = &self.parameters[index];
        let bound = parameter.unit.show(self.minimum().values[index], 6);
        Some(Warning::new(format!(
            "{} ended at its bound of {bound}, so there are no uncertainties; check the data, fix it, or ask for profile intervals",
            parameter.name
        )))
    }

    fn judge_separation(&self) -> Option<Warning> {
        let name = |index: usize| &self.parameters[index].name;
        Some(Warning::new(match self.best.propagated {
            Some(Err(Degeneracy::NoEffect(index))) => {
                format!("{} has no effect on the fit, so there are no uncertainties; fix it", name(index))
            }
            Some(Err(Degeneracy::Inseparable(a, b))) => format!(
                "the data cannot separate {} from {}, so there are no uncertainties; fix one of them",
                name(a),
                name(b)
            ),
            _ => return None,
        }))
    }

    /// Among the points that are not suspect, in the order of the data.
    fn judge_trend(&self) -> Option<Warning> {
        // Errors that the rows bring with them run in trends too, and are allowed for.
        if self.inherits_from_rows() && self.chi2_share().is_some_and(|below| below < 0.999) {
            return None;
        }
        let (objective, values) = (self.objective(), &self.minimum().values);
        let system = objective.linearize(values, &objective.free());
        let is_noisy = self.converged() && system.residuals.norm() > 100.0 * system.rounding(values, &objective.free());
        let residuals: Vec<f64> = system
            .residuals
            .iter()
            .zip(&self.outliers)
            .map(|(residual, is_suspect)| if *is_suspect { 0.0 } else { *residual })
            .collect();
        let correlation = serial_correlation(&residuals, self.model.residuals_per_point()).filter(|_| is_noisy)?;
        Some(Warning::new(format!(
            "the residuals run in a trend (neighbours are correlated by {}), so {}; look at the deviations, then add a term or narrow the range",
            format::significant(correlation, 2),
            if self.best.model_error.is_some() {
                "the model does not follow the data"
            } else {
                "the errors are too small"
            }
        )))
    }

    /// A scaled error from few points is itself uncertain, and two of them hold less than 95 %.
    fn mention_few_dof(&self) -> Option<Warning> {
        let applies = self.scaled
            && self.best.dof < 10
            && self.best.errors().is_some()
            && !self.inherits_from_rows()
            && self.best.dof < self.points();
        let factor = StudentsT::new(0.0, 1.0, self.best.dof as f64).ok().filter(|_| applies)?.inverse_cdf(0.975);
        Some(Warning::note(format!(
            "with {} of freedom, a 95 % interval is {} standard errors to each side, and the contours hold less than they say",
            counted(self.best.dof, "degree"),
            format::significant(factor, 3)
        )))
    }

    /// A second minimum within three standard errors' worth of χ² makes the uncertainties too small.
    fn mention_rival(&self) -> Option<Warning> {
        let rival = self.rival.as_ref()?;
        let rise = Some((rival.chi2 - self.minimum().chi2) / self.chi2_unit()).filter(|rise| *rise < 9.0)?;
        let varied =
            self.parameters.iter().zip(&rival.values).filter(|(parameter, _)| !parameter.other_starts.is_empty());
        let place =
            listed(varied.map(|(parameter, value)| format!("{} = {}", parameter.name, parameter.unit.show(*value, 4))));
        let rise = format::significant(rise, 2);
        Some(Warning::new(format!(
            "χ² has a second minimum at {place}, higher by only {rise}; the uncertainties describe this one alone"
        )))
    }

    pub(super) fn inherits_from_rows(&self) -> bool {
        self.best.errors().is_some_and(|errors| errors.inherits_from_rows)
    }

    /// The reduced χ² to judge by, unless the weights are equal and no errors came with the rows.
    fn judged_chi2(&self) -> Option<f64> {
        let is_weighted = !matches!(self.weighting.basis, WeightBasis::Equal(_));
        self.full_reduced_chi2().or(is_weighted.then(|| self.best.reduced_chi2())).filter(|_| self.converged())
    }

    /// How often chance would give a smaller χ².
    fn chi2_share(&self) -> Option<f64> {
        let dof = self.best.dof as f64;
        Some(ChiSquared::new(dof).ok()?.cdf(self.judged_chi2()? * dof))
    }

    /// Speaks up when chance would give so large or so small a χ² less than once in a thousand times.
    fn judge_chi2(&self) -> Option<Warning> {
        let (reduced, below) = (self.judged_chi2()?, self.chi2_share()?);
        let inherits = self.inherits_from_rows();
        // Inherited errors are never scaled down, so a small χ² does no harm.
        if inherits && reduced < 1.0 {
            return None;
        }
        let is_stated = inherits || matches!(self.weighting.basis, WeightBasis::Stated);
        let text = format!(
            "the reduced χ²{} is {}: the points scatter {} times as much as their {} uncertainties",
            if self.full_reduced_chi2().is_some() { ", with the full covariance," } else { "" },
            format::significant(reduced, 3),
            format::significant(reduced.sqrt(), 2),
            if is_stated { "stated" } else { "assumed" }
        );
        match below {
            0.001..0.999 if is_stated && self.scaled && reduced < 0.25 => {
                Some(Warning::note(format!("{text}, and covariance = scaled shrinks the errors as much")))
            }
            0.001..0.999 => None,
            _ if reduced > 10.0 => {
                Some(Warning::new(format!("{text}; look at the residuals for points in conflict or for a trend")))
            }
            _ if reduced > 1.0 => {
                is_stated.then(|| Warning::note(format!("{text}; check the stated uncertainties, and the model")))
            }
            _ => is_stated.then(|| {
                Warning::note(format!(
                    "{text}; they may be overstated or shared between points, and are {}",
                    if self.scaled { "scaled down" } else { "kept as stated" }
                ))
            }),
        }
    }

    fn judge_points(&self, suspects: &[RowRef]) -> Option<Warning> {
        let place = |at: &RowRef| match &self.inputs[..] {
            [only] => format!("line {}", only.dataset.lines[at.row]),
            inputs => inputs[at.input].dataset.place(at.row),
        };
        let (count, places) = (counted(suspects.len(), "suspect point"), listed(suspects.iter().map(place)));
        let text = format!(
            "{count} at odds with what the others predict, and still in the fit: {places}; check them, or mask the suspects"
        );
        (!suspects.is_empty()).then(|| Warning::new(text))
    }
}
