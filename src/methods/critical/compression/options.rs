//! The settings and parameters of `compression`.

use crate::engine::ParameterInfo;
use crate::engine::options::common::T_TOLERANCE;
use crate::engine::options::{Group, Measure, Number, OptionalNumber, Setting, Text};
use crate::fit::{Bounds, Role};
use crate::units::Dimension;

pub const VAPOUR_ENDS: Setting<Text> = Setting {
    name: "vapor_ends",
    label: "Where condensation begins",
    group: Group::Points,
    kind: Text { otherwise: "found from the data" },
    help: "For some isotherms, the plateau's larger volume, or none if it has no plateau: 30 °C: 1.7 mL; 45 °C: none. Dragging an end in the P–V diagram sets it.",
};

pub const LIQUID_ENDS: Setting<Text> = Setting {
    name: "liquid_ends",
    label: "Where condensation ends",
    group: Group::Points,
    kind: Text { otherwise: "found from the data" },
    help: "For some isotherms, the plateau's smaller volume, or none if the data do not reach it: 30 °C: 0.3 mL.",
};

/// A teaching cell's bath wanders more than a laboratory's.
pub const TOLERANCE: Setting<Number> =
    Setting { kind: Measure::spread(Dimension::TEMPERATURE).or(0.4, "K"), ..T_TOLERANCE };

pub const VOLUME_SIGMA: Setting<OptionalNumber> = Setting {
    name: "sigma_V",
    label: "σ(V)",
    group: Group::Weights,
    kind: Measure::spread(Dimension::VOLUME).optional("0.25 % of the largest"),
    help: "The uncertainty of one reading of the volume. It matters at the liquid end; in the gas it shows as scatter.",
};

pub const AMOUNT: ParameterInfo = ParameterInfo::new(
    "n",
    "n",
    Bounds::POSITIVE,
    "The amount of the sample. It is taken as given if it is set, and may have a ±.",
)
.of(Dimension::AMOUNT);
pub const VOLUME_ZERO: ParameterInfo = ParameterInfo::new(
    "V_zero",
    "zero of V",
    Bounds::ANY,
    "Is added to every volume. Free it if the scale may be off.",
)
.of(Dimension::VOLUME)
.by_default(Role::Fixed);
pub const PRESSURE_ZERO: ParameterInfo =
    ParameterInfo::linear("P_zero", "zero of P", "Is added to every pressure. Free it if the gauge may be off.")
        .of(Dimension::PRESSURE)
        .by_default(Role::Fixed);
pub const ATTRACTION: ParameterInfo = ParameterInfo::new(
    "a",
    "vdW a",
    Bounds::ANY,
    "Van der Waals's a, from Tc and Pc, or else a value to try. It moves only his isotherms.",
)
.of(Dimension::PRESSURE.times(Dimension::MOLAR_VOLUME.pow(2)))
.by_default(Role::Derived);
pub const COVOLUME: ParameterInfo = ParameterInfo::new(
    "b",
    "vdW b",
    Bounds::ANY,
    "Van der Waals's b, from Tc and Pc, or else a value to try. It moves only his isotherms.",
)
.of(Dimension::MOLAR_VOLUME)
.by_default(Role::Derived);
pub const VAPOUR_PRESSURE: ParameterInfo =
    ParameterInfo::linear("P_sat", "P of the plateau", "The vapour pressure on this isotherm.").of(Dimension::PRESSURE);

const SERIES_HELP: &str =
    "A coefficient of Z, in powers of the density over about the critical one, and of 10 (T_middle/T − 1).";
pub const SERIES: [ParameterInfo; 4] = [
    ParameterInfo::linear("B_series", "B", SERIES_HELP),
    ParameterInfo::linear("C_series", "C", SERIES_HELP),
    ParameterInfo::linear("D_series", "D", SERIES_HELP),
    ParameterInfo::linear("E_series", "E", SERIES_HELP),
];

pub const PARAMETERS: [ParameterInfo; 10] = [
    AMOUNT,
    VOLUME_ZERO,
    PRESSURE_ZERO,
    ATTRACTION,
    COVOLUME,
    VAPOUR_PRESSURE,
    SERIES[0],
    SERIES[1],
    SERIES[2],
    SERIES[3],
];
