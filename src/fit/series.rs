//! A series that keeps more terms than the data determine, under priors whose widths fall geometrically.
//!
//! The rates of that fall are those that make the data most probable. Each is then widened, since the low terms of a real
//! series are often small by accident. Where the noise is not known, its size is found along with them.

use rayon::prelude::*;

use super::evidence::{Evidence, Misfit};
use super::objective::{Bounds, Objective, Role};
use super::priors::{Prior, WithPriors};

/// By how much each term of a series is smaller than the one before.
#[derive(Clone, Copy, Debug)]
pub struct Rate {
    bounds: Bounds,
    widening: f64,
}

impl Rate {
    /// From one power to the next, of a variable that reaches 1 at the last point.
    pub fn of_powers(least: f64) -> Self {
        Self { bounds: Bounds::new(least.clamp(1e-8, 1.0), 4.0), widening: 2.0 }
    }

    /// From one Chebyshev polynomial to the next.
    pub const OF_POLYNOMIALS: Self = Self { bounds: Bounds::new(0.03, 0.9), widening: 1.5 };
}

/// A parameter whose prior has the width `scale` × Π rate^power.
#[derive(Clone, Debug)]
pub struct Term {
    pub parameter: usize,
    pub scale: f64,
    /// One for each of the series' first rates.
    pub powers: Vec<i32>,
    /// Whether it only helps to find the rates, and is then fitted with no prior, so that nothing pulls it toward zero.
    pub is_leading: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Series {
    pub rates: Vec<Rate>,
    pub terms: Vec<Term>,
}

/// What is known of the size of the data's residuals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoiseSize {
    One,
    AtLeastOne,
    Unknown,
}

impl NoiseSize {
    /// What a covariance is multiplied by.
    pub fn variance(self, reduced_chi2: f64) -> f64 {
        match self {
            Self::One => 1.0,
            Self::AtLeastOne => reduced_chi2.max(1.0),
            Self::Unknown => reduced_chi2,
        }
    }
}

/// A problem with a series of its own, such as one isotherm. Its objective has no priors.
pub struct Block<'a> {
    pub objective: Objective<'a>,
    pub series: Series,
    pub start: Vec<f64>,
}

/// A block at its minimum under the priors.
#[derive(Clone, Debug)]
pub struct Settled {
    pub values: Vec<f64>,
    pub priors: Vec<Prior>,
    /// The size of the data's residuals, which all blocks share.
    pub noise: f64,
    /// The degrees of freedom of that size.
    pub dof: f64,
}

impl Series {
    /// a₁x + a₂x² + …, with a term for each of `parameters`. x reaches `reach`, and the terms are relative to `size`.
    /// `least` is the lowest rate that can be believed.
    pub fn of_powers(parameters: impl IntoIterator<Item = (usize, i32)>, size: f64, reach: f64, least: f64) -> Self {
        let term = |(parameter, power): (usize, i32)| Term {
            parameter,
            scale: size * reach.powi(-power),
            powers: vec![power],
            is_leading: power == 1,
        };
        Self { rates: vec![Rate::of_powers(least)], terms: parameters.into_iter().map(term).collect() }
    }

    pub fn falling_no_faster_than(mut self, least: f64) -> Self {
        for Rate { bounds, .. } in &mut self.rates {
            bounds.low = bounds.clamp(least.min(1.0));
        }
        self
    }
}

impl Term {
    fn width(&self, rates: &[f64]) -> f64 {
        self.scale * rates.iter().zip(&self.powers).map(|(rate, power)| rate.powi(*power)).product::<f64>()
    }
}

/// One block, linearised, while its rates are sought.
struct Search<'a> {
    series: &'a Series,
    evidence: Evidence,
    free: Vec<&'a Term>,
    /// The terms that are held, with their values. They too tell how fast the series falls.
    held: Vec<(&'a Term, f64)>,
    rates: Vec<f64>,
}

impl<'a> Search<'a> {
    fn new(block: &'a Block<'_>, values: &[f64], rates: &[f64]) -> Option<Self> {
        let is_free = |term: &&Term| block.objective.variables[term.parameter].role == Role::Free;
        let (free, held): (Vec<&Term>, Vec<&Term>) = block.series.terms.iter().partition(is_free);
        let indices: Vec<usize> = free.iter().map(|term| term.parameter).collect();
        // A term that is held at zero was left out, and not measured.
        let held = held.into_iter().map(|term| (term, values[term.parameter])).filter(|(_, value)| *value != 0.0);
        Some(Self {
            series: &block.series,
            evidence: Evidence::new(&block.objective, values, &indices)?,
            free,
            held: held.collect(),
            rates: rates.to_vec(),
        })
    }

    fn widths(&self, rates: &[f64], noise: f64) -> Vec<f64> {
        let width = |(place, term): (usize, &&Term)| term.width(rates).min(self.evidence.widest(place, noise));
        self.free.iter().enumerate().map(width).collect()
    }

    fn cost(&self, rates: &[f64], noise: f64) -> f64 {
        let of_held = |(term, value): &(&Term, f64)| (value / term.width(rates)).powi(2) / 2.0 + term.width(rates).ln();
        self.evidence.cost(&self.widths(rates, noise), noise) + self.held.iter().map(of_held).sum::<f64>()
    }

