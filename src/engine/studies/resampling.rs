//! The spread of the results over refitted copies of the data, and whether it agrees with their linear errors.

use super::chain::run_trials;
use super::figures;
use super::spread::{QUANTILES, Spread};
use crate::engine::graph::Context;
use crate::engine::outputs::{Outputs, QuotedNumber};
use crate::engine::views::Fitted;
use crate::error::{Error, listed};
use crate::fit::{Noise, Resampling, Role};
use crate::report::{Report, Table, Value, Warning};
use crate::uncertainty::Draws;

/// Of a chain's results, no more than this many are followed.
const MOST_RESULTS: usize = 300;

/// One result over the copies.
struct Row<'a> {
    result: &'a QuotedNumber<'a>,
    /// Its place in each copy.
    column: usize,
    spread: Spread,
}

impl Row<'_> {
    fn agrees(&self) -> Option<bool> {
        Some(self.spread.agrees_with(self.result.number.value, self.result.number.sigma()?))
    }
}

impl Fitted {
    /// Whether Monte Carlo has more to draw than the noise of this fit's own points.
    pub(super) fn resamples_chain(&self, plan: Resampling) -> bool {
        plan.noise != Noise::Residuals && self.has_shared_errors()
    }

    pub(super) fn add_resampling(&self, report: &mut Report, mut plan: Resampling, context: &Context) {
        let mut outputs = self.handed_outputs().clone();
        self.add_settings_errors(&mut outputs);
        let is_chain = self.resamples_chain(plan);
        let results = self.followed_results(&outputs, is_chain);
        let places: Vec<usize> = results.iter().map(|result| result.place).collect();
        let mut first_failure = None;
        let copies: Vec<Vec<f64>> = if results.is_empty() {
            return;
        } else if is_chain {
            let trials = run_trials(self, &places, plan.copies, plan.seed, context);
            first_failure = trials.iter().find_map(|trial| trial.as_ref().err().cloned());
            trials.into_iter().flatten().collect()
        } else {
            if plan.noise != Noise::Residuals {
                plan.noise = Noise::Normal(self.chi2_unit().sqrt());
            }
            let fits = self.objective().resample(&self.minimum().values, plan, &context.progress, &context.cancel);
            // The bootstrap shows the scatter alone.
            let model_error = self.best.model_error.as_ref().filter(|_| plan.noise != Noise::Residuals);
            let copy = |(trial, values): (usize, Vec<f64>)| {
                let shifts = model_error.map(|own| own.drawn(Draws { seed: plan.seed, trial }));
                places
                    .iter()
                    .map(|place| values[*place] + shifts.as_ref().map_or(0.0, |shifts| shifts[*place]))
                    .collect()
            };
            fits.into_iter().flatten().enumerate().map(copy).collect()
        };
        report.warnings.extend(failures(copies.len(), plan.copies, first_failure));
        if copies.len() < 10 {
            return;
        }

        let row = |(column, result): (usize, _)| {
            let values = copies.iter().map(|copy| copy[column]).filter(|value| value.is_finite()).collect();
            Some(Row { result, column, spread: Spread::of(values)? })
        };
        let rows: Vec<Row<'_>> = results.iter().enumerate().filter_map(row).collect();
        let title = match plan.noise {
            Noise::Residuals => "Bootstrap",
            Noise::Normal(_) => "Monte Carlo",
        };
        let table = self.resampling_table(title, &rows);
        if plan.noise == Noise::Residuals {
            report.tables.push(table);
            report.warnings.extend(self.independence_warning("the bootstrap"));
        } else {
            report.tables.push(table.plain("agrees", rows.iter().map(Row::agrees)));
            report.warnings.extend(agreement(&rows, is_chain, is_whole(copies.len(), plan.copies)));
        }
        self.add_figures(report, title, &rows, &copies, plan.noise != Noise::Residuals);
    }

