//! The figures of a fitted potential.

use super::model::LennardJonesModel;
use crate::engine::{Evaluation, Presentation};
use crate::error::listed;
use crate::methods::burnett::virial_entries::VirialEntry;
use crate::physics::lennard_jones::LennardJones;
use crate::report::{Axis, Figure, Mark, Point, Series, Span, Warning};

impl LennardJonesModel {
    pub(super) fn present(&self, at: &Evaluation<'_>) -> Presentation {
        let (gas, unit, entries) = (self.gas(at.values), &self.volume_unit, || self.entries.iter());
        let deviation = |entry: &VirialEntry| entry.values[0] - gas.second_virial(entry.temperature);
        let outliers = at.outliers_among(entries().map(|entry| !entry.origin.masked));
        let markers = |name: &str, y: &dyn Fn(&VirialEntry) -> f64| {
            let point = |(entry, flagged): (&VirialEntry, &bool)| Point {
                sigma: entry.sigmas[0].max(0.0),
                flagged: *flagged,
                ..entry.origin.point(entry.temperature, y(entry))
            };
            Series::markers(name, 0, entries().zip(&outliers).map(point))
        };
        let range = Span::of(entries().map(|entry| entry.temperature));
        let curve = |name, mark, gas: LennardJones<f64>| {
            Series::curve(
                name,
                mark,
                None,
                range.iter().flat_map(|range| range.steps(150)).map(|t| [t, gas.second_virial(t)]),
            )
        };
        let classical =
            self.quantum.map(|_| curve("its classical part", Mark::Dashed, LennardJones { quantum: None, ..gas }));
        let axis = || Axis::new("T", &self.temperature_unit);
        let figures = vec![
            Figure::new("second", "B against T", axis(), Axis::new("B", unit))
                .with([curve("Lennard-Jones", Mark::Line, gas)])
                .with(classical)
                .with([markers("data", &|entry| entry.values[0])]),
            Figure::new("deviations", "Deviations", axis(), Axis::new("B − B calc", unit))
                .with_zero_line()
                .with([markers("", &deviation)]),
        ];

        // The series in Λ² is asymptotic, and useful only while its terms fall quickly.
        let is_slow = |entry: &&VirialEntry| {
            let [_, first, second, _] = gas.contributions(entry.temperature);
            second.abs() > 0.25 * first.abs()
        };
        let slow: Vec<String> =
            self.fitted().filter(is_slow).map(|entry| self.temperature_unit.show(entry.temperature, 5)).collect();
        let warning = (!slow.is_empty()).then(|| {
            Warning::new(format!(
                "Λ is too large for the quantum series at {}: its second term is over a quarter of its first",
                listed(&slow)
            ))
        });
        Presentation { figures, tables: Vec::new(), warnings: Vec::from_iter(warning) }
    }
}
