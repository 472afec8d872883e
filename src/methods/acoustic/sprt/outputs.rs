//! The calibration's coefficients, and T90 of each reading.

use super::model::Thermometer;
use super::options::{CELLS, COEFFICIENTS};
use crate::engine::options::{OptionalNumber, Setting};
use crate::engine::{NamedValue, Outputs, Rows, derived};
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit};

pub fn outputs(Thermometer { calibration, rows, carried, resistance_unit, .. }: &Thermometer) -> Outputs {
    let coefficients =
        [calibration.above.map(|own| own.a), calibration.below.map(|own| own.a), calibration.below.map(|own| own.b)];
    let result = |(setting, value): (&Setting<OptionalNumber>, Option<f64>)| {
        Some(derived(setting.name, setting.name, setting.help).result(Uncertain::unknown(value?), &Unit::one()))
    };
    let mut values: Vec<NamedValue> = COEFFICIENTS.iter().zip(coefficients).filter_map(result).collect();
    values.push(derived("R_water", "R(273.16 K)", CELLS[0].resistance.help).given(calibration.water, resistance_unit));
    let temperatures = Rows::with_lines("temperatures", "Temperatures", rows.iter().map(|row| row.origin))
        .carried("T90", &Unit::si(Dimension::TEMPERATURE), rows.iter().map(|row| Uncertain::unknown(row.temperature)))
        .with_sigmas_called("sigma_T90_calibration")
        .still_as_read()
        .quantity("R_zero_current", resistance_unit, rows.iter().map(|row| row.resistance))
        .plain("W", rows.iter().map(|row| row.resistance / calibration.water))
        .quantity("self_heating", &Unit::millikelvin(), rows.iter().map(|row| row.self_heating))
        .joined(carried, 0..rows.len());
    let tables = Vec::from_iter((!rows.is_empty()).then_some(temperatures));
    Outputs { values, tables, rests_on_settings: true, ..Outputs::default() }
}
