//! Least squares, priors, covariance, surfaces, intervals, resampling and suspect points. It knows no physics.

mod altered;
mod covariance;
mod equations;
mod evidence;
mod intervals;
mod linear;
mod linearised;
mod minimize;
mod objective;
mod outliers;
mod priors;
mod profile;
mod refine;
mod resample;
mod series;
mod surface;
mod trend;
mod work;

pub use covariance::{Covariance, Degeneracy};
pub use equations::{Equations, FastPaths, NoFastPaths, Problem};
pub use linear::{LinearSystem, Sample, fit_line, fit_polynomial};
pub use minimize::{Minimum, Stop};
pub use objective::{Bounds, Objective, Role, Variable};
pub use outliers::find_outliers;

pub use priors::{Prior, WithPriors};

pub use resample::{Noise, Resampling};
pub use series::{Block, NoiseSize, Rate, Series, Term, settle};
pub use surface::{Grid, GridAxis, SurfaceKind};
pub use trend::serial_correlation;
pub use work::{Cancel, Progress};

#[cfg(test)]
mod certified;
#[cfg(test)]
mod tests;
