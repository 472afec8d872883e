//! The part of a report that every method shares: the parameters, and their correlations.

use super::{Evaluation, Fitted, WeightBasis};
use crate::fit::Role;
use crate::report::{Estimate, Report, Table, Value};
use crate::units::{Unit, format};

impl Fitted {
    pub(super) fn report(&self, at: &Evaluation<'_>) -> Report {
        let mut report = self.model.report(at);
        report.estimates.retain(|estimate| estimate.value.is_finite());
        report.estimates.splice(0..0, (0..self.shown_parameters().len()).map(|index| self.estimate(at, index)));
        if at.is_best && !self.is_calculation() {
            self.judge(&mut report);
        }
        report.warnings.splice(0..0, self.warnings.iter().cloned());
        if at.is_best {
            self.align_shifts(&mut report.estimates);
            self.effects.iter().for_each(|effect| effect.apply(&mut report, self.is_calculation()));
            report.tables.splice(0..0, (!report.estimates.is_empty()).then(|| self.results_table(&report.estimates)));
            report.tables.extend(
                self.matrices(&report.estimates).into_iter().flatten().chain(self.budget_table(&report.estimates)),
            );
        }
        self.pinned.iter().for_each(|pinned| pinned.put_beside(&mut report, self, at.is_best));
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
        let is_combined =
            self.covariance().is_some_and(|covariance| covariance.sources().any(|source| source.is_some()))
                || !self.effects.is_empty();
        match (&self.weighting.basis, self.scaled) {
            _ if self.is_calculation() => "one standard error",
            (_, true) if is_combined => {
                "the combined standard uncertainty, its statistical part scaled by the reduced chi-squared"
            }
            (_, false) if is_combined => {
                "the combined standard uncertainty, its statistical part not scaled by the reduced chi-squared"
            }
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

    /// The correlations and the covariances of the free parameters, from all sources. The second are in SI.
    fn matrices(&self, estimates: &[Estimate]) -> Option<[Table; 2]> {
        let free: Vec<&Estimate> = self.objective().free().into_iter().map(|index| &estimates[index]).collect();
        let covariance = |a: &Estimate, b: &Estimate| a.shifts.iter().zip(&b.shifts).map(|(a, b)| a * b).sum::<f64>();
        let correlation = |a: &Estimate, b: &Estimate| {
            (covariance(a, b) / (covariance(a, a).sqrt() * covariance(b, b).sqrt())).clamp(-1.0, 1.0)
        };
        let matrix = |table: Table, entry: &dyn Fn(&Estimate, &Estimate) -> f64| {
            free.iter().fold(table, |table, b| table.plain(&b.name, free.iter().map(|a| entry(a, b))))
        };
        let named =
            |id, title| Table::new(id, title).plain("parameter", free.iter().map(|estimate| estimate.name.as_str()));
        let units = free.iter().map(|estimate| Value::from(&Unit::si(estimate.unit.dimension())));
        (self.covariance().is_some() && !free.is_empty()).then(|| {
            [
                matrix(named("correlations", "Correlations"), &correlation),
                matrix(named("covariances", "Covariances").plain("unit", units), &covariance),
            ]
        })
    }
}
