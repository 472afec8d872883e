//! A figure on screen.

mod camera;
mod frame;
mod handles;

pub use camera::Camera;
use eframe::egui::{
    Color32, Mesh, PointerButton, Pos2, Rect, Response, Shape, Stroke, TextureId, Ui, UiBuilder, Vec2, pos2, vec2,
};
use egui_plot::{HLine, Line, LineStyle, Plot, PlotBounds, PlotImage, PlotPoint, PlotTransform, PlotUi, Polygon};
pub use handles::handles_ui;

use super::theme;
use super::widgets::name_for_readers;
use crate::report::{Figure, Mark, Point, Span, palette};

const MARKER_RADIUS: f32 = 2.9;

pub struct Chart<'a> {
    figure: &'a Figure,
    /// A surface's picture. The left button then moves its marker, so the right one pans.
    surface: Option<Option<TextureId>>,
}

pub struct Drawn {
    pub response: Response,
    pub transform: PlotTransform,
    pub hovered: Option<Point>,
}

fn dash_pattern(mark: Mark) -> Option<f32> {
    match mark {
        Mark::Dashed => Some(8.0),
        Mark::Dotted => Some(3.5),
        _ => None,
    }
}

fn cross_shape(centre: Pos2, colour: Color32) -> Shape {
    Shape::Vec(
        [vec2(2.5, 2.5), vec2(2.5, -2.5)]
            .map(|arm| Shape::line_segment([centre - arm, centre + arm], (1.0, colour)))
            .to_vec(),
    )
}

/// `corners` are those of [`palette::marker`].
fn marker_shape(centre: Pos2, corners: &[[f32; 2]], fill: Color32, outline: Color32) -> Shape {
    let corners = corners.iter().map(|&[x, y]| centre + MARKER_RADIUS * vec2(x, y));
    Shape::convex_polygon(corners.collect(), fill, Stroke::new(1.0, outline))
}

/// Stands at the edge of a plot for a point beyond it, and points the `way`.
fn arrowhead_shape(centre: Pos2, way: Vec2, fill: Color32, outline: Color32) -> Shape {
    let along = MARKER_RADIUS * way.clamp(Vec2::splat(-1e6), Vec2::splat(1e6)).normalized();
    let corners = [1.4 * along, -along - 0.7 * along.rot90(), -along + 0.7 * along.rot90()];
    Shape::convex_polygon(corners.map(|corner| centre + corner).to_vec(), fill, Stroke::new(1.0, outline))
}

impl<'a> Chart<'a> {
    pub fn new(figure: &'a Figure) -> Self {
        Self { figure, surface: None }
    }

    pub fn of_surface(figure: &'a Figure, picture: Option<TextureId>) -> Self {
        Self { figure, surface: Some(picture) }
    }

