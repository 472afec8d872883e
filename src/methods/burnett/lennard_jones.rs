//! `lennard-jones`: the potential's σ and ε/k from B(T).

mod outputs;
mod presentation;

use strum::{VariantArray, VariantNames};

use super::virial_entries::{VirialEntry, entries};
use crate::data::columns;
use crate::engine::options::common::{VOLUME_UNIT, WeightChoice};
use crate::engine::options::{Choice, Flag, Group, OptionalChoice, Setting};
use crate::engine::{
    Dependence, Derived, Evaluation, Input, Method, Model, Parameter, ParameterInfo, Pilot, ReadingErrors, WeightBasis,
    Weighting,
};
use crate::error::{Error, Result, bail};
use crate::fit::{Bounds, Equations};
use crate::physics::Real;
use crate::physics::lennard_jones::{LOWEST_REDUCED_TEMPERATURE, LennardJones, Quantum};
use crate::report::Span;
use crate::units::{Dimension, Unit};

const QUANTUM: Setting<Flag> = Setting {
    name: "quantum",
    label: "Quantum corrections",
    group: Group::Model,
    kind: Flag { default: true },
    help: "Whether to add the quantum corrections, which need the molar mass.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Statistics {
    Bose,
    Fermi,
}

const STATISTICS: Setting<OptionalChoice<Statistics>> = Setting {
    name: "statistics",
    label: "Quantum statistics",
    group: Group::Model,
    kind: OptionalChoice::otherwise("the fluid's"),
    help: "The sign of the ideal quantum gas's term: fermi for helium-3, and bose otherwise.",
};

const WEIGHTS: Setting<Choice<WeightChoice>> = Setting {
    name: "weights",
    label: "Weights",
    group: Group::Weights,
    kind: Choice { default: WeightChoice::Stated },
    help: "Whether to weight each B by its uncertainty. With no column sigma_B the weights are equal.",
};

const SIGMA: ParameterInfo =
    ParameterInfo::new("sigma", "σ", Bounds::new(0.5e-10, 30e-10), "The distance at which the potential is zero.")
        .of(Dimension::LENGTH);
const DEPTH: ParameterInfo =
    ParameterInfo::new("epsilon_k", "ε/k", Bounds::new(0.1, 1e4), "The depth of the well, as a temperature.")
        .of(Dimension::TEMPERATURE);

pub static METHOD: Method = Method {
    name: "lennard-jones",
    summary: "The Lennard-Jones potential's sigma and epsilon/k from B(T), with quantum corrections",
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

struct LennardJonesModel {
    entries: Vec<VirialEntry>,
    is_weighted: bool,
    quantum: Option<Quantum>,
    temperature_unit: Unit,
    volume_unit: Unit,
    length_unit: Unit,
}

fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let settings = &input.settings;
    let entries: Vec<VirialEntry> = input.gather(|part| entries(part, false))?;
    let used = || entries.iter().filter(|entry| !entry.origin.masked);
    let is_weighted = settings.get(&WEIGHTS)? != WeightChoice::Equal && used().any(|entry| entry.sigmas[0].is_finite());
    if is_weighted && used().any(|entry| entry.sigmas[0].is_nan()) {
        bail!("only some values of B have an uncertainty; give the rest one, or set weights = equal");
    }
    let is_fermion = settings
        .get(&STATISTICS)?
        .map_or(settings.fluid().is_some_and(|fluid| fluid.name == "helium-3"), |choice| choice == Statistics::Fermi);
    let no_mass =
        || Error::input("the quantum corrections need the molar mass: set fluid or M, or set quantum = false");
    let molar_mass = settings.get(&QUANTUM)?.then(|| settings.molar_mass().ok_or_else(no_mass)).transpose()?;
    let quantum = molar_mass.map(|molar_mass| Quantum { molar_mass, is_fermion });
    let (temperature_unit, volume_unit) = (input.unit(&columns::T)?, settings.get(&VOLUME_UNIT)?);
    Ok(Box::new(LennardJonesModel {
        entries,
        is_weighted,
        quantum,
        temperature_unit,
        volume_unit,
        length_unit: Unit::parse("Å")?,
    }))
}

impl LennardJonesModel {
    fn fitted(&self) -> impl Iterator<Item = &VirialEntry> {
        self.entries.iter().filter(|entry| !entry.origin.masked)
    }

    fn gas<D: Real>(&self, values: &[D]) -> LennardJones<D> {
        LennardJones { sigma: values[0], depth: values[1], quantum: self.quantum }
    }

    fn scale(&self, entry: &VirialEntry) -> f64 {
        if self.is_weighted { entry.sigmas[0] } else { 1.0 }
    }

    /// The best of a ladder of ε/k for the classical gas, whose B is linear in σ³.
    fn start(&self) -> [f64; 2] {
        const TRIAL_SIGMA: f64 = 3e-10;
        let stride = self.points().div_ceil(200).max(1);
        let rung = |depth: f64| {
            let gas = LennardJones { sigma: TRIAL_SIGMA, depth, quantum: None };
            let pairs: Vec<[f64; 2]> = self
                .fitted()
                .step_by(stride)
                .map(|e| [gas.second_virial(e.temperature), e.values[0]].map(|b| b / self.scale(e)))
                .collect();
            let ratio = pairs.iter().map(|[trial, b]| trial * b).sum::<f64>()
                / pairs.iter().map(|[trial, _]| trial * trial).sum::<f64>();
            let misfit: f64 = pairs.iter().map(|[trial, b]| (b - ratio * trial).powi(2)).sum();
            Some((misfit, [TRIAL_SIGMA * ratio.cbrt(), depth]))
                .filter(|(_, [sigma, _])| SIGMA.variable.bounds.contains(*sigma))
        };
        let rungs = Span { low: 0.0, high: 3.5 }.steps(200).filter_map(|power| rung(10f64.powf(power)));
        rungs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or([TRIAL_SIGMA, 10.0], |(_, start)| start)
    }
}

impl Equations for LennardJonesModel {
    fn points(&self) -> usize {
        self.fitted().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        let gas = self.gas(values);
        out.iter_mut().zip(self.fitted()).for_each(|(out, entry)| {
            *out = (-gas.second_virial(entry.temperature) + entry.values[0]) / self.scale(entry)
        });
    }
}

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

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |_| self.present(at))
    }
}
