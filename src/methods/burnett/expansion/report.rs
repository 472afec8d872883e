//! The figures and tables of an expansion in density or pressure.

use super::{Expansion, State};
use crate::engine::{Evaluation, Uncertain, derived};
use crate::fit::Equations;
use crate::methods::burnett::reduction::virials_table;
use crate::physics::{GAS_CONSTANT, Real, polynomial};
use crate::report::{Axis, Estimate, Figure, Mark, Point, Report, Scale, Series, Span, Table, Warning, ticks};
use crate::units::Unit;

impl Expansion {
    pub(super) fn describe(&self, at: &Evaluation<'_>) -> Report {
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
        let percent = Unit::percent();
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

    /// Z at a pressure. In density it is the root of P = ρRT Z(ρ) nearest the data, or NaN if Newton's method finds none.
    fn z_at<D: Real>(&self, coefficients: &[D], pressure: f64) -> D {
        if self.in_pressure {
            return polynomial(coefficients, D::from(pressure));
        }
        let ideal = pressure / (GAS_CONSTANT * self.temperature);
        let sample = self.states.iter().step_by(self.states.len().div_ceil(1000)).filter(|state| !state.origin.masked);
        let nearest = sample.min_by(|a, b| (a.pressure - pressure).abs().total_cmp(&(b.pressure - pressure).abs()));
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
