//! The tabs below the plots: results, the report's other tables, and warnings.

use eframe::egui::{self, Align, Layout, RichText, ScrollArea, Ui};

use super::command::Command;
use super::exporting::table_menu_ui;
use super::live::Scene;
use super::table_view::table_ui;
use super::widgets::capitalised;
use crate::engine::Analysis;
use crate::error::counted;
use crate::report::{Check, Remedy, Severity, Warning};
use crate::units::format;

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Results,
    Table(&'static str),
    Warnings,
}

#[derive(Default)]
pub struct ResultsPanel {
    tab: Tab,
}

impl ResultsPanel {
    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene, analysis: &mut Analysis, commands: &mut Vec<Command>) {
        let (best, view) = (&scene.solved.best.report, &scene.view.report);
        let at_sliders = view.warnings.iter().filter(|warning| !best.warnings.contains(warning));
        let at_sliders =
            at_sliders.map(|warning| Warning { text: format!("At the sliders: {}", warning.text), ..warning.clone() });
        let warnings: Vec<Warning> =
            at_sliders.chain(best.warnings.iter().chain(&scene.study.warnings).cloned()).collect();
        let serious: Vec<&Warning> = warnings.iter().filter(|warning| warning.severity == Severity::Warning).collect();
        let has_results = best.table("results").is_some();
        if matches!(self.tab, Tab::Table(id) if best.table(id).or(scene.study.table(id)).is_none())
            || (self.tab == Tab::Results && !has_results)
        {
            self.tab = best.tables.first().filter(|_| !has_results).map_or(Tab::Results, |table| Tab::Table(table.id));
        }
        let table_of = |tab: Tab| match tab {
            Tab::Results => best.table("results"),
            Tab::Table(id) => view.table(id).or(best.table(id)).or(scene.study.table(id)),
            Tab::Warnings => None,
        };

        ui.add_space(4.0);
        let table = table_of(self.tab);
        ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
            if let Some(table) = table {
                ui.menu_button("Export ▾", |ui| {
                    commands.extend(table_menu_ui(ui, table, &best.estimates, &analysis.name))
                });
            }
            let suspects = &best.suspects;
            let help = "Leaves out the ringed points. Undo brings them back.";
            if !suspects.is_empty()
                && ui.button(format!("Mask {}", counted(suspects.len(), "suspect"))).on_hover_text(help).clicked()
            {
                for at in suspects {
                    scene.fitted().set_mask(analysis, *at, true);
                }
            }
            ui.with_layout(Layout::left_to_right(Align::Min).with_main_wrap(true), |ui| {
                (ui.spacing_mut().item_spacing, ui.spacing_mut().button_padding.x) = (egui::vec2(1.0, 2.0), 4.5);
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                if has_results {
                    ui.selectable_value(&mut self.tab, Tab::Results, "Results");
                }
                for table in best.tables.iter().chain(&scene.study.tables).filter(|table| table.id != "results") {
                    ui.selectable_value(&mut self.tab, Tab::Table(table.id), &table.title);
                }
                let label = match (serious.len(), warnings.len()) {
                    (0, _) if !best.verdict.is_empty() => RichText::new("Verdict"),
                    (0, 0) => RichText::new("Warnings"),
                    (0, notes) => RichText::new(format!("Notes ({notes})")),
                    (count, _) => RichText::new(format!("⚠ Warnings ({count})")).color(ui.visuals().warn_fg_color),
                };
                ui.selectable_value(&mut self.tab, Tab::Warnings, label);
            });
        });
        if let Some(first) = serious.first().filter(|_| self.tab != Tab::Warnings) {
            ui.add(
                egui::Label::new(RichText::new(capitalised(&first.text)).color(ui.visuals().warn_fg_color).small())
                    .truncate(),
            );
        }
        if let Some(advice) =
            best.warnings.iter().find(|warning| warning.remedy.is_some()).filter(|_| self.tab == Tab::Results)
        {
            ui.horizontal(|ui| {
                remedy_button(ui, advice, analysis);
                if serious.first() != Some(&advice) {
                    ui.add(egui::Label::new(RichText::new(capitalised(&advice.text)).small()).truncate());
                }
            });
        }
        ui.separator();
        match (self.tab, table_of(self.tab)) {
            (Tab::Table(_), Some(table)) => table_ui(ui, table, &best.estimates, scene.fitted(), analysis),
            (tab, _) => {
                let area = ScrollArea::vertical().id_salt(tab == Tab::Results).auto_shrink(false);
                area.show(ui, |ui| {
                    if tab == Tab::Results {
                        estimates_ui(ui, scene)
                    } else {
                        warnings_ui(ui, &warnings, &best.verdict, analysis)
                    }
                });
            }
        }
    }
}

fn estimates_ui(ui: &mut Ui, scene: &Scene) {
    let fitted = scene.fitted();
    let estimates = &scene.solved.best.report.estimates;
    let summary = format!(
        "Best fit: {}, {} degrees of freedom, {}. In brackets: {}.\nWeighting: {}.",
        counted(fitted.points(), "point"),
        fitted.best.dof,
        fitted.best_goodness(),
        fitted.uncertainty_basis(),
        fitted.weighting.description
    );
    if !fitted.is_calculation() {
        ui.add(egui::Label::new(RichText::new(summary).small().weak()).selectable(true));
    }
    let count = ((ui.available_width() / 290.0) as usize).max(1);
    ui.columns(count, |columns| {
        for (index, (ui, estimates)) in
            columns.iter_mut().zip(estimates.chunks(estimates.len().div_ceil(count).max(1))).enumerate()
        {
            egui::Grid::new(("estimates", index))
                .num_columns(3)
                .striped(true)
                .spacing([10.0, 3.0])
                .min_col_width(20.0)
                .show(ui, |ui| {
                    for estimate in estimates {
                        ui.strong(&estimate.symbol).on_hover_text(estimate.help);
                        let in_full = format!(
                            "{} ± {}",
                            format::exact(estimate.shown_value()),
                            estimate.shown_sigma().map_or(format::MISSING.to_owned(), format::exact)
                        );
                        ui.add(egui::Label::new(estimate.unit.after(estimate.concise())).selectable(true))
                            .on_hover_text(in_full);
                        ui.label(RichText::new(estimate.role.name()).small().weak());
                        ui.end_row();
                    }
                });
        }
    });
}

fn remedy_button(ui: &mut Ui, warning: &Warning, analysis: &mut Analysis) {
    if let Some(Remedy { label, setting, value }) = warning.remedy
        && ui.button(label).on_hover_text(capitalised(&warning.text)).clicked()
    {
        analysis.settings.retain(|name, _| !name.eq_ignore_ascii_case(setting));
        analysis.settings.insert(setting.to_owned(), value.to_owned());
        analysis.sliders.moved.clear();
    }
}

fn warnings_ui(ui: &mut Ui, warnings: &[Warning], verdict: &[Check], analysis: &mut Analysis) {
    if warnings.is_empty() && verdict.is_empty() {
        ui.weak("Nothing to warn of.");
    }
    for warning in warnings {
        let text = RichText::new(capitalised(&warning.text));
        let text = if warning.severity == Severity::Warning { text.color(ui.visuals().warn_fg_color) } else { text };
        ui.add(egui::Label::new(text).selectable(true));
        remedy_button(ui, warning, analysis);
    }
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 14.0;
        for check in verdict.iter().filter(|check| check.finding.is_none()) {
            ui.add(egui::Label::new(RichText::new(format!("✓ {}", check.claim)).weak()).extend());
        }
    });
}
