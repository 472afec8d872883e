//! What the user has chosen. This is what a project stores.

mod analysis;
mod appearance;
mod filter;
mod identity;

pub use analysis::{Analysis, InputChoice, ParameterChoice, Sliders, Source, SurfaceChoice, Treatment};
pub use appearance::{Appearance, AxisChoice};
pub use filter::Filter;
pub use identity::{AnalysisId, DatasetId, RowId};

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
