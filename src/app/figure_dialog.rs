//! The dialog that sets how a figure will print, shows it so, and exports it.

use std::sync::Arc;

use eframe::egui::{self, Button, ColorImage, Context, DragValue, TextureHandle, TextureOptions, Ui, Vec2, vec2};

use super::command::Command;
use super::exporting::Export;
use super::live::Scene;
use super::widgets::{Field, capitalised, modal, name_for_readers};
use super::worker::Worker;
use crate::engine::{AnalysisId, Appearance};
use crate::error::{Error, Result};
use crate::export::{FigureFormat, Page, RESOLUTIONS, TableFormat, lay_out, pixels};
use crate::fit::Cancel;
use crate::project::Project;
use crate::report::{Figure, Span};

const CONTROLS_WIDTH: f32 = 300.0;

/// A figure as the window shows it.
pub struct Subject {
    /// What its file is called after.
    pub name: String,
    /// For converting an axis's unit.
    pub molar_mass: Option<f64>,
    pub figure: Figure,
    /// If it is the surface: its scene, and the part that is in view.
    pub surface: Option<(Scene, [Span; 2])>,
}

impl Subject {
    /// `None` if cancelled.
    fn styled(&self, appearance: &Appearance, cancel: &Cancel) -> Result<Option<Figure>> {
        // A surface may take seconds, so the one on show serves unless another range is wanted.
        let is_ready = self.figure.heat_map.is_some() && appearance.x.range.is_empty() && appearance.y.range.is_empty();
        let shown = self.surface.as_ref().filter(|_| !is_ready);
        let Some((scene, surface, window)) =
            shown.and_then(|(scene, window)| Some((scene, scene.surface.as_ref()?, *window)))
        else {
            return appearance.apply(&self.figure, self.molar_mass).map(Some);
        };
        let fitted = scene.fitted();
        appearance.surface(
            fitted,
            surface,
            &surface.held_moves(fitted, &scene.sliders, &scene.view.values),
            window,
            cancel,
        )
    }

