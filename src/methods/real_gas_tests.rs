//! How often two whole uncertainties hold the truth, in experiments that are simulated from the reference equations.

use rayon::prelude::*;

use crate::fluids::{Equation, Fluid, Property};
use crate::report::Report;
use crate::testing::{fit, normal, project_of};

const COPIES: u64 = 30;

fn equation(name: &str) -> &'static Equation {
    Fluid::find(name).unwrap().equation().unwrap()
}

fn property(name: &str, property: Property, temperature: f64) -> f64 {
    Fluid::find(name).unwrap().property(property, temperature).unwrap().value
}

fn result(report: &Report, name: &str) -> [f64; 2] {
    let estimate = report.estimate(name).unwrap_or_else(|| panic!("no {name}"));
    [estimate.value, estimate.sigma.unwrap()]
}

/// With each of `settings`, the truth must be held by 85 % of the copies, and by no uncertainty of over five times the error.
fn check(
    method: &str,
    settings: &[&str],
    truth: f64,
    read: impl Fn(&Report) -> [f64; 2] + Sync,
    simulate: impl Fn(&mut fastrand::Rng) -> String + Sync,
) {
    for setting in settings {
        let in_sigmas = |seed: u64| {
            let (project, id) =
                project_of(&format!("# {setting}\n{}", simulate(&mut fastrand::Rng::with_seed(seed))), method);
            let report = fit(&project, id).best_view().report;
            assert!(
                report.verdict.iter().all(|check| check.name != "gas" || check.finding.is_none()),
                "{:?}",
                report.verdict
            );
            let [value, sigma] = read(&report);
            (value - truth) / sigma
        };
        let errors: Vec<f64> = (0..COPIES).into_par_iter().map(in_sigmas).collect();
        let held = errors.iter().filter(|error| error.abs() < 2.0).count() as f64 / COPIES as f64;
        let size = (errors.iter().map(|error| error * error).sum::<f64>() / COPIES as f64).sqrt();
        assert!(held >= 0.85 && size > 0.2, "{method}, {setting}, {truth}: held {held}, at {size} σ");
    }
}

/// Two interleaved runs from `top` down to a hundredth of it, by a gauge that reads `zero` in a vacuum. The walls hold
/// `adsorbed` mol/m³ when full, and half that at 100 kPa.
fn expansions(
    name: &str,
    temperature: f64,
    top: f64,
    [zero, adsorbed]: [f64; 2],
    random: &mut fastrand::Rng,
) -> String {
    let (gas, mut text) = (equation(name), "# sigma_P_rel = 1e-5\n# sigma_P_abs = 5 Pa\nT (K),run,P (Pa)\n".to_owned());
    let fill = gas.state_at_pressure(temperature, top).unwrap().1.density;
    let pressure = |whole: f64| {
        (0..20).fold(top, |pressure, _| gas.state(temperature, whole - adsorbed * pressure / (pressure + 1e5)).pressure)
    };
    for run in 0..2 {
        let pressures = (0..).map(|step| pressure(fill / 1.4f64.powf(f64::from(step) + f64::from(run) / 2.0)));
        for pressure in pressures.take_while(|pressure| *pressure > top / 100.0) {
            text +=
                &format!("{temperature},{run},{}\n", pressure + zero + (1e-5 * pressure).hypot(5.0) * normal(random));
        }
    }
    text
}

#[test]
fn burnett_expansions() {
    for (name, temperature, top) in [("oxygen", 280.0, 40e6), ("ethane", 360.0, 20e6), ("SF6", 340.0, 2e6)] {
        let (truth, settings) =
            (property(name, Property::B, temperature), ["order = 4", "order = auto", "order = series"]);
        check(
            "burnett",
            &settings,
            truth,
            |report| result(report, "B"),
            |random| expansions(name, temperature, top, [0.0; 2], random),
        );
    }
}

#[test]
fn a_gauges_zero_and_adsorption_are_found_and_do_no_harm() {
    let truth = property("methane", Property::B, 300.0);
    let with = |faults: [f64; 2]| move |random: &mut fastrand::Rng| expansions("methane", 300.0, 10e6, faults, random);
    let has_found_zero =
        |report: &Report| report.verdict.iter().any(|check| check.name == "gauge_zero" && check.finding.is_some());
    let if_found = |is_there: bool| {
        move |report: &Report| {
            assert_eq!(has_found_zero(report), is_there);
            result(report, "B")
        }
    };
    check("burnett", &["order = series"], truth, if_found(false), with([0.0, 0.0]));
    check("burnett", &["order = auto", "order = series"], truth, if_found(true), with([300.0, 0.0]));
    check(
        "burnett",
        &["free_zero = true\n# order = series"],
        300.0,
        |report| result(report, "P_zero"),
        with([300.0, 0.0]),
    );
    check(
        "burnett",
        &["free_adsorption = true\n# order = series"],
        0.5,
        |report| result(report, "adsorption"),
        with([0.0, 0.5]),
    );
}

