//! The fields of a quantity: its number, its uncertainty and its unit.

use eframe::egui::{Key, Response, Ui};

use crate::app::widgets::{Field, drop_down};
use crate::engine::options::{Measure, Written};
use crate::units::Unit;

const UNIT_WIDTH: f32 = 92.0;
const UNCERTAINTY_WIDTH: f32 = 62.0;

pub(super) fn unit_in_print(label: &str) -> String {
    if label.is_empty() {
        "SI".to_owned()
    } else {
        Unit::parse(label).map_or(label.to_owned(), |unit| unit.to_string())
    }
}

/// The fields as they last stood, so that a slip in one of them changes none of the others.
#[derive(Clone)]
struct Remembered {
    written: Written,
    /// Whether the number was typed and then left by a click on the list of units, and so is to be in the one chosen.
    awaits_unit: bool,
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
        let (mut units, id) = (measure.units(of_data.iter().copied()), ui.make_persistent_id((name, "fields")));
        // A bare zero is the same in any unit.
        let given = Written::of(fallback, measure).filter(|_| fallback != "0");
        // A file's bare number is SI, which is no unit to go on typing in.
        let of_given = given.as_ref().map(|given| &given.unit).filter(|unit| fallback.contains(unit.as_str()));
        let usual = of_given.filter(|unit| !unit.is_empty()).or(units.first()).cloned().unwrap_or_default();
        let last: Option<Remembered> = ui.data(|data| data.get_temp(id));
        let mut awaits_unit = last.as_ref().is_some_and(|last| last.awaits_unit);
        let mut written = match last.map(|last| last.written) {
            Some(last) if !own.is_empty() && last.text() == own => last,
            last => Written::of(own, measure).unwrap_or(Written {
                numbers: own.to_owned(),
                uncertainty: String::new(),
                unit: last.map_or(usual, |last| last.unit),
            }),
        };
        let before = written.clone();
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
                let (list, chosen) =
                    drop_down(ui, &name, &shown, UNIT_WIDTH, units.iter().map(|unit| unit_in_print(unit)));
                if has_changed {
                    awaits_unit = list.contains_pointer() && !ui.input(|input| input.key_pressed(Key::Enter));
                }
                if let Some(unit) = chosen.map(|chosen| &units[chosen]) {
                    let keeps_number = std::mem::take(&mut awaits_unit) || written.numbers.is_empty();
                    written = if keeps_number {
                        Written { unit: unit.clone(), ..written.clone() }
                    } else {
                        written.in_unit(unit, measure)
                    };
                    has_changed |= !own.is_empty();
                }
            }
            (response, has_changed)
        });
        let (response, has_changed) = row.inner;
        let text = has_changed.then(|| written.text());
        if written != before || !own.is_empty() {
            ui.data_mut(|data| data.insert_temp(id, Remembered { written, awaits_unit }));
        }
        (response, text)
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
