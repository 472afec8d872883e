//! The reference beside a measurement: compared with it always, and held in a fit only where the user asks.

mod comparison;
mod dataset;
mod deviations;
mod functions;
pub mod held;
mod lookup;
mod measured;
mod phase_diagram;
mod table;

pub use dataset::{DatasetComparison, compare_dataset, measured_states};
pub use lookup::Reference;
pub use measured::{Measured, MeasuredState, Observed};
pub use phase_diagram::{phase_diagram, saturation_curve};
