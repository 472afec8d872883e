//! Simulated sweeps: the reader of Touchstone files, the search for resonances, and the whole chain to T − T90.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use nalgebra::Complex;

use crate::support::*;

/// Eq. 9 for lines of f, g and height, with a sloping background and normal noise.
fn signal(frequency: f64, lines: &[[f64; 3]], noise: f64, random: &mut fastrand::Rng) -> Complex<f64> {
    let line = |&[centre, width, height]: &[f64; 3]| {
        Complex::from_polar(2.0 * width * height, 0.7) * Complex::i() * frequency
            / (frequency * frequency - Complex::new(centre, width).powi(2))
    };
    let background = Complex::new(0.05, -0.02) + Complex::new(0.004, 0.002) * (frequency - lines[0][0]) / lines[0][1];
    let noise = Complex::from_polar(noise * (-2.0 * (1.0 - random.f64()).ln()).sqrt(), TAU * random.f64());
    lines.iter().map(line).sum::<Complex<f64>>() + background + noise
}

fn sweep(lines: &[[f64; 3]], noise: f64, row: impl Fn(f64, Complex<f64>) -> String) -> String {
    let mut random = fastrand::Rng::with_seed(1999);
    (0..161)
        .map(|step| 4980.0 + 0.25 * f64::from(step))
        .map(|frequency| row(frequency, signal(frequency, lines, noise, &mut random)))
        .collect()
}

#[test]
fn up_to_three_resonances_are_found_in_either_convention() {
    let three = [[4992.0, 1.5, 1.0], [4994.5, 1.4, 0.5], [5009.0, 0.8, 0.3]];
    for (count, sign) in [(1, 1.0), (1, -1.0), (2, -1.0), (3, 1.0)] {
        let text = "f (Hz),re,im\n".to_owned()
            + &sweep(&three[..count], 0.002, |f, z| format!("{f},{},{}\n", z.re, sign * z.im));
        let analysis = run_on(&text, "fit lab.csv --set resonances=auto --json").analysis();
        assert_eq!(table(&analysis, "resonances").len(), count);
        for (row, [centre, width, _]) in table(&analysis, "resonances").iter().zip(three) {
            assert_close(number(&row["f"]), centre, 3.0 * number(&row["sigma_f"]).min(0.01));
            assert_close(number(&row["g"]), width, 3.0 * number(&row["sigma_g"]).min(0.01));
        }
        assert_close(value(&analysis, "Q"), value(&analysis, "f") / value(&analysis, "g") / 2.0, 1e-9);
    }
}

#[test]
fn a_sweep_with_no_resonance_says_so() {
    for noise in [0.0, 0.01] {
        let text = "f (Hz),re,im\n".to_owned()
            + &sweep(&[[5000.0, 5.0, 0.0]], noise, |f, z| format!("{f},{},{}\n", z.re, z.im));
        run_on(&text, "fit lab.csv").failed(1, "lab.csv: there is no resonance in this sweep");
    }
}

#[test]
fn touchstone_files_are_read_in_every_form() {
    let line = [[5001.0, 2.0, 0.5]];
    let (angle, decibels) = (|z: Complex<f64>| z.arg().to_degrees(), |z: Complex<f64>| 20.0 * z.norm().log10());
    for text in [
        "! P = 100 kPa\n# Hz S RI R 50\n".to_owned()
            + &sweep(&line, 0.0, |f, z| format!("{f} {} {} ! a remark\n", z.re, z.im)),
        // The options come in any order and case, what is left out is GHz and MA, and a later option line is ignored.
        "#  r 75 s\n# Hz RI\n".to_owned()
            + &sweep(&line, 0.0, |f, z| format!("{:e}\t{} {}\n", f * 1e-9, z.norm(), angle(z))),
        // S21 comes before S12, and noise data may follow.
        "# db kHz\n".to_owned()
            + &sweep(&line, 0.0, |f, z| format!("{} -1 0 {} {} -3 0 -4 0\n", f / 1e3, decibels(z), angle(z)))
            + "4.9 0.7 0.6 69 0.4\n",
    ] {
        check_values(&run_on(&text, "fit lab.csv --json").analysis(), &[("f", 5001.0, 1e-8), ("g", 2.0, 1e-8)]);
    }
    assert_eq!(run_on("# Hz S DB\n1 0 0 -20 0 -40 90 0 0\n", "table lab.csv --sheet S12").rows()[0]["im"], "0.01");
    for (text, message) in [
        ("# Hz S RI\n1 0 0\n2 0\n", "line 3: it has 2 numbers"),
        ("# Hz S RI\n2 0 0\n1 0 0\n", "line 3: the frequencies of a Touchstone file must rise"),
        ("[Version] 2.0\n# Hz S RI\n", "needs [Network Data]"),
    ] {
        run_on(text, "table lab.csv").failed(1, message);
    }
}

