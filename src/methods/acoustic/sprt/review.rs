//! What a calibration says of its thermometer.

use super::calibration::{Calibration, describe};
use super::options::{CELLS, cell_of};
use crate::error::listed_in_full;
use crate::physics::its90::{FixedPoint, reference_ratio};
use crate::report::Warning;
use crate::units::format;

/// Good thermometers and overlapping subranges differ by a few mK at most.
const MOST_DISAGREEMENT: f64 = 0.01;

impl Calibration {
    /// W at the point's defined temperature, where the point was measured or the calibration covers it.
    pub fn defined_ratio(&self, point: FixedPoint) -> Option<f64> {
        let defined = point.temperature();
        let measured =
            self.points.get(&point).map(|own| own.ratio + reference_ratio(defined) - reference_ratio(own.temperature));
        measured.or_else(|| self.range.contains(defined).then(|| self.ratio(defined)))
    }

    /// What the thermometer reads in a cell, less the cell's temperature. It is zero at the points of its subranges.
    pub fn disagreement(&self, point: FixedPoint) -> Option<f64> {
        let own = self.points.get(&point).filter(|own| self.covers(own.ratio * self.water) && !self.uses(point))?;
        Some(self.temperature(own.ratio * self.water) - own.temperature)
    }

    fn uses(&self, point: FixedPoint) -> bool {
        point == FixedPoint::Water || self.deviations().any(|own| own.subrange.points().contains(&point))
    }

    fn impurity(&self) -> Option<Warning> {
        let fault = |point: FixedPoint| {
            let ([least, most], ratio) = (point.accepted_ratios(), self.defined_ratio(point)?);
            let limit = if least > 0.0 { format!("at least {least}") } else { format!("at most {most}") };
            let text = format!(
                "W is {} at the {} point, and should be {limit}",
                format::significant(ratio, 7),
                cell_of(point).name
            );
            Some((!(least..=most).contains(&ratio)).then_some(text))
        };
        let near_water = [FixedPoint::Gallium, FixedPoint::Mercury].map(fault);
        let mut faults: Vec<String> = near_water.into_iter().flatten().collect::<Option<_>>().unwrap_or_default();
        faults.extend(fault(FixedPoint::Silver).flatten());
        (!faults.is_empty()).then(|| {
            Warning::new(format!(
                "its platinum is not pure or not annealed enough for ITS-90, so between the fixed points it only approximates the scale: {}",
                faults.join("; ")
            ))
        })
    }

    pub fn remarks(&self) -> Vec<Warning> {
        let forms =
            self.deviations().map(|own| format!("{} has W − W_r = {}", describe(own.subrange), own.subrange.formula()));
        let forms = Warning::note(format!("with x = W − 1 and L = ln W, {}", Vec::from_iter(forms).join("; ")));
        let spare = || CELLS.iter().filter(|cell| self.points.contains_key(&cell.point) && !self.uses(cell.point));
        let at_odds = spare().filter_map(|cell| {
            let off = self.disagreement(cell.point).filter(|off| off.abs() > MOST_DISAGREEMENT)?;
            Some(Warning::new(format!(
                "at the {} point, which its subrange does not use, the thermometer reads {} mK off; check the resistances",
                cell.name,
                format::significant(1e3 * off, 3)
            )))
        });
        let beyond: Vec<&str> =
            spare().filter(|cell| self.disagreement(cell.point).is_none()).map(|cell| cell.name).collect();
        let beyond = (!beyond.is_empty()).then(|| {
            Warning::new(format!(
                "no subrange in use has these fixed points, or reaches them: {}",
                listed_in_full(beyond)
            ))
        });
        self.impurity().into_iter().chain(at_odds).chain(beyond).chain([forms]).collect()
    }
}
