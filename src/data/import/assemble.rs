//! Applying the user's corrections to a table, and putting its dataset together.

use indexmap::IndexMap;

use super::cells::{AMBIENT, Table};
use super::decimal::find_notation;
use super::heading::{Heading, WrittenUnit};
use super::layout::{Assignment, Layout, split_assignment};
use super::{ColumnFix, Reader, Sheet};
use crate::data::{Cells, Column, Dataset, columns};
use crate::error::{Error, Result, bail, quoted, unknown_name};
use crate::units::{DecimalMark, Dimension, Notation, Quantity, format};

impl Reader<'_> {
    pub(super) fn assemble(&mut self, sheet: &Sheet, mut layout: Layout) -> Result<Dataset> {
        let mut headings = self.corrected_headings(&layout.headings)?;
        self.keep_named_columns(sheet, &layout, &mut headings)?;
        let kept: Vec<usize> = (0..headings.len()).filter(|&index| headings[index].is_some()).collect();
        let notation = find_notation(sheet, &layout.rows, &kept, self.options.decimal, &mut self.warnings)?;
        let mut settings = self.settings(&layout.settings, notation);
        let ambient = self.options.ambient.clone().or(settings.shift_remove(AMBIENT));
        let ambient = ambient.map(|text| ambient_pressure(&text).map_err(|error| error.at("the ambient pressure")));
        for text in &self.options.constants {
            let Some((name, value)) = split_assignment(text) else {
                bail!("the constant {} is not of the form \"T=35.2 °C\"", quoted(text));
            };
            layout.blocks.push(Assignment { name: name.to_owned(), value: value.to_owned(), line: 0, rows_above: 0 });
        }

        let is_gauge = |text: &str| {
            matches!(WrittenUnit::parse(text.trim_start_matches(|c: char| !c.is_alphabetic())), WrittenUnit::Gauge(_))
        };
        let has_gauge = headings.iter().flatten().any(|heading| matches!(heading.unit, WrittenUnit::Gauge(_)))
            || layout.blocks.iter().any(|block| is_gauge(&block.value));
        if ambient.is_some() && !has_gauge {
            let unused = "the ambient pressure was not added, because no column has a gauge unit such as barg";
            if self.options.ambient.is_some() {
                bail!("{unused}; give one, as in --column \"2=P (barg)\"");
            }
            self.warnings.push(unused.to_owned());
        }

        let table = Table { sheet, layout: &layout, notation, ambient: ambient.transpose()? };
        let mut columns = Vec::new();
        for (index, heading) in headings.iter().enumerate() {
            if let Some(heading) = heading {
                columns.extend(table.column(index, heading, &mut self.warnings)?);
            }
        }
        let from_blocks = table.block_columns(&columns, &mut self.warnings)?;
        columns.splice(0..0, from_blocks);
        tell_twins_apart(&mut columns)?;
        make_uncertainties_absolute(&mut columns);
        let lines = layout.rows.iter().map(|&row| sheet.line(row)).collect();
        Ok(Dataset { name: String::new(), source: None, notes: layout.notes, settings, lines, columns })
    }

    /// The headings after the user's corrections; `None` for a column to skip.
    fn corrected_headings(&mut self, written: &[String]) -> Result<Vec<Option<Heading>>> {
        let original: Vec<Heading> = written.iter().map(|text| Heading::parse(text)).collect();
        let mut headings: Vec<Option<Heading>> = original.iter().cloned().map(Some).collect();
        for fix in &self.options.columns {
            let by_number = fix.column.parse::<usize>().ok().filter(|n| (1..=written.len()).contains(n)).map(|n| n - 1);
            let is_named = |&index: &usize| {
                [&written[index], &original[index].name].iter().any(|name| name.eq_ignore_ascii_case(&fix.column))
            };
            let Some(index) = by_number.or_else(|| (0..written.len()).find(is_named)) else {
                return Err(Error::input(unknown_name("column", &fix.column, original.iter().map(|h| &h.name))));
            };
            let mut heading = Heading::parse(&fix.heading);
            if heading.unit == WrittenUnit::Absent {
                heading.unit = original[index].unit.clone();
            }
            headings[index] = (fix.heading != ColumnFix::SKIP).then_some(heading);
        }
        let understood = |heading: &Option<Heading>| match heading {
            Some(heading) if heading.meaning().is_none() => [heading.name.clone(), heading.unit.text()],
            Some(heading) => [heading.canonical_name(), heading.unit.text()],
            None => [ColumnFix::SKIP.to_owned(), String::new()],
        };
        self.preview.understood = headings.iter().map(understood).collect();
        Ok(headings)
    }

    fn keep_named_columns(&mut self, sheet: &Sheet, layout: &Layout, headings: &mut [Option<Heading>]) -> Result<()> {
        if headings.iter().flatten().all(|heading| heading.name.is_empty()) {
            bail!(
                "line {}: the table has no headings; name its columns and units, as in --column \"1=T (K)\"",
                sheet.line(layout.rows[0])
            );
        }
        for (index, slot) in headings.iter_mut().enumerate() {
            if slot.take_if(|heading| heading.name.is_empty()).is_some()
                && layout.rows.iter().any(|&row| !sheet.cell(row, index).is_empty())
            {
                let number = index + 1;
                self.warnings
                    .push(format!("column {number} has no heading and was left out; --column \"{number}=…\" names it"));
            }
        }
        Ok(())
    }

    fn settings(&mut self, assignments: &[Assignment], notation: Notation) -> IndexMap<String, String> {
        let mut settings = IndexMap::new();
        for Assignment { name, value, line, .. } in assignments {
            let has_comma = notation.decimal == DecimalMark::Comma && Quantity::split(value, notation).is_some();
            // A comma before a space parts a list.
            let pointed = || value.split(", ").map(|item| item.replace(',', ".")).collect::<Vec<_>>().join(", ");
            let value = if has_comma { pointed() } else { value.clone() };
            if settings.insert(name.clone(), value.clone()).is_some_and(|earlier| earlier != value) {
                self.warnings
                    .push(format!("line {line}: {name} is set again, and this value holds for the whole file"));
            }
        }
        settings
    }
}

