use std::fs;

use eframe::egui::{ViewportEvent, ViewportId, vec2};

use super::*;
use crate::app::command::{Contents, Purpose};
use crate::app::dialogs::{Choice, NativeDialog};
use crate::project::Project;

const XENON: &str = "example:critical-xenon";

#[test]
fn saving_and_reopening_keeps_every_digit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.ron");
    let mut window = Window::opening("example:burnett-neon");
    window.slide("N0", 1.193_612_345_678_901_2);
    window.click("fix N0");
    window.slide("P0_Z0", 237.123_456_789_012_34);
    window.save_as(&path);
    assert!(!window.app().document.is_dirty());

    let reopened = Window::opening(&path);
    assert_eq!(reopened.value("N0"), 1.193_612_345_678_901_2);
    assert_eq!(reopened.app().document.project, window.app().document.project);
    assert_eq!(reopened.scene().view.values, window.scene().view.values);
    assert_eq!(reopened.scene().solved.best.values, window.scene().solved.best.values);
}

#[test]
fn one_drag_is_one_step_to_undo() {
    let mut window = Window::opening(XENON);
    let best = window.value("delta");
    let knob = window.0.get_by_role_and_label(Role::Slider, "delta").rect().center();
    window.drag(&[0.0, 10.0, 25.0, 40.0].map(|dx| knob + vec2(dx, 0.0)));
    let dragged = window.value("delta");
    assert!(dragged > best);
    window.set("sigma_mu_reduced", "1e-4");

    window.shortcut(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.value("delta"), dragged);
    assert!(window.shows("Undid setting “σ(Δμ)”"));
    window.click("Edit");
    window.click("Undo moving δ Ctrl+Z");
    window.shortcut(Modifiers::NONE, Key::Escape);
    assert_eq!(window.value("delta"), best);
    assert!(window.app().document.next_undo().is_none() && !window.app().document.is_dirty());
    window.shortcut(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(window.value("delta"), dragged);
}

#[test]
fn closing_with_unsaved_changes_asks() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::opening(XENON);
    window.slide("delta", 4.4);
    let close = |window: &mut Window| {
        window.0.input_mut().viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
        window.settle();
    };
    close(&mut window);
    window.click("Cancel");
    assert!(!window.app().may_close);

    close(&mut window);
    window.click("Save");
    window.enter("Path", folder.path().join("missing/work").to_str().unwrap());
    assert!(window.shows("cannot write it") && !window.app().may_close);
    window.click("OK");

    close(&mut window);
    window.click("Save");
    window.enter("Path", folder.path().join("work").to_str().unwrap());
    assert!(window.app().may_close && folder.path().join("work.ron").exists());
}

#[test]
fn a_file_changed_by_something_else_is_not_overwritten_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.ron");
    let mut window = Window::opening(XENON);
    window.save_as(&path);
    fs::write(&path, "someone else's").unwrap();
    window.shortcut(Modifiers::COMMAND, Key::S);
    assert!(window.shows("changed by something else"));
    window.click("Cancel");
    assert_eq!(fs::read_to_string(&path).unwrap(), "someone else's");

    window.shortcut(Modifiers::COMMAND, Key::S);
    window.click("Replace");
    assert_eq!(Project::open(&path).unwrap(), window.app().document.project);
}

#[test]
fn saving_includes_a_value_that_is_still_being_typed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.ron");
    let mut window = Window::opening(XENON);
    window.save_as(&path);
    let field = window.reveal("sigma_mu_reduced").label;
    window.type_without_entering(field, "7e-5");
    window.shortcut(Modifiers::COMMAND, Key::S);
    assert_eq!(Project::open(&path).unwrap().analyses[0].settings["sigma_mu_reduced"], "7e-5");
}

#[test]
fn a_damaged_project_leaves_itself_and_the_open_one_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("broken.ron");
    fs::write(&path, "(version: 1,\n title: 7").unwrap();
    let mut window = Window::opening(XENON);
    window.open(&path);
    assert!(window.shows("broken.ron: line 2"));
    assert_eq!(window.scene().fitted().name, "xenon");
    assert_eq!(fs::read_to_string(&path).unwrap(), "(version: 1,\n title: 7");
}

#[test]
fn work_is_recovered_after_a_crash_but_not_taken_from_a_live_window() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = Window::with_recovery(Some(folder.path()));
    first.open(XENON);
    first.slide("delta", 4.412_345);
    // Past the interval of the autosave.
    first.0.run_steps(50);
    first.settle();
    assert!(!Window::with_recovery(Some(folder.path())).shows("Recover"));

    // Dropping a window skips its orderly exit, as a crash does.
    drop(first);
    let mut second = Window::with_recovery(Some(folder.path()));
    second.click("Recover");
    assert_eq!(second.value("delta"), 4.412_345);
    assert!(second.app().document.is_dirty());

    let elsewhere = tempfile::tempdir().unwrap();
    second.save_as(&elsewhere.path().join("work.ron"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn removing_an_analysis_first_says_what_depends_on_it_and_can_be_undone() {
    let mut window = Window::opening("example:burnett-neon");
    let before = window.app().document.project.clone();
    window.0.get_all_by_label("neon 100 K").next().unwrap().click_secondary();
    window.settle();
    window.click("Remove");
    assert!(
        window.shows("\"neon 100 K, polynomial\" is removed too")
            && window.shows("\"neon, B(T) and C(T)\" loses an input")
    );
    assert_eq!(window.app().document.project, before);
    window.click("Remove");
    assert_eq!(window.app().document.project.analyses.len(), before.analyses.len() - 2);
    window.shortcut(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.app().document.project, before);
}

/// Stands in for the system's dialog, opened to save the project.
fn system_dialog(window: &mut Window) -> std::sync::mpsc::Sender<Choice> {
    let (sender, answer) = std::sync::mpsc::channel();
    window.0.state_mut().native_dialog =
        Some(NativeDialog { purpose: Purpose::Write(Contents::Project(None)), answer });
    window.settle();
    sender
}

#[test]
fn no_end_of_the_systems_dialog_goes_unsaid() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second, third] = ["a.ron", "b.ron", "c.ron"].map(|name| folder.path().join(name));
    let (mut window, took) = (Window::opening(XENON), Duration::from_secs(30));

    let dialog = system_dialog(&mut window);
    window.drag(&[Pos2::new(30.0, 700.0)]);
    dialog.send(Choice { paths: vec![first.clone()], took }).unwrap();
    window.settle();
    assert!(first.exists());

    system_dialog(&mut window).send(Choice { paths: Vec::new(), took }).unwrap();
    window.settle();
    assert!(window.shows("nothing was written"));
    window.click("Type a path instead");
    window.enter("Path", second.to_str().unwrap());
    assert!(second.exists());

    let dialog = system_dialog(&mut window);
    window.click("Cancel");
    dialog.send(Choice { paths: vec![third.clone()], took }).unwrap();
    window.settle();
    assert!(window.shows("c.ron: nothing was done with it") && !third.exists());
}
