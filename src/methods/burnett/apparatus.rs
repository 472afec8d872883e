//! The settings that describe a Burnett apparatus.

use crate::engine::options::{AnySetting, Group, List, Measure, Number, OptionalNumber, Setting, Settings};
use crate::error::{Result, bail};
use crate::fit::Bounds;
use crate::physics::burnett::{Apparatus, DeadSpace, lame_dilation};
use crate::report::Warning;
use crate::units::Dimension;
use crate::units::format::significant;

const PER_PRESSURE: Dimension = Dimension::PRESSURE.pow(-1);

const TOTAL_VOLUME: Setting<OptionalNumber> = Setting {
    name: "V_total",
    label: "Volume of both cells",
    group: Group::DeadSpace,
    kind: Measure::positive(Dimension::VOLUME).optional("none"),
    help: "The volume of both cells together. Only the dead-space correction needs it.",
};

const DEAD_BEFORE: Setting<List> = Setting {
    name: "dead_before",
    label: "Dead space before expansion",
    group: Group::DeadSpace,
    kind: Measure::new(Dimension::VOLUME, Bounds::NOT_NEGATIVE).list("0"),
    help: "The dead space joined to the first cell before an expansion. For several, list one volume for each, with its unit.",
};

const DEAD_AFTER: Setting<List> = Setting {
    name: "dead_after",
    label: "Dead space after expansion",
    group: Group::DeadSpace,
    kind: Measure::new(Dimension::VOLUME, Bounds::NOT_NEGATIVE).list("0"),
    help: "The dead space joined to both cells after an expansion.",
};

const DEAD_TEMPERATURE: Setting<List> = Setting {
    name: "T_dead",
    label: "Temperature of the dead space",
    group: Group::DeadSpace,
    kind: Measure::positive(Dimension::TEMPERATURE).list("none"),
    help: "The temperature of each dead space.",
};

const DEAD_VIRIAL: Setting<List> = Setting {
    name: "B_dead",
    label: "B in the dead space",
    group: Group::DeadSpace,
    kind: Measure::new(Dimension::MOLAR_VOLUME, Bounds::new(-0.1, 0.1)).list("0"),
    help: "The gas's second virial coefficient at the temperature of each dead space.",
};

const DILATION: Setting<Number> = Setting {
    name: "dilation",
    label: "Dilation with pressure",
    group: Group::Dilation,
    kind: Measure::new(PER_PRESSURE, Bounds::new(-1e-7, 1e-7)).or(0.0, ""),
    help: "The cells' relative growth in volume with pressure: L = dilation + dilation_slope · T.",
};

const DILATION_SLOPE: Setting<Number> = Setting {
    name: "dilation_slope",
    label: "Change of the dilation with T",
    group: Group::Dilation,
    kind: Measure::new(PER_PRESSURE.per(Dimension::TEMPERATURE), Bounds::new(-1e-9, 1e-9)).or(0.0, ""),
    help: "The change of L with temperature.",
};

const MODULUS: Setting<OptionalNumber> = Setting {
    name: "elastic_modulus",
    label: "Young's modulus",
    group: Group::Dilation,
    kind: Measure::new(Dimension::PRESSURE, Bounds::new(1e8, 2e12)).optional("none"),
    help: "Young's modulus of the cells. With poisson_ratio and radius_ratio it gives the dilation by the Lamé formula.",
};

const POISSON_RATIO: Setting<OptionalNumber> = Setting {
    name: "poisson_ratio",
    label: "Poisson's ratio",
    group: Group::Dilation,
    kind: Measure::new(Dimension::NONE, Bounds::new(0.0, 0.5)).optional("none"),
    help: "Poisson's ratio of the cells' material.",
};

const RADIUS_RATIO: Setting<OptionalNumber> = Setting {
    name: "radius_ratio",
    label: "Outer over inner radius",
    group: Group::Dilation,
    kind: Measure::new(Dimension::NONE, Bounds::new(1.001, 100.0)).optional("none"),
    help: "The cells' outer radius over their inner one.",
};

pub const SETTINGS: &[&dyn AnySetting] = &[
    &TOTAL_VOLUME,
    &DEAD_TEMPERATURE,
    &DEAD_BEFORE,
    &DEAD_AFTER,
    &DEAD_VIRIAL,
    &DILATION,
    &DILATION_SLOPE,
    &MODULUS,
    &POISSON_RATIO,
    &RADIUS_RATIO,
];

