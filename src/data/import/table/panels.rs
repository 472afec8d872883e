//! Tables that stand side by side: whole isotherms, or one column for each temperature.

use indexmap::{IndexMap, IndexSet};

use super::corrections::TableColumn;
use super::heading::Heading;
use super::labels::Assignment;
use super::layout::{Block, Placed};
use super::words::{is_lost, names_a_gas, names_a_summary, starts_like_a_number};
use crate::data::columns;
use crate::data::import::Sheet;
use crate::data::import::account::{Account, Reason};
use crate::error::{Result, bail, listed_in_full, quoted};

/// A label, and where it was found.
#[derive(Clone)]
pub struct Label {
    pub assignment: Assignment,
    /// The first of the sheet's rows that it may hold for.
    pub from: usize,
    /// `None` if it is not in the file.
    pub line: Option<u32>,
}

/// One simple table: each of its columns has one meaning.
pub struct Panel {
    pub columns: Vec<TableColumn>,
    pub rows: Vec<usize>,
    /// Rows that only give a value, such as T, to those below them.
    pub heads: Vec<usize>,
    /// In the order of their rows.
    pub labels: Vec<Label>,
    pub heading_line: u32,
}

/// The labels of one name that stand in one row.
type LabelRow<'a> = Vec<&'a Placed>;

/// The panels of a block. `labels` are those that hold for any of its rows.
pub fn split(
    sheet: &Sheet,
    block: &Block,
    mut columns: Vec<TableColumn>,
    labels: &[Placed],
    account: &mut Account,
) -> Result<Vec<Panel>> {
    let heading_line = sheet.line(block.header.as_ref().map_or(block.rows[0], |header| header.row));
    let mut label_rows: IndexMap<(usize, String), LabelRow<'_>> = IndexMap::new();
    for label in labels {
        label_rows.entry((label.row, label.assignment.column_name())).or_default().push(label);
    }
    let is_labelled = label_rows.values().any(|row| row.len() > 1) || columns.iter().any(|own| own.label.is_some());
    if is_labelled {
        drop_numbering(&mut columns);
    }
    let groups = groups(&columns, is_labelled).unwrap_or_else(|| vec![Vec::from_iter(0..columns.len())]);
    let is_own = |place: &usize| groups.len() == 1 || groups.iter().filter(|group| group.contains(place)).count() == 1;
    let own: Vec<Vec<usize>> = groups
        .iter()
        .map(|group| group.iter().copied().filter(is_own).map(|place| columns[place].index).collect())
        .collect();
    check_captions(sheet, block, &own, account)?;

    let per_table: IndexSet<&String> =
        label_rows.iter().filter(|(_, row)| row.len() > 1).map(|((_, name), _)| name).collect();

    let mut panels = Vec::new();
    for (place, group) in groups.iter().enumerate() {
        let columns: Vec<TableColumn> = group.iter().map(|place| columns[*place].clone()).collect();
        let mut labels = Vec::new();
        for ((_, name), row) in &label_rows {
            let Some(Placed { row, assignment }) = label_of(sheet, row, &own, place, per_table.contains(name))? else {
                continue;
            };
            labels.push(Label { assignment: assignment.clone(), from: *row, line: Some(sheet.line(*row)) });
        }
        for assignment in columns.iter().filter_map(|column| column.label.as_ref()) {
            let is_rival = |other: &&Label| other.assignment.column_name() == assignment.column_name();
            match labels.iter().find(is_rival) {
                None => labels.insert(0, Label { assignment: assignment.clone(), from: 0, line: Some(heading_line) }),
                Some(other) if is_same(&other.assignment, assignment) => {}
                Some(other) => {
                    let [first, second] = [&other.assignment, assignment].map(|own| quoted(&own.text()));
                    bail!(
                        "line {heading_line}: the same rows have both {first} and {second}; read one table at a time, with --cells"
                    );
                }
            }
        }
        // A shorter table leaves its cells empty, or fills them with dashes.
        let is_filled = |row: usize, index: &usize| {
            let cell = sheet.cell(row, *index);
            !cell.is_empty() && (!is_lost(cell) || cell.contains(char::is_alphabetic))
        };
        let has_cells = |row: &usize| groups.len() == 1 || own[place].iter().any(|index| is_filled(*row, index));
        panels.push(Panel {
            columns,
            rows: block.rows.iter().copied().filter(has_cells).collect(),
            heads: Vec::new(),
            labels,
            heading_line,
        });
    }
    if panels.len() > 1 {
        account.note(format!(
            "line {heading_line}: {} tables stand side by side, and were read one after another",
            panels.len()
        ));
        for row in &block.summaries {
            let cells = |table: &Vec<usize>| Vec::from_iter(table.iter().map(|index| sheet.cell(*row, *index)));
            let has_word = |table: &Vec<usize>| cells(table).iter().any(|cell| names_a_summary(cell, true));
            let has_numbers = |table: &Vec<usize>| cells(table).iter().any(|cell| starts_like_a_number(cell));
            let is_last = block.rows.last().is_some_and(|last| last < row);
            if (!is_last || own.iter().any(has_word)) && own.iter().any(|table| has_numbers(table) && !has_word(table))
            {
                account.warn(format!(
                    "line {}: it is left out of every table, though only some may end there",
                    sheet.line(*row)
                ));
            }
        }
        for panel in &panels {
            let is_inside = |row: &&usize| matches!(panel.rows.binary_search(row), Err(place) if (1..panel.rows.len()).contains(&place));
            block.rows.iter().filter(is_inside).for_each(|row| account.pass_over(Reason::Gap, sheet.line(*row), ""));
        }
        for row in block.rows.iter().filter(|row| panels.iter().all(|panel| panel.rows.binary_search(row).is_err())) {
            account.pass_over(Reason::OtherTable, sheet.line(*row), "");
        }
    }
    panels.retain(|panel| !panel.rows.is_empty());
    Ok(panels)
}

