//! A method's settings as a form, built from their declarations.

mod controls;
mod inherited;
mod quantity;
mod shared;

use std::sync::Arc;

use eframe::egui::collapsing_header::CollapsingState;
use eframe::egui::{Align, Button, Id, Key, Label, Layout, RichText, Sense, Ui, vec2};
use indexmap::IndexMap;

use self::controls::control_ui;
pub use self::inherited::{Inheritance, Layer};
use self::inherited::{Inherited, in_spelling_of};
pub use self::quantity::QuantityField;
pub use self::shared::{apparatus_ui, shared_form_ui};
use super::widgets::{Field, capitalised, fold_header, name_for_readers, symbol_button};
use crate::data::Dataset;
use crate::engine::options::common::METHOD;
use crate::engine::options::{Entry, Group, Kind, SettingSpec, Settings};
use crate::engine::{Method, Situation};
use crate::units::Unit;

pub struct Form<'a> {
    pub method: &'a Method,
    pub own: &'a mut IndexMap<String, String>,
    pub inheritance: Inheritance,
    pub datasets: &'a [Arc<Dataset>],
}

/// One setting, as things stand.
struct Row {
    spec: SettingSpec,
    own: Option<String>,
    inherited: Option<Inherited>,
    fault: Option<String>,
}

impl Row {
    /// What holds if the form has no value of its own.
    fn fallback(&self) -> &str {
        self.inherited.as_ref().map_or(&self.spec.default, |inherited| &inherited.text)
    }

    fn is_set(&self) -> bool {
        self.own.is_some() || self.inherited.is_some()
    }
}

/// A new text for a setting. An empty one removes it.
#[derive(Clone)]
struct Change {
    name: String,
    text: String,
}

/// Where the keyboard is to go once it has been drawn.
#[derive(Clone, Copy, PartialEq)]
enum Destination {
    Group(Group),
    Setting(&'static str),
}

fn destination_id() -> Id {
    Id::unique("destination in the form")
}

/// Has the form open a group, scroll to it, and put the keyboard in its first field.
pub fn reveal(ui: &Ui, group: Group) {
    ui.data_mut(|data| data.insert_temp(destination_id(), Destination::Group(group)));
}

/// Whether the keyboard was to go there. It goes only once.
fn arrives_at(ui: &Ui, place: Destination) -> bool {
    let is_wanted = ui.data(|data| data.get_temp(destination_id())) == Some(place);
    if is_wanted {
        ui.data_mut(|data| data.remove::<Destination>(destination_id()));
    }
    is_wanted
}

fn go_to(ui: &Ui, row: &Row) {
    ui.data_mut(|data| data.insert_temp(destination_id(), Destination::Setting(row.spec.name)));
    ui.ctx().request_repaint();
}

impl Form<'_> {
    pub fn ui(self, ui: &mut Ui) {
        let Self { method, own, inheritance, datasets } = self;
        let (mine, mut settings) = (in_spelling_of(method, own), Settings::default());
        let in_force: IndexMap<_, _> = inheritance.all().chain(&mine).collect();
        in_force.into_iter().for_each(|(name, text)| settings.set(name, Entry::typed(text)));

        let all_id = Id::unique("all settings");
        let mut shows_all = ui.data(|data| data.get_temp(all_id)).unwrap_or(false);
        let (situation, mut specs) = (Situation { settings: &settings, datasets }, method.shown_settings());
        specs.retain(|spec| shows_all || situation.needs(spec, method.conditions));
        let row = |spec: SettingSpec| Row {
            own: mine.get(spec.name).cloned(),
            inherited: inheritance.of(&spec),
            fault: method.fault_in(spec.name, &settings),
            spec,
        };
        let rows: Vec<Row> = specs.into_iter().map(row).collect();
        let units: Vec<&Unit> =
            datasets.iter().flat_map(|own| &own.columns).filter_map(|own| own.unit.as_ref()).collect();

        let mut changes = Vec::new();
        for (place, group) in rows.chunk_by(|a, b| a.spec.group == b.spec.group).enumerate() {
            group_ui(ui, group, place < 2 && group[0].spec.group != Group::Studies, &units, &mut changes);
        }
        let is_in_form = |name: &str| {
            name.eq_ignore_ascii_case(METHOD)
                || method.spelling_of(name).is_some_and(|name| rows.iter().any(|row| row.spec.name == name))
        };
        others_ui(ui, own.iter().filter(|(name, _)| !is_in_form(name)), &mut changes);
        ui.add_space(6.0);
        if ui.checkbox(&mut shows_all, RichText::new("Show settings that do not apply").weak()).changed() {
            ui.data_mut(|data| data.insert_temp(all_id, shows_all));
        }
        for Change { name, text } in changes {
            own.retain(|key, _| *key == name || method.spelling_of(key).as_ref() != Some(&name));
            if text.is_empty() {
                own.shift_remove(&name)
            } else {
                own.insert(name, text)
            };
        }
    }
}