/// Twelve pressures up to `top` on each isotherm, with the speed of sound and the density.
fn isotherms(name: &str, temperatures: &[f64], top: f64, random: &mut fastrand::Rng) -> String {
    let gas = equation(name);
    let mut text = format!("# M = {} kg/mol\nT (K),P (Pa),u (m/s),rho (mol/m3)\n", gas.molar_mass);
    for (temperature, step) in
        temperatures.iter().flat_map(|temperature| (1..=12).map(move |step| (*temperature, step)))
    {
        let pressure = top * f64::from(step) / 12.0;
        let state = gas.state_at_pressure(temperature, pressure).unwrap().1;
        let [speed, density] = [state.sound_speed, state.density].map(|exact| exact * (1.0 + 3e-5 * normal(random)));
        text += &format!("{temperature},{pressure},{speed},{density}\n");
    }
    text
}

#[test]
fn isotherms_whose_noise_is_not_stated() {
    let (name, temperature, degrees) = ("ethane", 320.0, ["degree = 2", "degree = series"]);
    let one = |random: &mut fastrand::Rng| isotherms(name, &[temperature], 4e6, random);
    check("expansion", &degrees, property(name, Property::B, temperature), |report| result(report, "a1"), one);
    let acoustic = |report: &Report| {
        let columns = &report.table("isotherms").unwrap().columns;
        ["beta_a", "sigma_beta_a"].map(|name| {
            match columns.iter().find(|column| column.name == name).unwrap().values[0] {
                crate::report::Value::Number(number) => number,
                ref other => panic!("{other:?}"),
            }
        })
    };
    check("sound-isotherms", &degrees, property(name, Property::AcousticVirial, temperature), acoustic, one);
}

#[test]
fn a_surface_of_sound_and_density() {
    let simulate = |random: &mut fastrand::Rng| isotherms("methane", &[220.0, 250.0, 280.0, 320.0, 360.0], 4e6, random);
    let truth = property("methane", Property::B, 250.0);
    check("virial-surface", &["form = auto", "form = series"], truth, |report| result(report, "B(250 K)"), simulate);
}

/// The reference equations are classical at the critical point, so this curve is a crossover function, whose series never ends.
#[test]
fn a_coexistence_curve() {
    let simulate = |random: &mut fastrand::Rng| {
        let mut text = "# sigma_rho = 0.3 kg/m3\nT (K),rho_liquid (kg/m3),rho_vapor (kg/m3)\n".to_owned();
        for t in (0..16).map(|step| 0.06 * 0.72f64.powi(step)) {
            let width = 1.6 * t.powf(0.326_419) * (1.0 + 3.0 * t.powf(0.5227)).powf(0.33);
            let [liquid, vapour] =
                [1.0, -1.0].map(|side| 740.0 * (1.0 + 0.7 * t.powf(0.93) + side * width) + 0.3 * normal(random));
            text += &format!("{},{liquid},{vapour}\n", 318.7 * (1.0 - t));
        }
        text
    };
    check("coexistence", &["form = power-law", "form = series"], 318.7, |report| result(report, "Tc"), simulate);
}

/// Eight isotherms from 25 K below the critical point to 7 K above, read to 0.1 bar.
#[test]
fn a_sealed_samples_amount_and_critical_temperature() {
    for (name, amount) in [("SF6", 2.6e-3), ("ethane", 3.5e-3), ("CO2", 5e-3)] {
        let (gas, top) = (equation(name), equation(name).critical);
        let isotherm = |offset: f64| {
            let (temperature, saturation) = (top.temperature + offset, gas.saturation(top.temperature + offset));
            (2..=40).rev().map(move |tenths| {
                let (volume, density) = (0.1 * f64::from(tenths), 1e7 * amount / f64::from(tenths));
                let two_phase = saturation.as_ref().filter(|own| (own.vapour..own.liquid).contains(&density));
                [
                    temperature,
                    volume,
                    two_phase.map_or(gas.state(temperature, density).pressure, |own| own.pressure) / 1e5,
                ]
            })
        };
        let states = [-25.0, -19.0, -14.0, -9.0, -5.0, -2.0, 2.0, 7.0].into_iter().flat_map(isotherm);
        let states = Vec::from_iter(states.filter(|[.., pressure]| *pressure < 1.4e-5 * top.pressure));
        let find = |seed: u64| {
            let mut random = fastrand::Rng::with_seed(seed);
            let row = |[temperature, volume, pressure]: &[f64; 3]| {
                format!("{temperature},{volume},{}\n", pressure + 0.1 * normal(&mut random))
            };
            let (project, id) = project_of(
                &format!("T (K),V (mL),P (bar)\n{}", String::from_iter(states.iter().map(row))),
                "compression",
            );
            let report = fit(&project, id).best_view().report;
            ["n", "Tc"].map(|name| result(&report, name))
        };
        let found: Vec<[[f64; 2]; 2]> = (0..20).into_par_iter().map(find).collect();
        for (place, truth, widest) in [(0, amount, 0.05 * amount), (1, top.temperature, 1.5)] {
            let held = found.iter().filter(|own| (own[place][0] - truth).abs() < 2.0 * own[place][1]).count();
            assert!(held >= 18 && found.iter().all(|own| own[place][1] < widest), "{name}, {truth}: {found:?}");
        }
    }
}
