//! Whether data can be those of a gas at all, from the numbers alone. A file's word for its phase is not trusted.

use super::input::Origin;
use super::input::survey::{LEAST_GAS_Z, MOST_SOUND_RATIO};
use crate::physics::GAS_CONSTANT;
use crate::report::{Check, Warning};
use crate::uncertainty::Uncertain;
use crate::units::format::significant;

/// ∂ln ρ/∂ln P is 1 for an ideal gas and about 0.2 for nitrogen at 1 GPa. A liquid's is lower still.
const LEAST_GAS_RESPONSE: f64 = 0.12;
/// It is infinite in two phases, and this high within about 1 % of the critical temperature.
const MOST_GAS_RESPONSE: f64 = 10.0;
/// In mol/m³. A gas is dense from here, which is 10 MPa at room temperature, or where Z is `DENSE_Z` from 1.
const DENSE: f64 = 4000.0;
const DENSE_Z: f64 = 0.15;
/// In mol/m³. Water has 55,000, and helium about twice that at 1 GPa.
const MOST_DENSITY: f64 = 2e5;
/// In m³/mol. √C is under this, unless B is larger.
const MOLECULAR_VOLUME: f64 = 100e-6;

#[derive(Clone, Copy)]
pub struct GasPoint {
    pub origin: Origin,
    pub temperature: f64,
    pub pressure: f64,
    /// In mol/m³.
    pub density: f64,
}

impl GasPoint {
    fn z(&self) -> f64 {
        self.pressure / (self.density * GAS_CONSTANT * self.temperature)
    }

    /// ∂ln ρ/∂ln P, as a chord to `other`.
    fn response(&self, other: &Self) -> f64 {
        (other.density / self.density).ln() / (other.pressure / self.pressure).ln()
    }
}

/// Whether the lowest of some points, in order of density, is far from the ideal gas.
fn starts_dense(points: &[GasPoint]) -> bool {
    let (first, last) = (points[0], points[points.len() - 1]);
    first.density > DENSE.max(last.density / 5.0) || (first.z() - 1.0).abs() > DENSE_Z
}

/// The check of the verdict, which passes if there is no `finding`.
pub fn gas_check(finding: Option<String>) -> Check {
    Check { name: "gas", claim: "The data can be those of a gas.", finding: finding.map(Warning::new) }
}

/// What else is known of the gas at zero density.
#[derive(Clone, Copy, PartialEq)]
pub enum DiluteLimit {
    Unknown,
    /// Other data reach it, or B is held.
    Known,
    /// The densities were found by taking Z to 1 there.
    Assumed,
}

/// What is impossible about the densities of some isotherms.
pub fn doubt_densities(mut isotherms: Vec<Vec<GasPoint>>, limit: DiluteLimit) -> Option<String> {
    isotherms.retain(|points| !points.is_empty());
    for points in &mut isotherms {
        points.sort_by(|a, b| a.density.total_cmp(&b.density));
    }
    let any = |doubt: fn(&[GasPoint]) -> Option<String>| isotherms.iter().find_map(|points| doubt(points));
    let dense = || {
        let lowest = isotherms.iter().map(|points| points[0]).min_by(|a, b| a.density.total_cmp(&b.density))?;
        let advice = "so B is an extrapolation from dense points alone; add points at low pressure, or hold B";
        (limit != DiluteLimit::Known && isotherms.iter().all(|points| starts_dense(points))).then(|| {
            format!(
                "no point is near zero density (the lowest, line {}, has Z = {}), {advice}",
                lowest.origin.line,
                significant(lowest.z(), 3)
            )
        })
    };
    let off_limit = if limit == DiluteLimit::Assumed { None } else { any(wrong_limit) };
    off_limit.or_else(|| any(overfull)).or_else(|| any(condensed)).or_else(dense)
}

fn overfull(points: &[GasPoint]) -> Option<String> {
    let densest = points.last().filter(|point| point.density > MOST_DENSITY)?;
    Some(format!(
        "the density at line {} comes to {} mol/L, which no fluid has; check the units of P and T",
        densest.origin.line,
        significant(densest.density / 1e3, 3)
    ))
}

/// The first point whose pressure is well apart from that of the one in place `from`.
fn next_apart(points: &[GasPoint], from: usize) -> Option<&GasPoint> {
    points[from..].iter().take(1000).find(|other| other.pressure > 1.3 * points[from].pressure)
}

