//! The table of resonances that the next step takes.

use num_dual::Dual64;

use super::options::LINE;
use super::shape::{Response, Shape};
use crate::data::columns::{self, ColumnSpec};
use crate::engine::{Rows, Varied};
use crate::methods::acoustic::columns::{RowGroup, carry};
use crate::uncertainty::Uncertain;
use crate::units::Unit;

/// What one sweep gave.
#[derive(Clone)]
pub struct Outcome {
    /// Its row in the table of labels.
    pub sweep: usize,
    /// f, g and Q of each resonance.
    pub lines: Vec<[Uncertain; 3]>,
    pub delay: Option<Uncertain>,
    /// The standard deviation of the residuals, over the highest peak.
    pub scatter: f64,
}

impl Outcome {
    pub fn of(sweep: usize, shape: Shape, values: &Varied<Vec<Dual64>>, scatter: f64) -> Self {
        let starts = (0..shape.count).map(|line| line * LINE.len());
        let line = |at: usize| {
            [
                values.uncertain(|v| v[at]),
                values.uncertain(|v| v[at + 1]),
                values.uncertain(|v| v[at] / (v[at + 1] * 2.0)),
            ]
        };
        let central: Vec<f64> = values.central.iter().map(|value| value.re).collect();
        let delay = (shape.response == Response::Delayed).then(|| values.uncertain(|v| v[v.len() - 1]));
        Self { sweep, lines: starts.map(line).collect(), delay, scatter: scatter / shape.peak(&central) }
    }
}

/// For each sweep, where it starts and its own columns.
pub struct Labels {
    places: Vec<String>,
    columns: Rows,
}

impl Labels {
    pub fn of(groups: &[RowGroup<'_>]) -> Self {
        let mut columns = carry(groups, &[&[&columns::F, &columns::G][..], &columns::SIGNALS].concat());
        let made_here = [
            "Q",
            "sigma_Q",
            "scatter",
            "resonance",
            "f_doublet",
            "f_singlet",
            "f_low",
            "f_middle",
            "f_high",
            "g_measured",
            "tau",
            "sigma_tau",
        ];
        columns.columns.retain(|column| !made_here.contains(&column.name.as_str()));
        let places = groups.iter().map(|group| group.part.dataset.place(group.part.rows[group.indices[0]])).collect();
        Self { places, columns }
    }

    fn rows(&self, id: &'static str, title: &'static str, sweeps: Vec<usize>) -> Rows {
        let places = || sweeps.iter().map(|sweep| self.places[*sweep].clone());
        Rows::new(id, title).keyed(places()).plain("sweep", places()).joined(&self.columns, sweeps.iter().copied())
    }
}

/// A row for each resonance and, where every sweep has two or every sweep three, a row for each as a microwave triplet.
pub fn resonance_rows(labels: &Labels, outcomes: &[Outcome], unit: &Unit, singlet: usize) -> Vec<Rows> {
    let lines = || {
        outcomes
            .iter()
            .flat_map(|outcome| outcome.lines.iter().zip(1usize..).map(move |(line, number)| (outcome, number, line)))
    };
    let mut resonances = labels
        .rows("resonances", "Resonances", lines().map(|(outcome, ..)| outcome.sweep).collect())
        .plain("resonance", lines().map(|(_, number, _)| number))
        .measured("f", unit, lines().map(|(.., line)| line[0].clone()))
        .measured("g", unit, lines().map(|(.., line)| line[1].clone()))
        .measured("Q", &Unit::one(), lines().map(|(.., line)| line[2].clone()))
        .quantity("scatter", &Unit::percent(), lines().map(|(outcome, ..)| outcome.scatter));
    if outcomes.iter().any(|outcome| outcome.delay.is_some()) {
        let delays = lines().map(|(outcome, ..)| outcome.delay.clone().unwrap_or(Uncertain::unknown(f64::NAN)));
        resonances = resonances.measured("tau", &Unit::nanosecond(), delays);
    }
    std::iter::once(resonances).chain(triplet_rows(labels, outcomes, unit, singlet)).collect()
}

fn triplet_rows(labels: &Labels, outcomes: &[Outcome], unit: &Unit, singlet: usize) -> Option<Rows> {
    let all_have = |count: usize| outcomes.iter().all(|outcome| outcome.lines.len() == count);
    // Each column, with its line and the number of components in that.
    let components: &[(&ColumnSpec, usize, f64)] = if all_have(2) {
        &[(&columns::F_DOUBLET, 1 - singlet, 2.0), (&columns::F_SINGLET, singlet, 1.0)]
    } else {
        all_have(3).then_some(&[(&columns::F_LOW, 0, 1.0), (&columns::F_MIDDLE, 1, 1.0), (&columns::F_HIGH, 2, 1.0)])?
    };
    let mut rows = labels.rows("triplets", "As triplets", outcomes.iter().map(|outcome| outcome.sweep).collect());
    for (column, line, _) in components {
        rows = rows.carried(column.name, unit, outcomes.iter().map(|outcome| outcome.lines[*line][0].clone()));
    }
    let width = |outcome: &Outcome| {
        components.iter().map(|(_, line, count)| count * outcome.lines[*line][1].value).sum::<f64>() / 3.0
    };
    Some(rows.quantity("g_measured", unit, outcomes.iter().map(width)))
}
