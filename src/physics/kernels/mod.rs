//! χ² along a line of a surface, tuned for speed. Each kernel computes what the plain equations of the same name do.
//!
//! A kernel is compiled once for each set of vector instructions, and `pulp` picks one at run time. Only code that is
//! inlined into `with_simd` gets those instructions, so all that handles a [`pack::Pack`] is `#[inline(always)]`.

pub mod burnett;
pub mod linear_model;
pub mod nbs;
mod pack;

/// In place of χ², it marks a cell that is left to the plain equations.
pub const UNDECIDED: f64 = f64::INFINITY;

/// Runs a kernel's `Scan` with the best instructions that the processor has.
pub fn run(scan: impl pulp::WithSimd<Output = ()>) {
    pulp::Arch::new().dispatch(scan);
}

#[cfg(test)]
mod tests;
