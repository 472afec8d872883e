//! `compression`: a sealed sample of unknown amount, compressed along isotherms, as in a teaching laboratory.

mod branches;
mod dome;
mod faults;
mod figures;
mod model;
mod options;
mod outputs;
mod presentation;
mod readings;
mod reference;
mod rough;
mod sorting;

use self::model::{CompressionModel, build};
use self::options::{LIQUID_ENDS, PARAMETERS, TOLERANCE, VAPOUR_ENDS, VOLUME_SIGMA};
use crate::data::columns;
use crate::engine::options::common::{SIGMA_P_ABS, SIGMA_P_REL};
use crate::engine::reference::Measured;
use crate::engine::{
    AnswerSpec, Derived, Evaluation, Family, Fitness, Method, Model, Outputs, Parameter, ReadingErrors, Weighting,
};

pub static METHOD: Method = Method {
    name: "compression",
    title: "Compression of a sealed sample",
    family: Family::Critical,
    summary: "Isotherms of P against the total volume: the amount, the saturation curve, the critical point and B(T)",
    needs: "isotherms of P against a sample's volume",
    gives: "its amount, saturation curve and critical point",
    answers: &[
        AnswerSpec::Value("Tc"),
        AnswerSpec::Value("Pc"),
        AnswerSpec::Value("n"),
        AnswerSpec::Value("rho_c"),
        AnswerSpec::B,
        AnswerSpec::Value("a"),
        AnswerSpec::Value("b"),
    ],
    first_figures: &["isotherms", "amount", "vapour_pressure", "van_der_waals"],
    equations: &[
        "Gas: PV/RT = n (1 + Bρ + Cρ² + Dρ³ + Eρ⁴),   ρ = n/V.   Two phases: P is constant",
        "ρ/ρc = 1 + c t ± B₀ t^0.35 (1 + e t),   t = 1 − T/Tc, with B₀, c, e and Pc/(ρc R Tc) near those of common fluids",
        "Clapeyron: ΔH = T (1/ρ_vapor − 1/ρ_liquid) dP/dT,   with ln P a straight line in 1/T",
        "Van der Waals: P = RT/(v − b) − a/v²,   a = 27 R²Tc²/64Pc,   b = R Tc/8Pc",
    ],
    columns: &[&columns::T, &columns::TOTAL_VOLUME, &columns::P],
    optional_columns: &[&columns::P_RETURN],
    is_preferred: true,
    fitness: |input| {
        let volumes = input.gather(|part| part.positive_numbers(&columns::TOTAL_VOLUME))?;
        let varies = volumes.iter().any(|own| (own / volumes[0] - 1.0).abs() > 0.1);
        Ok(if varies {
            Fitness::Plain("it holds the pressures of a sample at several volumes")
        } else {
            Fitness::Unsuited("its volume hardly changes")
        })
    },
    settings: &[&[&VAPOUR_ENDS, &LIQUID_ENDS, &TOLERANCE, &SIGMA_P_ABS, &SIGMA_P_REL, &VOLUME_SIGMA]],
    parameters: &PARAMETERS,
    results: &["Tc", "Pc", "rho_c"],
    axes: ["n", "B_series[0]"],
    ..Method::new(build)
};

impl Model for CompressionModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.data.weighting.clone()
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        ReadingErrors::one_each(
            self.branches.fitted.iter().map(|(reading, _)| reading.on_pressure(reading.sigma.recip())),
        )
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |outputs| self.present(at, outputs))
    }

    fn measured(&self, _: &Evaluation<'_>, outputs: &Outputs) -> Measured {
        reference::measured(&self.data, outputs)
    }
}
