//! The menu bar and the keyboard shortcuts.

use eframe::egui::{
    self, Align, Button, Context, Event, Key, KeyboardShortcut, Layout, Modifiers, RichText, ThemePreference, Ui,
    ViewportCommand,
};

use super::command::{Command, Contents, Departure, Purpose};
use super::import_dialog::Origin;
use super::tiling::Tiling;
use super::{Page, Workbench, tree};
use crate::engine::Source;

struct Item {
    label: &'static str,
    shortcut: KeyboardShortcut,
    command: fn() -> Command,
}

const fn item(label: &'static str, modifiers: Modifiers, key: Key, command: fn() -> Command) -> Item {
    Item { label, shortcut: KeyboardShortcut::new(modifiers, key), command }
}

const PLAIN: Modifiers = Modifiers::COMMAND;
const SHIFTED: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

const OPEN: Item = item("Open…", PLAIN, Key::O, || Command::Choose(Purpose::Open));
const OPEN_TYPED: Item = item("Open by path…", PLAIN, Key::L, || Command::TypePath(Purpose::Open));
const IMPORT: Item = item("Import data…", PLAIN, Key::I, || Command::Choose(Purpose::Import));
const SAVE: Item = item("Save", PLAIN, Key::S, || Command::Save(None));
const SAVE_AS: Item = item("Save as…", SHIFTED, Key::S, || Command::Choose(Purpose::Write(Contents::Project(None))));
const REPORT: Item = item("Export a report…", PLAIN, Key::E, || Command::ExportReport);
const NEW: Item = item("New analysis…", PLAIN, Key::N, || Command::NewAnalysis);
const NEXT: Item = item("Next analysis", PLAIN, Key::PageDown, || Command::Turn { forward: true });
const PREVIOUS: Item = item("Previous analysis", PLAIN, Key::PageUp, || Command::Turn { forward: false });
const CLOSE: Item = item("Close project", PLAIN, Key::W, || Command::Leave(Departure::Close));
const QUIT: Item = item("Quit", PLAIN, Key::Q, || Command::Leave(Departure::Quit));
const UNDO: Item = item("Undo", PLAIN, Key::Z, || Command::Undo);
const REDO: Item = item("Redo", SHIFTED, Key::Z, || Command::Redo);
const REDO_AS_ON_WINDOWS: Item = item("Redo", PLAIN, Key::Y, || Command::Redo);
const FIT: Item = item("Fit from the sliders", PLAIN, Key::Enter, || Command::Fit);
const BACK: Item = item("Back to the best fit", PLAIN, Key::B, || Command::BackToBest);
const HELP: Item = item("Using the window", Modifiers::NONE, Key::F1, || Command::Help);

pub fn take_shortcuts(ctx: &Context, commands: &mut Vec<Command>) {
    let mut take = |items: &[Item]| {
        let pressed = items.iter().find(|item| ctx.input_mut(|input| input.consume_shortcut(&item.shortcut)));
        commands.extend(pressed.map(|item| (item.command)()));
        pressed.is_some()
    };
    // A shifted shortcut comes before its plain one, which would match it too.
    if take(&[OPEN, OPEN_TYPED, IMPORT, SAVE_AS, SAVE, CLOSE, QUIT, FIT, BACK, REPORT, NEW, NEXT, PREVIOUS, HELP]) {
        // Leaving the field finishes an edit in progress, so that Save includes it.
        if let Some(id) = ctx.memory(|memory| memory.focused()) {
            ctx.memory_mut(|memory| memory.surrender_focus(id));
        }
    }
    // A text field has its own undo and paste.
    if !ctx.text_edit_focused() {
        take(&[REDO, REDO_AS_ON_WINDOWS, UNDO]);
        let pasted = |event: &Event| if let Event::Paste(text) = event { Some(text.as_str().into()) } else { None };
        commands.extend(
            ctx.input(|input| input.events.iter().find_map(pasted)).map(|text| Command::Import(Origin::Pasted(text))),
        );
    }
}

impl Workbench {
    fn item_ui(&mut self, ui: &mut Ui, item: &Item, is_enabled: bool) {
        let button = Button::new(item.label).shortcut_text(ui.ctx().format_shortcut(&item.shortcut));
        if ui.add_enabled(is_enabled, button).clicked() {
            self.commands.push((item.command)());
        }
    }

