//! From a block's headings, as written and as the user corrected them, to the meanings of its columns.

use super::heading::{Heading, WrittenUnit};
use super::labels::{self, Assignment};
use super::layout::Block;
use super::signals;
use super::strokes;
use crate::data::columns::{self, ColumnSpec, Content};
use crate::data::import::account::Account;
use crate::data::import::{ColumnFix, Recognition, Sheet, UnderstoodColumn};
use crate::data::names;
use crate::error::{Error, Result, bail, listed_in_full, quoted, unknown_name};
use crate::units::Dimension;

#[derive(Clone)]
pub struct TableColumn {
    /// Its place in the sheet.
    pub index: usize,
    pub heading: Heading,
    /// What its heading says of its rows, as `at 300 K` does.
    pub label: Option<Assignment>,
    pub is_skipped: bool,
}

impl TableColumn {
    /// Its name and its unit, for the user to correct.
    pub fn understood(&self) -> UnderstoodColumn {
        let heading = &self.heading;
        let (name, unit) = match () {
            () if self.is_skipped => (ColumnFix::SKIP.to_owned(), String::new()),
            () if heading.is_known() => (heading.with_factor(&heading.canonical_name()), heading.unit.text()),
            () => (heading.name.clone(), heading.unit.text()),
        };
        let spec = heading.meaning().or(ColumnSpec::named(&heading.name)).filter(|spec| spec.content != Content::Label);
        let recognition = match (spec, heading.unit.unit()) {
            _ if self.is_skipped => Recognition::Skipped,
            (Some(spec), Some(unit)) if !spec.suits(unit) && !columns::SIGNALS.contains(&spec) => {
                Recognition::WrongDimension(spec)
            }
            (Some(spec), None) if spec.dimension() != Dimension::NONE => Recognition::LacksUnit(spec),
            _ if heading.is_known() || self.label.is_some() => Recognition::Known,
            _ => Recognition::Unknown,
        };
        UnderstoodColumn { name, unit, recognition }
    }
}

/// A block's columns as the file has them.
pub fn as_written(block: &Block) -> Vec<TableColumn> {
    let whole: Vec<Heading> = block.headings.iter().map(|text| Heading::parse(text)).collect();
    // Beside a column of temperatures, "rho at 20 °C" is another quantity.
    let taken: Vec<&str> = whole.iter().filter_map(|heading| Some(heading.meaning()?.name)).collect();
    let is_free = |label: &Assignment| !taken.contains(&label.name.as_str());
    let column = |(index, text): (usize, &String)| {
        let labelled = labels::in_heading(text).filter(|(_, label)| is_free(label));
        let labelled = labelled.map(|(rest, label)| (Heading::parse(&rest), Some(label)));
        let (heading, label) = labelled.unwrap_or_else(|| (whole[index].clone(), None));
        TableColumn { index, heading, label, is_skipped: false }
    };
    block.headings.iter().enumerate().map(column).collect()
}

/// The column of the main block that each fix is for.
pub fn targets(fixes: &[ColumnFix], main: &Block) -> Result<Vec<usize>> {
    let (written, columns) = (&main.headings, as_written(main));
    let target = |fix: &ColumnFix| {
        let by_number = fix.column.parse::<usize>().ok().filter(|n| (1..=written.len()).contains(n)).map(|n| n - 1);
        let is_named = |&index: &usize| {
            [&written[index], &columns[index].heading.name].iter().any(|name| name.eq_ignore_ascii_case(&fix.column))
        };
        let by_meaning = || columns.iter().position(|own| own.heading.canonical_name() == fix.column);
        let unknown = || Error::input(unknown_name("column", &fix.column, columns.iter().map(|own| &own.heading.name)));
        by_number.or_else(|| (0..written.len()).find(is_named)).or_else(by_meaning).ok_or_else(unknown)
    };
    fixes.iter().map(target).collect()
}

/// A block's columns after the `fixes` for those `targets` of the `main` block. In another block, a fix goes to the
/// column with the same heading or, if it leaves the unit alone, the same name.
pub fn corrected(
    block: &Block,
    main: &Block,
    fixes: &[ColumnFix],
    targets: &[usize],
    account: &mut Account,
) -> Vec<TableColumn> {
    let written = as_written(block);
    let mut columns = written.clone();
    let mut fixed = Vec::new();
    for (fix, &target) in fixes.iter().zip(targets) {
        let (rest, label) = labels::in_heading(&fix.heading).unzip();
        let mut heading = Heading::parse(rest.as_ref().unwrap_or(&fix.heading));
        let has_unit = heading.unit != WrittenUnit::Absent;
        let is_target = |index: &usize| {
            block.headings[*index] == main.headings[target]
                || (!has_unit && written[*index].heading.name == Heading::parse(&main.headings[target]).name)
        };
        let Some(index) = (target..written.len()).take(1).chain(0..written.len()).find(is_target) else { continue };
        let original = &written[index];
        if !has_unit {
            heading.unit = original.heading.unit.clone();
        }
        if original.heading.factor != 1.0 && heading.factor == 1.0 && fix.heading != ColumnFix::SKIP {
            let (number, text) = (index + 1, quoted(&block.headings[index]));
            account.warn(format!(
                "column {number}: the sign or factor in {text} is not applied, as the column has a new heading"
            ));
        }
        let label = label.or_else(|| original.label.clone());
        columns[index] = TableColumn { index, heading, label, is_skipped: fix.heading == ColumnFix::SKIP };
        fixed.push(index);
    }
    for &index in &fixed {
        let Some(own) = uncertainty_of(&written, index).filter(|own| !fixed.contains(own)) else { continue };
        columns[own].is_skipped = columns[index].is_skipped;
        if columns[index].heading.meaning().is_some() || written[index].heading.is_known() {
            columns[own].heading.name = columns::sigma_name(&columns[index].heading.canonical_name());
        }
    }
    // In "rho, P (MPa) at 300 K, 320 K" the last column is a pressure too.
    for index in 1..columns.len() {
        if columns[index].heading.name.is_empty()
            && columns[index].label.is_some()
            && columns[index - 1].label.is_some()
        {
            columns[index].heading = columns[index - 1].heading.clone();
        }
    }
    strokes::name_strokes(columns.iter_mut().filter(|own| !own.is_skipped).map(|own| &mut own.heading).collect());
    signals::name_signals(columns.iter_mut().filter(|own| !own.is_skipped).map(|own| &mut own.heading).collect());
    columns
}

