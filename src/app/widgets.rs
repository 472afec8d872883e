//! Small widgets that several panels share.

use eframe::egui::collapsing_header::CollapsingState;
use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::{self, Button, Color32, Id, Key, Response, RichText, TextEdit, Ui, WidgetInfo};

use super::theme;
use crate::data::Dataset;

/// A text field that reports its text only when an edit is finished, and only if it differs.
/// Escape abandons the edit.
pub struct Field<'a> {
    /// Its name for screen readers, which is also its identity within the panel.
    pub name: &'a str,
    pub text: &'a str,
    pub hint: &'a str,
    pub width: f32,
}

#[derive(Clone, Default)]
struct Edit {
    original: String,
    draft: String,
}

impl Field<'_> {
    pub fn show(self, ui: &mut Ui) -> (Response, Option<String>) {
        let id = ui.make_persistent_id(self.name);
        let fresh = || Edit { original: self.text.to_owned(), draft: self.text.to_owned() };
        // An edit that has changed nothing yet follows the value.
        let mut edit =
            ui.data(|data| data.get_temp::<Edit>(id)).filter(|edit| edit.draft != edit.original).unwrap_or_else(fresh);
        // A field that the keyboard has come to has its text selected, so that typing replaces it.
        let is_new = ui.data(|data| data.get_temp::<Edit>(id)).is_none();
        if is_new && ui.memory(|memory| memory.has_focus(id)) {
            select_all(ui, id, self.text);
        }
        let response =
            ui.add(TextEdit::singleline(&mut edit.draft).id(id).hint_text(self.hint).desired_width(self.width));
        name_for_readers(ui, response.id, self.name);
        if response.has_focus() {
            if is_new && edit.draft == edit.original && !response.contains_pointer() {
                select_all(ui, id, self.text);
            }
            ui.data_mut(|data| data.insert_temp(id, edit));
            return (response, None);
        }
        ui.data_mut(|data| data.remove::<Edit>(id));
        let is_finished =
            response.lost_focus() && edit.draft != edit.original && !ui.input(|input| input.key_pressed(Key::Escape));
        (response, is_finished.then(|| edit.draft.trim().to_owned()))
    }
}

fn select_all(ui: &Ui, id: Id, text: &str) {
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(ui.ctx(), id);
}

/// Gives a widget that shows no label a name for screen readers.
pub fn name_for_readers(ui: &Ui, id: Id, name: &str) {
    ui.ctx().accesskit_node_builder(id, |node| node.set_label(name));
}

/// A button with a symbol on it, and its `name` in a tooltip and for screen readers.
pub fn symbol_button(ui: &mut Ui, symbol: &str, name: &str) -> Response {
    let response = ui.add(Button::new(symbol).small().frame_when_inactive(false)).on_hover_text(name);
    response.widget_info(|| WidgetInfo::labeled(egui::Role::Button, true, name));
    response
}

/// A dialog in the middle of the window, and whether Escape has dismissed it. A click beside it does nothing.
pub fn modal<R>(ctx: &egui::Context, name: &str, contents: impl FnOnce(&mut Ui) -> R) -> (R, bool) {
    let frame = egui::Frame::popup(&ctx.global_style()).inner_margin(16);
    let shown = egui::Modal::new(Id::unique(name)).frame(frame).show(ctx, contents);
    let is_escaped = !shown.backdrop_response.clicked() && shown.should_close();
    (shown.inner, is_escaped)
}

/// A side panel's scrolling contents, kept clear of the scroll bar.
pub fn scrolled_column<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) {
    let width = ui.available_width() - 8.0;
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.set_max_width(width);
        contents(ui);
    });
}

/// The button for what the user most likely wants.
pub fn main_button(text: &str) -> Button<'static> {
    Button::new(RichText::new(text).color(Color32::WHITE)).fill(theme::ACCENT).stroke(egui::Stroke::NONE)
}