fn tell_twins_apart(columns: &mut [Column]) -> Result<()> {
    let mut seen: IndexMap<String, usize> = IndexMap::new();
    for column in columns {
        let count = *seen.entry(column.name.clone()).and_modify(|count| *count += 1).or_insert(1);
        if count > 1 && columns::ALL.iter().any(|meaning| meaning.name == column.name) {
            bail!(
                "two columns both mean {}; rename or skip one, as in --column \"3=skip\", or pick one table's --cells",
                column.name
            );
        } else if count > 1 {
            column.name = format!("{}_{count}", column.name);
        }
    }
    Ok(())
}

/// Turns an uncertainty in % or ppm into one in the unit of its quantity.
fn make_uncertainties_absolute(all: &mut [Column]) {
    for index in 0..all.len() {
        let sigmas = &all[index];
        let relative = sigmas.unit.as_ref().filter(|unit| unit.dimension() == Dimension::NONE);
        let of = all.iter().find(|other| {
            relative.is_some() && columns::sigma_name(&other.name) == sigmas.name && other.unit != sigmas.unit
        });
        let (Some(relative), Some(of), Cells::Numbers(fractions)) = (relative, of, &sigmas.cells) else { continue };
        let unit = of.unit_or_one();
        let absolute = |(row, fraction): (usize, &Option<f64>)| {
            let si = relative.to_si((*fraction)?) * unit.to_si(of.number(row)?).abs();
            Some(format::tidy(unit.difference().express(si))).filter(|sigma| sigma.is_finite())
        };
        let cells = Cells::Numbers(fractions.iter().enumerate().map(absolute).collect());
        all[index] = Column { name: sigmas.name.clone(), unit: of.unit.clone(), cells };
    }
}

fn ambient_pressure(text: &str) -> Result<f64> {
    match Quantity::parse(text)?.to_si(Dimension::PRESSURE, None)? {
        pressure if pressure >= 1e3 => Ok(pressure),
        _ => bail!("{} is too low to be one; a bare number is in Pa", quoted(text)),
    }
}
