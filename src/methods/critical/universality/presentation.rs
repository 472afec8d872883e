//! The fluids on one curve.

use super::model::Universality;
use crate::engine::Presentation;
use crate::error::listed;
use crate::methods::critical::constants::Preset;
use crate::methods::critical::figures::scaled_temperature_axis;
use crate::methods::critical::fluid::{FittedFluid, ScaledPoint};
use crate::physics::scaling::ScaledEquation;
use crate::report::{Axis, Figure, Mark, Point, Series, Span, Warning};
use crate::units::Unit;

pub fn present(Universality { fluids, preset, universal }: &Universality) -> Presentation {
    let Preset { name, beta, delta } = *preset;
    let shape = |equation: &ScaledEquation<f64>, y: f64| equation.scaling_function(y) / equation.scaling_function(1.0);

    let all_points = fluids.iter().flat_map(|(_, gas)| &gas.points);
    let decades =
        Span::of(all_points.map(|point| point.scaled_temperature.log10())).unwrap_or(Span { low: -1.0, high: 3.0 });
    let curve = |name: &str, style, ordinate: &dyn Fn(f64) -> f64| {
        Series::curve(
            name,
            Mark::Line,
            style,
            decades.steps(120).map(|power| 10f64.powf(power)).map(|y| [y, ordinate(y)]),
        )
    };
    // Each fluid's h/D, less `offset` and over `scale`. A fit that was not to Δμ has no points, and is drawn as its curve.
    let series = |scale: &dyn Fn(f64) -> f64, offset: f64, has_bars: bool| -> Vec<Series> {
        let series = |(style, (name, gas)): (usize, &(String, FittedFluid))| {
            let equation = gas.fluid.central.equation.plain();
            let point = |&ScaledPoint { scaled_temperature: y, value, sigma }: &ScaledPoint| {
                let scale = equation.scaling_function(1.0) * scale(y);
                let is_shown = !has_bars || sigma < 0.1 * scale;
                is_shown.then(|| Point {
                    sigma: if has_bars { sigma / scale } else { 0.0 },
                    ..Point::at(y, value / scale - offset)
                })
            };
            if gas.points.is_empty() {
                curve(name, Some(style), &|y| shape(&equation, y) / scale(y) - offset)
            } else {
                Series::markers(name, style, gas.points.iter().filter_map(point))
            }
        };
        fluids.iter().enumerate().map(series).collect()
    };
    let figures = vec![
        Figure::new("collapse", "Universal scaling function", scaled_temperature_axis(), Axis::plain("h/D").log())
            .with([curve(&format!("Linear Model, {name} exponents"), None, &|y| shape(universal, y))])
            .with(series(&|_| 1.0, 0.0, false)),
        Figure::new(
            "deviations",
            "Deviations, of points known to 10 %",
            scaled_temperature_axis(),
            Axis::new("h/(D h*) − 1", &Unit::percent()),
        )
        .with_zero_line()
        .with(series(&|y| shape(universal, y), 1.0, true)),
    ];
    let is_own = |gas: &FittedFluid| {
        (gas.fluid.central.equation.beta().re, gas.fluid.central.equation.delta().re) != (beta, delta)
    };
    let own: Vec<&str> = fluids.iter().filter(|(_, gas)| is_own(gas)).map(|(name, _)| name.as_str()).collect();
    let note = format!(
        "{}: scaled with exponents other than the {name} ones; set exponents on every fit, or in the apparatus, to test the shape alone",
        listed(&own)
    );
    Presentation {
        figures,
        tables: Vec::new(),
        warnings: Vec::from_iter((!own.is_empty()).then(|| Warning::note(note))),
    }
}
