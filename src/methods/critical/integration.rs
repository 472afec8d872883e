//! From isotherms of P(ρ) to Δμ = ∫ dP/ρ (Eq. 5.1): above Tc from ρc, and below it from each phase boundary.
//!
//! Each integral is done twice, with interpolating polynomials of different degree. Their difference is its error.

use super::constants::Exponents;
use super::critical_point::{FEWEST_NODES, ISOCHORE_SLOPE, MOST_TERMS, RawIsotherms, nodes};
use super::states::State;
use crate::engine::{Origin, Presentation, Rows};
use crate::error::{Result, bail, counted, listed};
use crate::physics::pressure_curve::PressureCurve;
use crate::report::{Axis, Figure, Mark, Point, Series, Span, Table, Warning};
use crate::units::format;

/// The widest step in Δρ that is interpolated across, and the furthest reach to a phase boundary.
const WIDEST_STEP: f64 = 0.2;
const FURTHEST_REACH: f64 = 0.08;

#[derive(Clone, Copy, PartialEq)]
pub struct Found {
    pub potential: f64,
    /// The isotherm, and the place among its branches.
    pub branch: (usize, usize),
    /// What the curve of lower degree makes of it, less. Most of that arises where the integral starts.
    pub mismatch: f64,
    /// What its distance from the isotherm's temperature is worth.
    pub stray: f64,
}

