//! What gravity does in a cell of a given height, and which points it spoils.

use strum::{VariantArray, VariantNames};

use super::constants::Shown;
use crate::engine::Condition;
use crate::engine::options::{AnySetting, Choice, Group, Measure, Number, OptionalNumber, Setting, Settings};
use crate::engine::{Origin, Presentation, Rows, about_points};
use crate::error::{Result, bail};
use crate::fit::Bounds;
use crate::physics::STANDARD_GRAVITY;
use crate::physics::gravity::{Cell, CellShape};
use crate::physics::scaling::ScaledEquation;
use crate::report::Warning;
use crate::units::Dimension;

const HEIGHT: Setting<OptionalNumber> = Setting {
    name: "cell_height",
    label: "Height of the cell",
    group: Group::Apparatus,
    kind: Measure::new(Dimension::LENGTH, Bounds::new(1e-6, 10.0)).optional("none"),
    help: "The height of the fluid in the cell. With it, the effect of gravity is worked out.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum ShapeChoice {
    Upright,
    HorizontalCylinder,
}

const SHAPE: Setting<Choice<ShapeChoice>> = Setting {
    name: "cell_shape",
    label: "Shape of the cell",
    group: Group::Apparatus,
    kind: Choice { default: ShapeChoice::Upright },
    help: "Whether the cell has one cross-section at all heights, or is a cylinder on its side.",
};

pub const ACCELERATION: Setting<Number> = Setting {
    name: "gravity",
    label: "Local gravity",
    group: Group::Apparatus,
    kind: Measure::new(Dimension::SPEED.per(Dimension::TIME), Bounds::new(1e-9, 1e6)).or(STANDARD_GRAVITY, "m/s2"),
    help: "The local acceleration of free fall.",
};

pub const SETTINGS: &[&dyn AnySetting] = &[&HEIGHT, &SHAPE, &ACCELERATION];

pub const CONDITION: Condition =
    Condition { settings: &[&SHAPE, &ACCELERATION], holds: |now| now.settings.is_set(HEIGHT.name) };

/// ρc g/Pc, the fall of Δμ for each metre of height (Eq. 5.18).
pub fn head_per_metre(settings: &Settings, density: Option<&Shown>, pressure: Option<&Shown>) -> Result<f64> {
    let by_mass = density.and_then(|density| match density.unit.dimension() {
        Dimension::MASS_DENSITY => Some(density.value),
        Dimension::MOLAR_DENSITY => Some(density.value * settings.molar_mass()?),
        _ => None,
    });
    let Some((density, pressure)) = by_mass.zip(pressure) else {
        bail!("the effect of gravity needs Pc, and ρc by mass: set Pc, and with it fluid, M, or rho_c in kg/m3")
    };
    Ok(density * settings.get(&ACCELERATION)? / pressure.value)
}

pub struct Gravity {
    pub cell: Cell,
    height: f64,
}

/// Cells for the critical region are made flat, and the tallest are some decimetres. It is in m.
const TALLEST_CELL: f64 = 0.8;

/// A point's mean Δρ over the cell, less the Δρ that it stands for.
pub struct Shift {
    pub origin: Origin,
    pub delta_t: f64,
    pub delta_rho: f64,
    pub shift: f64,
    /// The standard uncertainty of its Δρ.
    pub sigma: f64,
}

impl Gravity {
    /// `None` unless the cell's height is set.
    pub fn read(settings: &Settings, density: Option<&Shown>, pressure: Option<&Shown>) -> Result<Option<Self>> {
        let Some(height) = settings.get(&HEIGHT)? else { return Ok(None) };
        let shape = match settings.get(&SHAPE)? {
            ShapeChoice::Upright => CellShape::Upright,
            ShapeChoice::HorizontalCylinder => CellShape::HorizontalCylinder,
        };
        Ok(Some(Self { cell: Cell { shape, head: height * head_per_metre(settings, density, pressure)? }, height }))
    }

    /// For a state that holds at half height. In two phases, the density says nothing of Δμ, and has no shift.
    pub fn shift(&self, equation: &ScaledEquation<f64>, delta_t: f64, delta_rho: f64) -> f64 {
        let middle = equation.one_phase_potential(delta_t, delta_rho);
        middle.map_or(0.0, |middle| self.cell.mean_density(equation, delta_t, middle.value) - delta_rho)
    }
}

/// Adds the shifts as a table, and warns of those that exceed the density's uncertainty.
pub fn describe(gravity: &Gravity, shifts: impl IntoIterator<Item = Shift>, presentation: &mut Presentation) {
    let absurd = || {
        format!("the cell is {} m high, which is absurd; check cell_height, as a bare number is in m", gravity.height)
    };
    presentation.warnings.extend((gravity.height > TALLEST_CELL).then(absurd).map(Warning::new));
    let shifts: Vec<Shift> = shifts.into_iter().collect();
    let is_spoilt = |point: &Shift| point.shift.abs() > point.sigma;
    let table = Rows::with_lines("gravity", "Gravity", shifts.iter().map(|point| point.origin))
        .plain("delta_T", shifts.iter().map(|point| point.delta_t))
        .plain("delta_rho", shifts.iter().map(|point| point.delta_rho))
        .plain("shift", shifts.iter().map(|point| point.shift))
        .plain("shift_over_sigma", shifts.iter().map(|point| point.shift / point.sigma))
        .plain("spoilt", shifts.iter().map(is_spoilt));
    presentation.tables.push(table.into_table());
    let spoilt = shifts.iter().filter(|point| is_spoilt(point) && !point.origin.masked).map(|point| point.origin);
    let text = "spoilt by gravity, which shifts the mean density by more than its uncertainty; consider masking them";
    presentation.warnings.extend(about_points(spoilt, text).map(Warning::new));
}
