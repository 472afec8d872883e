//! The ideal cylinder that comes nearest to some modes' wavenumbers. k² = (lπ)²/L² + χ²/a² is linear in 1/L² and 1/a².

use std::collections::BTreeMap;

use nalgebra::DMatrix;

use crate::error::{Error, Result, bail};
use crate::physics::Real;
use crate::physics::cylinder::Mode;

pub struct IdealCylinder {
    /// L or a, where the modes do not determine it.
    pub given: [Option<f64>; 2],
    modes: Vec<Mode>,
    /// For each dimension that is found, the weight of each mode's k² in its inverse square.
    weights: DMatrix<f64>,
    /// The modes that alone decide a dimension, so that no other checks them.
    pub unchecked: Vec<Mode>,
}

impl IdealCylinder {
    /// `rough` need only be near enough to weight the modes alike. `typed` are L and a.
    pub fn new(rough: &BTreeMap<Mode, f64>, typed: [Option<f64>; 2]) -> Result<Self> {
        let modes: Vec<Mode> = rough.keys().copied().collect();
        let direction = |mode: &Mode| mode.eigenvalues()[1].atan2(mode.eigenvalues()[0]);
        let mut given = [None; 2];
        if modes.iter().all(|mode| (direction(mode) - direction(&modes[0])).abs() < 1e-9) {
            let place = usize::from(modes[0].longitudinal > 0);
            let lack = || {
                Error::input(format!("these modes do not give both dimensions; set {}", ["length", "radius"][place]))
            };
            given[place] = Some(typed[place].ok_or_else(lack)?);
        }
        let found: Vec<usize> = (0..2).filter(|place| given[*place].is_none()).collect();
        let design = DMatrix::from_fn(modes.len(), found.len(), |row, column| {
            (modes[row].eigenvalues()[found[column]] / rough[&modes[row]]).powi(2)
        });
        let inverse = (design.transpose() * &design).try_inverse().map(|inverse| inverse * design.transpose());
        let Some(mut weights) = inverse else { bail!("these modes do not tell the length from the radius") };
        let leverages = (&design * &weights).diagonal();
        let unchecked =
            modes.iter().zip(&leverages).filter(|(_, leverage)| **leverage > 0.999).map(|(mode, _)| *mode).collect();
        for (mut column, wavenumber) in weights.column_iter_mut().zip(rough.values()) {
            column /= wavenumber.powi(2);
        }
        let own = Self { given, modes, weights, unchecked };
        if !own.size(&Vec::from_iter(rough.values().copied())).iter().all(|length| length.is_normal()) {
            bail!("no cylinder has these modes at these frequencies; check the column mode");
        }
        Ok(own)
    }

    /// L and a, from a wavenumber for each mode in their order.
    pub fn size<D: Real>(&self, wavenumbers: &[D]) -> [D; 2] {
        let known = |mode: &Mode| {
            (0..2).filter_map(|place| Some((mode.eigenvalues()[place] / self.given[place]?).powi(2))).sum::<f64>()
        };
        let mut rows = self.weights.row_iter();
        self.given.map(|given| {
            given.map(D::from).unwrap_or_else(|| {
                let weights = Vec::from_iter(rows.next().iter().flatten().copied());
                let terms = self
                    .modes
                    .iter()
                    .zip(wavenumbers)
                    .zip(weights)
                    .map(|((mode, own), weight)| (own.powi(2) - known(mode)) * weight);
                terms.sum::<D>().sqrt().recip()
            })
        })
    }

    /// How many dimensions are found.
    pub fn unknowns(&self) -> usize {
        self.weights.nrows()
    }
}
