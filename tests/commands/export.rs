//! `isotherm export`.

use std::fs;

use crate::support::*;

#[test]
fn export_writes_every_figure_and_table_and_replaces_nothing_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let export = |more: &str| run_in(folder.path(), &format!("export example:critical-xenon --out figures {more}"));
    let written = export("").succeeded().out;
    for name in ["surface", "isotherms", "scaled", "amplitude", "deviations"] {
        let svg = fs::read_to_string(folder.path().join(format!("figures/xenon-{name}.svg"))).unwrap();
        assert!(roxmltree::Document::parse(&svg).is_ok() && written.contains(name));
        assert!(svg.lines().all(|line| line.starts_with("<image") || !line.contains("NaN")));
    }
    let results = rows(&fs::read_to_string(folder.path().join("figures/xenon-results.csv")).unwrap());
    assert_close(cell(&results[0], "value"), value(&fit("example:critical-xenon"), "Tc"), 1e-12);

    export("--format csv --fix delta=4.46").failed(1, "nothing was written");
    export("--format csv --fix delta=4.46 --force").succeeded();
}

#[test]
fn every_format_is_written_and_is_the_same_each_time() {
    let folder = tempfile::tempdir().unwrap();
    let line = "export example:critical-helium --out . --format svg,pdf,png,csv,tex,md,xlsx,html --figure scaled --table results";
    let written = run_in(folder.path(), line).succeeded().out;
    let starts: [&[u8]; 8] =
        [b"<svg", b"%PDF", b"\x89PNG", b"name,", b"% Results", b"| name", b"PK", b"<!DOCTYPE html>"];
    assert_eq!(written.lines().count(), starts.len());
    for (path, start) in written.lines().zip(starts) {
        assert!(fs::read(folder.path().join(path)).unwrap().starts_with(start), "{path}");
    }
    run_in(folder.path(), line).succeeded();
}

#[test]
fn a_figure_takes_a_title_labels_units_and_ranges() {
    let folder = tempfile::tempdir().unwrap();
    let export = |more: &str| {
        let input = data("simulated/nitrogen-burnett.csv");
        run_in(folder.path(), &format!("export '{input}' --name n --out . --force {more}"))
    };
    export("--figure residuals --title 'N_{2} run' --y-label misfit --x-unit bar --x-range '20..5 MPa' --numbers")
        .succeeded();
    let svg = fs::read_to_string(folder.path().join("n-300-K-residuals.svg")).unwrap();
    assert!(
        [">N2 run<", ">misfit<", ">P (bar)<", ">50<"].iter().all(|text| svg.contains(text)) && !svg.contains(">60<")
    );
    let numbers = rows(&fs::read_to_string(folder.path().join("n-300-K-residuals.numbers.csv")).unwrap());
    assert_eq!((numbers.len(), cell(&numbers[0], "P (bar)")), (33, 80.000_277));

    export("--figure residual").failed(2, "residuals");
    export("--title T").failed(2, "--figure");
    export("--figure residuals --x-range 5..1").failed(1, "is empty");
    export("--figure surface --y-range 1e9..").failed(1, "is empty");
    export("--figure residuals --x-unit K").failed(1, "the x axis of residuals");
    export("--figure residuals --format tex").failed(1, "no --format suits");
}

#[test]
fn a_report_holds_what_is_needed_to_repeat_it_and_no_live_text() {
    use base64::Engine;
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("lab.csv"),
        format!("# <script>alert(1)</script>\n{}", text_of("simulated/nitrogen-burnett.csv")),
    )
    .unwrap();
    let choices = "lab.csv --name '../<b> & =1' --set order=2 --mask 12 --fix N0=1.5";
    let name = run_in(folder.path(), &format!("export {choices} --out out --format html")).succeeded().out;
    let page = fs::read_to_string(folder.path().join(name.trim())).unwrap();
    for text in [
        "<h2>../&lt;b&gt; &amp; =1 300 K</h2>",
        "order = 2",
        "lab.csv, line 12",
        "N0 is fixed at 1.5",
        "Z_j = ",
        "<svg",
        "8000.0277",
    ] {
        assert!(page.contains(text), "{text}");
    }
    assert!(!page.contains("<script") && !page.contains("<b>") && !page.contains("href=\"http"));

    let carried = page.split("text/plain;base64,").nth(1).unwrap().split('"').next().unwrap();
    fs::write(folder.path().join("again.ron"), base64::engine::general_purpose::STANDARD.decode(carried).unwrap())
        .unwrap();
    let [first, again] =
        [choices, "again.ron"].map(|input| run_in(folder.path(), &format!("fit {input} --json")).analysis());
    assert_eq!(first["values"], again["values"]);
}

#[test]
fn a_report_carries_the_readers_warnings() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("lab.csv"), text_of("simulated/nitrogen-burnett.csv") + "read on Monday\n").unwrap();
    let name = run_in(folder.path(), "export lab.csv --out . --format html").succeeded().out;
    assert!(fs::read_to_string(folder.path().join(name.trim())).unwrap().contains("was taken for a footnote"));
}
