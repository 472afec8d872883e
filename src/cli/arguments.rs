//! The commands and their flags. They are a contract: add to them, and never change one.

use std::ffi::OsString;
use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::RangedU64ValueParser;
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};

use crate::data::ImportOptions;
use crate::export::{Page, RESOLUTIONS};

/// A workbench for people who measure the properties of gases. With no command, it opens the window.
#[derive(Parser)]
#[command(name = "isotherm", version = crate::VERSION, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    /// A project, or data files, to open in the window
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

impl Arguments {
    pub fn read(words: Vec<OsString>) -> Result<Self, clap::Error> {
        let matches = Self::command().try_get_matches_from(&words)?;
        let mut arguments = Self::from_arg_matches(&matches)?;
        if let Some((_, own)) = matches.subcommand()
            && let Some(
                Command::Fit(FitArguments { choices, .. })
                | Command::Surface(SurfaceArguments { choices, .. })
                | Command::Export(ExportArguments { choices, .. }),
            ) = &mut arguments.command
        {
            let places = |name: &str| own.indices_of(name).into_iter().flatten();
            let inputs_before = |place: usize| places("inputs").filter(|input| *input < place).count();
            choices.inputs_before_constants = places("constants").map(inputs_before).collect();
            choices.typed = words.iter().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
        }
        Ok(arguments)
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Fit, and print the results
    Fit(FitArguments),
    /// Print the reduced χ² over a grid of two parameters, as CSV in SI
    Surface(SurfaceArguments),
    /// Write every figure and table to a folder
    Export(ExportArguments),
    /// Print a data file as it was understood, as CSV in SI
    Table(TableArguments),
    /// List the methods, or one method's columns, settings and parameters
    Methods { method: Option<String> },
    /// List the fluids that have a reference, or look one up by name, R-number, CAS number or formula
    Fluids { fluid: Option<String> },
}

#[derive(Args)]
#[command(next_help_heading = "Choices")]
pub struct Choices {
    /// One project, example:NAME, or data files to analyse together
    #[arg(required_unless_present = "method", value_name = "INPUT", help_heading = "Arguments")]
    pub inputs: Vec<PathBuf>,
    /// The method to use; `isotherm methods` lists them
    #[arg(long)]
    pub method: Option<String>,
    /// Use only the analysis of this name
    #[arg(long, value_name = "NAME")]
    pub analysis: Option<String>,
    /// Use only the rows with this value, or in LOW..HIGH
    #[arg(long = "where", value_name = "COLUMN=VALUE")]
    pub filters: Vec<Assignment>,
    /// Give a setting, or a parameter's start value. A bare number is SI. STEP is a step's number, method or name
    #[arg(long = "set", value_name = "[STEP:]NAME=VALUE")]
    pub settings: Vec<Assignment>,
    /// Hold a parameter, at its start value if none is given
    #[arg(long, value_name = "NAME[=VALUE]")]
    pub fix: Vec<String>,
    /// Let the fit adjust a parameter
    #[arg(long, value_name = "NAME")]
    pub free: Vec<String>,
    /// A file of `name = value` settings for all the data, whose own settings override it
    #[arg(long, value_name = "FILE")]
    pub apparatus: Option<PathBuf>,
    /// Pass the results on to this method; may repeat
    #[arg(long, value_name = "METHOD")]
    pub then: Vec<String>,
    /// A data file to add to the first --then step that can read it, such as a published table
    #[arg(long, value_name = "FILE", requires = "then")]
    pub beside: Vec<PathBuf>,
    /// Hold a parameter at the result of another analysis in the project, with its uncertainty
    #[arg(long, value_name = "NAME=ANALYSIS")]
    pub take: Vec<Assignment>,
    /// Analyse each data file on its own
    #[arg(long)]
    pub separately: bool,
    /// Add the new analysis to this project, so that --take and --input can name the analyses in it
    #[arg(long, value_name = "PROJECT")]
    pub with: Option<PathBuf>,
    /// Take the results of this analysis as an input too, in the first new step or in STEP; may repeat
    #[arg(long = "input", value_name = "[STEP:]ANALYSIS")]
    pub earlier: Vec<String>,
    /// Name the new analysis
    #[arg(long)]
    pub name: Option<String>,
    /// Leave out the rows on this line of their file; where tables stand side by side, LINE.2 is the second's alone
    #[arg(long, value_name = "[FILE:]LINE")]
    pub mask: Vec<String>,
    /// Leave out the points that a robust fit finds suspect, and name them
    #[arg(long)]
    pub mask_suspects: bool,
    /// Find profile intervals; short for --set profile_intervals=true
    #[arg(long)]
    pub intervals: bool,
    /// Refit so many copies of the data with normal noise
    #[arg(long, value_name = "COPIES", value_parser = RangedU64ValueParser::<usize>::new().range(20..=1_000_000), conflicts_with = "bootstrap")]
    pub monte_carlo: Option<usize>,
    /// Refit so many copies of the data with their residuals drawn again
    #[arg(long, value_name = "COPIES", value_parser = RangedU64ValueParser::<usize>::new().range(20..=1_000_000))]
    pub bootstrap: Option<usize>,
    /// The seed of those copies
    #[arg(long)]
    pub seed: Option<u32>,
    /// Show the fit beside this analysis of the project
    #[arg(long, value_name = "ANALYSIS")]
    pub compare: Option<String>,
    /// Keep a copy of a project's analysis as it is, and show what the other flags make of it beside that
    #[arg(long, conflicts_with = "compare")]
    pub pin: bool,
    #[command(flatten)]
    pub reading: Reading,
    /// For each --constant, how many inputs stand before it.
    #[arg(skip)]
    pub inputs_before_constants: Vec<usize>,
    /// The whole command, after the program's name.
    #[arg(skip)]
    pub typed: Vec<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading data files")]
pub struct Reading {
    /// The sheet of a workbook, the data set of a ThermoML file or the parameter of a Touchstone file, by name or number; or
    /// several, as 2,3 or all; may repeat
    #[arg(long = "sheet", value_name = "SHEET")]
    pub sheets: Vec<String>,
    #[command(flatten)]
    pub options: ImportOptions,
}

#[derive(Args)]
pub struct TableArguments {
    pub file: PathBuf,
    /// List its data sets or sheets, with their sizes and columns
    #[arg(long, visible_aliases = ["sheets", "list"])]
    pub sets: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct FitArguments {
    /// Print JSON, in SI
    #[arg(long)]
    pub json: bool,
    /// Save the data and the choices as a project
    #[arg(long, value_name = "PROJECT.ron")]
    pub save: Option<PathBuf>,
    #[command(flatten)]
    pub choices: Choices,
}

#[derive(Args)]
pub struct SurfaceArguments {
    /// The first parameter and its values
    #[arg(long, value_name = "NAME=LO:HI:COUNT")]
    pub x: AxisArgument,
    /// The second parameter and its values
    #[arg(long, value_name = "NAME=LO:HI:COUNT")]
    pub y: AxisArgument,
    /// Refit the other free parameters in each cell
    #[arg(long)]
    pub profile: bool,
    /// Print the time of the evaluation alone on standard error
    #[arg(long)]
    pub time: bool,
    #[command(flatten)]
    pub choices: Choices,
}

#[derive(Args)]
pub struct ExportArguments {
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// The formats to write
    #[arg(long, value_delimiter = ',', default_value = "svg,csv", ignore_case = true)]
    pub format: Vec<Format>,
    /// Replace files that are already there
    #[arg(long)]
    pub force: bool,
    /// Write only this figure; may repeat
    #[arg(long, value_name = "NAME")]
    pub figure: Vec<String>,
    /// Write only this table; may repeat
    #[arg(long, value_name = "NAME")]
    pub table: Vec<String>,
    /// one-column, standard, two-column, or WIDTH or WIDTHxHEIGHT in mm
    #[arg(long, default_value = "standard")]
    pub size: Page,
    /// The resolution of a PNG, in dots per inch
    #[arg(long, default_value_t = 300, value_parser = clap::value_parser!(u32).range(RESOLUTIONS))]
    pub dpi: u32,
    /// Write the numbers behind each figure too, as CSV
    #[arg(long)]
    pub numbers: bool,
    #[command(flatten)]
    pub looks: Looks,
    #[command(flatten)]
    pub choices: Choices,
}

#[derive(Args)]
#[command(next_help_heading = "For the figures named by --figure")]
#[group(requires = "figure", multiple = true)]
pub struct Looks {
    /// A title. Here and in labels, _{…} is a subscript and ^{…} a superscript
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub title: Option<String>,
    /// The whole label of the level axis
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub x_label: Option<String>,
    /// Its unit
    #[arg(long, value_name = "UNIT")]
    pub x_unit: Option<String>,
    /// Its range, in its unit; either end may be left out
    #[arg(long, value_name = "LOW..HIGH", allow_hyphen_values = true)]
    pub x_range: Option<String>,
    /// The whole label of the upright axis
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub y_label: Option<String>,
    /// Its unit
    #[arg(long, value_name = "UNIT")]
    pub y_unit: Option<String>,
    /// Its range
    #[arg(long, value_name = "LOW..HIGH", allow_hyphen_values = true)]
    pub y_range: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, ValueEnum)]
pub enum Format {
    /// Figures, in vectors
    Svg,
    /// Figures, in vectors
    Pdf,
    /// Figures, in pixels
    Png,
    /// Tables, with every digit
    Csv,
    /// Tables, with every digit
    Xlsx,
    /// Tables in Markdown, rounded
    Md,
    /// Tables in LaTeX, rounded
    Tex,
    /// One report of everything
    Html,
}

#[derive(Clone)]
pub struct Assignment {
    pub name: String,
    pub value: String,
}

impl FromStr for Assignment {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let pair = text.split_once('=').map(|(name, value)| (name.trim(), value.trim()));
        let (name, value) =
            pair.filter(|(name, value)| !name.is_empty() && !value.is_empty()).ok_or("write it as NAME=VALUE")?;
        Ok(Self { name: name.to_owned(), value: value.to_owned() })
    }
}

#[derive(Clone)]
pub struct AxisArgument {
    pub name: String,
    pub low: String,
    pub high: String,
    pub count: usize,
}

impl FromStr for AxisArgument {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "write it as NAME=LO:HI:COUNT";
        let Assignment { name, value } = text.parse().map_err(|_| FORM)?;
        let [low, high, count] = value.split(':').collect::<Vec<_>>()[..] else { return Err(FORM) };
        let count = count
            .trim()
            .parse()
            .ok()
            .filter(|count| (1..=4096).contains(count))
            .ok_or("COUNT must be from 1 to 4096")?;
        Ok(Self { name, low: low.to_owned(), high: high.to_owned(), count })
    }
}
