//! Figures as the user has chosen them to look in print.

use super::{ChiSquaredSurface, Detail, Fitted};
use crate::engine::choices::{Analysis, Appearance, AxisChoice};
use crate::error::{Result, bail, quoted};
use crate::fit::Cancel;
use crate::report::{Axis, Figure, Report, Scale, Span};
use crate::units::{Quantity, Unit};

fn given(text: &str) -> Option<&str> {
    Some(text.trim()).filter(|text| !text.is_empty())
}

impl AxisChoice {
    fn apply(&self, axis: &Axis, molar_mass: Option<f64>) -> Result<Axis> {
        if !axis.names.is_empty() && given(&self.unit).is_some() {
            bail!("it has names, and takes no unit");
        }
        let suited = |unit: Unit| -> Result<Unit> {
            let unit = unit.measuring(axis.unit.dimension(), molar_mass)?;
            // A difference of temperatures is the same number in °C as in K.
            Ok(if axis.symbol.contains(['−', 'Δ']) { unit.difference() } else { unit })
        };
        let unit = given(&self.unit).map_or(Ok(axis.unit.clone()), |text| suited(Unit::parse(text)?))?;
        let mut axis = Axis { unit, caption: given(&self.label).map(From::from), ..axis.clone() };
        let Some(range) = given(&self.range) else { return Ok(axis) };
        let Some((low, high)) = range.split_once("..") else {
            bail!("write a range as LOW..HIGH, not {}", quoted(range))
        };
        let end = |text: &str| -> Result<f64> {
            let Quantity { value, unit } = Quantity::parse(text)?;
            let si = unit.map_or(Ok(axis.unit.clone()), suited)?.to_si(value);
            match axis.place(si) {
                None if axis.scale == Scale::Log => bail!("a logarithmic axis cannot reach {}", quoted(text)),
                None => bail!("{} is too large", quoted(text)),
                Some(_) => Ok(si),
            }
        };
        let limits = [given(low).map(end).transpose()?, given(high).map(end).transpose()?];
        axis.limits = limits;
        Ok(axis)
    }
}

impl Appearance {
    pub fn apply(&self, figure: &Figure, molar_mass: Option<f64>) -> Result<Figure> {
        let axis = |name: &str, choice: &AxisChoice, axis: &Axis| {
            choice.apply(axis, molar_mass).map_err(|error| error.at(format!("the {name} axis of {}", figure.id)))
        };
        let mut styled = figure.with_axes(axis("x", &self.x, &figure.x)?, axis("y", &self.y, &figure.y)?);
        styled.heading = given(&self.title).map(From::from);
        check(styled.window(0.05), figure)?;
        Ok(styled)
    }

    /// A surface over the chosen ranges, or else over `window`. `None` if cancelled.
    pub fn surface(
        &self,
        fitted: &Fitted,
        landscape: &ChiSquaredSurface,
        moves: &[(usize, f64)],
        window: [Span; 2],
        cancel: &Cancel,
    ) -> Result<Option<Figure>> {
        let blank = landscape.blank_figure();
        let limited = |choice: &AxisChoice, axis: &Axis, span: Span| -> Result<Span> {
            let limits =
                choice.apply(axis, fitted.molar_mass()).map_err(|error| error.at("an axis of surface"))?.limits;
            Ok(Axis { limits, ..axis.clone() }.limit(span))
        };
        let window = [limited(&self.x, &blank.x, window[0])?, limited(&self.y, &blank.y, window[1])?];
        check(window, &blank)?;
        let figure = landscape.figure(fitted, moves, window, Detail::Cells(landscape.sharp_side(fitted)), cancel);
        figure.map(|figure| self.apply(&figure, fitted.molar_mass())).transpose()
    }
}

fn check(window: [Span; 2], figure: &Figure) -> Result<()> {
    if window.iter().any(|span| span.width() <= 1e-14 * span.low.abs() || !span.width().is_normal()) {
        bail!(
            "a range of {} is empty: its upper end must lie above its lower end, and above the data's if that is left out",
            figure.id
        );
    }
    Ok(())
}

impl Fitted {
    /// The surface and the figures of `report` that `is_wanted`, as the user has chosen them to look.
    pub fn figures_for_print(
        &self,
        analysis: &Analysis,
        report: &Report,
        is_wanted: impl Fn(&str) -> bool,
        cancel: &Cancel,
    ) -> Result<Vec<Figure>> {
        let appearance = |id: &str| analysis.figures.get(id).cloned().unwrap_or_default();
        let landscape = ChiSquaredSurface::new(self, &analysis.surface).filter(|_| is_wanted(ChiSquaredSurface::ID));
        let surface = landscape.map(|own| appearance(ChiSquaredSurface::ID).surface(self, &own, &[], own.home, cancel));
        let others = report.figures.iter().filter(|figure| is_wanted(figure.id));
        let others = others.map(|figure| appearance(figure.id).apply(figure, self.molar_mass()));
        surface.and_then(Result::transpose).into_iter().chain(others).collect()
    }
}
