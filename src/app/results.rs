//! The tabs below the plots: the results, the report's other tables, and the checks.

use eframe::egui::{self, Align, Layout, RichText, ScrollArea, Ui};

use super::command::Command;
use super::exporting::table_menu_ui;
use super::lettering::{symbol, with_labels};
use super::live::Scene;
use super::next_step::apply_remedy;
use super::table_view::table_ui;
use super::theme;
use super::widgets::{capitalised, symbol_button, tab};
use crate::engine::Analysis;
use crate::error::counted;
use crate::fit::Role;
use crate::report::{Estimate, Severity, Table};
use crate::units::format;

const RESULTS: &str = "results";
const BUDGET: &str = "uncertainties";
/// Tables that few need, which wait in a menu.
const RARE: [&str; 3] = ["correlations", "covariances", "table_uncertainties"];

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Table(&'static str),
    Checks,
}

impl Tab {
    pub const BUDGET: Self = Self::Table(BUDGET);
}

#[derive(Default)]
pub struct ResultsPanel {
    /// `None` for the first.
    tab: Option<Tab>,
    /// `None` until the user has opened or folded it.
    pub is_open: Option<bool>,
}

fn tables(scene: &Scene) -> impl Iterator<Item = &Table> {
    scene.solved.best.report.tables.iter().chain(&scene.study.tables)
}

impl ResultsPanel {
    pub fn open(&mut self, tab: Tab) {
        (self.tab, self.is_open) = (Some(tab), Some(true));
    }

    /// The tab on show, and its table. Only the Results ignore the sliders.
    fn shown<'a>(&self, scene: &'a Scene) -> (Tab, Option<&'a Table>) {
        let chosen = tables(scene).find(|table| self.tab == Some(Tab::Table(table.id)));
        match chosen.or(tables(scene).next()).filter(|_| self.tab != Some(Tab::Checks)) {
            Some(table) => (Tab::Table(table.id), scene.view.report.table(table.id).or(Some(table))),
            None => (Tab::Checks, None),
        }
    }

    pub fn tabs_ui(&mut self, ui: &mut Ui, scene: &Scene, is_open: bool, commands: &mut Vec<Command>) {
        let (shown, table) = self.shown(scene);
        ui.allocate_ui_with_layout(
            egui::vec2(ui.available_width(), 20.0),
            Layout::right_to_left(Align::Center),
            |ui| {
                let (arrow, action) =
                    if is_open { ("▼", "Fold the tables away") } else { ("▲", "Show the tables") };
                if symbol_button(ui, arrow, action).clicked() {
                    self.is_open = Some(!is_open);
                }
                if let Some(table) = table {
                    ui.menu_button("Export table ▾", |ui| {
                        ui.weak(&table.title);
                        commands.extend(table_menu_ui(
                            ui,
                            table,
                            &scene.solved.best.report.estimates,
                            &scene.fitted().name,
                        ))
                    });
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (0.0, 6.0);
                    if let Some(clicked) = titles_ui(ui, scene, is_open.then_some(shown)) {
                        self.open(clicked);
                    }
                });
            },
        );
    }

    pub fn body_ui(&self, ui: &mut Ui, scene: &Scene, analysis: &mut Analysis) {
        let area = |name: &str| ScrollArea::vertical().id_salt(name).auto_shrink(false);
        match self.shown(scene) {
            (Tab::Table(RESULTS), _) => drop(area(RESULTS).show(ui, |ui| estimates_ui(ui, scene))),
            (_, Some(table)) => table_ui(ui, table, &scene.solved.best.report.estimates, scene.fitted(), analysis),
            (_, None) => drop(area("checks").show(ui, |ui| checks_ui(ui, scene, analysis))),
        }
    }
}

