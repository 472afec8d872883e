//! The file's cells in a lettered grid, with each column's meaning and unit above it. A drag chooses the block to read.

use eframe::egui::text::{LayoutJob, TextWrapping};
use eframe::egui::{self, Align2, FontId, Pos2, Rect, ScrollArea, Sense, StrokeKind, Ui, UiBuilder, Vec2, pos2, vec2};

use super::corrections::{column_ui, trouble};
use crate::data::{CellRange, ImportOptions, Recognition, Sheet, UnderstoodColumn, column_letters};
use crate::units::format;

const CELL: Vec2 = vec2(116.0, 18.0);
const LINE_NUMBERS: f32 = 50.0;
const LETTERS: f32 = 18.0;
/// The letters, and under them the meanings, the units and any trouble.
const HEAD: f32 = 82.0;
/// Positions further down would lose whole pixels to rounding. All rows are read all the same.
const MOST_ROWS: usize = 100_000;
const FONT: FontId = FontId::proportional(11.5);

/// A sheet, with what the reading has made of it.
pub struct Grid<'a> {
    pub sheet: &'a Sheet,
    pub width: usize,
    pub columns: &'a [UnderstoodColumn],
    /// The lines that gave rows of data, in order.
    pub lines: &'a [u32],
    pub can_be_corrected: bool,
}

/// A drag under way: the column and the row of each end. It has no rows if it began on the letters.
#[derive(Clone, Copy)]
struct Drag {
    columns: [usize; 2],
    rows: Option<[usize; 2]>,
}

/// Where the grid lies on screen.
struct Frame {
    /// The corner of the first cell, which may be scrolled out of view.
    origin: Pos2,
    /// The part that shows cells.
    view: Rect,
    /// In cells, across and down.
    size: [usize; 2],
}

impl Frame {
    fn cell(&self, column: usize, row: usize) -> Rect {
        Rect::from_min_size(self.origin + CELL * vec2(column as f32, row as f32), CELL)
    }

    /// The column and the row of the nearest cell.
    fn at(&self, place: Pos2) -> [usize; 2] {
        [0, 1].map(|axis| (((place - self.origin)[axis] / CELL[axis]) as usize).min(self.size[axis] - 1))
    }
}