    /// Fills the rest of `ui`, unless there is too little of it.
    pub fn show(
        self,
        ui: &mut Ui,
        camera: &mut Camera,
        in_legends: &mut Vec<(String, Option<usize>, Mark)>,
    ) -> Option<Drawn> {
        let (figure, window) = (self.figure, camera.window());
        let mut room = ui.available_rect_before_wrap();
        room.min.y += frame::legend_ui(ui, room, figure, in_legends);
        room.max.x -= if self.surface.is_some() { frame::COLOUR_BAR_WIDTH } else { 0.0 };
        if room.width() < 120.0 || room.height() < 60.0 {
            return None;
        }
        let aspect = |area: Rect| f64::from(area.width() / area.height());
        let window = figure.fitted_to(window, aspect(frame::plot_area(ui, room, figure, window[1])));
        let area = frame::axes_ui(ui, room, figure, window);
        figure.heat_map.iter().for_each(|map| frame::colour_bar_ui(ui, area, map));

        let bounds = PlotBounds::from_min_max([window[0].low, window[1].low], [window[0].high, window[1].high]);
        let plot = Plot::new(figure.id).min_size(Vec2::ZERO).width(area.width()).height(area.height());
        let plot = plot
            .show_axes(false)
            .show_grid(false)
            .show_background(false)
            .show_x(false)
            .show_y(false)
            .show_crosshair(false);
        let plot = plot.allow_scroll(false).allow_double_click_reset(false).allow_boxed_zoom(self.surface.is_none());
        let plot = plot.pan_pointer_button(if self.surface.is_some() {
            PointerButton::Secondary
        } else {
            PointerButton::Primary
        });
        let styling = ui.new_child(UiBuilder::new().max_rect(area));
        let shown = plot.show(&mut ui.new_child(UiBuilder::new().max_rect(area)), |plot| {
            plot.set_plot_bounds(bounds);
            let scroll = plot.ctx().input(|input| input.smooth_scroll_delta.y);
            if plot.response().hovered() && scroll != 0.0 {
                plot.zoom_bounds_around_hovered(Vec2::splat((scroll / 300.0).exp()));
            }
            self.surface_items(plot);
            self.curves(&styling, plot, window);
        });
        name_for_readers(ui, shown.response.id, &format!("Plot: {}", figure.title));

        let after = [0, 1]
            .map(|axis| Span { low: shown.transform.bounds().min()[axis], high: shown.transform.bounds().max()[axis] });
        let is_usable =
            |span: &Span| (1e-12 * span.low.abs()..1e100).contains(&span.width()) && span.width().is_normal();
        if shown.response.double_clicked() {
            camera.zoomed = None;
        } else if after != window && after.iter().all(is_usable) {
            camera.zoomed = Some(after);
            ui.ctx().request_repaint();
        }
        self.bands(ui, area, &shown.transform);
        let thinned = figure.thinned(window.map(|span| span.padded(0.02)));
        let scattered = Chart::new(thinned.as_ref().unwrap_or(figure));
        scattered.specks(ui, area, &shown.transform);
        let hovered = scattered.markers(ui, area, &shown.transform, shown.response.hover_pos());
        Some(Drawn { response: shown.response, transform: shown.transform, hovered })
    }

    fn surface_items(&self, plot: &mut PlotUi<'_>) {
        let Some((map, picture)) = self.figure.heat_map.as_ref().zip(self.surface.flatten()) else { return };
        let [x, y] = map.extent;
        plot.image(
            PlotImage::new("", picture, PlotPoint::new(x.at(0.5), y.at(0.5)), vec2(x.width() as f32, y.width() as f32))
                .allow_hover(false),
        );
        for contour in &map.contours {
            let stroke = if contour.is_confidence {
                Stroke::new(1.2, Color32::WHITE)
            } else {
                Stroke::new(0.8, Color32::from_white_alpha(80))
            };
            plot.line(Line::new("", contour.path.clone()).stroke(stroke).allow_hover(false));
        }
        let is_near = |point: &[f64; 2]| (0..2).all(|axis| map.extent[axis].fraction(point[axis]).abs() < 30.0);
        for ellipse in map.ellipses.iter().filter(|ellipse| ellipse.iter().all(is_near)) {
            let dashes = LineStyle::Dashed { length: 4.0 };
            plot.line(
                Line::new("", ellipse.clone())
                    .stroke(Stroke::new(1.2, theme::rgb(palette::ELLIPSE)))
                    .style(dashes)
                    .allow_hover(false),
            );
        }
    }

    fn curves(&self, ui: &Ui, plot: &mut PlotUi<'_>, window: [Span; 2]) {
        if self.figure.zero_line {
            plot.hline(
                HLine::new("", 0.0)
                    .stroke(Stroke::new(1.0, ui.visuals().text_color().gamma_multiply(0.4)))
                    .allow_hover(false),
            );
        }
        for series in self
            .figure
            .series
            .iter()
            .filter(|series| matches!(series.mark, Mark::Line | Mark::Dashed | Mark::Dotted | Mark::Bars))
        {
            let stroke = Stroke::new(1.3, theme::series_colour(ui, series.style));
            if series.mark == Mark::Bars {
                let bar = |corners: [[f64; 2]; 4]| {
                    Polygon::new("", corners.to_vec()).fill_color(stroke.color).stroke(Stroke::NONE).allow_hover(false)
                };
                self.figure.bars(series).into_iter().for_each(|corners| plot.polygon(bar(corners)));
                continue;
            }
            for stretch in self.figure.stretches(series) {
                // Zoomed far in, a dashed line would have millions of dashes out of sight.
                let is_near = |point: &[f64; 2]| (0..2).all(|axis| window[axis].fraction(point[axis]).abs() < 30.0);
                let length = dash_pattern(series.mark).filter(|_| stretch.iter().all(is_near));
                let style = length.map_or(LineStyle::Solid, |length| LineStyle::Dashed { length });
                // The tessellator smears a path at its sharp corners, as of a histogram or a plateau, so that is drawn piece by piece.
                let has_steps = length.is_none()
                    && stretch.windows(2).any(|pair| (0..2).any(|axis| pair[0][axis] == pair[1][axis]));
                for piece in stretch.windows(if has_steps { 2 } else { stretch.len() }) {
                    plot.line(Line::new("", piece.to_vec()).stroke(stroke).style(style).allow_hover(false));
                }
            }
        }
    }

