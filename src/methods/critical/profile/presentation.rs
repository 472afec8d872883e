//! The figures and tables of density profiles.

use super::model::ProfileModel;
use super::readings::{Level, Profile};
use crate::engine::{Evaluation, Outputs, Presentation};
use crate::methods::critical::linear_values::{A_INDEX, PARAMETERS};
use crate::methods::critical::power_laws;
use crate::report::{Axis, Figure, Mark, Point, Series, Span, Warning};

impl ProfileModel {
    pub(super) fn present(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Presentation {
        let (values, levels) = (at.values, || self.levels.iter());
        let centres = &values[PARAMETERS.len()..];
        let outliers = at.outliers_among(levels().map(|level| !level.origin.masked));

        let markers = |place: &dyn Fn(&Level) -> [f64; 2]| -> Vec<Series> {
            let series = |(index, profile)| {
                let own = levels().zip(&outliers).filter(|(level, _)| level.profile == index);
                Series::markers(
                    self.label(profile),
                    index,
                    own.map(|(level, &flagged)| Point {
                        flagged,
                        ..level.origin.point(place(level)[0], place(level)[1])
                    }),
                )
            };
            self.profiles.iter().enumerate().map(series).collect()
        };
        let curve = |(index, profile): (usize, &Profile)| {
            let heights = Span::of(levels().filter(|level| level.profile == index).map(|level| level.height))
                .map(|span| span.padded(0.03));
            let point = |height: f64| {
                [self.density(values, self.isotherms.temperature(profile.isotherm), height - centres[index]), height]
            };
            Series::curve("", Mark::Line, Some(index), heights.into_iter().flat_map(|span| span.steps(150)).map(point))
        };
        let density_axis = || Axis::new("ρ", &self.density_unit);
        let figures = vec![
            Figure::new("profiles", "Profiles", density_axis(), Axis::new("h", &self.height_unit))
                .with(self.profiles.iter().enumerate().take(24).map(curve))
                .with(markers(&|level| [level.density, level.height])),
            Figure::deviations("deviations", "Deviations", density_axis(), "(h − h calc)/σ")
                .with(markers(&|level| [level.density, self.residual(values, level)])),
        ];

        let inverted = (values[A_INDEX] < 0.0)
            .then(|| Warning::new("a is negative: the density rises with height, which must be measured upward"));
        let warnings = inverted.into_iter().chain(self.note.clone()).collect();
        Presentation { figures, tables: vec![power_laws::table(outputs)], warnings }
    }

    fn label(&self, profile: &Profile) -> String {
        let temperature = self.isotherms.label(profile.isotherm);
        profile.run.as_ref().map_or(temperature.clone(), |run| format!("{temperature}, run {run}"))
    }
}