impl Found {
    pub fn error(self) -> f64 {
        self.mismatch.hypot(self.stray)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Integral {
    Found(Found),
    TwoPhase,
    Refused,
}

impl Integral {
    pub fn found(self) -> Option<Found> {
        if let Self::Found(found) = self { Some(found) } else { None }
    }
}

/// A reading that μ at the start of an integral rests on, with the slopes of that in its reduced P and ρ.
pub struct Anchoring {
    pub origin: Origin,
    pub by_pressure: f64,
    pub by_density: f64,
}

/// A stretch of an isotherm in one phase, tied to the density at which Δμ is zero.
struct Branch {
    range: Span,
    /// The better curve first, each with μ where Δμ is zero.
    curves: [(PressureCurve, f64); 2],
    /// The readings behind its constant of integration, whose errors all its points share.
    anchorings: Vec<Anchoring>,
}

/// Why a stretch cannot be integrated.
type Refusal = String;

impl Branch {
    /// `states` are in reduced units. Δμ is zero at the density `anchor`, where any `two_phase` states give the pressure.
    fn new(states: &[&State], two_phase: &[State], anchor: f64, fewest: usize, reach: f64) -> Result<Self, Refusal> {
        let vapour_pressure = two_phase.iter().map(|state| state.pressure).sum::<f64>() / two_phase.len() as f64;
        let saturated = two_phase.first().map(|state| State { density: anchor, pressure: vapour_pressure, ..*state });
        let nodes = &nodes(saturated.iter().chain(states.iter().copied()));
        let Some(range) = Span::of(nodes.iter().map(|node| node.0)).filter(|_| nodes.len() >= fewest) else {
            return Err(format!("it has {}, and needs {fewest}", counted(nodes.len(), "distinct point")));
        };
        let beyond = (range.low - anchor).max(anchor - range.high);
        if beyond > reach {
            return Err(format!(
                "it stops {} short in Δρ of where the integral starts",
                format::significant(beyond, 2)
            ));
        }
        if let Some(step) = nodes.windows(2).map(|pair| pair[1].0 - pair[0].0).find(|step| *step > WIDEST_STEP) {
            return Err(format!(
                "it has a gap of {} in Δρ, and {WIDEST_STEP} is the most",
                format::significant(step, 2)
            ));
        }
        // A high degree would magnify the noise in an extrapolation.
        let terms = nodes.len().min(if beyond > 0.0 { 4 } else { MOST_TERMS });
        let curves = [terms, terms.min(5) - 1].map(|terms| PressureCurve::new(nodes, terms)).map(|curve| {
            let origin = curve.potential(anchor);
            (curve, origin)
        });
        let mut anchorings = Vec::new();
        for (node, weight) in curves[0].0.weights(anchor) {
            let by_pressure = weight / anchor;
            match states.iter().find(|state| !state.origin.masked && (state.density, state.pressure) == nodes[node]) {
                Some(state) => {
                    let by_density = -by_pressure * curves[0].0.slope(state.density);
                    anchorings.push(Anchoring { origin: state.origin, by_pressure, by_density });
                }
                None => {
                    let by_pressure = by_pressure / two_phase.len() as f64;
                    anchorings.extend(two_phase.iter().map(|state| Anchoring {
                        origin: state.origin,
                        by_pressure,
                        by_density: 0.0,
                    }));
                }
            }
        }
        Ok(Self { range: Span { low: range.low.min(anchor), high: range.high.max(anchor) }, curves, anchorings })
    }
}

pub struct Integration {
    pub raw: RawIsotherms,
    /// One for each of the states.
    pub integrals: Vec<Integral>,
    branches: Vec<Vec<Branch>>,
    refusals: Vec<String>,
}

impl Integration {
    pub fn new(raw: RawIsotherms, exponents: &Exponents) -> Result<Self> {
        let (mut branches, mut refusals) = (Vec::new(), Vec::new());
        for (index, states) in raw.isotherms.sort(&raw.states, |state| state.temperature).into_iter().enumerate() {
            let states: Vec<State> = states.into_iter().map(|state| raw.reduced(state)).collect();
            let boundary = exponents.boundary(raw.isotherms.temperature(index) / raw.temperature - 1.0);
            let mut kept = Vec::new();
            for (side, branch) in branches_of(&states, boundary) {
                match branch {
                    Ok(branch) => kept.push(branch),
                    Err(cause) => refusals.push(format!("{}{side}: {cause}", raw.isotherms.label(index))),
                }
            }
            branches.push(kept);
        }
        if branches.iter().all(Vec::is_empty) {
            bail!(
                "no isotherm can be integrated to Δμ ({}); linear-model-pressure needs no integration",
                listed(&refusals)
            );
        }
        let integral = |state: &State| {
            let (index, State { density, pressure, .. }) =
                (raw.isotherms.index_of(state.temperature), raw.reduced(state));
            let temperature = raw.isotherms.temperature(index);
            if (density - 1.0).abs() < exponents.boundary(temperature / raw.temperature - 1.0) {
                return Integral::TwoPhase;
            }
            let Some(place) = branches[index].iter().position(|branch| branch.range.padded(0.1).contains(density))
            else {
                return Integral::Refused;
            };
            let [potential, rival] = branches[index][place]
                .curves
                .each_ref()
                .map(|(curve, origin)| curve.potential_of(density, pressure) - origin);
            let stray = ISOCHORE_SLOPE * (state.temperature - temperature) / raw.temperature;
            Integral::Found(Found { potential, branch: (index, place), mismatch: potential - rival, stray })
        };
        let integrals = raw.states.iter().map(integral).collect();
        Ok(Self { raw, integrals, branches, refusals })
    }

    pub fn anchorings(&self, (isotherm, place): (usize, usize)) -> &[Anchoring] {
        &self.branches[isotherm][place].anchorings
    }

    pub fn rows(&self) -> Rows {
        let (raw, states) = (&self.raw, || self.raw.states.iter());
        Rows::with_lines("integration", "Integration", states().map(|state| state.origin))
            .quantity("T", &raw.isotherms.unit, states().map(|state| state.temperature))
            .quantity("rho", &raw.density.unit, states().map(|state| state.density))
            .quantity("P", &raw.pressure.unit, states().map(|state| state.pressure))
            .plain("delta_mu", self.integrals.iter().map(|integral| Some(integral.found()?.potential)))
            .plain("integration_error", self.integrals.iter().map(|integral| Some(integral.found()?.error())))
            .plain("masked", states().map(|state| state.origin.masked))
    }

    /// Adds this step's figures, tables and warnings. `sigmas` are the stated uncertainties of Δμ.
    pub fn present(&self, presentation: &mut Presentation, sigmas: &[f64]) {
        let (raw, states) = (&self.raw, || self.raw.states.iter());
        let errors = || self.integrals.iter().map(|integral| integral.found().map_or(f64::NAN, Found::error));
        let curves = raw.isotherms.drawn().flat_map(|index| {
            self.branches[index].iter().map(move |branch| {
                let point = |density: f64| {
                    [density * raw.density.value, branch.curves[0].0.pressure(density) * raw.pressure.value]
                };
                Series::curve("", Mark::Line, Some(index), branch.range.steps(80).map(point))
            })
        });
        let density_axis = || Axis::new("ρ", &raw.density.unit);
        let measured = states().map(|state| (state.temperature, state.origin.point(state.density, state.pressure)));
        let pressures =
            Figure::new("pressures", "Measured isotherms", density_axis(), Axis::new("P", &raw.pressure.unit));
        presentation.figures.insert(0, pressures.with(curves).with(raw.isotherms.markers(measured)));
        let share = |((state, error), sigma): ((&State, f64), &f64)| -> (f64, Point) {
            (state.temperature, state.origin.point(state.density, error / sigma))
        };
        let shares = Figure::new(
            "integration",
            "Error of the integration",
            density_axis(),
            Axis::plain("error of Δμ / stated σ(Δμ)").including([0.0]),
        );
        presentation.figures.push(shares.with(raw.isotherms.markers(states().zip(errors()).zip(sigmas).map(share))));

        let centres = Table::new("antisymmetry", "Antisymmetry")
            .quantity("T", &raw.isotherms.unit, raw.isotherms.indices().map(|index| raw.isotherms.temperature(index)))
            .quantity("centre", &raw.density.unit, raw.centres.iter().copied());
        presentation.tables.push(centres);
        presentation.warnings.extend(raw.notes.iter().cloned());
        if !self.refusals.is_empty() {
            presentation
                .warnings
                .push(Warning::new(format!("set aside, as it cannot be integrated to Δμ: {}", listed(&self.refusals))));
        }
    }
}

impl RawIsotherms {
    /// A state with its density and pressure over their critical values.
    pub fn reduced(&self, state: &State) -> State {
        let density = state.density / self.density.value;
        // Converting units must not move a point off the critical isochore.
        let density = if (density - 1.0).abs() < 1e-12 { 1.0 } else { density };
        State { density, pressure: state.pressure / self.pressure.value, ..*state }
    }
}

/// The branches of one isotherm in reduced units, each with its name. `boundary` is the saturated liquid's Δρ.
fn branches_of(states: &[State], boundary: f64) -> Vec<(&'static str, Result<Branch, Refusal>)> {
    if boundary == 0.0 {
        return vec![("", Branch::new(&Vec::from_iter(states), &[], 1.0, FEWEST_NODES, 0.01))];
    }
    // Points in the two-phase region give the vapour pressure. With none, each branch is extrapolated to its boundary.
    let inside = states.iter().filter(|state| !state.origin.masked && (state.density - 1.0).abs() < boundary);
    let inside: Vec<State> = inside.copied().collect();

    let branch = |(name, side): (&'static str, f64)| {
        let anchor = 1.0 + side * boundary;
        let own: Vec<&State> = states.iter().filter(|state| side * (state.density - anchor) >= 0.0).collect();

        (!own.is_empty()).then(|| (name, Branch::new(&own, &inside, anchor, 4, FURTHEST_REACH)))
    };
    [(", vapour", -1.0), (", liquid", 1.0)].into_iter().filter_map(branch).collect()
}
