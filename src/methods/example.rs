//! `van-der-waals`: B = b − a/RT, fitted to second virial coefficients.

use crate::data::columns;
use crate::engine::options::{Group, Measure, Number, Setting};
use crate::engine::{
    AnswerSpec, Dependence, Derived, Evaluation, Family, Input, Method, Model, Origin, Outputs, Parameter,
    ParameterInfo, Pilot, Presentation, ReadingErrors, Rows, WeightBasis, Weighting, derived,
};
use crate::error::Result;
use crate::fit::Equations;
use crate::physics::{GAS_CONSTANT, Real};
use crate::report::{Axis, Figure, Mark, Series, Span};
use crate::units::{Dimension, Unit};

// options.rs
const SIGMA_B: Setting<Number> = Setting {
    name: "sigma_B",
    label: "σ(B)",
    group: Group::Weights,
    kind: Measure::spread(Dimension::MOLAR_VOLUME).or(0.1, "cm3/mol"),
    help: "The standard uncertainty of a B that has none of its own.",
};
const COVOLUME: ParameterInfo = ParameterInfo::linear("b", "b", "The covolume.").of(Dimension::MOLAR_VOLUME);
const ATTRACTION: ParameterInfo = ParameterInfo::linear("a", "a", "The attraction, in SI.");

// model.rs: every number is in SI
struct Reading {
    origin: Origin,
    temperature: f64,
    second: f64,
    sigma: f64,
}

struct VanDerWaalsModel {
    /// Masked ones too, which are shown but not fitted.
    readings: Vec<Reading>,
    unit: Unit,
}

fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let readings = input.gather(|part| {
        let (temperatures, seconds) = (part.positive_numbers(&columns::T)?, part.numbers(&columns::B)?);
        let (sigmas, usual) = (part.sigmas(&columns::B)?, part.settings.get(&SIGMA_B)?);
        let reading = |row: usize| Reading {
            origin: part.origin(row),
            temperature: temperatures[row],
            second: seconds[row],
            sigma: sigmas[row].unwrap_or(usual),
        };
        Ok((0..seconds.len()).map(reading).collect())
    })?;
    Ok(Box::new(VanDerWaalsModel { readings, unit: input.unit(&columns::B)? }))
}

/// `values` are the parameters, in the order of `Model::parameters`. A `Real` stands on the left of an `f64`.
fn second_virial<D: Real>(values: &[D], temperature: f64) -> D {
    values[0] - values[1] / (GAS_CONSTANT * temperature)
}

impl Reading {
    fn residual<D: Real>(&self, values: &[D]) -> D {
        (-second_virial(values, self.temperature) + self.second) / self.sigma
    }
}

impl VanDerWaalsModel {
    fn fitted(&self) -> impl Iterator<Item = &Reading> {
        self.readings.iter().filter(|reading| !reading.origin.masked)
    }
}

impl Equations for VanDerWaalsModel {
    fn points(&self) -> usize {
        self.fitted().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        for (out, reading) in out.iter_mut().zip(self.fitted()) {
            *out = reading.residual(values);
        }
    }
}

impl VanDerWaalsModel {
    // outputs.rs
    fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let readings = || self.readings.iter();
        let curve = at.varied(|values| readings().map(|own| second_virial(values, own.temperature)).collect());
        let points = Rows::with_lines("points", "Points", readings().map(|own| own.origin))
            .quantity("T", &Unit::si(Dimension::TEMPERATURE), readings().map(|own| own.temperature))
            .quantity("B", &self.unit, readings().map(|own| own.second))
            .measured("B_calc", &self.unit, curve.each())
            .plain("residual", readings().map(|own| own.residual(at.values)))
            .plain("outlier", at.outliers_among(readings().map(|own| !own.origin.masked)))
            .plain("masked", readings().map(|own| own.origin.masked));
        let info = derived("T_Boyle", "T Boyle", "The temperature at which B is zero.");
        let boyle = at.derive(&info, &Unit::si(Dimension::TEMPERATURE), |values| values[1] / values[0] / GAS_CONSTANT);
        Outputs { values: vec![boyle], tables: vec![points], ..Outputs::default() }
    }

    // presentation.rs
    fn present(&self, at: &Evaluation<'_>) -> Presentation {
        let range = Span::of(self.readings.iter().map(|own| own.temperature));
        let curve = range.iter().flat_map(|range| range.steps(100)).map(|t| [t, second_virial(at.values, t)]);
        let points = self.readings.iter().map(|own| own.origin.point(own.temperature, own.second));
        let (x, y) = (Axis::new("T", &Unit::si(Dimension::TEMPERATURE)), Axis::new("B", &self.unit));
        let figure = Figure::new("second", "B against T", x, y)
            .with([Series::curve("fit", Mark::Line, None, curve), Series::markers("data", 0, points)]);
        Presentation { figures: vec![figure], ..Presentation::default() }
    }
}

// mod.rs
pub static METHOD: Method = Method {
    name: "van-der-waals",
    title: "Van der Waals's constants",
    family: Family::Burnett,
    summary: "Van der Waals's a and b from B(T)",
    needs: "B at several temperatures",
    gives: "a, b and the Boyle temperature",
    answers: &[AnswerSpec::Value("b"), AnswerSpec::Value("T_Boyle")],
    equations: &["B = b − a/RT"],
    columns: &[&columns::T, &columns::B],
    settings: &[&[&SIGMA_B]],
    parameters: &[COVOLUME, ATTRACTION],
    axes: ["b", "a"],
    ..Method::new(build)
};

impl Model for VanDerWaalsModel {
    fn parameters(&self) -> Vec<Parameter> {
        vec![COVOLUME.starting_at(0.0).shown_in(&self.unit), ATTRACTION.starting_at(0.0)]
    }

    fn weighting(&self) -> Weighting {
        Weighting { description: "σ(B) from the column or the setting sigma_B".to_owned(), basis: WeightBasis::Stated }
    }

    /// For each residual: the cell that it rests on, its slope in that cell, and the cell's stated uncertainty.
    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        let on = |reading: &Reading| Dependence::on(reading.origin, &columns::B, 1.0 / reading.sigma, reading.sigma);
        ReadingErrors::one_each(self.fitted().map(on))
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |_| self.present(at))
    }
}
