//! When a setting applies, so that a form can leave out the others. A fit never asks.

use std::sync::Arc;

use crate::data::Dataset;
use crate::data::columns::{self, ColumnSpec};
use crate::engine::options::common::{CALIBRATIONS, FORMULA, MASS_FRACTION, MOLE_FRACTION};
use crate::engine::options::{AnySetting, COPIES, Flag, Group, SEED, Setting, SettingSpec, Settings, Studies};
use crate::engine::reference::held;

/// What is known of an analysis before it is fitted.
pub struct Situation<'a> {
    pub settings: &'a Settings,
    pub datasets: &'a [Arc<Dataset>],
}

impl Situation<'_> {
    pub fn is_on(&self, switch: &Setting<Flag>) -> bool {
        self.settings.get(switch) == Ok(true)
    }

    pub fn has_any(&self, columns: &[&ColumnSpec]) -> bool {
        self.datasets.iter().any(|dataset| columns.iter().any(|spec| dataset.column(spec.name).is_some()))
    }

    pub fn is_mixture(&self) -> bool {
        self.settings.composition().components.len() > 1 || self.has_any(&[&columns::X1, &columns::W1])
    }
}

/// Some settings, and when they apply.
#[derive(Clone, Copy)]
pub struct Condition {
    pub settings: &'static [&'static dyn AnySetting],
    pub holds: fn(&Situation<'_>) -> bool,
}

const OF_ALL_METHODS: [Condition; 3] = [
    Condition { settings: &[&MOLE_FRACTION, &MASS_FRACTION], holds: |now| now.is_mixture() },
    Condition {
        settings: &[&FORMULA],
        holds: |now| now.settings.composition().components.iter().any(|gas| gas.fluid().is_none()),
    },
    Condition {
        settings: &[&COPIES, &SEED],
        holds: |now| Studies::read(now.settings).is_ok_and(|studies| studies.resampling.is_some()),
    },
];

impl Situation<'_> {
    /// `conditions` are the method's own. A setting that is set always applies.
    pub fn needs(&self, setting: &SettingSpec, conditions: &[Condition]) -> bool {
        let name = setting.name;
        let is_about = |condition: &&Condition| condition.settings.iter().any(|own| own.name() == name);
        let is_idle_offset =
            held::ALL.iter().any(|hold| hold.offset.name == name && !self.is_on(&hold.switch)) && !self.is_mixture();
        let lacks_reference = setting.group == Group::Reference
            && self.settings.composition().components.iter().all(|gas| gas.fluid().is_none());
        let lacks_instrument = CALIBRATIONS.iter().any(|own| {
            let volumes = columns::RECIPROCALS.iter().filter(|(density, _)| own.columns.contains(density));
            own.scale.into_iter().chain(own.offset).any(|setting| setting.name == name)
                && !self.has_any(own.columns)
                && !self.has_any(&Vec::from_iter(volumes.map(|(_, volume)| *volume)))
        });
        let mut conditions = OF_ALL_METHODS.iter().chain(conditions).filter(is_about);
        self.settings.is_set(name)
            || (!is_idle_offset && !lacks_reference && !lacks_instrument && conditions.all(|own| (own.holds)(self)))
    }
}
