//! `dead-weight-gauge`: absolute pressures from the masses on a piston. Nothing is fitted.

mod model;
mod options;
mod outputs;
mod presentation;

use self::model::{GaugeReadings, build};
use self::options::{
    AIR, AREA, DISTORTION, EXPANSION, GRAVITY, NULL, OIL, OIL_HEAD, PISTONS, PRESSURE_UNIT, REFERENCE, WEIGHTS,
};
use crate::data::columns;
use crate::engine::{Calculator, Family, Method, Outputs, Presentation};

pub static METHOD: Method = Method {
    name: "dead-weight-gauge",
    title: "Dead-weight gauge",
    family: Family::Burnett,
    summary: "Absolute pressures from the masses on a dead-weight gauge, ready for a Burnett reduction",
    needs: "the masses on a piston",
    gives: "absolute pressures",
    usually_feeds: Some("burnett"),
    equations: &[
        "P = {m g (1 − ρ_air/ρ_weights)/[A₀ (1 + bP)(1 + CΔT)] + ρ_oil g h + trim + barometer} (1 + null_offset)",
        super::SOURCE,
    ],
    columns: &[&columns::T, &columns::MASS],
    optional_columns: &[
        &columns::PISTON,
        &columns::T_GAUGE,
        &columns::BAROMETER,
        &columns::BAROMETER_HEIGHT,
        &columns::TRIM,
        &columns::RUN,
        &columns::EXPANSION,
    ],
    settings: &[&[
        &GRAVITY,
        &PISTONS,
        &AREA,
        &DISTORTION,
        &EXPANSION,
        &REFERENCE,
        &OIL_HEAD,
        &OIL,
        &AIR,
        &WEIGHTS,
        &NULL,
        &PRESSURE_UNIT,
    ]],
    is_preferred: true,
    ..Method::new(build)
};

impl Calculator for GaugeReadings {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn present(&self, _: &Outputs) -> Presentation {
        presentation::present(self)
    }
}
