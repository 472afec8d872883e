//! LabVIEW's measurement files, after National Instruments' specification of the `.lvm` format.
//!
//! The file has a header of tags, and so may each segment of data. A segment's tags have their values in the columns of
//! its channels. Then come a row of names that starts with `X_Value`, and the rows.

use super::delimited::lines;
use crate::data::import::account::{Account, Reason};
use crate::data::import::table::heading::{Heading, WrittenUnit};
use crate::data::import::table::labels;
use crate::data::import::table::words::stands_for_a_number;
use crate::data::import::{Delimiter, Sheet};
use crate::data::limits;
use crate::error::{Result, bail};
use crate::units::DecimalMark;

const MAGIC: &str = "LabVIEW Measurement";
const X_VALUE: &str = "X_Value";

pub fn is_lvm(text: &str) -> bool {
    text.starts_with(MAGIC) && text.contains("***End_of_Header***")
}

/// What a segment's header says of its columns.
#[derive(Default)]
struct Segment {
    y_units: Vec<String>,
    x_unit: Option<String>,
    is_frequency: bool,
}

impl Segment {
    /// A channel's own unit outranks its label, which LabVIEW leaves at volts.
    fn heading(&self, column: usize, name: &str) -> String {
        match self.y_units.get(column).filter(|unit| !unit.is_empty()) {
            _ if name == X_VALUE && self.is_frequency && column == 0 => {
                format!("f ({})", self.x_unit.as_deref().unwrap_or("Hz"))
            }
            Some(unit) if name != X_VALUE && Heading::parse(name).unit == WrittenUnit::Absent => {
                format!("{name} ({unit})")
            }
            _ => name.to_owned(),
        }
    }
}

pub fn read(text: &str, account: &mut Account) -> Result<Sheet> {
    // The character after this tag is the separator itself.
    let stated = lines(text).take(100).find_map(|line| line.strip_prefix("Separator")?.chars().next());
    let separator =
        stated.or_else(|| text.trim_start()[MAGIC.len()..].chars().next().filter(|c| *c == ',')).unwrap_or('\t');
    let mut sheet = Sheet::default();
    sheet.delimiter = Some(if separator == ',' { Delimiter::Comma } else { Delimiter::Tab });
    let (mut segment, mut is_special, mut is_header, mut has_names) = (Segment::default(), false, true, false);
    let (mut is_labelled, mut was_labelled) = (false, false);
    for (line, text) in (1..).zip(lines(text)) {
        let cells: Vec<String> = text.split(separator).take(limits::COLUMNS + 1).map(unescaped).collect();
        let (tag, value) = (cells[0].as_str(), cells[1..].iter().find(|cell| !cell.is_empty()).map(String::as_str));
        match tag {
            "" if value.is_none() => continue,
            "***Start_Special***" | "***End_Special***" => is_special = tag.contains("Start"),
            _ if is_special => {}
            "***End_of_Header***" => is_header = false,
            MAGIC => is_header = true,
            "Decimal_Separator" if separator != ',' => {
                sheet.decimal = Some(if value == Some(",") { DecimalMark::Comma } else { DecimalMark::Point });
            }
            "Channels" => (segment, is_header) = (Segment::default(), true),
            "Y_Unit_Label" => {
                segment.y_units = cells
                    .iter()
                    .enumerate()
                    .map(|(column, unit)| if column > 0 { unit.clone() } else { String::new() })
                    .collect()
            }
            "X_Unit_Label" => segment.x_unit = value.map(String::from),
            "X_Dimension" => segment.is_frequency = value == Some("Frequency"),
            // The user's own words may label the segment, as T = 300 K does.
            "Notes" | "Description" => {
                is_labelled = value.is_some_and(|text| !labels::in_text(text, true).is_empty());
                sheet.start_row(line)?;
                sheet.mark(&format!("# {}", value.unwrap_or_default()));
                continue;
            }
            X_VALUE => {
                if std::mem::replace(&mut was_labelled, is_labelled) && !is_labelled {
                    account.warn(format!(
                        "line {line}: this segment's Notes give it no label, so it keeps that of the one before"
                    ));
                }
                is_labelled = false;
                sheet.push_row(line, cells.iter().enumerate().map(|(column, name)| segment.heading(column, name)))?;
                (is_header, has_names) = (false, true);
                continue;
            }
            _ if !is_header && (tag.is_empty() || stands_for_a_number(tag)) => {
                sheet.push_row(line, &cells)?;
                continue;
            }
            _ if !has_names => sheet.notes.extend(
                value.filter(|_| ["Operator", "Project", "Date"].contains(&tag)).map(|value| format!("{tag}: {value}")),
            ),
            _ if is_header || tag.starts_with("Test_") || tag.starts_with("UUT_") => {}
            _ => bail!("line {line}: it is neither a row of numbers nor part of a segment's header"),
        }
        account.pass_over(Reason::FormatHeader, line as u32, "");
    }
    sheet.notes.dedup();
    Ok(sheet)
}

/// A separator or a line end inside text is written as a backslash and two hexadecimal digits.
fn unescaped(cell: &str) -> String {
    let escapes = [("\\2C", ","), ("\\09", " "), ("\\0A", " "), ("\\0D", " "), ("\\5C", "\\")];
    let own = cell.trim().to_owned();
    if own.contains('\\') { escapes.iter().fold(own, |text, (escape, plain)| text.replace(escape, plain)) } else { own }
}
