//! The signal that is fitted to a sweep.
//!
//! ```text
//! signal = [Σ i f A_m/(f² − F_m²) + B + C (f − f₁)] exp(−2πi (f − f₁) τ)
//! |signal|² = Σ Re[i f K_m/(f² − F_m²)] + S₀ + S₁ (f − f₁) + S₂ (f − f₁)²
//! ```
//!
//! The second is the first's square, in partial fractions. It has the same f and g, and unlike A and B, its K and S are unique.

use super::options::{BASE, DELAY, LINE, SQUARE_BASE, SQUARE_LINE};
use super::sweep::{Reading, Sweep};
use crate::engine::parameter::objective_of;
use crate::engine::{Parameter, ParameterInfo};
use crate::fit::{Equations, FastPaths, LinearSystem, Objective};
use crate::physics::resonance::{delayed, line_shape};
use crate::physics::{Real, polynomial};
use crate::units::Unit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Response {
    Direct,
    /// Through a cable.
    Delayed,
    /// The amplitude's square.
    Square,
}

/// Its parameters are f, g and A for each resonance, then the background's, and last any delay.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub response: Response,
    pub count: usize,
    pub has_slope: bool,
    /// −1 for an instrument whose quadrature has the sign opposite to that of Eq. 9.
    pub sign: f64,
}

impl Shape {
    /// How many residuals a reading has.
    pub fn parts(self) -> usize {
        if self.response == Response::Square { 1 } else { 2 }
    }

    fn infos(self) -> impl Iterator<Item = &'static ParameterInfo> {
        let (line, base): (&[_], &[_]) = match (self.response, self.has_slope) {
            (Response::Square, true) => (&SQUARE_LINE, &SQUARE_BASE),
            (Response::Square, false) => (&SQUARE_LINE, &SQUARE_BASE[..1]),
            (_, true) => (&LINE, &BASE),
            (_, false) => (&LINE, &BASE[..2]),
        };
        let delay = (self.response == Response::Delayed).then_some(&DELAY);
        std::iter::repeat_n(line, self.count).flatten().chain(base).chain(delay)
    }

    pub fn size(self) -> usize {
        self.infos().count()
    }

    pub fn parameters(self, starts: &[f64], unit: &Unit) -> Vec<Parameter> {
        let parameter = |(info, start): (&ParameterInfo, &f64)| match info.starting_at(*start) {
            own if info.dimension == unit.dimension() => own.shown_in(unit),
            own if info.name == DELAY.name && start.abs() < 1e-5 => own.shown_in(&Unit::nanosecond()),
            own => own,
        };
        self.infos().zip(starts).map(parameter).collect()
    }

    /// In the instrument's convention, as a [`Reading`] has it.
    pub fn signal<D: Real>(self, values: &[D], frequency: f64) -> [D; 2] {
        let (lines, base) = values.split_at(LINE.len() * self.count);
        let offset = -lines[0] + frequency;
        let [mut real, mut imaginary] = match (self.response, self.has_slope) {
            (Response::Square, _) => [polynomial(base, offset), D::from(0.0)],
            (_, true) => [base[0] + base[2] * offset, base[1] + base[3] * offset],
            (_, false) => [base[0], base[1]],
        };
        for line in lines.chunks(LINE.len()) {
            let [x, y] = line_shape(frequency, line[0], line[1]);
            (real, imaginary) = (real + line[2] * x - line[3] * y, imaginary + line[2] * y + line[3] * x);
        }
        self.as_read([real, imaginary], values, frequency)
    }

    fn as_read<D: Real>(self, signal: [D; 2], values: &[D], frequency: f64) -> [D; 2] {
        let [real, imaginary] = match self.response {
            Response::Direct => signal,
            Response::Delayed => delayed(signal, -values[0] + frequency, values[values.len() - 1]),
            Response::Square => [signal[0], D::from(0.0)],
        };
        [real, imaginary * self.sign]
    }

    /// The reading less the fit, in the unit of the signal.
    pub fn deviations<D: Real>(self, values: &[D], reading: &Reading) -> [D; 2] {
        let signal = self.signal(values, reading.frequency);
        [0, 1].map(|part| (-signal[part] + reading.signal[part]) * reading.weight)
    }

    /// The height of the highest resonance.
    pub fn peak(self, values: &[f64]) -> f64 {
        let lines = values.chunks(LINE.len()).take(self.count);
        let highest = lines.map(|line| line[2].hypot(line[3]) / (2.0 * line[1])).fold(0.0, f64::max);
        if self.response == Response::Square { highest.sqrt() } else { highest }
    }

    pub fn on(self, sweep: &Sweep) -> Signal<'_> {
        Signal { readings: &sweep.fitted, shape: self }
    }
}

pub struct Signal<'a> {
    readings: &'a [Reading],
    shape: Shape,
}

impl Signal<'_> {
    pub fn objective(&self) -> Objective<'_> {
        objective_of(self, &self.shape.parameters(&vec![0.0; self.shape.size()], &Unit::one()))
    }
}

impl Equations for Signal<'_> {
    fn points(&self) -> usize {
        self.shape.parts() * self.readings.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        for (reading, out) in self.readings.iter().zip(out.chunks_mut(self.shape.parts())) {
            out.copy_from_slice(&self.shape.deviations(values, reading)[..self.shape.parts()]);
        }
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        self
    }
}

impl FastPaths for Signal<'_> {
    fn linear_system(&self, values: &[f64], linear: &[usize], system: &mut LinearSystem) -> bool {
        self.residuals(values, system.residuals.as_mut_slice());
        let (shape, parts) = (self.shape, self.shape.parts());
        for (&index, mut column) in linear.iter().zip(system.slopes.column_iter_mut()) {
            let (line, place) = (index / LINE.len(), index % LINE.len());
            for (reading, out) in self.readings.iter().zip(column.as_mut_slice().chunks_mut(parts)) {
                let ([x, y], is_imaginary) = if line < shape.count {
                    (line_shape(reading.frequency, values[index - place], values[index - place + 1]), place == 3)
                } else {
                    ([(reading.frequency - values[0]).powi((place / parts) as i32), 0.0], place % parts == 1)
                };
                // An imaginary part multiplies i (x + iy).
                let slopes = shape.as_read(if is_imaginary { [-y, x] } else { [x, y] }, values, reading.frequency);
                out.copy_from_slice(&slopes.map(|slope| -slope * reading.weight)[..parts]);
            }
        }
        true
    }
}
