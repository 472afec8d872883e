//! In each family, a chain's linear uncertainties beside seeded Monte Carlo of the whole chain.

use serde_json::Value;

use crate::support::*;

const COPIES: f64 = 400.0;

/// Runs each command into one project. The last of them is drawn, and its budget must name each of `sources`.
#[expect(clippy::unwrap_used, reason = "a failure here should fail the test")]
fn check_chain(earlier: &[&str], last: &str, method: &str, sources: &[&str]) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let mut with = "";
    let mut fit = |line: &str| {
        let flags = format!("{} --save chain.ron --json", std::mem::replace(&mut with, "--with chain.ron"));
        run_in(folder.path(), &format!("fit {} {flags}", line.replace("DATA/", &data("")))).last()
    };
    for line in earlier {
        fit(line);
    }
    let analysis = fit(&format!("{last} --set {method}:resampling=monte-carlo --set copies={COPIES} --seed 101"));
    let budgets = format!("{} {}", analysis["tables"]["uncertainties"], analysis["tables"]["table_uncertainties"]);
    for source in sources {
        assert!(budgets.contains(&format!("\"{source}\"")), "no {source} in {budgets:.600}");
    }
    assert_warns(&analysis, "Monte Carlo of the whole chain");
    // The coexistence curve's table runs to within a standard error of Tc, where nothing is linear.
    let is_linear = |row: &&Value| !row["name"].as_str().unwrap().starts_with("coexistence.");
    for row in table(&analysis, "resampling").iter().filter(is_linear) {
        assert_eq!((&row["copies"], &row["agrees"]), (&(COPIES as u64).into(), &true.into()), "{row}");
        // Four standard errors of a standard deviation.
        let ratio = number(&row["deviation"]) / number(&row["combined"]);
        assert!((ratio - 1.0).abs() < 4.0 / (2.0 * COPIES).sqrt(), "{row}");
    }
    analysis
}

#[test]
fn from_pressures_to_a_potential() {
    let line = "DATA/sullivan/neon-pressures.csv --set order=5 --fix N0=1.1938(1) --set 'P_offset=0 ± 100 Pa' \
                --then virial-summary --then lennard-jones";
    check_chain(&[], line, "lennard-jones", &["N0", "P_offset", "the results of neon 70 K", "model"]);
}

#[test]
fn from_a_coexistence_curve_to_critical_properties() {
    let line = "DATA/simulated/carbon-dioxide-isotherms.csv --name isotherms --take beta=curve --take x0=curve \
                --then critical-properties --set 'at_T=310 K' --set 'at_rho=400 kg/m3, 520 kg/m3'";
    let curve = "DATA/simulated/carbon-dioxide-coexistence.csv --name curve";
    check_chain(&[curve], line, "critical-properties", &["the results of curve", "the results of isotherms"]);
}

#[test]
fn from_a_pure_gas_through_mixtures_to_properties() {
    let xenon = "DATA/hurly/xenon-sound.csv DATA/hurly/xenon-burnett.csv --set 'P_max_density=2 MPa' --set form=polynomial \
                 --set B_degree=3 --set C_degree=2 --free M --set 'T_offset=0 ± 5 mK'";
    let mixtures = "DATA/hurly/he74-xe26-sound.csv DATA/hurly/he20-xe80-sound.csv --input xenon --name mixtures \
                    --set 'P_min_sound=0.4 MPa' --set B_degree=1 --set C_degree=0 \
                    --then virial-properties --set at_x1=0.6 --set 'at_T=300 K' --set 'at_P=1 MPa'";
    check_chain(
        &[xenon],
        mixtures,
        "virial-properties",
        &["the results of xenon", "the results of mixtures", "T_offset"],
    );
}

#[test]
fn from_microwaves_and_sound_to_temperatures() {
    let line = "DATA/moldover/argon.csv --input radius --set layout=surface";
    check_chain(
        &["DATA/moldover/microwave.csv --name radius"],
        line,
        "acoustic-thermometry",
        &["the results of radius"],
    );
}

#[test]
fn it_says_where_the_linear_result_fails() {
    // So rough an N0 takes the potential far along its curved valley.
    let line = "sullivan/neon-pressures.csv --set order=5 --fix N0=1.1938(10) --then lennard-jones --set weights=equal";
    let analysis = chain(&format!("{line} --set 2:resampling=monte-carlo --set copies=1000"));
    assert_warns(&analysis, "does not agree with the linear uncertainty");
    assert!(table(&analysis, "resampling").iter().any(|row| row["agrees"] == false));
}

#[test]
fn it_says_why_copies_were_lost_and_not_to_quote_the_rest() {
    let apparatus = "--set 'V_total=100 cm3' --set 'T_dead=295 K' --set 'dead_before=0 ± 0.05 cm3'";
    let analysis = fit(&format!("simulated/nitrogen-burnett.csv {apparatus} --monte-carlo 100"));
    assert_warns(&analysis, "dead_before");
    assert_warns(&analysis, "so do not quote them");
}
