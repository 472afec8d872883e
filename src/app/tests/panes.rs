//! Arranging the plots, and moving about by keyboard.

use eframe::egui::{Rect, pos2};

use super::*;

fn frame(window: &Window, figure: &str) -> Rect {
    *window.app().analysis_view.panes.drawn[figure].frame()
}

#[test]
fn panes_are_swapped_and_resized_and_stay_so_for_the_method() {
    let mut window = Window::opening("example:critical-helium");
    let [surface, isotherms] = ["surface", "isotherms"].map(|figure| frame(&window, figure));
    let grip = window.0.get_by_label("Move χ² surface").rect().center();
    window.drag(&[grip, surface.center(), isotherms.center()]);
    assert!(
        frame(&window, "surface").contains(isotherms.center())
            && frame(&window, "isotherms").contains(surface.center())
    );

    let (before, edge) = (frame(&window, "isotherms"), window.0.get_by_label("Move χ² surface").rect().left() - 3.0);
    window.drag(&[pos2(edge, 200.0), pos2(edge + 50.0, 200.0), pos2(edge + 100.0, 200.0)]);
    assert!((frame(&window, "isotherms").right() - before.right() - 100.0).abs() < 3.0);

    window.open("example:critical-xenon");
    assert!((frame(&window, "isotherms").right() - before.right() - 100.0).abs() < 3.0);
}

#[test]
fn the_keyboard_turns_the_pages() {
    let mut window = Window::opening("example:critical-raw-isotherms");
    let names = ["Linear Model", "properties", "NBS equation", "direct fit to P"];
    for (key, expected) in [(Key::PageUp, names.len() - 1), (Key::PageDown, 0), (Key::PageDown, 1)] {
        window.shortcut(Modifiers::COMMAND, key);
        assert_eq!(window.scene().fitted().name, names[expected]);
    }
}

#[test]
fn the_end_of_a_plateau_is_dragged_and_the_results_follow() {
    let mut window = Window::opening("example:critical-teaching-cell");
    let before = window.value("Tc");
    for (isotherm, volume) in [("30 °C", 1.2), ("20 °C", 2.2)] {
        let grip = window.0.get_by_label(&format!("The vapour end at {isotherm}")).rect().center();
        let target = pos2(window.on_screen("isotherms", [volume, 25.0]).x, grip.y);
        window.drag(&[grip, grip.lerp(target, 0.5), target]);
        assert!(
            (window.0.get_by_label(&format!("The vapour end at {isotherm}")).rect().center() - target).length() < 1.5
        );
    }
    let ends = window.setting("vapor_ends").unwrap();
    assert!(ends.starts_with("30 °C: 1.") && ends.contains("mL; 20 °C: 2."), "{ends}");
    assert!(window.value("Tc") != before);
}
