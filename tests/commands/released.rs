//! What the last release answered for every example and every command in the manual still holds: the same names, keys
//! and values. Keys may be added, and the uncertainties in [`CORRECTED`] may differ.
//!
//! To record a release, run this test with `ISOTHERM_RECORD` set to the path of its program.
#![expect(clippy::unwrap_used, reason = "a failure here should fail the test")]

use std::path::Path;
use std::process::Command;

use serde_json::{Map, Value, json};

use crate::support::*;

const RECORD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/answers.jsonl");
/// A long table is recorded by about this many of its rows.
const SAMPLED_ROWS: usize = 8;
const ANYTHING: &str = "anything";

/// Analyses whose uncertainties have been corrected since the release: words of the command, and the method.
const CORRECTED: &[(&str, &str)] = &[
    ("", "burnett"),
    ("", "burnett-linearity"),
    ("", "expansion"),
    ("", "virial-summary"),
    ("", "lennard-jones"),
    ("", "virial-surface"),
    ("", "virial-properties"),
    ("", "sound-isotherms"),
    ("", "coexistence"),
    ("", "linear-model"),
    ("", "linear-model-pressure"),
    ("", "nbs"),
    ("", "density-profile"),
    ("", "critical-properties"),
    ("", "universality"),
    ("", "acoustic-thermometry"),
    ("", "thermometry-comparison"),
];

fn sample<T>(rows: &[T]) -> impl Iterator<Item = &T> {
    rows.iter().step_by(rows.len().div_ceil(SAMPLED_ROWS).max(1))
}

/// A table as its length and its sampled columns. Rows that have names are all kept, under those names.
fn table_record(rows: &[Value]) -> Value {
    if rows.first().is_some_and(|row| row["name"].is_string()) {
        return rows.iter().map(|row| (row["name"].as_str().unwrap().to_owned(), row.clone())).collect();
    }
    let mut record = Map::from_iter([("rows".to_owned(), rows.len().into())]);
    for name in rows.first().into_iter().flat_map(|row| row.as_object().unwrap().keys()) {
        record.insert(name.clone(), sample(rows).map(|row| row[name].clone()).collect());
    }
    record.into()
}

/// An analysis without the sentences, which may be reworded.
fn analysis_record(mut analysis: Value) -> Value {
    for table in analysis["tables"].as_object_mut().unwrap().values_mut() {
        *table = table_record(table.as_array().unwrap());
    }
    let checks = analysis["verdict"].as_array().unwrap().iter();
    analysis["verdict"] = checks.map(|check| (check["check"].as_str().unwrap().to_owned(), json!({}))).collect();
    for key in ["warnings", "notes"] {
        assert!(analysis[key].is_array());
        analysis[key] = json!({});
    }
    analysis
}

/// A correlation of 1e-15 is a zero, and its digits are rounding. This takes such entries out of a record.
fn forget_zeros(correlations: &mut Value, covariances: &mut Value) {
    match (correlations, covariances) {
        (Value::Object(own), Value::Object(other)) => {
            for (key, own) in own {
                if let Some(other) = other.get_mut(key) {
                    forget_zeros(own, other);
                }
            }
        }
        (Value::Array(own), Value::Array(other)) => {
            own.iter_mut().zip(other).for_each(|(own, other)| forget_zeros(own, other));
        }
        (own, other) if own.as_f64().is_some_and(|number| number.abs() < 1e-6) => {
            (*own, *other) = (ANYTHING.into(), ANYTHING.into());
        }
        _ => {}
    }
}

fn answer(program: &str, folder: &Path, line: &str) -> Value {
    let expanded = line.replace("DATA/", &data(""));
    let mut arguments = words(&expanded);
    if arguments[0] == "fit" && !arguments.contains(&"--json") {
        arguments.push("--json");
    }
    let output = Command::new(program).args(&arguments).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    let lines: Vec<&str> = text.lines().collect();
    let cells = |line: &&str| -> Value {
        line.split(',').map(|cell| cell.parse::<f64>().map_or_else(|_| cell.into(), Value::from)).collect()
    };
    match arguments[0] {
        "fit" => {
            let analyses = serde_json::from_str::<Value>(&text).unwrap()["analyses"].take();
            analyses.as_array().unwrap().iter().cloned().map(analysis_record).collect()
        }
        "export" => lines.iter().map(|path| ((*path).to_owned(), json!({}))).collect(),
        // The names of its columns, settings and parameters.
        "methods" => {
            let listed = lines.iter().skip_while(|line| **line != "Columns");
            listed.filter_map(|line| Some((line.split_whitespace().next()?.to_owned(), json!({})))).collect()
        }
        _ => sample(&lines).map(cells).collect(),
    }
}

