//! The points beside the polynomial, Z at round pressures, and B and C.

use super::model::{ExpansionModel, State};
use crate::engine::{Evaluation, Outputs, Rows, derived};
use crate::fit::Equations;
use crate::methods::burnett::reduction::virials_rows;
use crate::physics::{GAS_CONSTANT, Real, polynomial};
use crate::uncertainty::Uncertain;
use crate::units::Unit;

impl ExpansionModel {
    pub(super) fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let ([temperature_unit, pressure_unit, volume_unit], percent) = (&self.units, Unit::percent());
        let calculated = |state: &State| polynomial(at.values, self.abscissa(state));
        let deviation = |state: &State| self.deviation(at.values, state);
        let outliers = at.outliers_among(self.states.iter().map(|state| !state.origin.masked));
        let states = || self.states.iter();
        let points = Rows::of_inputs("points", "Points", states().map(|state| state.origin))
            .quantity("T", temperature_unit, states().map(|_| self.temperature))
            .quantity("P", pressure_unit, states().map(|state| state.pressure))
            .quantity("rho", &volume_unit.pow(-1), states().map(|state| state.density))
            .plain("Z", states().map(|state| state.z))
            .plain("Z_calc", states().map(calculated))
            .quantity("deviation", &percent, states().map(deviation))
            .plain("residual", states().map(|state| (state.z - calculated(state)) / at.scatter))
            .plain("outlier", outliers.iter().copied())
            .plain("masked", states().map(|state| state.origin.masked));
        let mean = self.fitted().map(|state| deviation(state).abs()).sum::<f64>() / self.points() as f64;
        let mean = derived("mean_deviation", "mean |ΔZ/Z|", "The mean size of the relative deviations.")
            .result(Uncertain::exact(mean), &percent);
        // In density, and from Z = 1, a₁ and a₂ are B and C. Those of a reduction's points do not weight a later fit.
        let virials = (!self.in_pressure && at.values[0] == 1.0).then(|| {
            let coefficients = (1..=self.degree).map(|index| at.parameter(index));
            virials_rows(
                self.temperature,
                [temperature_unit, volume_unit],
                coefficients,
                (!self.has_reduced_input).then_some([0.0; 2]),
            )
        });
        let tables = [points, self.round_rows(at)].into_iter().chain(virials).collect();
        Outputs { values: vec![mean], tables, ..Outputs::default() }
    }

    /// Z at a pressure. In density it is the root of P = ρRT Z(ρ) nearest the data, or NaN if Newton's method finds none.
    fn z_at<D: Real>(&self, coefficients: &[D], pressure: f64) -> D {
        if self.in_pressure {
            return polynomial(coefficients, D::from(pressure));
        }
        let ideal = pressure / (GAS_CONSTANT * self.temperature);
        let sample = self.states.iter().step_by(self.states.len().div_ceil(1000)).filter(|state| !state.origin.masked);
        let nearest = sample.min_by(|a, b| (a.pressure - pressure).abs().total_cmp(&(b.pressure - pressure).abs()));
        let slopes: Vec<D> = coefficients.iter().zip(1..).map(|(c, power)| *c * f64::from(power)).collect();
        let excess = |density: D| density * polynomial(coefficients, density) - ideal;
        let start = D::from(ideal / nearest.map_or(1.0, |state| state.z));
        let density = (0..40).fold(start, |density, _| density - excess(density) / polynomial(&slopes, density));
        let is_root =
            excess(density).re().abs() < 1e-10 * ideal && density.re() > 0.0 && polynomial(&slopes, density).re() > 0.0;
        if is_root { density.recip() * ideal } else { D::from(f64::NAN) }
    }

    fn round_rows(&self, at: &Evaluation<'_>) -> Rows {
        let ([temperature_unit, pressure_unit, volume_unit], pressures) = (&self.units, &self.pressures);
        let z = at.varied(|values| pressures.iter().map(|pressure| self.z_at(values, *pressure)).collect()).each();
        let volume = |(z, pressure): (&Uncertain, &f64)| z * (GAS_CONSTANT * self.temperature / pressure);
        Rows::new("round", "Round pressures")
            .keyed(pressures.iter().map(|pressure| pressure_unit.show(*pressure, 6)))
            .quantity("T", temperature_unit, pressures.iter().map(|_| self.temperature))
            .quantity("P", pressure_unit, pressures.iter().copied())
            .measured("Z", &Unit::one(), z.iter().cloned())
            .always_with_sigmas()
            .carried("v", volume_unit, z.iter().zip(pressures).map(volume))
    }
}
