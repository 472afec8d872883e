//! Reading the cells of one column as numbers with a unit, or as text.

use super::corrections::TableColumn;
use super::decimal::looks_numeric;
use super::heading::{Heading, WrittenUnit};
use super::panels::Panel;
use super::signals;
use super::words::{is_error_value, is_lost, is_overload, starts_like_a_number};
use super::written_once::source_rows;
use crate::data::columns::{self, ColumnSpec, Content};
use crate::data::import::Sheet;
use crate::data::import::account::{Account, Loss, Weight, line_ranges};
use crate::data::{Cells, Column, Dataset, LostReading};
use crate::error::{Error, Result, bail, counted, quoted};
use crate::units::{Dimension, Measured, Notation, Quantity, Unit, format};

/// The setting that gives the ambient pressure inside a file.
pub const AMBIENT: &str = "P_ambient";

/// A table whose notation is known.
pub struct Table<'a> {
    pub sheet: &'a Sheet,
    pub panel: &'a Panel,
    pub notation: Notation,
    pub ambient: Option<f64>,
}

enum Cell {
    Empty,
    Lost,
    /// With the unit that the cell itself has, as `0.05 %` does.
    Number(Measured, Option<Box<Unit>>),
    Text,
}

impl Table<'_> {
    /// Adds a column to `dataset`, followed by that of its uncertainties if its cells carry any.
    pub fn read(&self, column: &TableColumn, dataset: &mut Dataset, account: &mut Account) -> Result<()> {
        let (index, name, is_known) = (column.index, column.heading.canonical_name(), column.heading.is_known());
        let rows = source_rows(self.sheet, self.panel, column, account);
        let text = |place: usize| self.sheet.cell(rows[place], index);
        let line = |place: usize| self.sheet.line(self.panel.rows[place]);
        let place_of = |line: u32| format!("line {line}, column {} ({})", index + 1, column.heading.name);
        let is_label = column.heading.meaning().is_some_and(|meaning| meaning.content == Content::Label);
        let has_unit = column.heading.unit.unit().is_some_and(|unit| !unit.is_one());
        let must_be_numbers = is_known && !is_label;
        let cells: Vec<Cell> = rows.iter().map(|row| self.cell(*row, index, must_be_numbers || has_unit)).collect();
        let places_of =
            |is_wanted: fn(&Cell) -> bool| Vec::from_iter((0..cells.len()).filter(|place| is_wanted(&cells[*place])));
        let (texts, empty) =
            (places_of(|cell| matches!(cell, Cell::Text)), places_of(|cell| matches!(cell, Cell::Empty)));
        let lost = places_of(|cell| matches!(cell, Cell::Lost));
        if empty.len() == cells.len() && (column.heading.meaning().is_none() || column.heading.may_yield()) {
            account.say(Weight::Detail, format!("column {} ({}) is empty", index + 1, column.heading.name));
            return Ok(());
        }
        if let Some(&first) = texts.first().filter(|_| must_be_numbers) {
            let others = if texts.len() > 1 {
                format!(", nor is that in {}", line_ranges(texts[1..].iter().map(|own| line(*own))))
            } else {
                String::new()
            };
            bail!("{}: {} is not a number{others}{}", place_of(line(first)), quoted(text(first)), advice(text(first)));
        }
        if !texts.is_empty() || (is_label && !lost.is_empty()) || (!is_known && lost.len() + empty.len() == cells.len())
        {
            if let Some(&first) = texts.first().filter(|_| has_unit) {
                account.warn(format!(
                    "{}: {} is not a number, so the column is kept as text",
                    place_of(line(first)),
                    quoted(text(first))
                ));
            }
            let cells = Cells::Text((0..rows.len()).map(|place| text(place).to_owned()).collect());
            dataset.columns.push(Column { name, unit: None, cells });
            return Ok(());
        }

        let heading = with_unit_of_cells(&column.heading, &cells);
        let at_heading = |error: Error| error.at(place_of(self.panel.heading_line));
        let (unit, offset) = unit_of(&heading, index + 1, self.ambient, account).map_err(at_heading)?;
        let own = Column { name: name.clone(), unit: unit.clone(), cells: Cells::Numbers(Vec::new()) }.unit_or_one();
        let (mut values, mut sigmas) = (vec![None; cells.len()], Vec::new());
        for (place, cell) in cells.iter().enumerate() {
            let Cell::Number(number, written) = cell else { continue };
            let at_cell = |error: Error| error.at(format!("{}: {}", place_of(line(place)), quoted(text(place))));
            let number = converted(*number, written.as_deref(), &own, &heading).map_err(at_cell)?;
            values[place] = Some(if offset == 0.0 { number.value } else { format::tidy(number.value + offset) });
            if let Some(sigma) = number.sigma {
                sigmas.resize(cells.len(), None);
                sigmas[place] = Some(sigma);
            }
        }
        if is_known {
            lost.iter().for_each(|place| account.lose(&name, Loss::Reading, line(*place)));
            dataset.lost.extend(lost.into_iter().map(|row| LostReading { row, column: name.clone() }));
        } else if !lost.is_empty() {
            let lines = line_ranges(lost.into_iter().map(line));
            account.say(Weight::Detail, format!("{lines}, column {name}: no number, so the cell is empty"));
        }
        // One phase may well lack a reading where the other has one.
        let is_needed =
            |spec: &ColumnSpec| spec.is_state() && !spec.name.ends_with("_liquid") && !spec.name.ends_with("_vapor");
        if let Some(&first) = empty.first().filter(|_| heading.meaning().is_some_and(is_needed)) {
            let cause = if empty.len() > 1 {
                format!("the first of the column's {}", counted(empty.len(), "empty cell"))
            } else {
                "the cell is empty".to_owned()
            };
            account.warn(format!("{}: {cause}", place_of(line(first))));
        }
        let is_at_odds = |place: &usize| match &cells[*place] {
            Cell::Number(_, Some(written)) => {
                self.sheet.is_stored_number(rows[*place], index)
                    && written.to_si(1.0) != own.to_si(1.0)
                    && heading.meaning().is_some_and(ColumnSpec::is_state)
            }
            _ => false,
        };
        if let Some(place) = (0..cells.len()).find(is_at_odds) {
            account.warn(format!(
                "{}: it is shown as {}, and that unit was used in place of the heading's",
                place_of(line(place)),
                quoted(text(place))
            ));
        }
        explain(&heading, index + 1, account);
        let sigmas = (!sigmas.is_empty()).then(|| Column {
            name: columns::sigma_name(&name),
            unit: unit.clone(),
            cells: Cells::Numbers(sigmas),
        });
        dataset.columns.extend([Column { name, unit, cells: Cells::Numbers(values) }].into_iter().chain(sigmas));
        Ok(())
    }

    fn cell(&self, row: usize, column: usize, may_have_unit: bool) -> Cell {
        let (text, is_stored) = (self.sheet.cell(row, column), self.sheet.is_stored_number(row, column));
        let notation = if is_stored { Notation::PLAIN } else { self.notation };
        let with_unit = || {
            let (_, unit) = Quantity::split(text, notation).filter(|_| starts_like_a_number(text))?;
            let is_allowed = (may_have_unit || is_stored || unit == "%")
                && unit.starts_with(|c: char| c.is_alphabetic() || "%°℃".contains(c));
            let number = notation.parse(&text[..text.len() - unit.len()]).filter(|_| is_allowed)?;
            Some(Cell::Number(number, Some(Box::new(Unit::parse(unit).ok()?))))
        };
        match notation.parse(text) {
            Some(number) if is_overload(number.value) => Cell::Lost,
            Some(number) => Cell::Number(number, None),
            None if text.is_empty() => Cell::Empty,
            None if is_lost(text) => Cell::Lost,
            None => with_unit().unwrap_or(Cell::Text),
        }
    }
}

