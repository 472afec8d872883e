//! `isotherm fit FILE`, with no flags.

use crate::awkward_files::run_here;
use crate::outside::run_outside;
use crate::support::*;

/// A file of `tests/data` that does not name its method.
fn unnamed(file: &str) -> String {
    text_of(file).lines().filter(|line| !line.starts_with("# method")).map(|line| format!("{line}\n")).collect()
}

/// The commands that a run offers, without the program's name.
fn commands(run: &Run) -> Vec<String> {
    run.err.lines().filter_map(|line| Some(format!("fit {}", line.split_once("isotherm fit ")?.1))).collect()
}

#[test]
fn data_that_plainly_suit_a_method_get_it() {
    for (file, method) in [
        ("simulated/nitrogen-burnett.csv", "burnett"),
        ("sullivan/neon-pressures.csv", "burnett"),
        ("sullivan/helium-published.csv", "burnett"),
        ("hurly/xenon-sound.csv", "sound-isotherms"),
        ("simulated/coexistence-wide.csv", "coexistence"),
        ("simulated/three-compositions.xml", "virial-surface"),
        ("awkward/coexistence-plus-gas-pvt.xml", "coexistence"),
    ] {
        let run = run_on(&unnamed(file), "fit lab.csv --json").succeeded();
        assert!(run.err.contains(&format!("so the method {method} was chosen")), "{file}: {}", run.err);
        assert_eq!(run.analyses()[0]["method"], method);
    }
}

#[test]
fn numbers_that_only_resemble_a_methods_data_do_not_get_it() {
    let falling = |pressures: &[f64]| {
        format!("T (K),P (MPa)\n{}", pressures.iter().map(|own| format!("300,{own}\n")).collect::<String>())
    };
    run_on(&falling(&[12.0, 11.0, 10.0, 9.0, 8.0, 7.0, 6.0, 5.0, 4.0]), "fit lab.csv")
        .failed(2, "do not fall by a steady ratio");
    run_on(&falling(&[10.0, 5.0, 2.0, 1.0, 0.5, 0.2, 0.1]), "fit lab.csv").failed(2, "do not fall by a steady ratio");
    run_on(&falling(&[6.4, 3.2, 1.6, 0.8, 0.4]), "fit lab.csv").failed(2, "do not fall by a steady ratio");
    run_on("P (MPa)\n8\n5.3\n3.5\n2.4\n", "fit lab.csv").failed(2, "T is missing");
    let liquid = text_of("simulated/liquid-sound.csv");
    for text in [liquid.replace("# M = ", "# "), liquid] {
        run_on(&text, "fit lab.csv").failed(2, "its numbers are not all those of a gas");
    }
}

#[test]
fn otherwise_each_command_that_is_offered_works() {
    for (arguments, count) in [
        ("labels-side-by-side.csv", 2),
        ("isotherm-a.csv --constant 'T=300 K'", 2),
        ("B2-heading.csv --set fluid=argon", 2),
    ] {
        let run = run_here(&format!("fit {arguments}"));
        run.failed(2, "choose a method with --method");
        assert_eq!(commands(&run).len(), count, "{}", run.err);
        commands(&run).iter().for_each(|command| drop(run_here(command).succeeded()));
    }
}

#[test]
fn a_workbook_is_judged_by_the_sheet_that_would_be_read() {
    run_here("fit libreoffice.ods").failed(2, "choose a method with --method");
}

#[test]
#[ignore = "needs ISOTHERM_OUTSIDE"]
fn each_published_gas_file_gets_an_answer() {
    for (file, method, analyses, offers) in [
        ("011-1120-x", "burnett", 6, 0),
        ("006-0082-x", "burnett", 15, 0),
        ("010-0885-7", "sound-isotherms", 1, 0),
        ("006-0092-8", "coexistence", 1, 0),
        ("012-1168-2", "burnett", 5, 0),
        ("007-0369-6", "coexistence", 1, 1),
        ("009-0579-1", "virial-surface", 1, 0),
    ] {
        let run = run_outside(&format!("fit thermoml/s10765-{file}.xml --json")).succeeded();
        assert!(run.analyses().iter().all(|analysis| analysis["method"] == method));
        assert_eq!((run.analyses().len(), commands(&run).len()), (analyses, offers), "{file}");
        commands(&run).iter().for_each(|command| drop(run_outside(command).succeeded()));
    }
}
