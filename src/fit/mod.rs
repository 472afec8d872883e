//! Least squares, covariance, surfaces, intervals, resampling and suspect points. Nothing here knows any physics.

mod altered;
mod covariance;
mod equations;
mod intervals;
mod linear;
mod linearised;
mod minimize;
mod objective;
mod outliers;
mod profile;
mod refine;
mod resample;
mod surface;
mod trend;
mod work;

pub use covariance::{Covariance, Degeneracy};
#[cfg(test)]
pub use equations::NoFastPaths;
pub use equations::{Equations, FastPaths, Problem};
pub use linear::{LinearSystem, Sample, fit_line, fit_polynomial};
pub use minimize::{Minimum, Stop};
pub use objective::{Bounds, Objective, Role, Variable};
pub use outliers::find_outliers;

pub use resample::{Noise, Resampling};
pub use surface::{Grid, GridAxis, SurfaceKind};
pub use trend::serial_correlation;
pub use work::{Cancel, Progress};

#[cfg(test)]
mod certified;
#[cfg(test)]
mod tests;
