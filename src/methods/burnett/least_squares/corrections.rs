//! The gauge's zero and adsorption on the walls, which a Burnett fit can find along with its constants.
//!
//! ```text
//! P = P read − P_zero,   ρ = (P0/Z0)/(R T N_1 ⋯ N_j) − adsorption · P/(P + P_half)
//! ```
//!
//! The second is Langmuir's isotherm, with the same area of wall for each volume of both cells. What is adsorbed then
//! expands with the gas. Far below P_half it is proportional to the density and changes no Z; far above, it acts as a zero.
//! Its P is taken as ρRT, so that no measured pressure stands on both sides of a residual.

use crate::engine::Condition;
use crate::engine::Outputs;
use crate::engine::options::{AnySetting, Flag, Group, Measure, Number, Setting};
use crate::engine::{Input, Parameter, ParameterInfo};
use crate::error::Result;
use crate::fit::Bounds;
use crate::physics::Real;
use crate::report::Warning;
use crate::units::{Dimension, Unit};

pub const ZERO: ParameterInfo =
    ParameterInfo::linear("P_zero", "P zero", "What the gauge would read in a vacuum.").of(Dimension::PRESSURE);

/// A monolayer is 1e-5 mol/m², so its bounds allow a million square metres of wall for each cubic metre.
pub const ADSORPTION: ParameterInfo = ParameterInfo::new(
    "adsorption",
    "adsorption",
    Bounds::new(-10.0, 10.0),
    "The amount that the walls hold when they are full, over the cells' volume.",
)
.of(Dimension::MOLAR_DENSITY);

pub const FREE_ZERO: Setting<Flag> = Setting {
    name: "free_zero",
    label: "Fit the gauge's zero",
    group: Group::Model,
    kind: Flag { default: false },
    help: "Whether to fit P_zero, a constant error of every pressure.",
};

pub const FREE_ADSORPTION: Setting<Flag> = Setting {
    name: "free_adsorption",
    label: "Fit adsorption",
    group: Group::Model,
    kind: Flag { default: false },
    help: "Whether to fit the amount of gas that the walls adsorb.",
};

const HALF_PRESSURE: Setting<Number> = Setting {
    name: "P_half",
    label: "Adsorption: P at half cover",
    group: Group::Model,
    kind: Measure::positive(Dimension::PRESSURE).or(100.0, "kPa"),
    help: "The pressure at which the walls are half full, in Langmuir's isotherm.",
};

pub const SETTINGS: &[&dyn AnySetting] = &[&FREE_ZERO, &FREE_ADSORPTION, &HALF_PRESSURE];

pub const CONDITION: Condition = Condition { settings: &[&HALF_PRESSURE], holds: |now| now.is_on(&FREE_ADSORPTION) };

/// Which of the two are parameters. They come in this order.
#[derive(Clone, Copy, Default)]
pub struct Corrections {
    pub has_zero: bool,
    /// P_half, if there is adsorption.
    pub half_pressure: Option<f64>,
}

impl Corrections {
    /// To free or to fix one by name asks for it too.
    pub fn read(input: &Input) -> Result<Self> {
        let has_zero = input.settings.get(&FREE_ZERO)? || input.is_chosen(&ZERO);
        let has_adsorption = input.settings.get(&FREE_ADSORPTION)? || input.is_chosen(&ADSORPTION);
        Ok(Self { has_zero, half_pressure: Some(input.settings.get(&HALF_PRESSURE)?).filter(|_| has_adsorption) })
    }

    pub fn count(self) -> usize {
        usize::from(self.has_zero) + usize::from(self.half_pressure.is_some())
    }

    pub fn parameters(self) -> impl Iterator<Item = Parameter> {
        let adsorption = ADSORPTION.starting_at(0.0).shown_in(&Unit::si(Dimension::MOLAR_DENSITY));
        let zero = ZERO.starting_at(0.0).shown_in(&Unit::si(Dimension::PRESSURE));
        self.has_zero.then_some(zero).into_iter().chain(self.half_pressure.map(|_| adsorption))
    }

    /// `own` starts with its parameters.
    pub fn zero<D: Real>(self, own: &[D]) -> D {
        if self.has_zero { own[0] } else { D::from(0.0) }
    }

    /// The ρRT of the gas itself, from `whole`, which is that of the gas and of what is adsorbed.
    pub fn in_gas<D: Real>(self, own: &[D], whole: D, thermal_energy: f64) -> D {
        let adsorbed = |half: f64| own[usize::from(self.has_zero)] * whole / (whole + half) * thermal_energy;
        self.half_pressure.map_or(whole, |half| whole - adsorbed(half))
    }
}

/// A zero that reads high looks like walls that hold less than nothing.
pub fn doubt_adsorption(outputs: &Outputs) -> Option<Warning> {
    let mut found = outputs.values.iter().filter(|own| own.name.starts_with(ADSORPTION.name));
    let text = "the adsorption is negative, which no wall can be; the gauge's zero is the likelier cause, so set free_zero in its place";
    found.any(|own| own.number.sigma().is_some_and(|sigma| own.number.value < -3.0 * sigma)).then(|| Warning::new(text))
}
