//! The table of resonances that the next step takes.

use num_dual::Dual64;

use super::options::LINE;
use crate::data::columns;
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
    /// The standard deviation of the residuals, over the highest peak.
    pub scatter: f64,
}

impl Outcome {
    pub fn of(sweep: usize, count: usize, values: &Varied<Vec<Dual64>>, scatter: f64) -> Self {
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

/// For each sweep, where it starts and its own columns.
pub struct Labels {
    places: Vec<String>,
    columns: Rows,
}

impl Labels {
    pub fn of(groups: &[RowGroup<'_>]) -> Self {
        let mut columns = carry(groups, &[&columns::F, &columns::G, &columns::RE, &columns::IM]);
        let made_here = ["Q", "sigma_Q", "scatter", "resonance", "f_doublet", "f_singlet", "g_measured"];
        columns.columns.retain(|column| !made_here.contains(&column.name.as_str()));
        let places = groups.iter().map(|group| group.part.dataset.place(group.part.rows[group.indices[0]])).collect();
        Self { places, columns }
    }

    fn rows(&self, id: &'static str, title: &'static str, sweeps: Vec<usize>) -> Rows {
        let places = || sweeps.iter().map(|sweep| self.places[*sweep].clone());
        Rows::new(id, title).keyed(places()).plain("sweep", places()).joined(&self.columns, sweeps.iter().copied())
    }
}

/// A row for each resonance and, where every sweep has two, a row for each pair as a microwave triplet.
pub fn resonance_rows(labels: &Labels, outcomes: &[Outcome], unit: &Unit, singlet: usize) -> Vec<Rows> {
    let lines = || {
        outcomes
            .iter()
            .flat_map(|outcome| outcome.lines.iter().zip(1usize..).map(move |(line, number)| (outcome, number, line)))
    };
    let resonances = labels
        .rows("resonances", "Resonances", lines().map(|(outcome, ..)| outcome.sweep).collect())
        .plain("resonance", lines().map(|(_, number, _)| number))
        .measured("f", unit, lines().map(|(.., line)| line[0].clone()))
        .measured("g", unit, lines().map(|(.., line)| line[1].clone()))
        .measured("Q", &Unit::one(), lines().map(|(.., line)| line[2].clone()))
        .quantity("scatter", &Unit::percent(), lines().map(|(outcome, ..)| outcome.scatter));
    let triplets = outcomes.iter().all(|outcome| outcome.lines.len() == 2).then(|| {
        let of = |line: usize, place: usize| outcomes.iter().map(move |outcome| &outcome.lines[line][place]);
        let widths = of(1 - singlet, 1)
            .zip(of(singlet, 1))
            .map(|(doublet, singlet)| (2.0 * doublet.value + singlet.value) / 3.0);
        labels
            .rows("triplets", "As triplets", outcomes.iter().map(|outcome| outcome.sweep).collect())
            .carried("f_doublet", unit, of(1 - singlet, 0).cloned())
            .carried("f_singlet", unit, of(singlet, 0).cloned())
            .quantity("g_measured", unit, widths)
    });
    std::iter::once(resonances).chain(triplets).collect()
}
