//! What `critical-properties` reads, and what it works out.

use num_dual::{Dual64, DualNum};

use super::equation;
use super::options::AT_RHO;
use crate::data::columns;
use crate::engine::input::densities::densities;
use crate::engine::input::statistics::distinct;
use crate::engine::options::common::AT_T;
use crate::engine::{Calculation, Input, Model, Pilot};
use crate::error::{Result, bail, counted};
use crate::methods::critical::constants::Shown;
use crate::methods::critical::fluid::{CriticalFluid, FittedFluid, OUT_OF_RANGE, is_in_range};
use crate::methods::critical::gravity::Gravity;
use crate::report::{Span, Warning};
use crate::units::{Dimension, Unit};

const MOST_STATES: usize = 100_000;

/// A reduced property: its column, its figure's title, and its symbol.
pub struct Property {
    pub name: &'static str,
    pub title: &'static str,
    pub symbol: &'static str,
}

pub const PROPERTIES: [Property; 6] = [
    Property { name: "delta_mu", title: "Chemical potential", symbol: "Δμ" },
    Property { name: "compressibility", title: "Compressibility", symbol: "ρ*² κ*" },
    Property { name: "heat_capacity", title: "Heat capacity", symbol: "singular Cᵥ*/T*" },
    Property { name: "pressure", title: "Pressure", symbol: "singular P*" },
    Property { name: "entropy", title: "Entropy", symbol: "singular S*" },
    Property { name: "free_energy", title: "Free energy", symbol: "singular A*" },
];

/// In the order of [`PROPERTIES`]. In two phases the compressibility is infinite.
pub fn properties(fluid: &CriticalFluid<Dual64>, temperature: f64, density: f64) -> [Dual64; 6] {
    let [delta_t, delta_rho] = fluid.reduce(temperature, density);
    let (local, thermal) =
        (fluid.equation.one_phase_potential(delta_t, delta_rho), fluid.equation.thermal(delta_t, delta_rho));
    let (potential, compressibility) =
        local.map_or((0.0.into(), f64::NAN.into()), |local| (local.value, local.by_density.recip()));
    let pressure = (delta_rho + 1.0) * potential - thermal.free_energy;
    [potential, compressibility, thermal.heat_capacity, pressure, thermal.entropy, thermal.free_energy]
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let mut warnings = Vec::new();
    let gas = equation::read(input, &mut warnings)?;
    // A table stays at its states while the critical point is varied.
    let units = &gas.units;
    let critical = pilot.decide(|| Ok(gas.fluid.central))?;
    let or_about = |given: Vec<f64>, centre: Dual64, offsets: Vec<f64>| {
        if given.is_empty() { offsets.iter().map(|offset| centre.re * (1.0 + offset)).collect() } else { given }
    };
    let temperatures = or_about(input.settings.get(&AT_T)?, critical.temperature, vec![-1e-3, -1e-4, 1e-3, 3e-3, 0.01]);
    let given = input.settings.list_in(&AT_RHO, units.density.dimension())?;
    let grid = or_about(given, critical.density, (-6..=6).map(|step| 0.04 * f64::from(step)).collect());
    if temperatures.len() * grid.len() > MOST_STATES {
        bail!("the table would have more than {MOST_STATES} rows; shorten at_T or at_rho");
    }
    let mut states: Vec<[f64; 2]> = Vec::new();
    for part in &input.parts {
        states.extend(
            part.positive_numbers(&columns::T)?.into_iter().zip(densities(part, &units.density)?).map(<[f64; 2]>::from),
        );
    }
    if states.is_empty() {
        states = temperatures
            .iter()
            .flat_map(|&temperature| grid.iter().map(move |&density| [temperature, density]))
            .collect();
    }
    let temperatures = distinct(states.iter().map(|[temperature, _]| *temperature));

    let density = Shown { value: gas.fluid.central.density.re, unit: units.density.clone() };
    let pressure = Some(Shown { value: gas.fluid.central.pressure.re, unit: Unit::si(Dimension::PRESSURE) })
        .filter(|pressure| pressure.value.is_finite());
    let cell = Gravity::read(&input.settings, Some(&density), pressure.as_ref())?;
    let densities = Span::of(states.iter().map(|[_, density]| *density)).filter(|span| span.width() > 0.0);
    let densities = densities.unwrap_or(Span::around(critical.density.re, 0.24 * critical.density.re));
    let mut saturated: Vec<f64> =
        temperatures.iter().copied().filter(|temperature| *temperature < critical.temperature.re).collect();
    if saturated.len() < 3 {
        saturated.extend([3e-3, 3e-4, 3e-5, 1e-5].map(|distance| critical.temperature.re * (1.0 - distance)));
        saturated.sort_by(f64::total_cmp);
    }
    let far = states.iter().filter(|[temperature, density]| !is_in_range(gas.reduced(*temperature, *density))).count();
    warnings.extend((far > 0).then(|| {
        Warning::new(format!("{} {OUT_OF_RANGE}; the column in_range marks the rest", counted(far, "state")))
    }));
    let (pressure_unit, compressibility_unit) = (Unit::parse("MPa")?, Unit::parse("1/MPa")?);
    Ok(Box::new(Calculation(CriticalProperties {
        gas,
        states,
        temperatures,
        saturated,
        densities,
        cell,
        pressure_unit,
        compressibility_unit,
        warnings,
    })))
}

pub struct CriticalProperties {
    pub gas: FittedFluid,
    /// The temperature and the density of each row.
    pub states: Vec<[f64; 2]>,
    /// The different ones among those.
    pub temperatures: Vec<f64>,
    /// Those of the coexistence curve: the table's below Tc, or else a ladder of them.
    pub saturated: Vec<f64>,
    /// The range of the figures.
    pub densities: Span,
    pub cell: Option<Gravity>,
    pub pressure_unit: Unit,
    pub compressibility_unit: Unit,
    pub warnings: Vec<Warning>,
}

impl FittedFluid {
    pub fn reduced(&self, temperature: f64, density: f64) -> [f64; 2] {
        self.fluid.central.reduce(temperature, density).map(|reduced| reduced.re)
    }
}
