//! The properties along isotherms, the coexistence curve, and the effect of gravity.

use super::model::{CriticalProperties, PROPERTIES, Property};
use crate::engine::{Outputs, Presentation};
use crate::methods::critical::fluid::FittedFluid;
use crate::methods::critical::gravity::Gravity;
use crate::methods::critical::power_laws;
use crate::report::{Axis, Figure, Mark, Series, Span};

pub fn present(calculator: &CriticalProperties, outputs: &Outputs) -> Presentation {
    let (gas, density_axis) = (&calculator.gas, || Axis::new("ρ", &calculator.gas.units.density));
    let figure = |property: &Property| {
        let axis = Axis::plain(property.symbol);
        let axis = if property.name == "compressibility" { axis.log() } else { axis };
        Figure::new(property.name, property.title, density_axis(), axis).with(outputs.banded_curves(property.name))
    };
    let mut figures: Vec<Figure> = PROPERTIES.iter().map(figure).collect();
    let dome = Figure::new("coexistence", "Coexistence curve", density_axis(), Axis::new("T", &gas.units.temperature));
    figures.insert(2, dome.with(outputs.banded_curves("coexistence")));
    figures.extend(calculator.cell.as_ref().map(|gravity| gas.gravity_figure(gravity)));
    let note = power_laws::note(&gas.fluid.central.equation.plain());
    Presentation {
        figures,
        tables: vec![power_laws::table(outputs)],
        warnings: calculator.warnings.iter().cloned().chain(note).collect(),
    }
}

impl FittedFluid {
    fn gravity_figure(&self, gravity: &Gravity) -> Figure {
        let equation = self.fluid.central.equation.plain();
        let distances = Span { low: -6.0, high: -2.0 }.steps(40).map(|power| 10f64.powf(power));
        let curve = Series::curve(
            "",
            Mark::Line,
            Some(0),
            distances.map(|t| [t, gravity.cell.coexistence_shift(&equation, -t)]),
        );
        Figure::new(
            "gravity",
            "Gravity at coexistence",
            Axis::plain("1 − T/Tc").log(),
            Axis::plain("|mean ρ − saturated ρ|/ρc").log(),
        )
        .with([curve])
    }
}
