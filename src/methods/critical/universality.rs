//! `universality`: several fitted fluids on one curve, h(x) = D h*(x/x0) (Eq. 6.1 and Fig. 20). Nothing is fitted.

use num_dual::Dual64;

use super::constants::{BETA, DELTA, EXPONENTS, OF_1976, Preset};
use super::figures::scaled_temperature_axis;
use super::fluid::{FITS, FittedFluid, ScaledPoint};
use super::power_laws::{ETA, NU};
use crate::engine::{Calculation, Input, Method, Model};
use crate::error::{Result, listed};
use crate::physics::linear_model::{LinearModel, restricted_b2};
use crate::physics::scaling::ScaledEquation;
use crate::report::{Axis, Figure, Mark, Point, Report, Series, Span, Table, Warning};
use crate::units::Unit;

pub static METHOD: Method = Method {
    name: "universality",
    summary: "Critical region: the collapse of several fitted fluids on one curve, and the hyperscaling exponents",
    equations: &["Δμ = Δρ |Δρ|^(δ−1) h(x),   h(x) = D h*(x/x0)", super::SOURCE],
    takes_fits: FITS,
    settings: &[&[&EXPONENTS]],
    ..Method::new(build)
};

type Constant = fn(&ScaledEquation<Dual64>) -> Dual64;

const CONSTANTS: [(&str, Constant); 9] = [
    ("beta", ScaledEquation::beta),
    ("delta", ScaledEquation::delta),
    ("alpha", ScaledEquation::alpha),
    ("gamma", ScaledEquation::gamma),
    ("nu", ScaledEquation::nu),
    ("eta", ScaledEquation::eta),
    ("x0", ScaledEquation::x0),
    ("D", |equation| equation.amplitudes().isotherm),
    ("Gamma_ratio", |equation| equation.amplitudes().compressibility[0] / equation.amplitudes().compressibility[1]),
];

fn build(input: &Input) -> Result<Box<dyn Model>> {
    let fluids: Vec<(&str, &FittedFluid)> = input.products().collect();
    let Preset { name, beta, delta } = Preset::read(&input.settings)?.unwrap_or(OF_1976);
    let universal =
        ScaledEquation::Linear { model: LinearModel { beta, delta, b2: restricted_b2(beta, delta), x0: 1.0 }, a: 1.0 };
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
        let series = |(style, (name, gas)): (usize, &(&str, &FittedFluid))| {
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
                Series::markers(*name, style, gas.points.iter().filter_map(point))
            }
        };
        fluids.iter().enumerate().map(series).collect()
    };
    let figures = vec![
        Figure::new("collapse", "Universal scaling function", scaled_temperature_axis(), Axis::plain("h/D").log())
            .with([curve(&format!("Linear Model, {name} exponents"), None, &|y| shape(&universal, y))])
            .with(series(&|_| 1.0, 0.0, false)),
        Figure::new(
            "deviations",
            "Deviations, of points known to 10 %",
            scaled_temperature_axis(),
            Axis::new("h/(D h*) − 1", &Unit::percent()),
        )
        .with_zero_line()
        .with(series(&|y| shape(&universal, y), 1.0, true)),
    ];

    let table = Table::new("fluids", "Fluids").plain("analysis", fluids.iter().map(|(name, _)| *name));
    let table = CONSTANTS.iter().fold(table, |table, (name, constant)| {
        table.measured(
            name,
            &Unit::one(),
            fluids.iter().map(|(_, gas)| gas.fluid.uncertain(|fluid| constant(&fluid.equation))),
        )
    });
    let is_own = |gas: &FittedFluid| {
        (gas.fluid.central.equation.beta().re, gas.fluid.central.equation.delta().re) != (beta, delta)
    };
    let own: Vec<&str> = fluids.iter().filter(|(_, gas)| is_own(gas)).map(|(name, _)| *name).collect();
    let note = format!(
        "{}: scaled with exponents other than the {name} ones; set exponents on every fit, or in the apparatus, to test the shape alone",
        listed(&own)
    );
    let one = Unit::one();
    Ok(Box::new(Calculation(Report {
        estimates: vec![
            BETA.given(beta, &one),
            DELTA.given(delta, &one),
            NU.estimate(universal.nu(), &one),
            ETA.estimate(universal.eta(), &one),
        ],
        figures,
        tables: vec![table],
        warnings: (!own.is_empty()).then(|| Warning::note(note)).into_iter().collect(),
        ..Report::default()
    })))
}
