//! The temperatures, the acoustic virial coefficients and the deviations.

use super::model::ThermometryModel;
use super::readings::Reading;
use crate::engine::{Evaluation, Outputs, Presentation, point_with_bar};
use crate::methods::acoustic::columns::mode_name;
use crate::methods::acoustic::temperatures::Temperatures;
use crate::report::{Axis, Figure, Point, Series};
use crate::uncertainty::Uncertain;
use crate::units::Unit;

impl ThermometryModel {
    pub(super) fn present(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Presentation {
        let (all, ppm, unit) = (|| self.readings.iter(), Unit::ppm(), &self.grouping.unit);
        let against_t90 = |name: &str| self.used().zip(outputs.column("temperatures", name));
        let point = |(index, number): (usize, &Uncertain)| point_with_bar(self.isotherms[index].temperature, number);
        let outliers = at.outliers_among(all().map(Reading::is_fitted));

        let deviations = || {
            all().zip(&outliers).map(|(reading, &flagged)| {
                (
                    reading,
                    Point {
                        flagged,
                        hollow: !reading.is_fitted(),
                        ..reading.origin.point(reading.pressure, self.deviation(at.values, reading))
                    },
                )
            })
        };
        let against_pressure = |id, title| {
            Figure::new(id, title, Axis::new("P", &self.pressure_unit), Axis::new("Δu²/u²", &ppm)).with_zero_line()
        };
        let by_mode = |n: usize| {
            Series::markers(
                mode_name(n),
                n - 2,
                deviations().filter(|(reading, _)| reading.mode == Some(n)).map(|(_, point)| point),
            )
        };
        let highest = all().filter_map(|reading| reading.mode).max().unwrap_or(0);
        let mut figures = vec![
            Temperatures::figure().with([Series::markers(
                "",
                0,
                against_t90("T_minus_T90").filter(|(index, _)| Some(*index) != self.route.reference()).map(point),
            )]),
            against_pressure("deviations", "Deviations")
                .with(self.grouping.markers(
                    deviations().map(|(reading, point)| (self.grouping.temperature(reading.isotherm), point)),
                )),
            against_pressure("modes", "Deviations by mode").with((2..=highest).map(by_mode)),
            Figure::new(
                "beta_a",
                "βₐ against T",
                Axis::new("T₉₀", unit),
                Axis::new("βₐ", &Unit::cubic_centimetres_per_mole()),
            )
            .with([Series::markers("", 0, against_t90("beta_a").map(point))]),
        ];
        figures.retain(|figure| !figure.series.is_empty());

        Presentation { figures, tables: Vec::new(), warnings: self.notes.clone() }
    }
}
