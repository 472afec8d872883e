//! What `lennard-jones` reads, and the equations that it fits.

use super::options::{QUANTUM, SIGMA, STATISTICS, Statistics, WEIGHTS};
use crate::data::columns;
use crate::engine::options::common::{VOLUME_UNIT, WeightChoice};
use crate::engine::{Input, Model, Pilot};
use crate::error::{Error, Result, bail};
use crate::fit::Equations;
use crate::methods::burnett::virial_entries::{VirialEntry, entries};
use crate::physics::Real;
use crate::physics::lennard_jones::{LennardJones, Quantum};
use crate::report::Span;
use crate::units::Unit;

pub struct LennardJonesModel {
    pub entries: Vec<VirialEntry>,
    pub is_weighted: bool,
    pub quantum: Option<Quantum>,
    pub temperature_unit: Unit,
    pub volume_unit: Unit,
    pub length_unit: Unit,
}

pub fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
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
    pub fn fitted(&self) -> impl Iterator<Item = &VirialEntry> {
        self.entries.iter().filter(|entry| !entry.origin.masked)
    }

    pub fn gas<D: Real>(&self, values: &[D]) -> LennardJones<D> {
        LennardJones { sigma: values[0], depth: values[1], quantum: self.quantum }
    }

    pub fn scale(&self, entry: &VirialEntry) -> f64 {
        if self.is_weighted { entry.sigmas[0] } else { 1.0 }
    }

    /// The best of a ladder of ε/k for the classical gas, whose B is linear in σ³.
    pub fn start(&self) -> [f64; 2] {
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
