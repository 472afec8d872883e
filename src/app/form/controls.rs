//! The control for each kind of setting.

use eframe::egui::{Response, Ui};

use super::Row;
use super::inherited::DIFFERS;
use crate::app::widgets::{Field, choose, drop_down};
use crate::engine::options::{Entry, Flag, Group, Kind, Measure, ValueType, Written};
use crate::units::{Unit, usual_units};

/// A count with more choices than this is typed.
const LONGEST_LIST: usize = 20;
const UNIT_WIDTH: f32 = 82.0;
const UNCERTAINTY_WIDTH: f32 = 62.0;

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

fn unit_in_print(label: &str) -> String {
    if label.is_empty() {
        "SI".to_owned()
    } else {
        Unit::parse(label).map_or(label.to_owned(), |unit| unit.to_string())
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

/// A number or a list, a place for its uncertainty, and the unit in which a bare number is read.
pub struct QuantityField<'a> {
    pub name: &'a str,
    pub measure: Measure,
    /// Empty if it is not set.
    pub own: &'a str,
    /// What holds then, as a text or in words.
    pub fallback: &'a str,
    pub takes_uncertainty: bool,
}

impl QuantityField<'_> {
    /// `of_data` are the units of the data's columns. Returns the field of the number, and the new text.
    pub fn show(self, ui: &mut Ui, of_data: &[&Unit]) -> (Response, Option<String>) {
        let Self { name, measure, own, fallback, takes_uncertainty } = self;
        let (mut units, unit_id) = (measure.units(of_data.iter().copied()), ui.make_persistent_id((name, "unit")));
        // A bare zero is the same in any unit.
        let given = Written::of(fallback, measure).filter(|_| fallback != "0");
        // A file's bare number is SI, which is no unit to go on typing in.
        let of_given = given.as_ref().map(|given| &given.unit).filter(|unit| fallback.contains(unit.as_str()));
        let usual = of_given.filter(|unit| !unit.is_empty()).or(units.first()).cloned().unwrap_or_default();
        let unit = ui.data(|data| data.get_temp(unit_id)).unwrap_or(usual);
        let mut written =
            Written::of(own, measure).unwrap_or(Written { numbers: own.to_owned(), uncertainty: String::new(), unit });
        let hint = match &given {
            Some(given) if given.unit == written.unit => given.clone(),
            Some(given) => Written { numbers: given.text(), ..Written::default() },
            None => Written { numbers: fallback.to_owned(), ..Written::default() },
        };
        if !units.is_empty() && !units.contains(&written.unit) {
            units.insert(0, written.unit.clone());
        }

        let row = ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            let beside = if takes_uncertainty { UNCERTAINTY_WIDTH + 16.0 } else { 0.0 }
                + if units.is_empty() { 0.0 } else { UNIT_WIDTH + 3.0 };
            let width = (ui.available_width() - beside).max(40.0);
            let (response, numbers) = Field { name, text: &written.numbers, hint: &hint.numbers, width }.show(ui);
            let mut has_changed = numbers.is_some();
            if let Some(numbers) = numbers {
                if own.is_empty() {
                    written.uncertainty.clone_from(&hint.uncertainty);
                }
                written.numbers = numbers;
            }
            if takes_uncertainty {
                has_changed |= uncertainty_ui(ui, name, &mut written, &hint, given.as_ref(), fallback == "0");
            }
            if !units.is_empty() {
                let (name, shown) = (format!("Unit of {name}"), unit_in_print(&written.unit));
                if let Some(chosen) =
                    choose(ui, &name, &shown, UNIT_WIDTH, units.iter().map(|unit| unit_in_print(unit)))
                {
                    written.unit.clone_from(&units[chosen]);
                    ui.data_mut(|data| data.insert_temp(unit_id, written.unit.clone()));
                    has_changed |= !own.is_empty();
                }
            }
            (response, has_changed)
        });
        let (response, has_changed) = row.inner;
        (response, has_changed.then(|| written.text()))
    }
}

/// An uncertainty may be typed alone, for the value that is `given` already or `is_zero`. Returns whether one was.
fn uncertainty_ui(
    ui: &mut Ui,
    name: &str,
    written: &mut Written,
    hint: &Written,
    given: Option<&Written>,
    is_zero: bool,
) -> bool {
    let zero = is_zero.then(|| "0".to_owned());
    let of_given = |given: &Written| Written { uncertainty: String::new(), ..given.clone() }.text();
    let numbers = Some(written.numbers.clone()).filter(|own| !own.is_empty()).or(given.map(of_given)).or(zero);
    ui.weak("±");
    let field = Field {
        name: &format!("Uncertainty of {name}"),
        text: &written.uncertainty,
        hint: if written.numbers.is_empty() { &hint.uncertainty } else { "" },
        width: UNCERTAINTY_WIDTH,
    };
    let (response, typed) = ui.add_enabled_ui(numbers.is_some(), |ui| field.show(ui)).inner;
    response.on_hover_text(
        "Its standard uncertainty: a number, 10 mK or 0.2 %. If there are several instruments, add a name: 2e-5 @ gauge A.",
    );
    let Some((uncertainty, numbers)) = typed.zip(numbers) else { return false };
    written.numbers = numbers;
    written.set_uncertainty(uncertainty);
    true
}
