//! The error of the model: series that keep all their terms, and what they say of a fit that does not.

mod figure;
mod trial;
mod yardstick;

pub use figure::{OrderResult, orders_figure};
pub use trial::{SeriesFit, SeriesProblem, fit_series, no_series, virial_series};
pub use yardstick::{Difference, Lead, ModelError, Yardstick};
