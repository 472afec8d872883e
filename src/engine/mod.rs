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
pub mod plausibility;
mod propagation;
pub mod reference;
pub mod series;
mod studies;
mod views;

pub use choices::{
    Analysis, AnalysisId, Appearance, DatasetId, Filter, RowId, Sliders, Source, SurfaceChoice, Treatment,
};
pub use graph::{AnalysisGraph, Context};
pub use input::{Dependence, Input, Isotherms, Origin, Product, SelectedRows, WeightBasis, Weighting, about_points};
pub use method::{
    AnswerSpec, Calculation, Calculator, Condition, Derived, Evaluation, Family, Fitness, Method, Methods, Model,
    Pilot, Presentation, Situation, with_priors,
};
pub use outputs::{
    Curve, Headline, NamedValue, NuisanceParameters, Outputs, ParameterErrors, Rows, Varied, point_with_bar,
};
pub use parameter::{Parameter, ParameterInfo, derived};
pub use propagation::{ReadingErrors, SideFit};

pub use views::{ChiSquaredSurface, Detail, Fitted, View, isotherm_preview};
