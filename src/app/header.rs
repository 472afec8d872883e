//! The top of an analysis's page: what is being done, the answer, whether to trust it, and what to do next.

use eframe::egui::text::LayoutJob;
use eframe::egui::{self, Align, Button, Color32, FontId, Label, Layout, RichText, Sense, TextFormat, Ui, vec2};

use super::lettering::{symbol, with_labels};
use super::live::{Live, Scene};
use super::next_step::Step;
use super::theme;
use super::widgets::{capitalised, chip, main_button, name_for_readers};
use crate::engine::{Fitted, Method};
use crate::error::{Error, counted};
use crate::report::{Answer, Estimate, Severity, UncertaintyPart};
use crate::units::format;

/// It is the same whatever the header holds, so that nothing below it moves.
pub const HEIGHT: f32 = 122.0;
const ANSWERS_HEIGHT: f32 = 58.0;
const LARGE: f32 = 19.0;
const SMALL: FontId = FontId::proportional(10.5);
const GAP: f32 = 26.0;

/// What the user has asked for in the header.
pub enum Request {
    Step(Step),
    Checks,
    Budget,
    SetUp,
    Undo,
}

/// `steps` are what might be done next, the most useful first.
pub fn header_ui(ui: &mut Ui, live: &Live, method: Option<&Method>, steps: Vec<Step>) -> Option<Request> {
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.horizontal(|ui| {
        let title = live.scene.as_ref().map(|scene| scene.solved.subject.as_str()).or(method.map(|own| own.title));
        ui.add(Label::new(RichText::new(title.unwrap_or_default()).font(theme::bold(13.0)).strong()).truncate());
        if live.is_fitting() {
            ui.add(egui::Spinner::new().size(12.0));
        }
    });
    match (&live.error, &live.scene) {
        (Some(error), _) => error_ui(ui, error, method),
        (None, Some(scene)) => {
            // An answer that is being worked out again fades.
            let outdated = ui.ctx().animate_bool_with_time(ui.make_persistent_id("outdated"), live.is_outdated(), 0.4);
            ui.multiply_opacity(1.0 - 0.65 * outdated);
            let asked = answers_ui(ui, scene);
            verdict_ui(ui, scene, steps).or(asked)
        }
        (None, None) => None,
    }
}

fn error_ui(ui: &mut Ui, error: &Error, method: Option<&Method>) -> Option<Request> {
    let (colour, text) = (ui.visuals().error_fg_color, error.to_string());
    let text = capitalised(&method.map_or(text.clone(), |method| with_labels(&text, method)));
    let area = egui::ScrollArea::vertical().max_height(ANSWERS_HEIGHT).min_scrolled_height(ANSWERS_HEIGHT);
    area.auto_shrink(false).show(ui, |ui| {
        ui.add_space(4.0);
        ui.add(Label::new(RichText::new(text).size(13.0).color(colour)).selectable(true));
    });
    let row = ui.horizontal(|ui| {
        if matches!(error, Error::Internal(_)) {
            ui.add(chip("✕ Isotherm met a fault", colour).sense(Sense::hover()));
            ui.weak("Save the project, and send it with your report of this fault.");
            return None;
        }
        ui.add(chip("✕ Cannot be fitted", colour).sense(Sense::hover()));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let set_up = ui.add(main_button("Open the set-up")).clicked().then_some(Request::SetUp);
            set_up.or(ui.button("Undo the last change").clicked().then_some(Request::Undo))
        })
        .inner
    });
    row.inner
}

/// `B = −60.21 ± 0.21 cm³/mol`.
fn large_text(ui: &Ui, estimate: &Estimate, size: f32) -> LayoutJob {
    let (ink, value) = (ui.visuals().strong_text_color(), estimate.shown_value());
    let sigma = estimate.shown_sigma().filter(|sigma| *sigma > 0.0);
    let number =
        sigma.map_or_else(|| format::plus_minus(format::rounded(value, 6), 0.0), |own| format::plus_minus(value, own));
    let mut job = symbol(&estimate.symbol, size, ink);
    job.append(&format!(" = {number}"), 0.0, TextFormat::simple(FontId::proportional(size), ink));
    let unit = TextFormat { valign: Align::Center, ..TextFormat::simple(FontId::proportional(0.75 * size), ink) };
    job.append(&estimate.unit.to_string(), 6.0, unit);
    job
}

