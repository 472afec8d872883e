//! Figures, tables and reports leave the window.

use eframe::egui::OutputCommand;

use super::*;

fn written(window: &mut Window, button: &str, name: &str) -> String {
    window.click(button);
    saved(window, name)
}

fn saved(window: &mut Window, name: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    window.enter("Path", folder.path().join(name).to_str().unwrap());
    String::from_utf8_lossy(&std::fs::read(folder.path().join(name)).unwrap()).into_owned()
}

#[test]
fn a_figure_is_exported_as_it_was_set_and_the_project_keeps_that() {
    let mut window = Window::opening("example:critical-helium");
    window.click("Export χ² surface");
    assert!(written(&mut window, "Export…", "surface.pdf").starts_with("%PDF"));

    window.click("Export χ² surface");
    window.enter("Printed y unit", "kg");
    assert!(window.shows("kg cannot be converted"));
    window.enter("Printed y unit", "mK");
    window.click("SVG");
    window.click("one-column");
    // One click both ends the edit and exports.
    window.type_without_entering("Printed y range", "5185..5190");
    window.drag(&[window.0.get_by_label("Export…").rect().center()]);
    let svg = saved(&mut window, "surface.svg");
    assert!(svg.contains(r#"width="240.94pt""#) && svg.contains(">Tc (mK)<") && svg.contains(">5187<"));
    assert!(window.app().document.project.to_text().unwrap().contains("5185..5190"));

    window.click("Export χ² surface");
    assert!(written(&mut window, "Plotted data as CSV…", "surface.csv").starts_with("δ,Tc (mK),Δχ²\n4."));
}

#[test]
fn a_table_is_exported_and_copied() {
    let mut window = Window::opening("example:critical-helium");
    for (button, name, expected) in
        [("As CSV…", "t.csv", "\nTc,5.18"), ("As LaTeX…", "t.tex", r"{T\textsubscript{c}} & 5.18")]
    {
        window.click("Export table ▾");
        assert!(written(&mut window, button, name).contains(expected));
        window.shortcut(Modifiers::NONE, Key::Escape);
    }
    window.click("Export table ▾");
    window.0.get_by_label("Copy for a spreadsheet").click_accesskit();
    window.0.step();
    let copied = &window.0.output().platform_output.commands;
    assert!(matches!(&copied[..], [OutputCommand::CopyText(text)] if text.contains("\nTc\t5.18")));
}

#[test]
fn a_report_is_exported() {
    let mut window = Window::opening("example:critical-helium");
    window.click("File");
    assert!(written(&mut window, "Export a report… Ctrl+E", "r.html").contains("<h3>Equations</h3>"));
}
