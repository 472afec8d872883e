//! A fluid's saturation curve, with states beside it.

use super::measured::{Measured, Observed};
use crate::fluids::{Equation, Saturation};
use crate::report::{Axis, Figure, Mark, Point, Series, Span};
use crate::units::Dimension;

const CURVE_POINTS: usize = 90;

/// From the lowest temperature of the equation's range to the top of its dome, and closer together there.
pub fn saturation_curve(equation: &'static Equation) -> Vec<(f64, Saturation)> {
    let (top, [lowest, _]) = (equation.top_of_dome(), equation.source().temperatures);
    let temperatures = Span { low: 1.0, high: 0.0 }
        .steps(CURVE_POINTS)
        .map(|step| top.temperature - (top.temperature - lowest) * step * step);
    let mut curve: Vec<_> =
        temperatures.filter_map(|temperature| Some((temperature, equation.saturation(temperature)?))).collect();
    curve.push((top.temperature, Saturation { pressure: top.pressure, liquid: top.density, vapour: top.density }));
    curve
}

/// P against T if any state has a pressure, and else T against ρ.
pub fn phase_diagram(equation: &'static Equation, measured: &Measured) -> Figure {
    let (curve, top) = (saturation_curve(equation), equation.top_of_dome());
    let temperature_axis = Axis::new("T", &measured.unit(Dimension::TEMPERATURE));
    let with_pressures: Vec<Point> = (measured.states.iter())
        .filter_map(|state| match state.observed {
            Observed::Pressure { .. } | Observed::VapourPressure => Some(state.point(state.temperature, state.value)),
            observed => Some(state.point(state.temperature, observed.pressure()?)),
        })
        .collect();
    let critical = |x: f64, y: f64| Series::markers("critical point", 1, [Point::at(x, y)]);
    if with_pressures.is_empty() && !measured.states.is_empty() {
        let vapour = curve.iter().map(|(temperature, both)| [both.vapour, *temperature]);
        let dome = vapour.chain(curve.iter().rev().map(|(temperature, both)| [both.liquid, *temperature]));
        let states = measured.states.iter().map(|state| state.point(state.value, state.temperature));
        return Figure::new(
            "phases",
            "Phase diagram",
            Axis::new("ρ", &measured.unit(Dimension::MOLAR_DENSITY)),
            temperature_axis,
        )
        .with([
            Series::curve("saturation", Mark::Line, None, dome),
            Series::markers("states", 0, states),
            critical(top.density, top.temperature),
        ]);
    }
    // A heavy fluid's vapour pressure falls through a dozen decades, which would squeeze the states into a corner.
    let floor = with_pressures.iter().map(|point| point.y / 10.0).fold(1e-3 * top.pressure, f64::min);
    let line = curve
        .iter()
        .filter(|(_, both)| both.pressure >= floor)
        .map(|(temperature, both)| [*temperature, both.pressure]);
    Figure::new("phases", "Phase diagram", temperature_axis, Axis::new("P", &measured.unit(Dimension::PRESSURE)).log())
        .with([
            Series::curve("saturation", Mark::Line, None, line),
            Series::markers("states", 0, with_pressures),
            critical(top.temperature, top.pressure),
        ])
}
