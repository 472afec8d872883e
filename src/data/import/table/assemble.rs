//! From a sheet to its dataset.

use indexmap::{IndexMap, IndexSet};

use super::cells::{AMBIENT, Table};
use super::corrections::{self, TableColumn};
use super::decimal::find_notation;
use super::heading::WrittenUnit;
use super::labels::{self, Assignment, split_assignment};
use super::layout::{Block, Layout, Placed};
use super::panels::{self, Label, Panel};
use super::words::speaks_of_gauge_pressure;
use super::{review, stack, written_once};
use crate::data::columns::{self, ColumnSpec};
use crate::data::import::account::{Account, Reason};
use crate::data::import::{ImportOptions, Preview, Sheet};
use crate::data::{Cells, Column, Dataset};
use crate::error::{Result, bail, quoted};
use crate::units::{DecimalMark, Dimension, Notation, Quantity, format};

/// One reading of one sheet.
pub struct Assembly<'a> {
    pub sheet: &'a Sheet,
    pub options: &'a ImportOptions,
    pub preview: &'a mut Preview,
    pub account: &'a mut Account,
}

impl Assembly<'_> {
    pub fn dataset(mut self) -> Result<Dataset> {
        let (sheet, constants) = (self.sheet, self.constants()?);
        let given: Vec<String> = constants.iter().map(Assignment::column_name).collect();
        let layout = Layout::find(sheet, &given, self.account)?;
        let mut panels = self.panels(&layout)?;
        for panel in &mut panels {
            self.add_constants(panel, &constants);
        }
        let cells = panels.iter().flat_map(|panel| {
            panel.rows.iter().flat_map(|row| panel.columns.iter().map(|column| (*row, column.index)))
        });
        let notation = find_notation(sheet, cells, self.options.decimal.or(sheet.decimal), self.account)?;
        let mut settings = settings(sheet, &layout.settings, notation);
        let ambient = self.ambient(settings.shift_remove(AMBIENT), &panels)?;
        if let Some(note) = layout.notes.iter().find(|note| ambient.is_none() && speaks_of_gauge_pressure(note)) {
            self.account.warn(format!("it says {}, but its pressures are read as absolute; those above the ambient one need a unit such as barg", quoted(note)));
        }
        let tables = panels.iter().map(|panel| self.table(&Table { sheet, panel, notation, ambient }));
        let dataset = stack::stacked(tables.collect::<Result<_>>()?)?;
        review::list_unused_columns(&dataset, self.account);
        review::warn_of_several_gases(&dataset, self.account);
        Ok(Dataset { notes: [sheet.notes.clone(), layout.notes].concat(), settings, ..dataset })
    }

    fn constants(&self) -> Result<Vec<Assignment>> {
        let mut constants: Vec<Assignment> = Vec::new();
        for text in &self.options.constants {
            let Some((name, value)) = split_assignment(text) else {
                bail!("the constant {} is not of the form \"T=35.2 °C\"", quoted(text));
            };
            let own = Assignment::stated(name, value);
            if let Some(other) = constants.iter().find(|other| other.column_name() == own.column_name()) {
                bail!(
                    "it has two constants for one column, {} and {}; keep one",
                    quoted(&other.text()),
                    quoted(&own.text())
                );
            }
            constants.push(own);
        }
        Ok(constants)
    }

    /// The simple tables that the blocks come to. A block that has nothing in common with the main one is left out.
    fn panels(&mut self, layout: &Layout) -> Result<Vec<Panel>> {
        let sheet = self.sheet;
        let is_known = |block: &Block| corrections::as_written(block).iter().any(|column| column.heading.is_known());
        // Of equals, the first.
        let main = layout.blocks.iter().rev().max_by_key(|block| (is_known(block), block.rows.len()));
        let Some(main) = main else { bail!("it holds no rows of numbers") };
        self.preview.headings.clone_from(&main.headings);
        let (fixes, targets) = (&self.options.columns, corrections::targets(&self.options.columns, main)?);
        let meanings = |columns: &[TableColumn]| -> IndexSet<&str> {
            columns.iter().filter(|own| !own.is_skipped).filter_map(|own| Some(own.heading.meaning()?.name)).collect()
        };
        let of_main = corrections::corrected(main, main, fixes, &targets, self.account);
        self.preview.understood = of_main.iter().map(TableColumn::understood).collect();

        let (mut panels, wanted) = (Vec::new(), meanings(&of_main));
        let mut labels = LabelsInForce { waiting: &layout.labels, present: IndexMap::new() };
        for block in &layout.blocks {
            let (mut columns, labels) =
                (corrections::corrected(block, main, fixes, &targets, self.account), labels.of(block));
            let own = meanings(&columns);
            let is_part = !own.is_disjoint(&wanted) && (block.rows.len() > 2 || own.is_superset(&wanted));
            if !is_part && block.headings != main.headings {
                let header = block.header.iter().flat_map(|header| &header.rows);
                header
                    .chain(&block.rows)
                    .for_each(|row| self.account.pass_over(Reason::OtherTable, sheet.line(*row), ""));
                continue;
            }
            if let Some(header) = block.header.as_ref().filter(|_| !panels.is_empty()) {
                let line = sheet.line(header.rows.iter().copied().min().unwrap_or(header.row));
                self.account.pass_over(Reason::NewHeadings, line, "");
            }
            corrections::keep_named(sheet, block, &mut columns, self.account)?;
            panels.extend(panels::split(sheet, block, columns, &labels, self.account)?);
        }
        if panels.is_empty() {
            bail!("it holds no rows of numbers");
        }
        for panel in &mut panels {
            corrections::settle_meanings(&mut panel.columns);
            written_once::set_heads_apart(sheet, panel);
        }
        Ok(panels)
    }

    /// A constant outranks a label above the first row. A sheet's name, such as `300 K`, yields to any other temperature.
    fn add_constants(&mut self, panel: &mut Panel, constants: &[Assignment]) {
        let first = panel.rows[0];
        for constant in constants {
            let is_outranked =
                |label: &mut Label| label.from < first && label.assignment.column_name() == constant.column_name();
            for Label { assignment, line, .. } in panel.labels.extract_if(.., is_outranked) {
                let (line, [own, given]) =
                    (line.unwrap_or_default(), [&assignment, constant].map(|own| quoted(&own.text())));
                self.account.warn(format!("line {line}: {own} is not used, as the constant {given} takes its place"));
            }
            panel.labels.push(Label { assignment: constant.clone(), from: 0, line: None });
        }
        let is_temperature =
            |meaning: Option<&ColumnSpec>| meaning.is_some_and(|own| [&columns::T, &columns::T90].contains(&own));
        let has_temperature = panel.labels.iter().any(|label| is_temperature(label.assignment.meaning()))
            || panel.columns.iter().any(|column| is_temperature(column.heading.meaning()));
        if let [named] = &labels::in_text(&self.sheet.name, false)[..]
            && is_temperature(named.meaning())
            && !has_temperature
        {
            self.account.note(format!("the sheet's name is taken to say {}", named.text()));
            panel.labels.push(Label { assignment: named.clone(), from: 0, line: None });
        }
    }

    /// The ambient pressure that the user gives, or else the file's.
    fn ambient(&mut self, in_file: Option<String>, panels: &[Panel]) -> Result<Option<f64>> {
        let Some(text) = self.options.ambient.clone().or(in_file) else { return Ok(None) };
        let is_gauge = |unit: &WrittenUnit| matches!(unit, WrittenUnit::Gauge(_));
        let unit_of =
            |label: &Label| WrittenUnit::parse(label.assignment.value.trim_start_matches(|c: char| !c.is_alphabetic()));
        let has_gauge = |panel: &Panel| {
            panel.columns.iter().any(|column| is_gauge(&column.heading.unit))
                || panel.labels.iter().any(|label| is_gauge(&unit_of(label)))
        };
        if !panels.iter().any(has_gauge) {
            let unused = "the ambient pressure was not added, because no column has a gauge unit such as barg";
            if self.options.ambient.is_some() {
                bail!("{unused}; give one, as in --column \"2=P (barg)\"");
            }
            self.account.warn(unused);
        }
        ambient_pressure(&text).map(Some).map_err(|error| error.at("the ambient pressure"))
    }

    fn table(&mut self, table: &Table<'_>) -> Result<Dataset> {
        let rows = &table.panel.rows;
        let mut dataset =
            Dataset { lines: rows.iter().map(|&row| self.sheet.line(row)).collect(), ..Dataset::default() };
        check_twins(&table.panel.columns)?;
        for column in &table.panel.columns {
            table.read(column, &mut dataset, self.account)?;
        }
        let from_labels = table.label_columns(&dataset.columns, self.account)?;
        dataset.columns.splice(0..0, from_labels);
        number_twins(&mut dataset.columns);
        make_uncertainties_absolute(&mut dataset.columns);
        let is_end = |place: &usize| dataset.lines.get(place + 1).is_none_or(|next| *next > dataset.lines[*place] + 1);
        review::warn_of_summaries(&dataset, &Vec::from_iter((0..rows.len()).filter(is_end)), self.account);
        Ok(dataset)
    }
}

