//! The units that laboratories commonly use, for the choices beside a field.

use super::Dimension;

/// The most usual first. It is empty where there is nothing but SI to offer.
pub fn usual_units(dimension: Dimension) -> &'static [&'static str] {
    USUAL.iter().find(|(own, _)| *own == dimension).map_or(&[], |(_, units)| units)
}

pub(super) const USUAL: [(Dimension, &[&str]); 17] = [
    (Dimension::TEMPERATURE, &["K", "mK", "°C"]),
    (Dimension::PRESSURE, &["kPa", "Pa", "MPa", "GPa", "bar", "atm", "psi"]),
    (Dimension::VOLUME, &["cm3", "mm3", "L", "m3"]),
    (Dimension::LENGTH, &["mm", "cm", "m"]),
    (Dimension::LENGTH.pow(2), &["mm2", "cm2", "m2", "in2"]),
    (Dimension::MOLAR_MASS, &["g/mol", "kg/mol"]),
    (Dimension::MOLAR_VOLUME, &["cm3/mol", "L/mol", "m3/mol", "cm3/g"]),
    (Dimension::MOLAR_VOLUME.pow(2), &["cm6/mol2", "L2/mol2", "m6/mol2", "cm6/g2"]),
    (Dimension::MOLAR_DENSITY, &["mol/L", "mol/m3", "kg/m3", "g/cm3"]),
    (Dimension::MASS_DENSITY, &["kg/m3", "g/cm3"]),
    (Dimension::FREQUENCY, &["Hz", "kHz", "MHz", "GHz"]),
    (Dimension::RESISTANCE, &["ohm"]),
    (Dimension::PRESSURE.pow(-1), &["1/MPa", "1/Pa", "1/bar", "1/atm", "1/psi"]),
    (Dimension::PRESSURE.pow(-1).per(Dimension::TEMPERATURE), &["1/(MPa K)", "1/(Pa K)", "1/(bar K)", "1/(atm K)"]),
    (Dimension::PRESSURE.per(Dimension::TIME), &["Pa/s", "Pa/h"]),
    (Dimension::PRESSURE.times(Dimension::TIME), &["µPa s", "Pa s"]),
    (Dimension::POWER.per(Dimension::LENGTH).per(Dimension::TEMPERATURE), &["mW/(m K)", "W/(m K)"]),
];
