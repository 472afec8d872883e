//! The fields that correct how a file is read, and what each column means.

use clap::ValueEnum;
use eframe::egui::{self, RichText, ScrollArea, Ui};

use super::reading::{Choices, Reading};
use crate::app::form::QuantityField;
use crate::app::widgets::{Field, choose};
use crate::data::columns::{self, ColumnSpec};
use crate::data::{ColumnFix, Dataset, ImportOptions, Recognition, UnderstoodColumn, constant_column};
use crate::engine::options::common::{FLUID, T_TOLERANCE};
use crate::engine::options::{AnySetting, Measure};
use crate::error::quoted;
use crate::units::Dimension;

/// A box to tick for each sheet or data set. A dataset that is read again stays one.
pub(super) fn parts_ui(ui: &mut Ui, choices: &mut Choices, reading: &Reading, takes_several: bool) {
    let parts = &reading.shown().preview.parts;
    if parts.all.len() < 2 {
        return;
    }
    let taken: Vec<usize> = reading.imports.iter().map(|import| import.preview.chosen_part).collect();
    let mut clicked = None;
    ScrollArea::vertical()
        .id_salt("parts")
        .max_height((0.22 * ui.available_height()).min(160.0))
        .auto_shrink([false, true])
        .show(ui, |ui| {
            for (index, part) in parts.all.iter().enumerate() {
                ui.horizontal(|ui| {
                    let label =
                        format!("{}. {}{}", index + 1, part.name, if part.is_hidden { " (hidden)" } else { "" });
                    let mut is_taken = taken.contains(&index);
                    let tick =
                        if takes_several { ui.checkbox(&mut is_taken, label) } else { ui.radio(is_taken, label) };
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
        choices.options.cells = None;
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

/// What a method needs to know, and a file often does not say: the gas, and its temperature or how to group by that.
pub(super) fn facts_ui(ui: &mut Ui, choices: &mut Choices, dataset: &Dataset) {
    let in_file = |name: &str| {
        dataset.settings.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, text)| text.as_str())
    };
    let label = |ui: &mut Ui, text: &str, help: &str| {
        let (size, layout) = (egui::vec2(128.0, 18.0), egui::Layout::left_to_right(egui::Align::Center));
        ui.allocate_ui_with_layout(size, layout, |ui| {
            ui.set_min_size(size);
            ui.label(text).on_hover_text(help);
        });
    };
    ui.horizontal(|ui| {
        label(ui, FLUID.label, FLUID.help);
        let hint = in_file(FLUID.name).unwrap_or("a name, such as argon");
        if let (_, Some(typed)) = (Field { name: FLUID.label, text: &choices.gas, hint, width: f32::INFINITY }).show(ui)
        {
            choices.gas = typed;
        }
    });
    let constant =
        choices.options.constants.iter().position(|own| constant_column(own).as_deref() == Some(columns::T.name));
    let has_column = [&columns::T, &columns::T90].iter().any(|spec| dataset.column(spec.name).is_some());
    ui.horizontal(|ui| {
        if has_column && constant.is_none() {
            let (spec, measure) = (T_TOLERANCE.spec(), Measure::spread(Dimension::TEMPERATURE));
            label(ui, spec.label, spec.help);
            let fallback = in_file(spec.name).unwrap_or(&spec.default);
            let field = QuantityField {
                name: spec.label,
                measure,
                own: &choices.tolerance,
                fallback,
                takes_uncertainty: false,
            };
            if let (_, Some(typed)) = field.show(ui, &[]) {
                choices.tolerance = typed;
            }
            return;
        }
        let (name, constants) = ("Temperature", &mut choices.options.constants);
        label(ui, name, "The file has no column of temperatures. This one is given to all its rows.");
        let own = constant.and_then(|place| constants[place].split_once('=')).map_or("", |(_, value)| value.trim());
        let measure = Measure::positive(Dimension::TEMPERATURE);
        if let (_, Some(typed)) =
            (QuantityField { name, measure, own, fallback: "not in the file", takes_uncertainty: false }).show(ui, &[])
        {
            constant.map(|place| constants.remove(place));
            constants.extend((!typed.is_empty()).then(|| format!("{} = {typed}", columns::T.name)));
        }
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

/// What is amiss with a column, in two words and in full.
pub(super) fn trouble(column: &UnderstoodColumn) -> Option<(&'static str, String)> {
    Some(match column.recognition {
        Recognition::Known | Recognition::Skipped => return None,
        Recognition::Unknown => {
            ("⚠ not recognised", "No method reads this column until you say what it is.".to_owned())
        }
        Recognition::LacksUnit(spec) => ("⚠ unit not known", format!("Give the unit of the {}.", spec.help)),
        Recognition::WrongDimension(spec) => {
            let (unit, example) = (quoted(&column.unit), spec.dimension().si_label());
            ("✕ wrong kind of unit", format!("{unit} is no unit of the {}, which takes one like {example}.", spec.help))
        }
    })
}

/// The meaning and the unit of the column at `index` among those that were `understood`.
pub(super) fn column_ui(ui: &mut Ui, options: &mut ImportOptions, understood: &[UnderstoodColumn], index: usize) {
    let UnderstoodColumn { name, unit, .. } = &understood[index];
    let mut fix = |name: &str, unit: &str| {
        let column = (index + 1).to_string();
        options.columns.retain(|fix| fix.column != column);
        let heading =
            if unit.is_empty() || name == ColumnFix::SKIP { name.to_owned() } else { format!("{name} ({unit})") };
        options.columns.extend((!name.is_empty()).then_some(ColumnFix { column, heading }));
    };
    let others = [("", "as in the file"), (ColumnFix::SKIP, "skip this column")];
    let known = columns::ALL.iter().map(|spec| (spec.name.to_owned(), format!("{}: {}", spec.name, spec.help)));
    let sigmas = understood.iter().filter(|other| ColumnSpec::named(&other.name).is_some()).map(|of| {
        let name = columns::sigma_name(&of.name);
        (name.clone(), format!("{name}: standard uncertainty of {}", of.name))
    });
    let choices: Vec<(String, String)> = others
        .into_iter()
        .map(|(name, label)| (name.to_owned(), label.to_owned()))
        .chain(known)
        .chain(sigmas)
        .collect();
    let shown: String = if name.is_empty() { "choose…".to_owned() } else { name.chars().take(11).collect() };
    let labels = choices.iter().map(|(_, label)| label);
    if let Some(chosen) = choose(ui, &format!("Meaning of column {}", index + 1), &shown, ui.available_width(), labels)
    {
        fix(&choices[chosen].0, unit);
    }
    let field =
        Field { name: &format!("Unit of column {}", index + 1), text: unit, hint: "none", width: f32::INFINITY };
    if let Some(unit) = ui.add_enabled_ui(!name.is_empty() && name != ColumnFix::SKIP, |ui| field.show(ui).1).inner {
        fix(name, if unit.is_empty() { "1" } else { &unit });
    }
}
