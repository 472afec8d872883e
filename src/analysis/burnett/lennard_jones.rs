//! `lennard-jones`: the potential's σ and ε/k from B(T).

use super::summary::{Entry, entries};
use crate::analysis::setting::{Kind, Setting, VOLUME_UNIT};
use crate::analysis::{Evaluation, Input, Method, Model, Parameter, ParameterInfo, WeightBasis, Weighting, derived};
use crate::data::columns;
use crate::error::{Error, Result, bail, listed};
use crate::fit::{Bounds, Equations};
use crate::physics::Real;
use crate::physics::lennard_jones::{LOWEST_REDUCED_TEMPERATURE, LennardJones, Quantum};
use crate::report::{Axis, Figure, Mark, Point, Report, Series, Span, Table, Warning};
use crate::units::{Dimension, Unit};

const QUANTUM: Setting = Setting {
    name: "quantum",
    kind: Kind::Flag,
    default: "true",
    help: "Whether to add the quantum corrections, which need the molar mass.",
};
const STATISTICS: Setting = Setting {
    name: "statistics",
    kind: Kind::Choice(&["bose", "fermi"]),
    default: "the fluid's",
    help: "The sign of the ideal quantum gas's term: fermi for helium-3, and bose otherwise.",
};
const WEIGHTS: Setting = Setting {
    name: "weights",
    kind: Kind::Choice(&["stated", "equal"]),
    default: "stated",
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

struct Fit {
    entries: Vec<Entry>,
    is_weighted: bool,
    quantum: Option<Quantum>,
    temperature_unit: Unit,
    volume_unit: Unit,
    length_unit: Unit,
}

fn build(input: &Input) -> Result<Box<dyn Model>> {
    let settings = &input.settings;
    let entries: Vec<Entry> = input
        .parts
        .iter()
        .map(|part| entries(part, false))
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .flatten()
        .collect();
    let used = || entries.iter().filter(|entry| !entry.origin.masked);
    let is_weighted = settings.choice(&WEIGHTS)? != Some("equal") && used().any(|entry| entry.sigmas[0].is_finite());
    if is_weighted && used().any(|entry| entry.sigmas[0].is_nan()) {
        bail!("only some values of B have an uncertainty; give the rest one, or set weights = equal");
    }
    let is_fermion = settings
        .choice(&STATISTICS)?
        .map_or(settings.fluid().is_some_and(|fluid| fluid.name == "helium-3"), |choice| choice == "fermi");
    let no_mass =
        || Error::input("the quantum corrections need the molar mass: set fluid or M, or set quantum = false");
    let molar_mass =
        settings.flag(&QUANTUM)?.unwrap_or(true).then(|| settings.molar_mass().ok_or_else(no_mass)).transpose()?;
    let quantum = molar_mass.map(|molar_mass| Quantum { molar_mass, is_fermion });
    let (temperature_unit, volume_unit) = (input.unit(&columns::T)?, settings.unit(&VOLUME_UNIT)?);
    Ok(Box::new(Fit { entries, is_weighted, quantum, temperature_unit, volume_unit, length_unit: Unit::parse("Å")? }))
}

impl Fit {
    fn fitted(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| !entry.origin.masked)
    }

    fn gas<D: Real>(&self, values: &[D]) -> LennardJones<D> {
        LennardJones { sigma: values[0], depth: values[1], quantum: self.quantum }
    }

    fn scale(&self, entry: &Entry) -> f64 {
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

impl Equations for Fit {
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

impl Model for Fit {
    fn parameters(&self) -> Vec<Parameter> {
        let [sigma, depth] = self.start();
        vec![
            SIGMA.starting_at(sigma).shown_in(&self.length_unit).reaching(0.3 * sigma),
            DEPTH.starting_at(depth).reaching(0.6 * depth),
        ]
    }

    fn weighting(&self) -> Weighting {
        if self.is_weighted {
            Weighting { description: "σ(B) from the column sigma_B".to_owned(), basis: WeightBasis::Stated }
        } else {
            Weighting {
                description: "equal weights on B".to_owned(),
                basis: WeightBasis::Equal(self.volume_unit.clone()),
            }
        }
    }

    fn obstacle(&self, values: &[f64]) -> Option<String> {
        let is_too_cold = self.fitted().any(|entry| entry.temperature < LOWEST_REDUCED_TEMPERATURE * values[1]);
        is_too_cold
            .then(|| format!("the series holds only above T = {LOWEST_REDUCED_TEMPERATURE} ε/k; lower epsilon_k"))
    }

    fn report(&self, at: &Evaluation<'_>) -> Report {
        let (gas, unit, entries) = (self.gas(at.values), &self.volume_unit, || self.entries.iter());
        let deviation = |entry: &Entry| entry.values[0] - gas.second_virial(entry.temperature);
        let outliers = at.outliers_among(entries().map(|entry| !entry.origin.masked));
        let markers = |name: &str, y: &dyn Fn(&Entry) -> f64| {
            let point = |(entry, flagged): (&Entry, &bool)| Point {
                sigma: entry.sigmas[0].max(0.0),
                flagged: *flagged,
                ..entry.origin.point(entry.temperature, y(entry))
            };
            Series::markers(name, 0, entries().zip(&outliers).map(point))
        };
        let range = Span::of(entries().map(|entry| entry.temperature));
        let curve = |name, mark, gas: LennardJones<f64>| {
            Series::curve(
                name,
                mark,
                None,
                range.iter().flat_map(|range| range.steps(150)).map(|t| [t, gas.second_virial(t)]),
            )
        };
        let classical =
            self.quantum.map(|_| curve("its classical part", Mark::Dashed, LennardJones { quantum: None, ..gas }));
        let axis = || Axis::new("T", &self.temperature_unit);
        let figures = vec![
            Figure::new("second", "B against T", axis(), Axis::new("B", unit))
                .with([curve("Lennard-Jones", Mark::Line, gas)])
                .with(classical)
                .with([markers("data", &|entry| entry.values[0])]),
            Figure::new("deviations", "Deviations", axis(), Axis::new("B − B calc", unit))
                .with_zero_line()
                .with([markers("", &deviation)]),
        ];
        let table =
            Table { sources: entries().map(|entry| entry.origin.source).collect(), ..Table::new("points", "Points") }
                .quantity("T", &self.temperature_unit, entries().map(|entry| entry.temperature))
                .plain("T_reduced", entries().map(|entry| entry.temperature / gas.depth))
                .quantity("B", unit, entries().map(|entry| entry.values[0]))
                .quantity("B_calc", unit, entries().map(|entry| gas.second_virial(entry.temperature)))
                .quantity(
                    "B_quantum",
                    unit,
                    entries().map(|entry| gas.contributions(entry.temperature)[1..].iter().sum::<f64>()),
                )
                .plain(
                    "residual",
                    entries()
                        .map(|entry| deviation(entry) / if self.is_weighted { entry.sigmas[0] } else { at.scatter }),
                )
                .plain("outlier", outliers.iter().copied())
                .plain("masked", entries().map(|entry| entry.origin.masked));

        let mut estimates = vec![at.derive(&derived("b0", "b₀", "The covolume, 2π N_A σ³/3."), unit, |values| {
            self.gas(values).covolume()
        })];
        let de_boer = derived("Lambda", "Λ", "De Boer's quantum parameter, h/(σ √(mε)).");
        estimates.extend(self.quantum.map(|_| at.derive(&de_boer, &Unit::one(), |values| self.gas(values).de_boer())));
        // The series in Λ² is asymptotic, and useful only while its terms fall quickly.
        let is_slow = |entry: &&Entry| matches!(gas.contributions(entry.temperature), [_, first, second, _] if second.abs() > 0.25 * first.abs());
        let slow: Vec<String> =
            self.fitted().filter(is_slow).map(|entry| self.temperature_unit.show(entry.temperature, 5)).collect();
        let warning = (!slow.is_empty()).then(|| {
            Warning::new(format!(
                "Λ is too large for the quantum series at {}: its second term is over a quarter of its first",
                listed(&slow)
            ))
        });
        Report { estimates, figures, tables: vec![table], warnings: warning.into_iter().collect(), ..Report::default() }
    }
}
