//! What surrounds a plot: its legend, ticks, labels and colour bar. `egui_plot` has no log axes, so
//! the ticks come from the same code as an exported figure's.

use std::f32::consts::FRAC_PI_2;

use eframe::egui::epaint::TextShape;
use eframe::egui::{Align2, Color32, FontId, Pos2, Rect, Shape, Stroke, StrokeKind, Ui, pos2, vec2};

use super::{cross_shape, dash_pattern, marker_shape};
use crate::app::theme;
use crate::report::ticks::Tick;
use crate::report::{Figure, HeatMap, Mark, Span, palette};

const SMALL: FontId = FontId::proportional(10.0);
const LABEL: FontId = FontId::proportional(11.5);
const LEGEND_ROW: f32 = 13.0;
pub const COLOUR_BAR_WIDTH: f32 = 56.0;

fn width_of(ui: &Ui, text: &str) -> f32 {
    ui.painter().layout_no_wrap(text.to_owned(), SMALL, Color32::PLACEHOLDER).size().x
}

fn upright_label(ui: &Ui, centre: Pos2, text: String) {
    let galley = ui.painter().layout_no_wrap(text, LABEL, ui.visuals().text_color());
    let corner = centre + vec2(-galley.size().y, galley.size().x) / 2.0;
    ui.painter().add(TextShape::new(corner, galley, Color32::PLACEHOLDER).with_angle(-FRAC_PI_2));
}

/// Draws the legend entries that are not in `shown` at the top of `room`, and returns its height.
pub fn legend_ui(ui: &Ui, room: Rect, figure: &Figure, shown: &mut Vec<(String, Option<usize>, Mark)>) -> f32 {
    let (mut x, mut height) = (f32::INFINITY, 0.0);
    for series in figure.legend() {
        let entry = (series.name.clone(), series.style, series.mark);
        if (series.style.is_some() || series.mark == Mark::Crosses) && shown.contains(&entry) {
            continue;
        }
        let key = if matches!(series.mark, Mark::Markers | Mark::Crosses) { 8.0 } else { 16.0 };
        let width = key + 3.0 + width_of(ui, &series.name);
        if x + width > room.right() {
            if height + LEGEND_ROW > 0.3 * room.height() {
                break;
            }
            (x, height) = (room.left() + 6.0, height + LEGEND_ROW);
        }
        let (y, colour) = (room.top() + height - LEGEND_ROW / 2.0, theme::series_colour(ui, series.style));
        let ends = [pos2(x, y), pos2(x + key, y)];
        ui.painter().add(match (series.mark, dash_pattern(series.mark)) {
            (Mark::Markers, _) => {
                marker_shape(pos2(x + key / 2.0, y), &palette::marker(series.style.unwrap_or(0)), colour, colour)
            }
            (Mark::Crosses, _) => cross_shape(pos2(x + key / 2.0, y), colour),
            (Mark::Bars, _) => Shape::line_segment(ends, Stroke::new(7.0, colour)),
            (_, Some(length)) => Shape::Vec(Shape::dashed_line(&ends, Stroke::new(1.3, colour), length, 0.62 * length)),
            (_, None) => Shape::line_segment(ends, Stroke::new(1.3, colour)),
        });
        ui.painter().text(pos2(x + key + 3.0, y), Align2::LEFT_CENTER, &series.name, SMALL, ui.visuals().text_color());
        x += width + 8.0;
        shown.push(entry);
    }
    height
}

fn upright_ticks(room: Rect, figure: &Figure, span: Span) -> Vec<Tick> {
    figure.y.ticks(span, ((room.height() - 35.0) / 22.0).clamp(5.0, 10.0) as usize)
}

/// What the axes leave of `room` for the data.
pub fn plot_area(ui: &Ui, room: Rect, figure: &Figure, y_span: Span) -> Rect {
    let label_width =
        upright_ticks(room, figure, y_span).iter().map(|tick| width_of(ui, &tick.label)).fold(20.0, f32::max);
    // Rounded up, so that the plot does not twitch as its labels change.
    Rect::from_min_max(room.min + vec2(22.0 + (label_width / 8.0).ceil() * 8.0, 4.0), room.max - vec2(10.0, 31.0))
}

/// Draws the axes inside `room`, and returns the area left for the data.
pub fn axes_ui(ui: &Ui, room: Rect, figure: &Figure, [x_span, y_span]: [Span; 2]) -> Rect {
    let (painter, ink) = (ui.painter(), ui.visuals().text_color());
    let (area, y_ticks) = (plot_area(ui, room, figure, y_span), upright_ticks(room, figure, y_span));
    let x_ticks = figure.x.fitting_ticks(x_span, area.width().into(), |label| width_of(ui, label).into());

    let rule = |tick: &Tick| Stroke::new(1.0, ink.gamma_multiply(if tick.label.is_empty() { 0.04 } else { 0.1 }));
    for tick in &x_ticks {
        let x = area.left() + area.width() * x_span.fraction(tick.at) as f32;
        painter.vline(x, area.top()..=area.bottom() + 3.0, rule(tick));
        let inside = x.min(ui.clip_rect().right() - width_of(ui, &tick.label) / 2.0 - 1.0);
        painter.text(pos2(inside, area.bottom() + 3.0), Align2::CENTER_TOP, &tick.label, SMALL, ink);
    }
    for tick in &y_ticks {
        let y = area.bottom() - area.height() * y_span.fraction(tick.at) as f32;
        painter.hline(area.left() - 3.0..=area.right(), y, rule(tick));
        painter.text(pos2(area.left() - 5.0, y), Align2::RIGHT_CENTER, &tick.label, SMALL, ink);
    }
    painter.rect_stroke(area, 0, Stroke::new(1.0, ink.gamma_multiply(0.45)), StrokeKind::Outside);
    painter.text(pos2(area.center().x, room.bottom()), Align2::CENTER_BOTTOM, figure.x.label(), LABEL, ink);
    upright_label(ui, pos2(room.left() + 8.0, area.center().y), figure.y.label());
    area
}

pub fn colour_bar_ui(ui: &Ui, area: Rect, map: &HeatMap) {
    const BANDS: usize = 64;
    let bar = Rect::from_x_y_ranges(area.right() + 8.0..=area.right() + 18.0, area.y_range());
    let height_at = |fraction: f64| bar.bottom() - bar.height() * fraction as f32;
    let mut mesh = eframe::egui::Mesh::default();
    for band in 0..BANDS {
        let [low, high] = [band, band + 1].map(|edge| edge as f64 / BANDS as f64);
        mesh.add_colored_rect(
            Rect::from_x_y_ranges(bar.x_range(), height_at(high)..=height_at(low)),
            theme::rgb(HeatMap::bar_colour(low)),
        );
    }
    ui.painter().add(mesh);
    for tick in map.bar_ticks() {
        ui.painter().text(
            pos2(bar.right() + 3.0, height_at(tick.at)),
            Align2::LEFT_CENTER,
            tick.label,
            SMALL,
            ui.visuals().text_color(),
        );
    }
    upright_label(ui, pos2(area.right() + COLOUR_BAR_WIDTH, bar.center().y), HeatMap::BAR_LABEL.to_owned());
}
