//! The sliders, and the buttons that fit from them.

mod arrangement;

use std::collections::HashMap;

use eframe::egui::collapsing_header::CollapsingState;
use eframe::egui::{self, Align, Button, Layout, RichText, Slider, SliderClamping, Ui};

use self::arrangement::{Arrangement, Fold};
use super::command::Command;
use super::form::QuantityField;
use super::lettering::symbol;
use super::live::Scene;
use super::widgets::{Field, capitalised, fold_header, name_for_readers, symbol_button};
use crate::engine::options::Measure;
use crate::engine::{Analysis, Method, Parameter, Treatment};
use crate::error::Error;
use crate::fit::Role;
use crate::report::Span;
use crate::units::format;

#[derive(Default)]
pub struct ParameterPanel {
    /// The ranges that the user has changed, as offsets from the best value.
    ranges: HashMap<String, Span>,
    /// Why the last typed value was refused.
    refusal: Option<Error>,
}

impl ParameterPanel {
    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene, analysis: &mut Analysis, commands: &mut Vec<Command>) {
        let fitted = scene.fitted();
        goodness_ui(ui, scene);
        ui.horizontal(|ui| {
            if ui
                .button("Fit")
                .on_hover_text(
                    "Fit, starting from the sliders. A moved parameter that is not free is held where it is.",
                )
                .clicked()
            {
                commands.push(Command::Fit);
            }
            if ui.add_enabled(!analysis.sliders.moved.is_empty(), Button::new("Back to best")).clicked() {
                commands.push(Command::BackToBest);
            }
            ui.checkbox(&mut analysis.sliders.follow_valley, "Follow the valley")
                .on_hover_text("Refit the other free parameters while one is dragged.");
        });
        ui.separator();
        let shown = scene.shown_values(&analysis.sliders);
        let layout = Arrangement::of(scene);
        self.rows_ui(ui, scene, analysis, &layout.first, &shown);
        for Fold { title, indices } in &layout.folds {
            let mut fold = CollapsingState::load_with_default_open(ui.ctx(), ui.make_persistent_id(title), false);
            let is_moved = |index: &&usize| analysis.sliders.moved.contains_key(&fitted.parameters[**index].name);
            let moved = indices.iter().filter(is_moved).count();
            fold_header(ui, &mut fold, title, &if moved > 0 { format!("{moved} moved") } else { String::new() });
            if fold.is_open() {
                self.rows_ui(ui, scene, analysis, indices, &shown);
            }
        }
        // Below the sliders, so that a message never moves one from under the pointer.
        for error in self.refusal.iter().chain(&scene.domain_error) {
            ui.colored_label(ui.visuals().error_fg_color, capitalised(&error.to_string()));
        }
    }

    /// `shown` are the values of all the parameters.
    fn rows_ui(&mut self, ui: &mut Ui, scene: &Scene, analysis: &mut Analysis, indices: &[usize], shown: &[f64]) {
        for &index in indices {
            let moved = ui.push_id(&scene.fitted().parameters[index].name, |ui| {
                let typed = self.value_ui(ui, scene, analysis, index, shown[index]);
                self.slider_ui(ui, scene, index, shown[index]).or(typed)
            });
            if let Some(value) = moved.inner {
                self.refusal = None;
                scene.fitted().move_sliders(&mut analysis.sliders, shown, &[(index, value)]);
            }
        }
    }

    /// The line with a parameter's symbol, value and role. Returns a newly typed value.
    fn value_ui(
        &mut self,
        ui: &mut Ui,
        scene: &Scene,
        analysis: &mut Analysis,
        index: usize,
        value: f64,
    ) -> Option<f64> {
        let fitted = scene.fitted();
        let parameter = &fitted.parameters[index];
        let label_width =
            if fitted.shown_parameters().iter().any(|other| other.symbol.chars().count() > 9) { 88.0 } else { 56.0 };
        // It suits values about the best one, so that it keeps still during a drag.
        let (best, half_width) = (scene.solved.best.values[index], scene.solved.half_widths[index]);
        let lengths =
            [0.0, 1.0 / 7.0, 1.0 / 3.0].map(|share| value_text(parameter, best + share * half_width, half_width).len());
        let longest = lengths.into_iter().fold(0, usize::max);
        let field_width = if longest > 9 { 7.7 * longest.min(14) as f32 + 12.0 } else { 88.0 };
        let is_moved = parameter.names().any(|name| analysis.sliders.moved.contains_key(name));
        let row = ui.horizontal(|ui| {
            let colour = if is_moved { ui.visuals().hyperlink_color } else { ui.visuals().strong_text_color() };
            ui.allocate_ui_with_layout(egui::vec2(label_width, 18.0), Layout::left_to_right(Align::Center), |ui| {
                ui.set_min_width(label_width);
                ui.add(egui::Label::new(symbol(&parameter.symbol, 13.0, colour)).truncate())
                    .on_hover_text(parameter.help);
            });
            let text = value_text(parameter, value, half_width);
            let (_, typed) =
                Field { name: &format!("{} value", parameter.name), text: &text, hint: "", width: field_width }
                    .show(ui);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                role_ui(ui, scene, analysis, index, value);
                let unit = egui::Label::new(RichText::new(parameter.unit.to_string()).weak()).truncate();
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(unit));
            });
            typed
        });
        let bounds = parameter.variable.bounds;
        let checked = |value: f64| match bounds.contains(value) {
            true => Ok(value),
            false => Err(Error::input(format!(
                "{} is beyond its bound of {}",
                parameter.unit.show(value, 6),
                parameter.unit.show(bounds.clamp(value), 6)
            ))),
        };
        let parsed = fitted.parse_value(index, &row.inner?, Some(&parameter.unit)).and_then(checked);
        parsed.map_err(|error| self.refusal = Some(error.at(&parameter.symbol))).ok()
    }

    /// Returns the value that the slider was moved to.
    fn slider_ui(&mut self, ui: &mut Ui, scene: &Scene, index: usize, value: f64) -> Option<f64> {
        let parameter = &scene.fitted().parameters[index];
        let (unit, best) = (&parameter.unit, scene.solved.best.values[index]);
        let mut offsets =
            self.ranges.get(&parameter.name).copied().unwrap_or(Span::around(0.0, scene.solved.half_widths[index]));
        // A value that has left the range takes the range with it.
        if !offsets.padded(1e-3).contains(value - best) {
            offsets = Span::around(0.0, 1.25 * (value - best).abs());
        }
        let [low, high] =
            [offsets.low, offsets.high].map(|offset| unit.express(parameter.variable.bounds.clamp(best + offset)));

        let row = ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            ui.spacing_mut().slider_width = ui.available_width() - 54.0;
            let mut position = unit.express(value);
            let slider = Slider::new(&mut position, low..=high)
                .clamping(SliderClamping::Never)
                .smart_aim(false)
                .show_value(false);
            let response = ui.add(slider);
            let range =
                format!("It is now {} to {}.", format::significant(low, 8), unit.after(format::significant(high, 8)));
            name_for_readers(ui, response.id, &parameter.name);
            // The notch marks the best value.
            let rail = response.rect.shrink2(egui::vec2(response.rect.height() / 2.5, 0.0));
            let notch = rail.left() + rail.width() * Span { low, high }.fraction(unit.express(best)) as f32;
            if rail.x_range().contains(notch) && value != best {
                ui.painter().vline(notch, rail.y_range().shrink(3.0), (1.5, ui.visuals().hyperlink_color));
            }
            if response.changed() || response.is_pointer_button_down_on() {
                self.ranges.insert(parameter.name.clone(), offsets);
            }
            for (sign, action, factor) in [("−", "Narrow", 1.0 / 3.0), ("+", "Widen", 3.0)] {
                if symbol_button(ui, sign, &format!("{action} the range of {}", parameter.name))
                    .on_hover_text(&range)
                    .clicked()
                {
                    let half_width = (offsets.width() / 2.0 * factor).clamp(1e-13 * value.abs(), 1e100);
                    self.ranges.insert(parameter.name.clone(), Span::around(value - best, half_width));
                }
            }
            response.changed().then(|| unit.to_si(position)).filter(|value| value.is_finite())
        });
        row.inner
    }
}

