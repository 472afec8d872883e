//! The properties that a resonator's corrections need.
//!
//! Within their ranges they are those that Moldover et al. (1999) and Hurly et al. (1996) used, so that their results are
//! reproduced. Elsewhere, and for other gases, they are the reference's.

use super::catalogue::Fluid;
use super::helium_xenon::helium_xenon_virials;
use super::properties::Sourced;
use super::sources::{HURLY, MOLDOVER};
use crate::physics::polynomial;
use crate::physics::ringing::Transport;
use crate::physics::virial::Coefficient;
use crate::physics::virial_functions::Function;

/// A polynomial in T, and the rise for each kg/m³.
struct Fitted {
    dilute: [f64; 5],
    slope: f64,
}

/// Moldover's Eqs. 21 to 24, and the B(T) of his section 7.3.
struct OfMoldover {
    /// In mW/(m K).
    conductivity: Fitted,
    /// In µPa s.
    viscosity: Fitted,
    /// The coefficients of 1, 1/T and 1/T², in cm³/mol.
    second_virial: [f64; 3],
}

const ARGON: OfMoldover = OfMoldover {
    conductivity: Fitted { dilute: [0.0, 6.4622e-2, 0.0, -7.7489e-8, 5.4288e-11], slope: 21.6e-3 },
    viscosity: Fitted { dilute: [0.0, 8.2822e-2, 0.0, -1.0088e-7, 7.1206e-11], slope: 11.10e-3 },
    second_virial: [34.236, -1.166e4, -9.523e5],
};

const XENON: OfMoldover = OfMoldover {
    conductivity: Fitted { dilute: [0.0, 1.8986e-2, -1.9528e-6, 0.0, 0.0], slope: 6.0e-3 },
    viscosity: Fitted { dilute: [0.0, 0.079_952, -8.256e-6, 0.0, 0.0], slope: 6.17e-3 },
    second_virial: [58.509, -3.681e4, -5.832e6],
};

#[derive(Clone, Copy)]
pub struct ResonatorGas(pub &'static Fluid);

impl ResonatorGas {
    fn of_moldover(self) -> Option<&'static OfMoldover> {
        match self.0.name.as_str() {
            "argon" => Some(&ARGON),
            "xenon" => Some(&XENON),
            _ => None,
        }
    }

    /// Whether [`Self::transport`] follows the density.
    pub fn has_density_dependence(self) -> bool {
        self.of_moldover().is_some()
    }

    /// `density` is by mass. Moldover's rise with density, measured near room temperature, is used at every T.
    pub fn transport(self, temperature: f64, density: f64) -> Option<Sourced<Transport>> {
        let Some(OfMoldover { conductivity, viscosity, .. }) = self.of_moldover() else {
            return self.0.dilute_transport(temperature);
        };
        let dilute = if MOLDOVER.covers(temperature) {
            let [conductivity, viscosity] = [conductivity, viscosity].map(|own| polynomial(&own.dilute, temperature));
            Sourced {
                value: Transport { conductivity: 1e-3 * conductivity, viscosity: 1e-6 * viscosity },
                source: MOLDOVER,
            }
        } else {
            self.0.dilute_transport(temperature)?
        };
        Some(dilute.map(|dilute| Transport {
            conductivity: dilute.conductivity + 1e-3 * conductivity.slope * density,
            viscosity: dilute.viscosity + 1e-6 * viscosity.slope * density,
        }))
    }

    /// About how much a molar `density` raises a gas's κ, as a fraction: ρ/ρc · √(Tc/T), and at most ρ/ρc. For argon and
    /// xenon at 300 K that is within a fifth of Moldover's. A gas with no critical point here is taken for a refrigerant.
    pub fn estimated_rise(gas: Option<Self>, temperature: f64, density: f64) -> f64 {
        // Helium-3 has no equation, and borrows that of helium-4.
        let equation = gas.and_then(|own| own.0.equation().or_else(|| Fluid::named("helium")?.equation()));
        equation.map_or(density / 5e3, |own| {
            density / own.critical.density * (own.critical.temperature / temperature).sqrt().min(1.0)
        })
    }

    /// The relative standard uncertainty that a molar `density` gives to κ in [`Self::transport`]. Moldover's rise is
    /// taken as right within his range, and as good to a half beyond it.
    pub fn conductivity_doubt(self, temperature: f64, density: f64) -> f64 {
        if !self.has_density_dependence() {
            return Self::estimated_rise(Some(self), temperature, density);
        }
        let conductivity = |density: f64| {
            self.transport(temperature, density * self.0.molar_mass()).map_or(1.0, |own| own.value.conductivity)
        };
        if MOLDOVER.covers(temperature) { 0.0 } else { 0.5 * (1.0 - conductivity(0.0) / conductivity(density)) }
    }

    /// B and C, with the source of B. C is zero where that source has none.
    pub fn virials(self, temperature: f64) -> Option<Sourced<[Coefficient<f64>; 2]>> {
        let zero = Coefficient::blend([]);
        if let Some(own) = self.of_moldover().filter(|_| MOLDOVER.covers(temperature)) {
            let second = Function::Inverse(own.second_virial.map(|term| 1e-6 * term).to_vec());
            return Some(Sourced { value: [second.at(temperature), zero], source: MOLDOVER });
        }
        if let Some([second, third, _]) =
            helium_xenon_virials("helium").filter(|_| self.0.name == "helium" && HURLY.covers(temperature))
        {
            return Some(Sourced { value: [second.at(temperature), third.at(temperature)], source: HURLY });
        }
        let third = self.0.virial(3, temperature).map_or(zero, |third| third.value);
        Some(self.0.virial(2, temperature)?.map(|second| [second, third]))
    }
}
