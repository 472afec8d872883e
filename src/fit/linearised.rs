//! A surface to first order in the residuals, which is a bowl.

use nalgebra::{DMatrix, Matrix3, Vector3};

use super::{LinearSystem, Objective};

/// The residuals to first order about `centre`, with the adjusted parameters solved for. It is exact for a linear model.
pub struct Linearised {
    centre: Vec<f64>,
    axes: [usize; 2],
    pub adjusted: Vec<usize>,
    /// What a unit step along each axis does to the adjusted parameters.
    responses: [Vec<f64>; 2],
    /// χ² is |triangle · (Δx, Δy, 1)|².
    triangle: Matrix3<f64>,
}

impl Linearised {
    pub fn new(objective: &Objective<'_>, centre: &[f64], axes: [usize; 2], adjusted: &[usize]) -> Self {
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

    pub fn chi2(&self, cell: &[f64]) -> f64 {
        let [x, y] = self.axes.map(|index| cell[index] - self.centre[index]);
        (self.triangle * Vector3::new(x, y, 1.0)).norm_squared()
    }

    /// The adjusted parameter number `column` in `cell`, going from a `solved` cell or else from the centre.
    pub fn response(&self, cell: &[f64], column: usize, solved: Option<&[f64]>) -> f64 {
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
