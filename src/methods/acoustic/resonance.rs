//! `resonance`: one to three complex resonances fitted to a sweep (Eq. 9),
//!
//! ```text
//! signal = Σ i f A_m/(f² − F_m²) + B + C (f − f₁),   F_m = f_m + i g_m
//! ```
//!
//! One sweep is a fit with sliders. Several are each fitted alone, and give one table.

mod batch;
mod outputs;
mod presentation;
mod resonances;
mod search;
mod sweep;

use strum::{VariantArray, VariantNames};

use self::sweep::{Shape, Sweep};
use super::resonance::batch::Batch;
use super::resonance::resonances::Labels;
use crate::data::columns;
use crate::engine::options::{Choice, CountChoice, CountOrAuto, Group, Setting};
use crate::engine::{
    Calculation, Derived, Evaluation, Input, Method, Model, Parameter, ParameterInfo, Pilot, ReadingErrors, Weighting,
};
use crate::error::Result;
use crate::fit::{Bounds, Equations, FastPaths, LinearSystem};
use crate::physics::Real;
use crate::units::{Dimension, Unit};

const COUNT: Setting<CountOrAuto> = Setting {
    name: "resonances",
    label: "Resonances in a sweep",
    group: Group::Model,
    kind: CountOrAuto { range: 1..=3, otherwise: "1" },
    help: "How many resonances to fit. With auto, one more is added while that cuts the scatter by 30 %.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Background {
    Auto,
    Constant,
    Linear,
}

const BACKGROUND: Setting<Choice<Background>> = Setting {
    name: "background",
    label: "Background",
    group: Group::Model,
    kind: Choice { default: Background::Auto },
    help: "Whether the background has the slope C. With auto it does if that cuts the scatter by 30 %, or is significant.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Singlet {
    Upper,
    Lower,
}

const SINGLET: Setting<Choice<Singlet>> = Setting {
    name: "singlet",
    label: "The singlet is the",
    group: Group::Model,
    kind: Choice { default: Singlet::Upper },
    help: "Which of a microwave triplet's two lines is the singlet. It depends on the cavity's shape.",
};

const fn part(name: &'static str, symbol: &'static str, power: i32, help: &'static str) -> ParameterInfo {
    ParameterInfo::linear(name, symbol, help).of(Dimension::FREQUENCY.pow(power))
}

const LINE: [ParameterInfo; 4] = [
    ParameterInfo::new("f", "f", Bounds::POSITIVE, "The resonance frequency.").of(Dimension::FREQUENCY),
    ParameterInfo::new("g", "g", Bounds::POSITIVE, "The half-width at half the peak's power.").of(Dimension::FREQUENCY),
    part("A_re", "Re A", 1, "The resonance's complex amplitude. The peak's height is |A|/2g."),
    part("A_im", "Im A", 1, "The resonance's complex amplitude. The peak's height is |A|/2g."),
];
const BASE: [ParameterInfo; 4] = [
    part("B_re", "Re B", 0, "The background at the first resonance."),
    part("B_im", "Im B", 0, "The background at the first resonance."),
    part("C_re", "Re C", -1, "The background's slope."),
    part("C_im", "Im C", -1, "The background's slope."),
];

pub static METHOD: Method = Method {
    name: "resonance",
    summary: "Frequencies and half-widths of one to three resonances, from one sweep or a batch",
    equations: &["signal = Σ i f A_m/(f² − F_m²) + B + C (f − f₁),   F_m = f_m + i g_m,   Q = f/2g", super::SOURCE],
    columns: &[&columns::F, &columns::RE, &columns::IM],
    optional_columns: &[&columns::RUN, &columns::MODE],
    settings: &[&[&COUNT, &BACKGROUND, &SINGLET]],
    parameters: &[LINE[0], LINE[1], LINE[2], LINE[3], BASE[0], BASE[1], BASE[2], BASE[3]],
    axes: ["f", "g"],
    ..Method::new(build)
};

struct ResonanceModel {
    sweep: Sweep,
    shape: Shape,
    parameters: Vec<Parameter>,
    unit: Unit,
    /// The sweep's own columns, such as its mode and pressure, as one row.
    labels: Labels,
    singlet: usize,
}

fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let settings = &input.settings;
    let wanted = search::Wanted {
        count: match settings.get(&COUNT)? {
            CountChoice::NotSet => Some(1),
            CountChoice::Auto => None,
            CountChoice::Exactly(count) => Some(count),
        },
        has_slope: match settings.get(&BACKGROUND)? {
            Background::Auto => None,
            Background::Constant => Some(false),
            Background::Linear => Some(true),
        },
        singlet: usize::from(settings.get(&SINGLET)? == Singlet::Upper),
    };
    let (groups, unit) = (sweep::groups(input), input.unit(&columns::F)?);
    let labels = Labels::of(&groups);
    let [group] = &groups[..] else {
        let fits = pilot.decide(|| batch::fit_all(input, &groups, wanted, pilot.cancel))?;
        return Ok(Box::new(Calculation(Batch { fits, labels, unit, singlet: wanted.singlet })));
    };
    let sweep = Sweep::read(group)?;
    let found = pilot
        .decide(|| search::find(&sweep, wanted, pilot.cancel))
        .map_err(|error| error.at(&group.part.dataset.name))?;
    let mut parameters = found.shape.parameters(&found.minimum.values, &unit);
    for (line, parameters) in
        (1..).zip(parameters.chunks_mut(LINE.len()).take(found.shape.count)).filter(|_| found.shape.count > 1)
    {
        for parameter in parameters {
            *parameter =
                Parameter { alias: (line == 1).then(|| parameter.name.clone()), ..parameter.clone().indexed(line) };
        }
    }
    Ok(Box::new(ResonanceModel { sweep, shape: found.shape, parameters, unit, labels, singlet: wanted.singlet }))
}

impl Equations for ResonanceModel {
    fn points(&self) -> usize {
        self.sweep.with(self.shape).points()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.sweep.with(self.shape).residuals(values, out);
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        self
    }
}

impl FastPaths for ResonanceModel {
    fn linear_system(&self, values: &[f64], linear: &[usize], system: &mut LinearSystem) -> bool {
        self.sweep.with(self.shape).linear_system(values, linear, system)
    }
}

impl Model for ResonanceModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        Weighting::equal("the in-phase and quadrature signals", &Unit::one())
    }

    fn residuals_per_point(&self) -> usize {
        2
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        self.sweep.reading_errors()
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |_| self.present(at))
    }
}
