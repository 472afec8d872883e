//! What `nbs` reads, and the equations that it fits.

use super::options::{DELTA_INDEX, E_INDICES, PARAMETERS};
use crate::engine::{Evaluation, Input, Model, Pilot, WeightBasis};
use crate::error::Result;
use crate::fit::{Equations, FastPaths};
use crate::methods::critical::fluid::CriticalFluid;
use crate::methods::critical::potential::{Exclusion, Potential};
use crate::methods::critical::potential_outputs::Row;
use crate::methods::critical::proportional::{Term, solve_proportional};
use crate::physics::kernels::nbs::{Cell, Scan};
use crate::physics::nbs::Nbs;
use crate::physics::observation::Observation;
use crate::physics::scaling::ScaledEquation;
use crate::physics::{Real, kernels};

pub struct NbsModel {
    pub data: Potential,
}

pub fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let mut data = Potential::read(input)?;
    // σ(G) is proportional to a high power of the measured Δμ, so one that is low by chance would outweigh all the rest.
    // A table of Δμ is taken whole, as in the source.
    let is_stated = matches!(data.weights.weighting().basis, WeightBasis::Stated);
    let least = if data.integration.is_some() && is_stated { 10.0 } else { 0.0 };
    data.exclude(Exclusion::NoOrdinate, |point| {
        point.delta_mu * point.delta_rho.signum() <= least * point.errors.potential
    });
    Ok(Box::new(NbsModel { data }))
}

pub fn equation<D: Real>(v: &[D]) -> Nbs<D> {
    Nbs { delta: v[DELTA_INDEX], e1: v[2], e2: v[3], beta: v[4], x0: v[5] }
}

impl NbsModel {
    pub fn fluid<D: Real>(&self, v: &[D]) -> CriticalFluid<D> {
        CriticalFluid {
            equation: ScaledEquation::Nbs(equation(v)),
            temperature: v[0],
            density: v[6],
            pressure: D::from(self.data.pressure()),
        }
    }

    /// y, G and σ_G; `None` in the two-phase region.
    pub fn on_line<D: Real>(&self, values: &[D], point: &Observation) -> Option<[D; 3]> {
        let [delta_t, delta_rho] = self.fluid(values).place(point, self.data.critical_density.start);
        let state = equation(values).locate(delta_t, delta_rho)?;
        let [ordinate, sigma] = equation(values).measured_ordinate(state, point.delta_mu, point.errors);
        Some([state.y, ordinate, sigma])
    }

    /// A point in the two-phase region counts its whole distance from Δμ = 0.
    pub fn residual<D: Real>(&self, values: &[D], point: &Observation) -> D {
        let two_phase = D::from(point.delta_mu.abs() / point.errors.potential);
        self.on_line(values, point)
            .map_or(two_phase, |[y, ordinate, sigma]| (ordinate - equation(values).ordinate(y)) / sigma)
    }

    pub fn rows(&self, at: &Evaluation<'_>) -> Vec<Row<'_>> {
        self.data.rows(&self.fluid(at.values), at, |point| self.residual(at.values, point))
    }
}

impl Equations for NbsModel {
    fn points(&self) -> usize {
        self.data.fitted.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        if equation(values).gamma().re() <= 1.0 {
            return out.fill(D::from(f64::NAN));
        }
        for (point, out) in self.data.fitted.iter().zip(out) {
            *out = self.residual(values, point);
        }
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        self
    }
}

impl FastPaths for NbsModel {
    /// G is proportional to E1^p.
    fn solve_directly(&self, values: &mut [f64], linear: &[usize]) -> bool {
        let nbs = equation(values);
        let term =
            |[y, ordinate, sigma]: [f64; 3]| Term { measured: ordinate, sigma, shapes: [y.powf(2.0 * nbs.beta)] };
        let terms: Vec<Term<1>> =
            self.data.fitted.iter().filter_map(|point| self.on_line(values, point)).map(term).collect();
        let [scale, slope] = E_INDICES;
        values[scale] = nbs.e1.powf(nbs.power());
        solve_proportional(&terms, values, linear, scale, [slope]);
        values[scale] = if linear.contains(&scale) { values[scale].powf(nbs.power().recip()) } else { nbs.e1 };
        true
    }

    fn scan(&self, cells: &[f64], linear: &[usize], chi2: &mut [f64]) -> bool {
        if linear != E_INDICES {
            return false;
        }
        let cell = |values: &[f64]| {
            let (Nbs { beta, delta, x0, .. }, fluid) = (equation(values), self.fluid(values));
            Cell {
                beta,
                delta,
                x0,
                critical_temperature: fluid.temperature,
                density_ratio: self.data.critical_density.start / fluid.density,
            }
        };
        let cells: Vec<Cell> = cells.chunks(PARAMETERS.len()).map(cell).collect();
        kernels::run(Scan { points: &self.data.fitted, cells: &cells, chi2 });
        true
    }

    fn quickest_axis(&self) -> Option<usize> {
        Some(DELTA_INDEX)
    }
}
