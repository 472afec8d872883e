//! The fields that correct how a file is read, and what each column means.

use clap::ValueEnum;
use eframe::egui::{self, RichText, ScrollArea, Ui};

use super::reading::{Choices, Reading};
use crate::app::widgets::{Field, choose};
use crate::data::{ColumnFix, ImportOptions, Preview, columns};

/// A box to tick for each sheet or data set. A dataset that is read again stays one.
pub(super) fn parts_ui(ui: &mut Ui, choices: &mut Choices, reading: &Reading, takes_several: bool) {
    let parts = &reading.shown().preview.parts;
    if parts.all.len() < 2 {
        return;
    }
    let taken: Vec<usize> = reading.imports.iter().map(|import| import.preview.chosen_part).collect();
    let mut clicked = None;
    ScrollArea::vertical().id_salt("parts").max_height(130.0).show(ui, |ui| {
        for (index, part) in parts.all.iter().enumerate() {
            ui.horizontal(|ui| {
                let label = format!("{}. {}{}", index + 1, part.name, if part.is_hidden { " (hidden)" } else { "" });
                let mut is_taken = taken.contains(&index);
                let tick = if takes_several { ui.checkbox(&mut is_taken, label) } else { ui.radio(is_taken, label) };
                clicked = clicked.or(tick.clicked().then_some(index));
                ui.add(egui::Label::new(RichText::new(&part.about).weak()).truncate());
            });
        }
    });
    ui.separator();
    let Some(clicked) = clicked else { return };
    let is_wanted =
        |index: &usize| if takes_several { taken.contains(index) != (*index == clicked) } else { *index == clicked };
    let wanted: Vec<String> =
        (0..parts.all.len()).filter(is_wanted).filter_map(|index| parts.lasting_name(index)).collect();
    // The last one cannot be cleared.
    if !wanted.is_empty() {
        (choices.sheets, choices.options.sheet) = (wanted, None);
        choices.options.columns.clear();
    }
}

pub(super) fn options_ui(ui: &mut Ui, options: &mut ImportOptions) {
    let text_option = |ui: &mut Ui, name: &str, hint: &str, width: f32, option: &mut Option<String>| {
        ui.label(name);
        if let (_, Some(typed)) = (Field { name, text: option.as_deref().unwrap_or_default(), hint, width }).show(ui) {
            *option = Some(typed).filter(|typed| !typed.is_empty());
        }
        ui.add_space(8.0);
    };
    ui.horizontal(|ui| {
        enum_option_ui(ui, "Delimiter", &mut options.delimiter);
        enum_option_ui(ui, "Decimal mark", &mut options.decimal);
        text_option(ui, "Encoding", "detect", 110.0, &mut options.encoding);
        text_option(ui, "Cells", "all, or C1:G23", 100.0, &mut options.cells);
    });
    ui.horizontal(|ui| {
        text_option(ui, "Ambient pressure", "for gauge pressures", 150.0, &mut options.ambient);
        let mut constants = Some(options.constants.join("; "));
        text_option(ui, "Constant columns", "such as T = 35.2 °C; run = 1", 200.0, &mut constants);
        options.constants = constants
            .iter()
            .flat_map(|all| all.split(';'))
            .map(str::trim)
            .filter(|one| !one.is_empty())
            .map(From::from)
            .collect();
    });
}

fn enum_option_ui<T: ValueEnum>(ui: &mut Ui, name: &str, option: &mut Option<T>) {
    let label = |value: Option<&T>| {
        value.and_then(T::to_possible_value).map_or("detect".to_owned(), |value| value.get_name().to_owned())
    };
    let choices: Vec<Option<&T>> = std::iter::once(None).chain(T::value_variants().iter().map(Some)).collect();
    ui.label(name);
    if let Some(chosen) = choose(ui, name, &label(option.as_ref()), 90.0, choices.iter().map(|choice| label(*choice))) {
        *option = choices[chosen].cloned();
    }
    ui.add_space(8.0);
}

/// The first rows, under each column's meaning and unit.
pub(super) fn columns_ui(ui: &mut Ui, options: &mut ImportOptions, preview: &Preview) {
    const WIDTH: f32 = 112.0;
    let mut fix = |index: usize, name: &str, unit: &str| {
        let column = (index + 1).to_string();
        let is_named = |fix: &ColumnFix| fix.column == column;
        options.columns.retain(|fix| !is_named(fix));
        let heading =
            if unit.is_empty() || name == ColumnFix::SKIP { name.to_owned() } else { format!("{name} ({unit})") };
        options.columns.extend((!name.is_empty()).then_some(ColumnFix { column, heading }));
    };
    let understood = || preview.understood.iter().enumerate().take(60);
    egui::Grid::new("columns").striped(true).max_col_width(WIDTH + 30.0).show(ui, |ui| {
        ui.weak("In the file");
        preview
            .headings
            .iter()
            .take(60)
            .for_each(|heading| drop(ui.add(egui::Label::new(RichText::new(heading).strong()).truncate())));
        ui.end_row();

        ui.weak("Meaning");
        for (index, [name, unit]) in understood() {
            let known = columns::ALL
                .iter()
                .map(|meaning| (meaning.name.to_owned(), format!("{}: {}", meaning.name, meaning.help)));
            let uncertain =
                preview.understood.iter().filter(|[other, _]| columns::ALL.iter().any(|meaning| meaning.name == other));
            let sigmas = uncertain.map(|[of, _]| {
                (columns::sigma_name(of), format!("{}: standard uncertainty of {of}", columns::sigma_name(of)))
            });
            let others = [("", "as in the file"), (ColumnFix::SKIP, "skip this column")]
                .map(|(name, label)| (name.to_owned(), label.to_owned()));
            let choices: Vec<(String, String)> = others.into_iter().chain(known).chain(sigmas).collect();
            let shown: String = if name.is_empty() { "choose…".to_owned() } else { name.chars().take(14).collect() };
            if let Some(chosen) = choose(
                ui,
                &format!("Meaning of column {}", index + 1),
                &shown,
                WIDTH,
                choices.iter().map(|(_, label)| label),
            ) {
                fix(index, &choices[chosen].0, unit);
            }
        }
        ui.end_row();

        ui.weak("Unit");
        for (index, [name, unit]) in understood() {
            let field =
                Field { name: &format!("Unit of column {}", index + 1), text: unit, hint: "none", width: WIDTH - 8.0 };
            if let Some(unit) =
                ui.add_enabled_ui(!name.is_empty() && name != ColumnFix::SKIP, |ui| field.show(ui).1).inner
            {
                fix(index, name, if unit.is_empty() { "1" } else { &unit });
            }
        }
        ui.end_row();

        for row in &preview.first_rows {
            row.iter().take(1).for_each(|line| drop(ui.weak(line)));
            row.iter().skip(1).take(60).for_each(|cell| drop(ui.add(egui::Label::new(cell).truncate())));
            ui.end_row();
        }
    });
}
