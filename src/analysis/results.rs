//! The part of a report that every method shares: parameters, correlations and the verdict.

use statrs::distribution::{ChiSquared, ContinuousCDF, StudentsT};

use super::{Evaluation, Fitted, WeightBasis};
use crate::error::{counted, listed};
use crate::fit::{Degeneracy, Role, Stop};
use crate::report::{Estimate, Report, Table, Value, Warning};
use crate::units::format;

impl Fitted {
    pub(super) fn report(&self, at: &Evaluation<'_>) -> Report {
        let mut report = self.model.report(at);
        report.estimates.retain(|estimate| estimate.value.is_finite());
        report.estimates.splice(0..0, (0..self.shown_parameters().len()).map(|index| self.estimate(at, index)));
        let verdict = self.verdict().into_iter().chain(self.suspects(&report)).filter(|_| at.is_best);
        report.warnings.splice(0..0, self.warnings.iter().cloned().chain(verdict).collect::<Vec<_>>());
        if at.is_best && !report.estimates.is_empty() {
            report.tables.insert(0, self.results_table(&report.estimates));
            report.tables.extend(self.correlations_table());
        }
        report
    }

    fn estimate(&self, at: &Evaluation<'_>, index: usize) -> Estimate {
        let parameter = &self.parameters[index];
        let sigma = match parameter.variable.role {
            Role::Fixed => Some(parameter.carried_sigma.unwrap_or(0.0)),
            _ => at.covariance.filter(|_| at.is_best).map(|covariance| covariance.sigma(index)),
        };
        Estimate {
            name: parameter.name.clone(),
            alias: parameter.alias.clone(),
            symbol: parameter.symbol.clone(),
            help: parameter.help,
            value: at.values[index],
            sigma: sigma.filter(|sigma| sigma.is_finite()),
            shifts: at.varied(|values| values[index]).shifts(|value| *value),
            unit: parameter.unit.clone(),
            role: parameter.variable.role,
        }
    }

