//! The methods, and the machinery that runs any of them from its description.
//!
//! An [`Analysis`] is the user's choices. [`AnalysisGraph::prepare`] turns it into a [`Prepared`] model,
//! which becomes a [`Fitted`] one; reports and surfaces are drawn from that.

mod appearance;
mod borrowed;
mod budget;
mod catalog;
mod choices;
mod comparison;
pub mod densities;
mod drafts;
mod evaluation;
mod filter;
mod fitted;
pub mod grouping;
pub mod input;
mod isotherms;
mod landscape;
mod method;
pub mod model;
pub mod options;
pub mod parameter;
mod part;
mod prepare;
mod preview;
mod results;

mod sliders;
pub mod statistics;
mod studies;
mod systematics;
mod verdict;
pub mod weights;

pub use appearance::Appearance;
pub use catalog::AnalysisGraph;
pub use choices::{Analysis, AnalysisId, DatasetId, Sliders, Source, SurfaceChoice, Treatment};
pub use drafts::new_analyses;
pub use filter::Filter;
pub use fitted::{Fitted, View};
pub use landscape::{ChiSquaredSurface, Detail};
pub use method::{Method, Methods};
pub use parameter::Parameter;
pub use prepare::Prepared;
pub use preview::isotherm_preview;

pub use studies::{COPIES, SEED, Study};

pub use borrowed::NuisanceParameters;
pub use evaluation::{Evaluation, Uncertain, Varied, banded_curve};
pub use grouping::{Isotherms, about_points, rows_table};
pub use input::Input;
pub use model::{Calculation, Model, Product, WeightBasis, Weighting};
pub use parameter::{ParameterInfo, derived};
pub use part::{Origin, SelectedRows};
