//! What an analysis finds, as typed numbers with their errors. Later analyses and reports are both made from this.

mod nuisance;
mod rows;
mod value;
mod varied;
mod whole;

pub use nuisance::NuisanceParameters;
pub use rows::{OutputColumn, RowIdentity, Rows};
pub use value::NamedValue;
pub use varied::{ParameterErrors, Varied};
pub use whole::{Curve, Headline, Outputs, QuotedNumber, point_with_bar};
