//! Isotherms and the saturation curve, the sources, and where they are extrapolated.

use super::model::{FluidProperties, Row};
use super::outputs::column_name;
use crate::engine::Presentation;
use crate::engine::reference::{Measured, MeasuredState, Observed, phase_diagram, saturation_curve};
use crate::error::counted;
use crate::fluids::{Equation, Property, Source, State};
use crate::report::{Axis, Figure, Mark, Series, Span, Table, Warning};
use crate::units::{Dimension, Unit};

const MOST_ISOTHERMS: usize = 7;
const CURVE_POINTS: usize = 70;

pub fn present(calculator: &FluidProperties) -> Presentation {
    let mut figures = calculator.sample.equation().map(|equation| calculator.figures(equation)).unwrap_or_default();
    figures.extend(calculator.second_virial_figure());
    let sources = calculator.sources();
    let table = Table::new("sources", "Sources")
        .plain("properties", sources.iter().map(|(_, names)| names.join(", ")))
        .plain("range", sources.iter().map(|(source, _)| source.range()))
        .plain("source", sources.iter().map(|(source, _)| source.citation));
    Presentation { figures, tables: vec![table], warnings: calculator.warnings() }
}

impl FluidProperties {
    /// From near zero pressure up to `highest`, with both saturated phases where it condenses.
    fn isotherm(&self, equation: &Equation, temperature: f64, highest: f64) -> Vec<State> {
        let pressures = Span { low: 1e-3, high: 1.0 }.steps(CURVE_POINTS).map(|step| highest * step * step);
        let mut states: Vec<State> =
            pressures.filter_map(|pressure| Some(self.sample.state(temperature, pressure)?.1)).collect();
        if let Some(both) = equation.saturation(temperature).filter(|both| both.pressure < highest) {
            let saturated = |density| State {
                pressure: both.pressure,
                ..self.sample.rescaled(equation.state(temperature, density))
            };
            states.extend([both.vapour, both.liquid].map(saturated));
            states.sort_by(|a, b| a.density.total_cmp(&b.density));
        }
        states
    }

    fn figures(&self, equation: &'static Equation) -> Vec<Figure> {
        let drawn: Vec<usize> =
            self.isotherms.indices().step_by(self.isotherms.indices().len().div_ceil(MOST_ISOTHERMS).max(1)).collect();
        let up_to = |highest: f64| {
            Vec::from_iter(
                drawn.iter().map(|index| self.isotherm(equation, self.isotherms.temperature(*index), highest)),
            )
        };
        let curves = |isotherms: &[Vec<State>], place: fn(&State) -> [f64; 2]| -> Vec<Series> {
            let curve = |(index, states): (&usize, &Vec<State>)| {
                Series::curve(self.isotherms.label(*index), Mark::Line, Some(*index), states.iter().map(place))
            };
            drawn.iter().zip(isotherms).map(curve).collect()
        };
        let highest = self.rows.iter().map(|row| row.pressure).fold(0.0, f64::max);
        let (tabulated, over_dome) = (up_to(highest), up_to(highest.max(1.6 * equation.critical.pressure)));
        let saturation = saturation_curve(equation);
        let vapour = saturation.iter().map(|(_, both)| [both.vapour, both.pressure]);
        let dome = vapour.chain(saturation.iter().rev().map(|(_, both)| [both.liquid, both.pressure]));
        let pressure_axis = || Axis::new("P", &self.pressure_unit);
        let state = |index: usize| {
            let Row { origin, temperature, pressure, .. } = self.rows[index];
            Some(MeasuredState { temperature, observed: Observed::VapourPressure, value: pressure, sigma: 0.0, origin })
        };
        let places =
            Measured::default().states(self.rows.len(), state).shown_in([&self.isotherms.unit, &self.pressure_unit]);
        vec![
            Figure::new("isotherms", "Isotherms", Axis::new("ρ", &Unit::si(Dimension::MOLAR_DENSITY)), pressure_axis())
                .with(curves(&over_dome, |state| [state.density, state.pressure]))
                .with([Series::curve("saturation", Mark::Dashed, None, dome)]),
            phase_diagram(equation, &places),
            Figure::new("Z", "Compressibility factor", pressure_axis(), Axis::plain("Z"))
                .with(curves(&tabulated, |state| [state.pressure, state.compressibility])),
            Figure::new("u", "Speed of sound", pressure_axis(), Axis::new("u", &Unit::si(Dimension::SPEED)))
                .with(curves(&tabulated, |state| [state.pressure, state.sound_speed])),
        ]
    }

