//! The parameters of `nbs`.

pub const DELTA_INDEX: usize = 1;

pub const E_INDICES: [usize; 2] = [2, 3];