fn is_uncertainty(key: &str) -> bool {
    key.starts_with("sigma_")
        || ["table_uncertainties", "resampling", "covariance", "full_reduced_chi2"].contains(&key)
        || ["uncertainties", "correlations", "covariances", "expanded", "relative", "over_larger_sigma"].contains(&key)
}

/// A budget has a line only for a source that counts, and no table repeats a result with its truncation.
fn follows_the_sources(key: &str) -> bool {
    key.starts_with("the results of ") || key.starts_with("truncation in ") || key.ends_with("_combined")
}

/// Lists where `now` breaks with `then`. Under `is_loose`, only the keys are compared.
fn compare(then: &Value, now: &Value, place: &str, is_corrected: bool, is_loose: bool, breaks: &mut Vec<String>) {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => {
            for (key, value) in then {
                // `sigma` is also the name of a Lennard-Jones parameter, which is an object.
                let is_free = is_corrected && (is_uncertainty(key) || (key == "sigma" && !value.is_object()));
                let place = format!("{place}.{key}");
                match now.get(key) {
                    Some(now) => compare(value, now, &place, is_corrected, is_loose || is_free, breaks),
                    None if is_corrected && place.contains(".tables.") && follows_the_sources(key) => {}
                    None => breaks.push(format!("{place} is gone")),
                }
            }
        }
        _ if is_loose || then == ANYTHING => {}

        (Value::Array(then), Value::Array(now)) if then.len() == now.len() => {
            for (index, (then, now)) in then.iter().zip(now).enumerate() {
                compare(then, now, &format!("{place}[{index}]"), is_corrected, false, breaks);
            }
        }
        // Other processors round differently, and a residual is a small difference.
        (Value::Number(_), Value::Number(_)) if (number(then) - number(now)).abs() <= 1e-6 * number(then).abs() => {}
        _ if then == now => {}
        _ => breaks.push(format!("{place} was {then}, and is {now}")),
    }
}

fn commands(program: &str) -> Vec<String> {
    let listed = include_str!("../released/commands.txt").lines();
    let listed = listed.filter(|line| !line.is_empty() && !line.starts_with('#')).map(str::to_owned);
    let methods = String::from_utf8(Command::new(program).arg("methods").output().unwrap().stdout).unwrap();
    listed.chain(methods.lines().map(|line| format!("methods {}", line.split_whitespace().next().unwrap()))).collect()
}

#[test]
fn the_last_releases_answers_still_hold() {
    if let Ok(program) = std::env::var("ISOTHERM_RECORD") {
        let folder = tempfile::tempdir().unwrap();
        let record = |line: &String| format!("{}\n", json!([line, answer(&program, folder.path(), line)]));
        std::fs::write(RECORD, commands(&program).iter().map(record).collect::<String>()).unwrap();
    }
    let (folder, mut breaks) = (tempfile::tempdir().unwrap(), Vec::new());
    let record = std::fs::read_to_string(RECORD).unwrap();
    assert!(record.lines().count() > 60);
    for entry in record.lines() {
        let (line, mut then): (String, Value) = serde_json::from_str(entry).unwrap();
        let now = answer(PROGRAM, folder.path(), &line);
        if !line.starts_with("fit") {
            compare(&then, &now, &line, false, false, &mut breaks);
            continue;
        }
        assert_eq!(then.as_array().unwrap().len(), now.as_array().unwrap().len(), "{line}");
        for (then, now) in then.as_array_mut().unwrap().iter_mut().zip(now.as_array().unwrap()) {
            let tables = then["tables"].as_object_mut().unwrap().iter_mut();
            let mut matrices = tables.filter(|(id, _)| ["correlations", "covariances"].contains(&id.as_str()));
            if let (Some((_, correlations)), Some((_, covariances))) = (matrices.next(), matrices.next()) {
                forget_zeros(correlations, covariances);
            }
            let is_corrected =
                CORRECTED.iter().any(|(words, method)| line.contains(words) && then["method"] == *method);
            compare(then, now, &format!("{line}: {}", then["name"]), is_corrected, false, &mut breaks);
        }
    }
    assert!(breaks.is_empty(), "{} breaks:\n{}", breaks.len(), breaks.join("\n"));
}
