//! The densities beside the curve, and its x0.

use super::model::{CoexistenceModel, Curve};
use super::readings::Saturated;
use crate::engine::{Evaluation, Outputs, Rows};
use crate::methods::critical::constants::X0;
use crate::units::Unit;

impl CoexistenceModel {
    pub(super) fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let (curve, all) = (Curve::of(at.values), || self.all.iter());
        let outliers = at.outliers_among(all().map(|point| !point.origin.masked));
        let deviation = |point: &Saturated| point.density - curve.density(point.temperature, point.phase);
        let points = Rows::with_lines("points", "Points", all().map(|point| point.origin))
            .quantity("T", &self.temperature_unit, all().map(|point| point.temperature))
            .plain("phase", all().map(|point| point.phase.name()))
            .quantity("rho", &self.density_unit, all().map(|point| point.density))
            .quantity("rho_calc", &self.density_unit, all().map(|point| curve.density(point.temperature, point.phase)))
            .plain(
                "residual",
                all().map(|point| deviation(point) / if self.is_weighted { point.sigma } else { at.scatter }),
            )
            .plain("outlier", outliers.iter().copied())
            .plain("masked", all().map(|point| point.origin.masked));
        let x0 = at.derive(&X0, &Unit::one(), |values| Curve::of(values).x0());
        Outputs { values: vec![x0], tables: vec![points], ..Outputs::default() }
    }
}
