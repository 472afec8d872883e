//! Many sweeps, each fitted alone.

use rayon::prelude::*;

use super::resonances::{Labels, Outcome, resonance_rows};
use super::search::{self, Wanted};
use super::sweep::{Form, Sweep};
use crate::engine::{Calculator, Input, Outputs, Presentation, SideFit, Varied, point_with_bar};
use crate::error::{Error, Result, bail, counted, listed};
use crate::fit::{Cancel, NoiseSize, Stop};
use crate::methods::acoustic::columns::RowGroup;
use crate::report::{Axis, Figure, Series, Warning};
use crate::uncertainty::Uncertain;
use crate::units::Unit;

/// What the sweeps that could be fitted gave.
#[derive(Clone)]
pub struct Fits {
    outcomes: Vec<Outcome>,
    warnings: Vec<Warning>,
}

pub struct Batch {
    pub fits: Fits,
    pub labels: Labels,
    pub unit: Unit,
    pub singlet: usize,
    pub warnings: Vec<Warning>,
}

pub fn fit_all(input: &Input, groups: &[RowGroup<'_>], wanted: Wanted, cancel: &Cancel) -> Result<Fits> {
    let fit = |(index, sweep): (usize, Sweep)| -> Result<(Outcome, bool)> {
        let mut found = search::find(&sweep, wanted, cancel)?;
        let sweep = found.weighted(sweep);
        if sweep.form == Form::AmplitudeOnly {
            found = found.refitted(&sweep, cancel).ok_or_else(|| Error::input("its fit did not converge"))?;
        }
        if found.minimum.stop != Stop::Converged {
            bail!("its fit did not converge");
        }
        let signal = found.shape.on(&sweep);
        let fit = SideFit {
            objective: &signal.objective(),
            minimum: &found.minimum,
            readings: sweep.reading_errors(),
            has_weights: false,
            noise_size: NoiseSize::Unknown,
        };
        let values = Varied::new(&found.minimum.values, fit.errors(input, cancel).as_ref(), <[_]>::to_vec);
        Ok((Outcome::of(index, found.shape, &values, found.variance.sqrt()), found.has_trend(&sweep)))
    };
    let sweeps: Vec<Sweep> = groups.iter().map(Sweep::read).collect::<Result<_>>()?;
    let (mut outcomes, mut failures, mut trends) = (Vec::new(), Vec::new(), Vec::new());
    for (group, result) in groups.iter().zip(sweeps.into_par_iter().enumerate().map(fit).collect::<Vec<_>>()) {
        match result {
            Ok((outcome, has_trend)) => {
                trends.extend(has_trend.then_some(outcome.sweep + 1));
                outcomes.push(outcome);
            }
            Err(error) => failures.push(group.part.fault(group.indices[0], error)),
        }
    }
    cancel.check()?;
    if outcomes.is_empty() {
        bail!("no sweep could be fitted: {}", listed(&failures));
    }

    let warning = (!failures.is_empty())
        .then(|| Warning::new(format!("{} left out: {}", counted(failures.len(), "sweep"), listed(&failures))));
    let trend = (!trends.is_empty()).then(|| {
        Warning::new(format!(
            "the residuals run in a trend in sweep {}; fit it alone, or try resonances = auto",
            listed(&trends)
        ))
    });
    Ok(Fits { outcomes, warnings: warning.into_iter().chain(trend).collect() })
}

impl Calculator for Batch {
    fn outputs(&self) -> Outputs {
        Outputs {
            tables: resonance_rows(&self.labels, &self.fits.outcomes, &self.unit, self.singlet),
            ..Outputs::default()
        }
    }

    fn present(&self, _: &Outputs) -> Presentation {
        let (outcomes, unit) = (&self.fits.outcomes, &self.unit);
        let figure = |id, title, axis: Axis, ordinate: &dyn Fn(&Outcome, &[Uncertain; 3]) -> Uncertain| {
            let series = (0..3).map(|line| {
                let points = outcomes.iter().filter_map(|outcome| {
                    Some(point_with_bar(outcome.sweep as f64 + 1.0, &ordinate(outcome, outcome.lines.get(line)?)))
                });
                Series::markers("", line, points)
            });
            Figure::new(id, title, Axis::plain("sweep"), axis).with(series)
        };
        let scatter = |outcome: &Outcome, _: &[Uncertain; 3]| Uncertain::exact(outcome.scatter);
        let figures = vec![
            figure("frequencies", "Frequencies", Axis::new("f", unit), &|_, line| line[0].clone()),
            figure("widths", "Half-widths", Axis::new("g", unit), &|_, line| line[1].clone()),
            figure(
                "scatter",
                "Scatter of each fit",
                Axis::new("scatter/peak", &Unit::percent()).including([0.0]),
                &scatter,
            ),
        ];
        Presentation { figures, tables: Vec::new(), warnings: [&self.warnings[..], &self.fits.warnings].concat() }
    }
}
