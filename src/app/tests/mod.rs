//! The window, driven as a user would drive it, with no display.

mod exporting;
mod forms;
mod gallery;
mod header;
mod importing;
mod panes;
mod pictures;
mod reference;
mod safety;
mod sliders;
mod snapshots;
mod studies;

use std::path::Path;
use std::time::{Duration, Instant};

use eframe::egui::{Event, Key, Modifiers, PointerButton, Pos2, Role};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::Workbench;
use super::command::Command;
use super::live::Scene;
use crate::engine::options::SettingSpec;
use crate::methods::METHODS;
use crate::report::Figure;

struct Window(Harness<'static, Workbench>);

impl Window {
    fn with_recovery(folder: Option<&Path>) -> Self {
        let builder = Harness::builder().with_size([1280.0, 900.0]).with_step_dt(0.05);
        let mut window =
            Self(builder.build_eframe(|creation| Workbench::new(&creation.egui_ctx, folder.map(Path::to_owned))));
        window.settle();
        window
    }

    fn new() -> Self {
        Self::with_recovery(None)
    }

    fn opening(path: impl AsRef<Path>) -> Self {
        let mut window = Self::new();
        window.open(path);
        window
    }

    fn open(&mut self, path: impl AsRef<Path>) {
        self.0.state_mut().commands.push(Command::OpenPaths(vec![path.as_ref().to_owned()]));
        self.settle();
    }

    fn app(&self) -> &Workbench {
        self.0.state()
    }

    /// Runs frames until the workers have been idle for a few.
    fn settle(&mut self) {
        let (started, mut idle_frames) = (Instant::now(), 0);
        while idle_frames < 4 {
            assert!(started.elapsed() < Duration::from_secs(120), "the window never settled");
            self.0.step();
            let (app, view) = (self.app(), &self.app().analysis_view);
            let is_busy = (matches!(app.page, super::Page::Analysis(_))
                && (view.live.is_busy() || view.panes.surface.is_busy()))
                || (matches!(app.page, super::Page::Dataset(_)) && app.dataset_view.plots.is_busy())
                || app.recovery.is_busy()
                || app.statuses.is_busy()
                || app.gallery.as_ref().is_some_and(|gallery| gallery.is_busy())
                || app.export.is_some()
                || app.task.is_some()
                || app.figure_dialog.as_ref().is_some_and(|dialog| dialog.is_busy())
                || app.imports.front().is_some_and(|import| import.is_busy());
            idle_frames = if is_busy { 0 } else { idle_frames + 1 };
            std::thread::sleep(Duration::from_millis(u64::from(is_busy) * 3));
        }
    }

    fn click(&mut self, label: &str) {
        self.0
            .query_all_by_label(label)
            .last()
            .unwrap_or_else(|| panic!("nothing is called {label}"))
            .click_accesskit();
        self.settle();
    }

    /// Clicks an entry of the tree, which comes before anything else of its name.
    fn select(&mut self, name: &str) {
        self.0.query_all_by_label(name).next().unwrap_or_else(|| panic!("nothing is called {name}")).click_accesskit();
        self.settle();
    }

    fn shows(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    fn is_ticked(&self, label: &str) -> bool {
        self.0.get_by_label(label).accesskit_node().toggled() == Some(eframe::egui::accesskit::Toggled::True)
    }

    /// Sets a slider, in the unit that it shows.
    fn slide(&mut self, name: &str, value: f64) {
        self.0.get_by_role_and_label(Role::Slider, name).set_value_accesskit(value);
        self.settle();
    }

    fn shortcut(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn type_without_entering(&mut self, field: &str, text: &str) {
        self.0.get_by_role_and_label(Role::TextInput, field).focus();
        self.0.step();
        self.0.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.0.event(Event::Text(text.to_owned()));
        self.0.step();
    }

    fn enter(&mut self, field: &str, text: &str) {
        self.type_without_entering(field, text);
        self.shortcut(Modifiers::NONE, Key::Enter);
    }

    /// Opens the form on show at the setting `name`, and returns its declaration.
    fn reveal(&mut self, name: &str) -> SettingSpec {
        let app = self.app();
        let shown = app.page.source().and_then(|source| app.document.project.analyses.get(&source.analysis()?));
        let own = shown.and_then(|analysis| METHODS.find(&analysis.method).ok());
        let mut settings = own.into_iter().chain(METHODS.iter()).flat_map(|method| method.all_settings());
        let spec = settings.find(|setting| setting.name() == name).unwrap().spec();
        if own.is_some() {
            self.click("Set-up");
        }
        if self.0.query_all_by_label(spec.label).next().is_none() {
            self.select(spec.group.title());
        }
        spec
    }

    /// Gives a setting a value through the form, and turns back to the sliders.
    fn set(&mut self, name: &str, text: &str) {
        let spec = self.reveal(name);
        if let Some(list) = self.0.query_by_role_and_label(Role::ComboBox, spec.label) {
            list.click_accesskit();
            self.settle();
            self.click(text);
        } else {
            self.enter(spec.label, text);
        }
        if self.0.query_by_label("Parameters").is_some() {
            self.click("Parameters");
        }
    }

    /// Passes the results of the analysis on show to the method with this `title`.
    fn pass_on(&mut self, title: &str) {
        for label in ["Inputs", "Pass the results on…", title, "Start the analysis"] {
            self.click(label);
        }
    }

    fn setting(&self, name: &str) -> Option<&str> {
        let id = self.app().page.source()?.analysis()?;
        self.app().document.project.analyses[&id].settings.get(name).map(String::as_str)
    }

    /// Presses at the first place, moves through the rest, and lets go.
    fn drag(&mut self, places: &[Pos2]) {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.0.hover_at(places[0]);
        self.settle();
        self.0.event(button(places[0], true));
        for place in &places[1..] {
            self.0.hover_at(*place);
            self.settle();
        }
        self.0.event(button(places[places.len() - 1], false));
        self.settle();
    }

    fn save_as(&mut self, path: &Path) {
        self.shortcut(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
        self.enter("Path", path.to_str().unwrap());
    }

    fn scene(&self) -> &Scene {
        let live = &self.app().analysis_view.live;
        live.scene.as_ref().unwrap_or_else(|| panic!("no scene: {:?}", live.error))
    }

    /// A value at the sliders, in SI.
    fn value(&self, name: &str) -> f64 {
        self.scene().view.report.estimate(name).unwrap().value
    }

    fn figure(&self, id: &str) -> &Figure {
        self.scene().view.report.figures.iter().find(|figure| figure.id == id).unwrap()
    }

    fn on_screen(&self, figure: &str, place: [f64; 2]) -> Pos2 {
        self.app().analysis_view.panes.drawn[figure].position_from_point(&place.into())
    }
}
