//! Parameter values to derive outputs from, with their errors where they are the best fit's.

use crate::fit::NoiseSize;
use num_dual::Dual64;

use crate::engine::input::{Dependence, Input, ReadingSources};
use crate::engine::outputs::{NamedValue, NuisanceParameters, ParameterErrors, Varied};
use crate::engine::parameter::ParameterInfo;
use crate::fit::Role;
use crate::uncertainty::{Draws, IndependentError, Uncertain};
use crate::units::Unit;

pub struct Evaluation<'a> {
    pub input: &'a Input,
    pub values: &'a [f64],
    pub best: &'a [f64],
    pub roles: &'a [Role],
    /// Whether `values` are the best fit's. Only then do results carry uncertainties.
    pub is_best: bool,
    /// For each residual, whether it is suspect in the best fit. It is empty if that was not looked into.
    pub outliers: &'a [bool],
    /// The square root of the best fit's reduced χ².
    pub scatter: f64,
    pub dof: usize,
    /// χ² with every stated and inherited error, where that is not the plain sum of squares.
    pub full_chi2: Option<f64>,
    pub is_scaled: bool,
    /// What the fit takes the size of its residuals to be, and so should any beside it.
    pub noise_size: NoiseSize,
    /// What the fit multiplies the stated uncertainties of its readings by.
    pub reading_scale: f64,
    pub(in crate::engine) errors: Option<&'a ParameterErrors>,
    pub(in crate::engine) sources: ReadingSources<'a>,
    pub(in crate::engine) stated: ReadingSources<'a>,
    /// Those of a Monte Carlo trial, if this is one.
    pub(in crate::engine) draws: Option<Draws>,
}

impl Evaluation<'_> {
    fn errors(&self) -> Option<&ParameterErrors> {
        self.errors.filter(|_| self.is_best)
    }

    /// Something built from the parameters, with its errors.
    pub fn varied<T>(&self, build: impl Fn(&[Dual64]) -> T) -> Varied<T> {
        Varied::new(self.values, self.errors(), build)
    }

    /// A function of the parameters, as a result.
    pub fn derive(&self, info: &ParameterInfo, unit: &Unit, function: impl Fn(&[Dual64]) -> Dual64) -> NamedValue {
        self.varied(function).result(info, unit, |value| *value)
    }

    pub fn parameter(&self, index: usize) -> Uncertain {
        let value = self.values[index];
        self.errors().map_or(Uncertain::unknown(value), |errors| errors.parameter(index, value))
    }

    /// The best fit's standard uncertainty of a parameter, wherever the sliders stand.
    pub fn best_sigma(&self, index: usize) -> Option<f64> {
        self.errors?.parameter(index, self.best[index]).sigma()
    }

    /// `value` with its error through one cell, which is the same error that the fit saw in that cell.
    pub fn reading(&self, value: f64, on: Dependence) -> Uncertain {
        self.errors().map_or(Uncertain::unknown(value), |_| self.sources.number(value, &on, self.reading_scale))
    }

    /// The same for a cell that is not in the fit, whose stated uncertainty is taken as it is.
    pub fn unfitted_reading(&self, value: f64, on: Dependence) -> Uncertain {
        self.errors().map_or(Uncertain::unknown(value), |_| self.stated.number(value, &on, 1.0))
    }

    /// An error that comes from the scatter of some of the points, found apart from the fit.
    pub fn scatter_error(&self, what: &str, item: usize) -> IndependentError {
        self.sources.private(what).error(item)
    }

    /// The parameters, for a later model to be built on.
    pub fn nuisance_parameters(&self) -> NuisanceParameters {
        NuisanceParameters::new(self.values, self.errors())
    }

    /// A number with a method's own error, for a product. Monte Carlo draws those of the outputs itself.
    pub fn for_product(&self, number: Uncertain) -> Uncertain {
        let shift = self.draws.map_or(0.0, |draws| draws.shift_of(&number));
        Uncertain::from_slopes(number.value + shift, [(1.0, &number)])
    }

    /// The outlier flags spread over all points, given which of them are fitted.
    pub fn outliers_among(&self, is_fitted: impl Iterator<Item = bool>) -> Vec<bool> {
        let mut flags = self.outliers.iter();
        is_fitted.map(|is_fitted| is_fitted && flags.next() == Some(&true)).collect()
    }
}