/// At the lowest densities the points behave as an ideal gas's do, yet their Z is not 1.
fn wrong_limit(points: &[GasPoint]) -> Option<String> {
    let first = &points[0];
    let is_wrong = match next_apart(points, 0) {
        Some(second) if (first.response(second) - 1.0).abs() < 0.2 => {
            // The line through two points misses 1 by C ρ₁ρ₂, and 1 % is allowed for noise.
            let slope = (second.z() - first.z()) / (second.density - first.density);
            let curvature = (slope / first.z()).abs().max(MOLECULAR_VOLUME).powi(2) * first.density * second.density;
            (first.z() - slope * first.density - 1.0).abs() > 0.01 + curvature || first.z() < LEAST_GAS_Z
        }
        Some(_) => false,
        None => first.z() > 1.02 + 3.0 * MOLECULAR_VOLUME * first.density,
    };
    is_wrong.then(|| {
        format!(
            "Z does not tend to 1: it is {} at the lowest density (line {}); check the units of T, P and the density, \
             the molar mass, and that P is absolute",
            significant(first.z(), 4),
            first.origin.line
        )
    })
}

fn condensed(points: &[GasPoint]) -> Option<String> {
    const ADVICE: &str = "a virial series holds only for the gas, so choose its rows";
    let is_jump = |pair: &&[GasPoint]| {
        pair[1].density > 1.3 * pair[0].density
            && !(0.0..MOST_GAS_RESPONSE).contains(&pair[0].response(&pair[1]))
            && pair[1].z() < 0.9
    };
    let two_phases = points.windows(2).find(is_jump).map(|pair| {
        let [from, to] = [0, 1].map(|place| pair[place].origin.line);
        format!("from line {from} to line {to} the density rises and the pressure hardly does, as in two phases or at the critical point; {ADVICE}")
    });
    let is_liquid = |place: &usize| {
        let point = &points[*place];
        point.z() < LEAST_GAS_Z
            || next_apart(points, *place)
                .is_some_and(|next| point.density > DENSE / 4.0 && point.response(next) < LEAST_GAS_RESPONSE)
    };
    let liquid = (0..points.len()).find(is_liquid).map(|place| {
        format!(
            "line {} seems to be a liquid, or two phases, with Z = {}; {ADVICE}",
            points[place].origin.line,
            significant(points[place].z(), 3)
        )
    });
    liquid.or(two_phases)
}

/// Between two neighbouring pressures of an isotherm, each with its speed of sound.
pub fn doubt_jump([(from, before), (to, after)]: [(Origin, f64); 2]) -> Option<String> {
    (after > 1.5 * before).then(|| {
        format!(
            "from line {} to line {} the speed of sound jumps, as from a gas to a liquid; choose the rows of the gas",
            from.line, to.line
        )
    })
}

/// What is impossible about a speed of sound at an isotherm's lowest pressure.
pub fn doubt_sound(origin: Origin, [temperature, pressure, speed]: [f64; 3], molar_mass: f64) -> Option<String> {
    let ratio = speed * speed * molar_mass / (GAS_CONSTANT * temperature);
    (ratio > MOST_SOUND_RATIO).then(|| {
        format!(
            "u²M/RT is {} at line {}, and at most 5/3 for a dilute gas, so this seems to be a liquid or a dense fluid; \
             if not, check the molar mass and the units",
            significant(ratio, 3),
            origin.line ) }).or_else(|| (pressure > DENSE * GAS_CONSTANT * temperature).then(|| format!("the lowest point of an isotherm, line {}, is of a dense fluid, so βₐ and cp⁰ are extrapolations; add points at low pressure", origin.line)))
}

/// `found` are values of c_p⁰/R. A little under 5/2 is allowed, as an impurity gives that in a noble gas.
pub fn doubt_heat_capacities(found: &[Uncertain]) -> Option<String> {
    found.iter().find(|own| own.value + 3.0 * own.variance().sqrt() < 2.495).map(|own| {
        format!(
            "cp⁰/R comes to {}, and no gas has less than 2.5; check that this is no liquid, the molar mass, and the units of T and u",
            significant(own.value, 5)
        )
    })
}
