//! The ways in which laboratories lay out the same isotherms.

use super::*;

/// Two readings at 300 K, and then two at 320 K.
#[track_caller]
fn assert_two_isotherms(text: &str) {
    println!("{text}\n{}", said(text));
    let dataset = read(text).unwrap();
    assert_column(&dataset, "T", &[300.0, 300.0, 320.0, 320.0]);
    assert_column(&dataset, "P", &[1e6, 2e6, 1.1e6, 2.2e6]);
    assert_column(&dataset, "rho", &[400.0, 810.0, 400.0, 810.0]);
    assert!(!said(text).contains("Warning"));
}

#[test]
fn isotherms_may_stand_side_by_side() {
    const ROWS: &str = "1,0.4,1.1,0.4\n2,0.81,2.2,0.81\n";
    const HEADINGS: &str = "P (MPa),rho (mol/L),P (MPa),rho (mol/L)\n";
    for labels in [
        "T = 300 K,,T = 320 K,\n",
        ",T = 300 K,,T = 320 K\n",
        "300 K,,320 K,\n",
        "26.85 °C,26.85 °C,46.85 °C,46.85 °C\n",
        "T (K),300,T (K),320\n",
        "# T = 300 K,,T = 320 K\n",
        "Isotherm 300 K,,Isotherm 320 K\n",
        "Argon\n\nT: 300 K,,T: 320 K\nRun 1,,Run 2\n",
    ] {
        assert_two_isotherms(&format!("{labels}{HEADINGS}{ROWS}"));
    }
    for text in [
        &format!("P,rho,P,rho\nMPa,mol/L,MPa,mol/L\n300 K,300 K,320 K,320 K\n{ROWS}"),
        &format!("T = 300 K,,T = 320 K\nP (MPa),rho (mol/L),P.1 (MPa),rho.1 (mol/L)\n{ROWS}"),
        "T (K),P (MPa),rho (mol/L),,T (K),P (MPa),rho (mol/L)\n300,1,0.4,,320,1.1,0.4\n300,2,0.81,,320,2.2,0.81\n",
        "T (K),P (MPa),rho (mol/L),T (K),P (MPa),rho (mol/L)\n300,1,0.4,320,1.1,0.4\n,2,0.81,,2.2,0.81\n",
        "T = 300 K;;T = 320 K\nP (MPa);rho (mol/L);rho (mol/m3);P (bar)\n1;0,4;400;11\n2;0,81;810;22\n",
        "T = 300 K           T = 320 K\nP/MPa rho/(mol/L)  P/MPa rho/(mol/L)\n1 0.4 1.1 0.4\n2 0.81 2.2 0.81\n",
        "T (K):,300,P (MPa),rho (mol/L),T (K):,320,P (MPa),rho (mol/L)\n,,1,0.4,,,1.1,0.4\n,,2,0.81,,,2.2,0.81\n",
        "T = 300 K,,T = 320 K\nP (MPa),rho (mol/L),P (MPa),rho (mol/L)\n1,0.4,-,-\n2,0.81,1.1,0.4\n,,2.2,0.81\n",
    ] {
        assert_two_isotherms(text);
    }
}

#[test]
fn each_temperature_may_have_a_column() {
    for headings in [
        "rho (mol/L),P (MPa) at 300 K,P (MPa) at 320 K",
        "rho (mol/L),P(300 K)/MPa,P(320 K)/MPa",
        "rho (mol/L),P_26.85C (MPa),P_46.85C (MPa)",
        "rho (mol/L),P (MPa),\n,300 K,320 K",
        ",P (MPa),\nrho (mol/L),300 K,320 K",
        ",P (MPa),\nrho (mol/L),T = 300 K,T = 320 K",
        "T (K),300,320\nrho (mol/L),P (MPa),P (MPa)",
        "Dichte,Druck bei 300 K,Druck bei 320 K\nmol/L,MPa,MPa",
    ] {
        assert_two_isotherms(&format!("{headings}\n0.4,1,1.1\n0.81,2,2.2\n"));
    }
    assert_two_isotherms("P at 300 K (MPa),P at 320 K (MPa),rho (mol/L)\n1,1.1,0.4\n2,2.2,0.81\n");
    let options = ImportOptions { columns: vec!["2=P (MPa)".parse().unwrap()], ..Default::default() };
    assert_column(&read_with("rho (mol/L),300 K,320 K\n0.4,1,1.1\n", &options).unwrap(), "P", &[1e6, 1.1e6]);

    let dataset = read("T (K),u (m/s) at 1 bar,σ(u) (m/s),u (m/s) at 2 bar,σ(u) (m/s)\n300,322,0.1,323,0.2\n").unwrap();
    assert_column(&dataset, "P", &[1e5, 2e5]);
    assert_column(&dataset, "sigma_u", &[0.1, 0.2]);
}

