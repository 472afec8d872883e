//! Expected figures are the recomputed ones of the two sources' tables.

use super::*;
use crate::testing::assert_close;

const ATM: f64 = 101_325.0;
const CM3_PER_G: f64 = 4.002_602e-6;

impl Window {
    fn plotted(&self, figures: [&str; 4]) -> [Vec<[f64; 2]>; 4] {
        figures.map(|id| {
            self.figure(id).series.iter().flat_map(|series| &series.points).map(|point| [point.x, point.y]).collect()
        })
    }

    fn surface(&self) -> Vec<u8> {
        self.app().analysis_view.panes.surface.figure().unwrap().heat_map.as_ref().unwrap().pixels()
    }

    /// Moves a slider, and checks that all four figures follow.
    fn slide_moving(&mut self, name: &str, value: f64, figures: [&str; 4]) {
        let before = self.plotted(figures);
        self.slide(name, value);
        for ((before, after), id) in before.iter().zip(self.plotted(figures)).zip(figures) {
            assert_ne!(*before, after, "{id} did not follow {name}");
        }
    }
}

fn helium_100_k() -> Window {
    let mut window = Window::new();
    window.click("Helium by the Burnett method");
    window.click("helium 100 K, linearity");
    window
}

#[test]
fn the_burnett_sliders_reach_the_published_reduction_and_come_back() {
    let mut window = helium_100_k();
    assert_close(window.value("B") / CM3_PER_G, 2.917, 0.002);
    let figures = ["beta", "virial", "compressibility", "residuals"];
    window.slide_moving("N0", 1.194529, figures);
    window.slide_moving("P0_Z0", 349.3878, figures);
    assert_eq!(window.value("N0"), 1.194529);
    assert_close(window.value("B") / CM3_PER_G, 2.883, 0.002);
    assert_close(window.figure("compressibility").series[1].points[0].y, 685.9706 / 349.3878, 1e-12);

    window.click("Back to best");
    assert_close(window.value("N0"), 1.194483, 3e-6);
}

#[test]
fn the_critical_sliders_reproduce_cells_of_the_published_grids() {
    let figures = ["isotherms", "scaled", "amplitude", "deviations"];
    let mut window = Window::opening("example:critical-helium");
    window.slide_moving("Tc", 5.1875, figures);
    window.slide_moving("delta", 4.3, figures);
    assert_close(window.scene().view.chi2 / 85.0, 3.29638, 0.0033);

    let mut window = Window::opening("example:critical-carbon-dioxide");
    let surface = window.surface();
    window.slide_moving("b2", 1.8, figures);
    assert_ne!(window.surface(), surface);
    window.slide("Tc", 304.16);
    window.slide("delta", 4.44);
    assert_close(window.scene().view.chi2 / 51.0, 1.03357, 0.001);
    assert_close(window.value("a"), 28.022, 0.001);
}

#[test]
fn sliders_say_when_points_turn_two_phase_or_the_model_ends() {
    let mut window = Window::opening("example:critical-helium");
    window.slide("Tc", 5.25);
    assert!(window.shows("in the two-phase region"));
    window.slide("b2", 3.9);
    assert!(window.shows("stability needs"));
    window.enter("Tc value", "warm");
    assert!(window.shows("is not a number"));
}

#[test]
fn following_the_valley_refits_the_other_constant() {
    let mut window = helium_100_k();
    window.slide("N0", 1.194529);
    let across = window.scene().view.chi2;
    window.click("Follow the valley");
    assert!(window.scene().view.chi2 < across / 5.0);
    // The published constants lie in the valley.
    assert_close(window.value("P0_Z0") / ATM, 349.3878, 0.02);
}

#[test]
fn fixing_and_fitting_hold_what_was_chosen() {
    let mut window = Window::opening("example:critical-xenon");
    window.enter("Tc value", "16.59 °C");
    window.click("fix Tc");
    window.click("fix delta");
    window.slide("delta", 4.46);
    window.click("Fit");
    assert!(window.scene().is_at_best());
    assert_eq!(window.scene().fitted().best.dof, 43);
    assert_close(window.value("a"), 17.687, 0.001);
}

