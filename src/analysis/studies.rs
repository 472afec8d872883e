//! Checks on the covariance that take many refits: profile intervals, Monte Carlo and the bootstrap.

mod figures;

use rayon::prelude::*;

use super::{Fitted, Kind, Setting, Settings};
use crate::error::{Result, listed};
use crate::fit::{Cancel, Noise, Progress, Resampling, Role};
use crate::report::{Report, Table, Value, Warning};

pub const INTERVALS: Setting = Setting::flag(
    "profile_intervals",
    "false",
    "Whether to find each free parameter's interval from the profile of χ², which may be lopsided.",
);
pub const RESAMPLING: Setting = Setting::new(
    "resampling",
    Kind::Choice(&["none", "monte-carlo", "bootstrap"]),
    "none",
    "Refits to simulated copies of the data: with normal noise, or with the fit's own residuals drawn again.",
);
pub const COPIES: Setting = Setting::new(
    "copies",
    Kind::Count { least: 20, most: 1_000_000 },
    "2000",
    "How many copies of the data are refitted.",
);
pub const SEED: Setting = Setting::new(
    "seed",
    Kind::Count { least: 0, most: u32::MAX as usize },
    "1",
    "The same seed gives the same copies, on any number of cores.",
);
pub const SETTINGS: &[&Setting] = &[&INTERVALS, &RESAMPLING, &COPIES, &SEED];

/// About how many refits the two sides of one interval take.
const REFITS_PER_INTERVAL: usize = 40;

/// What the settings ask for.
#[derive(Clone, Copy, PartialEq)]
pub struct Studies {
    has_intervals: bool,
    resampling: Option<Resampling>,
}

impl Studies {
    /// Whether one of the two switches among the settings stands at `text`, which is not its default.
    pub fn asks_for(self, setting: &Setting, text: &str) -> bool {
        if setting.name == INTERVALS.name {
            return self.has_intervals;
        }
        self.resampling.is_some_and(|plan| (plan.noise == Noise::Residuals) == (text == "bootstrap"))
    }

    pub(super) fn read(settings: &Settings) -> Result<Self> {
        let (copies, seed) = (settings.count(&COPIES)?.unwrap_or(2000), settings.count(&SEED)?.unwrap_or(1) as u64);
        let noise = match settings.choice(&RESAMPLING)? {
            Some("monte-carlo") => Some(Noise::Normal(1.0)),
            Some("bootstrap") => Some(Noise::Residuals),
            _ => None,
        };
        Ok(Self {
            has_intervals: settings.flag(&INTERVALS)? == Some(true),
            resampling: noise.map(|noise| Resampling { noise, copies, seed }),
        })
    }
}

impl Fitted {
    /// The refits that its studies will take; none if there are none to do.
    pub fn study_steps(&self) -> usize {
        let (free, Studies { has_intervals, resampling }) = (self.objective().free().len(), self.studies);
        let steps = usize::from(has_intervals) * free * REFITS_PER_INTERVAL + resampling.map_or(0, |plan| plan.copies);
        if self.converged() && free > 0 { steps } else { 0 }
    }

    /// The figures, tables and warnings of its studies. `None` if cancelled.
    pub fn study(&self, progress: &Progress, cancel: &Cancel) -> Option<Report> {
        let (mut report, can_refit) = (Report::default(), self.study_steps() > 0);
        if self.studies.has_intervals && can_refit {
            self.add_intervals(&mut report, progress, cancel);
        }
        if let Some(mut plan) = self.studies.resampling.filter(|_| can_refit) {
            if plan.noise != Noise::Residuals {
                plan.noise = Noise::Normal(self.chi2_unit().sqrt());
            }
            self.add_resampling(
                &mut report,
                plan,
                &self.objective().resample(&self.minimum.values, plan, progress, cancel)?,
            );
        }
        (!cancel.is_requested()).then_some(report)
    }

    /// A parameter's standard error from the scatter alone, which is all that the studies see.
    fn statistical_sigma(&self, index: usize) -> Option<f64> {
        let covariance = self.covariance()?;
        Some(
            covariance
                .displacements()
                .zip(covariance.sources())
                .filter(|(_, source)| source.is_none())
                .map(|(values, _)| values[index].eps)
                .fold(0.0, f64::hypot),
        )
    }

    /// A table with a row for each of the parameters `indices`.
    fn study_table(&self, id: &'static str, title: &str, indices: &[usize]) -> Table {
        let rows = || indices.iter().map(|index| (*index, &self.parameters[*index]));
        Table::new(id, title)
            .plain("name", rows().map(|(_, parameter)| parameter.name.as_str()))
            .plain("unit", rows().map(|(_, parameter)| &parameter.unit))
            .plain(
                "value",
                rows().map(|(index, parameter)| Value::of(Some(self.minimum.values[index]), &parameter.unit)),
            )
            .plain(
                "statistical",
                rows().map(|(index, parameter)| Value::of(self.statistical_sigma(index), &parameter.unit.difference())),
            )
    }