#[test]
fn blocks_may_change_their_headings_and_write_the_temperature_once() {
    for text in [
        "T (K),P (MPa),rho (mol/L)\n300,1,0.4\n,2,0.81\n320,1.1,0.4\n,2.2,0.81\n",
        "T (K),P (MPa),rho (mol/L)\n300\n,1,0.4\n,2,0.81\n\n320\n,1.1,0.4\n,2.2,0.81\n",
        "T (K),P (MPa),rho (mol/L)\n300,1,0.4\n〃,2,0.81\n320,1.1,0.4\n〃,2.2,0.81\n",
        "T/K   P/MPa  rho/(mol/L)\n300   1      0.4\n      2      0.81\n320   1.1    0.4\n      2.2    0.81\n",
        "T,P (MPa),rho (mol/L)\n300 K,1,0.4\n,2,0.81\n46.85 °C,1.1,0.4\n,2.2,0.81\n",
        "T = 300 K\nP (MPa),rho (mol/L)\n1,0.4\n2,0.81\nT = 320 K\nrho (mol/m3),P (bar)\n400,11\n810,22\n",
        "300 K\nP,rho\nMPa,mol/L\n1,0.4\n2,0.81\n320 K\nbar,mol/L\n11,0.4\n22,0.81\n",
        "300 K\nP,rho\nMPa,mol/L\n1,0.4\n2,0.81\n320 K\nP,rho\n1.1,0.4\n2.2,0.81\n",
        "# 300 K\n# P rho\n# MPa mol/L\n1 0.4\n2 0.81\n# 320 K\n# P rho\n# bar mol/L\n11 0.4\n22 0.81\n",
        "T (K),P (MPa),rho (mol/L)\n300,1,0.4\n300,2,0.81\n\nt (°C),note,P (bar),rho (mol/L)\n46.85,a,11,0.4\n46.85,b,22,0.81\n",
        "Temperatur = 300 K\nDruck in MPa;Dichte in mol/l\n1;0,4\n2;0,81\nMittelwert;0,605\nIsotherme bei 320 K\n1,1;0,4\n2,2;0,81\n",
        "Temperature,Pressure,Density\nbath,sensor B,sinker\nK,MPa,mol/L\n300,1,0.4\n300,2,0.81\n320,1.1,0.4\n320,2.2,0.81\n",
        "#  T/K P/MPa rho/(mol/L)\n1 300 1 0.4\n2 300 2 0.81\n#3 300 3 1.2\n4 320 1.1 0.4\n5 320 2.2 0.81\n",
        "No.,T (K),P (MPa),rho (mol/L)\n#1,300,1,0.4\n#2,300,2,0.81\n#3,320,1.1,0.4\n#4,320,2.2,0.81\nStd. dev.,10,0.5,0.2\n",
    ] {
        assert_two_isotherms(text);
    }
}

