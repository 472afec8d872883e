//! The grips on a plot that set a value when they are dragged.

use eframe::egui::{CursorIcon, Rect, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};
use egui_plot::{PlotPoint, PlotTransform};

use crate::app::theme;
use crate::report::Figure;

/// Returns a setting and its new text, once a grip is let go.
pub fn handles_ui(ui: &Ui, figure: &Figure, transform: &PlotTransform) -> Option<(&'static str, String)> {
    let (area, mut change) = (*transform.frame(), None);
    for handle in &figure.handles {
        let centre = figure.place(&handle.at).map(|[x, y]| transform.position_from_point(&PlotPoint::new(x, y)));
        let Some(mut centre) = centre.filter(|centre| area.contains(*centre)) else { continue };
        let grip = ui.interact(
            Rect::from_center_size(centre, vec2(9.0, 16.0)),
            ui.scope_id().with(&handle.label),
            Sense::DRAG,
        );
        grip.widget_info(|| WidgetInfo::labeled(Role::Slider, true, &handle.label));
        if let Some(pointer) = grip.interact_pointer_pos() {
            centre.x = area.x_range().clamp(pointer.x);
        }
        let (bar, ink) = (Rect::from_center_size(centre, vec2(4.0, 14.0)), ui.visuals().strong_text_color());
        ui.painter_at(area).rect(
            bar,
            1.0,
            theme::series_colour(ui, Some(handle.style)),
            (1.0, ink),
            StrokeKind::Outside,
        );
        let moved = centre.distance(grip.rect.center()) > 1.0;
        if grip.drag_stopped() && moved {
            let place = figure.x.unit.to_si(transform.value_from_position(centre).x) + handle.shift;
            change = Some((handle.setting, format!("{}{}", handle.text, figure.x.unit.show(place, 4))));
        }
        grip.on_hover_cursor(CursorIcon::ResizeHorizontal).on_hover_text(format!("{}. Drag to move it.", handle.label));
    }
    change
}