fn is_same(first: &Assignment, second: &Assignment) -> bool {
    first.value.replace(' ', "") == second.value.replace(' ', "")
}

/// Under labels, `P2` and `P.1` are the pressures of later tables.
fn drop_numbering(columns: &mut [TableColumn]) {
    let unnumbered = |heading: &Heading| {
        let stem = heading
            .name
            .trim_end_matches(|c: char| c.is_ascii_digit() || ('₀'..='₉').contains(&c) || " _.()".contains(c));
        let stem = Heading { name: stem.to_owned(), ..heading.clone() };
        if !heading.is_known() && stem.is_known() { stem } else { heading.clone() }
    };
    let stems: Vec<Heading> = columns.iter().map(|column| unnumbered(&column.heading)).collect();
    let names: Vec<String> = stems.iter().map(Heading::canonical_name).collect();
    for ((column, stem), name) in columns.iter_mut().zip(stems).zip(&names) {
        if names.iter().filter(|other| *other == name).count() > 1 {
            column.heading = stem;
        }
    }
}

/// The places of each table's columns, with those that all of them share. `None` unless there plainly are several.
fn groups(all: &[TableColumn], is_labelled: bool) -> Option<Vec<Vec<usize>>> {
    let names: Vec<String> = all.iter().map(|column| column.heading.canonical_name()).collect();
    let twins = |place: usize, among: usize| names[..among].iter().filter(|other| **other == names[place]).count();
    let is_repeated = |place: &usize| all[*place].heading.is_known() && twins(*place, all.len()) > 1;
    let count = twins((0..all.len()).find(is_repeated)?, all.len());
    // Any other column belongs to the tables too, if each has one.
    let repeated: Vec<usize> =
        (0..all.len()).filter(|place| is_repeated(place) || twins(*place, all.len()) == count).collect();
    let (&first, &last) = repeated.first().zip(repeated.last())?;
    let is_regular = repeated.iter().all(|place| twins(*place, all.len()) == count);
    // A column that comes once is shared if it stands outside the others, as rho does in "rho, P at 300 K, P at 320 K".
    let is_single = |place: &usize| all[*place].heading.meaning().is_some() && !repeated.contains(place);
    let is_state = |place: &usize| all[*place].heading.meaning().is_some_and(|spec| spec.is_state());
    let has_singles_inside = (first..last).any(|place| is_single(&place));
    if has_singles_inside && (0..first).any(|place| is_single(&place) && is_state(&place)) {
        return None;
    }
    // With columns before the first that repeats, only their turns can tell which table the others belong to.
    if first > 0 && repeated.iter().any(|place| is_state(place) && twins(*place, all.len()) != count) {
        return None;
    }
    let quantities = repeated.iter().filter(|place| all[**place].heading.meaning().is_some()).count();
    let is_wide = quantities == count && !has_singles_inside;
    let is_shared = |place: usize| {
        let follows_shared = || place > last + 1 && (last + 1..place).any(|other| is_single(&other));
        place < first || (is_wide && place > last && (is_single(&place) || follows_shared()))
    };

    let (mut groups, mut present) = (vec![Vec::new(); count], 0);
    for place in (0..all.len()).filter(|place| !is_shared(*place)) {
        if repeated.contains(&place) && (is_regular || names[place] == names[first]) {
            present = twins(place, place);
        }
        groups[present].push(place);
    }
    if !is_labelled && !have_own_temperatures(all, &groups) {
        return None;
    }
    for group in &mut groups {
        group.extend((0..all.len()).filter(|place| is_shared(*place)));
        group.sort_unstable();
    }
    Some(groups)
}