/// Sweeps of five modes of argon, made here from the equations: an ideal gas, a radius that grows by 16 ppm/K,
/// and a thermometer that follows the reference function, at the mercury, water and gallium points.
fn laboratory(planted: [f64; 3]) -> String {
    let (mut random, mut text) =
        (fastrand::Rng::with_seed(273), "run,mode,R (ohm),P (Pa),a0 (m),f (Hz),re,im\n".to_owned());
    let (gas_constant, mass, mut run) = (8.314_462_618_153_24, 0.039_948, 0);
    for ((t90, ratio), offset) in
        [(234.3156, 0.844_142_11), (273.16, 1.0), (302.9146, 1.118_138_89)].into_iter().zip(planted)
    {
        let (t, radius): (f64, f64) = (t90 + offset, 0.0889 * (1.0 + 16e-6 * (t90 - 273.16)));
        for pressure in [5e4, 1e5, 2e5, 3e5, 4e5, 5e5] {
            let density = pressure * mass / (gas_constant * t);
            let conductivity =
                1e-3 * (6.4622e-2 * t - 7.7489e-8 * t.powi(3) + 5.4288e-11 * t.powi(4) + 21.6e-3 * density);
            for (n, root) in
                (2..).zip([4.493_409_457_9, 7.725_251_836_9, 10.904_121_659_4, 14.066_193_912_8, 17.220_755_271_9])
            {
                let ideal = (5.0 / 3.0 * gas_constant * t / mass).sqrt() * root / (TAU * radius);
                let layer = (conductivity * mass / (PI * ideal * density * 2.5 * gas_constant)).sqrt() / (3.0 * radius);
                let jump = conductivity / pressure * (PI * mass * t / (2.0 * gas_constant)).sqrt() / (3.0 * radius);
                let shell = 5.0 / 9.0 * 3.03e-11 * pressure / (1.0 - (ideal / 13_580.0).powi(2));
                let line = [ideal * (1.0 - layer + jump - shell), ideal * layer, 1.0];
                run += 1;
                for frequency in (-10..=10).map(|step| line[0] + line[1] * (0.3 + 0.2 * f64::from(step))) {
                    let z = signal(frequency, &[line], 0.0005, &mut random);
                    writeln!(text, "{run},{n},{},{pressure},{radius},{frequency},{},{}", 25.0 * ratio, z.re, z.im).ok();
                }
            }
        }
    }
    text
}

#[test]
fn the_whole_chain_recovers_a_planted_difference_from_t90() {
    let planted = [-3e-3, 0.0, 4.5e-3];
    let text = laboratory(planted)
        + &(0..9).map(|step| format!("999,2,25,1e5,0.0889,{},0.1,0.1\n", 2000 + step)).collect::<String>();
    let line = "fit lab.csv --method resonance --then sprt --then resonator-modes --then acoustic-thermometry --json --set fluid=argon \
                --set R_water=25 --set a_above=0 --set a_below=0 --set b_below=0 --set real_gas=false --set sigma_model=0 \
                --set shell_compliance=3.03e-11 --set 'shell_frequency=13.58 kHz' --set background=linear";
    for (more, points) in [("", 90), ("--set omit_modes=6", 72)] {
        let chain = run_on(&text, &format!("{line} {more}")).succeeded().analyses();
        assert_warns(&chain[0], "1 sweep left out: lab.csv, line 1892: there is no resonance");
        assert_eq!(chain[3]["points"], points);
        for (row, planted) in table(&chain[3], "temperatures").iter().zip(planted) {
            let sigma = number(&row["sigma_T_minus_T90"]);
            assert!(sigma < 5e-4);
            assert_close(number(&row["T_minus_T90"]), planted, 2.0 * sigma);
        }
    }
}

