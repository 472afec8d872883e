//! The size of an exported figure.

use std::str::FromStr;

use crate::units::format;

const POINTS_PER_MM: f64 = 72.0 / 25.4;

/// In points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Page {
    pub width: f64,
    /// Of the whole figure. With none, the plot keeps its proportions and the page grows to hold the legend.
    pub height: Option<f64>,
}

impl Page {
    /// Names, and widths in millimetres.
    pub const PRESETS: [(&str, f64); 3] = [("one-column", 85.0), ("standard", 127.0), ("two-column", 170.0)];

    /// The sizes of ticks' labels and of axes' labels.
    pub fn type_sizes(self) -> [f64; 2] {
        if self.width < 300.0 { [7.0, 8.5] } else { [8.0, 10.0] }
    }
}

impl Default for Page {
    fn default() -> Self {
        Self { width: Self::PRESETS[1].1 * POINTS_PER_MM, height: None }
    }
}

impl FromStr for Page {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let length = |text: &str| {
            let preset = Self::PRESETS.iter().find(|(name, _)| *name == text).map(|(_, width)| *width);
            let millimetres = preset.or_else(|| text.trim().parse().ok()).filter(|own| (50.0..=500.0).contains(own));
            millimetres
                .map(|own| own * POINTS_PER_MM)
                .ok_or("a size is one-column, standard, two-column, or WIDTH or WIDTHxHEIGHT in mm, from 50 to 500")
        };
        let text = text.trim().trim_end_matches("mm");
        Ok(match text.split_once(['x', '×']) {
            Some((width, height)) => Self { width: length(width)?, height: Some(length(height)?) },
            None => Self { width: length(text)?, height: None },
        })
    }
}

/// In millimetres, as it is read.
impl std::fmt::Display for Page {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let lengths = std::iter::once(self.width).chain(self.height);
        f.write_str(&lengths.map(|points| format::significant(points / POINTS_PER_MM, 4)).collect::<Vec<_>>().join("x"))
    }
}
