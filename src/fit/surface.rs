//! χ² over a grid of two parameters, on all cores.

use rayon::prelude::*;

use super::linearised::Linearised;
use super::{Cancel, LinearSystem, Objective, Role};
use crate::physics::kernels::UNDECIDED;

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

impl Grid {
    fn axes(&self) -> [usize; 2] {
        [self.x.parameter, self.y.parameter]
    }

    /// Puts the two parameters of each cell of `column` into `cells`. `ys` are all the values of the second axis.
    fn lay_out(&self, column: usize, ys: &[f64], cells: &mut [f64]) {
        let (x, width) = (self.x.at(column), cells.len() / ys.len());
        for (cell, y) in cells.chunks_mut(width).zip(ys) {
            (cell[self.x.parameter], cell[self.y.parameter]) = (x, y + self.slope * (x - self.pivot));
        }
    }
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
        let (rest, shortcuts) = (self.with_role(&grid.axes(), Role::Fixed), self.problem.own_fast_paths());
        let adjusted = self.adjusted_on_surface(grid.axes(), kind);
        let is_linear = |index: &usize| self.variables[*index].linear;
        if !adjusted.iter().all(is_linear) {
            let linearised = Linearised::new(&rest, values, grid.axes(), &adjusted);
            return rest.by_lines(values, grid, &adjusted, cancel, |cells, chi2| {
                rest.profile_line(cells, &linearised, chi2, cancel)
            });
        }
        if grid.axes().iter().all(is_linear) && !shortcuts.solve_directly(&mut values.to_vec(), &adjusted) {
            return rest.bowl(values, grid, &adjusted, cancel);
        }
        let slice = |grid: &Grid| {
            rest.by_lines(values, grid, &adjusted, cancel, |cells, chi2| {
                rest.slice_line(cells, &adjusted, chi2, cancel)
            })
        };
        if grid.slope != 0.0 || shortcuts.quickest_axis() != Some(grid.x.parameter) || grid.x.count < grid.y.count / 2 {
            return slice(grid);
        }
        let turned = slice(&Grid { x: grid.y, y: grid.x, ..*grid })?;
        let column = |column: usize| turned.chi2[column..].iter().step_by(grid.x.count).copied();
        Some(Surface { chi2: (0..grid.x.count).flat_map(column).collect(), dof: turned.dof })
    }

    /// The same surface to first order in the residuals about `values`. It costs one Jacobian, however fine the grid.
    pub fn sketch(&self, values: &[f64], grid: &Grid, kind: SurfaceKind, cancel: &Cancel) -> Option<Surface> {
        let (rest, mut centre) = (self.with_role(&grid.axes(), Role::Fixed), values.to_vec());
        rest.tie(&mut centre);
        rest.bowl(&centre, grid, &self.adjusted_on_surface(grid.axes(), kind), cancel)
    }

    fn bowl(&self, values: &[f64], grid: &Grid, adjusted: &[usize], cancel: &Cancel) -> Option<Surface> {
        let bowl = Linearised::new(self, values, grid.axes(), adjusted);
        self.by_lines(values, grid, adjusted, cancel, |cells, chi2| {
            cells.chunks(values.len()).zip(chi2).for_each(|(cell, chi2)| *chi2 = bowl.chi2(cell));
        })
    }

    /// Shares the grid's columns among the cores. `fill` gets a column's cells, the values of each laid end to end.
    fn by_lines(
        &self,
        values: &[f64],
        grid: &Grid,
        adjusted: &[usize],
        cancel: &Cancel,
        fill: impl Fn(&mut [f64], &mut [f64]) + Sync,
    ) -> Option<Surface> {
        // Only the axes and the refitted parameters can leave their bounds.
        let bounded: Vec<usize> = grid
            .axes()
            .into_iter()
            .chain(adjusted.iter().copied().filter(|index| !self.variables[*index].linear))
            .collect();
        let ys: Vec<f64> = (0..grid.y.count).map(|row| grid.y.at(row)).collect();
        // Zeros cost nothing until they are written, which each core then does for itself.
        let mut chi2 = vec![0.0; grid.x.count * grid.y.count];
        chi2.par_chunks_mut(grid.y.count).with_max_len(4).enumerate().try_for_each(|(column, chi2)| {
            (!cancel.is_requested()).then_some(())?;
            let mut cells = values.repeat(grid.y.count);
            grid.lay_out(column, &ys, &mut cells);
            self.tie_each(&mut cells);
            chi2.fill(f64::NAN);
            fill(&mut cells, chi2);
            for &index in &bounded {
                let bounds = self.variables[index].bounds;
                for (cell, chi2) in cells.chunks_exact(values.len()).zip(&mut *chi2) {
                    *chi2 = if bounds.contains(cell[index]) && chi2.is_finite() { *chi2 } else { f64::NAN };
                }
            }
            (!cancel.is_requested()).then_some(())
        })?;
        Some(Surface { chi2, dof: self.problem.size().saturating_sub(adjusted.len()).max(1) })
    }

    fn slice_line(&self, cells: &mut [f64], linear: &[usize], chi2: &mut [f64], cancel: &Cancel) {
        if !self.problem.own_fast_paths().scan(cells, linear, chi2) {
            chi2.fill(UNDECIDED);
        }
        let (left, mut system) =
            (cells.chunks_mut(self.variables.len()).zip(chi2).filter(|(_, chi2)| **chi2 == UNDECIDED), None);
        for (cell, chi2) in left.take_while(|_| !cancel.is_requested()) {
            let system = system.get_or_insert_with(|| LinearSystem::new(self.problem.size(), linear.len()));
            *chi2 = self.solve_linear_in(cell, linear, system).unwrap_or(f64::NAN);
        }
    }
}
