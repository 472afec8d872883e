//! Running the program and reading what it prints.

#![expect(clippy::unwrap_used, reason = "a failure here should fail the test")]

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_isotherm");
pub const ATM: f64 = 101_325.0;

pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

pub type Row = HashMap<String, String>;

/// Splits a command line at spaces, except within single quotes.
pub fn words(line: &str) -> Vec<&str> {
    line.split('\'')
        .enumerate()
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

pub fn data(name: &str) -> String {
    format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn run_in(folder: &Path, line: &str) -> Run {
    let output = Command::new(PROGRAM).args(words(line)).current_dir(folder).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(!out.contains("NaN") && !err.contains("panicked"), "{line}\n{out}{err}");
    Run { status: output.status.code(), out, err }
}

/// Runs a command in `tests/data`.
pub fn run(line: &str) -> Run {
    run_in(Path::new(&data("")), line)
}

/// Runs a command on a file `lab.csv` that holds `contents`.
pub fn run_on(contents: &str, line: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("lab.csv"), contents).unwrap();
    run_in(folder.path(), line)
}

pub fn text_of(name: &str) -> String {
    std::fs::read_to_string(data(name)).unwrap()
}

impl Run {
    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.status, Some(0), "{}", self.err);
        self
    }

    #[track_caller]
    pub fn failed(&self, status: i32, message: &str) {
        assert!(self.status == Some(status) && self.err.contains(message), "status {:?}: {}", self.status, self.err);
    }

    pub fn analyses(&self) -> Vec<Value> {
        serde_json::from_str::<Value>(&self.out).unwrap()["analyses"].as_array().unwrap().clone()
    }

    #[track_caller]
    pub fn analysis(self) -> Value {
        let mut analyses = self.succeeded().analyses();
        assert_eq!(analyses.len(), 1);
        analyses.remove(0)
    }

    #[track_caller]
    pub fn last(self) -> Value {
        self.succeeded().analyses().pop().unwrap()
    }

    #[track_caller]
    pub fn rows(self) -> Vec<Row> {
        rows(&self.succeeded().out)
    }
}

#[track_caller]
pub fn fit(arguments: &str) -> Value {
    run(&format!("fit {arguments} --json")).analysis()
}

/// The last analysis of a chain.
#[track_caller]
pub fn chain(arguments: &str) -> Value {
    run(&format!("fit {arguments} --json")).last()
}

/// The row of a table that has this name.
#[track_caller]
pub fn named<'a>(analysis: &'a Value, id: &str, name: &str) -> &'a Value {
    table(analysis, id).iter().find(|row| row["name"] == name).unwrap_or_else(|| panic!("no {name} in {id}"))
}

/// The part of a result's uncertainty that comes from its own readings.
#[track_caller]
pub fn statistical(analysis: &Value, name: &str) -> f64 {
    share(analysis, name, "statistical")
}

/// What one source gives to the uncertainty of one result.
#[track_caller]
pub fn share(analysis: &Value, name: &str, source: &str) -> f64 {
    let row = named(analysis, "uncertainties", name);
    row[source].as_f64().unwrap_or_else(|| panic!("no {source} in {row}"))
}

pub fn rows(text: &str) -> Vec<Row> {
    csv::ReaderBuilder::new()
        .comment(Some(b'#'))
        .from_reader(text.as_bytes())
        .deserialize()
        .map(Result::unwrap)
        .collect()
}

#[track_caller]
pub fn cell(row: &Row, heading: &str) -> f64 {
    row.get(heading).unwrap_or_else(|| panic!("no {heading} in {row:?}")).parse().unwrap()
}

#[track_caller]
pub fn number(json: &Value) -> f64 {
    json.as_f64().unwrap()
}

#[track_caller]
pub fn value(analysis: &Value, name: &str) -> f64 {
    number(&analysis["values"][name]["value"])
}

#[track_caller]
pub fn sigma(analysis: &Value, name: &str) -> f64 {
    number(&analysis["values"][name]["sigma"])
}

pub fn table<'a>(analysis: &'a Value, id: &str) -> &'a [Value] {
    analysis["tables"][id].as_array().unwrap()
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not within {tolerance} of {expected}");
}

/// Each entry is a name, its expected value and the tolerance.
#[track_caller]
pub fn check_values(analysis: &Value, expected: &[(&str, f64, f64)]) {
    for (name, expected, tolerance) in expected {
        let found = value(analysis, name);
        assert!((found - expected).abs() <= *tolerance, "{name} is {found}, not within {tolerance} of {expected}");
    }
}

/// Checks a value to within `units` in the last place that is printed.
#[track_caller]
pub fn assert_printed(actual: f64, printed: &str, units: f64) {
    let decimals = printed.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    assert_close(actual, printed.parse().unwrap(), units * 10f64.powi(-(decimals as i32)));
}

#[track_caller]
pub fn assert_warns(analysis: &Value, text: &str) {
    let said = format!("{} {}", analysis["warnings"], analysis["notes"]);
    assert!(said.contains(text), "{said}");
}

/// The numbers in one column of a table.
pub fn column(analysis: &Value, id: &str, name: &str) -> Vec<f64> {
    table(analysis, id).iter().filter_map(|row| row[name].as_f64()).collect()
}

#[track_caller]
pub fn check_column(found: &[f64], scale: f64, expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    found.iter().zip(expected).for_each(|(found, expected)| assert_close(found * scale, *expected, tolerance));
}
