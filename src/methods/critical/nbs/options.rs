//! The parameters of `nbs`.

use crate::engine::ParameterInfo;
use crate::methods::critical::constants::{BETA, CRITICAL_DENSITY, CRITICAL_TEMPERATURE, DELTA, E1, E2, X0};

pub const PARAMETERS: [ParameterInfo; 7] = [CRITICAL_TEMPERATURE, DELTA, E1, E2, BETA, X0, CRITICAL_DENSITY];
pub const DELTA_INDEX: usize = 1;
pub const E_INDICES: [usize; 2] = [2, 3];
