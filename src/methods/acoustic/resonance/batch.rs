//! Many sweeps, each fitted alone, and the table of resonances that the next step takes.

use rayon::prelude::*;

use super::LINE;
use super::search::{self, Wanted};
use super::sweep::Sweep;
use crate::data::columns;
use crate::engine::{Calculation, Model, Uncertain, Varied};
use crate::error::{Result, bail, counted, listed};
use crate::fit::{Stop, serial_correlation};
use crate::methods::acoustic::columns::{RowGroup, carry};
use crate::report::{Axis, Figure, Report, Series, Table, TableColumn, Warning};
use crate::units::Unit;

/// What one sweep gave.
pub struct Outcome {
    /// Its row in the table of labels.
    pub sweep: usize,
    /// f, g and Q of each resonance.
    pub lines: Vec<[Uncertain; 3]>,
    /// The standard deviation of the residuals, over the highest peak.
    pub scatter: f64,
}

impl Outcome {
    pub fn of(sweep: usize, count: usize, values: &Varied<Vec<num_dual::Dual64>>, scatter: f64) -> Self {
        let starts = || (0..count).map(|line| line * LINE.len());
        let line = |at: usize| {
            [
                values.uncertain(|v| v[at]),
                values.uncertain(|v| v[at + 1]),
                values.uncertain(|v| v[at] / (v[at + 1] * 2.0)),
            ]
        };
        let peak = starts()
            .map(|at| values.central[at + 2].re.hypot(values.central[at + 3].re) / (2.0 * values.central[at + 1].re))
            .fold(0.0, f64::max);
        Self { sweep, lines: starts().map(line).collect(), scatter: scatter / peak }
    }
}

/// A row for each sweep, with where it starts and its own columns.
pub fn labels(groups: &[RowGroup<'_>]) -> Table {
    let places = groups.iter().map(|group| group.part.dataset.place(group.part.rows[group.indices[0]]));
    carry(Table::new("", "").plain("sweep", places), groups, &[&columns::F, &columns::G, &columns::RE, &columns::IM])
}

/// A row for each resonance and, where every sweep has two, a row for each pair as a microwave triplet.
pub fn tables(labels: &Table, outcomes: &[Outcome], unit: &Unit, singlet: usize) -> Vec<Table> {
    let labelled = |id, title, sweeps: Vec<usize>| {
        let column = |column: &TableColumn| TableColumn {
            values: sweeps.iter().map(|sweep| column.values[*sweep].clone()).collect(),
            ..column.clone()
        };
        let is_taken = |column: &&TableColumn| {
            !["Q", "sigma_Q", "scatter", "resonance", "f_doublet", "f_singlet", "g_measured"]
                .contains(&column.name.as_str())
        };
        Table { columns: labels.columns.iter().filter(is_taken).map(column).collect(), ..Table::new(id, title) }
    };
    let lines = || {
        outcomes
            .iter()
            .flat_map(|outcome| outcome.lines.iter().zip(1usize..).map(move |(line, number)| (outcome, number, line)))
    };
    let resonances = labelled("resonances", "Resonances", lines().map(|(outcome, ..)| outcome.sweep).collect())
        .plain("resonance", lines().map(|(_, number, _)| number))
        .measured("f", unit, lines().map(|(.., line)| line[0]))
        .measured("g", unit, lines().map(|(.., line)| line[1]))
        .measured("Q", &Unit::one(), lines().map(|(.., line)| line[2]))
        .quantity("scatter", &Unit::percent(), lines().map(|(outcome, ..)| outcome.scatter));
    let triplets = outcomes.iter().all(|outcome| outcome.lines.len() == 2).then(|| {
        let of = |line: usize, place: usize| outcomes.iter().map(move |outcome| outcome.lines[line][place].value);
        labelled("triplets", "As triplets", outcomes.iter().map(|outcome| outcome.sweep).collect())
            .quantity("f_doublet", unit, of(1 - singlet, 0))
            .quantity("f_singlet", unit, of(singlet, 0))
            .quantity(
                "g_measured",
                unit,
                of(1 - singlet, 1).zip(of(singlet, 1)).map(|(doublet, singlet)| (2.0 * doublet + singlet) / 3.0),
            )
    });
    std::iter::once(resonances).chain(triplets).collect()
}

pub fn fit_all(groups: &[RowGroup<'_>], wanted: Wanted, unit: &Unit) -> Result<Box<dyn Model>> {
    let fit = |(index, sweep): (usize, Sweep)| -> Result<(Outcome, bool)> {
        let found = search::find(sweep, wanted)?;
        if found.minimum.stop != Stop::Converged {
            bail!("its fit did not converge");
        }
        let variance = found.minimum.chi2 / (2 * found.sweep.fitted.len() - found.shape.size()) as f64;
        let signal = found.sweep.with(found.shape);
        let (objective, values) = (search::objective(&signal), &found.minimum.values);
        let covariance = objective.covariance_at(&found.minimum, variance).ok();
        let outcome = Outcome::of(
            index,
            found.shape.count,
            &Varied::new(values, covariance.as_ref(), <[_]>::to_vec),
            variance.sqrt(),
        );
        let has_trend = outcome.scatter > 1e-9
            && serial_correlation(objective.linearize(values, &[0]).residuals.as_slice(), 2).is_some();
        Ok((outcome, has_trend))
    };
    let sweeps: Vec<Sweep> = groups.iter().map(Sweep::read).collect::<Result<_>>()?;
    let (mut outcomes, mut failures, mut trends) = (Vec::new(), Vec::new(), Vec::new());
    for (group, result) in groups.iter().zip(sweeps.into_par_iter().enumerate().map(fit).collect::<Vec<_>>()) {
        match result {
            Ok((outcome, has_trend)) => {
                trends.extend(has_trend.then_some(outcome.sweep + 1));
                outcomes.push(outcome);
            }
            Err(error) => failures.push(group.part.fault(group.indices[0], error)),
        }
    }
    if outcomes.is_empty() {
        bail!("no sweep could be fitted: {}", listed(&failures));
    }
    let figure = |id, title, axis: Axis, ordinate: &dyn Fn(&Outcome, &[Uncertain; 3]) -> Uncertain| {
        let series = (0..3).map(|line| {
            let points = outcomes
                .iter()
                .filter_map(|outcome| Some(ordinate(outcome, outcome.lines.get(line)?).at(outcome.sweep as f64 + 1.0)));
            Series::markers("", line, points)
        });
        Figure::new(id, title, Axis::plain("sweep"), axis).with(series)
    };
    let scatter = |outcome: &Outcome, _: &[Uncertain; 3]| Uncertain { value: outcome.scatter, sigma: 0.0 };
    let figures = vec![
        figure("frequencies", "Frequencies", Axis::new("f", unit), &|_, line| line[0]),
        figure("widths", "Half-widths", Axis::new("g", unit), &|_, line| line[1]),
        figure(
            "scatter",
            "Scatter of each fit",
            Axis::new("scatter/peak", &Unit::percent()).including([0.0]),
            &scatter,
        ),
    ];
    let warning = (!failures.is_empty())
        .then(|| Warning::new(format!("{} left out: {}", counted(failures.len(), "sweep"), listed(&failures))));
    let trend = (!trends.is_empty()).then(|| {
        Warning::new(format!(
            "the residuals run in a trend in sweep {}; fit it alone, or try resonances = auto",
            listed(&trends)
        ))
    });
    Ok(Box::new(Calculation(Report {
        figures,
        tables: tables(&labels(groups), &outcomes, unit, wanted.singlet),
        warnings: warning.into_iter().chain(trend).collect(),
        ..Report::default()
    })))
}
