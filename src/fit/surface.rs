//! χ² over a grid of two parameters, on all cores.

use nalgebra::{DMatrix, Matrix3, Vector3};
use rayon::prelude::*;

use super::refine::Refiner;
use super::{Cancel, LinearSystem, Objective, Role};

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
        let is_linear = |index: &usize| self.variables[*index].linear;
        let needs_fits = !adjusted.iter().all(is_linear);
        let is_bowl =
            !needs_fits && axes.iter().all(is_linear) && !self.problem.direct_solution(&mut values.to_vec(), &adjusted);
        let linearised = (is_bowl || needs_fits).then(|| Linearised::new(&rest, values, axes, &adjusted));
        // Only the axes and the refitted parameters can leave their bounds.
        let bounded: Vec<usize> =
            axes.into_iter().chain(adjusted.iter().copied().filter(|index| !is_linear(index))).collect();
        chi2.par_chunks_mut(grid.y.count).enumerate().try_for_each(|(column, chi2)| {
            let x = grid.x.at(column);
            let mut cells = values.repeat(grid.y.count);
            for (row, cell) in cells.chunks_mut(values.len()).enumerate() {
                cell[grid.x.parameter] = x;
                cell[grid.y.parameter] = grid.y.at(row) + grid.slope * (x - grid.pivot);
            }
            rest.tie_each(&mut cells);
            match &linearised {
                Some(bowl) if is_bowl => {
                    cells.chunks(values.len()).zip(&mut *chi2).for_each(|(cell, chi2)| *chi2 = bowl.chi2(cell))
                }
                Some(linearised) => rest.profile_line(&mut cells, linearised, chi2, cancel),
                None => rest.slice_line(&mut cells, &adjusted, chi2, cancel),
            }
            for (cell, chi2) in cells.chunks(values.len()).zip(chi2) {
                if !bounded.iter().all(|&index| rest.variables[index].bounds.contains(cell[index])) || !chi2.is_finite()
                {
                    *chi2 = f64::NAN;
                }
            }
            (!cancel.is_requested()).then_some(())
        })?;
        Some(Surface { chi2, dof: self.problem.size().saturating_sub(adjusted.len()).max(1) })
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

    /// Starts at the cell nearest the valley and works outward, so that the refits stay with the best fit's minimum.
    fn profile_line(&self, cells: &mut [f64], linearised: &Linearised, chi2: &mut [f64], cancel: &Cancel) {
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
            let weights: &[f64] =
                [&[][..], &[1.0], &[2.0, -1.0], &[3.0, -3.0, 1.0], &[4.0, -6.0, 4.0, -1.0]][known.len()];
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

/// The residuals to first order about `centre`, with the adjusted parameters solved for. It is exact for a linear model.
struct Linearised {
    centre: Vec<f64>,
    axes: [usize; 2],
    adjusted: Vec<usize>,
    /// What a unit step along each axis does to the adjusted parameters.
    responses: [Vec<f64>; 2],
    /// χ² is |triangle · (Δx, Δy, 1)|².
    triangle: Matrix3<f64>,
}

impl Linearised {
    fn new(objective: &Objective<'_>, centre: &[f64], axes: [usize; 2], adjusted: &[usize]) -> Self {
        let (own, others) = (objective.linearize(centre, &axes), objective.jacobian(centre, adjusted));
        let [(x, along_x), (y, along_y), (rest, _)] =
            [own.slopes.column(0).into(), own.slopes.column(1).into(), own.residuals].map(|column| {
                let mut system = LinearSystem::of(column, others.clone());
                let response = system.solve().to_vec();
                (system.residuals, response)
            });
        let columns = DMatrix::from_columns(&[x, y, rest]).resize_vertically(objective.problem.size().max(3), 0.0);
        Self {
            centre: centre.to_vec(),
            axes,
            adjusted: adjusted.to_vec(),
            responses: [along_x, along_y],
            triangle: columns.qr().r().fixed_view::<3, 3>(0, 0).into(),
        }
    }

    fn chi2(&self, cell: &[f64]) -> f64 {
        let [x, y] = self.axes.map(|index| cell[index] - self.centre[index]);
        (self.triangle * Vector3::new(x, y, 1.0)).norm_squared()
    }

    /// The adjusted parameter number `column` in `cell`, going from a `solved` cell or else from the centre.
    fn response(&self, cell: &[f64], column: usize, solved: Option<&[f64]>) -> f64 {
        let from = solved.unwrap_or(&self.centre);
        let change: f64 = self
            .axes
            .iter()
            .zip(&self.responses)
            .map(|(&axis, response)| response[column] * (cell[axis] - from[axis]))
            .sum();
        from[self.adjusted[column]] + if change.is_finite() { change } else { 0.0 }
    }
}
