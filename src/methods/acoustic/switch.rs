//! A correction that the user may ask for, forbid, or leave to the data.

use strum::{VariantArray, VariantNames};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Switch {
    Auto,
    True,
    False,
}

impl Switch {
    /// `None` leaves it to the data.
    pub fn chosen(self) -> Option<bool> {
        (self != Self::Auto).then_some(self == Self::True)
    }
}
