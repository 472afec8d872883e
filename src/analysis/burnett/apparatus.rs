//! The settings that describe a Burnett apparatus.

use crate::analysis::setting::{Kind, Setting};
use crate::analysis::settings::Settings;
use crate::error::{Result, bail};
use crate::fit::Bounds;
use crate::physics::burnett::{Apparatus, DeadSpace};
use crate::units::Dimension;

const PER_PRESSURE: Dimension = Dimension::PRESSURE.pow(-1);

const TOTAL_VOLUME: Setting = Setting {
    name: "V_total",
    kind: Kind::Quantity(Dimension::VOLUME, Bounds::POSITIVE),
    default: "none",
    help: "The volume of both cells together. Only the dead-space correction needs it.",
};
const DEAD_BEFORE: Setting = Setting {
    name: "dead_before",
    kind: Kind::Quantity(Dimension::VOLUME, Bounds::NOT_NEGATIVE),
    default: "0",
    help: "The dead space joined to the first cell before an expansion.",
};
const DEAD_AFTER: Setting = Setting {
    name: "dead_after",
    kind: Kind::Quantity(Dimension::VOLUME, Bounds::NOT_NEGATIVE),
    default: "0",
    help: "The dead space joined to both cells after an expansion.",
};
const DEAD_TEMPERATURE: Setting = Setting {
    name: "T_dead",
    kind: Kind::Quantity(Dimension::TEMPERATURE, Bounds::POSITIVE),
    default: "none",
    help: "The temperature of the dead space.",
};
const DEAD_VIRIAL: Setting = Setting {
    name: "B_dead",
    kind: Kind::Quantity(Dimension::MOLAR_VOLUME, Bounds::new(-0.1, 0.1)),
    default: "0",
    help: "The gas's second virial coefficient at the temperature of the dead space.",
};
const DILATION: Setting = Setting {
    name: "dilation",
    kind: Kind::Quantity(PER_PRESSURE, Bounds::new(-1e-7, 1e-7)),
    default: "0",
    help: "The cells' relative growth in volume with pressure: L = dilation + dilation_slope · T.",
};
const DILATION_SLOPE: Setting = Setting {
    name: "dilation_slope",
    kind: Kind::Quantity(PER_PRESSURE.per(Dimension::TEMPERATURE), Bounds::new(-1e-9, 1e-9)),
    default: "0",
    help: "The change of L with temperature.",
};

pub const SETTINGS: &[&Setting] =
    &[&TOTAL_VOLUME, &DEAD_BEFORE, &DEAD_AFTER, &DEAD_TEMPERATURE, &DEAD_VIRIAL, &DILATION, &DILATION_SLOPE];

pub fn read(settings: &Settings) -> Result<Apparatus> {
    let or_zero = |setting: &Setting| Ok(settings.number(setting)?.unwrap_or(0.0));
    let (before, after) = (or_zero(&DEAD_BEFORE)?, or_zero(&DEAD_AFTER)?);
    let mut dead_spaces = Vec::new();
    if before > 0.0 || after > 0.0 {
        let (Some(total), Some(temperature)) = (settings.number(&TOTAL_VOLUME)?, settings.number(&DEAD_TEMPERATURE)?)
        else {
            bail!("a dead space needs both V_total and T_dead to be set");
        };
        if before.max(after) >= total {
            bail!("the dead space is larger than V_total; a bare number is in m3");
        }
        dead_spaces.push(DeadSpace {
            before: before / total,
            after: after / total,
            temperature,
            second_virial: or_zero(&DEAD_VIRIAL)?,
        });
    }
    Ok(Apparatus { dead_spaces, dilation: or_zero(&DILATION)?, dilation_slope: or_zero(&DILATION_SLOPE)? })
}
