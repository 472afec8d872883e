//! The control for each kind of setting.

use eframe::egui::{Response, Ui};

use super::Row;
use super::inherited::DIFFERS;
use super::quantity::{QuantityField, unit_in_print};
use crate::app::widgets::{Field, drop_down};
use crate::engine::options::{Entry, Flag, Group, Kind, ValueType};
use crate::units::{Unit, usual_units};

/// A count with more choices than this is typed.
const LONGEST_LIST: usize = 20;

/// Returns the main control, and the setting's new text.
pub(super) fn control_ui(ui: &mut Ui, row: &Row, units: &[&Unit]) -> (Response, Option<String>) {
    let (name, own, fallback) = (row.spec.label, row.own.as_deref().unwrap_or_default(), row.fallback());
    let owned = |words: &[&str]| Vec::from_iter(words.iter().map(|word| (*word).to_owned()));
    match row.spec.kind {
        Kind::Flag => {
            let read = |text: &str| Flag { default: false }.read(Some(&Entry::typed(text)), None) == Ok(true);
            let mut is_on = read(row.own.as_deref().unwrap_or(fallback));
            let response = ui.checkbox(&mut is_on, name);
            let text = response.changed().then(|| {
                if is_on == read(fallback) && fallback != DIFFERS { String::new() } else { is_on.to_string() }
            });
            (response, text)
        }
        Kind::Choice(choices) => list_ui(ui, row, owned(choices)),
        Kind::Count { least, most, words } if most - least < LONGEST_LIST => {
            list_ui(ui, row, owned(words).into_iter().chain((least..=most).map(|count| count.to_string())).collect())
        }
        Kind::Unit(dimension) => list_ui(ui, row, owned(usual_units(dimension))),
        Kind::Quantity(measure) | Kind::List(measure) => {
            let takes_uncertainty = row.spec.takes_uncertainty();
            // An offset of the reference is there to carry an uncertainty.
            let fallback = if row.spec.group == Group::Reference && row.inherited.is_none() { "0" } else { fallback };
            QuantityField { name, measure, own, fallback, takes_uncertainty }.show(ui, units)
        }
        Kind::Count { .. } | Kind::Text => Field { name, text: own, hint: fallback, width: f32::INFINITY }.show(ui),
    }
}

/// Choosing what would hold anyway drops the form's own value.
fn list_ui(ui: &mut Ui, row: &Row, mut choices: Vec<String>) -> (Response, Option<String>) {
    let fallback = row.fallback();
    if !choices.iter().any(|choice| choice.eq_ignore_ascii_case(fallback)) {
        choices.insert(0, fallback.to_owned());
    }
    let in_words = |choice: &str| match row.spec.kind {
        Kind::Unit(_) => unit_in_print(choice),
        _ => choice.replace('-', " "),
    };
    let shown = in_words(row.own.as_deref().unwrap_or(fallback));
    let (response, chosen) =
        drop_down(ui, row.spec.label, &shown, ui.available_width(), choices.iter().map(|choice| in_words(choice)));
    let text = |index: usize| Some(choices[index].clone()).filter(|choice| !choice.eq_ignore_ascii_case(fallback));
    (response, chosen.map(|index| text(index).unwrap_or_default()))
}