/// A value in its unit, to a thousandth of the slider's half-width.
fn value_text(parameter: &Parameter, value: f64, half_width: f64) -> String {
    let (shown, half_width) = (parameter.unit.express(value), parameter.unit.difference().express(half_width));
    format::significant(shown, (format::magnitude(shown) - format::magnitude(half_width) + 4).clamp(6, 15) as usize)
}

fn role_ui(ui: &mut Ui, scene: &Scene, analysis: &mut Analysis, index: usize, value: f64) {
    let fitted = scene.fitted();
    let parameter = &fitted.parameters[index];
    // A tied parameter follows nothing while its slider is moved.
    let is_moved = parameter.names().any(|name| analysis.sliders.moved.contains_key(name));
    let toggled = |ui: &mut Ui, role: Role, label: &str, help: &str| {
        let mut is_on = parameter.variable.role == role && !(role == Role::Derived && is_moved);
        let response = ui.checkbox(&mut is_on, label).on_hover_text(help);
        name_for_readers(ui, response.id, &format!("{label} {}", parameter.name));
        response.changed().then_some(is_on)
    };
    match toggled(ui, Role::Fixed, "fix", "Hold it at this value.") {
        Some(true) => fitted.treat(analysis, index, Some(Treatment::Fixed), Some(value)),
        Some(false) => fitted.treat(analysis, index, Some(Treatment::Free), None),
        None => {}
    }
    match parameter
        .can_be_tied
        .then(|| toggled(ui, Role::Derived, "tie", "Let it follow the other parameters."))
        .flatten()
    {
        Some(true) => {
            analysis.parameters.shift_remove(&parameter.name);
            analysis.sliders.moved.shift_remove(&parameter.name);
        }
        Some(false) => fitted.treat(analysis, index, Some(Treatment::Free), None),
        None => {}
    }
}

