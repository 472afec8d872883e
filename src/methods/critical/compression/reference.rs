//! The named fluid's isotherms and dome, to draw beside the sample's, and what a difference from them suggests.

use super::dome::Saturated;
use super::readings::Data;
use crate::engine::Outputs;
use crate::engine::reference::{Measured, MeasuredState, Observed};
use crate::fluids::{Equation, Fluid, Phase, Property, Saturation};
use crate::report::{Remedy, Span, Warning};

const ATMOSPHERE: f64 = 101_325.0;

#[derive(Clone)]
pub struct Reference {
    equation: &'static Equation,
    /// For each isotherm.
    saturations: Vec<Option<Saturation>>,
    /// From below the coldest isotherm up to the critical point, each with its temperature.
    pub dome: Vec<(f64, Saturation)>,
}

impl Reference {
    pub fn of(fluid: &'static Fluid, data: &Data) -> Option<Self> {
        let equation = fluid.equation()?;
        let top = equation.top_of_dome().temperature;
        let deepest = (1.0 - data.isotherms.temperature(0) / top).max(0.0) + 0.01;
        let temperatures = Span { low: deepest.cbrt(), high: 0.03 }.steps(40).map(|root| top * (1.0 - root.powi(3)));
        Some(Self {
            equation,
            saturations: data
                .isotherms
                .indices()
                .map(|index| equation.saturation(data.isotherms.temperature(index)))
                .collect(),
            dome: temperatures
                .filter_map(|temperature| Some((temperature, equation.saturation(temperature)?)))
                .collect(),
        })
    }

    pub fn name(&self) -> &'static str {
        self.equation.source().label
    }

    /// In one phase or two.
    pub fn pressure(&self, data: &Data, isotherm: usize, density: f64) -> f64 {
        match &self.saturations[isotherm] {
            Some(own) if (own.vapour..own.liquid).contains(&density) => own.pressure,
            _ => self.equation.state(data.isotherms.temperature(isotherm), density).pressure,
        }
    }

    /// If every plateau lies to one side of the vapour pressure.
    pub fn doubt_of_plateaus(&self, data: &Data, plateaus: &[Saturated<f64>], noise: f64) -> Option<Warning> {
        let difference = |own: &Saturated<f64>| {
            Some(own.pressure - self.saturations[data.isotherms.index_of(own.temperature)].as_ref()?.pressure)
        };
        let range = Span::of(plateaus.iter().filter_map(difference))?;
        let least = (2.0 * noise).max(0.01 * plateaus[0].pressure).min(0.5 * ATMOSPHERE);
        let size = data.pressure_unit.difference().show(range.at(0.5).abs(), 2);
        if range.high < -0.5 * ATMOSPHERE && range.low > -2.5 * ATMOSPHERE {
            let text = format!(
                "the plateaus lie about {size} below this fluid's vapour pressures, so the gauge may read the pressure above the atmosphere. If so, set P_offset to the barometer's reading"
            );
            return Some(Warning::new(text).with_remedy(Remedy {
                label: "Add the atmosphere",
                setting: "P_offset",
                value: "1.013 bar",
            }));
        }
        let (side, cause) = if range.low > least {
            ("above", "air in the sample, or a thermometer that reads low")
        } else {
            ("below", "a gauge that reads low, or a thermometer that reads high")
        };
        (range.low > least || range.high < -least).then(|| {
            Warning::new(format!(
                "the plateaus lie about {size} {side} this fluid's vapour pressures. The likely cause is {cause}"
            ))
        })
    }
}

pub fn measured(data: &Data, outputs: &Outputs) -> Measured {
    let mut measured = Measured::default().column(outputs, "virials", Property::B, "second");
    let Some(temperatures) = outputs.rows("saturation").and_then(|rows| rows.column("T")) else { return measured };
    let kinds = [
        ("P", Observed::VapourPressure),
        ("rho_liquid", Observed::SaturatedDensity(Phase::Liquid)),
        ("rho_vapor", Observed::SaturatedDensity(Phase::Gas)),
    ];
    for (name, observed) in kinds {
        let numbers = outputs.column("saturation", name);
        let state = |row: usize| {
            let sigma = numbers[row].sigma().unwrap_or(0.0);
            Some(MeasuredState {
                temperature: temperatures.number(row)?,
                observed,
                value: numbers[row].value,
                sigma,
                origin: None,
            })
        };
        measured = measured.states(numbers.len(), state);
    }
    measured.shown_in([&data.isotherms.unit, &data.pressure_unit])
}
