//! The columns that labels such as `T = 300.01 K` stand for.

use indexmap::IndexMap;

use super::cells::{Table, unit_of};
use super::heading::{Heading, WrittenUnit};
use super::labels::Wording;
use super::panels::Label;
use crate::data::columns::{ColumnSpec, Content};
use crate::data::import::account::{Account, Weight, line_ranges};
use crate::data::{Cells, Column};
use crate::error::{Result, bail, listed, quoted};
use crate::units::{Dimension, Notation, Quantity, Unit, format};

/// A label's value in its parts.
struct Value<'a> {
    number: f64,
    unit: &'a str,
    /// Whether it has an uncertainty, or a remark as in `340 K (second day)`.
    says_more: bool,
}

impl Label {
    fn place(&self) -> String {
        match self.line {
            Some(line) => format!("line {line}, {}", self.assignment.name),
            None => format!("the constant {}", self.assignment.name),
        }
    }

    fn value(&self, notation: Notation) -> Option<Value<'_>> {
        let text = self.assignment.value.trim();
        let readings = [notation, Notation::PLAIN].map(|notation| Some((notation, Quantity::split(text, notation)?)));
        let (notation, (number, rest)) = readings.into_iter().flatten().min_by_key(|(_, (_, rest))| rest.len())?;
        let has_sigma = notation.parse(&text[..text.len() - rest.len()]).is_some_and(|own| own.sigma.is_some());
        let unit = rest.split(" (").next().filter(|_| WrittenUnit::parse(rest).unit().is_none()).unwrap_or(rest);
        Some(Value { number, unit: unit.trim_end_matches(':'), says_more: has_sigma || unit.len() < rest.len() })
    }
}

impl Table<'_> {
    /// Those that the table does not have as columns of its own, which are `taken`.
    pub fn label_columns(&self, taken: &[Column], account: &mut Account) -> Result<Vec<Column>> {
        let mut groups: IndexMap<String, Vec<&Label>> = IndexMap::new();
        for label in &self.panel.labels {
            groups.entry(label.assignment.column_name()).or_default().push(label);
        }
        let mut columns = Vec::new();
        for (name, mut labels) in groups {
            labels.sort_by_key(|label| label.from);
            let loose: Vec<&Label> =
                labels.iter().copied().filter(|label| label.assignment.wording < Wording::Stated).collect();
            if taken.iter().any(|column| column.name == name) {
                let weight = if loose.len() == labels.len() { Weight::Detail } else { Weight::Warning };
                let lines: Vec<u32> = labels.iter().filter_map(|label| label.line).collect();
                let place =
                    if lines.is_empty() { labels[0].place() } else { format!("{}, {name}", line_ranges(lines)) };
                account.say(weight, format!("{place}: the table's own column {name} was used instead"));
                continue;
            }
            if let Some(lines) =
                loose.iter().map(|label| label.line).collect::<Option<Vec<u32>>>().filter(|lines| !lines.is_empty())
            {
                let texts = listed(loose.iter().map(|label| label.assignment.text()));
                account.note(format!("{}: taken to say {texts}, for the rows below", line_ranges(lines)));
            }
            columns.push(self.label_column(name, &labels, account)?);
        }
        Ok(columns)
    }

    fn label_column(&self, name: String, labels: &[&Label], account: &mut Account) -> Result<Column> {
        let label_of = |row: &usize| labels.partition_point(|label| label.from <= *row).checked_sub(1);
        let own_labels = self.panel.rows.iter().map(label_of);
        let meaning = ColumnSpec::named(&name).filter(|meaning| meaning.content != Content::Label);
        let is_number = |label: &&Label| {
            label
                .value(self.notation)
                .is_some_and(|value| value.unit.is_empty() || WrittenUnit::parse(value.unit).unit().is_some())
        };
        if meaning.is_none() && !labels.iter().all(is_number) {
            let text =
                |index: Option<usize>| index.map(|index| labels[index].assignment.value.clone()).unwrap_or_default();
            return Ok(Column { name, unit: None, cells: Cells::Text(own_labels.map(text).collect()) });
        }
        let mut shared_unit = None;
        let mut read = |label: &Label| {
            let text = quoted(&label.assignment.value);
            let Some(value) = label.value(self.notation) else { bail!("{text} is not a number") };
            let mut heading = Heading::parse(&label.assignment.name);
            if !value.unit.is_empty() {
                heading.unit = WrittenUnit::parse(value.unit);
            }
            let is_pure = meaning.is_none_or(|meaning| meaning.dimension() == Dimension::NONE);
            match (heading.unit.unit(), meaning) {
                (None, _) if !is_pure || !value.unit.is_empty() => bail!("{text} has no known unit"),
                (Some(unit), Some(meaning)) if !meaning.suits(unit) => bail!("{text} is no {}", meaning.help),
                _ => {}
            }
            if value.says_more {
                account.note(format!("{}: of {text}, only the value and its unit are used", label.place()));
            }
            let (unit, offset) = unit_of(&heading, 1, self.ambient, account)?;
            let unit = unit.unwrap_or_else(Unit::one);
            let shared: &Unit = shared_unit.get_or_insert_with(|| unit.clone());
            let si = Quantity { value: value.number / heading.factor + offset, unit: Some(unit) }
                .to_si(shared.dimension(), None)?;
            match format::rounded(shared.express(si), 13) {
                number if number.is_finite() => Ok(number),
                _ => bail!("{text} is too large"),
            }
        };
        let values = labels.iter().map(|label| read(label).map_err(|error| error.at(label.place())));
        let values = values.collect::<Result<Vec<f64>>>()?;
        let cells = Cells::Numbers(own_labels.map(|index| index.map(|index| values[index])).collect());
        Ok(Column { name, unit: shared_unit.filter(|unit| !unit.is_one()), cells })
    }
}
