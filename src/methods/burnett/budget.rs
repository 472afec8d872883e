//! The worst-case error of each Z, term by term (Sullivan's Eqs. 105, 118 and 119):
//!
//! ```text
//! ΔZ/Z = ΔP/P + Σ ΔN_i/N_i + Δ(P0/Z0)/(P0/Z0) + |∂Z/∂T| ΔT + P_r (N_1 ⋯ N_j − 1)/(P0/Z0)
//! ```

use super::isotherm::{Constants, Isotherm};
use super::reduction::Reduced;
use crate::engine::Rows;
use crate::report::{Axis, Figure, Mark, Point, Series};

/// Each term's column, and its name in the legend.
const TERMS: [[&str; 2]; 5] = [
    ["pressure", "pressure"],
    ["fill_constant", "P₀/Z₀"],
    ["temperature", "temperature"],
    ["evacuation", "evacuation"],
    ["N_j", "Nⱼ"],
];

pub fn empty_budget() -> Rows {
    Rows::new("budget", "Worst-case errors")
}

impl Isotherm {
    /// `rows` with the budget's columns, and the main run's budget as stacked bars. `None` unless some limit is set.
    pub fn budget(
        &self,
        rows: Rows,
        points: &[Reduced],
        constants: impl Fn(usize) -> Constants,
    ) -> Option<(Rows, Figure)> {
        let limits = self.limits.as_ref()?;
        let steps: Vec<Vec<f64>> =
            self.runs.iter().enumerate().map(|(index, run)| run.step_errors(constants(index), limits.step)).collect();
        let terms_of = |point: &Reduced| {
            let fill = constants(point.run).fill;
            let slope = limits.slope.unwrap_or((1.0 - point.z) / self.temperature);
            [
                limits.pressure_relative + limits.pressure / point.reading.pressure,
                limits.fill / fill,
                slope.abs() * limits.temperature,
                limits.residual * ((point.density * self.thermal_energy()).recip() - fill.recip()),
                steps[point.run][..point.reading.expansion].iter().sum(),
            ]
        };
        let terms: Vec<[f64; 5]> = points.iter().map(terms_of).collect();
        let table = rows
            .plain("run", points.iter().map(|point| self.run_label(point.run)))
            .plain("expansion", points.iter().map(|point| point.reading.expansion))
            .plain("Z", points.iter().map(|point| point.z));
        let table = TERMS
            .iter()
            .enumerate()
            .fold(table, |table, (index, [name, _])| table.plain(name, terms.iter().map(|own| own[index])));
        let table = table.plain("worst_case", terms.iter().map(|own| own.iter().sum::<f64>()));

        let layer = |(index, [_, name]): (usize, &[&str; 2])| {
            let bar = |(point, own): (&Reduced, &[f64; 5])| {
                let half = own[index] / 2.0;
                Point {
                    sigma: half,
                    ..Point::at(point.reading.expansion as f64, own[..index].iter().sum::<f64>() + half)
                }
            };
            let main = points.iter().zip(&terms).filter(|(point, _)| point.run == self.main);
            Series { mark: Mark::Bars, ..Series::markers(*name, index, main.map(bar)) }
        };
        let figure = Figure::new(
            "budget",
            "Worst-case error of Z",
            Axis::plain("expansion j").including([-0.5]),
            Axis::plain("worst-case ΔZ/Z").including([0.0]),
        );
        Some((table, figure.with(TERMS.iter().enumerate().map(layer))))
    }
}
