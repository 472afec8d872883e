//! The parameters of `linear-model-pressure`.

use crate::engine::ParameterInfo;
use crate::fit::Role;
use crate::methods::critical::constants::CRITICAL_PRESSURE;
use crate::units::Dimension;

pub const OWN: [ParameterInfo; 4] = [
    ParameterInfo::linear("Pc", "Pc", CRITICAL_PRESSURE.help).of(Dimension::PRESSURE),
    ParameterInfo::linear("c1", "c₁", "The slope of P/Pc against ΔT at the critical point."),
    ParameterInfo::linear("c2", "c₂", "The background's term in ΔT²."),
    ParameterInfo::linear("c3", "c₃", "The background's term in ΔT³.").by_default(Role::Fixed),
];

pub const PC_INDEX: usize = 7;
