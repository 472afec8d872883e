//! `lennard-jones`: the potential's σ and ε/k from B(T).

mod misfit;
mod model;
mod options;
mod outputs;
mod presentation;

use self::model::{LennardJonesModel, build};
use self::options::{DEPTH, QUANTUM, SIGMA, STATISTICS, WEIGHTS};
use super::virial_entries::VirialEntry;
use crate::data::columns;
use crate::engine::input::statistics::distinct;
use crate::engine::options::common::VOLUME_UNIT;
use crate::engine::reference::Measured;
use crate::engine::{
    AnswerSpec, Dependence, Derived, Evaluation, Family, Method, Model, Outputs, Parameter, ReadingErrors, WeightBasis,
    Weighting,
};
use crate::fluids::Property;
use crate::physics::lennard_jones::LOWEST_REDUCED_TEMPERATURE;
use crate::report::Check;

pub static METHOD: Method = Method {
    name: "lennard-jones",
    title: "Lennard-Jones potential",
    family: Family::Burnett,
    summary: "The Lennard-Jones potential's sigma and epsilon/k from B(T), with quantum corrections",
    needs: "B at several temperatures",
    gives: "σ and ε/k, with quantum corrections",
    answers: &[AnswerSpec::Value("sigma"), AnswerSpec::Value("epsilon_k")],
    equations: &[
        "φ(r) = 4ε [(σ/r)¹² − (σ/r)⁶],   T* = kT/ε,   b₀ = 2π N_A σ³/3",
        "B/b₀ = B_cl(T*) + Λ² B_I(T*) + Λ⁴ B_II(T*) ∓ Λ³ B_0(T*),   Λ = h/(σ √(mε))",
        super::SOURCE,
    ],
    columns: &[&columns::T, &columns::B],
    settings: &[&[&QUANTUM, &STATISTICS, &WEIGHTS, &VOLUME_UNIT]],
    parameters: &[SIGMA, DEPTH],
    axes: ["sigma", "epsilon_k"],
    is_preferred: true,
    ..Method::new(build)
};

impl Model for LennardJonesModel {
    fn parameters(&self) -> Vec<Parameter> {
        let [sigma, depth] = self.start();
        vec![
            SIGMA.starting_at(sigma).shown_in(&self.length_unit).with_half_width(0.3 * sigma),
            DEPTH.starting_at(depth).with_half_width(0.6 * depth),
        ]
    }

    fn weighting(&self) -> Weighting {
        if self.is_weighted {
            Weighting { description: "σ(B) from the column sigma_B".to_owned(), basis: WeightBasis::Stated }
        } else {
            Weighting::equal("B", &self.volume_unit)
        }
    }

    fn domain_error(&self, values: &[f64]) -> Option<String> {
        let is_too_cold = self.fitted().any(|entry| entry.temperature < LOWEST_REDUCED_TEMPERATURE * values[1]);
        is_too_cold
            .then(|| format!("the series holds only above T = {LOWEST_REDUCED_TEMPERATURE} ε/k; lower epsilon_k"))
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        let dependence = |entry: &VirialEntry| {
            Dependence::on(entry.origin, &columns::B, self.scale(entry).recip(), self.scale(entry))
        };
        ReadingErrors::one_each(self.fitted().map(dependence))
    }

    fn checks(&self, at: &Evaluation<'_>, _: &Outputs) -> Vec<Check> {
        vec![self.check_form(at)]
    }

    fn measured(&self, at: &Evaluation<'_>, _: &Outputs) -> Measured {
        let temperatures = distinct(self.fitted().map(|entry| entry.temperature));
        let temperatures: Vec<f64> =
            temperatures.iter().copied().step_by(temperatures.len().div_ceil(100).max(1)).collect();
        let seconds = at.varied(|values| temperatures.iter().map(|own| self.gas(values).second_virial(*own)).collect());
        let results = temperatures.iter().copied().zip(seconds.each()).collect();
        Measured::default()
            .function(Property::B, "second", &self.volume_unit, results)
            .shown_in([&self.temperature_unit])
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |_| self.present(at))
    }
}
