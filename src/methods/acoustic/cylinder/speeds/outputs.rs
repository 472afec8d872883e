//! u at each state, each mode's corrections, and the relaxation times.

use num_dual::Dual64;

use super::agreement::Agreement;
use super::model::SpeedsModel;
use super::options::TERMS;
use super::row::Row;
use super::widths::ATMOSPHERE;
use crate::engine::input::grouping::temperature_key;
use crate::engine::{Evaluation, Outputs, Rows, Varied};
use crate::physics::GAS_CONSTANT;
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit, format};

/// The relative uncertainty of the correction for relaxation, since a real molecule has more than one delay.
const DOUBT_OF_RELAXATION: f64 = 0.1;

/// The mean of one state's modes.
struct State {
    temperature: Uncertain,
    pressure: f64,
    speed: Uncertain,
    /// The part of its uncertainty that no other state shares.
    noise: Option<f64>,
}

impl SpeedsModel {
    /// With every error but that of the row's own frequency.
    fn uncertain_speed(&self, at: &Evaluation<'_>, values: &Varied<Vec<Dual64>>, row: &Row) -> Uncertain {
        let mut speed = values.uncertain(|values| self.speed(values, row)).known_part();
        speed.add_errors(1.0, &row.speed);
        let relaxation = DOUBT_OF_RELAXATION * (speed.value - row.speed.value);
        let excess = self.widths.places[row.isotherm].map_or(0.0, |places| at.values[places.layer_excess]);
        // Each isotherm may have its own error of κ and η, or all may have the same. So it is taken half of each way.
        let (layers, shift) =
            (at.input.model_source("excess loss"), excess * row.layers.total() * speed.value / 2f64.sqrt());
        speed
            .plus_error(at.input.model_source("one delay").error(0), relaxation)
            .plus_error(layers.error(0), shift)
            .plus_error(layers.error(1 + row.isotherm), shift)
    }

    fn state(&self, at: &Evaluation<'_>, place: usize, speeds: &[Uncertain], agreement: &Agreement) -> State {
        let (rows, share) = (&self.states[place], (self.states[place].len() as f64).recip());
        let mean = |number: &dyn Fn(usize) -> Uncertain| {
            &Uncertain::sum(&Vec::from_iter(rows.iter().map(|index| number(*index)))) * share
        };
        let mut speed = mean(&|index| &speeds[index] * (-agreement.offsets[&self.rows[index].mode]).exp());
        let mut noise = mean(&|index| self.rows[index].noise.clone());
        if let Some(scatter) = agreement.scatter {
            let unexplained = ((scatter * speed.value).powi(2) * share - noise.variance()).max(0.0).sqrt();
            noise = noise.known_part().plus_error(at.input.method_error("scatter of the modes", place), unexplained);
        }
        speed.add_errors(1.0, &noise);
        speed.add_error(at.input.method_error("offsets of the modes", 0), agreement.common_error() * speed.value);
        State {
            temperature: mean(&|index| self.rows[index].temperature.clone()),
            pressure: rows.iter().map(|index| self.rows[*index].reading.gas.pressure).sum::<f64>() * share,
            speed,
            noise: noise.sigma().filter(|sigma| *sigma > 0.0),
        }
    }

    fn relaxation_times(&self, at: &Evaluation<'_>) -> Option<Rows> {
        let fitted = || {
            self.widths.places.iter().enumerate().filter_map(|(index, places)| {
                Some((self.isotherms.temperature(index), at.parameter((*places)?.relaxation?)))
            })
        };
        fitted().next()?;
        let times = fitted().map(|(temperature, product)| &product * (GAS_CONSTANT * temperature / ATMOSPHERE));
        let rows = Rows::new("relaxation", "Relaxation times")
            .keyed(fitted().map(|(temperature, _)| temperature_key(temperature)))
            .quantity("T", &self.isotherms.unit, fitted().map(|(temperature, _)| temperature))
            .measured("tau_rho", &Unit::si(TERMS[0].dimension), fitted().map(|(_, product)| product));
        Some(rows.measured("tau_1atm", &Unit::nanosecond(), times))
    }

    pub(super) fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let (values, agreement) = (at.varied(<[_]>::to_vec), Agreement::of(self, at.values));
        let (all, ppm, unit) = (|| self.rows.iter(), Unit::ppm(), Unit::si(Dimension::SPEED));
        let speeds: Vec<Uncertain> = all().map(|row| self.uncertain_speed(at, &values, row)).collect();
        let states: Vec<State> =
            (0..self.states.len()).map(|place| self.state(at, place, &speeds, &agreement)).collect();
        let key = |state: &State| {
            format!(
                "{}, {} kPa",
                temperature_key(state.temperature.value),
                format::significant(state.pressure / 1e3, 3)
            )
        };
        let means = Rows::new("speeds", "Speeds of sound")
            .keyed(states.iter().map(key))
            .carried("T", &self.isotherms.unit, states.iter().map(|state| state.temperature.clone()))
            .quantity("P", &self.pressure_unit, states.iter().map(|state| state.pressure))
            .measured("u", &unit, states.iter().map(|state| state.speed.clone()))
            .weighted_by(states.iter().map(|state| state.noise))
            .plain("readings", self.states.iter().map(Vec::len));
        let relaxation = |row: &Row| self.widths.relaxation(at.values, row);
        let points = Rows::with_lines("points", "Points", all().map(|row| row.reading.origin))
            .quantity("T", &self.isotherms.unit, all().map(|row| row.reading.gas.temperature))
            .quantity("P", &self.pressure_unit, all().map(|row| row.reading.gas.pressure))
            .plain("mode", all().map(|row| row.mode.to_string()))
            .quantity("u", &unit, speeds.iter().map(|speed| speed.value))
            .quantity("thermal_layer", &ppm, all().map(|row| -row.layers.thermal))
            .quantity("viscous_layer", &ppm, all().map(|row| -row.layers.viscous))
            .quantity("relaxation", &ppm, all().map(|row| relaxation(row).shift))
            .quantity("g_bulk", &ppm, all().map(|row| row.reading.gas.bulk_width(row.reading.frequency)))
            .quantity("g_relaxation", &ppm, all().map(|row| relaxation(row).width))
            .quantity(
                "excess_half_width",
                &ppm,
                all().map(|row| row.reading.width - self.widths.calculated(at.values, row)),
            )
            .quantity("from_mean", &ppm, agreement.departures.iter().copied())
            .plain("outlier", at.outliers_among(all().map(|row| self.widths.is_fitted(row))))
            .plain("masked", all().map(|row| row.reading.origin.masked));
        let tables = [Some(means), self.relaxation_times(at), Some(points.without_empty_columns())];
        Outputs { tables: tables.into_iter().flatten().collect(), ..Outputs::default() }
    }
}
