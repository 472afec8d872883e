//! One heading for each column, out of the rows that name a table's columns.

use super::heading::{Heading, WrittenUnit};
use super::labels::{self, Assignment};
use super::words::names_a_unit;
use crate::data::{columns, names};

/// A cell above or below the names that is no part of its column's heading.
#[derive(Clone)]
pub struct Caption {
    pub row: usize,
    pub text: String,
}

impl Caption {
    /// Whether it has a unit, a power of ten or a word that would change its column's numbers.
    pub fn may_matter(&self) -> bool {
        let text = self.text.to_lowercase();
        let has_factor = ["10^", "×", "x10", "x 10", "*10", "1000", "e-", "e+", "10⁻", "10³", "10⁶"]
            .iter()
            .any(|mark| text.contains(mark));
        ["gauge", "gage", "relative", "rel.", "negative", "minus"].contains(&text.as_str())
            || (has_factor && text.contains(|c: char| c.is_ascii_digit()))
            || names_a_unit(&self.text)
            || labels::in_heading(&self.text).is_some()
    }
}

#[derive(Clone, Default)]
pub struct Header {
    /// The row of names, and its cells.
    pub row: usize,
    pub names: Vec<String>,
    /// All the rows that it takes up.
    pub rows: Vec<usize>,
    pub has_units_row: bool,
    pub headings: Vec<String>,
    pub captions: Vec<Caption>,
    /// Those that stand among the names, as the cells `T (K)` and `300` may, with nothing below them.
    pub labels: Vec<Assignment>,
}

impl Header {
    /// Gives a column with no name that of the one before it.
    pub fn span(&mut self, column: usize) {
        self.headings.resize(self.headings.len().max(column + 1), String::new());
        if self.names.get(column).is_none_or(String::is_empty) {
            let before = Heading::parse(&self.headings[column - 1]);
            let own = std::mem::take(&mut self.headings[column]);
            self.headings[column] =
                if own.is_empty() { self.headings[column - 1].clone() } else { format!("{}{own}", before.name) };
        }
    }

    /// A row below the names. Under `Density (kg/m3)`, the words `liquid` and `vapour` complete it.
    pub fn add_words(&mut self, row: usize, cells: &[&str]) {
        let mut spanning = String::new();
        self.headings.resize(self.headings.len().max(cells.len()), String::new());
        for (column, (heading, cell)) in self.headings.iter_mut().zip(cells).enumerate() {
            if !heading.is_empty() {
                spanning.clone_from(heading);
            }
            match joined(&spanning, cell).filter(|_| !cell.is_empty()) {
                Some(whole) => *heading = whole,
                None if heading.is_empty() => (*cell).clone_into(heading),
                None if cell.is_empty() || self.names.get(column).is_some_and(|name| name == cell) => {}
                None => self.captions.push(Caption { row, text: (*cell).to_owned() }),
            }
        }
        self.rows.push(row);
    }

    /// A row above the names, each of whose cells may span several columns. A title is no part of the header.
    pub fn add_spanning_words(&mut self, row: usize, cells: &[&str]) {
        let (mut spanning, mut used) = (None, Vec::new());
        for (column, heading) in self.headings.iter_mut().enumerate() {
            spanning = cells.get(column).filter(|cell| !cell.is_empty()).map(|_| column).or(spanning);
            let Some(above) = spanning else { continue };
            let is_own = above == column && (heading.is_empty() || heading == cells[above]);
            let whole = if is_own { Some(cells[above].to_owned()) } else { joined(heading, cells[above]) };
            // A title in the first cell spans no column.
            let is_title = cells.len() == 1 && !names_a_column(cells[0]);
            if let Some(whole) = whole.filter(|_| !is_title && (!heading.is_empty() || is_own)) {
                *heading = whole;
                used.push(above);
            }
        }
        let filled = cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty());
        let left = filled.filter(|(column, _)| !used.contains(column));
        self.captions.extend(left.map(|(_, text)| Caption { row, text: (*text).to_owned() }));
        self.rows.extend((!used.is_empty()).then_some(row));
    }
}

/// One heading of two, if together they say more than `own` does alone.
fn joined(own: &str, further: &str) -> Option<String> {
    if labels::in_heading(own).is_some_and(|(rest, _)| rest.is_empty()) {
        return Heading::parse(further).is_known().then(|| format!("{further} at {own}"));
    }
    let [own, further] = [own, further].map(Heading::parse);
    let unit = match (&own.unit, &further.unit) {
        (unit, WrittenUnit::Absent) | (WrittenUnit::Absent, unit) => unit.clone(),
        (unit, other) => Some(unit.clone()).filter(|_| unit == other)?,
    };
    let is_plain = own.factor == 1.0 && further.factor == 1.0;
    let has_gained = |name: &String| {
        let whole = Heading::new(name, unit.clone());
        whole.is_known() && (whole.meaning() != own.meaning() || own.unit != unit)
    };
    let names = [format!("{} {}", own.name, further.name), format!("{} {}", further.name, own.name)];
    let name = names.into_iter().find(has_gained).filter(|_| is_plain)?;
    Some(if unit == WrittenUnit::Absent { name } else { format!("{name} ({})", unit.text()) })
}

pub fn unlabelled(cell: &str) -> Heading {
    labels::in_heading(cell).map_or_else(|| Heading::parse(cell), |(rest, _)| Heading::parse(&rest))
}

pub fn names_a_column(cell: &str) -> bool {
    let heading = unlabelled(cell);
    let is_only_a_unit = WrittenUnit::parse(cell)
        .unit()
        .is_some_and(|unit| cell.contains('/') || unit.dimension() == columns::F.dimension());
    let is_name = || heading.name.len() > 2 && !names::candidates(&heading.name).is_empty();
    !is_only_a_unit && (heading.unit.unit().is_some() || heading.is_known() || is_name())
}
