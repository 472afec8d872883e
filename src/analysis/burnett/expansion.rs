//! `expansion`: Z along one isotherm as a polynomial in density (Leiden) or in pressure (Berlin).

use super::reduction::virials_table;
use crate::analysis::setting::{Kind, Setting, T_TOLERANCE, VOLUME_UNIT};
use crate::analysis::{
    Evaluation, Input, Method, Model, Origin, Parameter, ParameterInfo, Part, Uncertain, WeightBasis, Weighting,
    derived,
};
use crate::data::columns;
use crate::error::{Result, bail};
use crate::fit::{Bounds, Equations, Role};
use crate::physics::{GAS_CONSTANT, Real, polynomial};
use crate::report::{Axis, Estimate, Figure, Mark, Point, Report, Scale, Series, Span, Table, Warning, ticks};
use crate::units::{Dimension, Unit};

const FORM: Setting = Setting {
    name: "form",
    kind: Kind::Choice(&["leiden", "berlin"]),
    default: "leiden",
    help: "A polynomial in density (leiden) or in pressure (berlin).",
};
const DEGREE: Setting = Setting {
    name: "degree",
    kind: Kind::Count { least: 1, most: 8 },
    default: "4",
    help: "The polynomial's highest power.",
};
const CONSTANT: Setting = Setting {
    name: "constant",
    kind: Kind::Choice(&["one", "free"]),
    default: "one",
    help: "Whether the constant term is held at 1 or fitted.",
};
const PRESSURES: Setting = Setting {
    name: "pressures",
    kind: Kind::List(Dimension::PRESSURE, Bounds::POSITIVE),
    default: "round ones",
    help: "The pressures at which Z and v are tabulated, each with its unit.",
};

const fn term(name: &'static str, symbol: &'static str) -> ParameterInfo {
    ParameterInfo::linear(name, symbol, "A coefficient of Z = a₀ + a₁x + a₂x² + …, where x is ρ or P.")
}

const TERMS: [ParameterInfo; 9] = [
    term("a0", "a₀"),
    term("a1", "a₁"),
    term("a2", "a₂"),
    term("a3", "a₃"),
    term("a4", "a₄"),
    term("a5", "a₅"),
    term("a6", "a₆"),
    term("a7", "a₇"),
    term("a8", "a₈"),
];

pub static METHOD: Method = Method {
    name: "expansion",
    summary: "Z along an isotherm as a polynomial in density or pressure, with a table at round pressures",
    equations: &["Z = a₀ + a₁x + a₂x² + …, where x is the density (Leiden) or the pressure (Berlin)"],
    columns: &[&columns::T, &columns::P],
    one_of_columns: &[&columns::Z, &columns::RHO, &columns::V],
    settings: &[&[&FORM, &DEGREE, &CONSTANT, &PRESSURES, &VOLUME_UNIT, &T_TOLERANCE]],
    parameters: &TERMS,
    axes: ["a1", "a2"],
    is_per_isotherm: |_| true,
    is_preferred: true,
    ..Method::new(build)
};

struct State {
    origin: Origin,
    pressure: f64,
    density: f64,
    z: f64,
}

struct Expansion {
    states: Vec<State>,
    temperature: f64,
    in_pressure: bool,
    degree: usize,
    constant: Role,
    pressures: Vec<f64>,
    units: [Unit; 3],
    has_reduced_input: bool,
}

fn states(part: &Part) -> Result<Vec<State>> {
    let (temperatures, pressures) = (part.positive_numbers(&columns::T)?, part.positive_numbers(&columns::P)?);
    let given = METHOD.one_of_columns.iter().copied().find(|meaning| part.has(meaning)).unwrap_or(&columns::Z);
    let state = |(index, value): (usize, f64)| {
        let ideal = pressures[index] / (GAS_CONSTANT * temperatures[index]);
        let z = if *given == columns::Z {
            value
        } else if *given == columns::RHO {
            ideal / value
        } else {
            ideal * value
        };
        State { origin: part.origin(index), pressure: pressures[index], density: ideal / z, z }
    };
    Ok(part.positive_numbers(given)?.into_iter().enumerate().map(state).collect())
}

