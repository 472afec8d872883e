//! `acoustic-thermometry`: thermodynamic temperatures from the zero-pressure speed of sound (Eqs. 25 to 30),
//!
//! ```text
//! (u/a)² − A3 P³ = A0 + A1 P + A2 P² + A₋₁/P
//! T = 273.16 K · A0(T)/A0(273.16 K) · [a(T)/a(273.16 K)]²
//! ```

mod outputs;
mod presentation;
mod readings;

use std::sync::Arc;

use strum::{VariantArray, VariantNames};

use self::readings::{Isotherm, Reading, SETTINGS};
use super::expansion::Expansion;
use crate::data::columns;
use crate::engine::options::{Choice, Flag, Group, Setting};
use crate::engine::{
    Derived, Evaluation, Input, Isotherms, Method, Model, Parameter, ParameterInfo, Pilot, Product, ReadingErrors,
    Weighting,
};
use crate::error::{Result, bail, listed};
use crate::fit::Equations;
use crate::physics::{Real, WATER_TRIPLE_POINT, polynomial};
use crate::report::Warning;
use crate::units::{Dimension, Unit, format};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Layout {
    Isotherms,
    Surface,
}

const LAYOUT: Setting<Choice<Layout>> = Setting {
    name: "layout",
    label: "Fit as",
    group: Group::Model,
    kind: Choice { default: Layout::Isotherms },
    help: "Whether each isotherm has its own coefficients, or A1 and A2 are smooth functions of T.",
};

const ACCOMMODATION_TERM: Setting<Flag> = Setting {
    name: "accommodation_term",
    label: "Term in 1/P",
    group: Group::Model,
    kind: Flag { default: true },
    help: "With separate isotherms: whether to fit A₋₁/P, which takes up imperfect thermal accommodation.",
};

const QUADRATIC: Setting<Flag> = Setting {
    name: "quadratic_A1",
    label: "A₁ quadratic in T",
    group: Group::Model,
    kind: Flag { default: false },
    help: "On a surface: whether A1 − A1_base has the term b2 (T − 273.16 K)².",
};

const fn term(
    name: &'static str,
    symbol: &'static str,
    [pressure, temperature]: [i32; 2],
    help: &'static str,
) -> ParameterInfo {
    ParameterInfo::linear(name, symbol, help).of(Dimension::FREQUENCY
        .pow(2)
        .per(Dimension::PRESSURE.pow(pressure))
        .times(Dimension::TEMPERATURE.pow(temperature)))
}

const OWN: [ParameterInfo; 4] = [
    term("A0", "A₀", [0, 0], "(u/a)² at zero pressure, on the isotherm at this T90."),
    term("A1", "A₁", [1, 0], "The coefficient of P in (u/a)²."),
    term("A2", "A₂", [2, 0], "The coefficient of P² in (u/a)²."),
    term("A_minus1", "A₋₁", [-1, 0], "The coefficient of 1/P in (u/a)²."),
];
const SLOPE_HELP: &str = "A1 = A1_base + b0 + b1 (T − 273.16 K) + b2 (T − 273.16 K)².";
const SLOPE: [ParameterInfo; 3] = [
    term("b0", "b₀", [1, 0], SLOPE_HELP),
    term("b1", "b₁", [1, -1], SLOPE_HELP),
    term("b2", "b₂", [1, -2], SLOPE_HELP),
];
const BEND_HELP: &str = "A2 = c0 + c1/T + c2/T².";
const BEND: [ParameterInfo; 3] =
    [term("c0", "c₀", [2, 0], BEND_HELP), term("c1", "c₁", [2, 1], BEND_HELP), term("c2", "c₂", [2, 2], BEND_HELP)];

pub static METHOD: Method = Method {
    name: "acoustic-thermometry",
    summary: "T − T90 from isotherms of u/a, fitted one by one or as a surface",
    equations: &[
        "(u/a)² − A3 P³ = A0 + A1 P + A2 P² + A₋₁/P",
        "As a surface: A1 = A1_base + b0 + b1 (T − 273.16 K),   A2 = c0 + c1/T + c2/T²",
        super::TEMPERATURE,
        super::SOURCE,
    ],
    columns: &[&columns::P, &columns::U_OVER_A],
    one_of_columns: &[&columns::T90, &columns::T],
    optional_columns: &[&columns::MODE, &columns::RADIUS, &columns::A3, &columns::A1_BASE],
    takes_fits: &["microwave-expansion"],
    settings: &[&[&LAYOUT, &ACCOMMODATION_TERM, &QUADRATIC], SETTINGS],
    parameters: &[OWN[0], OWN[1], OWN[2], OWN[3], SLOPE[0], SLOPE[1], SLOPE[2], BEND[0], BEND[1], BEND[2]],
    ..Method::new(build)
};

struct ThermometryModel {
    readings: Vec<Reading>,
    isotherms: Vec<Isotherm>,
    grouping: Isotherms,
    /// The isotherm at 273.16 K.
    reference: usize,
    /// For each isotherm, where its own A0, A1, A2 and A₋₁ are among the parameters.
    places: Vec<[Option<usize>; 4]>,
    /// Where a surface's b and c are.
    slope: std::ops::Range<usize>,
    bend: std::ops::Range<usize>,
    expansion: Option<Expansion>,
    parameters: Vec<Parameter>,
    weighting: Weighting,
    is_monatomic: bool,
    pressure_unit: Unit,
    notes: Vec<Warning>,
}

fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let settings = &input.settings;
    let readings::Data { readings, isotherms, grouping, weighting } = readings::read(input, pilot)?;
    let Some(reference) =
        isotherms.iter().position(|isotherm| isotherm.temperature == WATER_TRIPLE_POINT && isotherm.pressures > 0)
    else {
        let present = listed(
            grouping.indices().filter(|index| isotherms[*index].pressures > 0).map(|index| grouping.label(index)),
        );
        bail!("there is no isotherm at 273.16 K, to which every temperature is referred; the data have {present}")
    };
    let expansions: Vec<(&str, &Expansion)> = input.products().collect();
    if expansions.len() > 1 {
        bail!("it takes one microwave-expansion, not {}", expansions.len());
    }
    let used = || isotherms.iter().filter(|isotherm| isotherm.pressures > 0);
    if expansions.is_empty() && used().any(|isotherm| isotherm.radius.is_none()) {
        bail!(
            "T needs the cavity's thermal expansion: add a column a0 with each isotherm's radius, or a microwave-expansion input"
        );
    }

    let is_surface = settings.get(&LAYOUT)? == Layout::Surface;
    let has_base = is_surface && used().all(|isotherm| isotherm.base_slope.is_some());
    let has_own = [true, !has_base, !is_surface, !is_surface && settings.get(&ACCOMMODATION_TERM)?];
    let needed = has_own.iter().filter(|has| **has).count();
    if let Some(short) = used().find(|isotherm| isotherm.pressures < needed) {
        bail!(
            "the isotherm at {} has too few pressures for its {needed} coefficients; mask it, or use layout = surface",
            grouping.unit.show(short.temperature, 7)
        );
    }
    let (mut parameters, mut places) = (Vec::new(), Vec::new());
    for isotherm in &isotherms {
        places.push(std::array::from_fn(|index| {
            (has_own[index] && isotherm.pressures > 0).then(|| {
                parameters.push(OWN[index].starting_at(0.0).indexed(format::significant(isotherm.temperature, 7)));
                parameters.len() - 1
            })
        }));
    }
    let mut add = |infos: &[ParameterInfo], count: usize| {
        let start = parameters.len();
        parameters.extend(infos.iter().take(count.min(used().count())).map(|info| info.starting_at(0.0)));
        start..parameters.len()
    };
    let slope = add(&SLOPE, if has_base { 2 + usize::from(settings.get(&QUADRATIC)?) } else { 0 });
    let bend = add(&BEND, if is_surface { 3 } else { 0 });
    let expansion = expansions.first().map(|(_, own)| (*own).clone());
    let notes = [
        (is_surface && !has_base).then(|| Warning::note("with no column A1_base, each isotherm keeps its own A1")),
        expansion.as_ref().and_then(|own| own.extrapolation(used().map(|isotherm| isotherm.temperature))),
        settings.fluid().filter(|fluid| !fluid.is_monatomic).map(|fluid| {
            Warning::new(format!(
                "{} is not monatomic, so γ⁰ varies with T and these are not its temperatures",
                fluid.name
            ))
        }),
    ];
    let (is_monatomic, pressure_unit) =
        (settings.fluid().is_none_or(|fluid| fluid.is_monatomic), input.unit(&columns::P)?);
    let notes = notes.into_iter().flatten().collect();
    Ok(Box::new(ThermometryModel {
        readings,
        isotherms,
        grouping,
        reference,
        places,
        slope,
        bend,
        expansion,
        parameters,
        weighting,
        is_monatomic,
        pressure_unit,
        notes,
    }))
}

impl ThermometryModel {
    fn fitted(&self) -> impl Iterator<Item = &Reading> {
        self.readings.iter().filter(|reading| reading.is_fitted())
    }

    /// An isotherm's A0, A1, A2 and A₋₁. A0 is NaN if all its points are left out.
    fn coefficients<D: Real>(&self, values: &[D], index: usize) -> [D; 4] {
        let (isotherm, own) =
            (&self.isotherms[index], self.places[index].map(|place| place.map(|place| values[place])));
        let slope = || {
            polynomial(&values[self.slope.clone()], D::from(isotherm.temperature - WATER_TRIPLE_POINT))
                + isotherm.base_slope.unwrap_or(0.0)
        };
        let bend = || polynomial(&values[self.bend.clone()], D::from(isotherm.temperature.recip()));
        [
            own[0].unwrap_or(D::from(f64::NAN)),
            own[1].unwrap_or_else(slope),
            own[2].unwrap_or_else(bend),
            own[3].unwrap_or(D::from(0.0)),
        ]
    }

    /// Δu²/u².
    fn deviation<D: Real>(&self, values: &[D], reading: &Reading) -> D {
        let ([constant, slope, bend, inverse], pressure) =
            (self.coefficients(values, reading.isotherm), reading.pressure);
        (-constant + reading.square - (slope + bend * pressure) * pressure - inverse / pressure) / reading.square
    }

    /// A0(T)/A0(273.16 K).
    fn speed_ratio<D: Real>(&self, values: &[D], index: usize) -> D {
        self.coefficients(values, index)[0] / self.coefficients(values, self.reference)[0]
    }
}

impl Equations for ThermometryModel {
    fn points(&self) -> usize {
        self.fitted().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.fitted().zip(out).for_each(|(reading, out)| *out = self.deviation(values, reading) / reading.sigma);
    }
}

impl Model for ThermometryModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.weighting.clone()
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        let mut errors = ReadingErrors::default();
        for (index, reading) in self.fitted().enumerate() {
            let mut cell = reading.on_speed;
            cell.slope /= reading.sigma;
            errors.add(index, cell);
            if reading.floor > 0.0 {
                errors.add_unexplained(vec![(index, reading.floor / reading.sigma)]);
            }
        }
        errors
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |outputs| self.present(at, outputs))
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        Some(Arc::new(self.temperatures(at)))
    }
}
