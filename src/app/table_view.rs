//! A table of results, rounded to its uncertainties.

use eframe::egui::{Align, Layout, ScrollArea, Ui};
use egui_extras::{Column, TableBuilder};

use super::lettering::lettered;
use super::widgets::name_for_readers;
use crate::engine::{Analysis, Fitted};
use crate::export::{Cell, Level, Printer};
use crate::report::{Estimate, Table, TableColumn, Value};

/// A column is as wide as the longest of so many cells, spread over its rows.
const ROWS_MEASURED: usize = 12;

fn characters(cell: &Cell) -> usize {
    match cell {
        Cell::Number(number) => number.len(),
        Cell::Text(runs) => runs.iter().map(|(_, run)| run.chars().count()).sum(),
    }
}

fn width_of(printer: &Printer<'_>, column: &TableColumn) -> f32 {
    let rows = (0..column.values.len()).step_by(column.values.len().div_ceil(ROWS_MEASURED).max(1));
    let longest = rows.map(|row| characters(&printer.cell(column, row))).max().unwrap_or(0);
    let has_numbers = column.values.iter().take(ROWS_MEASURED).any(|value| matches!(value, Value::Number(_)));
    let longest = if has_numbers { (longest + 2).max(9) } else { longest + 2 };
    7.3 * longest.max(characters(&printer.heading(column))) as f32 + 8.0
}

fn cell_ui(ui: &mut Ui, cell: Cell, is_heading: bool) -> eframe::egui::Response {
    let mut runs = match cell {
        Cell::Number(number) => vec![(Level::Plain, number.replace('-', "−"))],
        Cell::Text(runs) => runs,
    };
    let is_word = |run: &str| run.bytes().take_while(u8::is_ascii_lowercase).count() > 2 || run.starts_with("in ");
    if let Some((_, first)) = runs.first_mut().filter(|(_, first)| is_heading && is_word(first)) {
        first[..1].make_ascii_uppercase();
    }
    let colour = if is_heading { ui.visuals().strong_text_color() } else { ui.visuals().text_color() };
    ui.label(lettered(&runs, 12.0, colour))
}

/// If its rows are rows of data, each has a box that masks it.
pub fn table_ui(ui: &mut Ui, table: &Table, estimates: &[Estimate], fitted: &Fitted, analysis: &mut Analysis) {
    let (printer, is_maskable) = (Printer::new(table, estimates), !table.sources.is_empty());
    let mut columns = printer.columns();
    columns.retain(|column| !(is_maskable && column.name == "masked"));
    ScrollArea::horizontal().id_salt(table.id).auto_shrink(false).show(ui, |ui| {
        let builder = TableBuilder::new(ui).id_salt(table.id).striped(true).auto_shrink(false).min_scrolled_height(0.0);
        let mut builder = builder
            .cell_layout(Layout::right_to_left(Align::Center))
            .columns(Column::exact(36.0), usize::from(is_maskable));
        for column in &columns {
            builder = builder.column(Column::exact(width_of(&printer, column)).clip(true));
        }
        let with_header = builder.header(20.0, |mut header| {
            if is_maskable {
                header.col(|ui| drop(ui.strong("Mask")));
            }
            for column in &columns {
                let key = format!("In CSV and JSON: {}", column.name);
                header.col(|ui| drop(cell_ui(ui, printer.heading(column), true).on_hover_text(key)));
            }
        });
        with_header.body(|body| {
            body.rows(17.0, table.rows(), |mut row| {
                let index = row.index();
                if let Some(&source) = table.sources.get(index) {
                    row.col(|ui| {
                        let response = ui.checkbox(&mut fitted.is_masked(analysis, source), "");
                        name_for_readers(ui, response.id, &format!("Mask point {}", index + 1));
                        if response.changed() {
                            fitted.toggle_mask(analysis, source);
                        }
                    });
                }
                for column in &columns {
                    row.col(|ui| match column.values.get(index) {
                        _ if !ui.is_rect_visible(ui.max_rect()) => {}
                        Some(Value::Flag(false)) => drop(ui.weak("no")),
                        _ => drop(cell_ui(ui, printer.cell(column, index), false)),
                    });
                }
            });
        });
    });
}