    /// Moves one rate at a time downhill, in steps of its logarithm that halve down to `FINEST`.
    fn improve(&mut self, noise: f64, mut step: f64) {
        const FINEST: f64 = 0.04;
        let mut lowest = self.cost(&self.rates, noise);
        while step > FINEST {
            for (index, rate) in self.series.rates.iter().enumerate() {
                for factor in [step.exp(), (-step).exp()] {
                    let before = lowest;
                    loop {
                        let mut trial = self.rates.clone();
                        trial[index] = rate.bounds.clamp(trial[index] * factor);
                        let cost = self.cost(&trial, noise);
                        if cost.is_nan() || cost >= lowest - 1e-6 {
                            break;
                        }
                        (self.rates, lowest) = (trial, cost);
                    }
                    if lowest < before {
                        break;
                    }
                }
            }
            step /= 2.0;
        }
    }

    fn priors(&self, noise: f64) -> Vec<Prior> {
        let widened: Vec<f64> =
            self.rates.iter().zip(&self.series.rates).map(|(own, rate)| own * rate.widening).collect();
        let all = self.free.iter().zip(self.widths(&widened, noise)).filter(|(term, _)| !term.is_leading);
        all.map(|(term, width)| Prior { parameter: term.parameter, width, noise }).collect()
    }
}

fn pooled(misfits: impl Iterator<Item = Misfit>) -> Misfit {
    misfits.fold(Misfit::default(), |sum, own| Misfit { chi2: sum.chi2 + own.chi2, dof: sum.dof + own.dof })
}

/// The rates and the noise in turn. The noise comes down from that of no series at all, so that of two sizes that would
/// both explain the data it keeps the larger. It returns the noise and its degrees of freedom.
fn tune(searches: &mut [Search<'_>], size: NoiseSize, earlier: Option<f64>) -> (f64, f64) {
    let bare = pooled(searches.iter().map(|search| search.evidence.bare_misfit()));
    // Where the scatter is all that is known of the noise, its variance is that of Student's t: χ²/(dof − 2). That also
    // keeps a series from taking up the last degrees of freedom, and with them the noise.
    // A stated noise counts as three degrees of freedom until the data have as many.
    let scatter = |Misfit { chi2, dof }: Misfit| {
        let (added, spare) =
            if size == NoiseSize::Unknown { (0.0, (dof - 2.0).max(dof / 3.0)) } else { ((3.0 - dof).max(0.0), dof) };
        ((chi2 + added) / (spare + added).max(1e-3)).sqrt()
    };
    // Data with no noise but rounding still need a size for it.
    let bounds = match size {
        NoiseSize::One => Bounds::new(1.0, 1.0),
        NoiseSize::AtLeastOne => Bounds::new(1.0, f64::INFINITY),
        NoiseSize::Unknown => Bounds::new((1e-11 * scatter(bare)).max(1e-100), f64::INFINITY),
    };
    let first = if size == NoiseSize::Unknown { scatter(bare) } else { 1.0 };
    let (mut noise, mut dof) = (bounds.clamp(earlier.unwrap_or(first)), bare.dof);
    for round in 0..40 {
        let step = if round == 0 && earlier.is_none() { 0.8 } else { 0.1 };
        searches.par_iter_mut().for_each(|search| search.improve(noise, step));
        let misfit = pooled(searches.iter().map(|own| own.evidence.misfit(&own.widths(&own.rates, noise), noise)));
        let before = std::mem::replace(&mut noise, bounds.clamp(scatter(misfit)));
        dof = misfit.dof;
        if (noise / before - 1.0).abs() < 0.02 {
            break;
        }
    }
    (noise, dof)
}

/// Finds each block's priors and its minimum under them. `None` if a block cannot be fitted.
pub fn settle(blocks: &[Block<'_>], size: NoiseSize) -> Option<Vec<Settled>> {
    let first_rates = |block: &Block<'_>| Vec::from_iter(block.series.rates.iter().map(|rate| rate.bounds.clamp(0.3)));
    let mut rates: Vec<Vec<f64>> = blocks.iter().map(first_rates).collect();
    let unfitted =
        |block: &Block<'_>| Settled { values: block.start.clone(), priors: Vec::new(), noise: 1.0, dof: 0.0 };
    let mut settled: Vec<Settled> = blocks.iter().map(unfitted).collect();
    // The model is linearised again at each minimum, until the rates stand.
    for round in 0..6 {
        let searches =
            blocks.iter().zip(&settled).zip(&rates).map(|((block, at), rates)| Search::new(block, &at.values, rates));
        let mut searches: Vec<Search<'_>> = searches.collect::<Option<_>>()?;
        let earlier = settled.first().filter(|_| round > 0).map(|first| first.noise);
        let (noise, dof) = tune(&mut searches, size, earlier);
        let is_near = |before: f64, now: f64| (now / before - 1.0).abs() < 0.06;
        let has_same_rates =
            |(before, search): (&Vec<f64>, &Search<'_>)| before.iter().zip(&search.rates).all(|(a, b)| is_near(*a, *b));
        if earlier.is_some_and(|before| is_near(before, noise)) && rates.iter().zip(&searches).all(has_same_rates) {
            break;
        }
        rates = searches.iter().map(|search| search.rates.clone()).collect();
        for ((block, search), own) in blocks.iter().zip(&searches).zip(&mut settled) {
            (own.priors, own.noise, own.dof) = (search.priors(noise), noise, dof);
            let problem = WithPriors { data: block.objective.problem, priors: &own.priors };
            Objective { problem: &problem, ..block.objective.clone() }.descend(&mut own.values, noise)?;
        }
        if blocks.iter().all(|block| block.objective.is_linear()) {
            break;
        }
    }
    Some(settled)
}