/// A walk down the labels, block by block.
struct LabelsInForce<'a> {
    waiting: &'a [Placed],
    /// By the name of the column.
    present: IndexMap<String, Vec<Placed>>,
}

impl LabelsInForce<'_> {
    /// The last row of labels of each name above a block, and all those inside it.
    fn of(&mut self, block: &Block) -> Vec<Placed> {
        self.advance(block.rows[0]);
        let mut above: Vec<Placed> = self.present.values().flatten().cloned().collect();
        above.sort_by_key(|label| label.row);
        [above, self.advance(block.rows[block.rows.len() - 1])].concat()
    }

    /// Returns the labels that it passes on its way to `row`.
    fn advance(&mut self, row: usize) -> Vec<Placed> {
        let passed;
        (passed, self.waiting) = self.waiting.split_at(self.waiting.partition_point(|label| label.row < row));
        for label in passed {
            let own = self.present.entry(label.assignment.column_name()).or_default();
            own.retain(|earlier| earlier.row == label.row);
            own.push(label.clone());
        }
        passed.to_vec()
    }
}

fn settings(sheet: &Sheet, in_rows: &[Placed], notation: Notation) -> IndexMap<String, String> {
    let setting = |Placed { assignment: Assignment { name, value, .. }, .. }: &Placed| {
        let has_comma = notation.decimal == DecimalMark::Comma && Quantity::split(value, notation).is_some();
        // A comma before a space parts a list.
        let pointed = || value.split(", ").map(|item| item.replace(',', ".")).collect::<Vec<_>>().join(", ");
        (name.clone(), if has_comma { pointed() } else { value.clone() })
    };
    let of_format = sheet.settings.iter().map(|(name, value)| ((*name).to_owned(), value.clone()));
    of_format.chain(in_rows.iter().map(setting)).collect()
}

fn check_twins(columns: &[TableColumn]) -> Result<()> {
    let mut seen: IndexMap<&str, usize> = IndexMap::new();
    for (meaning, second) in columns.iter().filter_map(|column| Some((column.heading.meaning()?, column.index + 1))) {
        if let Some(first) = seen.insert(meaning.name, second) {
            bail!(
                "two columns both mean {}, numbers {first} and {second}; put a label such as T = 300 K over each table, \
                 or skip one, as in --column \"{second}=skip\", or pick one table's --cells",
                meaning.name
            );
        }
    }
    Ok(())
}

fn number_twins(columns: &mut [Column]) {
    let mut taken: IndexSet<String> = IndexSet::new();
    for column in columns {
        let numbered = (2..).map(|number| format!("{}_{number}", column.name));
        let free = std::iter::once(column.name.clone()).chain(numbered).find(|name| !taken.contains(name));
        column.name = free.unwrap_or_default();
        taken.insert(column.name.clone());
    }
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