fn build(input: &Input) -> Result<Box<dyn Model>> {
    let [span] = input.isotherms()?[..] else {
        bail!("the rows lie on several isotherms; choose one, or raise T_tolerance")
    };
    let settings = &input.settings;
    Ok(Box::new(Expansion {
        states: input.parts.iter().map(states).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect(),
        temperature: span.at(0.5),
        in_pressure: settings.choice(&FORM)? == Some("berlin"),
        degree: settings.count(&DEGREE)?.unwrap_or(4),
        constant: if settings.choice(&CONSTANT)? == Some("free") { Role::Free } else { Role::Fixed },
        pressures: settings.list(&PRESSURES)?,
        units: [input.unit(&columns::T)?, input.unit(&columns::P)?, settings.unit(&VOLUME_UNIT)?],
        has_reduced_input: input.parts.iter().any(|part| part.is_result),
    }))
}

impl Expansion {
    fn fitted(&self) -> impl Iterator<Item = &State> {
        self.states.iter().filter(|state| !state.origin.masked)
    }

    fn abscissa(&self, state: &State) -> f64 {
        if self.in_pressure { state.pressure } else { state.density }
    }

    /// Z at a pressure. In density it is the root of P = ρRT Z(ρ) nearest the data, or NaN if Newton's method finds none.
    fn z_at<D: Real>(&self, coefficients: &[D], pressure: f64) -> D {
        if self.in_pressure {
            return polynomial(coefficients, D::from(pressure));
        }
        let ideal = pressure / (GAS_CONSTANT * self.temperature);
        let nearest =
            self.fitted().min_by(|a, b| (a.pressure - pressure).abs().total_cmp(&(b.pressure - pressure).abs()));
        let slopes: Vec<D> = coefficients.iter().zip(1..).map(|(c, power)| *c * f64::from(power)).collect();
        let excess = |density: D| density * polynomial(coefficients, density) - ideal;
        let start = D::from(ideal / nearest.map_or(1.0, |state| state.z));
        let density = (0..40).fold(start, |density, _| density - excess(density) / polynomial(&slopes, density));
        let is_root =
            excess(density).re().abs() < 1e-10 * ideal && density.re() > 0.0 && polynomial(&slopes, density).re() > 0.0;
        if is_root { density.recip() * ideal } else { D::from(f64::NAN) }
    }

    fn round_table(&self, at: &Evaluation<'_>, range: Span) -> Table {
        let [temperature_unit, pressure_unit, volume_unit] = &self.units;
        let shown = Span { low: pressure_unit.express(range.low), high: pressure_unit.express(range.high) };
        let round = || ticks::ticks(shown, Scale::Linear, 40).iter().map(|tick| pressure_unit.to_si(tick.at)).collect();
        let pressures: Vec<f64> = if self.pressures.is_empty() { round() } else { self.pressures.clone() };
        let z: Vec<f64> = pressures.iter().map(|pressure| self.z_at(at.values, *pressure)).collect();
        Table::new("round", "Round pressures")
            .quantity("T", temperature_unit, pressures.iter().map(|_| self.temperature))
            .quantity("P", pressure_unit, pressures.iter().copied())
            .plain("Z", z.iter().copied())
            .plain(
                "sigma_Z",
                at.sigmas(z.len(), |values| pressures.iter().map(|pressure| self.z_at(values, *pressure)).collect()),
            )
            .quantity(
                "v",
                volume_unit,
                z.iter().zip(&pressures).map(|(z, pressure)| z * GAS_CONSTANT * self.temperature / pressure),
            )
    }
}

impl Equations for Expansion {
    fn points(&self) -> usize {
        self.fitted().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        out.iter_mut()
            .zip(self.fitted())
            .for_each(|(out, state)| *out = -polynomial(values, D::from(self.abscissa(state))) + state.z);
    }
}

impl Model for Expansion {
    fn parameters(&self) -> Vec<Parameter> {
        let unit = |power: i32| if self.in_pressure { self.units[1].pow(-power) } else { self.units[2].pow(power) };
        let higher =
            TERMS[1..=self.degree].iter().zip(1..).map(|(term, power)| term.starting_at(0.0).shown_in(&unit(power)));
        std::iter::once(TERMS[0].by_default(self.constant).starting_at(1.0)).chain(higher).collect()
    }

