//! Each free parameter's interval, from the profile of χ².

use rayon::prelude::*;

use super::figures;
use super::run::REFITS_PER_INTERVAL;
use crate::engine::Fitted;
use crate::engine::graph::Context;
use crate::error::listed;
use crate::report::{Report, Table, Value, Warning};

impl Fitted {
    /// The error that the profile would give if χ² were a parabola. A series' priors are part of its χ².
    fn curvature_sigma(&self, index: usize) -> Option<f64> {
        if self.model.prior_count() == 0 {
            return self.statistical_sigma(index);
        }
        Some(self.objective().covariance(&self.minimum().values, self.chi2_unit()).ok()?.sigma(index))
    }

    pub(super) fn add_intervals(&self, report: &mut Report, context: &Context) {
        let Context { progress, cancel, .. } = context;
        let (objective, best) = (self.objective(), &self.minimum().values);
        let free = self.shown_free();
        let step = |index: usize| {
            self.curvature_sigma(index)
                .filter(|sigma| sigma.is_normal())
                .unwrap_or_else(|| self.slider_half_width(index) / 5.0)
        };
        let profile = |&index: &usize| {
            let sides = objective.profile_interval(self.minimum(), index, self.chi2_unit(), step(index), cancel);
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
        let statistical =
            rows().map(|(index, parameter, _)| Value::of(self.statistical_sigma(index), &parameter.unit.difference()));
        let table = Table::new("intervals", "Profile intervals")
            .plain("name", rows().map(|(_, parameter, _)| parameter.name.as_str()))
            .plain("unit", rows().map(|(_, parameter, _)| &parameter.unit))
            .plain("value", rows().map(|(index, parameter, _)| Value::of(Some(best[index]), &parameter.unit)))
            .plain("statistical", statistical)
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
        if !open.is_empty() {
            let cause = "a bound or the end of the model comes first, or the data set no limit";
            report.warnings.push(Warning::new(format!("the 95 % interval is open for {}: {cause}", listed(open))));
        }
        let is_off = |index: usize, limit: Option<f64>| {
            limit
                .zip(self.curvature_sigma(index))
                .is_some_and(|(limit, sigma)| ((limit - best[index]).abs() / sigma - 1.0).abs() > 0.2)
        };
        let lopsided: Vec<&String> = rows()
            .filter(|(index, _, sides)| {
                !self.has_correlated_rows() && sides.iter().any(|side| is_off(*index, side.limits[0]))
            })
            .map(|(_, parameter, _)| &parameter.name)
            .collect();
        report.warnings.extend((!lopsided.is_empty()).then(|| {
            Warning::new(format!(
                "the profile differs from the covariance by over 20 % for {}; quote the interval",
                listed(lopsided)
            ))
        }));
    }
}
