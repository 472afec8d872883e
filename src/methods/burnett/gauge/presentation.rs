//! The pressures, by piston.

use super::model::GaugeReadings;
use crate::engine::Presentation;
use crate::report::{Axis, Figure, Series};

pub fn present(gauge: &GaugeReadings) -> Presentation {
    let series = gauge.piston_names.iter().enumerate().map(|(piston, name)| {
        let readings =
            gauge.origins.iter().zip(&gauge.pressures).zip(&gauge.pistons).filter(|(_, own)| **own == piston);
        let points = readings.map(|((origin, pressure), _)| origin.point(origin.line.into(), *pressure));
        Series::markers(format!("piston {name}"), piston, points)
    });
    let figure = Figure::new("pressures", "Pressures", Axis::plain("line"), Axis::new("P", &gauge.pressure_unit).log());
    Presentation { figures: vec![figure.with(series)], tables: Vec::new(), warnings: gauge.warnings.clone() }
}
