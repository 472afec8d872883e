//! The speeds, the modes' agreement and the half-widths, and what is amiss in them.

use super::agreement::Agreement;
use super::model::SpeedsModel;
use super::row::Row;
use crate::engine::{Evaluation, Outputs, Presentation, about_points, point_with_bar};
use crate::error::listed;
use crate::methods::acoustic::by_mode::{by_mode, half_widths};
use crate::physics::cylinder::Mode;
use crate::report::{Axis, Figure, Point, Warning};
use crate::units::{Dimension, Unit};

/// A mode that is further from its state than this is mislabelled, or spoilt by a neighbour or by the shell.
const MOST_DEPARTURE: f64 = 1e-3;
/// Of u from that expected, and of the boundary layers' loss from that calculated.
const MOST_MISMATCH: f64 = 0.15;
/// Beyond this Δf/f, the correction for relaxation rests heavily on its model.
const MOST_DISPERSION: f64 = 5e-4;

impl SpeedsModel {
    fn remarks(&self, at: &Evaluation<'_>, agreement: &Agreement) -> Vec<Warning> {
        let about = |is_meant: &dyn Fn(usize, &Row) -> bool, text: &str| {
            let meant =
                self.rows.iter().enumerate().filter(|(index, row)| !row.reading.origin.masked && is_meant(*index, row));
            about_points(meant.map(|(_, row)| row.reading.origin), text)
        };
        let is_stray = |index: usize, row: &Row| {
            let left = agreement.departures[index] - agreement.offsets[&row.mode];
            agreement.scatter.is_some_and(|scatter| left.abs() > (5.0 * scatter).max(5e-6))
        };
        let is_lossy = |index: &usize| {
            let excess =
                |place: usize| at.values[place].abs() > MOST_MISMATCH.max(3.0 * at.best_sigma(place).unwrap_or(0.0));
            self.widths.places[*index].is_some_and(|places| excess(places.layer_excess))
        };
        let lossy: Vec<String> =
            self.isotherms.indices().filter(is_lossy).map(|index| self.isotherms.label(index)).collect();
        let texts = [
            about(
                &|_, row| (row.speed.value / row.reading.gas.properties.sound_speed - 1.0).abs() > MOST_MISMATCH,
                "more than 15 % from this gas's speed of sound; check the modes, the dimensions and the fluid",
            ),
            about(
                &|index, _| agreement.departures[index].abs() > MOST_DEPARTURE,
                "more than 0.1 % from the mean of the modes at that state; check the labels and the dimensions",
            ),
            about(
                &is_stray,
                "out of step with the other modes at that state; mask what a neighbouring resonance has spoilt",
            ),
            about(
                &|_, row| self.widths.relaxation(at.values, row).shift > MOST_DISPERSION && !self.widths.is_frozen(row),
                "corrected by over 0.05 % for relaxation, on the assumption of a single delay",
            ),
            (!lossy.is_empty()).then(|| {
                format!(
                    "at {} the boundary layers' loss is over 15 % from that calculated; check κ and η",
                    listed(&lossy)
                )
            }),
        ];
        let lone =
            (agreement.offsets.len() == 1).then(|| Warning::note("there is only one mode, so nothing checks it, and u has an uncertainty only if f has one; later steps still get its other errors"));
        texts.into_iter().flatten().map(Warning::new).chain(lone).chain(self.warnings.iter().cloned()).collect()
    }

    pub(super) fn present(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Presentation {
        let (agreement, ppm, name) = (Agreement::of(self, at.values), Unit::ppm(), |mode: Mode| mode.to_string());
        let pressure_axis = Axis::new("P", &self.pressure_unit);
        let outliers = at.outliers_among(self.rows.iter().map(|row| self.widths.is_fitted(row)));
        let against_pressure = |id, title, symbol, ordinate: &dyn Fn(usize, &Row) -> f64| {
            let points = self.rows.iter().enumerate().map(|(index, row)| {
                (row.mode, row.reading.origin.point(row.reading.gas.pressure, ordinate(index, row)))
            });
            Figure::new(id, title, pressure_axis.clone(), Axis::new(symbol, &ppm))
                .with(by_mode(points, name))
                .with_zero_line()
        };
        let speeds = self.states.iter().zip(outputs.column("speeds", "u")).map(|(state, speed)| {
            let gas = &self.rows[state[0]].reading.gas;
            (gas.temperature, point_with_bar(gas.pressure, speed))
        });
        let widths = self.rows.iter().zip(outliers).map(|(row, flagged)| {
            (
                row.mode,
                Point {
                    flagged,
                    ..row.reading.origin.point(self.widths.calculated(at.values, row), row.reading.width)
                },
            )
        });
        let mut figures = vec![
            Figure::new(
                "speeds",
                "Speeds of sound",
                pressure_axis.clone(),
                Axis::new("u", &Unit::si(Dimension::SPEED)),
            )
            .with(self.isotherms.markers(speeds)),
            against_pressure("agreement", "Agreement of the modes", "u/mean u − 1", &|index, _| {
                agreement.departures[index]
            }),
            half_widths(widths, name),
            against_pressure("widths", "Excess half-widths", "(g − g calc)/f", &|_, row| {
                row.reading.width - self.widths.calculated(at.values, row)
            }),
            against_pressure("corrections", "Sum of the corrections", "Δf/f", &|_, row| {
                self.widths.relaxation(at.values, row).shift - row.layers.total()
            }),
        ];
        figures.retain(|figure| !figure.series.is_empty());
        Presentation { figures, tables: Vec::new(), warnings: self.remarks(at, &agreement) }
    }
}
