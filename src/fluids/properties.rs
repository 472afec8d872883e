//! A fluid's properties that depend on temperature alone, each from its best source: first principles where they
//! reach, and else the reference equation.

use super::ab_initio::{NobleGas, argon_virial};
use super::catalogue::Fluid;
use super::sources::{self, Source};
use crate::physics::ringing::Transport;
use crate::physics::virial::{Coefficient, second_acoustic_virial};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Property {
    /// Bₙ, the coefficient of ρⁿ⁻¹ in Z. Only argon has it beyond n = 3.
    Virial(usize),
    AcousticVirial,
    /// c_p⁰/R.
    IdealHeatCapacity,
    Viscosity,
    Conductivity,
}

impl Property {
    pub const B: Self = Self::Virial(2);
    pub const C: Self = Self::Virial(3);

    /// Its name in tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Virial(n) => ["B", "C", "D", "E", "F", "G"].get(n.wrapping_sub(2)).unwrap_or(&""),
            Self::AcousticVirial => "beta_a",
            Self::IdealHeatCapacity => "cp_R",
            Self::Viscosity => "viscosity",
            Self::Conductivity => "conductivity",
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Virial(_) => self.name(),
            Self::AcousticVirial => "βₐ",
            Self::IdealHeatCapacity => "cp⁰/R",
            Self::Viscosity => "η",
            Self::Conductivity => "κ",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Sourced<T> {
    pub value: T,
    pub source: Source,
}

impl<T> Sourced<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Sourced<U> {
        Sourced { value: change(self.value), source: self.source }
    }
}

impl Fluid {
    pub fn is_monatomic(&self) -> bool {
        NobleGas::named(&self.name).is_some()
    }

    /// What it has, and from where.
    pub fn sources(&'static self) -> Vec<(&'static str, Source)> {
        let noble = NobleGas::named(&self.name);
        let sources = [
            ("equation of state", self.equation().map(|equation| equation.source())),
            ("B and β_a", noble.as_ref().map(|gas| gas.virial_source)),
            ("C to G", (self.name == "argon").then_some(sources::ARGON_VIRIALS)),
            ("η and κ", noble.as_ref().map(|gas| gas.transport_source)),
        ];
        sources.into_iter().filter_map(|(what, source)| Some((what, source?))).collect()
    }

    /// In SI. It may be extrapolated: ask its source whether it covers `temperature`.
    pub fn property(&'static self, property: Property, temperature: f64) -> Option<Sourced<f64>> {
        let found = match property {
            Property::Virial(n) => self.virial(n, temperature)?.map(|own| own.value),
            Property::AcousticVirial => {
                let isochoric = self.property(Property::IdealHeatCapacity, temperature)?.value - 1.0;
                self.virial(2, temperature)?.map(|second| second_acoustic_virial(second, isochoric))
            }
            Property::IdealHeatCapacity if self.is_monatomic() => Sourced { value: 2.5, source: sources::MONATOMIC },
            Property::IdealHeatCapacity => self.dilute(self.equation()?.ideal_heat_capacity(temperature))?,
            Property::Viscosity => self.dilute_transport(temperature)?.map(|own| own.viscosity),
            Property::Conductivity => self.dilute_transport(temperature)?.map(|own| own.conductivity),
        };
        found.value.is_finite().then_some(found)
    }

    /// Bₙ with its derivatives.
    pub fn virial(&'static self, n: usize, temperature: f64) -> Option<Sourced<Coefficient<f64>>> {
        let ab_initio = match (n, NobleGas::named(&self.name)) {
            (2, Some(gas)) => gas.second_virial(temperature).map(|value| Sourced { value, source: gas.virial_source }),
            _ if self.name == "argon" => {
                argon_virial(n, temperature).map(|value| Sourced { value, source: sources::ARGON_VIRIALS })
            }
            _ => None,
        };
        let place = n.checked_sub(2).filter(|place| *place < 2);
        ab_initio
            .or_else(|| self.dilute(place.zip(self.equation()).map(|(place, own)| own.virials(temperature)[place])?))
    }

    pub(super) fn dilute_transport(&self, temperature: f64) -> Option<Sourced<Transport>> {
        let gas = NobleGas::named(&self.name)?;
        Some(Sourced { value: gas.transport(temperature)?, source: gas.transport_source })
    }

    /// A value of its equation at zero density.
    fn dilute<T>(&'static self, value: T) -> Option<Sourced<T>> {
        Some(Sourced { value, source: Source { highest_pressure: None, ..self.equation()?.source() } })
    }
}
