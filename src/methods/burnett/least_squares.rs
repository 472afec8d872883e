//! `burnett`: weighted least squares on the pressures of all the runs of an isotherm.
//!
//! With ρ_j = (P0/Z0) / (R T N_1 ⋯ N_j), the residual is P_j − ρ_j R T (1 + Bρ_j + Cρ_j² + …).

mod outputs;
mod presentation;

use std::sync::Arc;

use strum::{VariantArray, VariantNames};

use super::classical::Constants;
use super::isochores::{self, Isochores};
use super::isotherm::Isotherm;
use super::orders::{Coefficient, OrderFit, Orders};
use super::reduction::Reduced;
use super::{CELL_CONSTANT, FILL_CONSTANT, VIRIALS, apparatus, budget, joint, virial_parameters};
use crate::data::columns;
use crate::engine::options::common::{SIGMA_P_ABS, SIGMA_P_REL, T_TOLERANCE, VOLUME_UNIT};
use crate::engine::options::{Choice, CountChoice, CountOrAuto, Flag, Group, Setting};
use crate::engine::parameter::objective_of;
use crate::engine::{Derived, Evaluation, Input, Method, Model, Parameter, Pilot, ReadingErrors, Weighting};
use crate::error::{Error, Result};
use crate::fit::{Equations, FastPaths, LinearSystem, Minimum, Role, SurfaceKind};
use crate::physics::burnett::helium_virials;
use crate::physics::kernels::burnett::{Misfit, Scan};
use crate::physics::{Real, kernels, polynomial};
use crate::report::Warning;

const ORDER: Setting<CountOrAuto> = Setting {
    name: "order",
    label: "Virial coefficients fitted",
    group: Group::Model,
    kind: CountOrAuto { range: 1..=VIRIALS.len(), otherwise: "4, or fewer for few points" },
    help: "How many virial coefficients are fitted: 2 means B and C. With auto, more are taken while they improve χ² significantly.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Mode {
    Separate,
    Shared,
    Isochoric,
}

const MODE: Setting<Choice<Mode>> = Setting {
    name: "mode",
    label: "Isotherms are",
    group: Group::Model,
    kind: Choice { default: Mode::Separate },
    help: "Fit each isotherm alone, or all with one N0, or only the expansions at T0, whose fillings were then read at other temperatures.",
};

const CALIBRATION: Setting<Flag> = Setting {
    name: "calibration",
    label: "Calibrate N₀ with helium",
    group: Group::Model,
    kind: Flag { default: false },
    help: "Hold B and C at helium's known values, from 210 to 400 K, to calibrate N0.",
};

pub static METHOD: Method = Method {
    name: "burnett",
    summary: "Burnett expansions: least squares on the pressures, for N0, the fill constants and virial coefficients",
    equations: &[
        super::COMPRESSIBILITY,
        super::CELL_RATIO,
        "ρ_j = (P0/Z0)/(R T N_1 ⋯ N_j),   residual = [P_j − ρ_j R T (1 + Bρ_j + Cρ_j² + …)]/σ",
        super::SOURCE,
    ],
    columns: &[&columns::T, &columns::P],
    optional_columns: &[&columns::RUN, &columns::EXPANSION],
    settings: &[
        &[&ORDER, &MODE, &CALIBRATION, &SIGMA_P_REL, &SIGMA_P_ABS],
        apparatus::SETTINGS,
        &[&VOLUME_UNIT, &T_TOLERANCE],
        isochores::SETTINGS,
        budget::SETTINGS,
    ],
    parameters: &{
        let [b, c, d, e, f, g, h, i] = VIRIALS;
        [CELL_CONSTANT, FILL_CONSTANT, b, c, d, e, f, g, h, i]
    },
    axes: ["N0", "P0_Z0"],
    surface_kind: SurfaceKind::Profile,
    is_per_isotherm: |settings| !matches!(settings.get(&MODE), Ok(Mode::Shared | Mode::Isochoric)),
    is_preferred: true,
    ..Method::new(build)
};

/// Its parameters are N0, the fill constant of each run, and the virial coefficients.
pub(super) struct LeastSquares {
    pub isotherm: Arc<Isotherm>,
    order: usize,
    start: Constants,
    /// The same fit at every order, for comparison.
    orders: Orders,
    /// B and C, in a calibration.
    known: Option<[f64; 2]>,
    isochores: Option<Isochores>,
    remark: Option<Warning>,
}

fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    match input.settings.get(&MODE)? {
        Mode::Shared => joint::build(input, pilot),
        Mode::Isochoric => {
            let model = LeastSquares::with_order_chosen(
                &input.within(input.isotherms()?[pilot.decide(|| isochores::base_isotherm(input))?])?,
                pilot,
            )?;
            Ok(Box::new(LeastSquares { isochores: Some(Isochores::read(input, &model.isotherm)?), ..model }))
        }
        Mode::Separate => {
            let unused = isochores::SETTINGS.iter().find(|setting| input.settings.is_set(setting.name()));
            let remark = unused
                .map(|setting| Warning::note(format!("{} has no effect unless mode = isochoric", setting.name())));
            Ok(Box::new(LeastSquares { remark, ..LeastSquares::with_order_chosen(input, pilot)? }))
        }
    }
}

fn default_order(isotherm: &Isotherm) -> usize {
    let levels: usize = isotherm.runs.iter().map(|run| run.levels.len()).sum();
    levels.saturating_sub(isotherm.runs.len() + 3).clamp(1, 4)
}

/// The constants from the data alone: by least squares if that converges, or else the classical ones.
pub(super) fn best_constants(isotherm: &Arc<Isotherm>, pilot: &Pilot<'_>) -> Result<Constants> {
    let model = LeastSquares::new(isotherm, default_order(isotherm), isotherm.classical_constants()?);
    let found = pilot.fit(&model, &model.parameters(), 50)?.filter(Minimum::is_sound);
    Ok(found.map_or(model.start, |found| Constants { cell: found.values[0], fill: found.values[1 + isotherm.main] }))
}

impl LeastSquares {
    fn new(isotherm: &Arc<Isotherm>, order: usize, start: Constants) -> Self {
        Self {
            isotherm: isotherm.clone(),
            order,
            start,
            orders: Orders::default(),
            known: None,
            isochores: None,
            remark: None,
        }
    }

    /// The model of one isotherm, once it has been fitted at every order.
    pub fn with_order_chosen(input: &Input, pilot: &Pilot<'_>) -> Result<Self> {
        let isotherm = Arc::new(Isotherm::read(input)?);
        let start = isotherm.start_constants(input)?;
        if input.settings.get(&CALIBRATION)? {
            let known = helium_virials(isotherm.temperature)
                .filter(|_| input.settings.fluid().is_some_and(|fluid| fluid.name == "helium"));
            let known = known.ok_or_else(|| {
                Error::input("a calibration needs fluid = helium, and a temperature from 210 to 400 K")
            })?;
            return Ok(Self { known: Some(known), ..Self::new(&isotherm, known.len(), start) });
        }
        let fits = (1..=VIRIALS.len()).map(|order| Self::new(&isotherm, order, start).fit_as_chosen(input, pilot));
        let orders = pilot.decide(|| fits.filter_map(Result::transpose).collect::<Result<_>>().map(Orders))?;
        let order = match input.settings.get(&ORDER)? {
            CountChoice::Exactly(order) => order,
            CountChoice::Auto => orders.choice().unwrap_or(default_order(&isotherm)),
            CountChoice::NotSet => default_order(&isotherm),
        };
        Ok(Self { orders, ..Self::new(&isotherm, order, start) })
    }

    pub fn reduce(&self, values: &[f64], outliers: &[bool]) -> Vec<Reduced> {
        let isotherm = &self.isotherm;
        isotherm.reduce(&self.states(values), outliers, |point| {
            let calculated = self.pressure_at(values, point.density * isotherm.thermal_energy());
            point.residual = (isotherm.pressure(&point.reading) - calculated) / point.reading.sigma;
        })
    }

    /// Z and ρ of every reading.
    pub fn states<D: Real>(&self, values: &[D]) -> Vec<[D; 2]> {
        self.isotherm.states(values[0], |run| values[1 + run])
    }

    /// The places of N0, B and C.
    fn leading(&self) -> impl Iterator<Item = usize> {
        std::iter::once(0).chain(self.first_virial()..self.first_virial() + self.order).take(3)
    }

