//! `nbs`: the NBS equation fitted to isotherms of Δμ.
//!
//! G = [|Δμ|/(|Δρ|^δ y)]^p is a straight line in y^(2β), whose intercept and slope give E1 and E2 (section 4.7).

mod outputs;
mod presentation;

use super::constants::{BETA, CRITICAL_DENSITY, CRITICAL_TEMPERATURE, DELTA, E1, E2, Exponents, X0};
use super::fluid::{CriticalFluid, FittedFluid};
use super::potential::{self, Exclusion, Potential};
use super::potential_outputs::{Row, scaled_points};
use super::proportional::{Term, solve_proportional};
use super::{gravity, states};
use crate::engine::{
    Derived, Evaluation, Input, Method, Model, Parameter, Pilot, Product, ReadingErrors, WeightBasis, Weighting,
};
use crate::error::Result;
use crate::fit::{Equations, FastPaths};
use crate::physics::kernels::nbs::{Cell, Scan};
use crate::physics::nbs::Nbs;
use crate::physics::observation::Observation;
use crate::physics::scaling::ScaledEquation;
use crate::physics::{Real, kernels};
use crate::units::format;

const DELTA_INDEX: usize = 1;
const E_INDICES: [usize; 2] = [2, 3];

pub static METHOD: Method = Method {
    name: "nbs",
    summary: "Critical region: the NBS scaled equation, fitted to isotherms of Δμ or of P, beside the Linear Model",
    equations: &[super::NBS, super::SOURCE],
    columns: potential::COLUMNS,
    other_columns: &[potential::RAW_COLUMNS],
    settings: &[potential::SETTINGS, states::SETTINGS, gravity::SETTINGS],
    parameters: &[CRITICAL_TEMPERATURE, DELTA, E1, E2, BETA, X0, CRITICAL_DENSITY],
    axes: ["delta", "Tc"],
    ..Method::new(build)
};

struct NbsModel {
    data: Potential,
}

fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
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

fn equation<D: Real>(v: &[D]) -> Nbs<D> {
    Nbs { delta: v[DELTA_INDEX], e1: v[2], e2: v[3], beta: v[4], x0: v[5] }
}

impl NbsModel {
    fn fluid<D: Real>(&self, v: &[D]) -> CriticalFluid<D> {
        CriticalFluid {
            equation: ScaledEquation::Nbs(equation(v)),
            temperature: v[0],
            density: v[6],
            pressure: D::from(self.data.pressure()),
        }
    }

    /// y, G and σ_G; `None` in the two-phase region.
    fn on_line<D: Real>(&self, values: &[D], point: &Observation) -> Option<[D; 3]> {
        let [delta_t, delta_rho] = self.fluid(values).place(point, self.data.critical_density.start);
        let state = equation(values).locate(delta_t, delta_rho)?;
        let [ordinate, sigma] = equation(values).measured_ordinate(state, point.delta_mu, point.errors);
        Some([state.y, ordinate, sigma])
    }

    /// A point in the two-phase region counts its whole distance from Δμ = 0.
    fn residual<D: Real>(&self, values: &[D], point: &Observation) -> D {
        let two_phase = D::from(point.delta_mu.abs() / point.errors.potential);
        self.on_line(values, point)
            .map_or(two_phase, |[y, ordinate, sigma]| (ordinate - equation(values).ordinate(y)) / sigma)
    }

    fn rows(&self, at: &Evaluation<'_>) -> Vec<Row<'_>> {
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
        self.data.fitted.iter().zip(out).for_each(|(point, out)| *out = self.residual(values, point));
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
        let cells: Vec<Cell> = cells.chunks(METHOD.parameters.len()).map(cell).collect();
        kernels::run(Scan { points: &self.data.fitted, cells: &cells, chi2 });
        true
    }

    fn quickest_axis(&self) -> Option<usize> {
        Some(DELTA_INDEX)
    }
}

impl Model for NbsModel {
    fn parameters(&self) -> Vec<Parameter> {
        let (data, Exponents { beta, delta, x0, .. }) = (&self.data, self.data.exponents.clone());
        vec![
            data.critical_temperature.clone(),
            delta,
            E1.starting_at(2.3),
            E2.starting_at(0.287),
            beta,
            x0,
            data.critical_density.clone(),
        ]
    }

    fn weighting(&self) -> Weighting {
        self.data.weights.weighting()
    }

    fn domain_error(&self, values: &[f64]) -> Option<String> {
        let gamma = equation(values).gamma();
        Some(if gamma <= 1.0 {
            format!(
                "γ = β(δ − 1) is {}, but the NBS equation needs γ > 1; raise delta or beta",
                format::significant(gamma, 5)
            )
        } else {
            "G has no line with a positive intercept E1^p here; change Tc, delta or x0, or mask the points whose Δμ is lost in its error".to_owned()
        })
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        self.data.reading_errors(&self.fluid(values), |point| point.delta_rho.signum())
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        let rows = self.rows(at);
        let on_line = |row: &Row<'_>| self.on_line(at.values, &row.measurement.observation).unwrap_or([f64::NAN; 3]);
        let line: Vec<[f64; 3]> = rows.iter().map(on_line).collect();
        Derived::new(self.outputs(at, &rows, &line), move |outputs| self.present(at, &rows, &line, outputs))
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        let fluid = at.varied(|values| self.fluid(values));
        FittedFluid { fluid, units: self.data.units(), points: scaled_points(&self.rows(at)) }.into_product()
    }
}