fn group_ui(ui: &mut Ui, rows: &[Row], is_prominent: bool, units: &[&Unit], changes: &mut Vec<Change>) {
    let group = rows[0].spec.group;
    let (count, id) = (rows.iter().filter(|row| row.is_set()).count(), ui.make_persistent_id(group));
    let mut fold = CollapsingState::load_with_default_open(ui.ctx(), id, is_prominent && !group.is_optional());
    // A field that is folded away is drawn once more, to finish its edit.
    let was_open = fold.is_open() && !group.is_optional();
    let is_revealed = arrives_at(ui, Destination::Group(group));
    ui.add_space(3.0);
    let mut is_opened = is_revealed;
    // What a file or the apparatus has switched on cannot be switched off here.
    let is_switch = group.is_optional() && rows.iter().all(|row| row.inherited.is_none());
    let header = if is_switch {
        let mut is_on = count > 0 || fold.is_open();
        let response = ui.checkbox(&mut is_on, RichText::new(group.title()).strong());
        // What is switched off is kept at hand, for switching it on again.
        let kept_id = id.with("switched off");
        if response.changed() && !is_on {
            let kept =
                rows.iter().filter_map(|row| Some(Change { name: row.spec.name.to_owned(), text: row.own.clone()? }));
            ui.data_mut(|data| data.insert_temp(kept_id, Vec::from_iter(kept)));
            changes.extend(rows.iter().map(|row| Change { name: row.spec.name.to_owned(), text: String::new() }));
            fold.set_open(false);
        } else if response.changed() {
            changes.extend(ui.data_mut(|data| data.remove_temp::<Vec<Change>>(kept_id)).unwrap_or_default());
            is_opened = true;
        }
        response
    } else {
        fold_header(ui, &mut fold, group.title(), &if count > 0 { format!("{count} set") } else { String::new() })
    };
    if is_opened {
        fold.set_open(true);
        go_to(ui, &rows[0]);
    }
    if is_revealed {
        header.scroll_to_me(Some(Align::TOP));
    }
    fold.store(ui.ctx());
    if fold.is_open() || was_open || (is_switch && count > 0) || rows.iter().any(|row| row.fault.is_some()) {
        ui.indent(id, |ui| {
            for (place, row) in rows.iter().enumerate() {
                let next = rows.get(place + 1).filter(|_| group.is_optional());
                let text = ui.push_id(row.spec.name, |ui| row_ui(ui, row, next, units)).inner;
                changes.extend(text.map(|text| Change { name: row.spec.name.to_owned(), text }));
            }
        });
    }
}

/// Returns the setting's new text. Enter leads on to the `next` row.
fn row_ui(ui: &mut Ui, row: &Row, next: Option<&Row>, units: &[&Unit]) -> Option<String> {
    let SettingSpec { name, label, help, default, kind, .. } = &row.spec;
    let help = format!(
        "{help}

Default: {default}. In files and commands: {name}."
    );
    let mut typed = None;
    let control = |ui: &mut Ui, typed: &mut Option<String>| {
        let (response, text) = control_ui(ui, row, units);
        if arrives_at(ui, Destination::Setting(name)) {
            response.request_focus();
            response.scroll_to_me(None);
        }
        if let Some(next) = next.filter(|_| response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))) {
            go_to(ui, next);
        }
        response.on_hover_text(&help);
        *typed = text.or(typed.take());
    };
    let is_flag = matches!(kind, Kind::Flag);
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 20.0), Layout::right_to_left(Align::Center), |ui| {
        typed = origin_ui(ui, row).then(String::new);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            if is_flag {
                control(ui, &mut typed);
            } else {
                ui.add(Label::new(*label).truncate()).on_hover_text(&help);
            }
        });
    });
    if !is_flag {
        ui.add_space(-4.0);
        control(ui, &mut typed);
    }
    if let Some(fault) = &row.fault {
        ui.label(RichText::new(capitalised(fault)).small().color(ui.visuals().error_fg_color));
    }
    ui.add_space(2.0);
    typed
}

/// Says where a value comes from. Returns whether the form's own is to be dropped.
fn origin_ui(ui: &mut Ui, row: &Row) -> bool {
    match (&row.own, &row.inherited) {
        (Some(_), inherited) => {
            let text = RichText::new("set here ×").small().color(ui.visuals().hyperlink_color);
            let button = ui.add(Button::new(text).frame(false).sense(Sense::CLICK));
            name_for_readers(ui, button.id, &format!("Reset {}", row.spec.label));
            let back =
                inherited.as_ref().map_or(format!("the default, {}", row.spec.default), |own| own.account.clone());
            button.on_hover_text(format!("Click to go back to {back}.")).clicked()
        }
        (None, Some(inherited)) => {
            ui.label(RichText::new(inherited.tag).small().weak()).on_hover_text(&inherited.account);
            false
        }
        (None, None) => false,
    }
}

/// Start values, the settings of other methods, and names that none knows.
fn others_ui<'a>(ui: &mut Ui, others: impl Iterator<Item = (&'a String, &'a String)>, changes: &mut Vec<Change>) {
    let others: Vec<_> = others.take(200).collect();
    if others.is_empty() {
        return;
    }
    let mut fold = CollapsingState::load_with_default_open(ui.ctx(), ui.make_persistent_id("others"), false);
    ui.add_space(3.0);
    fold_header(ui, &mut fold, "Other settings", &format!("{} set", others.len()));
    if !fold.is_open() {
        return;
    }
    ui.label(RichText::new("These are as in a file, where a bare number is SI.").small().weak());
    for (name, text) in others {
        ui.horizontal(|ui| {
            let is_removed = symbol_button(ui, "×", &format!("Remove {name}")).clicked();
            ui.label(name);
            let (_, typed) = Field { name, text, hint: "", width: f32::INFINITY }.show(ui);
            changes.extend(typed.or(is_removed.then(String::new)).map(|text| Change { name: name.clone(), text }));
        });
    }
}
