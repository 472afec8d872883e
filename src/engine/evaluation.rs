//! Parameter values to report on, and the errors of what is computed from them.

use num_dual::Dual64;

use super::ParameterInfo;
use crate::fit::{Covariance, Role};
use crate::report::{Estimate, Mark, Point, Series};
use crate::units::Unit;

/// A value with its standard error, which is NaN if there is none.
#[derive(Clone, Copy, Debug)]
pub struct Uncertain {
    pub value: f64,
    pub sigma: f64,
}

impl From<Uncertain> for [f64; 2] {
    fn from(Uncertain { value, sigma }: Uncertain) -> Self {
        [value, sigma]
    }
}

impl Uncertain {
    /// Its point in a figure, with its error bar.
    pub fn at(self, x: f64) -> Point {
        Point { sigma: self.sigma.max(0.0), ..Point::at(x, self.value) }
    }
}

/// A curve with its band of one standard error.
pub fn banded_curve(name: &str, style: Option<usize>, points: impl IntoIterator<Item = Point>) -> [Series; 2] {
    let points: Vec<Point> = points.into_iter().collect();
    [
        Series::band(style, points.clone()),
        Series::curve(name, Mark::Line, style, points.iter().map(|point| [point.x, point.y])),
    ]
}

/// A set of parameter values to report on, beside the best fit.
#[derive(Clone, Copy)]
pub struct Evaluation<'a> {
    pub values: &'a [f64],
    pub best: &'a [f64],
    pub roles: &'a [Role],
    /// The best fit's.
    pub covariance: Option<&'a Covariance>,
    /// Whether `values` are the best fit's. Only then do results carry uncertainties.
    pub is_best: bool,
    /// For each residual, whether it is suspect in the best fit.
    pub outliers: &'a [bool],
    /// The square root of the best fit's reduced χ².
    pub scatter: f64,
    /// What the covariance is multiplied by.
    pub variance_scale: f64,
    pub is_scaled: bool,
}

impl Evaluation<'_> {
    /// Something built from the parameters, with its errors.
    pub fn varied<T>(&self, build: impl Fn(&[Dual64]) -> T) -> Varied<T> {
        Varied::new(self.values, self.covariance.filter(|_| self.is_best), build)
    }

    /// A function of the parameters, with its error from the full covariance.
    pub fn derive(&self, info: &ParameterInfo, unit: &Unit, function: impl Fn(&[Dual64]) -> Dual64) -> Estimate {
        self.varied(function).estimate(info, unit, |value| *value)
    }

    pub fn uncertain(&self, index: usize) -> Uncertain {
        self.varied(|values| values[index]).uncertain(|value| *value)
    }

    /// The outlier flags spread over all points, given which of them are fitted.
    pub fn outliers_among(&self, is_fitted: impl Iterator<Item = bool>) -> Vec<bool> {
        let mut flags = self.outliers.iter();
        is_fitted.map(|is_fitted| is_fitted && flags.next() == Some(&true)).collect()
    }

    /// The errors of `count` functions of the parameters, or NaN where there are none.
    pub fn sigmas(&self, count: usize, functions: impl Fn(&[Dual64]) -> Vec<Dual64>) -> Vec<f64> {
        let covariance = self.covariance.filter(|_| self.is_best);
        covariance.map_or_else(|| vec![f64::NAN; count], |covariance| covariance.propagate_all(count, functions))
    }
}

/// Something built of dual numbers: once at the parameters' values, and once more for each of the
/// covariance's independent displacements. Whatever is computed from it gets its error from those.
#[derive(Clone)]
pub struct Varied<T> {
    pub central: T,
    /// `None` where there is no covariance.
    displaced: Option<Vec<T>>,
}

impl<T> Varied<T> {
    pub fn new(values: &[f64], covariance: Option<&Covariance>, build: impl Fn(&[Dual64]) -> T) -> Self {
        let values: Vec<Dual64> = values.iter().copied().map(Dual64::from).collect();
        let displaced = covariance.map(|covariance| covariance.displacements().map(&build).collect());
        Self { central: build(&values), displaced }
    }

    /// Something whose errors are not known.
    pub fn without_errors(central: T) -> Self {
        Self { central, displaced: None }
    }

    fn has_errors(&self) -> bool {
        self.displaced.is_some()
    }

    pub fn map<U>(&self, change: impl Fn(&T) -> U) -> Varied<U> {
        let displaced = self.displaced.as_ref().map(|displaced| displaced.iter().map(&change).collect());
        Varied { central: change(&self.central), displaced }
    }

    /// What each displacement does to `function`.
    pub fn shifts(&self, function: impl Fn(&T) -> Dual64) -> Vec<f64> {
        self.displaced.iter().flatten().map(|displaced| function(displaced).eps).collect()
    }

    pub fn uncertain(&self, function: impl Fn(&T) -> Dual64) -> Uncertain {
        let (value, sigma) = (function(&self.central).re, self.shifts(&function).into_iter().fold(0.0, f64::hypot));
        // Where the parameters cancel out of a result, rounding is all that is left of its error.
        let sigma = if sigma < 1e-15 * value.abs() { 0.0 } else { sigma };
        Uncertain { value, sigma: if self.has_errors() { sigma } else { f64::NAN } }
    }

    pub fn estimate(&self, info: &ParameterInfo, unit: &Unit, function: impl Fn(&T) -> Dual64) -> Estimate {
        let Uncertain { value, sigma } = self.uncertain(&function);
        Estimate {
            sigma: Some(sigma).filter(|sigma| sigma.is_finite()),
            shifts: self.shifts(function),
            ..info.estimate(value, unit)
        }
    }
}

impl ParameterInfo {
    /// A derived result with no uncertainty yet.
    pub fn estimate(&self, value: f64, unit: &Unit) -> Estimate {
        Estimate {
            name: self.name.to_owned(),
            alias: None,
            symbol: self.symbol.to_owned(),
            help: self.help,
            value,
            sigma: None,
            shifts: Vec::new(),
            unit: unit.clone(),
            role: Role::Derived,
        }
    }

    /// A value that was given, and not found.
    pub fn given(&self, value: f64, unit: &Unit) -> Estimate {
        Estimate { sigma: Some(0.0), role: Role::Fixed, ..self.estimate(value, unit) }
    }
}
