//! `virial-properties`: a calculator on a fitted virial equation, or on the built-in one of helium and xenon.

mod model;
mod options;
mod outputs;
mod presentation;

use self::model::{VirialProperties, build};
use self::options::AT_X1;
use crate::data::columns;
use crate::engine::options::common::{AT_P, AT_T};
use crate::engine::reference::{Measured, MeasuredState, Observed};
use crate::engine::{Calculator, Family, Method, Outputs, Presentation};

pub static METHOD: Method = Method {
    name: "virial-properties",
    title: "Gas properties",
    family: Family::Virial,
    summary: "ρ, Z, u, c_p and c_v at any T, P and composition, from a virial-surface or for helium + xenon",
    needs: "a virial equation, or none for helium + xenon",
    gives: "ρ, Z, u and heat capacities at any state",
    equations: &[super::PRESSURE, super::SOUND, super::HEAT_CAPACITY, super::MIXING, super::SOURCE],
    columns: &[&columns::T, &columns::P],
    optional_columns: &[&columns::X1],
    takes_fits: &["virial-surface"],
    works_alone: true,
    settings: &[&[&AT_T, &AT_P, &AT_X1]],
    ..Method::new(build)
};

impl Calculator for VirialProperties {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn measured(&self, outputs: &Outputs) -> Measured {
        let mut measured = Measured::default().shown_in([&self.pressure_unit]);
        for name in ["rho", "u"] {
            let observed =
                |pressure| if name == "u" { Observed::SoundSpeed { pressure } } else { Observed::Density { pressure } };
            let numbers = outputs.column("properties", name);
            measured = measured.states(numbers.len(), |row| {
                let (state, number) = (self.states[row], &numbers[row]);
                Some(MeasuredState {
                    temperature: state.temperature,
                    observed: observed(state.pressure),
                    value: number.value,
                    sigma: number.sigma().unwrap_or(0.0),
                    origin: None,
                })
            });
        }
        measured
    }

    fn present(&self, outputs: &Outputs) -> Presentation {
        presentation::present(self, outputs)
    }
}
