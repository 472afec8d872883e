//! The cylinder's dimensions, each mode's departure from an ideal one, and each reading.

use num_dual::Dual64;

use super::model::{CalibrationModel, Row, SIZE};
use crate::engine::input::statistics::{mean, root_mean_square};
use crate::engine::{Evaluation, NamedValue, Outputs, Rows, derived};
use crate::methods::acoustic::cylinder::dimensions::{Dimensions, Geometry};
use crate::physics::cylinder::Mode;
use crate::units::{Dimension, Unit};

impl Row {
    /// g/f.
    pub fn calculated_width(&self) -> f64 {
        self.layers.total() + self.reading.gas.bulk_width(self.reading.frequency)
    }
}

impl CalibrationModel {
    /// A row's k over that of the ideal cylinder, less 1.
    pub(super) fn departure(geometry: &Geometry<f64>, row: &Row) -> f64 {
        row.wavenumber / geometry.cylinder(row.reading.gas.temperature).wavenumber(row.mode) - 1.0
    }

    /// The standard deviation of the modes from the ideal cylinder. It is 0 if none is to spare.
    pub(super) fn spread(&self, at: &Evaluation<'_>) -> f64 {
        let geometry = self.geometry(at.values);
        let squares =
            geometry.wavenumbers.iter().map(|(mode, own)| (own / mode.wavenumber(geometry.size) - 1.0).powi(2));
        match self.modes.len() - self.ideal.unknowns() {
            0 => 0.0,
            spare if self.has_own_wavenumbers => (squares.sum::<f64>() / spare as f64).sqrt(),
            _ => root_mean_square(self.fitted().map(|row| Self::departure(&geometry, row))),
        }
    }

    pub(super) fn dimensions(&self, at: &Evaluation<'_>) -> Dimensions {
        Dimensions {
            geometry: at.varied(|values| self.geometry(values)),
            growth_terms: self.growth.len().max(usize::from(self.typed_expansion.is_some())),
            temperatures: self.temperatures,
            spread: self.spread(at),
            is_calibrated: self.ideal.given.map(|given| given.is_none()),
            errors: at.input.model_source("dimensions"),
        }
    }

    /// L and a where they are no parameters. Each mode's k is taken to depart from the ideal by an error of its own.
    fn sizes(&self, at: &Evaluation<'_>, dimensions: &Dimensions) -> Vec<NamedValue> {
        let size = |place: usize| {
            let mut number = dimensions.geometry.uncertain(|own| own.size[place]);
            for moved in 0..self.modes.len() {
                let wavenumbers = at.values[..self.modes.len()].iter().enumerate();
                let wavenumbers = wavenumbers
                    .map(|(index, own)| Dual64::new(*own, f64::from(index == moved) * own * dimensions.spread));
                number.add_error(
                    at.input.method_error("departures of the modes", moved),
                    self.ideal.size(&Vec::from_iter(wavenumbers))[place].eps,
                );
            }
            SIZE[place].result(number, &Unit::millimetre())
        };
        (0..2).filter(|place| self.has_own_wavenumbers && dimensions.is_calibrated[*place]).map(size).collect()
    }

    pub(super) fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let (dimensions, geometry, all, ppm) =
            (self.dimensions(at), self.geometry(at.values), || self.rows.iter(), Unit::ppm());
        let mut values = self.sizes(at, &dimensions);
        let info = derived("T_dimensions", "T of L and a", "The temperature at which the dimensions are given.");
        values.push(info.given(self.temperature, &self.temperature_unit));

        let wavenumber = |mode: &Mode| dimensions.geometry.uncertain(|own| own.wavenumber(*mode, self.temperature));
        let departure = |mode: &Mode| {
            mean(&Vec::from_iter(
                self.fitted().filter(|row| row.mode == *mode).map(|row| Self::departure(&geometry, row)),
            ))
        };
        let modes = Rows::new("modes", "Modes")
            .keyed(self.modes.iter().map(Mode::to_string))
            .plain("mode", self.modes.iter().map(Mode::to_string))
            .measured("k", &Unit::si(Dimension::LENGTH.pow(-1)), self.modes.iter().map(wavenumber))
            .quantity("departure", &ppm, self.modes.iter().map(departure));
        let outliers = at.outliers_among(all().map(|row| !row.reading.origin.masked));
        let points = Rows::with_lines("points", "Points", all().map(|row| row.reading.origin))
            .quantity("T", &self.temperature_unit, all().map(|row| row.reading.gas.temperature))
            .quantity("P", &self.pressure_unit, all().map(|row| row.reading.gas.pressure))
            .plain("mode", all().map(|row| row.mode.to_string()))
            .quantity("thermal_layer", &ppm, all().map(|row| -row.layers.thermal))
            .quantity("viscous_layer", &ppm, all().map(|row| -row.layers.viscous))
            .quantity("excess_half_width", &ppm, all().map(|row| row.reading.width - row.calculated_width()))
            .quantity("deviation", &ppm, all().map(|row| self.deviation(at.values, &geometry, row)))
            .plain("outlier", outliers)
            .plain("masked", all().map(|row| row.reading.origin.masked));
        Outputs { values, tables: vec![modes, points.without_empty_columns()], ..Outputs::default() }
    }
}
