//! A Burnett isotherm's χ², with all its virial coefficients solved for.
//!
//! Each lane holds one cell. The series is taken out of the residuals by polynomials that are orthogonal over the
//! points (Forsythe, J. Soc. Ind. Appl. Math. 5, 74 (1957)), which needs no matrix.

use pulp::{Simd, WithSimd};

use super::pack::Pack;
use crate::physics::burnett::Stage;

/// What is compared with the virial series.
#[derive(Clone, Copy)]
pub enum Misfit {
    /// P, over its uncertainty.
    Pressure,
    /// v(Z − 1), with equal weights, at this RT.
    Ordinate { thermal_energy: f64 },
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
    /// How many virial coefficients there are.
    pub terms: usize,
    pub misfit: Misfit,
    /// For each cell: N0, each run's fill constant, and room for the coefficients.
    pub cells: &'a [f64],
    pub chi2: &'a mut [f64],
}

/// One point. The polynomials are in its ideal pressure ρRT.
#[derive(Clone, Copy)]
struct Row<S: Simd> {
    ideal: Pack<S>,
    residual: Pack<S>,
    /// The latest orthogonal polynomial and the one before, each times the point's weight.
    latest: Pack<S>,
    earlier: Pack<S>,
}

/// Sums over the points of the latest polynomial times itself, times itself and ρRT, and times the residual.
struct Moments<S: Simd> {
    norm: Pack<S>,
    first: Pack<S>,
    overlap: Pack<S>,
}

impl<S: Simd> Moments<S> {
    #[inline(always)]
    fn add(&mut self, row: &Row<S>) {
        let square = row.latest * row.latest;
        self.norm = self.norm + square;
        self.first = square.mul_add(row.ideal, self.first);
        self.overlap = row.latest.mul_add(row.residual, self.overlap);
    }
}

impl WithSimd for Scan<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (width, zero) = (1 + self.runs.len() + self.terms, Pack::splat(simd, 0.0));
        let steps: Vec<Vec<[f64; 2]>> =
            self.runs.iter().map(|run| run.stages.windows(2).map(|pair| pair[0].step_to(pair[1])).collect()).collect();
        let observations = self.runs.iter().flat_map(|run| &run.observations);
        let weights: Vec<f64> = observations.map(|observation| observation.sigma.recip()).collect();
        let mut rows = vec![Row { ideal: zero, residual: zero, latest: zero, earlier: zero }; weights.len()];
        let mut ideals = vec![zero; 1 + steps.iter().map(Vec::len).max().unwrap_or(0)];

        for (cells, chi2) in self.cells.chunks(Pack::<S>::LANES * width).zip(self.chi2.chunks_mut(Pack::<S>::LANES)) {
            let parameter = |index: usize| cells[index..].iter().step_by(width).copied();
            let dilution = 1.0 / Pack::gather(simd, parameter(0), f64::NAN);
            let mut moments = Moments { norm: zero, first: zero, overlap: zero };
            let mut unfilled = rows.iter_mut().zip(&weights);
            for (index, (run, steps)) in self.runs.iter().zip(&steps).enumerate() {
                let mut ideal = Pack::gather(simd, parameter(1 + index), f64::NAN);
                ideals[0] = ideal;
                for (next, &[gain, offset]) in ideals[1..].iter_mut().zip(steps) {
                    ideal = ideal.mul_add(dilution * gain, offset);
                    *next = ideal;
                }
                for (observation, (row, &weight)) in run.observations.iter().zip(&mut unfilled) {
                    let ideal = ideals[observation.expansion];
                    let (excess, square) = (observation.pressure - ideal, ideal * ideal);
                    let (residual, latest) = match self.misfit {
                        Misfit::Pressure => (excess * weight, square * weight),
                        Misfit::Ordinate { thermal_energy } => (excess * thermal_energy / square, zero + 1.0),
                    };
                    *row = Row { ideal, residual, latest, earlier: zero };
                    moments.add(row);
                }
            }
            let sums = remove_series(&mut rows, moments, self.terms, zero);
            chi2.iter_mut().zip(sums.lanes()).for_each(|(chi2, sum)| *chi2 = *sum);
        }
    }
}

/// The sum of the squared residuals after the best polynomial of so many `terms`.
#[inline(always)]
fn remove_series<S: Simd>(rows: &mut [Row<S>], mut moments: Moments<S>, terms: usize, zero: Pack<S>) -> Pack<S> {
    let mut per_earlier_norm = zero;
    for _ in 1..terms {
        let per_norm = 1.0 / moments.norm;
        let (share, centre) = (moments.overlap * per_norm, moments.first * per_norm);
        let spread = moments.norm * std::mem::replace(&mut per_earlier_norm, per_norm);
        moments = Moments { norm: zero, first: zero, overlap: zero };
        for row in &mut *rows {
            row.residual = row.residual.less_product(share, row.latest);
            (row.earlier, row.latest) =
                (row.latest, ((row.ideal - centre) * row.latest).less_product(spread, row.earlier));
            moments.add(row);
        }
    }
    let (share, mut chi2) = (moments.overlap / moments.norm, zero);
    for row in rows {
        let residual = row.residual.less_product(share, row.latest);
        chi2 = residual.mul_add(residual, chi2);
    }
    chi2
}
