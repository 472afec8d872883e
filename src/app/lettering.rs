//! Text with subscripts and superscripts, and messages with their settings in words.

use eframe::egui::text::LayoutJob;
use eframe::egui::{Align, Color32, FontId, TextFormat};

use crate::engine::Method;
use crate::export::{Level, runs, typeset};

pub fn lettered(runs: &[(Level, String)], size: f32, colour: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (level, run) in runs {
        let (size, valign) = match level {
            Level::Plain => (size, Align::BOTTOM),
            Level::Lowered => (0.72 * size, Align::BOTTOM),
            Level::Raised => (0.72 * size, Align::TOP),
        };
        // A shorter line sinks a subscript below the baseline.
        let line_height = (*level == Level::Lowered).then_some(0.95 * size);
        job.append(
            run,
            0.0,
            TextFormat { valign, line_height, ..TextFormat::simple(FontId::proportional(size), colour) },
        );
    }
    job
}

/// One of the program's own symbols, such as `Tc`.
pub fn symbol(symbol: &str, size: f32, colour: Color32) -> LayoutJob {
    lettered(&runs(&typeset(symbol)), size, colour)
}

/// A message with the labels of the form in place of keys such as `T_dead`.
pub fn with_labels(message: &str, method: &Method) -> String {
    let is_of_key = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let characters: Vec<char> = message.chars().collect();
    let (mut text, mut is_quoted) = (String::new(), false);
    for piece in characters.chunk_by(|a, b| is_of_key(*a) == is_of_key(*b)).map(String::from_iter) {
        // What is quoted is the user's own text, and a key with no underscore may be an ordinary word.
        let is_key = !is_quoted && piece.contains('_');
        match method.all_settings().find(|setting| is_key && setting.name() == piece) {
            Some(setting) => text += &format!("“{}”", setting.label()),
            None => text += &piece,
        }
        is_quoted ^= piece.matches('"').count() % 2 == 1;
    }
    text
}
