//! The coexistence curve's figures and tables, and β against the range that is fitted.

use super::model::{CoexistenceModel, Curve, Narrowed};
use super::readings::{Phase, Saturated};
use crate::engine::{Evaluation, Presentation, Rows, about_points, point_with_bar};
use crate::methods::critical::constants::OF_1976;
use crate::methods::critical::gravity::{self, Shift};
use crate::physics::linear_model::{LinearModel, restricted_b2};
use crate::physics::scaling::ScaledEquation;
use crate::report::{Axis, Figure, Mark, Point, Series, Span, Warning};
use crate::units::Unit;

impl CoexistenceModel {
    pub(super) fn present(&self, at: &Evaluation<'_>) -> Presentation {
        let (curve, all) = (Curve::of(at.values), || self.all.iter());
        let outliers = at.outliers_among(all().map(|point| !point.origin.masked));
        let ranges = &self.ranges;

        let by_range = Rows::new("ranges", "Ranges")
            .plain("largest_delta_T", ranges.iter().map(|fit| fit.reach))
            .plain("points", ranges.iter().map(|fit| fit.points))
            .measured("beta", &Unit::one(), ranges.iter().map(|fit| fit.beta.clone()))
            .measured("Tc", &self.temperature_unit, ranges.iter().map(|fit| fit.critical_temperature.clone()));
        let figures = self.figures(&curve, &outliers, ranges);
        let mut presentation =
            Presentation { figures, tables: vec![by_range.into_table()], warnings: self.warnings(&curve) };
        if at.is_best {
            self.describe_gravity(at, &mut presentation);
        }
        presentation
    }

    fn figures(&self, curve: &Curve<f64>, outliers: &[bool], ranges: &[Narrowed]) -> Vec<Figure> {
        let markers = |place: &dyn Fn(&Saturated) -> [f64; 3]| {
            [Phase::Liquid, Phase::Vapour].map(|phase| {
                let own = self.all.iter().zip(outliers).filter(|(point, _)| point.phase == phase);
                let points = own.map(|(point, &flagged)| {
                    let [x, y, sigma] = place(point);
                    Point { flagged, sigma, ..point.origin.point(x, y) }
                });
                Series::markers(phase.name(), usize::from(phase == Phase::Vapour), points)
            })
        };
        let distance = |point: &Saturated| 1.0 - point.temperature / curve.tc;
        let distances =
            Span::of(self.all.iter().map(distance).filter(|t| *t > 0.0)).unwrap_or(Span { low: 1e-4, high: 1e-2 });
        // Cubing the steps spaces them evenly in density, up to the top of the curve.
        let temperature = |step: f64| curve.tc * (1.0 - distances.high * step.abs().powi(3));
        let dome = Span::around(0.0, 1.0).steps(161).map(|step| {
            [
                curve.density(temperature(step), if step < 0.0 { Phase::Vapour } else { Phase::Liquid }),
                temperature(step),
            ]
        });
        let diameter = Span { low: 0.0, ..distances }
            .steps(40)
            .map(|t| [curve.rho_c * (1.0 + curve.diameter(t)), curve.tc * (1.0 - t)]);
        let decades = Span { low: distances.low.ln(), high: distances.high.ln() }.steps(60).map(f64::exp);
        let law = decades.map(|t| [t, curve.amplitude * curve.shapes(curve.tc * (1.0 - t))[1]]);
        let half_width = |point: &Saturated| {
            point.phase.sign() * (point.density / curve.rho_c - 1.0 - curve.diameter(distance(point)))
        };
        let (distance_axis, unit) = (|| Axis::plain("1 − T/Tc").log(), &self.density_unit);
        let deviation = |point: &Saturated| point.density - curve.density(point.temperature, point.phase);
        let figures = [
            Figure::new("curve", "Coexistence curve", Axis::new("ρ", unit), Axis::new("T", &self.temperature_unit))
                .with([
                    Series::curve("", Mark::Line, None, dome),
                    Series::curve("diameter", Mark::Dashed, None, diameter),
                ])
                .with(markers(&|point| [point.density, point.temperature, 0.0])),
            Figure::new("power_law", "Power law", distance_axis(), Axis::plain("|ρ − ρ diameter|/ρc").log())
                .with([Series::curve("", Mark::Line, None, law)])
                .with(markers(&|point| [distance(point), half_width(point), 0.0])),
            Figure::new("deviations", "Deviations", distance_axis(), Axis::new("ρ − ρ calc", unit))
                .with_zero_line()
                .with(markers(&|point| {
                    [distance(point), deviation(point), if self.is_weighted { point.sigma } else { 0.0 }]
                })),
            Figure::new(
                "ranges",
                "β against the range",
                Axis::plain("largest 1 − T/Tc fitted").log(),
                Axis::plain("β"),
            )
            .with([Series::markers("", 2, ranges.iter().map(|fit| point_with_bar(fit.reach, &fit.beta)))]),
            self.series_figure(ranges),
        ];
        figures.into_iter().filter(|figure| !figure.series.is_empty()).collect()
    }

