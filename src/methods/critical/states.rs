//! Measured densities with their temperatures and, where there are any, their pressures.

use crate::data::columns;
use crate::engine::Fitness;
use crate::engine::input::densities::{densities, density_sigmas};
use crate::engine::input::survey::DataSurvey;
use crate::engine::input::weights::Account;
use crate::engine::options::common::{SIGMA_P_ABS, SIGMA_P_REL, SIGMA_RHO, SIGMA_T};
use crate::engine::options::{AnySetting, Group, Measure, Number, Setting};
use crate::engine::{Input, Origin, SelectedRows, Weighting};
use crate::error::{Result, bail};
use crate::units::{Dimension, Unit, format};

pub const SIGMA_T_REDUCED: Setting<Number> = Setting {
    name: "sigma_T_reduced",
    label: "σ(T/Tc)",
    group: Group::Weights,
    kind: Measure::spread(Dimension::NONE).or(2e-5, ""),
    help: "The standard uncertainty of T/Tc.",
};

pub const SIGMA_RHO_REDUCED: Setting<Number> = Setting {
    name: "sigma_rho_reduced",
    label: "σ(ρ/ρc)",
    group: Group::Weights,
    kind: Measure::spread(Dimension::NONE).or(3e-4, ""),
    help: "The standard uncertainty of ρ/ρc.",
};

const SIGMA_MU_REDUCED: Setting<Number> = Setting {
    name: "sigma_mu_reduced",
    label: "σ(Δμ)",
    group: Group::Weights,
    kind: Measure::spread(Dimension::NONE).or(1e-4, ""),
    help: "The standard uncertainty of Δμ, which is taken to be twice that of P/Pc.",
};

/// The uncertainties, in reduced form or in the lab's.
pub const SETTINGS: &[&dyn AnySetting] =
    &[&SIGMA_T_REDUCED, &SIGMA_RHO_REDUCED, &SIGMA_MU_REDUCED, &SIGMA_T, &SIGMA_RHO, &SIGMA_P_ABS, &SIGMA_P_REL];

/// Gathers reduced uncertainties, and an account of where they came from.
#[derive(Default)]
pub struct Weights {
    pub account: Account,
}

impl Weights {
    /// Each row's reduced uncertainty: its `own`, or else the setting's, or else the setting's default.
    pub fn reduced(
        &mut self,
        part: &SelectedRows,
        setting: &Setting<Number>,
        symbol: &str,
        own: Vec<Option<f64>>,
    ) -> Result<Vec<f64>> {
        let (is_set, sigma) = (part.settings.is_set(setting.name), part.settings.get(setting)?);

        let stated = format!("{}{}", format::significant(sigma, 6), if is_set { "" } else { " (assumed)" });
        let account = match (own.iter().any(Option::is_some), own.contains(&None)) {
            (false, _) => format!("σ({symbol}) = {stated}"),
            (true, false) => format!("σ({symbol}) from the data's uncertainties"),
            (true, true) => format!("σ({symbol}) from the data's uncertainties or else {stated}"),
        };
        self.account.add(account, !is_set && own.contains(&None));
        Ok(own.into_iter().map(|own| own.unwrap_or(sigma)).collect())
    }

    pub fn temperature(&mut self, part: &SelectedRows) -> Result<Vec<f64>> {
        let set = part.settings.get(&SIGMA_T)?;
        let own = part.sigmas(&columns::T)?.into_iter().zip(part.positive_numbers(&columns::T)?);
        self.reduced(
            part,
            &SIGMA_T_REDUCED,
            "ΔT",
            own.map(|(sigma, temperature)| Some(sigma.or(set)? / temperature)).collect(),
        )
    }

    /// `unit` measures the densities, and `critical` is in its SI form.
    pub fn density(&mut self, part: &SelectedRows, unit: &Unit, critical: f64) -> Result<Vec<f64>> {
        let own = density_sigmas(part, &columns::RHO, unit)?.into_iter().map(|sigma| Some(sigma? / critical));
        self.reduced(part, &SIGMA_RHO_REDUCED, "Δρ", own.collect())
    }

    /// σ(Δμ) is twice σ(P)/Pc (section 5.1).
    pub fn potential(&mut self, part: &SelectedRows, critical_pressure: f64) -> Result<Vec<f64>> {
        let (absolute, relative) = (part.settings.get(&SIGMA_P_ABS)?, part.settings.get(&SIGMA_P_REL)?);
        let set =
            absolute.or(relative).map(|_| absolute.unwrap_or(0.0).hypot(relative.unwrap_or(0.0) * critical_pressure));
        let own = part.sigmas(&columns::P)?.into_iter().map(|sigma| Some(2.0 * sigma.or(set)? / critical_pressure));
        self.positive_potential(part, own.collect())
    }

    pub fn positive_potential(&mut self, part: &SelectedRows, own: Vec<Option<f64>>) -> Result<Vec<f64>> {
        let sigmas = self.reduced(part, &SIGMA_MU_REDUCED, "Δμ", own)?;
        if sigmas.contains(&0.0) {
            bail!("{}: {} must be positive, as must any uncertainty of P", part.dataset.name, SIGMA_MU_REDUCED.name);
        }
        Ok(sigmas)
    }

    pub fn weighting(&self) -> Weighting {
        self.account.weighting(|sources| format!("effective variance from {}", sources.join(", ")))
    }
}

#[derive(Clone, Copy)]
pub struct State {
    pub origin: Origin,
    pub temperature: f64,
    pub density: f64,
    pub pressure: f64,
}

/// All the rows of T, ρ and P, with the unit of the densities.
pub fn read_states(input: &Input) -> Result<(Vec<State>, Unit)> {
    let unit = input.parts[0].density_unit(&columns::RHO)?;
    let mut states = Vec::new();
    for part in &input.parts {
        let (temperatures, pressures) = (part.positive_numbers(&columns::T)?, part.positive_numbers(&columns::P)?);
        let state = |(index, density)| State {
            origin: part.origin(index),
            temperature: temperatures[index],
            density,
            pressure: pressures[index],
        };
        states.extend(densities(part, &unit)?.into_iter().enumerate().map(state));
    }
    Ok((states, unit))
}

/// Reduced data are taken at their word, and measured ones must reach the critical region.
pub fn fitness(input: &Input) -> Result<Fitness> {
    let is_near = input.parts[0].has(&columns::DELTA_MU) || DataSurvey::of(input)?.is_near_critical();
    Ok(if is_near { Fitness::Possible } else { Fitness::Unsuited("it does not reach the critical region") })
}
