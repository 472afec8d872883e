//! A thermometer's deviation functions, from its fixed points or its certificate.

use std::collections::HashMap;

use super::options::{ABOVE, BELOW, CELLS, RANGE_ABOVE, RANGE_BELOW, SUBRANGES_ABOVE, SUBRANGES_BELOW, cell_of};
use crate::engine::options::{OptionalNumber, Setting, Settings};
use crate::error::{Error, Result, bail, listed_in_full};
use crate::physics::WATER_TRIPLE_POINT;
use crate::physics::its90::{Deviation, FixedPoint, Realisation, Subrange, reference_ratio};
use crate::report::Span;
use crate::units::format;

/// How far beyond the end of a subrange a reading is still converted.
const MARGIN: f64 = 0.1;

/// A number for each of some fixed points.
pub type AtPoints = HashMap<FixedPoint, f64>;

/// What a calibration is made from.
#[derive(Clone)]
pub struct Evidence<'a> {
    pub settings: &'a Settings,
    pub resistances: AtPoints,
    pub temperatures: AtPoints,
    /// The cells' temperatures as they were given, before any was moved to see what its error does.
    pub stated_temperatures: AtPoints,
}

pub struct Calibration {
    /// R(273.16 K).
    pub water: f64,
    /// The subrange from mercury to gallium is on one side only, and may serve both.
    pub above: Option<Deviation>,
    pub below: Option<Deviation>,
    /// The fixed points that were measured, whether or not a subrange needs them.
    pub points: HashMap<FixedPoint, Realisation>,
    /// The temperatures that it covers, and the W that are converted.
    pub range: Span,
    ratios: Span,
}

/// The settings of one side of the triple point of water.
struct Side {
    /// From the narrowest to the widest.
    subranges: &'static [Subrange],
    chosen: Option<Subrange>,
    coefficients: &'static [Setting<OptionalNumber>],
    /// The subrange of a certificate with one coefficient, with two, and so on.
    by_count: &'static [Subrange],
}

impl Side {
    fn above(settings: &Settings) -> Result<Self> {
        Ok(Self {
            subranges: &SUBRANGES_ABOVE[1..],
            chosen: settings.get(&RANGE_ABOVE)?.map(|range| SUBRANGES_ABOVE[range as usize]),
            coefficients: &ABOVE,
            by_count: &[Subrange::Gallium, Subrange::Zinc, Subrange::Aluminium, Subrange::Silver],
        })
    }

    fn below(settings: &Settings) -> Result<Self> {
        use Subrange::{Argon, Hydrogen, Neon, Oxygen};
        Ok(Self {
            subranges: &SUBRANGES_BELOW,
            chosen: settings.get(&RANGE_BELOW)?.map(|range| SUBRANGES_BELOW[range as usize]),
            coefficients: &BELOW,
            by_count: &[Argon, Argon, Oxygen, Neon, Neon, Hydrogen, Hydrogen],
        })
    }

    fn deviation(
        &self,
        evidence: &Evidence<'_>,
        points: &HashMap<FixedPoint, Realisation>,
    ) -> Result<Option<Deviation>> {
        let given: Vec<Option<f64>> =
            self.coefficients.iter().map(|own| evidence.settings.get(own)).collect::<Result<_>>()?;
        if let Some(last) = given.iter().rposition(Option::is_some) {
            return self.certified(self.chosen.unwrap_or(self.by_count[last]), &given, evidence).map(Some);
        }
        let is_measured = |subrange: &Subrange| subrange.points().iter().all(|point| points.contains_key(point));
        let Some(subrange) = self.chosen.or(self.subranges.iter().copied().rfind(is_measured)) else { return Ok(None) };
        if !is_measured(&subrange) {
            bail!("{}", missing_points(subrange, points));
        }
        through(subrange, &Vec::from_iter(subrange.points().iter().map(|point| points[point]))).map(Some)
    }

    fn certified(&self, subrange: Subrange, given: &[Option<f64>], evidence: &Evidence<'_>) -> Result<Deviation> {
        let count = subrange.points().len();
        let coefficients: Vec<f64> = given.iter().map_while(|own| *own).collect();
        if coefficients.len() != count || given.iter().flatten().count() != count {
            let names = listed_in_full(self.coefficients[..count].iter().map(|own| own.name));
            bail!(
                "{} has W − W_r = {}, so it needs {names}, and no other coefficient",
                describe(subrange),
                subrange.formula()
            );
        }
        let deviation = Deviation::new(subrange, coefficients);
        if subrange.points().iter().all(|point| evidence.temperatures[point] == evidence.stated_temperatures[point]) {
            return Ok(deviation);
        }
        // The W that the certificate implies stay as they are, while a cell's temperature moves.
        let implied = |point: &FixedPoint| Realisation {
            temperature: evidence.temperatures[point],
            ratio: deviation.ratio(evidence.stated_temperatures[point]),
        };
        through(subrange, &Vec::from_iter(subrange.points().iter().map(implied)))
    }
}

fn through(subrange: Subrange, points: &[Realisation]) -> Result<Deviation> {
    let same = || Error::input(format!("two fixed points of {} have the same resistance", describe(subrange)));
    Deviation::through(subrange, points).ok_or_else(same)
}

/// "the subrange from water to zinc".
pub fn describe(subrange: Subrange) -> String {
    let [low, high] = subrange.ends().map(|point| cell_of(point).name);
    format!("the subrange from {low} to {high}")
}

fn missing_points(subrange: Subrange, points: &HashMap<FixedPoint, Realisation>) -> String {
    let missing = subrange.points().iter().filter(|point| !points.contains_key(point));
    format!(
        "{} also needs {}",
        describe(subrange),
        listed_in_full(missing.map(|point| cell_of(*point).resistance.name))
    )
}