fn goodness_ui(ui: &mut Ui, scene: &Scene) {
    let fitted = scene.fitted();
    let rise = (scene.view.chi2 - fitted.minimum().chi2) / fitted.chi2_unit();
    // A slider that changes no residual leaves only rounding.
    let rise = if rise.abs() < 1e-9 { 0.0 } else { rise };
    let (state, colour) = match () {
        () if scene.domain_error.is_some() => ("undefined here".to_owned(), ui.visuals().error_fg_color),
        () if !scene.is_at_best() => (
            format!("Δχ² {}{}", if rise < 0.0 { "−" } else { "+" }, format::significant(rise.abs(), 3)),
            ui.visuals().hyperlink_color,
        ),
        () if fitted.converged() => ("best fit".to_owned(), ui.visuals().weak_text_color()),
        () => ("not converged".to_owned(), ui.visuals().error_fg_color),
    };
    ui.horizontal(|ui| {
        ui.label(fitted.goodness(scene.view.chi2));
        ui.add(egui::Label::new(RichText::new(state).color(colour)).truncate()).on_hover_text(
            "Δχ² is the rise above the best fit, scaled like the covariance, so that 1 marks one standard error.",
        );
    });
}

/// With no fit there are no sliders, but a start value or a fixed parameter may be what it needs.
pub fn start_values_ui(ui: &mut Ui, method: &Method, analysis: &mut Analysis) {
    ui.weak("With no fit there are no sliders. A value here is where the fit starts, or where it is fixed.");
    for parameter in method.parameters {
        let choice = analysis.parameters.get(parameter.name).cloned().unwrap_or_default();
        ui.horizontal(|ui| {
            let mut is_fixed =
                choice.treatment.map_or(parameter.variable.role == Role::Fixed, |own| own == Treatment::Fixed);
            if ui.checkbox(&mut is_fixed, "fix").changed() {
                let treatment = if is_fixed { Treatment::Fixed } else { Treatment::Free };
                analysis.choose(&[parameter.name], Some(treatment), None);
            }
            let label = egui::Label::new(symbol(parameter.symbol, 13.0, ui.visuals().strong_text_color()));
            ui.add_sized([52.0, 18.0], label.truncate()).on_hover_text(parameter.help);
            let field = QuantityField {
                name: &format!("{} value", parameter.name),
                measure: Measure::new(parameter.dimension, parameter.variable.bounds),
                own: choice.value.as_deref().unwrap_or_default(),
                fallback: "from the data",
                takes_uncertainty: false,
            };
            if let (_, Some(typed)) = field.show(ui, &[]) {
                analysis.parameters.entry(parameter.name.to_owned()).or_default().value =
                    Some(typed).filter(|typed| !typed.is_empty());
            }
        });
    }
}
