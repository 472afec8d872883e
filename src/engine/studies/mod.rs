//! Checks on the linear errors that take many refits: profile intervals, Monte Carlo and the bootstrap.

mod chain;
mod figures;
mod intervals;
mod resampling;
mod run;
mod spread;
