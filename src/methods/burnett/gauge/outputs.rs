//! The pressures, ready for a reduction.

use super::model::GaugeReadings;
use crate::engine::{Outputs, Rows};
use crate::uncertainty::Uncertain;

pub fn outputs(gauge: &GaugeReadings) -> Outputs {
    let mut rows = Rows::with_lines("points", "Pressures", gauge.origins.iter().copied()).quantity(
        "T",
        &gauge.temperature_unit,
        gauge.temperatures.iter().copied(),
    );
    for (name, cells) in &gauge.labels {
        rows = rows.plain(name, cells.iter().cloned());
    }
    // The scatter of the readings is for the next step to find.
    let rows = rows
        .carried("P", &gauge.pressure_unit, gauge.pressures.iter().copied().map(Uncertain::unknown))
        .with_sigmas_called("sigma_P_gauge")
        .still_as_read()
        .plain("masked", gauge.origins.iter().map(|origin| origin.masked));
    Outputs { tables: vec![rows], rests_on_settings: true, ..Outputs::default() }
}