    /// `egui_plot` fills only convex shapes, so a band is a strip of triangles.
    fn bands(&self, ui: &Ui, area: Rect, transform: &PlotTransform) {
        for series in self.figure.series.iter().filter(|series| series.mark == Mark::Band) {
            let (mut mesh, colour) = (Mesh::default(), theme::series_colour(ui, series.style).gamma_multiply(0.22));
            for (index, corner) in (0..).zip(self.figure.band_edges(series).into_iter().flatten()) {
                mesh.colored_vertex(area.expand(1e4).clamp(transform.position_from_point(&corner.into())), colour);
                if index >= 2 {
                    mesh.add_triangle(index - 2, index - 1, index);
                }
            }
            ui.painter_at(area).add(mesh);
        }
    }

    fn specks(&self, ui: &Ui, area: Rect, transform: &PlotTransform) {
        let mut dots = Mesh::default();
        for series in self.figure.series.iter().filter(|series| matches!(series.mark, Mark::Dots | Mark::Crosses)) {
            let colour = theme::series_colour(ui, series.style).gamma_multiply(0.55);
            let places = series.points.iter().filter_map(|point| self.figure.place(point));
            for centre in
                places.map(|place| transform.position_from_point(&place.into())).filter(|centre| area.contains(*centre))
            {
                if series.mark == Mark::Dots {
                    dots.add_colored_rect(Rect::from_center_size(centre, Vec2::splat(1.6)), colour);
                } else {
                    ui.painter_at(area).add(cross_shape(centre, colour));
                }
            }
        }
        ui.painter_at(area).add(dots);
    }

    /// Draws markers and error bars, with an arrowhead at the edge for a point beyond it. Returns the point under `pointer`.
    fn markers(&self, ui: &Ui, area: Rect, transform: &PlotTransform, pointer: Option<Pos2>) -> Option<Point> {
        let (figure, painter, ink) = (self.figure, ui.painter_at(area), ui.visuals().strong_text_color());

        let mut nearest: Option<(f32, Pos2, Point)> = None;
        for series in figure.series.iter().filter(|series| series.mark == Mark::Markers) {
            let (colour, corners) =
                (theme::series_colour(ui, series.style), palette::marker(series.style.unwrap_or(0)));
            for point in &series.points {
                let place = figure.place(point).map(|[x, y]| transform.position_from_point(&PlotPoint::new(x, y)));
                let Some(place) = place else { continue };
                let is_beyond = !area.contains(place);
                let centre = if is_beyond { area.shrink(1.5 * MARKER_RADIUS).clamp(place) } else { place };
                if let Some(bar) = figure.error_bar(point).filter(|_| !is_beyond) {
                    let end =
                        |y: f64| pos2(centre.x, area.expand(2.0).y_range().clamp(transform.position_from_point_y(y)));
                    painter.line_segment([end(bar.low), end(bar.high)], (1.0, colour));
                }
                let fill = if point.hollow { ui.visuals().extreme_bg_color } else { colour };
                painter.add(if is_beyond {
                    arrowhead_shape(centre, place - centre, fill, colour)
                } else {
                    marker_shape(centre, &corners, fill, colour)
                });
                if point.flagged {
                    painter.circle_stroke(centre, 2.2 * MARKER_RADIUS, (1.2, ui.visuals().error_fg_color));
                }
                let distance = pointer.map_or(f32::INFINITY, |pointer| pointer.distance(centre));
                if point.source.is_some() && distance < nearest.map_or(8.0, |(nearest, ..)| nearest) {
                    nearest = Some((distance, centre, *point));
                }
            }
        }
        let (_, centre, point) = nearest?;
        painter.circle_stroke(centre, 2.6 * MARKER_RADIUS, (1.0, ink));
        Some(point)
    }
}
