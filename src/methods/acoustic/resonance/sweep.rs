//! The readings of one sweep, and the signal that is fitted to them.

use super::options::{BASE, LINE};
use crate::data::columns;
use crate::engine::{Dependence, Input, Origin, Parameter, ReadingErrors, SelectedRows};
use crate::error::Result;
use crate::fit::{Equations, FastPaths, LinearSystem};
use crate::methods::acoustic::columns::RowGroup;
use crate::physics::Real;
use crate::physics::resonance::line_shape;
use crate::report::Span;
use crate::units::Unit;

/// The sweeps in the inputs. A new one starts where a column that labels sweeps changes its value.
pub fn groups(input: &Input) -> Vec<RowGroup<'_>> {
    input.parts.iter().flat_map(sweeps_of).collect()
}

fn sweeps_of(part: &SelectedRows) -> Vec<RowGroup<'_>> {
    let changes = |name: &str| -> Vec<bool> {
        let Some(column) = part.dataset.column(name) else { return Vec::new() };
        let changes: Vec<bool> =
            part.rows.windows(2).map(|pair| column.text(pair[0]) != column.text(pair[1])).collect();
        // A temperature or a pressure that is logged with each reading labels nothing.
        let is_label = [columns::RUN.name, columns::MODE.name].contains(&name)
            || 6 * changes.iter().filter(|changes| **changes).count() < changes.len();
        if is_label { changes } else { Vec::new() }
    };
    let labels = [&columns::RUN, &columns::MODE, &columns::P, &columns::T, &columns::T90, &columns::TIME]
        .map(|spec| changes(spec.name));
    // With a run or a mode, the drift of a logged value must not cut a sweep in two.
    let has_runs = labels[0].contains(&true);
    // A run may be a whole filling, so a jump of more than any drift always ends a sweep.
    let states = [(&columns::P, 1e-2), (&columns::T, 2e-3), (&columns::T90, 2e-3)]
        .map(|(spec, limit)| (part.sparse_numbers(spec).unwrap_or_default(), limit));
    let jumps = |index: usize| {
        states.iter().any(|(values, limit)| match values.get(index..index + 2) {
            Some([Some(a), Some(b)]) => (a / b - 1.0).abs() > *limit,
            _ => false,
        })
    };
    let indices: Vec<usize> = (0..part.rows.len()).collect();
    let sweeps = indices.chunk_by(|index, _| {
        !jumps(*index)
            && labels
                .iter()
                .take(if has_runs { 2 } else { labels.len() })
                .all(|changes| changes.get(*index) != Some(&true))
    });
    sweeps.map(|indices| RowGroup { part, indices: indices.to_vec() }).collect()
}

#[derive(Clone, Copy)]
pub struct Reading {
    pub origin: Origin,
    pub frequency: f64,
    pub signal: [f64; 2],
}

pub struct Sweep {
    /// In order of frequency, as is the next.
    pub all: Vec<Reading>,
    pub fitted: Vec<Reading>,
}

impl Sweep {
    pub fn read(group: &RowGroup<'_>) -> Result<Self> {
        let part = group.part.narrowed(&group.indices);
        let (frequencies, real, imaginary) =
            (part.positive_numbers(&columns::F)?, part.numbers(&columns::RE)?, part.numbers(&columns::IM)?);
        let reading = |index: usize| Reading {
            origin: part.origin(index),
            frequency: frequencies[index],
            signal: [real[index], imaginary[index]],
        };
        let mut all: Vec<Reading> = (0..part.rows.len()).map(reading).collect();
        all.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
        Ok(Self { fitted: all.iter().copied().filter(|reading| !reading.origin.masked).collect(), all })
    }

    pub fn range(&self) -> Span {
        Span::of(self.fitted.iter().map(|reading| reading.frequency)).unwrap_or(Span::around(1.0, 0.0))
    }

    /// With equal weights, the in-phase and the quadrature signal each have an error of 1.
    pub fn reading_errors(&self) -> ReadingErrors {
        let cells = |reading: &Reading| {
            [&columns::RE, &columns::IM].map(|column| Dependence::on(reading.origin, column, 1.0, 1.0))
        };
        ReadingErrors::one_each(self.fitted.iter().flat_map(cells))
    }

    pub fn with(&self, shape: Shape) -> Signal<'_> {
        Signal { readings: &self.fitted, shape }
    }
}

/// Its parameters are f, g and A for each resonance, then B, and then C if it has a slope.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub count: usize,
    pub has_slope: bool,
    /// −1 for an instrument whose quadrature has the sign opposite to that of Eq. 9.
    pub sign: f64,
}

impl Shape {
    pub fn size(self) -> usize {
        LINE.len() * self.count + if self.has_slope { 4 } else { 2 }
    }

    pub fn parameters(self, starts: &[f64], unit: &Unit) -> Vec<Parameter> {
        let infos = std::iter::repeat_n(&LINE, self.count).flatten().chain(&BASE);
        let parameter = |(info, start): (&crate::engine::ParameterInfo, &f64)| {
            let parameter = info.starting_at(*start);
            if info.dimension == unit.dimension() { parameter.shown_in(unit) } else { parameter }
        };
        infos.zip(starts).map(parameter).collect()
    }

    /// In the instrument's convention.
    pub fn signal<D: Real>(self, values: &[D], frequency: f64) -> [D; 2] {
        let (lines, base) = values.split_at(LINE.len() * self.count);
        let [mut real, mut imaginary] = [base[0], base[1]];
        if self.has_slope {
            let offset = -lines[0] + frequency;
            (real, imaginary) = (real + base[2] * offset, imaginary + base[3] * offset);
        }
        for line in lines.chunks(LINE.len()) {
            let [x, y] = line_shape(frequency, line[0], line[1]);
            (real, imaginary) = (real + line[2] * x - line[3] * y, imaginary + line[2] * y + line[3] * x);
        }
        [real, imaginary * self.sign]
    }
}

pub struct Signal<'a> {
    pub readings: &'a [Reading],
    pub shape: Shape,
}

impl Equations for Signal<'_> {
    fn points(&self) -> usize {
        2 * self.readings.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        for (reading, out) in self.readings.iter().zip(out.chunks_mut(2)) {
            let [real, imaginary] = self.shape.signal(values, reading.frequency);
            (out[0], out[1]) = (-real + reading.signal[0], -imaginary + reading.signal[1]);
        }
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        self
    }
}

impl FastPaths for Signal<'_> {
    fn linear_system(&self, values: &[f64], linear: &[usize], system: &mut LinearSystem) -> bool {
        self.residuals(values, system.residuals.as_mut_slice());
        for (&index, mut column) in linear.iter().zip(system.slopes.column_iter_mut()) {
            let (line, place) = (index / LINE.len(), index % LINE.len());
            for (reading, out) in self.readings.iter().zip(column.as_mut_slice().chunks_mut(2)) {
                let [x, y] = match (line < self.shape.count, place < 2) {
                    (true, _) => line_shape(reading.frequency, values[index - place], values[index - place + 1]),
                    (false, true) => [1.0, 0.0],
                    (false, false) => [reading.frequency - values[0], 0.0],
                };
                // An imaginary part multiplies i (x + iy).
                let [real, imaginary] = if place % 2 == 0 { [x, y] } else { [-y, x] };
                (out[0], out[1]) = (-real, -imaginary * self.shape.sign);
            }
        }
        true
    }
}
