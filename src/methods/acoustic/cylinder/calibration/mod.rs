//! `cylinder-calibration`: a cylinder's length, radius and expansion from the resonances of a noble gas.

mod ideal_cylinder;
mod model;
mod outputs;
mod presentation;

use std::sync::Arc;

use self::model::{CalibrationModel, GROWTH, SIZE, WAVENUMBER, build};
use super::{is_described, options};
use crate::data::columns;
use crate::engine::options::common::T_TOLERANCE;
use crate::engine::{
    AnswerSpec, Dependence, Derived, Evaluation, Family, Fitness, Input, Method, Model, Parameter, Product,
    ReadingErrors, WeightBasis, Weighting,
};
use crate::error::Result;
use crate::units::Unit;

pub static METHOD: Method = Method {
    name: "cylinder-calibration",
    title: "Calibration of a cylinder",
    family: Family::Acoustic,
    summary: "A cylindrical resonator's length, radius and thermal expansion, from its modes in a noble gas",
    needs: "a cylinder's frequencies in argon",
    gives: "its length, radius and expansion",
    answers: &[AnswerSpec::Value("L"), AnswerSpec::Value("a"), AnswerSpec::Value("alpha")],
    first_figures: &["departures", "deviations", "half_widths", "widths"],
    equations: &[
        super::FREQUENCIES,
        super::LAYERS,
        "k(T) = k/(1 + α t + α₂ t²),   t = T − T_dimensions",
        super::SOURCE,
    ],
    columns: &[&columns::P, &columns::F],
    one_of_columns: &[&columns::T, &columns::T90],
    optional_columns: super::OPTIONAL_COLUMNS,
    fitness,
    settings: &[options::SETTINGS, &[&T_TOLERANCE]],
    parameters: &[WAVENUMBER, SIZE[0], SIZE[1], GROWTH[0], GROWTH[1]],
    telling_axes: &[["k", "alpha"]],
    ..Method::new(build)
};

fn fitness(input: &Input) -> Result<Fitness> {
    Ok(match input.settings.fluid() {
        Some(fluid) if !fluid.is_monatomic() => Fitness::Unsuited("its gas is not a noble one"),
        Some(_) if is_described(input) => Fitness::Plain("it holds a cylinder's modes in a noble gas"),
        _ => Fitness::Possible,
    })
}

impl Model for CalibrationModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        let stated = Weighting { description: "σ(f) as stated".to_owned(), basis: WeightBasis::Stated };
        if self.is_weighted { stated } else { Weighting::equal("Δf/f", &Unit::ppm()) }
    }

    fn advice_on_few_points(&self) -> &'static str {
        "add another mode, or another pressure"
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        let mut errors = ReadingErrors::default();
        for (index, row) in self.fitted().enumerate() {
            let (reading, sigma) = (&row.reading, self.sigma(row));
            errors.add(
                index,
                Dependence::on(
                    reading.origin,
                    &columns::F,
                    (sigma * reading.frequency).recip(),
                    sigma * reading.frequency,
                ),
            );
            errors.add(index, reading.on_temperature(-0.5 / (sigma * reading.gas.temperature)));
        }
        errors
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |_| self.present(at))
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        Some(Arc::new(self.dimensions(at)))
    }
}
