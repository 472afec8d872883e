//! The spread of the parameters over refitted copies of the data.

use super::figures;
use crate::engine::Fitted;
use crate::engine::statistics::deviation;
use crate::fit::{Noise, Resampling, Role};
use crate::report::{Report, Value, Warning};

impl Fitted {
    pub(super) fn add_resampling(&self, report: &mut Report, plan: Resampling, fits: &[Vec<f64>]) {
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
pub struct Spread {
    pub sorted: Vec<f64>,
    pub mean: f64,
    pub deviation: f64,
}

impl Spread {
    fn of(mut values: Vec<f64>) -> Self {
        values.sort_by(f64::total_cmp);
        let (count, median) = (values.len() as f64, values[values.len() / 2]);
        let mean = median + values.iter().map(|value| value - median).sum::<f64>() / count;
        Self { deviation: deviation(&values, mean).unwrap_or(f64::NAN), mean, sorted: values }
    }

    fn quantile(&self, share: f64) -> f64 {
        let place = share * (self.sorted.len() - 1) as f64;
        let [below, above] = [place.floor(), place.ceil()].map(|index| self.sorted[index as usize]);
        below + place.fract() * (above - below)
    }
}
