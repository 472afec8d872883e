//! Measured states less the reference equation: the plot that goes into a paper.

use crate::engine::input::grouping::group;
use std::mem::discriminant;

use super::lookup::Reference;
use super::measured::{Measured, MeasuredState, Observed};
use crate::engine::input::{Isotherms, about_points};
use crate::error::counted;
use crate::fluids::Phase;
use crate::report::{Axis, Figure, Mark, Point, Series, Span, Warning};
use crate::units::{Dimension, Unit};

/// Pressures that span more than this ratio get a logarithmic axis.
const WIDE: f64 = 50.0;

/// The id of the figure of a kind of state, what its title calls that, and its symbol.
fn names(observed: Observed) -> [&'static str; 3] {
    match observed {
        Observed::Density { .. } => ["rho_reference", "Density", "ρ"],
        Observed::Compressibility { .. } => ["Z_reference", "Z", "Z"],
        Observed::SoundSpeed { .. } => ["u_reference", "Speed of sound", "u"],
        Observed::Pressure { .. } => ["P_reference", "Pressure", "P"],
        Observed::SaturatedDensity(_) => ["saturation_reference", "Saturated density", "ρ"],
        Observed::VapourPressure => ["P_sat_reference", "Vapour pressure", "P"],
    }
}

impl Reference {
    /// One for each kind of state.
    pub(super) fn deviation_figures(&self, measured: &Measured) -> Vec<Figure> {
        let mut kinds: indexmap::IndexMap<_, Vec<&MeasuredState>> = indexmap::IndexMap::new();
        for state in &measured.states {
            kinds.entry(discriminant(&state.observed)).or_default().push(state);
        }
        kinds.values().filter_map(|states| self.deviation_figure(states, measured)).collect()
    }

    fn deviation_figure(&self, states: &[&MeasuredState], measured: &Measured) -> Option<Figure> {
        let (source, kind) = (self.equation()?.source(), states.first()?.observed);
        let temperature_unit = measured.unit(Dimension::TEMPERATURE);
        // An isotherm has one colour in all the figures.
        let isotherms = Isotherms::new(
            measured.states.iter().map(|state| state.temperature),
            self.tolerance,
            temperature_unit.clone(),
        );
        let along_isotherm = |state: &MeasuredState| match state.observed {
            Observed::Pressure { density } => Some(density),
            observed => observed.pressure(),
        };
        // States that lie on no few isotherms, as on an isobar, are drawn against T.
        let count = group(states.iter().map(|state| state.temperature), self.tolerance).len();
        let range = Span::of(states.iter().filter_map(|state| along_isotherm(state)));
        let range = range.filter(|range| count == 1 || (2 * count <= states.len() && range.width() > 0.0));
        let abscissa = match (range, kind) {
            (None, _) => Axis::new("T", &temperature_unit),
            (_, Observed::Pressure { .. }) => Axis::new("ρ", &measured.unit(Dimension::MOLAR_DENSITY)),
            (Some(range), _) if range.high > WIDE * range.low => {
                Axis::new("P", &measured.unit(Dimension::PRESSURE)).log()
            }
            _ => Axis::new("P", &measured.unit(Dimension::PRESSURE)),
        };
        let deviation = |state: &&MeasuredState| {
            let (reference, x) = (self.value_at(state)?, range.and(along_isotherm(state)).unwrap_or(state.temperature));
            Some((**state, Point { sigma: state.sigma / reference, ..state.point(x, state.value / reference - 1.0) }))
        };
        let points: Vec<(MeasuredState, Point)> = states.iter().filter_map(deviation).collect();
        let reach = Span::of(points.iter().map(|(_, point)| point.x))?;
        let markers = match kind {
            Observed::SaturatedDensity(_) => {
                Vec::from([(Phase::Liquid, "liquid", 0), (Phase::Gas, "vapour", 1)].map(|(phase, name, style)| {
                    let own = points
                        .iter()
                        .filter(|(state, _)| matches!(state.observed, Observed::SaturatedDensity(own) if own == phase));
                    Series::markers(name, style, own.map(|(_, point)| *point))
                }))
            }
            _ if range.is_some() => isotherms.markers(points.iter().map(|(state, point)| (state.temperature, *point))),
            _ => vec![Series::markers("", 0, points.iter().map(|(_, point)| *point))],
        };
        let [id, title, symbol] = names(kind);
        let ordinate = Axis::new(format!("({symbol} − {symbol} ref)/{symbol} ref"), &Unit::percent());
        let baseline = Series::curve(source.label, Mark::Line, None, [[reach.low, 0.0], [reach.high, 0.0]]);
        Some(
            Figure::new(id, format!("{title} less the reference"), abscissa, ordinate)
                .with_zero_line()
                .with(markers)
                .with([baseline]),
        )
    }

    /// Which states could not be compared, or only with an extrapolation.
    pub(super) fn remarks_on_states(&self, measured: &Measured) -> Vec<Warning> {
        let Some(source) = self.equation().map(|equation| equation.source()) else { return Vec::new() };
        let (known, unknown): (Vec<&MeasuredState>, Vec<_>) =
            measured.states.iter().partition(|state| self.value_at(state).is_some());
        let is_outside =
            |state: &&MeasuredState| !source.covers_state(state.temperature, state.observed.pressure().unwrap_or(0.0));
        let outside = known.into_iter().filter(is_outside).filter_map(|state| state.origin);
        let remarks = [
            about_points(outside, source.extrapolation("").trim_start()),
            about_points(
                unknown.iter().filter_map(|state| state.origin),
                &format!("where {} has no such state, and not compared", source.label),
            ),
            measured.is_sampled.then(|| {
                format!("an even sample of {} is compared with the reference", counted(measured.states.len(), "point"))
            }),
        ];
        remarks.into_iter().flatten().map(Warning::note).collect()
    }
}
