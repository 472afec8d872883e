//! Least squares, covariance, surfaces and suspect points. Nothing here knows any physics.

mod covariance;
mod equations;
mod linear;
mod minimize;
mod objective;
mod outliers;
mod surface;

pub use covariance::{Covariance, Degeneracy};
pub use equations::{Equations, Problem};
pub use linear::{LinearSystem, Sample, fit_line, fit_polynomial};
pub use minimize::{Minimum, Stop};
pub use objective::{Bounds, Objective, Role, Variable};
pub use outliers::find_outliers;
pub use surface::{Cancel, Grid, GridAxis, SurfaceKind};

#[cfg(test)]
mod tests;