fn check_ratio(point: FixedPoint, Realisation { temperature, ratio }: Realisation) -> Result<()> {
    let usual = reference_ratio(temperature);
    if (ratio - usual).abs() > 0.05 * (usual - 1.0).abs() + 1e-7 || !(0.6..3.0).contains(&(ratio / usual)) {
        let [own, usual] = [ratio, usual].map(|ratio| format::significant(ratio, 6));
        bail!(
            "W is {own} at the {} point, where platinum has {usual}; check its resistance and R_water",
            cell_of(point).name
        );
    }
    Ok(())
}

impl Calibration {
    pub fn new(evidence: &Evidence<'_>) -> Result<Self> {
        let Some(&resistance) = evidence.resistances.get(&FixedPoint::Water) else {
            bail!("the resistance at the triple point of water is needed: set R_water")
        };
        let temperature = evidence.temperatures[&FixedPoint::Water];
        let water =
            if temperature == WATER_TRIPLE_POINT { resistance } else { resistance / reference_ratio(temperature) };
        let mut points = HashMap::new();
        for point in CELLS.iter().map(|cell| cell.point) {
            let Some(resistance) = evidence.resistances.get(&point) else { continue };
            let found = Realisation { temperature: evidence.temperatures[&point], ratio: resistance / water };
            check_ratio(point, found)?;
            points.insert(point, found);
        }
        let sides = [Side::above(evidence.settings)?, Side::below(evidence.settings)?];
        let mut above = sides[0].deviation(evidence, &points);
        let mut below = sides[1].deviation(evidence, &points);
        // One function from mercury to gallium serves both sides, unless the other has a calibration of its own.
        let spans_water = |side: &Result<Option<Deviation>>| matches!(side, Ok(Some(own)) if own.subrange == Subrange::MercuryToGallium);
        let has_certificate = |side: &Side| side.coefficients.iter().any(|own| evidence.settings.is_set(own.name));
        let is_left_open =
            |side: &Side| !has_certificate(side) && side.chosen.is_none_or(|own| own == Subrange::MercuryToGallium);
        let is_narrow =
            matches!(&above, Ok(Some(own)) if own.subrange == Subrange::Gallium) || sides[0].chosen.is_some();
        if spans_water(&below) && is_left_open(&sides[0]) && is_narrow {
            above = Ok(None);
        } else if spans_water(&above) && is_left_open(&sides[1]) && sides[1].chosen.is_some() {
            below = Ok(None);
        }
        let (above, below) = (above?, below?);
        let ends = above.iter().chain(&below).flat_map(|own| own.subrange.ends());
        let at_end = |point: FixedPoint| {
            if point == FixedPoint::Water { WATER_TRIPLE_POINT } else { evidence.temperatures[&point] }
        };
        let Some(range) = Span::of(ends.map(at_end)) else {
            let wanting = SUBRANGES_ABOVE[1..].iter().chain(&SUBRANGES_BELOW[1..]);
            let mut begun = wanting.filter(|own| own.points().iter().any(|point| points.contains_key(point)));
            let advice = "set the resistances at a subrange's fixed points, such as R_gallium, or R_tin and R_zinc, or else its coefficients";
            bail!(
                "there is no calibration: {}",
                begun.next().map_or(advice.to_owned(), |own| missing_points(*own, &points))
            );
        };
        Self { water, above, below, points, range, ratios: range }.checked()
    }

    /// With its range of W, if that rises with the temperature throughout.
    fn checked(self) -> Result<Self> {
        let [low, high] = [self.range.low - MARGIN, self.range.high + MARGIN];
        let ratios: Vec<f64> =
            Span { low: low.ln(), high: high.ln() }.steps(100).map(|own| self.ratio(own.exp())).collect();
        if !ratios.is_sorted_by(|a, b| a < b) {
            bail!(
                "with this calibration the resistance does not rise with the temperature; check the fixed points or the coefficients"
            );
        }
        Ok(Self { ratios: Span { low: ratios[0], high: ratios[ratios.len() - 1] }, ..self })
    }

    pub fn deviations(&self) -> impl Iterator<Item = &Deviation> {
        self.above.iter().chain(&self.below)
    }

    fn on_side(&self, is_below: bool) -> Option<&Deviation> {
        let (own, other) = if is_below { (&self.below, &self.above) } else { (&self.above, &self.below) };
        own.as_ref().or(other.as_ref())
    }

    /// W at a temperature.
    pub fn ratio(&self, temperature: f64) -> f64 {
        self.on_side(temperature < WATER_TRIPLE_POINT).map_or(f64::NAN, |own| own.ratio(temperature))
    }

    /// T90, whether or not the calibration covers it.
    pub fn temperature(&self, resistance: f64) -> f64 {
        self.on_side(resistance < self.water).map_or(f64::NAN, |own| own.temperature(resistance / self.water))
    }

    pub fn covers(&self, resistance: f64) -> bool {
        self.ratios.contains(resistance / self.water)
    }

    /// Why it does not cover a resistance.
    pub fn refusal(&self, resistance: f64) -> String {
        let [own, low, high] = [resistance / self.water, self.ratio(self.range.low), self.ratio(self.range.high)]
            .map(|ratio| format::significant(ratio * self.water, 6));
        let setting = if resistance < self.water { RANGE_BELOW.name } else { RANGE_ABOVE.name };
        format!(
            "{own} Ω is outside the calibrated range, {low} to {high} Ω ({} to {} K); \
             mask the row, or give the fixed points or the coefficients of a subrange that reaches it, and {setting}",
            self.range.low, self.range.high
        )
    }
}