/// A tab for each table that there is room for, and a menu of the rest. Returns the one that was clicked.
fn titles_ui(ui: &mut Ui, scene: &Scene, open: Option<Tab>) -> Option<Tab> {
    /// For the Checks tab and the menu.
    const KEPT_ROOM: f32 = 125.0;
    let width = |table: &Table| 6.6 * table.title.chars().count() as f32 + 14.0;
    let mut by_need: Vec<&Table> = tables(scene).collect();
    let is_of_study = |table: &Table| scene.study.table(table.id).is_some() || table.id == "pinned";
    by_need
        .sort_by_key(|own| (open != Some(Tab::Table(own.id)), ![RESULTS, BUDGET].contains(&own.id), !is_of_study(own)));
    let mut room = ui.available_width() - KEPT_ROOM;
    by_need.retain(|table| {
        let is_shown = (open == Some(Tab::Table(table.id)) || !RARE.contains(&table.id)) && width(table) < room;
        room -= if is_shown { width(table) } else { 0.0 };
        is_shown
    });
    let (shown, rest): (Vec<&Table>, Vec<&Table>) =
        tables(scene).partition(|own| by_need.iter().any(|other| other.id == own.id));

    let mut clicked = None;
    for (own, title) in
        shown.iter().map(|table| (Tab::Table(table.id), table.title.as_str())).chain([(Tab::Checks, "Checks")])
    {
        clicked = clicked.or(tab(ui, title, open == Some(own)).clicked().then_some(own));
    }
    if !rest.is_empty() {
        let button = egui::Button::new("More ▾").frame_when_inactive(false);
        egui::containers::menu::MenuButton::from_button(button).ui(ui, |ui| {
            clicked =
                clicked.or(rest.iter().find(|table| ui.button(&table.title).clicked()).map(|own| Tab::Table(own.id)));
        });
    }
    clicked
}

fn estimates_ui(ui: &mut Ui, scene: &Scene) {
    let fitted = scene.fitted();
    let mut estimates: Vec<&Estimate> = scene.solved.best.report.estimates.iter().collect();
    let rank = |own: &Estimate| {
        fitted.method.answers.iter().position(|answer| own.name.split(['[', '(']).next() == Some(answer.name()))
    };
    estimates.sort_by_key(|own| {
        rank(own).filter(|_| own.role == Role::Derived || !own.name.contains('[')).unwrap_or(usize::MAX)
    });
    let count = ((ui.available_width() / 250.0) as usize).max(1);
    ui.columns(count, |columns| {
        let shares = estimates.chunks(estimates.len().div_ceil(count).max(1));
        for (index, (ui, estimates)) in columns.iter_mut().zip(shares).enumerate() {
            let grid = egui::Grid::new(("estimates", index)).num_columns(3).spacing([10.0, 2.0]).min_col_width(20.0);
            grid.show(ui, |ui| estimates.iter().for_each(|estimate| estimate_ui(ui, estimate)));
        }
    });
    if !fitted.is_calculation() {
        let summary = format!(
            "In brackets: {}. Best fit: {}, {} degrees of freedom, {}. Weighting: {}.",
            fitted.uncertainty_basis(),
            counted(fitted.points(), "point"),
            fitted.best.dof,
            fitted.best_goodness(),
            fitted.weighting.description
        );
        ui.add(egui::Label::new(RichText::new(summary).small().weak()).selectable(true));
    }
}

fn estimate_ui(ui: &mut Ui, estimate: &Estimate) {
    ui.label(symbol(&estimate.symbol, 12.0, ui.visuals().strong_text_color())).on_hover_text(estimate.help);
    let sigma = estimate.shown_sigma().map_or(format::MISSING.to_owned(), format::exact);
    ui.add(egui::Label::new(estimate.unit.after(estimate.concise())).selectable(true)).on_hover_text(format!(
        "{} ± {sigma}, {}",
        format::exact(estimate.shown_value()),
        estimate.role.name()
    ));
    ui.label(RichText::new(if estimate.role == Role::Fixed { "fixed" } else { "" }).small().weak());
    ui.end_row();
}

fn checks_ui(ui: &mut Ui, scene: &Scene, analysis: &mut Analysis) {
    let (mut warnings, verdict) = (scene.warnings(), &scene.solved.best.report.verdict);
    if warnings.is_empty() && verdict.is_empty() {
        ui.weak("Nothing to warn of.");
    }
    warnings.sort_by_key(|warning| warning.severity != Severity::Warning);
    for warning in warnings {
        let text = capitalised(&with_labels(&warning.text, scene.fitted().method));
        let text = match warning.severity {
            Severity::Warning => RichText::new(format!("⚠ {text}")).color(ui.visuals().warn_fg_color),
            Severity::Note => RichText::new(format!("• {text}")),
        };
        ui.add(egui::Label::new(text).selectable(true));
        if let Some(remedy) = warning.remedy.filter(|remedy| ui.button(remedy.label).clicked()) {
            apply_remedy(remedy, analysis);
        }
    }
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 14.0;
        for check in verdict.iter().filter(|check| check.finding.is_none()) {
            ui.add(
                egui::Label::new(RichText::new(format!("✓ {}", check.claim)).color(theme::good_colour(ui))).extend(),
            );
        }
    });
}