    fn weighting(&self) -> Weighting {
        Weighting { description: "equal weights on Z".to_owned(), basis: WeightBasis::Equal(Unit::one()) }
    }

    fn advice_on_few_points(&self) -> &'static str {
        "lower the degree"
    }

    fn report(&self, at: &Evaluation<'_>) -> Report {
        let [temperature_unit, pressure_unit, volume_unit] = &self.units;
        let calculated = |state: &State| polynomial(at.values, self.abscissa(state));
        let deviation = |state: &State| 1.0 - calculated(state) / state.z;
        let outliers = at.outliers_among(self.states.iter().map(|state| !state.origin.masked));
        let markers = |y: &dyn Fn(&State) -> f64| {
            Series::markers(
                "",
                0,
                self.states.iter().zip(&outliers).map(|(state, flagged)| Point {
                    flagged: *flagged,
                    ..state.origin.point(self.abscissa(state), y(state))
                }),
            )
        };
        let axis =
            || if self.in_pressure { Axis::new("P", pressure_unit) } else { Axis::new("ρ", &volume_unit.pow(-1)) };
        let reach = Span { low: 0.0, high: self.states.iter().map(|state| self.abscissa(state)).fold(0.0, f64::max) };
        let curve =
            Series::curve("polynomial", Mark::Line, None, reach.steps(120).map(|x| [x, polynomial(at.values, x)]));
        let percent = Unit::parse("%").unwrap_or_else(|_| Unit::one());
        let figures = vec![
            Figure::new("compressibility", "Z and its polynomial", axis(), Axis::plain("Z"))
                .with([curve, markers(&|state| state.z)]),
            Figure::new("deviations", "Deviations", axis(), Axis::new("(Z − Z calc)/Z", &percent))
                .with_zero_line()
                .with([markers(&deviation)]),
        ];
        let states = || self.states.iter();
        let points =
            Table { sources: states().map(|state| state.origin.source).collect(), ..Table::new("points", "Points") }
                .quantity("T", temperature_unit, states().map(|_| self.temperature))
                .quantity("P", pressure_unit, states().map(|state| state.pressure))
                .quantity("rho", &volume_unit.pow(-1), states().map(|state| state.density))
                .plain("Z", states().map(|state| state.z))
                .plain("Z_calc", states().map(calculated))
                .quantity("deviation", &percent, states().map(deviation))
                .plain("residual", states().map(|state| (state.z - calculated(state)) / at.scatter))
                .plain("outlier", outliers.iter().copied())
                .plain("masked", states().map(|state| state.origin.masked));

        let mean = self.fitted().map(|state| deviation(state).abs()).sum::<f64>() / self.points() as f64;
        let mean = at.derive(
            &derived("mean_deviation", "mean |ΔZ/Z|", "The mean size of the relative deviations."),
            &percent,
            |_| mean.into(),
        );
        let range = Span::of(self.fitted().map(|state| state.pressure)).unwrap_or(reach);
        let beyond =
            self.pressures.iter().any(|pressure| *pressure > range.high).then(|| {
                Warning::new("the table of pressures goes above the data, where a polynomial cannot be trusted")
            });
        // In density, and from Z = 1, a₁ and a₂ are B and C. Errors that would be too small are not passed on.
        let coefficient = |index| Uncertain {
            sigma: if self.has_reduced_input { f64::NAN } else { at.uncertain(index).sigma },
            ..at.uncertain(index)
        };
        let virials = (!self.in_pressure && at.values[0] == 1.0).then(|| {
            virials_table(self.temperature, [temperature_unit, volume_unit], (1..=self.degree).map(coefficient))
        });
        let inherited = self.has_reduced_input.then(|| {
            Warning::note("the errors come from the scatter alone, and leave out those of the reduction's constants")
        });
        Report {
            estimates: vec![Estimate { sigma: Some(0.0), ..mean }],
            figures,
            tables: [points, self.round_table(at, range)].into_iter().chain(virials).collect(),
            warnings: beyond.into_iter().chain(inherited).collect(),
            ..Report::default()
        }
    }
}
