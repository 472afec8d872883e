//! The report of a virial surface: its deviations, curves and warnings.

mod tables;

use num_dual::Dual64;

use super::readings::Reading;
use super::surface::VirialSurfaceModel;
use crate::engine::{Evaluation, Uncertain, Varied, about_points, banded_curve, derived, statistics};
use crate::fit::{Sample, fit_line};
use crate::physics::virial::Isotherm;
use crate::physics::virial_functions::Gas;
use crate::report::{Axis, Figure, Point, Report, Series, Span, Warning};
use crate::units::{Dimension, Unit, format};

/// One reading beside the equation.
struct Row {
    reading: Reading,
    isotherm: Isotherm<f64>,
    /// Relative, in u or in P.
    deviation: f64,
    is_outlier: bool,
}

/// The fitted readings of one kind, on one isotherm, of one composition.
struct Group<'a> {
    temperature: f64,
    composition: usize,
    is_sound: bool,
    rows: Vec<&'a Row>,
}

/// The equation, with the mole fraction of each composition.
type Equation = (Gas<Dual64>, Vec<Dual64>);

/// A function of temperature to draw and tabulate.
struct Curve {
    id: &'static str,
    symbol: &'static str,
    unit: Unit,
    /// Whether it differs between a mixture's compositions.
    varies: bool,
    value: fn(&Gas<Dual64>, f64, Dual64) -> Dual64,
}

fn cross<const INDEX: usize>(gas: &Gas<Dual64>, temperature: f64, _: Dual64) -> Dual64 {
    if let Gas::Binary { cross, .. } = gas { cross[INDEX].at(temperature).value } else { f64::NAN.into() }
}

fn virial<const INDEX: usize>(gas: &Gas<Dual64>, temperature: f64, x1: Dual64) -> Dual64 {
    gas.at(temperature, x1).virials[INDEX].value
}

fn acoustic<const INDEX: usize>(gas: &Gas<Dual64>, temperature: f64, x1: Dual64) -> Dual64 {
    gas.at(temperature, x1).acoustic_virials()[INDEX]
}

fn root_mean_square(rows: &[&Row]) -> f64 {
    statistics::root_mean_square(rows.iter().map(|row| row.deviation))
}

impl Group<'_> {
    /// The isotherm's own β_a: the surface's, plus the slope that is left in u², with a free intercept.
    fn own_acoustic_virial(&self) -> Option<Uncertain> {
        let isotherm = self.rows.first().filter(|_| self.is_sound)?.isotherm;
        let sample = |row: &&Row| {
            let scale = 2.0 * row.reading.sound().unwrap_or(f64::NAN).powi(2) / row.isotherm.ideal_sound_squared();
            Sample {
                x: row.reading.pressure / row.isotherm.thermal_energy(),
                y: scale * row.deviation,
                sigma: scale * row.reading.sigma,
            }
        };
        let [slope, sigma] = fit_line(&self.rows.iter().map(sample).collect::<Vec<_>>())?;
        Some(Uncertain { value: isotherm.acoustic_virials()[0] + slope, sigma })
    }
}

impl VirialSurfaceModel {
    pub fn describe(&self, at: &Evaluation<'_>) -> Report {
        let (layout, mut rows) = (&self.surface.layout, Vec::new());
        let outliers = at.outliers_among(self.readings.all.iter().map(Reading::is_fitted));
        self.surface.visit(at.values, &self.readings.all, |&reading, &isotherm| {
            rows.push(Row {
                reading,
                isotherm,
                deviation: reading.deviation(&isotherm),
                is_outlier: outliers[rows.len()],
            });
        });
        let groups = self.groups(&rows);
        let equation = at.varied(|values| {
            (layout.gas(values), (0..layout.compositions.len()).map(|index| layout.fraction(values, index)).collect())
        });
        let curves = self.curves(&equation.central.0);

        let scatter = |is_sound: bool, info| {
            let own: Vec<&Row> = rows
                .iter()
                .filter(|row| row.reading.is_fitted() && row.reading.sound().is_some() == is_sound)
                .collect();
            (info, root_mean_square(&own))
        };
        let estimates = [
            scatter(
                true,
                derived(
                    "rms_u",
                    "RMS in u",
                    "The root mean square of the relative deviations of the fitted speeds of sound.",
                ),
            ),
            scatter(
                false,
                derived(
                    "rms_P",
                    "RMS in P",
                    "The root mean square of the relative deviations in P of the fitted densities.",
                ),
            ),
        ];
        let deviations = [true, false].map(|is_sound| self.deviations_figure(&rows, is_sound));
        let mut figures: Vec<Figure> = deviations
            .into_iter()
            .chain(curves.iter().map(|curve| self.curve_figure(curve, &equation, &groups)))
            .collect();
        figures.retain(|figure| !figure.series.is_empty() && !["gamma_a", "delta_a"].contains(&figure.id));
        Report {
            estimates: estimates
                .map(|(info, value)| info.estimate(format::rounded(value, 3), &Unit::percent()))
                .to_vec(),
            figures,
            tables: vec![
                self.virials_table(&curves, &equation),
                self.points_table(&rows, at),
                self.isotherms_table(&groups, at),
            ],
            warnings: self.warnings(&rows, at),
            ..Report::default()
        }
    }

