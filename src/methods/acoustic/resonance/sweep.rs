//! The readings of one sweep, in whichever form the instrument wrote them.

use std::f64::consts::PI;

use crate::data::columns::{self, ColumnSpec};
use crate::engine::{Dependence, Input, Origin, ReadingErrors, SelectedRows};
use crate::error::{Result, quoted};
use crate::methods::acoustic::columns::RowGroup;
use crate::report::{Span, Warning};

const MOST_DECIBELS: f64 = 1000.0;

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
    /// In phase and in quadrature. With no phase, it is the amplitude's square and zero.
    pub signal: [f64; 2],
    /// What makes a deviation one in the amplitude: 1, or 1/2|signal| for a square.
    pub weight: f64,
}

/// The form that the signal has in the file.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Cartesian,
    Polar,
    AmplitudeOnly,
}

#[derive(Clone)]
pub struct Sweep {
    pub form: Form,
    /// In order of frequency, as is the next.
    pub all: Vec<Reading>,
    pub fitted: Vec<Reading>,
}

impl Form {
    pub fn of(part: &SelectedRows) -> Self {
        let has_amplitude = part.has(&columns::AMPLITUDE) || part.has(&columns::AMPLITUDE_DB);
        if !has_amplitude || (part.has(&columns::RE) && part.has(&columns::IM)) {
            Self::Cartesian
        } else if part.has(&columns::PHASE_DEG) || part.has(&columns::PHASE_RAD) {
            Self::Polar
        } else {
            Self::AmplitudeOnly
        }
    }

    fn signals(self, part: &SelectedRows) -> Result<Vec<[f64; 2]>> {
        Ok(match self {
            Self::Cartesian => {
                part.numbers(&columns::RE)?.into_iter().zip(part.numbers(&columns::IM)?).map(<[f64; 2]>::from).collect()
            }
            Self::Polar => {
                let (column, radian) = if part.has(&columns::PHASE_RAD) {
                    (&columns::PHASE_RAD, 1.0)
                } else {
                    (&columns::PHASE_DEG, PI / 180.0)
                };
                let pairs = amplitudes(part)?.into_iter().zip(part.numbers(column)?);
                pairs
                    .map(|(amplitude, phase)| [amplitude * (radian * phase).cos(), amplitude * (radian * phase).sin()])
                    .collect()
            }
            Self::AmplitudeOnly => {
                amplitudes(part)?.into_iter().map(|amplitude| [amplitude * amplitude, 0.0]).collect()
            }
        })
    }
}

fn amplitudes(part: &SelectedRows) -> Result<Vec<f64>> {
    let is_linear = part.has(&columns::AMPLITUDE);
    let numbers = part.numbers(if is_linear { &columns::AMPLITUDE } else { &columns::AMPLITUDE_DB })?;
    let amplitude = |(index, number): (usize, f64)| match number {
        _ if is_linear && number < 0.0 && !part.origin(index).masked => Err(part.fault(
            index,
            "an amplitude cannot be negative; if it is in decibels, --column \"amplitude=amplitude (dB)\" says so",
        )),
        _ if is_linear => Ok(number),
        _ if number.abs() < MOST_DECIBELS => Ok(10f64.powf(number / 20.0)),
        _ if part.origin(index).masked => Ok(f64::NAN),
        _ => Err(part.fault(index, format!("{number} dB is no instrument's reading; mask the row"))),
    };
    numbers.into_iter().enumerate().map(amplitude).collect()
}

/// A warning of what a sweep with no phase leaves unused.
pub fn unused_phase(part: &SelectedRows) -> Option<Warning> {
    let is_phase =
        |name: &str| ["phase", "theta", "θ", "φ", "phi", "ang"].iter().any(|word| name.to_lowercase().contains(word));
    let column =
        part.dataset.columns.iter().find(|column| Form::of(part) == Form::AmplitudeOnly && is_phase(&column.name))?;
    Some(Warning::new(format!(
        "only the amplitude is fitted, as {} is not known to be in degrees or in radians; --column \"{}=phase (deg)\" says so",
        quoted(&column.name),
        column.name
    )))
}

impl Sweep {
    pub fn read(group: &RowGroup<'_>) -> Result<Self> {
        let (part, form) = (group.part.narrowed(&group.indices), Form::of(group.part));
        let (frequencies, signals) = (part.positive_numbers(&columns::F)?, form.signals(&part)?);
        let reading = |index: usize| Reading {
            origin: part.origin(index),
            frequency: frequencies[index],
            signal: signals[index],
            weight: 1.0,
        };
        let mut all: Vec<Reading> = (0..part.rows.len()).map(reading).collect();
        all.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
        Ok(Self::of(form, all))
    }

    fn of(form: Form, all: Vec<Reading>) -> Self {
        Self { form, fitted: all.iter().copied().filter(|reading| !reading.origin.masked).collect(), all }
    }

    /// An amplitude's square has the standard deviation 2σ √(|signal|² + σ²). `square` gives that sum at a frequency.
    pub fn weighted(&self, square: impl Fn(f64) -> f64) -> Self {
        let weighted = |reading: &Reading| Reading { weight: 0.5 / square(reading.frequency).sqrt(), ..*reading };
        Self::of(self.form, self.all.iter().map(weighted).collect())
    }

    pub fn range(&self) -> Span {
        Span::of(self.fitted.iter().map(|reading| reading.frequency)).unwrap_or(Span::around(1.0, 0.0))
    }

    /// With equal weights, the in-phase and the quadrature signal each have an error of 1.
    pub fn reading_errors(&self) -> ReadingErrors {
        let parts =
            if self.form == Form::AmplitudeOnly { &[&columns::AMPLITUDE][..] } else { &[&columns::RE, &columns::IM] };
        let cell = |reading: &Reading, column: &'static ColumnSpec| {
            let cell = Dependence::on(reading.origin, column, 1.0, 1.0);
            if self.form == Form::Cartesian { cell } else { cell.never_redrawn() }
        };
        ReadingErrors::one_each(
            self.fitted.iter().flat_map(|reading| parts.iter().map(move |column| cell(reading, column))),
        )
    }
}
