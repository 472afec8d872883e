//! Reading the cells of a table into columns of numbers with units.

use indexmap::IndexMap;

use super::Sheet;
use super::decimal::looks_numeric;
use super::heading::{Heading, WrittenUnit};
use super::layout::{Assignment, Layout};
use crate::data::columns::{self, Content};
use crate::data::{Cells, Column};
use crate::error::{Result, bail, counted, quoted};
use crate::units::{Dimension, Notation, Quantity, Unit, format};

/// The setting that gives the ambient pressure inside a file.
pub const AMBIENT: &str = "P_ambient";

/// A table whose notation is known.
pub struct Table<'a> {
    pub sheet: &'a Sheet,
    pub layout: &'a Layout,
    pub notation: Notation,
    pub ambient: Option<f64>,
}

impl Table<'_> {
    /// A column, followed by that of its uncertainties if its cells carry any.
    pub fn column(&self, index: usize, heading: &Heading, warnings: &mut Vec<String>) -> Result<Vec<Column>> {
        let name = heading.canonical_name();
        let texts = || self.layout.rows.iter().map(|&row| self.sheet.cell(row, index));
        let must_be_numbers = match heading.meaning() {
            Some(meaning) => meaning.content != Content::Label,
            None => heading.unit.unit().is_some_and(|unit| !unit.is_one()),
        };
        // The NIST WebBook's words for a property that does not exist.
        let is_gap = |text: &str| text.is_empty() || (must_be_numbers && matches!(text, "undefined" | "infinite"));
        if texts().all(str::is_empty) && heading.meaning().is_none() {
            return Ok(Vec::new());
        }
        if !must_be_numbers && !texts().all(|text| is_gap(text) || looks_numeric(text, true)) {
            return Ok(vec![Column { name, unit: None, cells: Cells::Text(texts().map(From::from).collect()) }]);
        }

        let place = |line: u32| format!("line {line}, column {} ({})", index + 1, heading.name);
        let heading_line = self.layout.heading_line.unwrap_or_else(|| self.sheet.line(self.layout.rows[0]));
        let (unit, offset) =
            self.unit_of(heading, index + 1, warnings).map_err(|error| error.at(place(heading_line)))?;
        let (mut values, mut sigmas) = (Vec::with_capacity(self.layout.rows.len()), Vec::new());
        let mut told_of_gaps = false;
        for (&row, text) in self.layout.rows.iter().zip(texts()) {
            let notation = if self.sheet.is_stored_number(row, index) { Notation::PLAIN } else { self.notation };
            let number =
                notation.parse(text).filter(|n| unit.as_ref().is_none_or(|unit| unit.to_si(n.value).is_finite()));
            if number.is_none() && !is_gap(text) {
                let is_marked_otherwise = looks_numeric(text, true) && notation.parse(text).is_none();
                let hint = if is_marked_otherwise { " with the file's decimal mark; --decimal sets it" } else { "" };
                bail!("{}: {} is not a number{hint}", place(self.sheet.line(row)), quoted(text));
            }
            if number.is_none() && !text.is_empty() && !std::mem::replace(&mut told_of_gaps, true) {
                warnings.push(format!("{}: {} was read as an empty cell", place(self.sheet.line(row)), quoted(text)));
            }
            if let Some(sigma) = number.and_then(|number| number.sigma) {
                sigmas.resize(self.layout.rows.len(), None);
                sigmas[values.len()] = Some(sigma);
            }
            values.push(number.map(|n| if offset == 0.0 { n.value } else { format::tidy(n.value + offset) }));
        }
        let is_state = heading.meaning().is_some_and(|meaning| matches!(meaning.content, Content::State(_)));
        if let Some(first) = texts().position(str::is_empty).filter(|_| is_state) {
            let count = counted(texts().filter(|text| text.is_empty()).count(), "empty cell");
            warnings.push(format!(
                "{}: the first of the column's {count}",
                place(self.sheet.line(self.layout.rows[first]))
            ));
        }
        if name.starts_with("U(") || name.starts_with("U_") {
            let number = index + 1;
            warnings.push(format!("column {number}: {name} is taken for an expanded uncertainty, and is not used; if it is a standard one, --column \"{number}=sigma_…\" says so"));
        }
        let sigmas = (!sigmas.is_empty()).then(|| Column {
            name: columns::sigma_name(&name),
            unit: unit.clone(),
            cells: Cells::Numbers(sigmas),
        });
        Ok([Column { name, unit, cells: Cells::Numbers(values) }].into_iter().chain(sigmas).collect())
    }

    /// A column's unit, and what to add to its cells to make a gauge pressure absolute.
    fn unit_of(&self, heading: &Heading, number: usize, warnings: &mut Vec<String>) -> Result<(Option<Unit>, f64)> {
        let meaning = heading.meaning().filter(|meaning| meaning.dimension() != Dimension::NONE);
        let trouble = match &heading.unit {
            WrittenUnit::Known(unit) => {
                if unit.label().to_lowercase().starts_with("am") {
                    warnings.push(format!("column {number}: an amagat was taken as the ideal gas's 44.615 mol/m3"));
                }
                return Ok((Some(unit.clone()).filter(|unit| !unit.is_one()), 0.0));
            }
            WrittenUnit::Gauge(unit) => match self.ambient {
                _ if columns::uncertain_name(&heading.name).is_some() => return Ok((Some(unit.clone()), 0.0)),
                Some(ambient) => return Ok((Some(unit.clone()), unit.express(ambient))),
                None => {
                    bail!("gauge pressures need the ambient pressure; give --ambient, or a line \"# {AMBIENT} = …\"")
                }
            },
            WrittenUnit::Absent if meaning.is_none() => return Ok((None, 0.0)),
            WrittenUnit::Absent => format!("{} has no unit", quoted(&heading.name)),
            WrittenUnit::Unknown(text) => format!("{} is not a known unit", quoted(text)),
        };
        match meaning {
            Some(meaning) if matches!(meaning.content, Content::State(_)) => {
                let example = Unit::si(meaning.dimension()).heading(meaning.name);
                bail!("{trouble}; write one into the heading, or give it as in --column \"{number}={example}\"")
            }
            _ => warnings.push(format!("column {number}: {trouble}, so its numbers are kept as written")),
        }
        Ok((None, 0.0))
    }

    /// The columns that lines such as `T = 300.01 K` stand for.
    pub fn block_columns(&self, taken: &[Column], warnings: &mut Vec<String>) -> Result<Vec<Column>> {
        let mut groups: IndexMap<String, Vec<&Assignment>> = IndexMap::new();
        for block in &self.layout.blocks {
            groups.entry(Heading::parse(&block.name).canonical_name()).or_default().push(block);
        }
        let mut columns = Vec::new();
        for (name, mut blocks) in groups {
            blocks.sort_by_key(|block| block.rows_above);
            if taken.iter().any(|column| column.name == name) {
                warnings.push(format!("{}: the table's own column {name} was used instead", block_place(blocks[0])));
            } else {
                columns.push(self.block_column(name, &blocks, warnings)?);
            }
        }
        Ok(columns)
    }

    fn block_column(&self, name: String, blocks: &[&Assignment], warnings: &mut Vec<String>) -> Result<Column> {
        let block_of = |row: usize| blocks.partition_point(|block| block.rows_above <= row).checked_sub(1);
        let rows = 0..self.layout.rows.len();
        let split = |block: &Assignment| {
            let readings = [self.notation, Notation::PLAIN].map(|notation| Quantity::split(&block.value, notation));
            let (value, unit) = readings.into_iter().flatten().min_by_key(|(_, rest)| rest.len())?;
            // In "340 K (second day)" the bracket is a remark.
            let bare = unit.split(" (").next().filter(|_| WrittenUnit::parse(unit).unit().is_none()).unwrap_or(unit);
            Some((value, bare.trim_end_matches(':').to_owned()))
        };
        let meaning = columns::ALL.iter().find(|meaning| meaning.name == name && meaning.content != Content::Label);
        if meaning.is_none() && blocks.iter().any(|block| split(block).is_none()) {
            let texts = rows.map(|row| block_of(row).map(|index| blocks[index].value.clone()).unwrap_or_default());
            return Ok(Column { name, unit: None, cells: Cells::Text(texts.collect()) });
        }
        let mut shared_unit = None;
        let mut read = |block: &Assignment| {
            let Some((value, unit_text)) = split(block) else { bail!("{} is not a number", quoted(&block.value)) };
            let mut heading = Heading::parse(&block.name);
            if !unit_text.is_empty() {
                heading.unit = WrittenUnit::parse(&unit_text);
            }
            if heading.unit.unit().is_none() && meaning.is_some_and(|meaning| meaning.dimension() != Dimension::NONE) {
                bail!("{} has no known unit", quoted(&block.value));
            }
            let (unit, offset) = self.unit_of(&heading, 1, warnings)?;
            let unit = unit.unwrap_or_else(Unit::one);
            let shared: &Unit = shared_unit.get_or_insert_with(|| unit.clone());
            let si = Quantity { value: value + offset, unit: Some(unit) }.to_si(shared.dimension(), None)?;
            Ok(format::rounded(shared.express(si), 13))
        };
        let values = blocks.iter().map(|block| read(block).map_err(|error| error.at(block_place(block))));
        let values = values.collect::<Result<Vec<f64>>>()?;
        let cells = Cells::Numbers(rows.map(|row| block_of(row).map(|index| values[index])).collect());
        Ok(Column { name, unit: shared_unit.filter(|unit| !unit.is_one()), cells })
    }
}

fn block_place(block: &Assignment) -> String {
    if block.line == 0 {
        format!("the constant {}", block.name)
    } else {
        format!("line {}, {}", block.line, block.name)
    }
}