/// `model 0.19, scatter 0.09`. Parts too small to change the second digit are left out.
fn parts_text(answer: &Answer, fitted: &Fitted) -> String {
    const MOST: usize = 3;
    let (unit, sigma) = (answer.estimate.unit.difference(), answer.estimate.sigma.unwrap_or(0.0));
    let parts: Vec<_> = answer.parts.iter().filter(|part| part.size > 0.01 * sigma).collect();
    // An exponent, say, belongs to its model, and has no other to be compared with.
    let lacks_model = fitted.has_model_error() && answer.parts.iter().all(|part| part.cause != UncertaintyPart::MODEL);
    let described = parts.iter().take(MOST).map(|part| {
        let cause = with_labels(&part.cause, fitted.method).replace(['“', '”'], "");
        format!("{cause} {}", format::significant(unit.express(part.size), 2))
    });
    match (Vec::from_iter(described).join(", "), answer.estimate.sigma) {
        (_, None) => "its uncertainty is not known".to_owned(),
        (text, _) if text.is_empty() => text,
        (text, _) if lacks_model => format!("± from {text}; no model error"),
        (text, _) => format!("± from {text}{}", if parts.len() > MOST { ", …" } else { "" }),
    }
}

/// Where the answer stands at the sliders, or else against the reference.
fn comparison(ui: &Ui, scene: &Scene, answer: &Answer) -> (String, Color32) {
    let Estimate { symbol, unit, .. } = &answer.estimate;
    let like_answer = |si: f64| {
        let (value, sigma) = (unit.express(si), answer.estimate.shown_sigma().filter(|sigma| *sigma > 0.0));
        let text = match sigma.map(|sigma| format::magnitude(format::rounded(sigma, 2)) - 1) {
            Some(last @ -9..=0) => format::fixed(value, last.unsigned_abs() as usize),
            Some(last) => format::significant(value, (format::magnitude(value) - last + 1).clamp(2, 12) as usize),
            None => format::significant(value, 6),
        };
        text.replace('-', "−")
    };
    if !scene.is_at_best() {
        let moved = scene.view.report.answers.iter().find(|own| own.estimate.symbol == *symbol);
        let text = moved.map(|moved| format!("at the sliders: {}", like_answer(moved.estimate.value)));
        return (text.unwrap_or_default(), ui.visuals().hyperlink_color);
    }
    let Some(reference) = &answer.reference else { return Default::default() };
    let name = if reference.is_extrapolated { "extrapolated reference" } else { "reference" };
    let value = like_answer(reference.value);
    let Some(distance) = reference.distance else {
        return (format!("{name}: {value}"), ui.visuals().weak_text_color());
    };
    let (size, side) = (distance.abs(), if distance < 0.0 { "below" } else { "above" });
    let text = format!("{}σ {side} the {name}, {value}", format::fixed(size, usize::from(size < 10.0)));
    (text, if reference.is_significant() { ui.visuals().warn_fg_color } else { ui.visuals().weak_text_color() })
}

