//! A thermometer's deviation functions, from its fixed points or its certificate.

use super::options::{CELLS, COEFFICIENTS, Cell};
use super::readings::Reading;
use crate::engine::input::statistics::mean;
use crate::engine::options::Settings;
use crate::error::{Error, Result, bail};
use crate::physics::WATER_TRIPLE_POINT;
use crate::physics::its90::{Deviation, FixedPoint, reference_ratio};
use crate::report::Span;
use crate::units::format;

/// How far beyond the end of a subrange a reading is still converted.
const MARGIN: f64 = 0.1;

pub struct Calibration {
    /// R(273.16 K).
    pub water: f64,
    pub above: Option<Deviation>,
    pub below: Option<Deviation>,
    /// The fixed points that were used, in the order of [`CELLS`].
    pub points: [Option<FixedPoint>; 4],
    /// The temperatures that it covers.
    pub range: Span,
}

impl Calibration {
    pub fn new(settings: &Settings, readings: &[Reading<'_>]) -> Result<Self> {
        let mut found = [None; 4];
        for (index, cell) in CELLS.iter().enumerate() {
            let own: Vec<f64> = readings
                .iter()
                .filter(|reading| reading.cell == Some(index))
                .map(|reading| reading.resistance)
                .collect();

            found[index] = settings.get(&cell.resistance)?.or(mean(&own)).zip(Some(settings.get(&cell.temperature)?));
        }
        let (resistance, temperature) = found[0]
            .ok_or_else(|| Error::input("the resistance at the triple point of water is needed: set R_water"))?;
        let water =
            if temperature == WATER_TRIPLE_POINT { resistance } else { resistance / reference_ratio(temperature) };
        let points = found
            .map(|found| found.map(|(resistance, temperature)| FixedPoint { temperature, ratio: resistance / water }));
        for (cell, point) in CELLS.iter().zip(points).filter_map(|(cell, point)| Some((cell, point?))) {
            let [own, usual] = [point.ratio, reference_ratio(point.temperature)];
            if (own - usual).abs() > 0.01 * (usual - 1.0).abs() + 1e-7 {
                let [own, usual] = [own, usual].map(|ratio| format::significant(ratio, 6));
                bail!(
                    "W is {own} at the {} point, where platinum has {usual}; check its resistance and R_water",
                    cell.name
                );
            }
        }
        let [a_above, a_below, b_below] =
            [settings.get(&COEFFICIENTS[0])?, settings.get(&COEFFICIENTS[1])?, settings.get(&COEFFICIENTS[2])?];
        let above = a_above.map(|a| Deviation { a, b: 0.0 }).or(points[1].map(Deviation::above));
        let below = match (a_below, b_below, points[3], points[2]) {
            (Some(a), Some(b), ..) => Some(Deviation { a, b }),
            (None, None, Some(argon), Some(mercury)) => Some(Deviation::below(argon, mercury)),
            (None, None, None, None) => None,
            _ => bail!("below 273.16 K a calibration needs both R_argon and R_mercury, or both a_below and b_below"),
        };
        if above.or(below).is_none() {
            bail!(
                "there is no calibration: set R_gallium for above 273.16 K, or R_mercury and R_argon for below, or the coefficients"
            );
        }
        let end = |deviation: Option<Deviation>, cell: &Cell| {
            deviation.map_or(Ok(WATER_TRIPLE_POINT), |_| settings.get(&cell.temperature))
        };
        Ok(Self {
            water,
            above,
            below,
            points,
            range: Span { low: end(below, &CELLS[3])?, high: end(above, &CELLS[1])? },
        })
    }

    pub fn deviation(&self, ratio: f64) -> Deviation {
        let (own, other) = if ratio < 1.0 { (self.below, self.above) } else { (self.above, self.below) };
        own.or(other).unwrap_or(Deviation { a: 0.0, b: 0.0 })
    }

    /// W at a temperature.
    pub fn ratio(&self, temperature: f64) -> f64 {
        (0..4).fold(reference_ratio(temperature), |ratio, _| {
            reference_ratio(temperature) + self.deviation(ratio).at(ratio)
        })
    }

    pub fn temperature(&self, reading: &Reading<'_>) -> Result<f64> {
        let ratio = reading.resistance / self.water;
        if !(self.ratio(self.range.low - MARGIN)..=self.ratio(self.range.high + MARGIN)).contains(&ratio) {
            let [own, low, high] = [ratio, self.ratio(self.range.low), self.ratio(self.range.high)]
                .map(|ratio| format::significant(ratio * self.water, 6));
            let cause = format!(
                "{own} Ω is outside the calibrated range, {low} to {high} Ω ({} to {} K); mask the row, or add the other subrange",
                self.range.low, self.range.high
            );
            return Err(reading.group.part.fault(reading.group.indices[0], cause));
        }
        Ok(self.deviation(ratio).temperature(ratio))
    }
}
