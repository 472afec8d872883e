//! Figures and warnings for a scaled equation fitted to Δμ.

use super::fluid::CriticalFluid;
use super::gravity::{self, Shift};
use super::potential::{Exclusion, Potential};
use super::potential_outputs::Row;
use crate::engine::{Evaluation, Presentation, about_points};
use crate::physics::scaling::ScaledEquation;
use crate::report::{Axis, Figure, Mark, Series, Span, Warning};

pub fn scaled_temperature_axis() -> Axis {
    Axis::plain("(x + x₀)/x₀").log()
}

impl Potential {
    /// What both scaled equations show. `own` is the equation's own figure.
    pub fn present(&self, fluid: &CriticalFluid<f64>, rows: &[Row<'_>], own: Figure) -> Presentation {
        let mut presentation = self.present_unscaled(fluid, rows);
        let scaled = Figure::new("scaled", "Scaled plot", scaled_temperature_axis(), Axis::plain("|Δμ|/|Δρ|ᵟ").log())
            .with([scaling_curve("h(x)", Mark::Line, &fluid.equation, rows)])
            .with(self.markers(rows, |row| [row.scaled.scaled_temperature, row.scaled.value]));
        presentation.figures.splice(1..1, [scaled, own]);
        presentation.warnings.extend(self.exponents.note.clone());
        presentation
    }

    /// Adds the step from P(ρ) and, for the best fit, the effect of gravity.
    pub fn present_laboratory(
        &self,
        presentation: &mut Presentation,
        equation: &ScaledEquation<f64>,
        rows: &[Row<'_>],
        at: &Evaluation<'_>,
    ) {
        if let Some((integration, sigmas)) = &self.integration {
            integration.present(presentation, sigmas);
        }
        if let Some(cell) = self.gravity.as_ref().filter(|_| at.is_best) {
            let shift = |&Row { measurement, delta_t, delta_rho, .. }: &Row<'_>| {
                let shift = cell.shift(equation, delta_t, delta_rho);
                Shift {
                    origin: measurement.origin,
                    delta_t,
                    delta_rho,
                    shift,
                    sigma: measurement.observation.errors.density,
                }
            };
            gravity::describe(cell, rows.iter().map(shift), presentation);
        }
    }

    /// The equation's isotherms, over the densities of the points.
    pub fn curves(&self, fluid: &CriticalFluid<f64>, rows: &[Row<'_>], mark: Mark) -> Vec<Series> {
        let sorted = self.isotherms.sort(rows, |row| row.measurement.observation.temperature);
        let curve = |index: usize| {
            let delta_t = self.isotherms.temperature(index) / fluid.temperature - 1.0;
            let range = Span::of(sorted[index].iter().map(|row| row.delta_rho).chain([0.0]));
            let steps = range.into_iter().flat_map(|range| range.steps(80));
            Series::curve(
                "",
                mark,
                Some(index),
                steps.map(|density| [density, fluid.equation.potential(delta_t, density)]),
            )
        };
        self.isotherms.drawn().map(curve).collect()
    }

    fn markers(&self, rows: &[Row<'_>], place: fn(&Row<'_>) -> [f64; 2]) -> Vec<Series> {
        self.isotherms.markers(rows.iter().map(|row| row.point(place(row)[0], place(row)[1])))
    }

    /// The isotherms and the deviations, which need no pure power law.
    pub fn present_unscaled(&self, fluid: &CriticalFluid<f64>, rows: &[Row<'_>]) -> Presentation {
        let figures = vec![
            Figure::new("isotherms", "Δμ isotherms", Axis::plain("Δρ"), Axis::plain("Δμ"))
                .with_zero_line()
                .with(self.curves(fluid, rows, Mark::Line))
                .with(self.markers(rows, |row| [row.delta_rho, row.measurement.observation.delta_mu])),
            Figure::deviations("deviations", "Deviations of Δμ", Axis::plain("Δρ"), "(Δμ − Δμ calc)/σ")
                .with(self.markers(rows, |row| [row.delta_rho, row.deviation])),
        ];
        Presentation { figures, tables: Vec::new(), warnings: warnings(rows) }
    }
}

/// h(x) over the range of the points.
pub fn scaling_curve(name: &str, mark: Mark, equation: &ScaledEquation<f64>, rows: &[Row<'_>]) -> Series {
    let decades = Span::of(rows.iter().map(|row| row.scaled.scaled_temperature.log10()));
    let steps = decades.into_iter().flat_map(|decades| decades.steps(120)).map(|power| 10f64.powf(power));
    Series::curve(name, mark, None, steps.map(|y| [y, equation.scaling_function(y)]))
}

fn warnings(rows: &[Row<'_>]) -> Vec<Warning> {
    let about = |is_meant: &dyn Fn(&Row<'_>) -> bool, text: &str| {
        about_points(rows.iter().filter(|row| is_meant(row)).map(|row| row.measurement.origin), text)
    };
    let excluded = |cause: Exclusion, text: &str| about(&|row| row.measurement.exclusion == Some(cause), text);
    let two_phase =
        "in the two-phase region at this Tc, each counted by its distance from Δμ = 0; lower Tc or check x0";
    let warnings = [
        about(&|row| row.is_two_phase() && row.measurement.is_fitted(), two_phase).map(Warning::new),
        excluded(Exclusion::OnIsochore, "set aside, because Δρ = 0 says nothing about the equation").map(Warning::new),
        excluded(Exclusion::NoOrdinate, "set aside, because G needs a Δμ with the sign of Δρ, and clear of its error")
            .map(Warning::new),
        excluded(Exclusion::TwoPhase, "in the two-phase region, and used only for the vapour pressure")
            .map(Warning::note),
    ];
    warnings.into_iter().flatten().collect()
}
