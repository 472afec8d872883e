//! `critical-properties`: a calculator on a fitted scaled equation, a built-in one, or one that is typed in.

mod equation;

use num_dual::{Dual64, DualNum};

use super::constants::Shown;
use super::fluid::{CriticalFluid, FITS, FittedFluid};
use super::gravity::{self, Gravity};
use super::power_laws;
use crate::analysis::densities::densities;
use crate::analysis::setting::AT_T;
use crate::analysis::{Calculation, Input, Kind, Method, Model, Setting, Varied, banded_curve};
use crate::data::columns;
use crate::error::{Result, bail, counted};
use crate::fit::Bounds;
use crate::report::{Axis, Figure, Mark, Point, Report, Series, Span, Table, Warning};
use crate::units::{Dimension, Unit};

const AT_RHO: Setting = Setting::new(
    "at_rho",
    Kind::List(Dimension::MOLAR_DENSITY, Bounds::POSITIVE),
    "Δρ from −0.24 to 0.24",
    "The densities of the table: 900 kg/m3, 1100 kg/m3. A range is FROM:TO:COUNT.",
);
const MOST_STATES: usize = 100_000;

pub static METHOD: Method = Method {
    name: "critical-properties",
    summary: "Critical region: tables and plots of properties, for a fitted fluid or one of 15 that are built in",
    equations: &[super::LINEAR_MODEL, super::NBS, super::SOURCE],
    columns: &[&columns::T, &columns::RHO],
    takes_fits: FITS,
    works_alone: true,
    settings: &[&[&AT_T, &AT_RHO], equation::SETTINGS, gravity::SETTINGS],
    ..Method::new(build)
};

pub const OUT_OF_RANGE: &str = "outside |ΔT| < 0.03 and |Δρ| < 0.25, where the scaled equations hold";

pub fn is_in_range([delta_t, delta_rho]: [f64; 2]) -> bool {
    delta_t.abs() < 0.03 && delta_rho.abs() < 0.25
}

/// A reduced property: its column, its figure's title, and its symbol.
struct Property {
    name: &'static str,
    title: &'static str,
    symbol: &'static str,
}

const PROPERTIES: [Property; 6] = [
    Property { name: "delta_mu", title: "Chemical potential", symbol: "Δμ" },
    Property { name: "compressibility", title: "Compressibility", symbol: "ρ*² κ*" },
    Property { name: "heat_capacity", title: "Heat capacity", symbol: "singular Cᵥ*/T*" },
    Property { name: "pressure", title: "Pressure", symbol: "singular P*" },
    Property { name: "entropy", title: "Entropy", symbol: "singular S*" },
    Property { name: "free_energy", title: "Free energy", symbol: "singular A*" },
];

/// In the order of [`PROPERTIES`]. In two phases the compressibility is infinite.
fn properties(fluid: &CriticalFluid<Dual64>, temperature: f64, density: f64) -> [Dual64; 6] {
    let [delta_t, delta_rho] = fluid.reduce(temperature, density);
    let (local, thermal) =
        (fluid.equation.one_phase_potential(delta_t, delta_rho), fluid.equation.thermal(delta_t, delta_rho));
    let (potential, compressibility) =
        local.map_or((0.0.into(), f64::NAN.into()), |local| (local.value, local.by_density.recip()));
    let pressure = (delta_rho + 1.0) * potential - thermal.free_energy;
    [potential, compressibility, thermal.heat_capacity, pressure, thermal.entropy, thermal.free_energy]
}

