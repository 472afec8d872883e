//! What a method is: its description, and the model that it builds from an input.

mod conditions;
mod description;
mod evaluation;
mod fitness;
mod model;
mod pilot;
mod with_priors;

pub use conditions::{Condition, Situation};
pub use description::{AnswerSpec, Family, Method, Methods};
pub use evaluation::Evaluation;
pub use fitness::Fitness;
pub use model::{Calculation, Calculator, Derived, Model, Presentation};
pub use pilot::{Decisions, Pilot};
pub use with_priors::with_priors;
