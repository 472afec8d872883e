//! A Burnett isotherm's χ² along a line of a surface, with all its virial coefficients solved for, tuned for speed.
//!
//! Each lane of a vector register holds one cell. The series is taken out of the residuals by polynomials that are
//! orthogonal over the points (Forsythe, J. Soc. Ind. Appl. Math. 5, 74 (1957)), which needs no matrix.

use super::burnett::Stage;
use super::vector_math::{Kernel, LANES, Lanes, dispatch, mul_add};

/// What is compared with the virial series.
#[derive(Clone, Copy)]
pub enum Misfit {
    /// P, over its uncertainty.
    Pressure,
    /// v(Z − 1), with equal weights.
    Ordinate,
}

pub struct Observation {
    pub expansion: usize,
    pub pressure: f64,
    pub sigma: f64,
}

pub struct Expansions<'a> {
    pub stages: &'a [Stage],
    pub observations: Vec<Observation>,
}

pub struct Scan<'a> {
    pub runs: &'a [Expansions<'a>],
    pub thermal_energy: f64,
    /// How many virial coefficients there are.
    pub terms: usize,
    pub misfit: Misfit,
    /// For each cell: N0, each run's fill constant, and room for the coefficients.
    pub cells: &'a [f64],
    pub chi2: &'a mut [f64],
}

/// One point, in each of `LANES` cells.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Row {
    density: Lanes,
    residual: Lanes,
    /// The latest orthogonal polynomial and the one before, each times the point's weight.
    latest: Lanes,
    earlier: Lanes,
}

impl Scan<'_> {
    pub fn fill(self, instructions: pulp::Arch) {
        dispatch(instructions, self);
    }
}

impl Kernel for Scan<'_> {
    #[inline(always)]
    fn run<const FUSED: bool>(self) {
        let (width, per_energy) = (1 + self.runs.len() + self.terms, self.thermal_energy.recip());
        let steps: Vec<Vec<[f64; 2]>> =
            self.runs.iter().map(|run| run.stages.windows(2).map(|pair| pair[0].step_to(pair[1])).collect()).collect();
        let (mut rows, mut ideals) = (Vec::new(), Vec::new());
        for (cells, chi2) in self.cells.chunks(LANES * width).zip(self.chi2.chunks_mut(LANES)) {
            let parameter =
                |index: usize| -> Lanes { std::array::from_fn(|lane| cells[lane.min(chi2.len() - 1) * width + index]) };
            let dilution = parameter(0).map(f64::recip);
            rows.clear();
            for (index, (run, steps)) in self.runs.iter().zip(&steps).enumerate() {
                let mut ideal = parameter(1 + index);
                ideals.clear();
                ideals.push(ideal);
                for &[gain, offset] in steps {
                    for lane in 0..LANES {
                        ideal[lane] = mul_add::<FUSED>(ideal[lane], dilution[lane] * gain, offset);
                    }
                    ideals.push(ideal);
                }
                for observation in &run.observations {
                    rows.push(Row::new(observation, &ideals[observation.expansion], per_energy, self.misfit));
                }
            }
            let sums = remove_series::<FUSED>(&mut rows, self.terms);
            chi2.copy_from_slice(&sums[..chi2.len()]);
        }
    }
}

impl Row {
    #[inline(always)]
    fn new(observation: &Observation, ideal: &Lanes, per_energy: f64, misfit: Misfit) -> Self {
        let (mut row, weight) = (Self::default(), observation.sigma.recip());
        for (lane, ideal) in ideal.iter().enumerate() {
            let (density, excess) = (ideal * per_energy, observation.pressure - ideal);
            row.density[lane] = density;
            (row.residual[lane], row.latest[lane]) = match misfit {
                Misfit::Pressure => (excess * weight, ideal * density * weight),
                Misfit::Ordinate => (excess / (ideal * density), 1.0),
            };
        }
        row
    }
}

/// The sum of the squared residuals after the best polynomial of so many `terms`.
#[inline(always)]
fn remove_series<const FUSED: bool>(rows: &mut [Row], terms: usize) -> Lanes {
    let (fma, mut per_earlier_norm, mut chi2) = (mul_add::<FUSED>, [0.0; LANES], [0.0; LANES]);
    for _ in 0..terms {
        let [mut norm, mut moment, mut overlap] = [[0.0; LANES]; 3];
        for row in &*rows {
            for lane in 0..LANES {
                let square = row.latest[lane] * row.latest[lane];
                norm[lane] += square;
                moment[lane] = fma(square, row.density[lane], moment[lane]);
                overlap[lane] = fma(row.latest[lane], row.residual[lane], overlap[lane]);
            }
        }
        let [mut share, mut centre, mut spread] = [[0.0; LANES]; 3];
        for lane in 0..LANES {
            let per_norm = norm[lane].recip();
            (share[lane], centre[lane]) = (overlap[lane] * per_norm, moment[lane] * per_norm);
            spread[lane] = norm[lane] * std::mem::replace(&mut per_earlier_norm[lane], per_norm);
        }
        chi2 = [0.0; LANES];
        for row in &mut *rows {
            for lane in 0..LANES {
                let (latest, residual) = (row.latest[lane], fma(-share[lane], row.latest[lane], row.residual[lane]));
                row.latest[lane] = fma(row.density[lane] - centre[lane], latest, -spread[lane] * row.earlier[lane]);
                (row.earlier[lane], row.residual[lane]) = (latest, residual);
                chi2[lane] = fma(residual, residual, chi2[lane]);
            }
        }
    }
    chi2
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::physics::burnett::Apparatus;

    #[test]
    fn both_paths_find_no_misfit_in_an_exact_series() {
        // Z = 1 + 1e-5 ρ at RT = 1000 J/mol, with N0 = 2 and P0/Z0 = 8 MPa.
        let ideal = |expansion: usize| 8e6 / 2f64.powi(expansion as i32);
        let observation = |expansion| Observation {
            expansion,
            pressure: ideal(expansion) * (1.0 + 1e-8 * ideal(expansion)),
            sigma: 1.0,
        };
        let stages = [Apparatus::default().stage(1.0, 1.0); 6];
        let runs = &[Expansions { stages: &stages, observations: (0..6).map(observation).collect() }];
        let [portable, dispatched] = [pulp::Arch::Scalar, pulp::Arch::new()].map(|instructions| {
            let (cells, mut chi2) = (&[2.0, 8e6, 0.0, 2.001, 8e6, 0.0], [f64::NAN; 2]);
            Scan { runs, thermal_energy: 1e3, terms: 1, misfit: Misfit::Pressure, cells, chi2: &mut chi2 }
                .fill(instructions);
            chi2
        });
        assert!(portable[0] < 1e-12 && dispatched[0] < 1e-12 && portable[1] > 1e6);
        assert!((portable[1] / dispatched[1] - 1.0).abs() < 1e-10);
    }
}
