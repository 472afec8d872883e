//! A mixture's composition, row by row.

use super::SelectedRows;
use crate::data::columns;
use crate::engine::options::Entry;
use crate::engine::options::common::MOLE_FRACTION;
use crate::error::Result;
use crate::fluids::Fraction;
use crate::report::Span;
use crate::uncertainty::Uncertain;
use crate::units::Dimension;

impl SelectedRows {
    /// Each row's x₁ by its own cells. `masses` are those of a binary mixture's gases, and are `None` for any other gas.
    pub fn own_fractions(&self, masses: Option<[Option<f64>; 2]>) -> Result<Vec<Option<f64>>> {
        let mut fractions = self.sparse_numbers(&columns::X1)?;
        let Some(masses) = masses else { return Ok(fractions) };
        for name in ["x2", columns::W1.name, "w2"] {
            for (index, share) in self.sparse(name, Dimension::NONE)?.into_iter().enumerate() {
                let Some(share) = share.filter(|_| fractions[index].is_none()) else { continue };
                if !(0.0..=1.0).contains(&share) {
                    return Err(self.fault(index, format!("the fraction {name} must lie between 0 and 1")));
                }
                let lack = || {
                    self.fault(index, "a mass fraction needs the molar masses of both gases: name them, or set formula")
                };
                let first = if name.ends_with('2') { 1.0 - share } else { share };
                let first = if name.starts_with('w') { Fraction::Mass(first) } else { Fraction::Mole(first) };
                fractions[index] = Some(first.by_moles(masses).ok_or_else(lack)?);
            }
        }
        Ok(fractions)
    }

    /// Where all the rows have one composition, it becomes the setting x1, from which the molar mass follows.
    pub fn adopt_composition(&mut self) {
        let [first, second] = &self.settings.composition().components[..] else { return };
        let fractions = self.own_fractions(Some([first.molar_mass(), second.molar_mass()])).unwrap_or_default();
        let all = fractions.into_iter().collect::<Option<Vec<f64>>>().and_then(Span::of);
        if let Some(Span { low: x1, .. }) = all.filter(|all| all.width() == 0.0 && (0.0..=1.0).contains(&all.low)) {
            self.settings.set(MOLE_FRACTION.name, Entry::taken(Uncertain::exact(x1), Dimension::NONE));
        }
    }
}