fn advice(text: &str) -> &'static str {
    if looks_numeric(text, true) {
        " with the file's decimal mark; --decimal sets it"
    } else if is_error_value(text) {
        "; mend the formula, or put a dash there for a lost reading"
    } else {
        ""
    }
}

/// A heading with no unit takes that of its cells, if they all have one.
fn with_unit_of_cells(heading: &Heading, cells: &[Cell]) -> Heading {
    let mut units = cells.iter().filter_map(|cell| if let Cell::Number(_, unit) = cell { Some(unit) } else { None });
    match units.clone().next().and_then(Option::as_deref) {
        Some(unit) if heading.unit == WrittenUnit::Absent && units.all(Option::is_some) => {
            Heading { unit: WrittenUnit::Known(unit.clone()), ..heading.clone() }
        }
        _ => heading.clone(),
    }
}

/// A cell's number in its `column`'s unit, and without the heading's factor.
fn converted(number: Measured, written: Option<&Unit>, column: &Unit, heading: &Heading) -> Result<Measured> {
    let Measured { mut value, mut sigma } = number;
    if let Some(written) = written.filter(|written| written.label() != column.label()) {
        let is_uncertainty = columns::uncertain_name(&heading.name).is_some();
        if written.dimension() != column.dimension() || (is_uncertainty && column.is_one()) {
            bail!("its unit does not go with the rest of the column");
        }
        let written = if is_uncertainty { written.difference() } else { written.clone() };
        value = format::rounded(column.express(written.to_si(value)), 13);
        sigma = sigma.map(|sigma| format::tidy(column.difference().express(written.difference().to_si(sigma))));
    }
    if heading.factor != 1.0 {
        value = format::tidy(value / heading.factor);
        sigma = sigma.map(|sigma| format::tidy(sigma / heading.factor.abs()));
    }
    if !column.to_si(value).is_finite() || sigma.is_some_and(|sigma| !column.to_si(sigma).is_finite()) {
        bail!("it is too large");
    }
    Ok(Measured { value, sigma })
}

