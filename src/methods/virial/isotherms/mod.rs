//! `sound-isotherms`: u² as a polynomial in P on each isotherm,
//!
//! ```text
//! u² = A0 + A1 P + A2 P² + … = (γ⁰RT/M) [1 + (β_a P + γ_a P² + …)/RT]
//! ```
//!
//! The intercept gives whichever is unknown: the molar mass, the composition or the ideal-gas heat capacity.

mod model;
mod options;
mod outputs;
mod presentation;
mod series;

use num_dual::Dual64;

use self::model::Line;
use self::model::SoundIsothermsModel;
use self::options::{DEGREE, TERMS, UNKNOWN};
use super::description;
use super::readings::SOUND_SETTINGS;
use super::readings::doubt_speeds;
use crate::data::columns;
use crate::engine::Fitness;
use crate::engine::input::survey::DataSurvey;
use crate::engine::options::common::{T_TOLERANCE, VOLUME_UNIT};
use crate::engine::plausibility::{doubt_heat_capacities, gas_check};
use crate::engine::reference::{Measured, held};
use crate::engine::series::{Lead, Yardstick};
use crate::engine::{
    AnswerSpec, Derived, Evaluation, Family, Method, Model, Outputs, Parameter, ReadingErrors, Weighting,
};
use crate::engine::{Input, Pilot};
use crate::error::Result;
use crate::fluids::Property;
use crate::report::Check;

pub static METHOD: Method = Method {
    name: "sound-isotherms",
    title: "Sound along isotherms",
    family: Family::Virial,
    summary: "Acoustic virial coefficients on each isotherm, and the molar mass, composition or heat capacity",
    needs: "speeds of sound along isotherms of a gas",
    gives: "cp⁰(T), the molar mass or the composition, and βₐ",
    answers: &[
        AnswerSpec::Column { table: "isotherms", column: "cp_R", symbol: "cp⁰/R" },
        AnswerSpec::Value("M"),
        AnswerSpec::Value("x1"),
        AnswerSpec::Column { table: "isotherms", column: "beta_a", symbol: "βₐ" },
    ],
    first_figures: &["intercepts", "beta_a", "deviations", "surface"],
    equations: &["u² = A0 + A1 P + A2 P² + … = (γ⁰RT/M) [1 + (β_a P + γ_a P² + …)/RT]", super::SOURCE],
    columns: &[&columns::T, &columns::P, &columns::U],
    optional_columns: &[&columns::X1],
    settings: &[
        &[&DEGREE, &UNKNOWN],
        SOUND_SETTINGS,
        &[&held::ACOUSTIC_VIRIAL.switch, &held::ACOUSTIC_VIRIAL.offset, &VOLUME_UNIT, &T_TOLERANCE],
        description::SETTINGS,
    ],
    parameters: &TERMS,
    series_setting: Some(DEGREE.name),
    fitness,
    conditions: &[description::CONDITION],
    ..Method::new(series::build)
};

fn fitness(input: &Input) -> Result<Fitness> {
    let data = DataSurvey::of(input)?;
    Ok(match data.unless_gas_isotherms() {
        Some(cause) => Fitness::Unsuited(cause),
        None if data.is_phase_certain() && !data.has_densities() => {
            Fitness::Plain("it holds speeds of sound along isotherms of a gas")
        }
        None => Fitness::Possible,
    })
}

impl Model for SoundIsothermsModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.readings.weighting()
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        let fitted =
            self.all().enumerate().filter(|(_, (reading, line))| reading.is_fitted() && !line.terms.is_empty());
        self.readings.reading_errors(fitted.map(|(place, _)| place), |_| 1.0)
    }

    fn yardsticks(&mut self, input: &Input, fitted: &[Parameter], pilot: &Pilot<'_>) -> Result<Option<Vec<Yardstick>>> {
        let fits =
            if self.series.is_some() { self.series.clone() } else { self.fit_series(fitted, input, pilot.cancel)? };
        self.degrees = fits.as_ref().and_then(|fits| self.degrees_of(fits, pilot.cancel));
        Ok(fits.map(|fits| if self.series.is_some() { Vec::new() } else { self.yardsticks_of(&fits, fitted) }))
    }

    fn leads(&self, values: &[Dual64]) -> Vec<Lead> {
        let lead = |line: &Line| Lead {
            label: format!("βₐ at {}", self.isotherms.unit.show(line.temperature, 6)),
            value: line.acoustic_virial(values, 1),
        };
        let can_be_series = self.fitted_lines().count() <= series::MOST_ISOTHERMS;
        self.fitted_lines().filter(|line| can_be_series && line.held_slope.is_none()).map(lead).collect()
    }

    fn checks(&self, _: &Evaluation<'_>, outputs: &Outputs) -> Vec<Check> {
        let lightest = self.species.iter().filter_map(|own| own.molar_mass).fold(f64::NAN, f64::min);
        let of_sound = |line: &Line| {
            doubt_speeds(self.fitted().filter(|(_, own)| own.terms == line.terms).map(|(reading, _)| reading), lightest)
        };
        let finding = doubt_heat_capacities(outputs.column("isotherms", "cp_R"));
        let findings: Vec<String> = finding.into_iter().chain(self.fitted_lines().find_map(of_sound)).collect();
        vec![gas_check((!findings.is_empty()).then(|| findings.join(". Also, ")))]
    }

    fn measured(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Measured {
        self.readings
            .for_reference(at.input)
            .shown_in([&self.isotherms.unit, &self.pressure_unit])
            .column(outputs, "isotherms", Property::AcousticVirial, "beta_a")
            .column(outputs, "isotherms", Property::IdealHeatCapacity, "intercepts")
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |outputs| self.present(at, outputs))
    }
}
