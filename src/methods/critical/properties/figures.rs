//! The properties along isotherms, the coexistence curve, and the effect of gravity.

use super::{PROPERTIES, Property, properties};
use crate::engine::banded_curve;
use crate::methods::critical::fluid::{CriticalFluid, FittedFluid};
use crate::methods::critical::gravity::Gravity;
use crate::report::{Axis, Figure, Mark, Point, Series, Span};
use num_dual::{Dual64, DualNum};

impl FittedFluid {
    pub(super) fn figures(&self, temperatures: &[f64], densities: Option<Span>) -> Vec<Figure> {
        let (critical, unit) = (self.fluid.central, &self.units.density);
        let densities = densities.unwrap_or(Span::around(critical.density.re, 0.24 * critical.density.re));
        let drawn = temperatures.iter().step_by(temperatures.len().div_ceil(7));
        let isotherm = |&temperature: &f64| {
            let points = densities
                .steps(120)
                .map(|density| (density, self.fluid.map(|fluid| properties(fluid, temperature, density))));
            (self.units.temperature.show(temperature, 7), points.collect::<Vec<_>>())
        };
        let isotherms: Vec<_> = drawn.map(isotherm).collect();
        let figure = |(index, property): (usize, &Property)| {
            let curves = isotherms.iter().enumerate().flat_map(|(style, (name, points))| {
                banded_curve(
                    name,
                    Some(style),
                    points.iter().map(|(density, own)| own.uncertain(|own| own[index]).at(*density)),
                )
            });
            let axis = Axis::plain(property.symbol);
            Figure::new(property.name, property.title, Axis::new("ρ", unit), if index == 1 { axis.log() } else { axis })
                .with(curves)
        };
        let mut figures: Vec<Figure> = PROPERTIES.iter().enumerate().map(figure).collect();
        let saturated = |density: f64| -> Point {
            let depth = |fluid: &CriticalFluid<Dual64>| {
                fluid.equation.x0() * fluid.reduce(1.0, density)[1].powi(2).powd(fluid.equation.beta().recip() / 2.0)
            };
            self.fluid.uncertain(|fluid| fluid.temperature * (-depth(fluid) + 1.0)).at(density)
        };
        let dome = Figure::new(
            "coexistence",
            "Coexistence curve",
            Axis::new("ρ", unit),
            Axis::new("T", &self.units.temperature),
        );
        figures.insert(2, dome.with(banded_curve("", None, densities.steps(120).map(saturated))));
        figures
    }

    pub(super) fn gravity_figure(&self, cell: &Gravity) -> Figure {
        let equation = self.fluid.central.equation.plain();
        let distances = Span { low: -6.0, high: -2.0 }.steps(40).map(|power| 10f64.powf(power));
        let curve =
            Series::curve("", Mark::Line, Some(0), distances.map(|t| [t, cell.0.coexistence_shift(&equation, -t)]));
        Figure::new(
            "gravity",
            "Gravity at coexistence",
            Axis::plain("1 − T/Tc").log(),
            Axis::plain("|mean ρ − saturated ρ|/ρc").log(),
        )
        .with([curve])
    }
}
