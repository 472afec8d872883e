//! The user's corrections to how a file is read. The command line and the dialog share them.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::units::DecimalMark;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, clap::Args)]
#[serde(default, deny_unknown_fields)]
#[command(next_help_heading = "Reading data files")]
pub struct ImportOptions {
    /// Give a column, by number or name, a new heading: "2=P (kPa)", or "3=skip"
    #[arg(long = "column", value_name = "COLUMN=HEADING")]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<ColumnFix>,
    /// Add a column that is the same in every row: "T=35.2 °C". Given again for one column, each goes to the file before it
    #[arg(long = "constant", value_name = "NAME=VALUE")]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub constants: Vec<String>,
    /// The sheet of a workbook, the data set of a ThermoML file or the parameter of a Touchstone file, by name or number
    #[arg(skip)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// Read only these cells: C1:G23
    #[arg(long, value_name = "RANGE")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cells: Option<String>,
    /// The ambient pressure, to be added to gauge pressures: "101.3 kPa"
    #[arg(long, value_name = "PRESSURE")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ambient: Option<String>,
    /// The decimal mark, where the file leaves it in doubt
    #[arg(long)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimal: Option<DecimalMark>,
    /// What separates the cells of a text file
    #[arg(long)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delimiter: Option<Delimiter>,
    /// The encoding of a text file, such as windows-1250
    #[arg(long)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
}

impl ImportOptions {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Delimiter {
    Tab,
    Semicolon,
    Bar,
    Comma,
    Space,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ColumnFix {
    /// The column's number, from 1, or its name in the file.
    pub column: String,
    /// `name (unit)`, or `skip`. With no unit, the file's own stands.
    pub heading: String,
}

impl ColumnFix {
    pub const SKIP: &str = "skip";
}

impl FromStr for ColumnFix {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (column, heading) = text.split_once('=').ok_or("write it as \"2=P (kPa)\"")?;
        Ok(Self { column: column.trim().to_owned(), heading: heading.trim().to_owned() })
    }
}
