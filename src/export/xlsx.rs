//! A table as a workbook, with every digit. Text is stored as text, and is never a formula.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, XlsxError};

use crate::report::{Table, Value};

pub fn xlsx(table: &Table) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // With a fixed date the same table makes the same file, which is then no loss to replace.
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    let sheet = workbook.add_worksheet().set_name(table.id)?;
    for (place, column) in (0..=u16::MAX).zip(&table.columns) {
        let heading = column.unit.heading(&column.name);
        sheet.write_string_with_format(0, place, &heading, &Format::new().set_bold())?;
        sheet.set_column_width(place, heading.chars().count().clamp(13, 40) as u32 + 2)?;
        for (line, (row, value)) in (1..).zip(column.values.iter().enumerate()) {
            match (column.shown(row), value) {
                (Some(number), _) => sheet.write_number(line, place, number)?,
                (_, Value::Count(count)) => sheet.write_number(line, place, *count as f64)?,
                (_, Value::Flag(flag)) => sheet.write_boolean(line, place, *flag)?,
                _ => sheet.write_string(line, place, column.text(row, None))?,
            };
        }
    }
    sheet.set_freeze_panes(1, 0)?;
    workbook.save_to_buffer()
}
