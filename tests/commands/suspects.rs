//! The misprints in the scan of Hurly, Schmidt, Boyes and Moldover (1996), put back into their data.

use crate::support::*;

/// A file, the lines of a misprint, the text that is right, and the text of the scan.
type Misprint = (&'static str, std::ops::RangeInclusive<usize>, &'static str, &'static str);

const MISPRINTS: [Misprint; 12] = [
    ("xenon-sound", 116..=116, "187.643", "187.543"),
    ("xenon-sound", 118..=118, "643.91", "743.91"),
    ("xenon-sound", 207..=207, "152.762", "152.672"),
    ("xenon-sound", 176..=183, "280.00", "299.99"),
    ("he74-xe26-sound", 8..=8, "390.175", "290.175"),
    ("he74-xe26-sound", 1..=200, "275.00,", "274.00,"),
    ("he47-xe53-sound", 133..=133, "716.86", "816.86"),
    ("he20-xe80-sound", 77..=77, "197.523", "197.423"),
    ("helium-burnett", 33..=33, "4396.34", "5396.34"),
    ("he20-xe80-burnett", 45..=45, "392.71", "398.71"),
    ("he47-xe53-burnett", 1..=200, "353.15,", "535.15,"),
    ("he47-xe53-burnett", 42..=42, "2454.12", "254.12"),
];

/// Writes a file as it was scanned, and returns the lines that are wrong.
fn write_scanned(folder: &std::path::Path, file: &str) -> Vec<usize> {
    let (mut lines, mut wrong): (Vec<String>, _) =
        (text_of(&format!("hurly/{file}.csv")).lines().map(From::from).collect(), Vec::new());
    for (_, range, right, scanned) in MISPRINTS.iter().filter(|misprint| misprint.0 == file) {
        let before = wrong.len();
        for (number, line) in
            (1..).zip(&mut lines).filter(|(number, line)| range.contains(number) && line.contains(right))
        {
            *line = line.replace(right, scanned);
            wrong.push(number);
        }
        assert!(wrong.len() > before, "{file}: {right}");
    }
    assert!(std::fs::write(folder.join(format!("{file}.csv")), lines.join("\n")).is_ok());
    wrong
}

#[test]
fn every_misprint_is_flagged_and_few_good_points_are() {
    for (gases, choices) in [
        (&["xenon"][..], "--set 'P_max_density=2 MPa' --free M --set B_degree=5 --set C_degree=4"),
        (&["xenon"], "--set 'P_max_density=2 MPa' --free M"),
        (&["helium"], "--set form=known"),
        (&["helium"], ""),
        (&["he74-xe26", "he47-xe53", "he20-xe80"], "--set 'P_min_sound=0.4 MPa'"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let files: Vec<String> =
            gases.iter().flat_map(|gas| ["sound", "burnett"].map(|kind| format!("{gas}-{kind}"))).collect();
        let wrong: Vec<Vec<usize>> = files.iter().map(|file| write_scanned(folder.path(), file)).collect();
        let line = format!("fit {}.csv {choices} --json", files.join(".csv "));
        let analysis = run_in(folder.path(), &line).analyses().remove(0);
        let (mut good, mut false_alarms, mut missed) = (0, 0, Vec::new());
        for point in table(&analysis, "points").iter().filter(|point| point["fitted"] == true) {
            let (input, number) = (number(&point["input"]) as usize - 1, number(&point["line"]) as usize);
            match (wrong[input].contains(&number), point["outlier"] == true) {
                // 816.86 kPa is only about 3.5 σ off.
                (true, false) if point["P"] != 816_860.0 => missed.push(format!("{}:{number}", files[input])),
                (false, is_flagged) => (good, false_alarms) = (good + 1, false_alarms + usize::from(is_flagged)),
                _ => {}
            }
        }
        println!("{gases:?} {choices}: {false_alarms} of {good}");
        assert!(
            missed.is_empty() && 50 * false_alarms <= good,
            "{choices}: missed {missed:?}, and flagged {false_alarms} of {good}"
        );
        assert!(number(&run_in(folder.path(), &format!("{line} --mask-suspects")).analysis()["reduced_chi2"]) < 2.5);
    }
}
