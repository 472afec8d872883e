//! χ² over a grid of two parameters, on all cores.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use nalgebra::{DMatrix, Matrix3, Vector3};
use rayon::prelude::*;

use super::{LinearSystem, Objective, Role, Stop};

/// Asks work on another thread to stop.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// `count` evenly spaced values of one parameter, both ends included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GridAxis {
    pub parameter: usize,
    pub low: f64,
    pub high: f64,
    pub count: usize,
}

impl GridAxis {
    pub fn at(&self, step: usize) -> f64 {
        match step {
            0 => self.low,
            _ if step + 1 == self.count => self.high,
            _ => self.low + (self.high - self.low) * (step as f64 / (self.count - 1) as f64),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    pub x: GridAxis,
    pub y: GridAxis,
    /// Shears the grid: the second parameter is y + `slope` · (x − `pivot`).
    pub slope: f64,
    pub pivot: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SurfaceKind {
    /// The other parameters are held, except that the linear ones are solved for.
    Slice,
    /// The other free parameters are refitted in each cell.
    Profile,
}

pub struct Surface {
    /// χ² with y running fastest; NaN where the model is undefined or a refit failed.
    pub chi2: Vec<f64>,
    /// The points, less the parameters adjusted in each cell.
    pub dof: usize,
}

impl Objective<'_> {
    /// The parameters that are adjusted in each cell of a surface over `axes`.
    pub fn adjusted_on_surface(&self, axes: [usize; 2], kind: SurfaceKind) -> Vec<usize> {
        let rest = self.with_role(&axes, Role::Fixed);
        match kind {
            SurfaceKind::Slice => rest.free_linear(),
            SurfaceKind::Profile => rest.free(),
        }
    }

    /// χ² over `grid`, with the other parameters at or starting from `values`. `None` if cancelled.
    pub fn surface(&self, values: &[f64], grid: &Grid, kind: SurfaceKind, cancel: &Cancel) -> Option<Surface> {
        let axes = [grid.x.parameter, grid.y.parameter];
        let rest = self.with_role(&axes, Role::Fixed);
        let adjusted = self.adjusted_on_surface(axes, kind);
        let mut chi2 = vec![f64::NAN; grid.x.count * grid.y.count];
        let bowl = rest.bowl(values, axes, &adjusted);
        chi2.par_chunks_mut(grid.y.count).enumerate().try_for_each(|(column, chi2)| {
            let x = grid.x.at(column);
            let mut cells = values.repeat(grid.y.count);
            for (row, cell) in cells.chunks_mut(values.len()).enumerate() {
                cell[grid.x.parameter] = x;
                cell[grid.y.parameter] = grid.y.at(row) + grid.slope * (x - grid.pivot);
                rest.tie(cell);
            }
            if let Some(bowl) = &bowl {
                let steps =
                    |cell: &[f64]| Vector3::new(cell[axes[0]] - values[axes[0]], cell[axes[1]] - values[axes[1]], 1.0);
                cells
                    .chunks(values.len())
                    .zip(&mut *chi2)
                    .for_each(|(cell, chi2)| *chi2 = (bowl * steps(cell)).norm_squared());
            } else if adjusted.iter().all(|&index| self.variables[index].linear) {
                rest.slice_line(&mut cells, &adjusted, chi2, cancel);
            } else {
                rest.profile_line(&mut cells, &adjusted, chi2, cancel);
            }
            for (cell, chi2) in cells.chunks(values.len()).zip(chi2) {
                if !rest.within_bounds(cell) || !chi2.is_finite() {
                    *chi2 = f64::NAN;
                }
            }
            (!cancel.is_requested()).then_some(())
        })?;
        Some(Surface { chi2, dof: self.problem.size().saturating_sub(adjusted.len()).max(1) })
    }

    /// Where the axes and all that is adjusted are truly linear, χ² is |R (Δx, Δy, 1)|² exactly. This is R.
    fn bowl(&self, values: &[f64], axes: [usize; 2], adjusted: &[usize]) -> Option<Matrix3<f64>> {
        let is_linear = axes.iter().chain(adjusted).all(|&index| self.variables[index].linear);
        if !is_linear || self.problem.size() < 3 || self.problem.direct_solution(&mut values.to_vec(), adjusted) {
            return None;
        }
        let (own, others) = (self.linearize(values, &axes), self.jacobian(values, adjusted));
        let columns = [own.slopes.column(0).into(), own.slopes.column(1).into(), own.residuals].map(|column| {
            let mut system = LinearSystem::of(column, others.clone());
            system.solve();
            system.residuals
        });
        Some(DMatrix::from_columns(&columns).qr().r().fixed_view::<3, 3>(0, 0).into())
    }

    fn slice_line(&self, cells: &mut [f64], linear: &[usize], chi2: &mut [f64], cancel: &Cancel) {
        if self.problem.fast_scan(cells, linear, chi2) {
            return;
        }
        let mut system = LinearSystem::new(self.problem.size(), linear.len());
        for (cell, chi2) in cells.chunks_mut(self.variables.len()).zip(chi2).take_while(|_| !cancel.is_requested()) {
            *chi2 = self.solve_linear_in(cell, linear, &mut system).unwrap_or(f64::NAN);
        }
    }

    /// Starts each cell from its neighbour's minimum, and from the common start if that fails.
    fn profile_line(&self, cells: &mut [f64], adjusted: &[usize], chi2: &mut [f64], cancel: &Cancel) {
        let refit = |start: &[f64]| self.minimize(start, 50).filter(|found| found.stop != Stop::IterationLimit);
        let mut neighbour: Option<Vec<f64>> = None;
        for (cell, chi2) in cells.chunks(self.variables.len()).zip(chi2).take_while(|_| !cancel.is_requested()) {
            let warm = neighbour.take().and_then(|neighbour| {
                let mut start = cell.to_vec();
                adjusted.iter().for_each(|&index| start[index] = neighbour[index]);
                refit(&start).filter(|found| found.stop == Stop::Converged)
            });
            if let Some(minimum) = warm.or_else(|| refit(cell)) {
                *chi2 = minimum.chi2;
                neighbour = Some(minimum.values);
            }
        }
    }
}
