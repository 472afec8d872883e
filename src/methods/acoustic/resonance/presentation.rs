//! The figures of one sweep.

use super::model::ResonanceModel;
use super::options::LINE;
use super::shape::Response;
use super::sweep::Reading;
use crate::engine::{Evaluation, Presentation};
use crate::error::counted;
use crate::report::{Axis, Figure, Mark, Point, Series, Warning};

const SIGNALS: [&str; 2] = ["in phase", "quadrature"];

impl ResonanceModel {
    pub(super) fn present(&self, at: &Evaluation<'_>) -> Presentation {
        let (values, all) = (at.values, || self.sweep.all.iter());
        let (outliers, parts) = (self.outliers(at), || 0..self.shape.parts());
        let names = if self.shape.parts() == 1 { &["amplitude"][..] } else { &SIGNALS };
        let markers = |name: &str, style: usize, place: &dyn Fn(&Reading) -> [f64; 2]| {
            let point = |(reading, &flagged): (&Reading, &bool)| Point {
                flagged,
                ..reading.origin.point(place(reading)[0], place(reading)[1])
            };
            Series::markers(name, style, all().zip(&outliers).map(point))
        };
        let lines = || values.chunks(LINE.len()).take(self.shape.count);
        // Even steps of phase about each resonance keep a narrow one's circle round.
        let about = |line: &[f64]| -> Vec<f64> {
            (-60..=60).map(|step| line[0] + line[1] * (f64::from(step) * 0.025).tan()).collect()
        };
        let range = self.sweep.range();
        let mut frequencies: Vec<f64> =
            range.steps(200).chain(lines().flat_map(about).filter(|frequency| range.contains(*frequency))).collect();
        frequencies.sort_by(f64::total_cmp);
        let curve = |style, place: &dyn Fn(f64, [f64; 2]) -> [f64; 2]| {
            Series::curve(
                "",
                Mark::Line,
                style,
                frequencies.iter().map(|&frequency| place(frequency, self.shown(self.shape.signal(values, frequency)))),
            )
        };
        let axis = || Axis::new("f", &self.unit);
        let mut figures = vec![
            Figure::new("signals", "Signals", axis(), Axis::plain("signal"))
                .with(parts().map(|part| curve(Some(part), &|frequency, signal| [frequency, signal[part]])))
                .with(
                    parts()
                        .map(|part| markers(names[part], part, &|own| [own.frequency, self.shown(own.signal)[part]])),
                ),
            Figure::new("residuals", "Residuals", axis(), Axis::plain("signal − fit")).with_zero_line().with(
                parts().map(|part| {
                    markers(names[part], part, &|own| [own.frequency, self.shape.deviations(values, own)[part]])
                }),
            ),
        ];
        if self.shape.parts() == 2 {
            let circle = Figure::new("circle", "Circle", Axis::plain(SIGNALS[0]), Axis::plain(SIGNALS[1]))
                .with_equal_scales()
                .with([curve(None, &|_, signal| signal), markers("", 2, &|reading| reading.signal)]);
            figures.insert(1, circle);
        }

        let sparse = lines()
            .map(|line| {
                self.sweep.fitted.iter().filter(|reading| (reading.frequency - line[0]).abs() <= line[1]).count()
            })
            .min();
        let coarse = sparse.filter(|count| *count < 3).map(|count| counted(count, "reading"));
        let coarse =
            coarse.map(|count| format!("a resonance has {count} within its half-width; sweep more finely about it"));
        let beyond = "a resonance lies beyond the end of the sweep, so its f and g are extrapolated";
        let conjugate = "the instrument's quadrature has the opposite sign to the equation's, \
                         so A, B and C are those of the conjugate signal";
        let warnings = [
            coarse.map(Warning::new),
            lines().any(|line| !range.contains(line[0])).then(|| Warning::new(beyond)),
            (self.shape.sign < 0.0).then(|| Warning::note(conjugate)),
            (self.shape.response == Response::Delayed)
                .then(|| Warning::note("the signal turns with frequency, so a cable's delay τ is fitted too")),
        ];
        Presentation {
            figures,
            tables: Vec::new(),
            warnings: self.warnings.iter().cloned().chain(warnings.into_iter().flatten()).collect(),
        }
    }
}
