//! The calibration's coefficients, and T90 of each reading.

use super::calibration::Calibration;
use super::model::Thermometer;
use super::options::{ABOVE, BELOW, CELLS};
use crate::engine::{Outputs, Rows, derived};
use crate::physics::its90::Deviation;
use crate::units::{Dimension, Unit};

type Side = fn(&Calibration) -> &Option<Deviation>;

pub fn outputs(Thermometer { calibration, rows, carried, resistance_unit, .. }: &Thermometer) -> Outputs {
    let mut values = Vec::new();
    let sides: [(&[_], Side); 2] = [(&ABOVE, |own| &own.above), (&BELOW, |own| &own.below)];
    for (settings, side) in sides {
        let count = side(&calibration.central).as_ref().map_or(0, |own| own.coefficients.len());
        for (place, setting) in settings.iter().take(count).enumerate() {
            let number =
                calibration.uncertain(|own| side(own).as_ref().map_or(f64::NAN, |own| own.coefficients[place]));
            values.push(derived(setting.name, setting.label, setting.help).result(number, &Unit::one()));
        }
    }
    values.push(
        derived("R_water", "R(273.16 K)", CELLS[0].resistance.help).given(calibration.central.water, resistance_unit),
    );
    let temperatures = Rows::with_lines("temperatures", "Temperatures", rows.iter().map(|row| row.origin))
        .carried("T90", &Unit::si(Dimension::TEMPERATURE), rows.iter().map(|row| row.temperature.clone()))
        .with_sigmas_called("sigma_T90_calibration")
        .still_as_read()
        .quantity("R_zero_current", resistance_unit, rows.iter().map(|row| row.resistance))
        .plain("W", rows.iter().map(|row| row.resistance / calibration.central.water))
        .quantity("self_heating", &Unit::millikelvin(), rows.iter().map(|row| row.self_heating))
        .joined(carried, 0..rows.len());
    let tables = Vec::from_iter((!rows.is_empty()).then_some(temperatures));
    Outputs { values, tables, rests_on_settings: true, ..Outputs::default() }
}
