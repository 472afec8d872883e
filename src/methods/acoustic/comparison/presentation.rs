//! The fits in one figure.

use super::model::Comparison;
use crate::engine::{Outputs, Presentation, point_with_bar};
use crate::methods::acoustic::temperatures::Temperatures;
use crate::report::{Series, Span};

pub fn present(Comparison { fits, isotherms }: &Comparison, outputs: &Outputs) -> Presentation {
    // Each fit is set a little to one side, so that the error bars do not hide one another.
    let step = 0.008 * Span::of(isotherms.indices().map(|index| isotherms.temperature(index))).map_or(0.0, Span::width);
    let series = fits.iter().enumerate().map(|(style, (name, _))| {
        let offset = step * (style as f64 - (fits.len() - 1) as f64 / 2.0);
        let found =
            outputs.column("comparison", name).iter().enumerate().filter(|(_, number)| number.value.is_finite());
        Series::markers(
            name,
            style,
            found.map(|(index, number)| point_with_bar(isotherms.temperature(index) + offset, number)),
        )
    });
    let mut figure = Temperatures::figure().with(series);
    figure.x.symbol += ", set apart";
    Presentation { figures: vec![figure], ..Presentation::default() }
}