impl Grid<'_> {
    pub fn ui(&self, ui: &mut Ui, options: &mut ImportOptions) {
        let size = [self.width.max(1), self.sheet.rows().min(MOST_ROWS)];
        if size[1] == 0 {
            return;
        }
        ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
        ScrollArea::both().id_salt("sheet").min_scrolled_height(HEAD + 3.0 * CELL.y).auto_shrink(false).show_viewport(
            ui,
            |ui, viewport| {
                let corner = vec2(LINE_NUMBERS, HEAD);
                let (whole, _) =
                    ui.allocate_exact_size(corner + CELL * vec2(size[0] as f32, size[1] as f32), Sense::hover());
                let visible = viewport.translate(whole.min.to_vec2());
                let frame = Frame {
                    origin: whole.min + corner,
                    view: Rect::from_min_max(visible.min + corner, visible.max),
                    size,
                };
                ui.painter().rect_filled(visible, 0, ui.visuals().extreme_bg_color);
                if !frame.view.is_positive() {
                    return;
                }
                let chosen = options.cells.as_deref().and_then(|text| CellRange::parse(text).ok());
                let first = chosen.as_ref().map_or(0, |range| *range.columns.start());
                let dragged = self.drag_ui(ui, &frame, options);
                self.cells_ui(ui, &frame, first);
                if let Some(range) = dragged.or(chosen) {
                    self.outline_ui(ui, &frame, &range);
                }
                self.head_ui(ui, &frame, first, options);
            },
        );
    }

    /// Returns the block that is being dragged over.
    fn drag_ui(&self, ui: &mut Ui, frame: &Frame, options: &mut ImportOptions) -> Option<CellRange> {
        let letters =
            Rect::from_x_y_ranges(frame.view.x_range(), frame.view.top() - HEAD..=frame.view.top() - HEAD + LETTERS);
        let id = ui.make_persistent_id("drag");
        let [on_letters, on_cells] =
            [("Letters of the sheet", letters), ("Cells of the sheet", frame.view)].map(|(name, rect)| {
                let response = ui.interact(rect, id.with(name), Sense::DRAG).on_hover_cursor(egui::CursorIcon::Cell);
                response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Grid, true, name));
                response
            });
        let (has_rows, response) = (on_cells.dragged(), on_cells | on_letters);
        let [column, row] = frame.at(response.interact_pointer_pos()?);
        let begun = Drag { columns: [column; 2], rows: has_rows.then_some([row; 2]) };
        let drag = ui.data(|data| data.get_temp(id)).filter(|_| !response.drag_started()).unwrap_or(begun);
        let drag = Drag { columns: [drag.columns[0], column], rows: drag.rows.map(|[first, _]| [first, row]) };
        ui.data_mut(|data| data.insert_temp(id, drag));

        // Beyond an edge, the grid scrolls.
        let pointer = response.interact_pointer_pos()?;
        let beyond = (frame.view.clamp(pointer) - pointer) * vec2(0.3, if drag.rows.is_some() { 0.3 } else { 0.0 });
        if beyond != Vec2::ZERO && response.dragged() {
            ui.scroll_with_delta_animation(beyond, egui::style::ScrollAnimation::none());
            ui.ctx().request_repaint();
        }
        let ordered = |[a, b]: [usize; 2]| [a.min(b), a.max(b)];
        let ([left, right], lines) =
            (ordered(drag.columns), drag.rows.map(|rows| ordered(rows).map(|row| self.sheet.line(row))));
        let range = CellRange {
            columns: left..=right,
            lines: lines.map_or(CellRange::ALL_LINES, |[top, bottom]| top..=bottom),
        };
        // A click, or a slip within one row, chooses nothing.
        let is_block = drag.rows.map_or(left < right, |[first, last]| first != last);
        if response.drag_stopped() && is_block {
            options.cells = Some(range.to_string());
            options.columns.clear();
        }
        is_block.then_some(range)
    }

    fn understood(&self, column: usize, first: usize) -> Option<&UnderstoodColumn> {
        self.columns.get(column.checked_sub(first)?)
    }

    /// The cells that are read as data are tinted. `first` is the column at which the reading starts.
    fn cells_ui(&self, ui: &Ui, frame: &Frame, first: usize) {
        let (visuals, painter) = (ui.visuals(), ui.painter_at(frame.view));
        let ([left, top], [right, bottom]) = (frame.at(frame.view.min), frame.at(frame.view.max));
        let margin = Rect::from_x_y_ranges(frame.view.left() - LINE_NUMBERS..=frame.view.left(), frame.view.y_range());
        ui.painter().rect_filled(margin, 0, visuals.panel_fill);
        for row in top..=bottom {
            let (line, middle) = (self.sheet.line(row), frame.cell(0, row).center().y);
            let number = pos2(margin.right() - 6.0, middle);
            ui.painter_at(margin).text(
                number,
                Align2::RIGHT_CENTER,
                line,
                FontId::proportional(10.0),
                visuals.weak_text_color(),
            );
            let is_data = self.lines.binary_search(&line).is_ok();
            for column in left..=right {
                let rect = frame.cell(column, row);
                let tint = match self
                    .understood(column, first)
                    .filter(|_| is_data && !self.sheet.cell(row, column).is_empty())
                    .map(|own| own.recognition)
                {
                    Some(Recognition::Known) => Some(visuals.selection.bg_fill.gamma_multiply(0.4)),
                    None | Some(Recognition::Skipped) => None,
                    Some(_) => Some(visuals.warn_fg_color.gamma_multiply(0.12)),
                };
                let rule = egui::Stroke::new(0.5, visuals.text_color().gamma_multiply(0.12));
                painter.rect(rect, 0, tint.unwrap_or_default(), rule, StrokeKind::Inside);
            }
            self.texts_ui(ui, frame, row, left..=right, is_data);
        }
    }

    fn texts_ui(&self, ui: &Ui, frame: &Frame, row: usize, columns: std::ops::RangeInclusive<usize>, is_data: bool) {
        let colour = if is_data { ui.visuals().strong_text_color() } else { ui.visuals().weak_text_color() };
        let write = |text: &str, column: usize, width: f32| {
            let mut job = LayoutJob::simple_singleline(text.chars().take(200).collect(), FONT, colour);
            job.wrap = TextWrapping::truncate_at_width(width - 8.0);
            let painter = ui.painter_at(frame.view);
            painter.galley(frame.cell(column, row).min + vec2(4.0, 2.0), painter.layout_job(job), colour);
        };
        if let Some(comment) = self.sheet.marked_line(row).filter(|_| !is_data) {
            return write(comment, 0, frame.view.right() - frame.origin.x);
        }
        // As in a spreadsheet, the last text of a row runs on to the right.
        let last = self.sheet.row(row).len().saturating_sub(1);
        for column in columns {
            let rest = frame.view.right() - frame.cell(column, row).left();
            let text = self.sheet.cell(row, column);
            let stored = text.parse().ok().filter(|_| self.sheet.is_stored_number(row, column));
            write(
                &stored.map_or(text.to_owned(), |number| format::significant(number, 11)),
                column,
                if column == last { rest.max(CELL.x) } else { CELL.x },
            );
        }
    }

    fn outline_ui(&self, ui: &Ui, frame: &Frame, range: &CellRange) {
        let (top, bottom) =
            (frame.at(frame.view.min)[1].saturating_sub(1), (frame.at(frame.view.max)[1] + 1).min(frame.size[1] - 1));
        let rows = (top..=bottom).filter(|row| range.lines.contains(&self.sheet.line(*row)));
        let ends = |row: usize| {
            [range.columns.start(), range.columns.end()].map(|own| frame.cell((*own).min(frame.size[0] - 1), row))
        };
        if let Some(block) = rows.flat_map(ends).reduce(Rect::union) {
            ui.painter_at(frame.view).rect_stroke(block, 0, (2.0, ui.visuals().hyperlink_color), StrokeKind::Inside);
        }
    }

    fn head_ui(&self, ui: &mut Ui, frame: &Frame, first: usize, options: &mut ImportOptions) {
        let (top, visuals) = (frame.view.top() - HEAD, ui.visuals().clone());
        let head = Rect::from_x_y_ranges(frame.view.x_range(), top..=frame.view.top());
        ui.painter().rect_filled(head.with_min_x(head.left() - LINE_NUMBERS), 0, visuals.panel_fill);
        for (label, below) in [("Is", 28.0), ("Unit", 51.0)] {
            let place = pos2(head.left() - 6.0, top + below);
            ui.painter().text(
                place,
                Align2::RIGHT_CENTER,
                label,
                FontId::proportional(10.5),
                visuals.weak_text_color(),
            );
        }
        for column in frame.at(frame.view.min)[0]..=frame.at(frame.view.max)[0] {
            let (rect, painter) =
                (Rect::from_x_y_ranges(frame.cell(column, 0).x_range(), head.y_range()), ui.painter_at(head));
            painter.text(
                pos2(rect.center().x, top + 3.0),
                Align2::CENTER_TOP,
                column_letters(column),
                FONT,
                visuals.weak_text_color(),
            );
            let Some(own) = self.understood(column, first) else { continue };
            let mut ui = ui.new_child(
                UiBuilder::new().id_salt(column).max_rect(rect.with_min_y(top + LETTERS).shrink2(vec2(3.0, 0.0))),
            );
            ui.set_clip_rect(head.intersect(ui.clip_rect()));
            ui.spacing_mut().item_spacing.y = 3.0;
            ui.add_enabled_ui(self.can_be_corrected, |ui| column_ui(ui, options, self.columns, column - first));
            let is_of_data =
                |row: &usize| self.lines.is_empty() || self.lines.binary_search(&self.sheet.line(*row)).is_ok();
            let mut rows = (0..frame.size[1].min(200)).filter(is_of_data);
            let is_empty = own.name.is_empty() && rows.all(|row| self.sheet.cell(row, column).is_empty());
            if let Some((mark, help)) = trouble(own).filter(|_| !is_empty) {
                let is_grave = matches!(own.recognition, Recognition::WrongDimension(_));
                let colour = if is_grave { visuals.error_fg_color } else { visuals.warn_fg_color };
                ui.label(egui::RichText::new(mark).small().color(colour)).on_hover_text(help);
            }
        }
    }
}