/// Whether tables with no labels are alike, each with its temperatures. In other units they may be the same readings.
fn have_own_temperatures(all: &[TableColumn], groups: &[Vec<usize>]) -> bool {
    let form = |group: &Vec<usize>| -> Vec<_> {
        let known =
            group.iter().filter_map(|place| Some((all[*place].heading.meaning()?, all[*place].heading.unit.text())));
        // One table may have the liquid, and the other the vapour.
        known.map(|(spec, unit)| (spec.name.replace("_vapor", "_liquid"), unit)).collect()
    };
    let first = form(&groups[0]);
    let has_temperature = first.iter().any(|(name, _)| [columns::T.name, columns::T90.name].contains(&name.as_str()));
    has_temperature && first.len() > 1 && groups.iter().all(|group| form(group) == first)
}

/// Which of a row's labels, if any, is that of table number `place`. `tables` has the columns of each. Where each table has
/// had a label of its own, a lone one is not for them all.
fn label_of<'a>(
    sheet: &Sheet,
    labels: &LabelRow<'a>,
    tables: &[Vec<usize>],
    place: usize,
    is_per_table: bool,
) -> Result<Option<&'a Placed>> {
    if labels.len() == tables.len() {
        return Ok(Some(labels[place]));
    }
    let is_one = labels.iter().all(|label| is_same(&label.assignment, &labels[0].assignment));
    if is_one && (!is_per_table || tables.len() == 1) {
        return Ok(Some(labels[0]));
    }
    let table = &tables[place];
    let is_inside = |label: &&&Placed| label.assignment.column.is_some_and(|column| table.contains(&column));
    let inside: Vec<&Placed> = labels.iter().filter(is_inside).copied().collect();
    // A label that spans several tables stands over the first of them, and the tables are as many under each.
    let spans = || {
        let span = Some(tables.len() / labels.len())
            .filter(|_| labels.len() > 1 && tables.len().is_multiple_of(labels.len()))?;
        let is_over = |(label, tables): (&&Placed, &[Vec<usize>])| {
            label.assignment.column.is_some_and(|own| tables[0].contains(&own))
        };
        labels.iter().zip(tables.chunks(span)).all(is_over).then(|| labels[place / span])
    };
    let agreed = inside
        .first()
        .copied()
        .filter(|first| inside.iter().all(|label| is_same(&label.assignment, &first.assignment)));
    let has_table =
        |label: &&Placed| label.assignment.column.is_some_and(|own| tables.iter().any(|table| table.contains(&own)));
    match spans().or(agreed) {
        None if inside.is_empty() && labels.iter().all(has_table) => return Ok(None),
        None => {}
        found => return Ok(found),
    }
    bail!(
        "line {}: it is not clear which columns belong to {}; \
             repeat the headings under each, or read one table at a time, with --cells",
        sheet.line(labels[0].row),
        listed_in_full(labels.iter().map(|label| quoted(&label.assignment.text())))
    )
}

/// Words over the columns are passed over, unless they say that the tables are of different gases.
fn check_captions(sheet: &Sheet, block: &Block, tables: &[Vec<usize>], account: &mut Account) -> Result<()> {
    let Some(header) = &block.header else { return Ok(()) };
    for row in header.captions.chunk_by(|a, b| a.row == b.row) {
        let (line, texts) = (sheet.line(row[0].row), || listed_in_full(row.iter().map(|own| quoted(&own.text))));
        let is_varied = tables.len() > 1 && row.iter().any(|own| own.text != row[0].text);
        if is_varied && row.iter().filter(|own| names_a_gas(&own.text)).count() > 1 {
            bail!("line {line}: the tables under {} are of different gases; read one at a time, with --cells", texts());
        } else if is_varied {
            account.warn(format!(
                "line {line}: {} were not understood, and their tables were read as one; --cells chooses one",
                texts()
            ));
        } else {
            // A row that is no part of the header is among the notes.
            let is_part = header.rows.contains(&row[0].row);
            for own in row
                .iter()
                .filter(|own| is_part || own.may_matter() && (row.len() > 1 || sheet.cell(own.row, 0).is_empty()))
            {
                account.pass_over(
                    if own.may_matter() { Reason::DoubtfulCaption } else { Reason::Caption },
                    line,
                    &own.text,
                );
            }
        }
    }
    Ok(())
}