#[test]
fn saturated_densities_may_share_a_heading_or_stand_apart() {
    for text in [
        "T (K),Density (kg/m3),\n,liquid,vapour\n300,700,250\n",
        ",Density (kg/m3),\nT (K),liquid,vapour\n300,700,250\n",
        "Temperature,Liquid,Vapor\n,density,density\nK,kg/m3,kg/m3\n300,700,250\n",
        "T/K;ρ′/(kg/m3);ρ″/(kg/m3)\n300;700;250\n",
    ] {
        let dataset = read(text).unwrap();
        assert_column(&dataset, "rho_liquid", &[700.0]);
        assert_column(&dataset, "rho_vapor", &[250.0]);
    }
    let apart = read("T (K),rho_l (kg/m3),T (K),rho_v (kg/m3)\n300,700,301,260\n").unwrap();
    assert_column(&apart, "T", &[300.0, 301.0]);
    assert_eq!([0, 1].map(|row| apart.column("rho_vapor").unwrap().number(row)), [None, Some(260.0)]);
    assert_column(&read("T (K),P (MPa),Gas density (kg/m3)\n300,1,16\n").unwrap(), "rho", &[16.0]);
    assert_column(&read("T (K),Temperatur (°C),P (MPa)\n300,26,1\n").unwrap(), "T", &[300.0]);
}

#[test]
fn a_layout_in_doubt_is_refused() {
    for (text, expected) in [
        ("T = 300 K,,T = 320 K\nP (MPa),rho (mol/L),a,b\n1,2,3,4\n", "belong to \"T = 300 K\", \"T = 320 K\""),
        ("T = 300 K\nP (MPa),rho (mol/L),P (MPa),rho (mol/L)\n1,2,3,4\n", "two columns both mean P"),
        ("T (K),P (MPa),t (°C),P (bar)\n300,1,26.85,10\n", "two columns both mean T"),
        ("Argon,,Nitrogen\nT (K),P (MPa),T (K),P (MPa)\n300,1,300,1\n", "are of different gases"),
        ("P (MPa) at 300 K,rho (mol/L) at 320 K\n1,2\n", "the same rows have both"),
        ("T = 300 K\nP (bar),Z,a,b\n1,1,1,1\nT = 320 K,,1,1\n2,1,1,1\n", "line 4: \"T = 320 K\" shares its line"),
        ("rho (mol/L),300 K,320 K\n1,2,3\n", "do not say what their columns hold"),
        ("T (K),rho (mol/L)\n300,1\nT (K),rho (kg/m3)\n300,40\n", "line 4: rho has kg/m3 from here on"),
        ("# fluid = argon\nT (K),P (bar)\n300,1\n# fluid = neon\n300,2\n", "line 4: the fluid changes"),
        ("T (K),P (kPa),sigma_P (kPa)\n300,1,0.05%\n", "its unit does not go with"),
        ("T (K),P (kPa)\n300,1\n300,\u{0}2\n", "line 3: it has NUL bytes inside it"),
        ("T (K),rho (G/ML)\n300,1\n", "the case of a prefix matters"),
    ] {
        let message = read(text).unwrap_err().to_string();
        assert!(message.contains(expected), "{text:?} gave: {message}");
    }
}

#[test]
fn what_may_matter_and_was_not_used_gets_a_warning() {
    for (between, expected) in [
        ("# bath now at 320 K", "line 4: \"bath now at 320 K\" was not understood"),
        ("# pressures in bar from here", "line 4: \"pressures in bar from here\" was not understood"),
        ("Nitrogen", "line 4: \"Nitrogen\" was not understood"),
        ("# 320 K", "line 4: \"320 K\" was not understood"),
        ("T = 310 K\nT = 320 K", "line 4: \"T = 310 K\" was not used"),
        ("# sigma_P_rel = 1e-4", "line 4: sigma_P_rel holds for the whole file"),
    ] {
        let remarks = said(&format!("T = 300 K\nP (MPa),rho (mol/L)\n1,0.4\n{between}\n2,0.81\n"));
        assert!(remarks.contains(&format!("Warning: lab.txt: {expected}")), "{remarks}");
    }
    assert!(
        said("T,B\nK,L/mol\nbath,×10^-3\n300,12\n")
            .contains("Warning: lab.txt: line 3: \"×10^-3\", beside the headings")
    );
    let unlabelled_mean =
        said("T (K),P (MPa),rho (mol/L)\n300,1,0.4033\n300,2,0.8112\n300,4,1.6397\n300,2.333,0.9514\n");
    assert!(unlabelled_mean.contains("line 5: it is the mean or the sum"), "{unlabelled_mean}");
    // The second block's temperature was forgotten.
    let forgotten = read("T (K),P (MPa)\n300,1\n,2\n,3\n\n,1\n,2\n").unwrap();
    assert_eq!([2, 3].map(|row| forgotten.columns[0].number(row)), [Some(300.0), None]);
}