/// Says what was made of a heading, where that could surprise.
fn explain(heading: &Heading, number: usize, account: &mut Account) {
    let name = heading.canonical_name();
    if heading.factor != 1.0 {
        // Some authors write B × 10³ for a column that is to be multiplied by that.
        let weight = if heading.factor == -1.0 { Weight::Note } else { Weight::Warning };
        let (holds, factor) = (heading.with_factor(&name), format::exact(heading.factor));
        account
            .say(weight, format!("column {number} is taken to hold {holds}, so its numbers were divided by {factor}"));
    }
    let unit = heading.unit.text();
    if heading.is_known() && unit.starts_with(['×', '*', '·']) {
        account.warn(format!(
            "column {number}: its numbers were multiplied as {} says; \
             if they have been multiplied already, put the factor before the name, as in 10^6 B",
            quoted(&unit)
        ));
    }
    if let Some(spec) =
        ColumnSpec::named(&name).filter(|spec| heading.meaning().is_none() && !heading.has_yielded && spec.is_state())
    {
        account.warn(format!(
            "column {number}: {} is no unit of {}, so no method can read {name}",
            quoted(&unit),
            spec.help
        ));
    }
    if name.starts_with("U(") || name.starts_with("U_") {
        account.warn(format!(
            "column {number}: {name} is taken for an expanded uncertainty, and is not used; if it is a standard one, \
             --column \"{number}=sigma_…\" says so"
        ));
    }
}

/// The unit of column `number`, and what to add to its cells to make a gauge pressure absolute.
pub fn unit_of(
    heading: &Heading,
    number: usize,
    ambient: Option<f64>,
    account: &mut Account,
) -> Result<(Option<Unit>, f64)> {
    let meaning = heading.meaning().filter(|meaning| meaning.dimension() != Dimension::NONE);
    let trouble = match &heading.unit {
        WrittenUnit::Known(unit) => {
            if ["amagat", "amg"].contains(&unit.label()) {
                account.warn(format!("column {number}: an amagat was taken as the ideal gas's 44.615 mol/m3"));
            }
            return Ok((Some(unit.clone()).filter(|unit| !unit.is_one()), 0.0));
        }
        WrittenUnit::Gauge(unit) => match ambient {
            _ if columns::uncertain_name(&heading.name).is_some() => return Ok((Some(unit.clone()), 0.0)),
            Some(ambient) => return Ok((Some(unit.clone()), unit.express(ambient))),
            None => bail!("gauge pressures need the ambient pressure; give --ambient, or a line \"# {AMBIENT} = …\""),
        },
        WrittenUnit::Absent if meaning.is_none() => return Ok((None, 0.0)),
        WrittenUnit::Absent => format!("{} has no unit", quoted(&heading.name)),
        WrittenUnit::Unknown(_) if signals::repeats_its_form(heading)? => return Ok((None, 0.0)),
        WrittenUnit::Unknown(text) => Unit::why_unknown(text),
    };
    if let Some(meaning) = meaning.filter(|meaning| meaning.is_state()) {
        let example = Unit::si(meaning.dimension()).heading(meaning.name);
        bail!("{trouble}; write one into the heading, or give it as in --column \"{number}={example}\"");
    }
    // A fraction in mol% or an uncertainty in an unknown unit would be taken for a pure number.
    let is_scaled =
        heading.meaning().is_some_and(|meaning| [&columns::X1, &columns::W1, &columns::Z].contains(&meaning));
    if is_scaled && heading.unit.text().contains(['%', '‰']) {
        bail!("{trouble}; a percentage is x1 (%) by moles and w1 (%) by mass, as in --column \"{number}=w1 (%)\"");
    }
    account.warn(format!("column {number}: {trouble}, so its numbers are kept as written"));
    Ok((None, 0.0))
}
