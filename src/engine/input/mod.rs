//! The rows and settings that a method reads, and what the methods share in reading them.

mod absence;
pub mod densities;
mod fractions;
pub mod grouping;
mod isotherms;
mod lineage;
mod readings;
mod selected_rows;
pub mod statistics;
pub mod survey;
pub mod weights;
mod whole;

pub use absence::{near_miss, why_missing};
pub use grouping::{Isotherms, about_points};
pub use isotherms::is_near;
pub use lineage::{HandedRows, Lineage, ReadingId};
pub use readings::{CellErrors, Dependence, ReadingSources};
pub use selected_rows::{Origin, SelectedRows, select_rows};
pub use weights::{WeightBasis, Weighting};
pub use whole::{EarlierFit, Input, Product};
