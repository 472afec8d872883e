//! The figures that `burnett` and `burnett-linearity` both draw.

use super::classical::Extrapolation;
use super::isotherm::{Constants, Isotherm};
use super::reduction::Reduced;
use crate::engine::Evaluation;
use crate::physics::burnett::first_order_beta;
use crate::physics::polynomial;
use crate::report::{Axis, Figure, Mark, Point, Series, Span};

const CURVE_POINTS: usize = 120;

/// A virial series to draw through the points, from zero density up to `reach`.
pub struct VirialCurve<'a> {
    pub name: &'static str,
    pub coefficients: &'a [f64],
    pub reach: f64,
}

impl VirialCurve<'_> {
    fn densities(&self) -> impl Iterator<Item = f64> {
        Span { low: 0.0, high: self.reach }.steps(CURVE_POINTS)
    }
}

impl Isotherm {
    /// One series of markers for each run.
    pub fn by_run(&self, points: &[Reduced], place: impl Fn(&Reduced) -> Option<Point>) -> Vec<Series> {
        let series = |run: usize| {
            let name = format!("run {}", self.runs[run].label);
            Series::markers(name, run, points.iter().filter(|point| point.run == run).filter_map(&place))
        };
        (0..self.runs.len()).map(series).collect()
    }

    pub fn density_axis(&self) -> Axis {
        Axis::new("1/v", &self.volume_unit.pow(-1)).including([0.0])
    }

    pub fn pressure_axis(&self, symbol: &str) -> Axis {
        Axis::new(symbol, &self.pressure_unit).including([0.0])
    }

    pub fn virial_plot(&self, points: &[Reduced], curve: &VirialCurve<'_>) -> Figure {
        let line = curve.densities().map(|density| [density, polynomial(curve.coefficients, density)]);
        // The constants fix v, so a pressure's error reaches v(Z − 1) through Z alone.
        let sigma = |p: &Reduced| p.z / p.density * p.reading.sigma / p.reading.pressure;
        Figure::new("virial", "Virial plot", self.density_axis(), Axis::new("v(Z − 1)", &self.volume_unit))
            .with([Series::curve(curve.name, Mark::Line, None, line)])
            .with(self.by_run(points, |p| Some(Point { sigma: sigma(p), ..p.point(p.density, p.virial_ordinate()) })))
    }

    pub fn compressibility_plot(&self, points: &[Reduced], curve: &VirialCurve<'_>) -> Figure {
        let state = |density: f64| {
            let z = 1.0 + density * polynomial(curve.coefficients, density);
            [z * density * self.thermal_energy(), z]
        };
        Figure::new("compressibility", "Z against P", self.pressure_axis("P"), Axis::plain("Z"))
            .with([Series::curve(curve.name, Mark::Line, None, curve.densities().map(state))])
            .with(self.by_run(points, |p| Some(p.point(p.reading.pressure, p.z))))
    }

    /// How far v(Z − 1) of the main run lies from its value at the best fit: exactly, and by Eq. 28.
    /// At the best fit itself, where that is zero, the curves show errors of the size `sigma`.
    pub fn beta_plot(&self, points: &[Reduced], now: Constants, best: Constants, sigma: Constants) -> Figure {
        let run = self.main_run();
        let ideal = run.ideal_pressures(best.cell, best.fill);
        let best_state =
            |expansion: usize, pressure: f64| (self.thermal_energy() / ideal[expansion], pressure / ideal[expansion]);
        let exact = points.iter().filter(|point| point.run == self.main).map(|point| {
            let (volume, z) = best_state(point.reading.expansion, self.pressure(&point.reading));
            point.point(volume.recip(), point.virial_ordinate() - volume * (z - 1.0))
        });
        let theory = |cell_error: f64, fill_error: f64| {
            run.levels.iter().map(move |level| {
                let (volume, z) = best_state(level.expansion, level.pressure);
                [volume.recip(), first_order_beta(level.expansion as f64, volume, z, cell_error, fill_error)]
            })
        };
        // Eq. 25: the extrapolated intercept moves with N0.
        let intercept = |cell: f64| Extrapolation::of_products(run, cell).intercept();
        let intercept_error = |cell: f64| (intercept(cell) - intercept(best.cell)) / best.fill;
        let is_best = now == best;
        let shown =
            if is_best { Constants { cell: best.cell + sigma.cell, fill: best.fill + sigma.fill } } else { now };
        let (cell_error, fill_error) = (shown.cell / best.cell - 1.0, shown.fill / best.fill - 1.0);
        let name = |constant: &str, rest: &str| format!("{constant}{} {rest}", if is_best { " + σ" } else { "" });
        Figure::new("beta", "β-plot", self.density_axis(), Axis::new("β", &self.volume_unit)).with_zero_line().with([
            Series::curve(name("N₀", "alone"), Mark::Dashed, Some(1), theory(cell_error, 0.0)),
            Series::curve(name("P₀/Z₀", "alone"), Mark::Dashed, Some(2), theory(0.0, fill_error)),
            Series::curve(
                name("N₀", "with P₀/Z₀ following"),
                Mark::Dotted,
                Some(3),
                theory(cell_error, intercept_error(shown.cell)),
            ),
            Series::curve("N₀ and P₀/Z₀", Mark::Line, None, theory(cell_error, fill_error)),
            Series::markers("the points", self.main, exact),
        ])
    }

    /// The two classical extrapolations of the main run, the second at `cell_constant`.
    pub fn extrapolation_plots(&self, cell_constant: f64) -> [Figure; 2] {
        let plot = |id, title, y: Axis, extrapolation: Extrapolation| {
            let Extrapolation { samples, used, coefficients } = &extrapolation;
            let reach = Span { low: 0.0, high: samples[samples.len() - used].x };
            let name = format!("limit {}", y.unit.show(extrapolation.intercept(), 7));
            let curve = reach.steps(CURVE_POINTS).map(|pressure| [pressure, polynomial(coefficients, pressure)]);
            let markers = samples.iter().map(|sample| Point { sigma: sample.sigma, ..Point::at(sample.x, sample.y) });
            Figure::new(id, title, self.pressure_axis("Pⱼ"), y).with([
                Series::curve(name, Mark::Line, None, curve),
                Series::markers(format!("run {}", self.main_run().label), self.main, markers),
            ])
        };
        let products = Extrapolation::of_products(self.main_run(), cell_constant);
        [
            plot("ratios", "Extrapolation for N₀", Axis::plain("Pⱼ₋₁/Pⱼ"), Extrapolation::of_ratios(self.main_run())),
            plot("products", "Extrapolation for P₀/Z₀", Axis::new("Pⱼ N₁⋯Nⱼ", &self.pressure_unit), products),
        ]
    }
}

/// The best fit's errors of N0 and of the fill constant at `fill_index`; a part in ten thousand for one with none.
pub fn constant_errors(at: &Evaluation<'_>, fill_index: usize) -> Constants {
    let sigma = |index: usize| at.best_sigma(index).filter(|sigma| sigma.is_normal()).unwrap_or(1e-4 * at.best[index]);
    Constants { cell: sigma(0), fill: sigma(fill_index) }
}