    fn groups<'a>(&self, rows: &'a [Row]) -> Vec<Group<'a>> {
        let key = |row: &Row| {
            (row.reading.sound().is_none(), row.reading.composition, self.isotherms.index_of(row.reading.temperature))
        };
        let mut fitted: Vec<&Row> = rows.iter().filter(|row| row.reading.is_fitted()).collect();
        fitted.sort_by_key(|row| key(row));
        let group = |rows: &[&'a Row]| {
            let (is_density, composition, isotherm) = key(rows[0]);
            Group {
                temperature: self.isotherms.temperature(isotherm),
                composition,
                is_sound: !is_density,
                rows: rows.to_vec(),
            }
        };
        fitted.chunk_by(|a, b| key(a) == key(b)).map(group).collect()
    }

    /// Those that this gas has, in the order of the panes.
    fn curves(&self, gas: &Gas<Dual64>) -> Vec<Curve> {
        let (volume, pascal) = (&self.volume_unit, Unit::si(Dimension::PRESSURE));
        let curve = |id, symbol, unit, varies, value| Curve { id, symbol, unit, varies, value };
        let mut curves = vec![
            curve("B12", "B₁₂", volume.clone(), false, cross::<0>),
            curve("B", "B", volume.clone(), true, virial::<0>),
            curve("beta_a", "βₐ", volume.clone(), true, acoustic::<0>),
            curve("C", "C", volume.pow(2), true, virial::<1>),
            curve("C112", "C₁₁₂", volume.pow(2), false, cross::<1>),
            curve("C122", "C₁₂₂", volume.pow(2), false, cross::<2>),
            curve("D", "D", volume.pow(3), true, virial::<2>),
            curve("gamma_a", "γₐ", volume.times(&pascal, -1), true, acoustic::<1>),
            curve("delta_a", "δₐ", volume.times(&pascal, -2), true, acoustic::<2>),
        ];
        if self.surface.layout.heat_capacity_terms > 0 {
            curves.push(curve("cp_R", "cp⁰/R", Unit::one(), true, |gas, temperature, x1| {
                gas.at(temperature, x1).ideal_heat_capacity + 1.0
            }));
        }
        let probe = self.isotherms.temperature(0);
        curves.retain(|curve| {
            Some((curve.value)(gas, probe, 0.5.into()).re)
                .is_some_and(|value| value.is_finite() && (curve.id != "D" || value != 0.0))
        });
        curves
    }

    fn composition_label(&self, composition: usize) -> String {
        let layout = &self.surface.layout;
        if layout.is_mixture() {
            format!("x₁ = {}", format::significant(layout.compositions[composition], 5))
        } else {
            String::new()
        }
    }

    fn deviations_figure(&self, rows: &[Row], is_sound: bool) -> Figure {
        let (id, title, symbol) = if is_sound {
            ("sound", "Deviations in u", "(u − u calc)/u")
        } else {
            ("pressure", "Deviations in P", "(P − P calc)/P")
        };
        let point = |Row { reading, deviation, is_outlier, .. }: &Row| {
            (
                reading.temperature,
                Point {
                    hollow: !reading.is_fitted(),
                    flagged: *is_outlier,
                    ..reading.origin.point(reading.pressure, *deviation)
                },
            )
        };
        let points = rows.iter().filter(|row| row.reading.sound().is_some() == is_sound).map(point);
        Figure::new(id, title, Axis::new("P", &self.pressure_unit), Axis::new(symbol, &Unit::percent()))
            .with_zero_line()
            .with(self.isotherms.markers(points))
    }

    fn curve_figure(&self, curve: &Curve, equation: &Varied<Equation>, groups: &[Group<'_>]) -> Figure {
        let range =
            Span::of(groups.iter().map(|group| group.temperature)).unwrap_or(Span::around(300.0, 0.0)).padded(0.01);
        let mut figure = Figure::new(
            curve.id,
            format!("{} against T", curve.symbol),
            Axis::new("T", &self.isotherms.unit),
            Axis::new(curve.symbol, &curve.unit),
        );
        for composition in 0..if curve.varies { self.surface.layout.compositions.len().min(12) } else { 1 } {
            let name = if curve.varies { self.composition_label(composition) } else { String::new() };
            let point = |temperature: f64| {
                equation
                    .uncertain(|(gas, fractions)| (curve.value)(gas, temperature, fractions[composition]))
                    .at(temperature)
            };
            figure = figure.with(banded_curve(&name, Some(composition), range.steps(50).map(point)));
            let own = groups.iter().filter(|group| curve.id == "beta_a" && group.composition == composition);
            let points = own.filter_map(|group| Some(group.own_acoustic_virial()?.at(group.temperature)));
            figure = figure.with([Series::markers(
                if composition == 0 { "each isotherm's" } else { "" },
                composition,
                points,
            )]);
        }
        figure
    }

    fn warnings(&self, rows: &[Row], at: &Evaluation<'_>) -> Vec<Warning> {
        let rootless =
            rows.iter().filter(|row| row.reading.density(&row.isotherm).is_none()).map(|row| row.reading.origin);
        let rootless = about_points(rootless, "where the equation has no gas root, and not drawn").map(Warning::new);
        let range = self.coverage(at.values).temperatures().padded(0.01);
        let beyond = self.temperatures.iter().any(|temperature| !range.contains(*temperature));
        let beyond =
            beyond.then(|| Warning::new("the table of virial coefficients goes beyond the data's temperatures"));
        let is_outside = |row: &Row| !(209.0..401.0).contains(&row.reading.temperature) && row.reading.is_fitted();
        let outside = rows
            .iter()
            .filter(|row| self.surface.layout.uses_known_functions() && is_outside(row))
            .map(|row| row.reading.origin);
        let outside =
            about_points(outside, "outside 210 to 400 K, where the built-in functions hold").map(Warning::new);
        [rootless, beyond, outside].into_iter().flatten().chain(self.notes.iter().cloned()).collect()
    }
}