fn build(input: &Input) -> Result<Box<dyn Model>> {
    let mut report = Report::default();
    let gas = equation::read(input, &mut report)?;
    let (critical, units) = (gas.fluid.central, &gas.units);
    let or_about = |given: Vec<f64>, centre: Dual64, offsets: Vec<f64>| {
        if given.is_empty() { offsets.iter().map(|offset| centre.re * (1.0 + offset)).collect() } else { given }
    };
    let temperatures =
        or_about(input.settings.list(&AT_T)?, critical.temperature, vec![-1e-3, -1e-4, 1e-3, 3e-3, 0.01]);
    let given = input.settings.list_of(AT_RHO.name, units.density.dimension(), Bounds::POSITIVE)?;
    let grid = or_about(given, critical.density, (-6..=6).map(|step| 0.04 * f64::from(step)).collect());
    if temperatures.len() * grid.len() > MOST_STATES {
        bail!("the table would have more than {MOST_STATES} rows; shorten at_T or at_rho");
    }
    let mut states: Vec<[f64; 2]> = Vec::new();
    for part in &input.parts {
        states.extend(
            part.positive_numbers(&columns::T)?.into_iter().zip(densities(part, &units.density)?).map(<[f64; 2]>::from),
        );
    }
    if states.is_empty() {
        states = temperatures
            .iter()
            .flat_map(|&temperature| grid.iter().map(move |&density| [temperature, density]))
            .collect();
    }
    let mut temperatures: Vec<f64> = states.iter().map(|[temperature, _]| *temperature).collect();
    temperatures.sort_by(f64::total_cmp);
    temperatures.dedup();

    let laws = power_laws::describe(&gas.fluid.map(|fluid| fluid.equation), &mut report);
    let density = Shown { value: critical.density.re, unit: units.density.clone() };
    let pressure = Some(Shown { value: critical.pressure.re, unit: Unit::si(Dimension::PRESSURE) })
        .filter(|pressure| pressure.value.is_finite());
    let cell = Gravity::read(&input.settings, Some(&density), pressure.as_ref())?;
    report.tables.extend([gas.states_table(&states)?, gas.coexistence_table(&temperatures, cell.as_ref()), laws]);
    report.figures = gas
        .figures(&temperatures, Span::of(states.iter().map(|[_, density]| *density)).filter(|span| span.width() > 0.0));
    report.figures.extend(cell.map(|cell| gas.gravity_figure(&cell)));
    let far = states.iter().filter(|[temperature, density]| !is_in_range(gas.reduced(*temperature, *density))).count();
    report.warnings.extend((far > 0).then(|| {
        Warning::new(format!("{} {OUT_OF_RANGE}; the column in_range marks the rest", counted(far, "state")))
    }));
    Ok(Box::new(Calculation(report)))
}

impl FittedFluid {
    fn reduced(&self, temperature: f64, density: f64) -> [f64; 2] {
        self.fluid.central.reduce(temperature, density).map(|reduced| reduced.re)
    }

    fn states_table(&self, states: &[[f64; 2]]) -> Result<Table> {
        let reduced = || states.iter().map(|[temperature, density]| self.reduced(*temperature, *density));
        let equation = self.fluid.central.equation.plain();
        // The reduced properties, then K_T and the singular part of c_v.
        let row = |&[temperature, density]: &[f64; 2]| {
            self.fluid.map(|fluid| {
                let own = properties(fluid, temperature, density);
                let specific = fluid.pressure * temperature / (fluid.temperature.powi(2) * density);
                (own, [own[1] * (fluid.density / density).powi(2) / fluid.pressure, own[2] * specific])
            })
        };
        let rows: Vec<Varied<_>> = states.iter().map(row).collect();
        let mut table = Table::new("properties", "Properties")
            .quantity("T", &self.units.temperature, states.iter().map(|[temperature, _]| *temperature))
            .quantity("rho", &self.units.density, states.iter().map(|[_, density]| *density))
            .plain("delta_T", reduced().map(|[delta_t, _]| delta_t))
            .plain("delta_rho", reduced().map(|[_, delta_rho]| delta_rho))
            .plain("two_phase", reduced().map(|[delta_t, delta_rho]| delta_rho.abs() < equation.boundary(delta_t)));
        for (index, property) in PROPERTIES.iter().enumerate() {
            table = table.measured(
                property.name,
                &Unit::one(),
                rows.iter().map(|row| row.uncertain(|(own, _)| own[index])),
            );
        }
        if self.fluid.central.pressure.re.is_finite() && !self.units.density.is_one() {
            let specific = Dimension::PRESSURE.per(Dimension::TEMPERATURE).per(self.units.density.dimension());
            for (index, (name, unit)) in
                [("K_T", Unit::parse("1/MPa")?), ("cv_singular", Unit::si(specific))].into_iter().enumerate()
            {
                table = table.measured(name, &unit, rows.iter().map(|row| row.uncertain(|(_, own)| own[index])));
            }
        }
        Ok(table.plain("in_range", reduced().map(is_in_range)))
    }