    /// The fit at this order, with the parameters fixed or free as the user chose.
    fn fit_as_chosen(&self, input: &Input, pilot: &Pilot<'_>) -> Result<Option<OrderFit>> {
        let parameters = input.chosen(self.parameters(), &mut Vec::new())?;
        let found = pilot.fit(self, &parameters, input.max_iterations()?)?.filter(Minimum::is_sound);
        let Some(Minimum { values, chi2, .. }) = found else { return Ok(None) };
        let objective = objective_of(self, &parameters);
        let dof = self.points() - objective.free().len();
        let covariance = objective.covariance(&values, if input.is_scaled()? { chi2 / dof as f64 } else { 1.0 });
        Ok(covariance.ok().map(|covariance| {
            let leading = self
                .leading()
                .map(|index| Coefficient { value: values[index], sigma: covariance.sigma(index) })
                .collect();
            OrderFit { order: self.order, chi2, dof, leading }
        }))
    }

    fn first_virial(&self) -> usize {
        1 + self.isotherm.runs.len()
    }

    /// Calls `visit` with the index, pressure, uncertainty and ρRT of each unmasked reading.
    fn for_each_point<D: Real>(&self, values: &[D], mut visit: impl FnMut(usize, f64, f64, D)) {
        let mut index = 0;
        for (run, fill) in self.isotherm.runs.iter().zip(&values[1..]) {
            let ideal = run.ideal_pressures(values[0], *fill);
            for reading in run.readings.iter().filter(|reading| !reading.origin.masked) {
                visit(index, self.isotherm.pressure(reading), reading.sigma, ideal[reading.expansion]);
                index += 1;
            }
        }
    }

    fn pressure_at<D: Real>(&self, values: &[D], ideal: D) -> D {
        let density = ideal / self.isotherm.thermal_energy();
        ideal * (density * polynomial(&values[self.first_virial()..], density) + 1.0)
    }
}

impl Equations for LeastSquares {
    fn points(&self) -> usize {
        self.isotherm.runs.iter().flat_map(|run| &run.readings).filter(|reading| !reading.origin.masked).count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.for_each_point(values, |index, pressure, sigma, ideal| {
            out[index] = (-self.pressure_at(values, ideal) + pressure) / sigma
        });
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        self
    }
}

impl FastPaths for LeastSquares {
    fn linear_system(&self, values: &[f64], linear: &[usize], system: &mut LinearSystem) -> bool {
        self.for_each_point(values, |index, pressure, sigma, ideal| {
            system.residuals[index] = (pressure - self.pressure_at(values, ideal)) / sigma;
            let density = ideal / self.isotherm.thermal_energy();
            for (column, parameter) in linear.iter().enumerate() {
                system.slopes[(index, column)] =
                    -ideal / sigma * density.powi((parameter + 1 - self.first_virial()) as i32);
            }
        });
        true
    }

    fn scan(&self, cells: &[f64], linear: &[usize], chi2: &mut [f64]) -> bool {
        // Beyond six terms, rounding parts the kernel's result from the plain equations'.
        let applies = linear.len() == self.order && self.order <= 6;
        if applies {
            let (isotherm, terms) = (&self.isotherm, self.order);
            let runs = &isotherm.runs.iter().map(|run| isotherm.expansions(run, 0)).collect::<Vec<_>>();
            kernels::run(Scan { runs, terms, misfit: Misfit::Pressure, cells, chi2 });
        }
        applies
    }
}

impl Model for LeastSquares {
    fn parameters(&self) -> Vec<Parameter> {
        let (isotherm, Constants { cell, fill }) = (&self.isotherm, self.start);
        let fills = (0..isotherm.runs.len())
            .map(|run| isotherm.fill_parameter(run, isotherm.tied_fill_constant(run, cell, fill)));
        let cell = CELL_CONSTANT.starting_at(cell).with_half_width(0.1 * (cell - 1.0));
        let mut virials: Vec<Parameter> = virial_parameters(self.order, &isotherm.volume_unit).collect();
        for (parameter, known) in virials.iter_mut().zip(self.known.into_iter().flatten()) {
            (parameter.start, parameter.variable.role) = (known, Role::Fixed);
        }
        [cell].into_iter().chain(fills).chain(virials).collect()
    }

    fn weighting(&self) -> Weighting {
        self.isotherm.weighting()
    }

    fn advice_on_few_points(&self) -> &'static str {
        "lower the order, or fix N0"
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        let readings = self.isotherm.runs.iter().flat_map(|run| &run.readings).filter(|reading| !reading.origin.masked);
        ReadingErrors::one_each(readings.map(Isotherm::weighted_dependence))
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        let points = self.reduce(at.values, at.outliers);
        Derived::new(self.outputs(at, &points), move |outputs| self.present(at, &points, outputs))
    }
}
