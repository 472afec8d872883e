//! Fitting a method's series, as its main fit will or beside a classical one.

use crate::engine::input::{Input, Weighting};
use crate::engine::parameter::{Parameter, objective_of, start_of};
use crate::error::{Error, Result};
use crate::fit::{Block, Cancel, Covariance, Objective, Prior, Problem, Role, Series, Variable, WithPriors, settle};

/// No gas's virial series falls faster than its molecules' size allows: helium's √C is 10 cm³/mol, and nitrogen's 38.
/// Without this floor, data near the Boyle temperature would seem to have no higher terms. It is in m³/mol.
const LEAST_VOLUME: f64 = 15e-6;

/// The priors of a series in a variable that reaches `reach` where the molar density reaches `density`. `terms` are
/// parameters with their powers, and are relative to `size`.
pub fn virial_series(terms: impl IntoIterator<Item = (usize, i32)>, size: f64, reach: f64, density: f64) -> Series {
    Series::of_powers(terms, size, reach, LEAST_VOLUME * density)
}

pub struct SeriesProblem<'a> {
    /// The data's residuals alone.
    pub problem: &'a dyn Problem,
    /// With their starts, and fixed or free as the user chose.
    pub parameters: Vec<Parameter>,
    pub series: Series,
}

impl SeriesProblem<'_> {
    /// [`fit_series`] for one problem alone.
    pub fn fit(self, weighting: &Weighting, input: &Input, cancel: &Cancel) -> Result<Option<SeriesFit>> {
        Ok(fit_series(&[self], weighting, input, cancel)?.and_then(|mut fits| fits.pop()))
    }
}

#[derive(Clone)]
pub struct SeriesFit {
    pub values: Vec<f64>,
    pub priors: Vec<Prior>,
    /// From the noise and the priors, with the points taken as independent.
    pub covariance: Covariance,
    /// The size of the residuals, and its degrees of freedom.
    pub noise: f64,
    pub dof: f64,
    variables: Vec<Variable>,
}

/// One fit for each of `problems`, which share their noise. `None` if any has no minimum or no covariance.
pub fn fit_series(
    problems: &[SeriesProblem<'_>],
    weighting: &Weighting,
    input: &Input,
    cancel: &Cancel,
) -> Result<Option<Vec<SeriesFit>>> {
    let watched: Vec<_> = problems.iter().map(|own| cancel.watching(own.problem)).collect();
    let blocks = problems.iter().zip(&watched).map(|(own, watched)| Block {
        objective: objective_of(watched, &own.parameters),
        series: own.series.clone(),
        start: start_of(&own.parameters),
    });
    let blocks: Vec<Block<'_>> = blocks.collect();
    let fits = settle(&blocks, input.noise_size(weighting)?).and_then(|all| {
        let fits = blocks.iter().zip(all).map(|(block, settled)| {
            let problem = WithPriors { data: block.objective.problem, priors: &settled.priors };
            let objective = Objective { problem: &problem, ..block.objective.clone() };
            let covariance = objective.covariance(&settled.values, settled.noise.powi(2)).ok()?;
            let variables = objective.variables;
            Some(SeriesFit {
                values: settled.values,
                priors: settled.priors,
                covariance,
                noise: settled.noise,
                dof: settled.dof,
                variables,
            })
        });
        fits.collect()
    });
    cancel.check()?;
    Ok(fits)
}

/// Why `series` was asked for and cannot be had.
pub fn no_series() -> Error {
    Error::not_converged("the series cannot be fitted to these data; check them, or choose a classical fit")
}

impl SeriesFit {
    /// For parts that were fitted apart and share some parameters: all of them in one `problem`, with these `priors`.
    pub fn joined(parts: &[Self], problem: &dyn Problem, parameters: &[Parameter], priors: Vec<Prior>) -> Option<Self> {
        let (Self { noise, dof, .. }, mut values) = (parts.first()?, start_of(parameters));
        let whole = WithPriors { data: problem, priors: &priors };
        let objective = objective_of(&whole, parameters);
        objective.descend(&mut values, *noise)?;
        let (covariance, variables) = (objective.covariance(&values, noise * noise).ok()?, objective.variables);
        Some(Self { values, priors, covariance, noise: *noise, dof: *dof, variables })
    }

    /// The same linear problem cut short, with no priors: the parameters `dropped` are zero. It returns the values and their
    /// covariance at the series' own noise, or at the cut fit's if that is more.
    pub fn cut_short(&self, problem: &dyn Problem, dropped: std::ops::Range<usize>) -> Option<(Vec<f64>, Covariance)> {
        let mut values = self.values.clone();
        values.get_mut(dropped.clone())?.fill(0.0);
        let objective =
            Objective { problem, variables: self.variables.clone() }.with_role(&Vec::from_iter(dropped), Role::Fixed);
        let dof = problem.size().checked_sub(objective.free().len()).filter(|dof| *dof > 0)?;
        let chi2 = objective.solve_linear(&mut values)?;
        let covariance = objective.covariance(&values, (chi2 / dof as f64).max(self.noise.powi(2))).ok()?;
        Some((values, covariance))
    }

    /// Makes its minimum the start of the free `parameters`.
    pub fn start(&self, parameters: &mut [Parameter]) {
        for ((parameter, value), variable) in parameters.iter_mut().zip(&self.values).zip(&self.variables) {
            if variable.role == Role::Free {
                parameter.start = *value;
            }
        }
    }
}
