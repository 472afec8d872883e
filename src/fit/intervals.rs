//! Profile intervals: how far one parameter can go, with the others refitted, before χ² rises by a given amount.

use super::refine::Refiner;
use super::{Cancel, Minimum, Objective, Role};

/// The profile of χ² to one side of the minimum.
pub struct Side {
    /// The parameter's value and the square root of the rise, from the minimum outward.
    pub path: Vec<[f64; 2]>,
    /// Where the root of the rise is 1 and 2. `None` where a bound or the end of the model comes first, or it never is.
    pub limits: [Option<f64>; 2],
}

impl Objective<'_> {
    /// Below and above. `unit` is the rise of one standard error, and `step` a guess at how far away that is.
    pub fn profile_interval(
        &self,
        minimum: &Minimum,
        index: usize,
        unit: f64,
        step: f64,
        cancel: &Cancel,
    ) -> [Side; 2] {
        let rest = self.with_role(&[index], Role::Fixed);
        [-step, step].map(|step| {
            Walk { refiner: Refiner::new(&rest), objective: &rest, minimum, index, unit, cancel }.side(step)
        })
    }
}

struct Walk<'a> {
    objective: &'a Objective<'a>,
    refiner: Refiner<'a>,
    minimum: &'a Minimum,
    index: usize,
    unit: f64,
    cancel: &'a Cancel,
}

/// A point of the profile.
#[derive(Clone)]
struct Station {
    values: Vec<f64>,
    height: f64,
}

impl Walk<'_> {
    /// The refit at `fraction` of the way from `from` to `to`, or beyond, with the parameter itself at `value`.
    fn station(&mut self, from: &Station, to: &Station, value: f64) -> Option<Station> {
        let span = to.values[self.index] - from.values[self.index];
        let fraction = if span == 0.0 { 0.0 } else { (value - from.values[self.index]) / span };
        let guesses = from.values.iter().zip(&to.values).zip(&self.objective.variables);
        let mut values: Vec<f64> =
            guesses.map(|((from, to), variable)| variable.bounds.clamp(from + fraction * (to - from))).collect();
        values[self.index] = value;
        let chi2 = self.refiner.refit(&mut values).filter(|_| !self.cancel.is_requested())?;
        Some(Station { values, height: ((chi2 - self.minimum.chi2).max(0.0) / self.unit).sqrt() })
    }

    fn side(&mut self, mut step: f64) -> Side {
        let (index, bounds) = (self.index, self.objective.variables[self.index].bounds);
        let mut stations = vec![Station { values: self.minimum.values.clone(), height: 0.0 }];
        let (mut limits, mut failures) = ([None; 2], 0);
        step /= 4.0;
        for _ in 0..80 {
            let (before, last) = (&stations[stations.len().saturating_sub(2)], &stations[stations.len() - 1]);
            let value = bounds.clamp(last.values[index] + step);
            if value == last.values[index] || last.height > 2.5 || failures > 12 {
                break;
            }
            let Some(next) = self.station(before, last, value) else {
                (step, failures) = (step / 2.0, failures + 1);
                continue;
            };
            for (limit, level) in
                limits.iter_mut().zip([1.0, 2.0]).filter(|(limit, level)| limit.is_none() && next.height >= *level)
            {
                *limit = Some(self.crossing(last.clone(), next.clone(), level));
            }
            // Steps of about a quarter in height.
            step *= (0.25 / (next.height - last.height).abs()).clamp(0.5, if failures > 0 { 1.0 } else { 2.0 });
            stations.push(next);
        }
        Side { path: stations.iter().map(|station| [station.values[index], station.height]).collect(), limits }
    }

    /// By false position, since the height is nearly linear in the parameter.
    fn crossing(&mut self, mut inside: Station, mut outside: Station, level: f64) -> f64 {
        let mut value = outside.values[self.index];
        for round in 0..30 {
            // Halving now and then gets across a jump in χ².
            let fraction =
                if round % 3 == 2 { 0.5 } else { (level - inside.height) / (outside.height - inside.height) };
            value = inside.values[self.index] + fraction * (outside.values[self.index] - inside.values[self.index]);
            match self.station(&inside, &outside, value) {
                Some(middle) if middle.height < level - 1e-4 => inside = middle,
                Some(middle) if middle.height > level + 1e-4 => outside = middle,
                _ => break,
            }
        }
        value
    }
}
