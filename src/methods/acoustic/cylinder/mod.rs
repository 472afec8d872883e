//! Cylindrical resonators: their dimensions from a noble gas, and then another gas's speed of sound.

pub mod calibration;
mod dimensions;
mod identification;
mod options;
mod readings;
pub mod speeds;

use super::columns::{holds_sweeps, labels};
use crate::data::columns::{self, ColumnSpec};
use crate::engine::Input;

// What the two methods' descriptions share.
const FREQUENCIES: &str = "f = u k/2π − g_t − g_v,   k² = (lπ/L)² + (χ/a)²,   J_m′(χ) = 0";
const LAYERS: &str = "g_t/f = (γ − 1) (δ_t/2) (S/a + e/L),   g_v/f = (δ_v/2k²) [S (k_z² + m²/a²)/a + e χ²/(a² L)]";
const SOURCE: &str =
    "After Trusler, Physical Acoustics and Metrology of Fluids (1991), and Gillis, Int. J. Thermophys. 15, 821 (1994).";
const OPTIONAL_COLUMNS: &[&ColumnSpec] =
    &[&columns::MODE, &columns::G, &columns::GAS_CONDUCTIVITY, &columns::GAS_VISCOSITY];

/// Whether the data say that they are a cylinder's resonances, by its length or by a mode with three numbers.
pub fn is_described(input: &Input) -> bool {
    let has_label = |part| labels(part, &columns::MODE).iter().any(|label| readings::parse_mode(label).is_some());
    !holds_sweeps(input) && (input.settings.is_set(options::LENGTH.name) || input.parts.iter().any(has_label))
}