pub fn read(settings: &Settings) -> Result<Apparatus> {
    let dilation_slope = settings.get(&DILATION_SLOPE)?;
    Ok(Apparatus { dead_spaces: dead_spaces(settings)?, dilation: dilation(settings)?, dilation_slope })
}

/// Sizes that no Burnett apparatus has. Its cells hold some cm³ to some litres, and its dead space a few percent of that.
fn doubt_sizes(settings: &Settings) -> Result<Option<Warning>> {
    let Some(total) = settings.get(&TOTAL_VOLUME)? else { return Ok(None) };
    let dead = settings.get(&DEAD_BEFORE)?.iter().sum::<f64>().max(settings.get(&DEAD_AFTER)?.iter().sum());
    let text = if !(1e-7..0.1).contains(&total) {
        format!("V_total is {} cm³, which is no Burnett cell's size", significant(total * 1e6, 3))
    } else if dead > 0.0 && !(1e-7..0.25).contains(&(dead / total)) {
        format!("the dead space is {} % of V_total, which is absurd", significant(100.0 * dead / total, 3))
    } else {
        return Ok(None);
    };
    Ok(Some(Warning::new(format!("{text}; check the units, as a bare number in a file or a command is in m3"))))
}

/// What is unlikely in the apparatus of a cell at this `temperature`.
pub fn doubts(settings: &Settings, temperature: f64) -> Result<Vec<Warning>> {
    // The lines run from the cell to the room, and may be heated a little.
    let likely = 0.7 * temperature.min(273.0)..1.3 * temperature.max(373.0);
    let unlikely = settings.get(&DEAD_TEMPERATURE)?.into_iter().find(|own| !likely.contains(own)).map(|own| {
        let own = significant(own, 6);
        Warning::new(format!("T_dead is {own} K, far from both the cell's temperature and the room's; check its unit"))
    });
    let has_half = settings.get(&DEAD_BEFORE)?.iter().any(|own| *own > 0.0) && !settings.is_set(DEAD_AFTER.name);
    let half = has_half.then(|| Warning::new("dead_before is set and dead_after is not, though a dead space seldom vanishes in an expansion; set it, if only to 0"));
    Ok([doubt_sizes(settings)?, unlikely, half].into_iter().flatten().collect())
}

fn dilation(settings: &Settings) -> Result<f64> {
    let given = settings.get(&DILATION)?;
    match (settings.get(&MODULUS)?, settings.get(&POISSON_RATIO)?, settings.get(&RADIUS_RATIO)?) {
        (None, None, None) => Ok(given),
        _ if given != 0.0 => {
            bail!("the dilation is given both directly and by the Lamé formula; set dilation = 0 to use the formula")
        }
        (Some(modulus), Some(poisson), Some(ratio)) => Ok(lame_dilation(modulus, poisson, ratio)),
        _ => bail!("the Lamé formula needs all of elastic_modulus, poisson_ratio and radius_ratio"),
    }
}

fn dead_spaces(settings: &Settings) -> Result<Vec<DeadSpace>> {
    let (before, after) = (settings.get(&DEAD_BEFORE)?, settings.get(&DEAD_AFTER)?);
    let (temperatures, virials) = (settings.get(&DEAD_TEMPERATURE)?, settings.get(&DEAD_VIRIAL)?);
    let largest = before.iter().sum::<f64>().max(after.iter().sum());
    if largest == 0.0 {
        return Ok(Vec::new());
    }
    let Some(total) = settings.get(&TOTAL_VOLUME)?.filter(|_| !temperatures.is_empty()) else {
        bail!("a dead space needs both V_total and T_dead to be set");
    };
    if largest >= total {
        bail!("the dead space is larger than V_total; a bare number in a file or a command is in m3");
    }
    if [&before, &after, &virials].iter().any(|list| !list.is_empty() && list.len() != temperatures.len()) {
        bail!("dead_before, dead_after, T_dead and B_dead must each list one value for every dead space");
    }
    let space = |(index, &temperature): (usize, &f64)| {
        let [before, after, second_virial] =
            [&before, &after, &virials].map(|list| list.get(index).copied().unwrap_or(0.0));
        DeadSpace { before: before / total, after: after / total, temperature, second_virial }
    };
    Ok(temperatures.iter().enumerate().map(space).collect())
}