#[test]
fn a_value_reaches_only_the_rows_that_are_its_own() {
    let temperatures = |text: &str| {
        let dataset = read(text).unwrap();
        Vec::from_iter((0..dataset.rows()).map(|row| dataset.column("T").unwrap().number(row).unwrap_or(0.0)))
    };
    let two = "T = 300 K,,T = 320 K\nP (MPa),rho (mol/L),P (MPa),rho (mol/L)\n1,0.4,1,0.38\n";
    assert_eq!(temperatures(&format!("{two},,T = 360 K\n2,0.8,1,0.33\n")), [300.0, 300.0, 320.0, 360.0]);
    assert_eq!(temperatures(&format!("{two}T = 360 K\n1,0.33,2,0.76\n")), [300.0, 360.0, 320.0, 320.0]);
    let once = |between: &str| temperatures(&format!("T (K),P (MPa)\n300,1\n,2\n{between}\n,3\n"));
    assert_eq!(
        [once("#320,1")[2], once("next bath")[2], once("#,2.5")[2], once("# a pause")[2]],
        [0.0, 0.0, 300.0, 300.0]
    );
    assert_eq!(temperatures("T = 300 K\n# T = 299 K\nP (MPa)\n1\n"), [300.0]);
}

#[test]
fn only_summaries_and_decorations_are_left_out() {
    let rows = |text: &str| read(text).unwrap().rows();
    assert_eq!(rows("by,T (K),P (bar)\nAda,300,1\nMax,300,2\nSum,600,3\nMax,300,2\n"), 2);
    assert_eq!(rows("T (K),P (bar),calidad\n300,1,alta\n300,2,media\n300,4,average\n"), 3);
    assert_eq!(rows("No.,T (K),P (bar)\n1,300,1\n2,300,2\nMean,300,1.5\ns,0.01,0.7\nRange,0.02,1\n"), 2);
    assert_eq!(rows("T (K),P (bar),Z\n1,2,3\n---,---,---\n300,1,1\n300,2,1\n"), 2);
}

#[test]
fn units_are_read_as_their_field_means_them() {
    assert_column(&read("P (kg/cm2),x1 (mol %)\n2,25\n").unwrap(), "P", &[196_133.0]);
    assert_column(&read("P (kg/cm2),x1 (mol %)\n2,25\n").unwrap(), "x1", &[0.25]);
    assert_column(&read(b"T (\xB0C);rho (kg/m\xB3)\n25;1,5\n").unwrap(), "rho", &[1.5]);
    for (text, expected) in [
        ("T (K),B (x10^6 m3/mol)\n300,-15\n", "its numbers were multiplied"),
        ("T,P\nK,bar\n,gauge\n300,1\n", "\"gauge\", beside the headings"),
        ("All are gauge pressures\nT (K),P (bar)\n300,1\n", "its pressures are read as absolute"),
        ("T (V),P (bar)\n3,1\n", "is no unit of temperature"),
    ] {
        assert!(said(text).starts_with("Warning") && said(text).contains(expected), "{}", said(text));
    }
}

#[test]
fn a_correction_takes_the_columns_uncertainty_with_it() {
    let fixed = |fix: &str| {
        let options = ImportOptions { columns: vec![fix.parse().unwrap()], ..Default::default() };
        let dataset = read_with("T (K),dens_a (mol/L),sigma_dens_a (mol/L)\n300,1,0.1\n", &options).unwrap();
        Vec::from_iter(dataset.columns.into_iter().map(|column| column.name))
    };
    assert_eq!(fixed("2=rho"), ["T", "rho", "sigma_rho"]);
    assert_eq!(fixed("2=skip"), ["T"]);
}
