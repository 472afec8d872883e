//! The best fit, and views of the model at other values.

use std::ops::Deref;

use super::comparison::Pinned;
use super::systematics::Effect;
use super::{Evaluation, Prepared, Product, Sliders};
use crate::error::{Result, bail, counted};
use crate::fit::{Covariance, Degeneracy, Minimum, Role, Stop, find_outliers};
use crate::report::{Report, Warning};

pub struct Fitted {
    prepared: Prepared,
    pub minimum: Minimum,
    /// The points, less the parameters that were adjusted.
    pub dof: usize,
    /// `None` if the fit did not converge.
    pub(super) covariance: Option<std::result::Result<Covariance, Degeneracy>>,
    pub(super) outliers: Vec<bool>,
    roles: Vec<Role>,
    /// What the uncertainty of each setting does to the results.
    pub(super) effects: Vec<Effect>,
    /// The fit that this one is compared with.
    pub(super) pinned: Option<Pinned>,
    /// The next lowest minimum, if another start found one.
    pub(super) rival: Option<Minimum>,
}

impl Deref for Fitted {
    type Target = Prepared;

    fn deref(&self) -> &Prepared {
        &self.prepared
    }
}

/// The model at one set of values.
#[derive(Clone, Debug)]
pub struct View {
    pub values: Vec<f64>,
    pub chi2: f64,
    pub report: Report,
}

impl Prepared {
    /// The fit alone, without the effects of the settings' uncertainties. [`super::AnalysisGraph::fit`] adds those.
    pub fn fit(self) -> Result<Fitted> {
        self.solve(true)
    }

    pub(super) fn solve(self, searches_for_outliers: bool) -> Result<Fitted> {
        let objective = self.objective();
        let (points, free) = (self.points(), objective.free().len());
        if points <= free && !self.is_calculation() {
            let (points, free) = (counted(points, "point"), counted(free, "free parameter"));
            bail!("too few points: {points} for {free}; {}", self.model.advice_on_few_points());
        }
        let mut minima = self.minima();
        if minima.is_empty() {
            return Err(self.undefined_at(&objective, &self.start()));
        }
        let minimum = minima.remove(0);
        let dof = points - free;
        let scale = if self.scaled { minimum.chi2 / dof.max(1) as f64 } else { 1.0 };
        let covariance = (minimum.stop == Stop::Converged).then(|| {
            let mut covariance = objective.covariance_at(&minimum, scale)?;
            for (source, shifts) in self.carried_errors() {
                objective.carry(&mut covariance, &minimum.values, &source, &shifts);
            }
            Ok(covariance)
        });
        let is_judged = dof > 2 && searches_for_outliers;
        let outliers = if is_judged { find_outliers(&objective, &minimum.values) } else { vec![false; points] };
        let rival =
            minima.into_iter().find(|other| other.stop == Stop::Converged && other.chi2 - minimum.chi2 > 1e-4 * scale);
        let roles = self.parameters.iter().map(|parameter| parameter.variable.role).collect();
        Ok(Fitted {
            prepared: self,
            roles,
            effects: Vec::new(),
            pinned: None,
            minimum,
            dof,
            covariance,
            outliers,
            rival,
        })
    }

    /// The independent errors of the fixed parameters: where each comes from, and what it shifts.
    fn carried_errors(&self) -> Vec<(String, Vec<(usize, f64)>)> {
        let shift = |(name, shift): &(String, f64)| Some((self.index_of(name).ok()?, *shift));
        let mut errors: Vec<(String, Vec<_>)> = self
            .links
            .iter()
            .map(|link| (link.source.clone(), link.shifts.iter().filter_map(shift).collect()))
            .collect();
        for (index, parameter) in self.parameters.iter().enumerate() {
            let is_linked = errors.iter().flat_map(|(_, shifts)| shifts).any(|(linked, _)| *linked == index);
            let sigma = parameter.carried_sigma.filter(|_| parameter.variable.role == Role::Fixed && !is_linked);
            errors.extend(sigma.map(|sigma| {
                (parameter.hidden_source.as_ref().unwrap_or(&parameter.name).clone(), vec![(index, sigma)])
            }));
        }
        errors
    }

    /// Where the fit ends from each of its starts: the converged ones first, and the lowest first.
    fn minima(&self) -> Vec<Minimum> {
        let objective = self.objective();
        let mut starts = vec![self.start()];
        for index in objective.free() {
            for &other in &self.parameters[index].other_starts {
                let mut start = self.start();
                start[index] = other;
                starts.push(start);
            }
        }
        let mut minima: Vec<Minimum> =
            starts.iter().filter_map(|start| objective.minimize(start, self.max_iterations)).collect();
        let failed = |minimum: &Minimum| minimum.stop != Stop::Converged;
        minima.sort_by(|a, b| failed(a).cmp(&failed(b)).then(a.chi2.total_cmp(&b.chi2)));
        minima
    }
}

impl Fitted {
    pub(super) fn warn(&mut self, warning: Warning) {
        self.prepared.warnings.push(warning);
    }

    pub fn converged(&self) -> bool {
        self.minimum.stop == Stop::Converged
    }

    pub fn reduced_chi2(&self) -> f64 {
        self.minimum.chi2 / self.dof.max(1) as f64
    }

    /// What a rise in χ² is divided by, so that 1 marks one standard error.
    pub fn chi2_unit(&self) -> f64 {
        if self.scaled { self.reduced_chi2().max(f64::MIN_POSITIVE) } else { 1.0 }
    }

    pub fn covariance(&self) -> Option<&Covariance> {
        self.covariance.as_ref()?.as_ref().ok()
    }

    pub fn best_view(&self) -> View {
        self.view(self.minimum.values.clone(), self.minimum.chi2, true)
    }

    /// The model where the sliders stand. Free linear parameters that have not been moved are solved
    /// for, as on a surface, and so are all the other free ones when following the valley.
    pub fn view_at(&self, sliders: &Sliders) -> Result<View> {
        let moved = self.moved(sliders);
        if moved.is_empty() {
            return Ok(self.best_view());
        }
        let mut values = self.minimum.values.clone();
        moved.iter().for_each(|&(index, value)| values[index] = value);
        let held: Vec<usize> = moved.iter().map(|(index, _)| *index).collect();
        let objective = self.objective().with_role(&held, Role::Fixed);
        let reached = if sliders.follow_valley {
            objective.minimize(&values, self.max_iterations).map(|minimum| (minimum.values, minimum.chi2))
        } else {
            let mut solved = values.clone();
            objective.solve_linear(&mut solved).map(|chi2| (solved, chi2))
        };
        let (values, chi2) = reached.ok_or_else(|| self.undefined_at(&objective, &values))?;
        Ok(self.view(values, chi2, false))
    }

    fn view(&self, values: Vec<f64>, chi2: f64, is_best: bool) -> View {
        View { report: self.report(&self.evaluation(&values, is_best)), values, chi2 }
    }

    pub(super) fn evaluation<'a>(&'a self, values: &'a [f64], is_best: bool) -> Evaluation<'a> {
        Evaluation {
            values,
            best: &self.minimum.values,
            roles: &self.roles,
            covariance: self.covariance(),
            is_best,
            outliers: &self.outliers,
            scatter: self.reduced_chi2().sqrt(),
            variance_scale: self.chi2_unit(),
            is_scaled: self.scaled,
        }
    }

    pub(super) fn product(&self) -> Option<Product> {
        self.model.product(&self.evaluation(&self.minimum.values, true))
    }
}
