//! What `virial-properties` reads, and what it works out.

use num_dual::Dual64;

use super::options::AT_X1;
use crate::data::columns;
use crate::engine::options::common::{AT_P, AT_T};
use crate::engine::{Calculation, Input, Model, Pilot, Varied};
use crate::error::{Result, bail, counted};
use crate::fluids::{helium_xenon_cross_virials, helium_xenon_virials};
use crate::methods::virial::choices::fractions;
use crate::methods::virial::coverage::Coverage;
use crate::methods::virial::description::{Species, species};
use crate::methods::virial::equation::FittedGas;
use crate::methods::virial::layout::{Layout, Pure};
use crate::physics::GAS_CONSTANT;
use crate::physics::virial_functions::Gas;
use crate::report::Warning;
use crate::units::{Dimension, Unit, format};

const MOST_STATES: usize = 100_000;

#[derive(Clone, Copy)]
pub struct State {
    pub temperature: f64,
    pub pressure: f64,
    pub x1: f64,
}

pub struct Property {
    pub name: &'static str,
    pub title: &'static str,
    pub symbol: &'static str,
    pub unit: &'static str,
}

pub const PROPERTIES: [Property; 7] = [
    Property { name: "rho", title: "", symbol: "ρ", unit: "mol/m3" },
    Property { name: "mass_density", title: "Density", symbol: "ρ", unit: "kg/m3" },
    Property { name: "Z", title: "Compressibility factor", symbol: "Z", unit: "1" },
    Property { name: "u", title: "Speed of sound", symbol: "u", unit: "m/s" },
    Property { name: "cp", title: "Isobaric heat capacity", symbol: "cₚ", unit: "J/(mol K)" },
    Property { name: "cv", title: "", symbol: "cᵥ", unit: "J/(mol K)" },
    Property { name: "cp_cv", title: "Ratio of heat capacities", symbol: "cₚ/cᵥ", unit: "1" },
];

/// In the order of [`PROPERTIES`]; NaN where there is no gas root.
pub fn properties(gas: &Gas<Dual64>, state: State) -> [Dual64; 7] {
    let isotherm = gas.at(state.temperature, state.x1.into());
    let Some(density) = isotherm.density(state.pressure) else { return [f64::NAN.into(); 7] };
    let (own, ideal) = (isotherm.properties(density), Dual64::from(state.pressure / isotherm.thermal_energy()));
    let [isobaric, isochoric] = [own.isobaric, own.isochoric].map(|reduced| reduced * GAS_CONSTANT);
    [
        density,
        density * isotherm.molar_mass,
        ideal / density,
        own.sound_speed,
        isobaric,
        isochoric,
        isobaric / isochoric,
    ]
}

pub struct VirialEquation {
    pub gas: Varied<Gas<Dual64>>,
    coverage: Coverage,
    species: Vec<Species>,
    /// A mixture's, to show by default; empty for a pure gas.
    compositions: Vec<f64>,
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let (settings, mut warnings) = (&input.settings, Vec::new());
    let calculator = match input.products::<FittedGas>().collect::<Vec<_>>()[..] {
        [] => built_in(input, &mut warnings)?,
        [(_, fit)] => {
            let compositions = fit.layout.compositions.iter().copied().filter(|_| fit.layout.is_mixture()).collect();
            VirialEquation {
                gas: fit.gas.clone(),
                coverage: fit.coverage.clone(),
                species: fit.layout.species.clone(),
                compositions,
            }
        }
        _ => bail!("the calculator takes one fit"),
    };
    let is_mixture = !calculator.compositions.is_empty();
    let or = |given: Vec<f64>, default: Vec<f64>| if given.is_empty() { default } else { given };
    let range = pilot.decide(|| Ok(calculator.coverage.temperatures()))?;
    let mut temperatures: Vec<f64> = range.steps(5).map(|temperature| format::rounded(temperature, 4)).collect();
    temperatures.dedup();
    let (temperatures, pressures) =
        (or(settings.get(&AT_T)?, temperatures), or(settings.get(&AT_P)?, vec![1e5, 5e5, 1e6]));
    let compositions = if is_mixture {
        or(settings.get(&AT_X1)?, pilot.decide(|| Ok(calculator.compositions.clone()))?)
    } else {
        vec![1.0]
    };
    if temperatures.len() * pressures.len() * compositions.len() > MOST_STATES {
        bail!("the table would have more than {MOST_STATES} rows; shorten at_T, at_P or at_x1");
    }
    let mut states = Vec::new();
    for part in &input.parts {
        let rows = part
            .positive_numbers(&columns::T)?
            .into_iter()
            .zip(part.positive_numbers(&columns::P)?)
            .zip(fractions(part, &calculator.species)?);
        states.extend(rows.map(|((temperature, pressure), x1)| State { temperature, pressure, x1 }));
    }
    for &x1 in compositions.iter().filter(|_| input.parts.is_empty()) {
        states.extend(
            temperatures
                .iter()
                .flat_map(|&temperature| pressures.iter().map(move |&pressure| State { temperature, pressure, x1 })),
        );
    }

