//! `resonator-modes`: the frequencies of radial modes as u/a = 2π (f − Δf)/ν, with each correction listed. Nothing is fitted.

mod cavity;
mod contamination;
mod model;
mod options;
mod outputs;
mod presentation;

use self::model::{ResonatorModes, build};
use self::options::{CAVITY, CONTAMINATION, NOMINAL, TO_ISOTHERM};
use super::columns::holds_sweeps;
use super::{cylinder, gas};
use crate::data::columns;
use crate::engine::options::common::T_TOLERANCE;
use crate::engine::reference::{Measured, MeasuredState, Observed};
use crate::engine::{Calculator, Family, Fitness, Input, Method, Outputs, Presentation};
use crate::error::Result;

pub static METHOD: Method = Method {
    name: "resonator-modes",
    title: "Corrections for a sphere",
    family: Family::Acoustic,
    summary: "The frequencies of a spherical resonator's radial modes as u/a, with each correction listed",
    needs: "the frequencies of a sphere's radial modes",
    gives: "u/a, with each correction listed",
    first_figures: &["half_widths", "widths"],
    usually_feeds: Some("acoustic-thermometry"),
    equations: &[
        "u/a = 2π (f − Δf)/ν,   tan ν = ν",
        "Boundary layer: Δf/f = −(γ − 1) δ_t/2a,   δ_t = √(κ/(π f ρ c_p))",
        "Temperature jump: Δf/f = (γ − 1) (κ/Pa) √(πMT/2R) (2 − h)/h/(c_v/R + 1/2)",
        "Shell: Δf/f = −(γ⁰χP/3)/[1 − (f/f_shell)²].   Contamination: u₀ = u (1 − Σ k Δt/P)",
        "Shape: Δf/f = (4ν²/135) (ε₁² − ε₁ε₂ + ε₂²), after Mehl, J. Res. NIST 112, 163 (2007)",
        "Ducts: (Δf + i g)/f = (i/ν) (b²/4a²) y, after Gillis, Lin and Moldover, J. Res. NIST 114, 263 (2009)",
        super::SOURCE,
    ],
    columns: &[&columns::P, &columns::F],
    one_of_columns: &[&columns::T90, &columns::T],
    other_columns: &[
        &[&columns::T90, &columns::P, &columns::U_OVER_A],
        &[&columns::T, &columns::P, &columns::U_OVER_A],
    ],
    optional_columns: &[
        &columns::MODE,
        &columns::G,
        &columns::RADIUS,
        &columns::TIME,
        &columns::RUN,
        &columns::GAS_CONDUCTIVITY,
        &columns::GAS_VISCOSITY,
    ],
    takes_fits: &["microwave-expansion", "virial-surface"],
    fitness,
    settings: &[CAVITY, gas::options::SETTINGS, &[&TO_ISOTHERM, &NOMINAL, &T_TOLERANCE, &CONTAMINATION]],
    conditions: options::CONDITIONS,
    passes_settings_on: true,
    ..Method::new(build)
};

fn fitness(input: &Input) -> Result<Fitness> {
    Ok(if cylinder::is_described(input) {
        Fitness::Unsuited("its modes are a cylinder's")
    } else if holds_sweeps(input) || !input.parts.iter().all(|part| part.has(&columns::F)) {
        Fitness::Possible
    } else {
        Fitness::Plain("it holds the frequencies of a resonator's modes")
    })
}

impl Calculator for ResonatorModes {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn measured(&self, _: &Outputs) -> Measured {
        let state = |index: usize| {
            let row = &self.rows[index];
            let value = row.corrected.u_over_a.value * (1.0 - row.contamination) * row.corrected.radius?;
            Some(MeasuredState {
                temperature: row.temperature,
                observed: Observed::SoundSpeed { pressure: row.pressure },
                value,
                sigma: value * row.sigma.unwrap_or(0.0),
                origin: Some(row.origin),
            })
        };
        Measured::default().states(self.rows.len(), state).shown_in([&self.isotherms.unit, &self.pressure_unit])
    }

    fn present(&self, _: &Outputs) -> Presentation {
        presentation::present(self)
    }
}
