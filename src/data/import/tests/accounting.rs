//! Every line, every cell and every character of a heading is used, or is named as passed over.

use std::collections::BTreeSet;

use super::*;

/// What may stand between rows of data.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Line {
    Row,
    HashLabel,
    CommentedOut,
    Lost(&'static str),
    Mean,
    Prose(&'static str),
    Blank,
}

fn line() -> impl Strategy<Value = Line> {
    let lost = prop::sample::select(vec!["NaN", "nan", "-inf", "Inf", "N/A", "9.91E37", "—"]).prop_map(Line::Lost);
    let prose =
        ["# pump changed", "// after lunch", "second day", "# bath 2 reads 47", "% sensor 12", "refilled at 14:05"];
    let others = prop::sample::select(vec![Line::HashLabel, Line::CommentedOut, Line::Mean, Line::Blank]);
    prop_oneof![4 => Just(Line::Row), 1 => lost, 1 => prop::sample::select(prose.to_vec()).prop_map(Line::Prose), 3 => others]
}

/// The lines that the remarks with `word` in them name.
fn lines_named(remarks: &str, word: &str) -> BTreeSet<usize> {
    let places =
        remarks.lines().filter(|remark| remark.contains(word)).filter_map(|remark| remark.split_once("txt: line"));
    let items = places.flat_map(|(_, rest)| rest.trim_start_matches('s').split(':').next().unwrap().split(','));
    let range = |item: &str| {
        let (from, to) = item.split_once(" to ").unwrap_or((item, item));
        Some(from.trim().parse().ok()?..=to.trim().parse().ok()?)
    };
    items.filter_map(range).flatten().collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn each_line_is_a_row_or_is_named(
        between in prop::collection::vec(line(), 0..25),
        delimiter in prop::sample::select(vec![",", ";", "\t", "   "]),
    ) {
        let lines = [vec![Line::Row], between, vec![Line::Row; 2]].concat();
        let written = |(kind, number): (&Line, usize)| {
            let row = |label: &str, density: &str| [label, "300", &format!("{number}.25"), density].join(delimiter);
            match kind {
                Line::Row => row("ref", "0.4125"),
                Line::HashLabel => row(&format!("#{number}"), "0.4125"),
                Line::CommentedOut => row("# ref", "0.4125"),
                Line::Lost(word) => row("ref", word),
                Line::Mean => row("Mean", "0.4125"),
                Line::Prose(text) => (*text).to_owned(),
                Line::Blank => String::new(),
            }
        };
        let headings = ["sample", "T (K)", "P (MPa)", "rho (mol/L)"].join(delimiter);
        let text = format!("A title\n{headings}\n{}", Vec::from_iter(lines.iter().zip(3..).map(written)).join("\n"));
        let (dataset, remarks) = (read(&text).unwrap(), said(&text));
        let of = |is_wanted: &dyn Fn(Line) -> bool| -> BTreeSet<usize> {
            lines.iter().zip(3..).filter(|(kind, _)| is_wanted(**kind)).map(|(_, number)| number).collect()
        };

        let rows = of(&|kind| matches!(kind, Line::Row | Line::HashLabel | Line::Lost(_)));
        assert_column(&dataset, "P", &Vec::from_iter(rows.iter().map(|number| (*number as f64 + 0.25) * 1e6)));
        let named = lines_named(&remarks, "");
        prop_assert!(named.contains(&1) && of(&|kind| kind != Line::Blank).iter().all(|own| rows.contains(own) || named.contains(own)));
        prop_assert_eq!(lines_named(&remarks, "commented out"), of(&|kind| kind == Line::CommentedOut));
        prop_assert_eq!(lines_named(&remarks, "lost reading"), of(&|kind| matches!(kind, Line::Lost(_))));
        let has_number = |kind| matches!(kind, Line::Prose(text) if text.contains(|c: char| c.is_ascii_digit()));
        prop_assert!(of(&has_number).is_subset(&lines_named(&remarks, "Warning")), "{}\n{}", text, remarks);
    }

    #[test]
    fn a_row_that_begins_with_an_error_value_stops_the_reading(name in "[¡]?[A-Z]{2,6}[!?]?", place in 0..4usize) {
        let mut rows = vec!["300,1.5".to_owned(); 3];
        rows.insert(place, format!("#{name},2.5"));
        let message = read(format!("T (K),P (MPa)\n{}", rows.join("\n"))).unwrap_err().to_string();
        prop_assert!(message.contains(&format!("line {}, column 1", place + 2)), "{}", message);
    }

    #[test]
    fn each_cell_is_kept_or_its_column_is_named(
        headings in prop::collection::vec(prop::sample::select(vec!["", "note", "P2 (MPa)", "T/Tc", "Cp (J/g K)", "x"]), 0..5),
    ) {
        let cells = Vec::from_iter((0..headings.len()).map(|place| format!("{}.5", 70 + place)));
        let text = format!("T (K),P (MPa),{},Z\n300,1,{},1\n", headings.join(","), cells.join(","));
        let (dataset, remarks) = (read(&text).unwrap(), said(&text));
        for (place, cell) in cells.iter().enumerate() {
            let kept = dataset.columns.iter().find(|column| column.text(0) == *cell);
            let is_told = kept.map_or_else(|| format!("column {} has no heading", place + 3), |own| format!("\"{}\"", own.name));
            prop_assert!(remarks.contains(&is_told), "{}\n{}", text, remarks);
        }
    }

    /// Each decoration comes with the factor that it applies, or with none if it makes another quantity.
    #[test]
    fn a_heading_is_understood_whole_or_its_column_is_not_used(
        (before, leading) in prop::sample::select(vec![
            ("", Some(1.0)), ("-", Some(-1.0)), ("− ", Some(-1.0)), ("10^3 ", Some(1e3)), ("-10²", Some(-1e2)), ("2", None),
            ("1/", None), ("√", None), ("|", None), ("Δ", None), ("ln ", None), ("<", None), ("±", None), ("%", None),
        ]),
        (after, trailing) in prop::sample::select(vec![
            ("", Some(1.0)), ("×10^2", Some(1e2)), ("²", None), ("^2", None), ("*", None), ("'", None), ("-1", None),
            ("/T", None), ("+", None), ("|", None), (" - B0", None), ("·T", None),
        ]),
    ) {
        let text = format!("T (K),{before}B{after} (cm3/mol)\n300,12\n");
        match (read(&text).unwrap().column("B"), leading.zip(trailing)) {
            (Some(column), Some((leading, trailing))) => assert_close(column.number(0).unwrap() * leading * trailing, 12.0, 1e-9),
            (None, None) => prop_assert!(said(&text).contains("no method reads")),
            (column, factors) => prop_assert!(false, "{text}: {column:?}, {factors:?}"),
        }
    }
}