#[test]
fn the_marker_moves_both_sliders_and_a_click_masks_a_point() {
    let mut window = helium_100_k();
    let (from, to) = (window.on_screen("surface", [1.19448, 349.07]), window.on_screen("surface", [1.1946, 348.5]));
    window.drag(&[from, from.lerp(to, 0.5), to]);
    assert_close(window.value("N0"), 1.1946, 1e-5);
    assert_close(window.value("P0_Z0") / ATM, 348.5, 0.05);
    window.click("Back to best");

    let residuals = window.figure("residuals");
    let point = window.on_screen("residuals", residuals.place(&residuals.series[0].points[0]).unwrap());
    window.drag(&[point]);
    assert_eq!(window.scene().fitted().points(), 8);
    assert!(window.figure("residuals").series[0].points[0].hollow);
}

#[test]
fn any_two_parameters_can_be_the_axes() {
    let mut window = Window::opening("example:critical-helium");
    window.click("y axis");
    window.click("x₀");
    let surface = window.app().analysis_view.panes.surface.figure().unwrap();
    assert_eq!([surface.x.label(), surface.y.label()], ["δ", "x₀"]);
    assert!(surface.heat_map.as_ref().unwrap().caption.contains("not confidence regions; Tc held"));
}

#[test]
fn every_figure_and_tab_of_every_example_can_be_shown() {
    for example in crate::project::examples::EXAMPLES {
        let mut window = Window::opening(format!("example:{}", example.name));
        let mut methods = std::collections::HashSet::new();
        for analysis in window
            .app()
            .document
            .project
            .analyses
            .clone()
            .into_values()
            .filter(|analysis| methods.insert(analysis.method.clone()))
        {
            window.select(&analysis.name);
            let report = window.scene().solved.best.report.clone();
            assert!(!window.shows("NaN"));
            for table in &report.tables {
                if window.0.query_all_by_role_and_label(Role::Button, &table.title).next().is_none() {
                    window.click("More ▾");
                }
                window.click(&table.title);
                window.shortcut(Modifiers::NONE, Key::Escape);
            }
            assert!(report.figures.iter().all(|figure| !figure.series.is_empty()), "{}", analysis.name);
            assert!(!window.shows("NaN"));
        }
    }
}

#[test]
fn the_end_of_a_chain_follows_a_change_at_its_head() {
    let mut window = Window::opening("example:burnett-neon");
    window.select("neon, Lennard-Jones");
    let before = window.value("sigma");
    window.slide("epsilon_k", 30.0);
    assert_eq!(window.value("epsilon_k"), 30.0);
    window.click("Back to best");

    window.select("⚙ Apparatus");
    window.set("dead_after", "1.3 cm3");
    window.select("neon, Lennard-Jones");
    assert_ne!(window.value("sigma"), before);

    window.select("neon 80 K");
    window.pass_on("Virial polynomial");
    assert_eq!((window.scene().fitted().method.name, window.scene().fitted().points()), ("expansion", 21));
}

#[test]
fn dragging_a_tied_parameter_clears_its_tie_and_ticking_it_ends_the_drag() {
    let mut window = Window::opening("example:critical-helium");
    assert!(window.is_ticked("tie b2"));
    window.slide("b2", 1.3);
    assert!(!window.is_ticked("tie b2"));
    window.click("tie b2");
    assert!(window.is_ticked("tie b2") && window.scene().is_at_best());
}

#[test]
fn a_point_beyond_the_axes_waits_at_the_edge_and_can_be_masked_there() {
    let mut window = Window::opening("example:critical-xenon");
    let deviations = window.figure("deviations").clone();
    let points = deviations.series.iter().flat_map(|series| &series.points);
    let worst = points.max_by(|a, b| a.y.abs().total_cmp(&b.y.abs())).unwrap();
    let place = deviations.place(worst).unwrap();
    let frame = *window.app().analysis_view.panes.drawn["deviations"].frame();
    assert!(frame.contains(window.on_screen("deviations", place)));

    let shift = (window.on_screen("deviations", place).y - frame.center().y).signum() * 30.0;
    window.drag(&[0.0, 0.5, 1.0].map(|share| frame.center() + eframe::egui::vec2(0.0, share * shift)));
    let beyond = window.on_screen("deviations", place);
    assert!(!frame.contains(beyond));
    window.drag(&[frame.shrink(4.0).clamp(beyond)]);
    assert!(window.app().document.project.analyses[0].inputs[0].masked.contains(&worst.source.unwrap().row));
}
