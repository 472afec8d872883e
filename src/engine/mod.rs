//! What runs any method from its description. `docs/architecture.md` explains the folders, whose imports point one way.
//!
//! ```text
//! choices → input → model → solution → outputs (typed, uncertain) → the next analysis
//!                                         └→ presentation → report
//! ```

mod choices;
mod graph;
pub mod input;
mod method;
pub mod options;
mod outputs;
pub mod parameter;
mod propagation;
pub mod reference;
mod studies;
mod views;

pub use choices::{
    Analysis, AnalysisId, Appearance, DatasetId, Filter, RowId, Sliders, Source, SurfaceChoice, Treatment,
};
pub use graph::{AnalysisGraph, Context};
pub use input::{Dependence, Input, Isotherms, Origin, Product, SelectedRows, WeightBasis, Weighting, about_points};
pub use method::{Calculation, Calculator, Derived, Evaluation, Method, Methods, Model, Pilot, Presentation};
pub use outputs::{Curve, NamedValue, NuisanceParameters, Outputs, ParameterErrors, Rows, Varied, point_with_bar};
pub use parameter::{Parameter, ParameterInfo, derived};
pub use propagation::{ReadingErrors, SideFit};

pub use views::{ChiSquaredSurface, Detail, Fitted, View, isotherm_preview};
