//! Figures, tables and reports as files. Nothing here needs a window.

mod csv;
mod drawing;
mod headings;
mod html;
mod json;
mod latex;
mod layout;
mod lettering;
mod markdown;
mod markup;
mod page;
mod pdf;
mod printed;
mod raster;
mod svg;
mod xlsx;

pub use self::csv::{dataset_csv, table_csv, table_tsv};
pub use self::html::{Findings, Html};
pub use self::json::analysis_json;
pub use self::layout::lay_out;
pub use self::markup::{Level, runs, typeset};
pub use self::page::Page;
use self::printed::Printed;
pub use self::printed::{Cell, Printer};
#[cfg(test)]
pub use self::raster::encode_png;
pub use self::raster::pixels;
use crate::error::{Error, Result};
use crate::report::{Estimate, Figure, Table};

pub const RESOLUTIONS: std::ops::RangeInclusive<i64> = 50..=2400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FigureFormat {
    Svg,
    Pdf,
    Png { dots_per_inch: u32 },
}

impl FigureFormat {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Png { .. } => "png",
        }
    }

    /// `subject` names the analysis in the file's properties.
    pub fn write(self, figure: &Figure, subject: &str, page: Page) -> Result<Vec<u8>> {
        let drawing = lay_out(figure, subject, page);
        match self {
            Self::Svg => Ok(svg::svg(&drawing).into_bytes()),
            Self::Pdf => Ok(pdf::pdf(&drawing)),
            Self::Png { dots_per_inch } => {
                let (size, pixels) = pixels(&drawing, dots_per_inch.into())?;
                raster::encode_png(size, &pixels, Some(dots_per_inch.into()))
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableFormat {
    Csv,
    Xlsx,
    Markdown,
    Latex,
}

impl TableFormat {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Xlsx => "xlsx",
            Self::Markdown => "md",
            Self::Latex => "tex",
        }
    }

    /// `estimates` supply the symbols of the results that the table names.
    pub fn write(self, table: &Table, estimates: &[Estimate]) -> Result<Vec<u8>> {
        match self {
            Self::Csv => Ok(table_csv(table).into_bytes()),
            Self::Xlsx => xlsx::xlsx(table).map_err(|error| Error::input(error).at(&table.title)),
            Self::Markdown => Ok(markdown::markdown(&Printed::of(table, estimates)).into_bytes()),
            Self::Latex => Ok(latex::latex(&Printed::of(table, estimates)).into_bytes()),
        }
    }
}

/// A file name made from a user's text, which can never leave its folder or hide.
pub fn file_stem(text: &str) -> String {
    let is_kept = |c: char| c.is_alphanumeric() || c == '.';
    let words = text.split(|c| !is_kept(c)).map(|word| word.trim_matches('.')).filter(|word| !word.is_empty());
    let stem: String = words.collect::<Vec<_>>().join("-").chars().take(50).collect();
    if stem.is_empty() { "analysis".to_owned() } else { stem }
}

#[cfg(test)]
mod tests;