/// As many answers as there is room for, side by side.
fn answers_ui(ui: &mut Ui, scene: &Scene) -> Option<Request> {
    let (fitted, report) = (scene.fitted(), &scene.solved.best.report);
    let (room, _) = ui.allocate_exact_size(vec2(ui.available_width(), ANSWERS_HEIGHT), Sense::hover());
    let (painter, weak) = (ui.painter_at(room), ui.visuals().weak_text_color());
    if report.answers.is_empty() {
        let table = report.tables.iter().find(|table| table.id != "results");
        let size = table.map(|table| format!("{}: {}", table.title, counted(table.rows(), "row")));
        let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(room));
        ui.add(Label::new(RichText::new(size.unwrap_or_default()).size(LARGE).strong()).truncate());
        ui.add(Label::new(RichText::new(format!("It gives {}.", fitted.method.gives)).weak()).truncate());
    }
    // The type is made a little smaller if that makes room for a second answer.
    let width_of = |answer: &Answer| painter.layout_job(large_text(ui, &answer.estimate, LARGE)).size().x;
    let scale = (room.width() - GAP - 8.0) / report.answers.iter().take(2).map(width_of).sum::<f32>();
    let size = if (0.8..1.0).contains(&scale) { (scale * LARGE).floor() } else { LARGE };
    // The last line changes during a drag, and must not move its neighbours.
    let least_width = |answer: &Answer| {
        let large = painter.layout_job(large_text(ui, &answer.estimate, size)).size().x;
        large.max(if answer.reference.is_some() { 215.0 } else { 140.0 })
    };
    let (mut widths, mut spare) = (Vec::new(), room.width() + GAP);
    for width in report.answers.iter().map(least_width) {
        if !widths.is_empty() && width + GAP > spare {
            break;
        }
        widths.push(width);
        spare -= width + GAP;
    }
    let (mut left, mut asked) = (room.left(), None);
    for (place, (answer, least)) in report.answers.iter().zip(widths).enumerate() {
        let ((compared, colour), parts) = (comparison(ui, scene, answer), parts_text(answer, fitted));
        let mut cut = LayoutJob::simple_singleline(parts.clone(), SMALL, weak);
        cut.wrap = egui::text::TextWrapping::truncate_at_width(least + spare.max(0.0));
        let lines = [
            painter.layout_job(large_text(ui, &answer.estimate, size)),
            painter.layout_job(cut),
            painter.layout_no_wrap(compared, SMALL, colour),
        ];
        let width = least.max(lines[1].size().x);
        spare -= width - least;
        let rect = egui::Rect::from_x_y_ranges(left..=left + width, room.y_range());
        let response = ui.interact(rect, ui.make_persistent_id(("answer", place)), Sense::CLICK);
        let whole = Vec::from_iter(lines.iter().map(|line| line.text())).join("; ");
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &whole));
        for (line, top) in lines.into_iter().zip([2.0, 28.0, 42.0]) {
            painter.galley(rect.min + vec2(0.0, top), line, weak);
        }
        let source = answer
            .reference
            .as_ref()
            .map(|own| format!("\nThe reference is {}; its own error is not counted.", own.source));
        let help = format!(
            "{parts}\n± is {}.{}\nClick for the budget.",
            fitted.uncertainty_basis(),
            source.unwrap_or_default()
        );
        asked = asked.or(response.on_hover_text(help).clicked().then_some(Request::Budget));
        left += width + GAP;
    }
    asked
}

fn verdict_ui(ui: &mut Ui, scene: &Scene, mut steps: Vec<Step>) -> Option<Request> {
    let (fitted, warnings) = (scene.fitted(), scene.warnings());
    let serious: Vec<_> = warnings.iter().filter(|warning| warning.severity == Severity::Warning).collect();
    let passed = scene.solved.best.report.verdict.iter().filter(|check| check.finding.is_none()).count();
    let notes = if warnings.is_empty() { String::new() } else { format!(", {}", counted(warnings.len(), "note")) };
    let (verdict, colour) = match serious.len() {
        _ if !fitted.converged() => ("✕ Not converged".to_owned(), ui.visuals().error_fg_color),
        0 if passed > 0 => (format!("✓ {} passed{notes}", counted(passed, "check")), theme::good_colour(ui)),
        0 => (format!("✓ No warnings{notes}"), theme::good_colour(ui)),
        count => (format!("⚠ {}", counted(count, "warning")), ui.visuals().warn_fg_color),
    };
    let masked: usize =
        fitted.input.parts.iter().map(|own| own.rows.iter().filter(|row| own.masked.contains(row)).count()).sum();
    let masked = if masked > 0 { format!(", {masked} masked") } else { String::new() };
    let remark = match serious.first() {
        Some(first) => RichText::new(capitalised(&with_labels(&first.text, fitted.method))).color(colour),
        None if fitted.is_calculation() => RichText::new("Nothing is fitted.").weak(),
        None => {
            RichText::new(format!("{}{masked}, {}", counted(fitted.points(), "point"), fitted.best_goodness())).weak()
        }
    };
    let row = ui.horizontal(|ui| {
        let mut asked =
            ui.add(chip(&verdict, colour)).on_hover_text("Click for the checks.").clicked().then_some(Request::Checks);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let mut taken = None;
            let (menu, _) = egui::containers::menu::MenuButton::from_button(Button::new("▾")).ui(ui, |ui| {
                taken = steps.iter().position(|step| ui.button(step.label()).on_hover_text(step.help()).clicked());
            });
            name_for_readers(ui, menu.id, "Other next steps");
            if let Some(first) = steps.first()
                && ui.add(main_button(&first.label())).on_hover_text(first.help()).clicked()
            {
                taken = Some(0);
            }
            asked = taken.map(|place| Request::Step(steps.swap_remove(place))).or(asked.take());
            ui.add_space(6.0);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(remark.size(11.0)).truncate()));
        });
        asked
    });
    row.inner
}
