//! Each result's uncertainty, source by source, as in the GUM (JCGM 100:2008).

use indexmap::IndexMap;

use super::Fitted;
use crate::report::{Estimate, Table, Value};
use crate::units::format;

const SCATTER: &str = "statistical";

impl Fitted {
    /// What causes each of an estimate's shifts.
    fn shift_sources(&self) -> Vec<&str> {
        let of_covariance = self.covariance().into_iter().flat_map(|covariance| covariance.sources());
        of_covariance
            .map(|source| source.unwrap_or(SCATTER))
            .chain(self.effects.iter().map(|effect| effect.source.as_str()))
            .collect()
    }

    /// Gives every estimate one shift for each displacement of the covariance, so that the settings' can follow.
    pub(super) fn align_shifts(&self, estimates: &mut [Estimate]) {
        let count = self.covariance().map_or(0, |covariance| covariance.sources().count());
        estimates
            .iter_mut()
            .filter(|estimate| estimate.shifts.len() != count)
            .for_each(|estimate| estimate.shifts = vec![0.0; count]);
    }

    /// `None` if no result has an uncertainty.
    pub(super) fn budget_table(&self, estimates: &[Estimate]) -> Option<Table> {
        let (sources, rows) = (self.shift_sources(), || {
            estimates.iter().filter(|estimate| estimate.sigma.is_some_and(|sigma| sigma > 0.0))
        });
        let mut columns: IndexMap<&str, Vec<f64>> = sources.iter().map(|source| (*source, Vec::new())).collect();
        for (source, column) in &mut columns {
            let own = |estimate: &Estimate| {
                estimate
                    .shifts
                    .iter()
                    .zip(&sources)
                    .filter(|(_, own)| *own == source)
                    .map(|(shift, _)| *shift)
                    .fold(0.0, f64::hypot)
            };
            column.extend(rows().map(own));
        }
        // What a method adds itself, such as the error of cutting a series off, or brings from an earlier fit.
        columns.insert("other", rows().map(Estimate::unshared_sigma).collect());
        columns.retain(|_, column| column.iter().any(|size| *size > 0.0));

        let size = |estimate: &Estimate, size: Option<f64>| Value::of(size, &estimate.unit.difference());
        let table = Table::new("uncertainties", "Budget")
            .plain("name", rows().map(|estimate| estimate.name.as_str()))
            .plain("value", rows().map(|estimate| Value::of(Some(estimate.value), &estimate.unit)))
            .plain("unit", rows().map(|estimate| &estimate.unit));
        let table = columns.iter().fold(table, |table, (source, column)| {
            table.plain(source, rows().zip(column).map(|(estimate, own)| size(estimate, Some(*own))))
        });
        // Welch–Satterthwaite (G.4.1). Only an uncertainty that was scaled by the scatter has few degrees of freedom.
        let freedom = |(row, estimate): (usize, &Estimate)| {
            let share = columns.get(SCATTER).filter(|_| self.scaled)?[row] / estimate.sigma?;
            Some(format::rounded(self.dof as f64 / share.powi(4), 3)).filter(|freedom| *freedom < 1e6)
        };
        let table = table
            .plain("combined", rows().map(|estimate| size(estimate, estimate.sigma)))
            .plain("k", rows().map(|_| self.coverage_factor))
            .plain(
                "expanded",
                rows().map(|estimate| size(estimate, estimate.sigma.map(|sigma| self.coverage_factor * sigma))),
            )
            .plain("dof_effective", rows().enumerate().map(freedom));
        (table.rows() > 0 && !(self.is_calculation() && self.effects.is_empty())).then_some(table)
    }
}