    /// What the reported uncertainties are.
    pub fn uncertainty_basis(&self) -> &'static str {
        match (&self.weighting.basis, self.scaled) {
            _ if self.is_calculation() => "one standard error",
            (WeightBasis::Equal(_), _) => "one standard error, from the scatter of the points",
            (_, true) => "one standard error, scaled by the reduced chi-squared",
            (_, false) => "one standard error, not scaled by the reduced chi-squared",
        }
    }

    /// How well values with this `chi2` fit: the reduced χ², or the scatter if weights are equal.
    pub fn goodness(&self, chi2: f64) -> String {
        let reduced = chi2 / self.dof as f64;
        match &self.weighting.basis {
            _ if self.is_calculation() => "nothing is fitted".to_owned(),
            WeightBasis::Equal(unit) => format!("scatter {}", unit.show(reduced.sqrt(), 4)),
            _ => format!("reduced χ² {}", format::significant(reduced, 4)),
        }
    }

    fn results_table(&self, estimates: &[Estimate]) -> Table {
        let basis = |estimate: &Estimate| {
            if estimate.sigma.is_some_and(|sigma| sigma > 0.0) { self.uncertainty_basis() } else { "" }
        };
        Table::new("results", "Results")
            .plain("name", estimates.iter().map(|estimate| estimate.name.as_str()))
            .plain("value", estimates.iter().map(Estimate::shown_value))
            .plain("sigma", estimates.iter().map(Estimate::shown_sigma))
            .plain("unit", estimates.iter().map(|estimate| estimate.unit.label()))
            .plain("rounded", estimates.iter().map(Estimate::concise))
            .plain("role", estimates.iter().map(|estimate| estimate.role.name()))
            .plain("sigma_is", estimates.iter().map(basis))
    }

    fn correlations_table(&self) -> Option<Table> {
        let free = self.objective().free();
        let covariance = self.covariance().filter(|_| !free.is_empty())?;
        let name = |index: &usize| self.parameters[*index].name.as_str();
        let table = Table::new("correlations", "Correlations").plain("parameter", free.iter().map(name));
        Some(
            free.iter()
                .fold(table, |table, b| table.plain(name(b), free.iter().map(|a| covariance.correlation(*a, *b)))),
        )
    }

    fn verdict(&self) -> Vec<Warning> {
        let name = |index: usize| &self.parameters[index].name;
        let trouble = match (self.minimum.stop, &self.covariance) {
            (Stop::IterationLimit, _) => {
                Some("the fit did not converge within max_iterations; start nearer, fix a parameter, or raise the limit".to_owned())
            }
            (Stop::Stalled, _) => Some(
                "the fit did not converge: it stalled where χ² jumps or the model ends; look at the surface, and start elsewhere or fix a parameter"
                    .to_owned(),
            ),
            (_, Some(Err(Degeneracy::AtBound(index)))) => Some(format!(
                "{} ended at its bound of {}, so there are no uncertainties; check the data, or fix it",
                name(*index),
                self.parameters[*index].unit.show(self.minimum.values[*index], 6)
            )),
            (_, Some(Err(Degeneracy::NoEffect(index)))) => {
                Some(format!("{} has no effect on the fit, so there are no uncertainties; fix it", name(*index)))
            }
            (_, Some(Err(Degeneracy::Inseparable(a, b)))) => {
                Some(format!("the data cannot separate {} from {}, so there are no uncertainties; fix one of them", name(*a), name(*b)))
            }
            _ => None,
        };
        trouble
            .map(Warning::new)
            .into_iter()
            .chain(self.judge_chi2())
            .chain(self.mention_rival())
            .chain(self.mention_few_dof())
            .collect()
    }

    /// A scaled error from few points is itself uncertain, and two of them hold less than 95 %.
    fn mention_few_dof(&self) -> Option<Warning> {
        let applies = self.scaled && self.dof < 10 && self.covariance().is_some() && self.dof < self.points();
        let factor = StudentsT::new(0.0, 1.0, self.dof as f64).ok().filter(|_| applies)?.inverse_cdf(0.975);
        Some(Warning::note(format!(
            "with {} of freedom, a 95 % interval is {} standard errors to each side, and the contours hold less than they say",
            counted(self.dof, "degree"),
            format::significant(factor, 3)
        )))
    }

    /// A second minimum within three standard errors' worth of χ² makes the uncertainties too small.
    fn mention_rival(&self) -> Option<Warning> {
        let rival = self.rival.as_ref()?;
        let rise = Some((rival.chi2 - self.minimum.chi2) / self.chi2_unit()).filter(|rise| *rise < 9.0)?;
        let varied =
            self.parameters.iter().zip(&rival.values).filter(|(parameter, _)| !parameter.other_starts.is_empty());
        let place =
            listed(varied.map(|(parameter, value)| format!("{} = {}", parameter.name, parameter.unit.show(*value, 4))));
        let rise = format::significant(rise, 2);
        Some(Warning::new(format!(
            "χ² has a second minimum at {place}, higher by only {rise}; the uncertainties describe this one alone"
        )))
    }

    /// Speaks up when chance would give so large or so small a χ² less than once in a thousand times.
    fn judge_chi2(&self) -> Option<Warning> {
        let is_judged = self.converged() && !matches!(self.weighting.basis, WeightBasis::Equal(_));
        let is_stated = matches!(self.weighting.basis, WeightBasis::Stated);
        let below = ChiSquared::new(self.dof as f64).ok().filter(|_| is_judged)?.cdf(self.minimum.chi2);
        let reduced = self.reduced_chi2();
        let text = format!(
            "the reduced χ² is {}: the points scatter {} times as much as their {} uncertainties",
            format::significant(reduced, 3),
            format::significant(reduced.sqrt(), 2),
            if is_stated { "stated" } else { "assumed" }
        );
        match below {
            0.001..0.999 if is_stated && self.scaled && reduced < 0.25 => Some(Warning::note(format!(
                "{text}, and scaling shrinks the errors as much; covariance = unscaled does not"
            ))),
            0.001..0.999 => None,
            _ if reduced > 10.0 => {
                Some(Warning::new(format!("{text}; look at the residuals for points in conflict or for a trend")))
            }
            _ => is_stated.then(|| Warning::note(text)),
        }
    }

    fn suspects(&self, report: &Report) -> Option<Warning> {
        let points = report.table("points")?;
        let flags = points.column("outlier")?.values.iter().zip(&points.sources);
        let suspects: Vec<_> = flags.filter(|(flag, _)| **flag == Value::Flag(true)).map(|(_, at)| at).collect();
        let place = |at: &&crate::report::RowRef| match &self.sources[..] {
            [only] => format!("line {}", only.lines[at.row]),
            sources => sources[at.input].place(at.row),
        };
        let places = listed(suspects.iter().map(place));
        (!suspects.is_empty()).then(|| {
            Warning::new(format!(
                "{} at odds with what the others predict, and still in the fit: {places}",
                counted(suspects.len(), "suspect point")
            ))
        })
    }
}