    /// The power law's Tc as its range narrows, over the series' own.
    fn series_figure(&self, ranges: &[Narrowed]) -> Figure {
        let (across, up) = (Axis::plain("largest 1 − T/Tc fitted").log(), Axis::new("Tc", &self.temperature_unit));
        let band = self.series.as_ref().zip(Span::of(ranges.iter().map(|fit| fit.reach))).map(|(series, reaches)| {
            let (ends, value, sigma) = ([reaches.low, reaches.high], series.values[0], series.covariance.sigma(0));
            [
                Series::band(Some(2), ends.map(|x| Point { sigma, ..Point::at(x, value) })),
                Series::curve("series", Mark::Line, Some(2), ends.map(|x| [x, value])),
            ]
        });
        let points = ranges.iter().map(|fit| point_with_bar(fit.reach, &fit.critical_temperature));
        Figure::new("series", "Tc against the range", across, up)
            .with(band.into_iter().flatten())
            .with([Series::markers("power law", 0, points)])
    }

    fn warnings(&self, curve: &Curve<f64>) -> Vec<Warning> {
        let about = |is_meant: &dyn Fn(&Saturated) -> bool, text| {
            about_points(self.fitted.0.iter().filter(|point| is_meant(point)).map(|point| point.origin), text)
        };
        let lone = self
            .fitted
            .0
            .first()
            .map(|point| point.phase)
            .filter(|phase| self.fitted.0.iter().all(|point| point.phase == *phase));
        let lone = lone.map(|phase| {
            format!(
                "there is only the {}, which leaves ρc and the diameter poorly known; add the other phase's densities",
                phase.name()
            )
        });
        let warm =
            about(&|point| point.temperature >= curve.tc, "at or above Tc, each counted by its distance from ρc");
        let cold = about(
            &|point| point.temperature < 0.9 * curve.tc && !self.is_series(),
            "more than 10 % below Tc, where β is only an effective value; choose rows by T",
        );
        let steep = about(
            &|point| (curve.tc - point.temperature).abs() < 3.0 * point.sigma_temperature,
            "within 3 σ(T) of Tc, where the curve is too steep for these weights, so the errors are too small; mask them",
        );
        let swapped =
            (curve.amplitude < 0.0).then(|| "B is negative: the liquid and the vapour seem to be swapped".to_owned());
        [lone, warm, cold, swapped, steep].into_iter().flatten().map(Warning::new).collect()
    }

    /// The shifts with the meniscus at a wall, by the universal Linear Model. It has this curve's width at
    /// |ΔT| = 0.01, and the fluid's D if that is known, or else a typical one.
    fn describe_gravity(&self, at: &Evaluation<'_>, presentation: &mut Presentation) {
        let Some(gravity) = &self.gravity else { return };
        let (curve, beta, delta) = (Curve::of(at.values), OF_1976.beta, OF_1976.delta);
        let universal = |x0: f64, a: f64| ScaledEquation::Linear {
            model: LinearModel { beta, delta, x0, b2: restricted_b2(beta, delta) },
            a,
        };
        let (known_x0, known_a) = self.fluid.and_then(|fluid| fluid.x0.zip(fluid.a)).unwrap_or((0.183, 16.1));
        let x0 = 0.01 / (curve.amplitude * curve.shapes(0.99 * curve.tc)[1]).powf(beta.recip());
        let equation =
            universal(x0, universal(known_x0, known_a).potential(0.0, 1.0) / universal(x0, 1.0).potential(0.0, 1.0));
        let shift = |point: &Saturated| {
            let delta_t = point.temperature / curve.tc - 1.0;
            let shift = point.phase.sign() * gravity.cell.coexistence_shift(&equation, delta_t);
            let sigma = if self.is_weighted { point.sigma } else { at.scatter } / curve.rho_c;
            Shift { origin: point.origin, delta_t, delta_rho: point.density / curve.rho_c - 1.0, shift, sigma }
        };
        gravity::describe(gravity, self.all.iter().map(shift), presentation);
    }
}