    /// At the table's temperatures below Tc, or else at a ladder of them.
    fn coexistence_table(&self, temperatures: &[f64], cell: Option<&Gravity>) -> Table {
        let (critical, equation) = (self.fluid.central.temperature.re, self.fluid.central.equation.plain());
        let mut below: Vec<f64> = temperatures.iter().copied().filter(|temperature| *temperature < critical).collect();
        if below.len() < 3 {
            below.extend([3e-3, 3e-4, 3e-5, 1e-5].map(|distance| critical * (1.0 - distance)));
            below.sort_by(f64::total_cmp);
        }
        let delta_t = |fluid: &CriticalFluid<Dual64>, temperature: f64| fluid.reduce(temperature, 0.0)[0];
        let column = |function: &dyn Fn(&CriticalFluid<Dual64>, Dual64) -> Dual64| -> Vec<_> {
            below
                .iter()
                .map(|&temperature| self.fluid.uncertain(|fluid| function(fluid, delta_t(fluid, temperature))))
                .collect()
        };
        let distances = || below.iter().map(|temperature| temperature / critical - 1.0);
        let table = Table::new("coexistence", "Coexistence")
            .quantity("T", &self.units.temperature, below.iter().copied())
            .plain("delta_T", distances())
            .measured(
                "rho_liquid",
                &self.units.density,
                column(&|fluid, delta_t| fluid.density * (fluid.equation.boundary(delta_t) + 1.0)),
            )
            .measured(
                "rho_vapor",
                &self.units.density,
                column(&|fluid, delta_t| fluid.density * (-fluid.equation.boundary(delta_t) + 1.0)),
            )
            .measured(
                "compressibility",
                &Unit::one(),
                column(&|fluid, delta_t| fluid.equation.saturated_potential(delta_t).by_density.recip()),
            )
            .measured(
                "heat_capacity",
                &Unit::one(),
                column(&|fluid, delta_t| fluid.equation.saturated_thermal(delta_t).heat_capacity),
            )
            .plain("in_range", distances().map(|delta_t| is_in_range([delta_t, equation.boundary(delta_t)])));
        match cell {
            Some(cell) => {
                table.plain("gravity_shift", distances().map(|delta_t| cell.0.coexistence_shift(&equation, delta_t)))
            }
            None => table,
        }
    }

    fn figures(&self, temperatures: &[f64], densities: Option<Span>) -> Vec<Figure> {
        let (critical, unit) = (self.fluid.central, &self.units.density);
        let densities = densities.unwrap_or(Span::around(critical.density.re, 0.24 * critical.density.re));
        let drawn = temperatures.iter().step_by(temperatures.len().div_ceil(7));
        let isotherm = |&temperature: &f64| {
            let points = densities
                .steps(120)
                .map(|density| (density, self.fluid.map(|fluid| properties(fluid, temperature, density))));
            (self.units.temperature.show(temperature, 7), points.collect::<Vec<_>>())
        };
        let isotherms: Vec<_> = drawn.map(isotherm).collect();
        let figure = |(index, property): (usize, &Property)| {
            let curves = isotherms.iter().enumerate().flat_map(|(style, (name, points))| {
                banded_curve(
                    name,
                    Some(style),
                    points.iter().map(|(density, own)| own.uncertain(|own| own[index]).at(*density)),
                )
            });
            let axis = Axis::plain(property.symbol);
            Figure::new(property.name, property.title, Axis::new("ρ", unit), if index == 1 { axis.log() } else { axis })
                .with(curves)
        };
        let mut figures: Vec<Figure> = PROPERTIES.iter().enumerate().map(figure).collect();
        let saturated = |density: f64| -> Point {
            let depth = |fluid: &CriticalFluid<Dual64>| {
                fluid.equation.x0() * fluid.reduce(1.0, density)[1].powi(2).powd(fluid.equation.beta().recip() / 2.0)
            };
            self.fluid.uncertain(|fluid| fluid.temperature * (-depth(fluid) + 1.0)).at(density)
        };
        let dome = Figure::new(
            "coexistence",
            "Coexistence curve",
            Axis::new("ρ", unit),
            Axis::new("T", &self.units.temperature),
        );
        figures.insert(2, dome.with(banded_curve("", None, densities.steps(120).map(saturated))));
        figures
    }

    fn gravity_figure(&self, cell: &Gravity) -> Figure {
        let equation = self.fluid.central.equation.plain();
        let distances = Span { low: -6.0, high: -2.0 }.steps(40).map(|power| 10f64.powf(power));
        let curve =
            Series::curve("", Mark::Line, Some(0), distances.map(|t| [t, cell.0.coexistence_shift(&equation, -t)]));
        Figure::new(
            "gravity",
            "Gravity at coexistence",
            Axis::plain("1 − T/Tc").log(),
            Axis::plain("|mean ρ − saturated ρ|/ρc").log(),
        )
        .with([curve])
    }
}