/// A rounded button in the colour of a verdict.
pub fn chip(text: &str, colour: Color32) -> Button<'static> {
    let stroke = egui::Stroke::new(1.0, colour.gamma_multiply(0.5));
    Button::new(RichText::new(text).color(colour)).fill(colour.gamma_multiply(0.12)).stroke(stroke).corner_radius(10)
}

/// Whether Enter was pressed, and was not meant for any control.
pub fn is_entered(ctx: &egui::Context) -> bool {
    ctx.memory(|memory| memory.focused().is_none()) && ctx.input(|input| input.key_pressed(Key::Enter))
}

/// One of a row of tabs, underlined while it is open.
pub fn tab(ui: &mut Ui, text: impl Into<RichText>, is_open: bool) -> Response {
    let text = if is_open { text.into().strong() } else { text.into() };
    let response = ui.add(Button::new(text).frame_when_inactive(false));
    if is_open {
        let rect = response.rect.shrink2(egui::vec2(3.0, 0.0));
        ui.painter().hline(rect.x_range(), rect.bottom() + 1.0, (2.0, ui.visuals().hyperlink_color));
    }
    response
}

pub fn section_title(ui: &mut Ui, title: &str) {
    ui.add_space(6.0);
    ui.label(RichText::new(title.to_uppercase()).small().weak().extra_letter_spacing(0.6));
}

/// A drop-down list of `choices`. Returns the index of a newly chosen one.
pub fn choose(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    width: f32,
    choices: impl IntoIterator<Item = impl AsRef<str>>,
) -> Option<usize> {
    drop_down(ui, name, shown, width, choices).1
}

/// The same, with its button.
pub fn drop_down(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    width: f32,
    choices: impl IntoIterator<Item = impl AsRef<str>>,
) -> (Response, Option<usize>) {
    let mut chosen = None;
    let list = egui::ComboBox::from_id_salt(name).selected_text(shown).width(width).height(400.0).show_ui(ui, |ui| {
        for (index, choice) in choices.into_iter().enumerate() {
            if ui.selectable_label(choice.as_ref() == shown, choice.as_ref()).clicked() {
                chosen = Some(index);
                ui.close();
            }
        }
    });
    name_for_readers(ui, list.response.id, name);
    (list.response, chosen)
}

/// The line that opens and closes a section, with a `summary` of what it holds.
pub fn fold_header(ui: &mut Ui, fold: &mut CollapsingState, title: &str, summary: &str) -> Response {
    let arrow = RichText::new(if fold.is_open() { "▾" } else { "▸" }).weak();
    let button = Button::new((arrow, RichText::new(title).strong())).right_text(RichText::new(summary).small().weak());
    let response = ui.scope(|ui| {
        ui.spacing_mut().button_padding.x = 3.0;
        ui.add(button.frame_when_inactive(false).truncate().min_size(egui::vec2(ui.available_width(), 0.0)))
    });
    let response = response.inner;
    name_for_readers(ui, response.id, title);
    if response.clicked() {
        fold.toggle(ui);
        fold.store(ui.ctx());
    }
    response
}

/// A message as a sentence.
pub fn capitalised(text: &str) -> String {
    let first_word = text.split(' ').next().unwrap_or_default();
    // A name such as "b2", "delta" or "helium.csv" keeps its case, so only plain words are raised.
    let is_plain = [
        "the",
        "a",
        "too",
        "no",
        "there",
        "cannot",
        "open",
        "it",
        "its",
        "run",
        "this",
        "in",
        "with",
        "each",
        "at",
        "converting",
        "unknown",
        "some",
        "stability",
        "only",
        "line",
        "lines",
    ]
    .contains(&first_word);
    if is_plain { text[..1].to_uppercase() + &text[1..] } else { text.to_owned() }
}

/// A row of data, for a tooltip.
pub fn row_ui(ui: &mut Ui, dataset: &Dataset, row: usize) {
    ui.strong(dataset.place(row));
    for column in dataset.columns.iter().take(12) {
        ui.label(format!("{} = {}", column.name, column.unit_or_one().after(column.text(row))));
    }
}