#[test]
fn the_singlet_is_the_line_that_the_setting_names() {
    let lines = [[4992.0, 1.5, 1.0], [5005.0, 1.2, 0.5]];
    let text = "f (Hz),re (mV),im (mV)\n".to_owned() + &sweep(&lines, 0.0, |f, z| format!("{f},{},{}\n", z.re, z.im));
    for (choice, [doublet, singlet]) in [("upper", lines), ("lower", [lines[1], lines[0]])] {
        let analysis =
            run_on(&text, &format!("fit lab.csv --set resonances=2 --set singlet={choice} --json")).analysis();
        let row = &table(&analysis, "triplets")[0];
        assert_close(number(&row["f_doublet"]), doublet[0], 1e-7);
        assert_close(number(&row["f_singlet"]), singlet[0], 1e-7);
        assert_close(number(&row["g_measured"]), (2.0 * doublet[1] + singlet[1]) / 3.0, 1e-7);
    }
}

#[test]
fn a_jump_in_pressure_ends_a_sweep_within_one_run() {
    let at = |run: u8, pressure: u16, centre: f64| {
        sweep(&[[centre, 2.0, 1.0]], 0.0, |f, z| format!("{run},{pressure},{f},{},{}\n", z.re, z.im))
    };
    let text = ["run,P (kPa),f (Hz),re,im\n".to_owned(), at(1, 500, 4995.0), at(1, 400, 5000.0), at(2, 400, 5005.0)];
    let analysis = run_on(&text.concat(), "fit lab.csv --method resonance --json").analysis();
    assert_eq!(table(&analysis, "resonances").len(), 3);
    for (row, centre) in table(&analysis, "resonances").iter().zip([4995.0, 5000.0, 5005.0]) {
        assert_close(number(&row["f"]), centre, 1e-7);
    }
}

#[test]
fn a_lock_ins_files_are_read_as_it_writes_them() {
    for file in ["amplitude-phase", "amplitude-only", "instrument-headings"] {
        let analysis = fit(&format!("awkward/{file}.csv"));
        assert_close(value(&analysis, "f"), 7500.3, 3.0 * sigma(&analysis, "f").min(0.003));
        assert_close(value(&analysis, "g"), 2.0, 3.0 * sigma(&analysis, "g").min(0.005));
    }
    run("fit awkward/amplitude-phase.csv --column 2=re --column 3=im")
        .failed(1, "it is in \"deg\", so it cannot be im");
    run_on("f (Hz),amplitude\n1,-20\n2,-21\n", "fit lab.csv").failed(1, "line 2: an amplitude cannot be negative");
}

#[test]
fn every_form_of_one_signal_gives_the_same_resonance() {
    type Cells = fn(Complex<f64>) -> [f64; 2];
    let forms: [(&str, Cells); 5] = [
        ("X (V),Y (mV)", |z| [z.re, 1e3 * z.im]),
        ("R (V),θ (°)", |z| [z.norm(), z.arg().to_degrees()]),
        ("S21(DB),S21(DEG)", |z| [20.0 * z.norm().log10(), z.arg().to_degrees() + 720.0]),
        ("Magnitude,Phase (rad)", |z| [z.norm(), -z.arg()]),
        ("mag,phase\nHz,dB,deg", |z| [20.0 * z.norm().log10(), z.arg().to_degrees()]),
    ];
    let fitted = |headings: &str, cells: Cells| {
        let rows = sweep(&[[5001.0, 2.0, 1.0]], 0.002, |f, z| format!("{f},{},{}\n", cells(z)[0], cells(z)[1]));
        let first = if headings.contains("Hz") { "f" } else { "f (Hz)" };
        run_on(&format!("{first},{headings}\n{rows}"), "fit lab.csv --json").analysis()
    };
    let plain = fitted("re,im", |z| [z.re, z.im]);
    for (headings, cells) in forms {
        let analysis = fitted(headings, cells);
        check_values(&analysis, &[("f", value(&plain, "f"), 1e-6), ("g", value(&plain, "g"), 1e-6)]);
        assert_close(sigma(&analysis, "g"), sigma(&plain, "g"), 1e-8);
        assert_eq!(analysis["warnings"], serde_json::json!([]), "{headings}");
    }
    let no_unit = fitted("amplitude,phase", |z| [z.norm(), z.arg()]);
    assert_warns(&no_unit, "only the amplitude is fitted");
    assert_close(value(&no_unit, "g"), 2.0, 3.0 * sigma(&no_unit, "g"));
}