    fn second_virial_figure(&self) -> Option<Figure> {
        let range = Span::of(self.rows.iter().map(|row| row.temperature))?;
        let range = if range.width() > 0.2 * range.low { range } else { Span::around(range.at(0.5), 0.1 * range.low) };
        let point = |temperature: f64| Some([temperature, self.sample.fluid.property(Property::B, temperature)?.value]);
        let (_, unit) = self.dilute.iter().find(|(property, _)| *property == Property::B)?;
        let curve = Series::curve("", Mark::Line, None, range.steps(CURVE_POINTS).filter_map(point));
        Some(Figure::new("B", "B against T", Axis::new("T", &self.isotherms.unit), Axis::new("B", unit)).with([curve]))
            .filter(|figure| !figure.series.is_empty())
    }

    /// Each source that the table uses, with the columns that come from it.
    fn sources(&self) -> Vec<(Source, Vec<String>)> {
        let of_states = ["rho", "Z", "u", "cp", "cv", "saturation"].map(String::from);
        let mut sources =
            Vec::from_iter(self.sample.equation().map(|equation| (equation.source(), of_states.to_vec())));
        for (index, (property, _)) in self.dilute.iter().enumerate() {
            let name = column_name(*property);
            for source in self.rows.iter().filter_map(|row| Some(row.dilute[index]?.source)) {
                match sources.iter_mut().find(|(known, _)| known.citation == source.citation) {
                    Some((_, names)) if names.last() == Some(&name) => {}
                    Some((_, names)) => names.push(name.clone()),
                    None => sources.push((source, vec![name.clone()])),
                }
            }
        }
        sources
    }

    /// "3 states, from 700 K and 1 MPa on,", unless there are none.
    fn about_rows(&self, is_meant: impl Fn(&Row) -> bool) -> Option<String> {
        let mut meant = self.rows.iter().filter(|row| row.pressure.is_finite() && is_meant(row));
        let first = meant.next()?;
        let place = format!(
            "{} and {}",
            self.isotherms.unit.show(first.temperature, 6),
            self.pressure_unit.show(first.pressure, 6)
        );
        Some(match meant.count() {
            0 => format!("the state at {place} is"),
            more => format!("the state at {place}, and {}, are", counted(more, "other")),
        })
    }

    fn warnings(&self) -> Vec<Warning> {
        let (mut texts, equation) = (Vec::new(), self.sample.equation());
        for (source, names) in self.sources() {
            let is_equation = equation.is_some_and(|own| own.source() == source);
            let uses_it = |row: &Row| is_equation || row.dilute.iter().flatten().any(|own| own.source == source);
            let outside = self.about_rows(|row| uses_it(row) && !source.covers_state(row.temperature, row.pressure));
            let subject =
                |states: String| if is_equation { states } else { format!("for {}, {states}", names.join(" and ")) };
            texts.extend(outside.map(|states| source.extrapolation(&subject(states))));
        }
        let Some(equation) = equation else {
            let name = &self.sample.fluid.name;
            texts.push(format!("{name} has no equation of state here, so only the dilute gas's properties are given"));
            return texts.into_iter().map(Warning::new).collect();
        };
        texts.extend(
            self.about_rows(|row| row.state.is_none())
                .map(|states| format!("{states} left empty, as the equation has no stable fluid there")),
        );
        // The equation's one vapour pressure lies about midway between a blend's dew and bubble points.
        let is_gliding = |row: &Row| {
            let limits = equation.dew_pressure(row.temperature).map(|dew| {
                (dew, equation.saturation(row.temperature).map_or(equation.critical.pressure, |both| both.pressure))
            });
            limits
                .is_some_and(|(dew, middle)| (row.pressure / middle).ln().abs() <= (middle / dew).ln().abs().max(0.01))
        };
        texts.extend(self.about_rows(is_gliding).map(|states| {
            format!("{states} where this blend may be part liquid and part vapour, which its equation cannot describe")
        }));
        let note = equation.is_blend.then(|| {
            Warning::note(
                "a blend is treated as one fluid, so its saturation lies between its true dew and bubble points",
            )
        });
        texts.into_iter().map(Warning::new).chain(note).collect()
    }
}