    /// A figure of an analysis. `window` is the part in view, if it is the surface.
    pub fn of_scene(scene: &Scene, figure: Figure, window: Option<[Span; 2]>) -> Self {
        let name = &scene.fitted().name;
        let name = if scene.is_at_best() { name.clone() } else { format!("{name} at the sliders") };
        Self {
            name,
            molar_mass: scene.fitted().molar_mass(),
            figure,
            surface: window.map(|window| (scene.clone(), window)),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Print {
    format: FigureFormat,
    page: Page,
}

impl Default for Print {
    fn default() -> Self {
        Self { format: FigureFormat::Pdf, page: Page::default() }
    }
}

struct Preview {
    figure: Figure,
    texture: TextureHandle,
}

pub struct FigureDialog {
    pub print: Print,
    /// The analysis that keeps how the figure looks. A dataset's figure has none, and keeps that in `appearance`.
    analysis: Option<AnalysisId>,
    appearance: Appearance,
    subject: Arc<Subject>,
    /// Its key ends with the room for the picture, in pixels.
    worker: Worker<(Appearance, Page, Vec2), Result<(Figure, ColorImage)>>,
    preview: Option<Preview>,
    error: Option<Error>,
    size_refusal: Option<&'static str>,
}

impl FigureDialog {
    pub fn new(ctx: &Context, analysis: Option<AnalysisId>, subject: Subject, print: Print) -> Self {
        Self {
            print,
            analysis,
            appearance: Appearance::default(),
            subject: Arc::new(subject),
            worker: Worker::new(ctx),
            preview: None,
            error: None,
            size_refusal: None,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Returns whether it stays open.
    pub fn ui(&mut self, ctx: &Context, project: &mut Project, commands: &mut Vec<Command>) -> bool {
        let analysis = self.analysis.and_then(|id| project.analyses.get_mut(&id));
        if analysis.is_none() && self.analysis.is_some() {
            return false;
        }
        let id = self.subject.figure.id;
        let mut appearance = analysis.as_ref().and_then(|own| own.figures.get(id)).unwrap_or(&self.appearance).clone();
        let room = (ctx.content_rect().size() - vec2(CONTROLS_WIDTH + 90.0, 150.0))
            .clamp(Vec2::splat(100.0), vec2(620.0, 440.0));
        let (row, is_escaped) = modal(ctx, "figure", |ui| {
            ui.heading(format!("Export {}", self.subject.figure.title));
            ui.add_space(6.0);
            ui.horizontal_top(|ui| {
                self.preview_ui(ui, room);
                ui.add_space(8.0);
                let column = ui.vertical(|ui| {
                    ui.set_width(CONTROLS_WIDTH);
                    self.print_ui(ui);
                    ui.separator();
                    let shown = self.preview.as_ref().map_or(&self.subject.figure, |preview| &preview.figure);
                    appearance_ui(ui, &mut appearance, shown);
                    self.follow(ctx, &appearance, room * ctx.pixels_per_point());
                    ui.separator();
                    self.buttons_ui(ui, &appearance, commands)
                });
                column.inner
            })
        });
        match analysis {
            Some(analysis) if appearance == Appearance::default() => drop(analysis.figures.shift_remove(id)),
            Some(analysis) => drop(analysis.figures.insert(id.to_owned(), appearance)),
            None => self.appearance = appearance,
        }
        row.inner && !is_escaped
    }

    fn follow(&mut self, ctx: &Context, appearance: &Appearance, room: Vec2) {
        let subject = self.subject.clone();
        self.worker.request((appearance.clone(), self.print.page, room), move |(appearance, page, room), job| {
            let picture = |figure: Figure| {
                let drawing = lay_out(&figure, "", *page);
                let scale = (f64::from(room.x) / drawing.size[0]).min(f64::from(room.y) / drawing.size[1]);
                pixels(&drawing, 72.0 * scale).map(|(size, pixels)| (figure, ColorImage::from_rgb(size, &pixels)))
            };
            subject
                .styled(appearance, job.cancel)
                .transpose()
                .into_iter()
                .for_each(|figure| job.deliver(figure.and_then(picture)));
        });
        for result in self.worker.results().into_iter().filter(|result| result.is_current) {
            self.error = result
                .outcome
                .flatten()
                .map(|(figure, image)| {
                    self.preview =
                        Some(Preview { figure, texture: ctx.load_texture("preview", image, TextureOptions::LINEAR) });
                    ctx.request_repaint();
                })
                .err();
        }
    }

    fn preview_ui(&self, ui: &mut Ui, room: Vec2) {
        let (rect, _) = ui.allocate_exact_size(room, egui::Sense::hover());
        ui.painter().rect_filled(rect, 2, ui.visuals().widgets.inactive.weak_bg_fill);
        match &self.preview {
            Some(Preview { texture, .. }) => {
                let size = texture.size_vec2() / ui.ctx().pixels_per_point();
                egui::Image::new(texture)
                    .paint_at(ui, egui::Rect::from_min_size((rect.center() - size / 2.0).round(), size));
            }
            None if self.is_busy() => {
                egui::Spinner::new().paint_at(ui, egui::Rect::from_center_size(rect.center(), Vec2::splat(20.0)))
            }
            None => {}
        }
    }

    fn print_ui(&mut self, ui: &mut Ui) {
        let Print { format, page } = &mut self.print;
        ui.horizontal(|ui| {
            let png = if matches!(format, FigureFormat::Png { .. }) {
                *format
            } else {
                FigureFormat::Png { dots_per_inch: 300 }
            };
            for choice in [FigureFormat::Pdf, FigureFormat::Svg, png] {
                ui.radio_value(format, choice, choice.extension().to_uppercase());
            }
            if let FigureFormat::Png { dots_per_inch } = format {
                let response = ui.add(DragValue::new(dots_per_inch).range(RESOLUTIONS).suffix(" dpi"));
                name_for_readers(ui, response.id, "Resolution");
            }
        });
        ui.horizontal(|ui| {
            for (name, preset) in Page::PRESETS.iter().filter_map(|(name, _)| Some((name, name.parse().ok()?))) {
                ui.radio_value(page, preset, *name);
            }
        });
        ui.horizontal(|ui| {
            ui.label("Size in mm");
            let (response, typed) = Field { name: "Size", text: &page.to_string(), hint: "", width: 90.0 }.show(ui);
            response.on_hover_text("A width, or WIDTHxHEIGHT such as 85x60.");
            if let Some(typed) = typed {
                self.size_refusal = typed.parse().map(|typed| *page = typed).err();
            }
        });
    }

    fn buttons_ui(&self, ui: &mut Ui, appearance: &Appearance, commands: &mut Vec<Command>) -> bool {
        let (Print { format, page }, name, id) = (self.print, self.subject.name.clone(), self.subject.figure.id);
        let row = ui.horizontal(|ui| {
            // The click that ends an edit comes before that edit's preview, so an export draws the figure for itself.
            let mut clicked = |label: &str, help: &str| {
                let is_clicked = ui
                    .add_enabled(self.error.is_none() || self.is_busy(), Button::new(label))
                    .on_hover_text(help)
                    .clicked();
                is_clicked.then(|| {
                    let (subject, appearance) = (self.subject.clone(), appearance.clone());
                    move |cancel: &Cancel| {
                        subject.styled(&appearance, cancel)?.ok_or_else(|| Error::input("it was cancelled"))
                    }
                })
            };
            let picture = clicked("Export…", "Writes the figure as it is shown here.").map(|figure| {
                let (subject, ending) = (name.clone(), format!("{id}.{}", format.extension()));
                Export::new(&name, &ending, move |_, cancel| format.write(&figure(cancel)?, &subject, page))
            });
            let numbers =
                clicked("Plotted data as CSV…", "Writes the coordinates of every point and curve.").map(|figure| {
                    Export::new(&name, &format!("{id}.numbers.csv"), move |_, cancel| {
                        TableFormat::Csv.write(&figure(cancel)?.numbers(), &[])
                    })
                });
            let export = picture.or(numbers);
            let stays_open = !ui.button("Close").clicked() && export.is_none();
            commands.extend(export.map(Command::Export));
            stays_open
        });
        for message in self.error.iter().map(Error::to_string).chain(self.size_refusal.map(From::from)) {
            ui.colored_label(ui.visuals().error_fg_color, capitalised(&message));
        }
        row.inner
    }
}

fn appearance_ui(ui: &mut Ui, Appearance { title, x, y }: &mut Appearance, figure: &Figure) {
    const TEXT: &str = "_{…} makes a subscript, and ^{…} a superscript.";
    egui::Grid::new("appearance").num_columns(2).min_col_width(56.0).show(ui, |ui| {
        let mut row = |name: &str, text: &mut String, hint: &str, help: &str| {
            ui.label(name);
            let (response, typed) =
                Field { name: &format!("Printed {name}"), text, hint, width: f32::INFINITY }.show(ui);
            response.on_hover_text(help);
            if let Some(typed) = typed {
                *text = typed;
            }
            ui.end_row();
        };
        row("title", title, "none", TEXT);
        for (name, choice, axis) in [("x", x, &figure.x), ("y", y, &figure.y)] {
            row(&format!("{name} label"), &mut choice.label, &axis.label(), TEXT);
            row(&format!("{name} unit"), &mut choice.unit, axis.unit.label(), "Any unit of the same kind.");
            row(
                &format!("{name} range"),
                &mut choice.range,
                "low..high",
                "In the axis's unit. Either end may be left out.",
            );
        }
    });
}