#[test]
fn a_cables_delay_is_fitted_where_the_data_show_one() {
    for (file, delay) in [("cable-20ns", 20e-9), ("cable-60ns", 60e-9)] {
        let analysis = fit(&format!("awkward/{file}.s1p"));
        assert_close(value(&analysis, "Q"), 30_000.0, 3.0 * sigma(&analysis, "Q").min(100.0));
        assert_close(value(&analysis, "tau"), delay, 3.0 * sigma(&analysis, "tau").min(1e-10));
    }
    assert!(fit("simulated/argon-sweep.csv")["values"]["tau"].is_null());
    let row = |step: i32| {
        let signal = Complex::cis(-0.02 * f64::from(step)) + 1e-3 * Complex::cis(f64::from(step * step));
        format!("{},{},{}\n", 6_000_000_000 + 10_000 * i64::from(step), signal.re, signal.im)
    };
    let cable_alone = "f (Hz),re,im\n".to_owned() + &(0..200).map(row).collect::<String>();
    run_on(&cable_alone, "fit lab.csv").failed(1, "there is no resonance in this sweep");
}

/// The circuits' own responses, which Eq. 9 did not generate, in batches with and without their phase.
#[test]
fn transmission_reflection_and_notch_sweeps_give_their_loaded_q() {
    type Circuit = fn(Complex<f64>) -> Complex<f64>;
    let circuits: [Circuit; 4] = [
        |line| 0.4 * line,
        |line| 1.0 - 0.6 * line,
        |line| 1.0 - 1.7 * line,
        |line| 1.0 - Complex::from_polar(0.9, 0.4) * line,
    ];
    let (mut random, mut with_phase, mut without) =
        (fastrand::Rng::with_seed(58), "run,f (Hz),re,im\n".to_owned(), "run,f (Hz),|S21| (dB)\n".to_owned());
    let delays = [0.0, 3e-9, 20e-9, 60e-9, 400e-9];
    for (run, (circuit, delay)) in circuits.iter().flat_map(|circuit| delays.map(|delay| (circuit, delay))).enumerate()
    {
        for frequency in (-100..=100).map(|step| 6e9 + 3e4 + 1.2e4 * f64::from(step)) {
            let line = Complex::new(1.0, 30_000.0 * (frequency / 6e9 - 6e9 / frequency)).inv();
            let noise = Complex::from_polar(0.002 * (-2.0 * (1.0 - random.f64()).ln()).sqrt(), TAU * random.f64());
            let signal = circuit(line) * Complex::cis(1.0 - TAU * frequency * delay) + noise;
            writeln!(with_phase, "{run},{frequency},{},{}", signal.re, signal.im).ok();
            writeln!(without, "{run},{frequency},{}", 20.0 * signal.norm().log10()).ok();
        }
    }
    for text in [with_phase, without] {
        let analysis = run_on(&text, "fit lab.csv --json").analysis();
        let misses = table(&analysis, "resonances").iter().map(|row| {
            assert!(number(&row["sigma_Q"]) < 300.0);
            ((number(&row["Q"]) - 30_000.0) / number(&row["sigma_Q"])).powi(2)
        });
        let misses: Vec<f64> = misses.collect();
        // The 0.1 % and 99.9 % points of χ² with 20 degrees of freedom.
        assert!(misses.len() == 20 && (5.9..45.3).contains(&misses.iter().sum::<f64>()), "{misses:?}");
    }
}

#[test]
fn a_delay_does_not_stand_in_for_an_unresolved_pair() {
    let rows = sweep(&[[5000.4, 2.0, 1.0], [5001.6, 2.0, 1.0]], 0.001, |f, z| format!("{f},{},{}\n", z.re, z.im));
    let analysis = run_on(&format!("f (Hz),re,im\n{rows}"), "fit lab.csv --json").analysis();
    assert!(analysis["values"]["tau"].is_null());
    assert_warns(&analysis, "trend");
}
