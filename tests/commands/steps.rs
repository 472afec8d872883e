//! `--set` and `--input` reach any step of a chain.

use crate::support::*;

const NEON: &str = "fit sullivan/neon-pressures.csv --then lennard-jones --json";

#[test]
fn a_step_is_known_by_its_number_its_method_or_its_name() {
    let bases = |flags: &str| -> Vec<bool> {
        let analyses = run(&format!("{NEON} {flags}")).succeeded().analyses();
        analyses.iter().map(|analysis| analysis["covariance"] == "unscaled").collect()
    };
    assert_eq!(bases("--set covariance=unscaled"), [true; 5]);
    assert_eq!(bases("--set 2:covariance=unscaled"), [false, false, false, false, true]);
    assert_eq!(bases("--set burnett:covariance=unscaled"), [true, true, true, true, false]);
    assert_eq!(bases("--set 'neon 80 K:covariance=scaled' --set covariance=unscaled"), [true, false, true, true, true]);
    run(&format!("{NEON} --set 3:order=5")).failed(2, "there is no step \"3\"");
    run(&format!("{NEON} --set 2:order=5")).failed(2, "step \"2\": there is no setting \"order\"");
}

#[test]
fn a_setting_reaches_the_earlier_analyses_of_a_project() {
    let folder = tempfile::tempdir().unwrap();
    let fit = |line: &str| run_in(folder.path(), &format!("fit {line} --json")).last();
    let file = data("sullivan/neon-pressures.csv");
    let wanted = fit(&format!("'{file}' --set order=5 --then lennard-jones"));
    assert_ne!(fit(&format!("'{file}' --then lennard-jones --save neon.ron"))["values"], wanted["values"]);
    let offset = "--set 'T_offset=1 ± 1 K'";
    assert_eq!(fit(&format!("neon.ron --method lennard-jones {offset}")), fit(&format!("neon.ron {offset}")));
    for setting in ["order=5", "burnett:order=5"] {
        assert_eq!(fit(&format!("neon.ron --method lennard-jones --set {setting}"))["values"], wanted["values"]);
    }
}

#[test]
fn an_input_joins_a_later_step() {
    let folder = tempfile::tempdir().unwrap();
    let fit = |line: &str| run_in(folder.path(), &format!("fit {line} --json"));
    let file = data("sullivan/neon-pressures.csv");
    fit(&format!("'{file}' --where T=120 --name 'run: warm' --save neon.ron")).succeeded();
    let cold = format!("'{file}' --where T=..110 --with neon.ron --then lennard-jones");
    assert_eq!(fit(&format!("{cold} --save cold.ron")).last()["points"], 3);
    assert_eq!(fit(&format!("{cold} --input '2:run: warm 120 K'")).last()["points"], 4);
    assert_eq!(fit("cold.ron --input 'lennard-jones:run: warm 120 K'").last()["points"], 4);
    fit("cold.ron --input 'burnett:neon'").failed(2, "would depend on itself");
    fit(&format!("{cold} --input '5:run: warm 120 K'")).failed(2, "there is no step \"5\"");
}

#[test]
fn the_colon_in_a_parameters_name_is_no_step() {
    for step in ["", "1:"] {
        let flags = format!("--set mode=shared --set '{step}P0_Z0[80 K:1]=241 atm' --fix 'P0_Z0[80 K:1]'");
        assert_close(value(&fit(&format!("sullivan/neon-pressures.csv {flags}")), "P0_Z0[80 K:1]"), 241.0 * ATM, 1e-6);
    }
}
