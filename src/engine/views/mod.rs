//! A solution as people see it: its report and verdict, the model at the sliders, and the χ² surface.

mod advice;
mod answers;
mod budget;
mod comparison;
mod fitted;
mod masks;
mod preview;
mod print;
mod results;
mod sliders;
mod surface;
mod verdict;

pub use fitted::{Fitted, View};
pub use preview::isotherm_preview;
pub use surface::{ChiSquaredSurface, Detail};
