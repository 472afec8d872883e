//! The states that an equation's data cover.

use crate::report::Span;

/// The highest density measured, against temperature.
#[derive(Clone, Debug)]
pub struct Coverage(Vec<[f64; 2]>);

impl Coverage {
    /// `states` are temperatures with densities. An isotherm that stops short between two longer ones takes their reach.
    pub fn of(states: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let mut limits: Vec<[f64; 2]> = states.into_iter().collect();
        limits.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let peak = (0..limits.len()).max_by(|a, b| limits[*a][1].total_cmp(&limits[*b][1])).unwrap_or(0);
        let (colder, warmer) = limits.split_at_mut(peak);
        let raise = |highest: f64, [_, density]: &mut [f64; 2]| {
            *density = density.max(highest);
            *density
        };
        colder.iter_mut().fold(0.0, raise);
        warmer.iter_mut().rev().fold(0.0, raise);
        Self(limits)
    }

    /// What the source's own functions rest on: 210 to 400 K, up to 1.5 MPa, or for xenon 80 % of its vapour pressure.
    pub fn of_the_source(is_xenon: bool) -> Self {
        Self(vec![[210.0, if is_xenon { 370.0 } else { 860.0 }], [250.0, 860.0], [400.0, 860.0]])
    }

    pub fn temperatures(&self) -> Span {
        Span::of(self.0.iter().map(|[temperature, _]| *temperature)).unwrap_or(Span::around(300.0, 0.0))
    }

    /// It allows 0.1 % in temperature and 2 % in density, so that a round value next to a measured one is in.
    pub fn holds(&self, temperature: f64, density: f64) -> bool {
        let margin = 1e-3 * temperature;
        let (first, last) = (
            self.0.partition_point(|limit| limit[0] < temperature - margin),
            self.0.partition_point(|limit| limit[0] <= temperature + margin),
        );
        let limit = match (first < last, first.checked_sub(1).zip(self.0.get(first))) {
            (true, _) => self.0[first..last].iter().map(|limit| limit[1]).fold(0.0, f64::max),
            (false, Some((before, [warm, high]))) => {
                let [cold, low] = self.0[before];
                low + (high - low) * (temperature - cold) / (warm - cold)
            }
            (false, None) => 0.0,
        };
        density <= 1.02 * limit
    }
}