    let rows: Vec<Varied<[Dual64; 7]>> =
        states.iter().map(|state| calculator.gas.map(|gas| properties(gas, *state))).collect();
    let covered: Vec<bool> = states
        .iter()
        .zip(&rows)
        .map(|(state, row)| calculator.coverage.holds(state.temperature, row.central[0].re))
        .collect();
    let (kelvin, megapascal) = (Unit::si(Dimension::TEMPERATURE), Unit::parse("MPa")?);
    let rootless: Vec<&State> =
        states.iter().zip(&rows).filter(|(_, row)| row.central[0].re.is_nan()).map(|(state, _)| state).collect();
    if let Some(first) = rootless.first() {
        let place = format!("{} and {}", kelvin.show(first.temperature, 6), megapascal.show(first.pressure, 6));
        let text = format!(
            "the equation has no gas root at {place}: the gas would condense, or is too dense for a virial series"
        );
        if rootless.len() == states.len() {
            bail!("{text}");
        }
        warnings.push(Warning::new(format!("{text}; {} left empty", counted(rootless.len(), "row"))));
    }
    let outside = covered.iter().filter(|is_covered| !**is_covered).count() - rootless.len();
    warnings.extend((outside > 0).then(|| {
        let text = "beyond the data's temperatures or densities, where the errors may be larger than stated; see the column in_range";
        Warning::new(format!("{} {text}", counted(outside, "state")))
    }));
    if rows.iter().all(|row| row.central[3].re.is_nan()) {
        warnings.push(Warning::note(
            "u, cp and cv need a fit to three isotherms or more, with the ideal gas's heat capacity and the molar mass (cp_R and M)",
        ));
    }
    let mut shown = Vec::new();
    for (index, property) in PROPERTIES.iter().enumerate() {
        if rows.iter().any(|row| row.central[index].re.is_finite()) {
            shown.push((index, Unit::parse(property.unit)?));
        }
    }
    Ok(Box::new(Calculation(VirialProperties {
        gas: calculator.gas,
        is_mixture,
        states,
        rows,
        covered,
        shown,
        pressure_unit: megapascal,
        warnings,
    })))
}

pub struct VirialProperties {
    pub gas: Varied<Gas<Dual64>>,
    pub is_mixture: bool,
    pub states: Vec<State>,
    /// For each state, its properties, and whether the data cover it.
    pub rows: Vec<Varied<[Dual64; 7]>>,
    pub covered: Vec<bool>,
    /// The places of the properties that this equation can give, with their units.
    pub shown: Vec<(usize, Unit)>,
    pub pressure_unit: Unit,
    pub warnings: Vec<Warning>,
}

impl VirialProperties {
    pub fn highest_pressure(&self) -> f64 {
        self.states.iter().map(|state| state.pressure).fold(0.0, f64::max)
    }
}

fn built_in(input: &Input, warnings: &mut Vec<Warning>) -> Result<VirialEquation> {
    let species = species(input)?;
    let compositions = match &species[..] {
        [only] if helium_xenon_virials::<f64>(&only.name).is_some() => Vec::new(),
        [first, second] if helium_xenon_cross_virials::<f64>([&first.name, &second.name]).is_some() => {
            vec![0.25, 0.5, 0.75]
        }
        _ => bail!(
            "set fluid to helium, xenon or helium + xenon, or pass a virial-surface on to this calculator; fluid-properties knows many more pure fluids"
        ),
    };
    warnings.push(Warning::note(
        "these are the functions of Hurly, Schmidt, Boyes and Moldover (1996), which carry no uncertainties",
    ));
    let coverage = Coverage::of_the_source(species.iter().any(|species| species.name == "xenon"));
    let molar_mass = [Dual64::from(species[0].molar_mass.unwrap_or(f64::NAN))];
    let layout = Layout::new(species.clone(), vec![Pure::Known; 2], Vec::new());
    Ok(VirialEquation { gas: Varied::without_errors(layout.gas(&molar_mass)), coverage, species, compositions })
}