    /// The parameters that are not fixed and, through a chain, every other result that has an uncertainty.
    fn followed_results<'a>(&self, outputs: &'a Outputs, is_chain: bool) -> Vec<QuotedNumber<'a>> {
        let parameters = self.shown_parameters();
        let is_varied = |place: usize| parameters.get(place).is_some_and(|own| own.variable.role != Role::Fixed);
        let is_uncertain = |result: &QuotedNumber<'_>| result.number.sigma().is_some_and(|sigma| sigma > 0.0);
        let all = outputs.quoted().take(if is_chain { usize::MAX } else { parameters.len() });
        let followed = all.filter(|result| is_varied(result.place) || (is_chain && is_uncertain(result)));
        followed.take(MOST_RESULTS.max(parameters.len())).collect()
    }

    fn resampling_table(&self, title: &str, rows: &[Row<'_>]) -> Table {
        let values = |value: &dyn Fn(&Row<'_>) -> f64| -> Vec<Value> {
            rows.iter().map(|row| Value::of(Some(value(row)), row.result.unit)).collect()
        };
        let sizes = |size: &dyn Fn(&Row<'_>) -> Option<f64>| -> Vec<Value> {
            rows.iter().map(|row| Value::of(size(row), &row.result.unit.difference())).collect()
        };
        let statistical = self.statistical_parts(&Vec::from_iter(rows.iter().map(|row| row.result.number)));
        let mut table = Table::new("resampling", title)
            .plain("name", rows.iter().map(|row| row.result.name.as_str()))
            .plain("unit", rows.iter().map(|row| row.result.unit))
            .plain("value", values(&|row| row.result.number.value))
            .plain(
                "statistical",
                rows.iter().zip(statistical).map(|(row, size)| Value::of(size, &row.result.unit.difference())),
            )
            .plain("combined", sizes(&|row| row.result.number.sigma()))
            .plain("deviation", sizes(&|row| Some(row.spread.deviation)))
            .plain("mean", values(&|row| row.spread.mean));
        for (name, share) in QUANTILES {
            table = table.plain(name, values(&|row| row.spread.quantile(share)));
        }
        table.plain("copies", rows.iter().map(|row| row.spread.sorted.len()))
    }

    fn add_figures(
        &self,
        report: &mut Report,
        title: &str,
        rows: &[Row<'_>],
        copies: &[Vec<f64>],
        has_all_errors: bool,
    ) {
        let mut drawn = Vec::new();
        for row in rows.iter().filter(|row| row.spread.deviation > 0.0) {
            let parameter = self.shown_parameters().get(row.result.place);
            drawn.extend(parameter.filter(|own| own.variable.role == Role::Free).map(|parameter| (parameter, row)));
        }
        // The surface's own parameters come first.
        drawn.sort_by_key(|(parameter, _)| !parameter.names().any(|name| self.method.axes.contains(&name)));
        let cells: Vec<_> = drawn.iter().map(|(parameter, row)| (*parameter, row.column, &row.spread)).collect();
        report.figures.extend(figures::corner(title, &cells, copies));
        for (id, (parameter, row)) in figures::HISTOGRAMS.into_iter().zip(drawn) {
            let number = row.result.number;
            let sigma = if has_all_errors { number.sigma() } else { self.statistical_sigma(row.result.place) };
            report.figures.push(figures::histogram(
                id,
                parameter,
                &row.spread,
                sigma.map(|sigma| [number.value, sigma]),
            ));
        }
    }
}

/// Whether so few copies were lost that the rest still stand for all.
fn is_whole(fitted: usize, copies: usize) -> bool {
    100 * fitted >= 99 * copies
}

fn failures(fitted: usize, copies: usize, first: Option<Error>) -> Option<Warning> {
    let cause = first.map_or(String::new(), |error| format!("; in the first, {error}"));
    let text =
        format!("{} of the {copies} copies could not be fitted, and are left out{cause}", copies.checked_sub(fitted)?);
    (fitted < copies).then(|| if is_whole(fitted, copies) { Warning::note(text) } else { Warning::new(text) })
}

fn agreement(rows: &[Row<'_>], is_chain: bool, is_whole: bool) -> Option<Warning> {
    rows.iter().find_map(Row::agrees)?;
    let subject = if is_chain { "Monte Carlo of the whole chain" } else { "Monte Carlo" };
    let differing: Vec<&str> =
        rows.iter().filter(|row| row.agrees() == Some(false)).map(|row| row.result.name.as_str()).collect();
    let advice = if is_whole {
        "quote its interval, from low_95 to high_95"
    } else {
        "the lost copies bias its intervals, so do not quote them"
    };
    Some(if differing.is_empty() {
        Warning::note(format!("{subject} agrees with the linear uncertainties"))
    } else {
        Warning::new(format!("{subject} does not agree with the linear uncertainty of {}; {advice}", listed(differing)))
    })
}