    fn add_intervals(&self, report: &mut Report, progress: &Progress, cancel: &Cancel) {
        let (objective, best) = (self.objective(), &self.minimum.values);
        let free = objective.free();
        let step = |index: usize| {
            self.statistical_sigma(index)
                .filter(|sigma| sigma.is_normal())
                .unwrap_or_else(|| self.slider_reach(index) / 5.0)
        };
        let profile = |&index: &usize| {
            let sides = objective.profile_interval(&self.minimum, index, self.chi2_unit(), step(index), cancel);
            progress.advance(REFITS_PER_INTERVAL);
            sides
        };
        let profiles: Vec<_> = free.par_iter().map(profile).collect();
        let rows = || free.iter().zip(&profiles).map(|(&index, sides)| (index, &self.parameters[index], sides));
        let offset = |side: usize| {
            rows().map(move |(index, parameter, sides)| {
                Value::of(sides[side].limits[0].map(|limit| limit - best[index]), &parameter.unit.difference())
            })
        };
        let table = self
            .study_table("intervals", "Profile intervals", &free)
            .plain("minus", offset(0))
            .plain("plus", offset(1));
        let table = [("low_68", 0, 0), ("high_68", 1, 0), ("low_95", 0, 1), ("high_95", 1, 1)].into_iter().fold(
            table,
            |table, (name, side, level)| {
                table.plain(
                    name,
                    rows().map(|(_, parameter, sides)| Value::of(sides[side].limits[level], &parameter.unit)),
                )
            },
        );
        report.tables.push(table);
        report.figures.push(figures::profiles(rows().map(|(index, parameter, sides)| {
            let path = sides[0]
                .path
                .iter()
                .rev()
                .chain(&sides[1].path)
                .map(|[value, height]| [(value - best[index]) / step(index), height * height]);
            (parameter.symbol.as_str(), path.collect())
        })));

        let open = rows().flat_map(|(_, parameter, sides)| {
            ["below", "above"]
                .into_iter()
                .zip(sides)
                .filter(|(_, side)| side.limits[1].is_none())
                .map(|(side, _)| format!("{} {side}", parameter.name))
        });
        let open: Vec<String> = open.collect();
        report.warnings.extend((!open.is_empty()).then(|| Warning::new(format!("the 95 % interval is open for {}: a bound or the end of the model comes first, or the data set no limit", listed(open)))));
        let is_off = |index: usize, limit: Option<f64>| {
            limit
                .zip(self.statistical_sigma(index))
                .is_some_and(|(limit, sigma)| ((limit - best[index]).abs() / sigma - 1.0).abs() > 0.2)
        };
        let lopsided: Vec<&String> = rows()
            .filter(|(index, _, sides)| sides.iter().any(|side| is_off(*index, side.limits[0])))
            .map(|(_, parameter, _)| &parameter.name)
            .collect();
        report.warnings.extend((!lopsided.is_empty()).then(|| {
            Warning::new(format!(
                "the profile differs from the covariance by over 20 % for {}; quote the interval",
                listed(lopsided)
            ))
        }));
    }

    fn add_resampling(&self, report: &mut Report, plan: Resampling, fits: &[Vec<f64>]) {
        if fits.len() < plan.copies {
            let text = format!(
                "{} of the {} copies could not be fitted, and are left out",
                plan.copies - fits.len(),
                plan.copies
            );
            report.warnings.push(if 100 * fits.len() < 99 * plan.copies {
                Warning::new(text)
            } else {
                Warning::note(text)
            });
        }
        if fits.len() < 10 {
            return;
        }
        let varied: Vec<usize> = self.objective().indices(|variable| variable.role != Role::Fixed);
        let spreads: Vec<Spread> =
            varied.iter().map(|index| Spread::of(fits.iter().map(|values| values[*index]).collect())).collect();
        let rows = || varied.iter().map(|index| &self.parameters[*index]).zip(&spreads);
        let title = if plan.noise == Noise::Residuals { "Bootstrap" } else { "Monte Carlo" };
        let table = self
            .study_table("resampling", title, &varied)
            .plain(
                "deviation",
                rows().map(|(parameter, spread)| Value::of(Some(spread.deviation), &parameter.unit.difference())),
            )
            .plain("mean", rows().map(|(parameter, spread)| Value::of(Some(spread.mean), &parameter.unit)));
        let quantiles = [("low_68", 0.158_655), ("high_68", 0.841_345), ("low_95", 0.022_750), ("high_95", 0.977_250)];
        let table = quantiles.into_iter().fold(table, |table, (name, share)| {
            table
                .plain(name, rows().map(|(parameter, spread)| Value::of(Some(spread.quantile(share)), &parameter.unit)))
        });
        report.tables.push(table.plain("copies", varied.iter().map(|_| fits.len())));

        // The surface's own parameters come first.
        let mut drawn: Vec<(usize, &Spread)> = varied
            .iter()
            .copied()
            .zip(&spreads)
            .filter(|(index, spread)| self.parameters[*index].variable.role == Role::Free && spread.deviation > 0.0)
            .collect();
        drawn.sort_by_key(|(index, _)| !self.parameters[*index].names().any(|name| self.method.axes.contains(&name)));
        report.figures.extend(figures::corner(
            title,
            &drawn.iter().map(|(index, spread)| (&self.parameters[*index], *index, *spread)).collect::<Vec<_>>(),
            fits,
        ));
        let histogram = |(id, (index, spread)): (&'static str, &(usize, &Spread))| {
            figures::histogram(
                id,
                &self.parameters[*index],
                spread,
                self.statistical_sigma(*index).map(|sigma| [self.minimum.values[*index], sigma]),
            )
        };
        report.figures.extend(figures::HISTOGRAMS.into_iter().zip(&drawn).map(histogram));
    }
}

/// One parameter over all the copies.
struct Spread {
    sorted: Vec<f64>,
    mean: f64,
    deviation: f64,
}

impl Spread {
    fn of(mut values: Vec<f64>) -> Self {
        values.sort_by(f64::total_cmp);
        let (count, median) = (values.len() as f64, values[values.len() / 2]);
        let mean = median + values.iter().map(|value| value - median).sum::<f64>() / count;
        Self {
            deviation: (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0)).sqrt(),
            mean,
            sorted: values,
        }
    }

    fn quantile(&self, share: f64) -> f64 {
        let place = share * (self.sorted.len() - 1) as f64;
        let [below, above] = [place.floor(), place.ceil()].map(|index| self.sorted[index as usize]);
        below + place.fract() * (above - below)
    }
}