    pub(super) fn menu_ui(&mut self, ui: &mut Ui) {
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 6.0;
            ui.menu_button("File", |ui| self.file_menu_ui(ui));
            ui.menu_button("Edit", |ui| {
                for (item, change) in [(&UNDO, self.document.next_undo()), (&REDO, self.document.next_redo())] {
                    let label = change.map_or(item.label.to_owned(), |change| format!("{} {change}", item.label));
                    let button = Button::new(label).shortcut_text(ui.ctx().format_shortcut(&item.shortcut));
                    self.commands.extend(ui.add_enabled(change.is_some(), button).clicked().then(item.command));
                }
                ui.separator();
                let shortcut = ui.ctx().format_shortcut(&KeyboardShortcut::new(PLAIN, Key::V));
                if ui.add(Button::new("Paste cells as data").shortcut_text(shortcut)).clicked() {
                    ui.ctx().send_viewport_cmd(ViewportCommand::RequestPaste);
                }
            });
            ui.menu_button("Analysis", |ui| self.analysis_menu_ui(ui));
            ui.menu_button("View", |ui| {
                for (theme, label) in [
                    (ThemePreference::Light, "Light"),
                    (ThemePreference::Dark, "Dark"),
                    (ThemePreference::System, "As the system"),
                ] {
                    if ui.radio(ui.ctx().options(|options| options.theme_preference) == theme, label).clicked() {
                        ui.ctx().set_theme(theme);
                    }
                }
                ui.separator();
                egui::gui_zoom::zoom_menu_buttons(ui);
                ui.separator();
                if ui.button("Reset the panes").clicked() {
                    Tiling::forget_all(ui.ctx());
                }
            });
            ui.menu_button("Help", |ui| self.item_ui(ui, &HELP, true));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.status_ui(ui));
        });
    }

    fn status_ui(&mut self, ui: &mut Ui) {
        let Some(purpose) = &self.unchosen else {
            ui.add(egui::Label::new(RichText::new(&self.status).weak()).truncate());
            return;
        };
        let outcome = if matches!(purpose, Purpose::Write(_)) { "written" } else { "opened" };
        if ui.link("Type a path instead").clicked() {
            self.commands.extend(self.unchosen.take().map(Command::TypePath));
        }
        ui.colored_label(ui.visuals().warn_fg_color, format!("No file was chosen, so nothing was {outcome}."));
    }

    fn file_menu_ui(&mut self, ui: &mut Ui) {
        let has_project = self.page != Page::Start;
        self.item_ui(ui, &OPEN, true);
        self.item_ui(ui, &OPEN_TYPED, true);
        ui.add_enabled_ui(!self.recent.is_empty(), |ui| {
            ui.menu_button("Open recent", |ui| {
                for path in self.recent.iter().filter(|path| ui.button(path.display().to_string()).clicked()) {
                    self.commands.push(Command::OpenPaths(vec![path.clone()]));
                }
            });
        });
        ui.menu_button("Open an example", |ui| self.start_page.examples_menu_ui(ui, &mut self.commands));
        self.item_ui(ui, &IMPORT, true);
        ui.separator();
        self.item_ui(ui, &SAVE, has_project);
        self.item_ui(ui, &SAVE_AS, has_project);
        self.item_ui(ui, &REPORT, !self.document.project.analyses.is_empty());
        ui.separator();
        self.item_ui(ui, &CLOSE, has_project);
        self.item_ui(ui, &QUIT, true);
    }

    fn analysis_menu_ui(&mut self, ui: &mut Ui) {
        let shown = if let Page::Analysis(id) = self.page { Some(id) } else { None };
        self.item_ui(ui, &FIT, shown.is_some());
        self.item_ui(ui, &BACK, shown.is_some());
        self.item_ui(ui, &NEXT, shown.is_some());
        self.item_ui(ui, &PREVIOUS, shown.is_some());
        ui.separator();
        self.item_ui(ui, &NEW, true);
        if let Some(id) = shown {
            tree::actions_ui(ui, &mut self.document.project, Source::Analysis(id), &mut self.commands);
        }
    }
}
