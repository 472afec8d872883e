//! The figures and tables of a fitted potential.

use super::LennardJonesModel;
use crate::engine::{Evaluation, derived};
use crate::error::listed;
use crate::methods::burnett::summary::Entry;
use crate::physics::lennard_jones::LennardJones;
use crate::report::{Axis, Figure, Mark, Point, Report, Series, Span, Table, Warning};
use crate::units::Unit;

impl LennardJonesModel {
    pub(super) fn describe(&self, at: &Evaluation<'_>) -> Report {
        let (gas, unit, entries) = (self.gas(at.values), &self.volume_unit, || self.entries.iter());
        let deviation = |entry: &Entry| entry.values[0] - gas.second_virial(entry.temperature);
        let outliers = at.outliers_among(entries().map(|entry| !entry.origin.masked));
        let markers = |name: &str, y: &dyn Fn(&Entry) -> f64| {
            let point = |(entry, flagged): (&Entry, &bool)| Point {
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
        let table =
            Table { sources: entries().map(|entry| entry.origin.source).collect(), ..Table::new("points", "Points") }
                .quantity("T", &self.temperature_unit, entries().map(|entry| entry.temperature))
                .plain("T_reduced", entries().map(|entry| entry.temperature / gas.depth))
                .quantity("B", unit, entries().map(|entry| entry.values[0]))
                .quantity("B_calc", unit, entries().map(|entry| gas.second_virial(entry.temperature)))
                .quantity(
                    "B_quantum",
                    unit,
                    entries().map(|entry| gas.contributions(entry.temperature)[1..].iter().sum::<f64>()),
                )
                .plain(
                    "residual",
                    entries()
                        .map(|entry| deviation(entry) / if self.is_weighted { entry.sigmas[0] } else { at.scatter }),
                )
                .plain("outlier", outliers.iter().copied())
                .plain("masked", entries().map(|entry| entry.origin.masked));

        let mut estimates = vec![at.derive(&derived("b0", "b₀", "The covolume, 2π N_A σ³/3."), unit, |values| {
            self.gas(values).covolume()
        })];
        let de_boer = derived("Lambda", "Λ", "De Boer's quantum parameter, h/(σ √(mε)).");
        estimates.extend(self.quantum.map(|_| at.derive(&de_boer, &Unit::one(), |values| self.gas(values).de_boer())));
        // The series in Λ² is asymptotic, and useful only while its terms fall quickly.
        let is_slow = |entry: &&Entry| {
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
        Report { estimates, figures, tables: vec![table], warnings: warning.into_iter().collect(), ..Report::default() }
    }
}
