//! From outputs to a report, with the part that every method shares: the results, and their correlations.

use super::fitted::{Fitted, View};
use crate::engine::input::WeightBasis;
use crate::engine::method::{Derived, Evaluation};
use crate::engine::outputs::{NamedValue, Outputs, Rows};
use crate::report::{Estimate, Report, Table, Value};
use crate::uncertainty::Uncertain;
use crate::units::{Unit, format};

impl Fitted {
    pub(super) fn view(&self, at: &Evaluation<'_>, chi2: f64) -> View {
        let Derived { mut outputs, present } = self.derive(at);
        let mut warnings = self.warnings.clone();
        if at.is_best {
            warnings.extend(self.add_settings_errors(&mut outputs));
        }
        let presentation = present(&outputs);
        let headlines = outputs.headline_values();
        let known = headlines.iter().chain(&outputs.values).filter(|value| value.number.value.is_finite());
        let mut report = Report {
            answers: self.answers(&outputs, at.is_best),
            estimates: known.map(NamedValue::to_estimate).collect(),
            synonyms: outputs.synonym_values().iter().map(NamedValue::to_estimate).collect(),
            figures: presentation.figures,
            warnings: presentation.warnings,
            suspects: outputs.suspects(),
            ..Report::default()
        };
        let mut closing = Vec::new();
        if at.is_best {
            if !self.is_calculation() {
                self.judge(&mut report, self.model.checks(at, &outputs));
                report.warnings.extend(self.advise_series(&outputs).or_else(|| self.mention_calibrations()));
            }
            report.tables.extend((!report.estimates.is_empty()).then(|| self.results_table(&report.estimates)));
            closing.extend(self.matrices(&outputs).into_iter().flatten());
            closing.extend(self.budgets(&outputs, &headlines, &mut report.warnings));
        }

        if let Some(reference) = &self.reference {
            let results = (at.is_best && self.converged()).then_some(outputs.values.as_slice());
            closing.splice(0..0, reference.put_beside(&mut report, self.model.measured(at, &outputs), results));
        }
        let names = |rows: &Rows| rows.columns.iter().map(|column| column.name.clone()).collect();
        let offered = outputs.tables.iter().map(names).collect();
        outputs.tables.retain(|rows| presentation.tables.iter().all(|table| table.id != rows.id));
        report
            .tables
            .extend(outputs.tables.into_iter().map(Rows::into_table).chain(presentation.tables).chain(closing));
        match &self.pinned {
            Some(Ok(pinned)) => pinned.put_beside(&mut report, self.summary(), at.is_best),
            Some(Err(warning)) => warnings.push(warning.clone()),
            None => {}
        }
        report.warnings.splice(0..0, warnings);
        View { values: at.values.to_vec(), chi2, report, offered }
    }

    /// What the reported uncertainties are.
    pub fn uncertainty_basis(&self) -> &'static str {
        match (&self.weighting.basis, self.scaled) {
            _ if self.is_calculation() => "one standard error",
            _ if self.has_model_error() && self.inherits_from_rows() => {
                "the combined standard uncertainty, with the error of the model and those of the earlier steps"
            }
            (_, true) if self.has_model_error() => {
                "the combined standard uncertainty, with the error of the model; its statistical part follows the scatter"
            }
            (_, false) if self.has_model_error() => {
                "the combined standard uncertainty, with the error of the model; its statistical part is as stated"
            }
            _ if self.inherits_from_rows() => {
                "the combined standard uncertainty, with the errors and correlations of the earlier steps"
            }
            (_, true) if self.has_shared_errors() => {
                "the combined standard uncertainty, its statistical part scaled by the reduced chi-squared"
            }
            (_, false) if self.has_shared_errors() => {
                "the combined standard uncertainty, its statistical part not scaled by the reduced chi-squared"
            }
            (WeightBasis::Equal(_), _) => "one standard error, from the scatter of the points",
            (_, true) => "one standard error, scaled by the reduced chi-squared",
            (_, false) => "one standard error, not scaled by the reduced chi-squared",
        }
    }

    /// The reduced χ² with every stated and inherited error, where that is not the plain one.
    pub fn full_reduced_chi2(&self) -> Option<f64> {
        Some(self.best.errors()?.full_chi2? / self.best.dof.max(1) as f64)
    }

    /// How well values with this `chi2` fit: the reduced χ², or the scatter if weights are equal.
    pub fn goodness(&self, chi2: f64) -> String {
        let reduced = chi2 / self.best.dof as f64;
        match &self.weighting.basis {
            _ if self.is_calculation() => "nothing is fitted".to_owned(),
            WeightBasis::Equal(unit) => format!("scatter {}", unit.show(reduced.sqrt(), 4)),
            _ => format!("reduced χ² {}", format::significant(reduced, 4)),
        }
    }

    /// The same for the best fit, with what the full covariance makes of it if that differs.
    pub fn best_goodness(&self) -> String {
        let plain = self.goodness(self.minimum().chi2);
        match self.full_reduced_chi2().filter(|full| (full / self.best.reduced_chi2() - 1.0).abs() > 0.01) {
            Some(full) => format!("{plain}; with the full covariance, reduced χ² {}", format::significant(full, 3)),
            None => plain,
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
    fn matrices(&self, outputs: &Outputs) -> Option<[Table; 2]> {
        let free: Vec<&NamedValue> = self.shown_free().into_iter().map(|index| &outputs.values[index]).collect();
        if self.best.errors().is_none() || free.is_empty() {
            return None;
        }
        let names: Vec<&str> = free.iter().map(|value| value.name.as_str()).collect();
        let covariances = Uncertain::covariances(&Vec::from_iter(free.iter().map(|value| &value.number)));
        let units = free.iter().map(|value| Value::from(&Unit::si(value.unit.dimension())));
        let mut table =
            Table::new("covariances", "Covariances").plain("parameter", names.iter().copied()).plain("unit", units);
        for (name, column) in names.iter().zip(covariances.column_iter()) {
            table = table.plain(name, column.iter().copied());
        }
        Some([Table::of_correlations(&names, &covariances), table])
    }
}
