//! Figures and tables as files. Nothing here needs a window.

mod csv;
mod json;
mod svg;
mod svg_writer;

pub use csv::{dataset_csv, table_csv};
pub use json::analysis_json;
pub use svg::figure_svg;

/// A file name made from a user's text, which can never leave its folder or hide.
pub fn file_stem(text: &str) -> String {
    let is_kept = |c: char| c.is_alphanumeric() || c == '.';
    let words = text.split(|c| !is_kept(c)).map(|word| word.trim_matches('.')).filter(|word| !word.is_empty());
    let stem: String = words.collect::<Vec<_>>().join("-").chars().take(50).collect();
    if stem.is_empty() { "analysis".to_owned() } else { stem }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::{Axis, Figure, Point, Series, Table};

    const AWKWARD: [&str; 5] = ["=1+1", "<b>", "50% & $x_1$", "../x", "\"a\",\u{1}b"];

    #[test]
    fn file_names_stay_in_their_folder() {
        assert_eq!(AWKWARD.map(file_stem), ["1-1", "b", "50-x-1", "x", "a-b"]);
        assert_eq!(["helium 5.19 K", "..", ""].map(file_stem), ["helium-5.19-K", "analysis", "analysis"]);
    }

    #[test]
    fn text_stays_text_in_csv() {
        let table = Table::new("t", "")
            .plain("@name", ["=1+1", "-2.76(20)", "-A1", "a,b"])
            .plain("x", [-1.5, f64::NAN, 2.0, 1e-20]);
        assert_eq!(table_csv(&table), "'@name,x\n'=1+1,-1.5\n-2.76(20),\n'-A1,2\n\"a,b\",1e-20\n");
    }

    #[test]
    fn text_stays_text_in_svg_and_bad_points_are_left_out() {
        for name in AWKWARD {
            let points =
                [Point::at(1.0, 2.0), Point::at(f64::NAN, 1.0), Point::at(2.0, -1.0), Point::at(3.0, f64::INFINITY)];
            let figure = Figure::new("f", name, Axis::plain(name), Axis::plain("y").log())
                .with([Series::markers(name, 0, points)]);
            let svg = figure_svg(&figure, name);
            let document = roxmltree::Document::parse(&svg).unwrap();
            let texts = document
                .descendants()
                .filter(|node| node.text() == Some(&name.replace('\u{1}', " ")) && node.has_tag_name("text"));
            assert_eq!(texts.count(), 2);
            assert!(!svg.contains("NaN") && !svg.contains("inf"));
        }
    }
}