/// The column with the uncertainties of column `index`: the next, or any if no other column has the name.
fn uncertainty_of(columns: &[TableColumn], index: usize) -> Option<usize> {
    let (heading, name) = (&columns[index].heading, columns[index].heading.canonical_name());
    let is_own = |other: &usize| {
        let other = &columns[*other].heading;
        other.canonical_name() == columns::sigma_name(&name)
            || columns::uncertain_name(&other.name) == Some(&heading.name)
    };
    let is_alone = columns.iter().filter(|other| other.heading.canonical_name() == name).count() == 1;
    (index + 1..columns.len()).take(1).chain(0..if is_alone { columns.len() } else { 0 }).find(is_own)
}

/// Leaves out the columns that are skipped or have no name.
pub fn keep_named(sheet: &Sheet, block: &Block, columns: &mut Vec<TableColumn>, account: &mut Account) -> Result<()> {
    columns.retain(|column| !column.is_skipped);
    let line = sheet.line(block.header.as_ref().map_or(block.rows[0], |header| header.row));
    let bare: Vec<&TableColumn> =
        columns.iter().filter(|own| own.heading.name.is_empty() && own.label.is_some()).collect();
    if let Some(first) = bare.first() {
        let labels = listed_in_full(bare.iter().map(|own| quoted(&block.headings[own.index])));
        bail!(
            "line {line}: {labels} do not say what their columns hold; name the first, as in --column \"{}={}\"",
            first.index + 1,
            if columns.iter().any(|own| own.heading.meaning() == Some(&columns::P)) {
                "rho (mol/L)"
            } else {
                "P (MPa)"
            }
        );
    }
    if columns.iter().all(|column| column.heading.name.is_empty()) {
        if Heading::parse(sheet.cell(block.rows[0], 0)).is_known() {
            bail!("line {line}: a bare number is no heading; say what its column holds, as in Z at 300 K");
        }
        bail!("line {line}: the table has no headings; name its columns and units, as in --column \"1=T (K)\"");
    }
    for column in columns.extract_if(.., |column| column.heading.name.is_empty()) {
        if block.rows.iter().any(|&row| !sheet.cell(row, column.index).is_empty()) {
            let number = column.index + 1;
            account.warn(format!("column {number} has no heading and was left out; --column \"{number}=…\" names it"));
        }
    }
    Ok(())
}

/// Settles the meanings within one table. A column with a further name yields to another of the same meaning.
pub fn settle_meanings(columns: &mut [TableColumn]) {
    let meanings: Vec<Option<&ColumnSpec>> = columns.iter().map(|column| column.heading.meaning()).collect();
    let has = |spec: &ColumnSpec| meanings.contains(&Some(spec));
    let phases = [&columns::RHO_LIQUID, &columns::V_LIQUID, &columns::RHO_VAPOR, &columns::V_VAPOR];
    let is_one_phase = has(&columns::P) && phases.iter().filter(|spec| has(spec)).count() == 1;
    for heading in columns.iter_mut().map(|column| &mut column.heading).filter(|heading| heading.may_yield()) {
        // Beside pressures, a "gas density" is not that of the saturated vapour.
        let (of, is_uncertainty) = (heading.meaning().or(heading.uncertain_meaning()), heading.meaning().is_none());
        let phase = of.and_then(|of| phases.iter().position(|spec| *spec == of));
        if let Some(phase) = phase.filter(|_| is_one_phase && !names::says_saturated(&heading.name)) {
            let plain = [&columns::RHO, &columns::V][phase % 2];
            heading.has_yielded = has(plain);
            if !has(plain) {
                heading.name = if is_uncertainty { columns::sigma_name(plain.name) } else { plain.name.to_owned() };
            }
        }
    }
    let names: Vec<String> = columns.iter().map(|column| column.heading.canonical_name()).collect();
    for (column, name) in columns.iter_mut().zip(&names).filter(|(column, _)| column.heading.may_yield()) {
        let has_density = columns::RECIPROCALS[1..].iter().any(|(density, volume)| volume.name == name && has(density));
        column.heading.has_yielded = has_density || names.iter().filter(|other| *other == name).count() > 1;
    }
}
