//! The analyses of a project as a graph: each is resolved against the earlier ones, prepared, solved and cached.

mod adapt;
mod analysis_graph;
mod cautions;
mod context;
mod drafts;
mod effects;
mod gas;
mod hand_on;
mod missing;
mod prepare;
mod replay;
mod resolve;
mod snapshot;
mod solution;
mod solve;

pub use analysis_graph::AnalysisGraph;
pub use context::Context;

pub use replay::{Change, Noise, Trial};
pub use snapshot::Snapshot;
pub use solution::Solution;
