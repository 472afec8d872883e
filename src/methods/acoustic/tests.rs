use nalgebra::Complex;

use crate::testing::{check_linear_system, fit, normal, project_of};

#[test]
fn a_sweeps_linear_system_agrees_with_its_residuals_in_either_convention() {
    for (sign, delay) in [(1.0, false), (-1.0, false), (-1.0, true)] {
        let mut random = fastrand::Rng::with_seed(1);
        let mut text = format!("# resonances = 2\n# background = linear\n# cable_delay = {delay}\nf (Hz),re,im\n");
        for frequency in (4960..5040).map(f64::from) {
            let line = |centre: f64| Complex::new(1.0, 2.0) / Complex::new(frequency - centre, -3.0);
            let signal = line(4990.0) + line(5012.0) + 1e-3 * Complex::new(normal(&mut random), normal(&mut random));
            text += &format!("{frequency},{},{}\n", signal.re, sign * signal.im);
        }
        let (project, id) = project_of(&text, "resonance");
        check_linear_system(&fit(&project, id));
    }
}

#[test]
fn so_does_that_of_an_amplitude_alone() {
    let row =
        |f: f64| format!("{f},{}\n", (Complex::new(f - 5000.0, -3.0).inv() + 0.05 + 1e-3 * (7.0 * f).sin()).norm());
    let rows: String = (4960..5040).map(f64::from).map(row).collect();
    let (project, id) = project_of(&format!("# background = linear\nf (Hz),amplitude\n{rows}"), "resonance");
    check_linear_system(&fit(&project, id));
}
