//! Keeping the meaning of an older project's numbers.

use indexmap::IndexMap;

use super::Project;
use crate::engine::options::common::{BY_MASS, FLUID};
use crate::fluids::Composition;
use crate::methods::find_method;

impl Project {
    /// Up to version 3, only the fluids with critical constants had a molar mass. For any other, a bare ρc or a slider's
    /// place is by mass if the data are, and must stay so.
    pub(super) fn keep_densities_by_mass(&mut self) {
        let names_another_gas = |settings: &IndexMap<String, String>| {
            let names = settings.iter().filter(|(name, _)| name.eq_ignore_ascii_case(FLUID.name));
            let mut gases = names.map(|(_, text)| Composition::parse(text, None));
            gases.any(|gas| gas.fluid().is_none_or(|fluid| fluid.critical_constants().is_none()))
        };
        let of_datasets = self.datasets.values().map(|dataset| &dataset.settings);
        let of_analyses = self.analyses.values().map(|analysis| &analysis.settings);
        if !of_datasets.chain(of_analyses).chain([&self.apparatus]).any(names_another_gas) {
            return;
        }
        for analysis in self.analyses.values_mut() {
            if find_method(&analysis.method).is_ok_and(|method| method.spelling_of(BY_MASS.name).is_some()) {
                analysis.settings.insert(BY_MASS.name.to_owned(), "true".to_owned());
            }
        }
    }
}
