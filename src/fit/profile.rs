//! One line of a profile surface, where each cell is a refit.

use super::linearised::Linearised;
use super::refine::Refiner;
use super::{Cancel, Objective};
use crate::physics::EXTRAPOLATION;

impl Objective<'_> {
    /// Starts at the cell nearest the valley and works outward, so that the refits stay with the best fit's minimum.
    pub(super) fn profile_line(&self, cells: &mut [f64], linearised: &Linearised, chi2: &mut [f64], cancel: &Cancel) {
        let (width, adjusted) = (self.variables.len(), &linearised.adjusted);
        let rises: Vec<f64> = cells.chunks(width).map(|cell| linearised.chi2(cell)).collect();
        let first = (0..rises.len()).min_by(|a, b| rises[*a].total_cmp(&rises[*b])).unwrap_or(0);
        let mut refiner = Refiner::new(self);
        let walks: [Vec<usize>; 2] = [(first..chi2.len()).collect(), (0..first).rev().collect()];
        for (row, step) in walks[0]
            .iter()
            .map(|row| (*row, 1))
            .chain(walks[1].iter().map(|row| (*row, -1)))
            .take_while(|_| !cancel.is_requested())
        {
            let behind = |back: isize| {
                row.checked_add_signed(-step * back).filter(|row| chi2.get(*row).is_some_and(|chi2| chi2.is_finite()))
            };
            let known: Vec<usize> = (1..=4).map_while(behind).collect();
            let common = cells[row * width..][..width].to_vec();
            // The polynomial through the minima behind it, one cell further on.
            let weights = EXTRAPOLATION[known.len()];
            let mut cell = common.clone();
            for (column, &index) in adjusted.iter().enumerate() {
                let extrapolated =
                    known.iter().zip(weights).map(|(row, weight)| weight * cells[row * width + index]).sum();
                cell[index] = self.variables[index].bounds.clamp(if known.len() < 2 {
                    linearised.response(&common, column, known.first().map(|row| &cells[row * width..][..width]))
                } else {
                    extrapolated
                });
            }
            let afresh = |refiner: &mut Refiner<'_>, cell: &mut Vec<f64>| {
                cell.clone_from(&common);
                refiner.refit(cell)
            };
            chi2[row] = refiner.refit(&mut cell).or_else(|| afresh(&mut refiner, &mut cell)).unwrap_or(f64::NAN);
            cells[row * width..][..width].copy_from_slice(&cell);
        }
    }
}
