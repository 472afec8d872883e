//! A thermometer's readings, extrapolated to zero current.

use super::options::CELLS;
use crate::data::{columns, names};
use crate::engine::{Dependence, Input, SelectedRows};
use crate::error::{Result, unknown_name};
use crate::fit::{Sample, fit_polynomial};
use crate::methods::acoustic::columns::{RowGroup, labels};
use crate::physics::its90::FixedPoint;
use crate::uncertainty::Uncertain;

/// Rows at one temperature and different currents.
pub struct Reading<'a> {
    pub group: RowGroup<'a>,
    /// At zero current, if the rows allow.
    pub resistance: f64,
    /// What the lowest current adds to it; `None` if there is only one current.
    pub self_heating: Option<f64>,
    /// The errors of `resistance`, from a column of uncertainties.
    pub errors: Uncertain,
    pub point: Option<FixedPoint>,
}

/// A reading ends where the fixed point changes or a current comes again, unless that closes it, as in 1, √2, 1 mA.
/// R is linear in the current's square.
pub fn readings<'a>(input: &Input, part: &'a SelectedRows) -> Result<Vec<Reading<'a>>> {
    let (sigmas, sources) = (part.sigmas(&columns::R)?, input.stated_errors());
    let (resistances, currents, points) =
        (part.positive_numbers(&columns::R)?, part.sparse_numbers(&columns::CURRENT)?, labels(part, &columns::POINT));
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for index in (0..part.rows.len()).filter(|index| !part.origin(*index).masked) {
        let differ = |a: usize, b: usize| {
            let other = currents.get(b).copied().flatten().filter(|_| points[a] == points[b]);
            currents[a].zip(other).is_some_and(|(own, other)| (own / other - 1.0).abs() > 0.05)
        };
        let joins = |group: &[usize]| {
            let is_new = |from: usize| group[from..].iter().all(|other| differ(index, *other));
            let is_same_state = (resistances[index] / resistances[group[0]] - 1.0).abs() < 2e-4;
            is_new(0) || (group.len() > 1 && is_new(1) && is_same_state && !differ(index, index + 1))
        };
        match groups.last_mut().filter(|group| group.len() < 10 && joins(group)) {
            Some(group) => group.push(index),
            None => groups.push(vec![index]),
        }
    }
    let reading = |indices: Vec<usize>| {
        let samples: Vec<Sample> = indices
            .iter()
            .map(|&index| Sample { x: currents[index].unwrap_or(0.0).powi(2), y: resistances[index], sigma: 1.0 })
            .collect();
        let (line, point) = (fit_polynomial(&samples, 1), &points[indices[0]]);
        let self_heating =
            line.get(1).map(|slope| slope * samples.iter().map(|sample| sample.x).fold(f64::INFINITY, f64::min));
        let unknown = || part.fault(indices[0], unknown_name("fixed point", point, CELLS.iter().map(|cell| cell.name)));
        let key = names::key(point);
        let cell = || CELLS.iter().find(|cell| names::key(cell.name) == key || cell.aliases.contains(&key.as_str()));
        let point = (!point.is_empty()).then(|| cell().map(|cell| cell.point).ok_or_else(unknown)).transpose()?;
        let mut errors = Uncertain::exact(0.0);
        for (place, index) in indices.iter().enumerate() {
            let Some(sigma) = sigmas[*index] else { continue };
            let alone =
                samples.iter().enumerate().map(|(other, sample)| Sample { y: f64::from(other == place), ..*sample });
            let weight = fit_polynomial(&Vec::from_iter(alone), 1)[0];
            errors.add_errors(
                1.0,
                &sources.number(0.0, &Dependence::on(part.origin(*index), &columns::R, weight, sigma), 1.0),
            );
        }
        Ok(Reading { group: RowGroup { part, indices }, resistance: line[0], self_heating, errors, point })
    };
    groups.into_iter().map(reading).collect()
}
