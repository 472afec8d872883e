use calamine::{Data, Reader};

use super::*;
use crate::report::{Axis, Point, Series};
use crate::units::Unit;

const AWKWARD: [&str; 5] = ["=1+1", "<b>", "50% & $x_1$", "../x", "\"a\",\u{1}b"];

fn written(format: TableFormat, table: &Table) -> String {
    String::from_utf8(format.write(table, &[]).unwrap()).unwrap()
}

#[test]
fn file_names_stay_in_their_folder() {
    assert_eq!(AWKWARD.map(file_stem), ["1-1", "b", "50-x-1", "x", "a-b"]);
    assert_eq!(["helium 5.19 K", "..", ""].map(file_stem), ["helium-5.19-K", "analysis", "analysis"]);
}

#[test]
fn text_stays_text_in_csv_and_on_the_clipboard() {
    let table = Table::new("t", "")
        .plain("@name", ["=1+1", "-2.76(20)", "-A1", "a,b"])
        .plain("x", [-1.5, f64::NAN, 2.0, 1e-20]);
    assert_eq!(table_csv(&table), "'@name,x\n'=1+1,-1.5\n-2.76(20),\n'-A1,2\n\"a,b\",1e-20\n");
    assert_eq!(table_tsv(&table), "'@name\tx\n'=1+1\t-1.5\n-2.76(20)\t\n'-A1\t2\na,b\t1e-20\n");
}

#[test]
fn text_stays_text_in_a_workbook_and_numbers_keep_every_digit() {
    let table =
        Table::new("t", "").plain("=A1", AWKWARD[..4].iter().copied()).plain("x", [1.0 / 3.0, f64::NAN, 1e-20, 3.0]);
    let file = TableFormat::Xlsx.write(&table, &[]).unwrap();
    let mut workbook = calamine::Xlsx::new(std::io::Cursor::new(&file)).unwrap();
    let cells = workbook.worksheet_range("t").unwrap();
    assert_eq!(cells.rows().map(|row| row[0].to_string()).collect::<Vec<_>>()[1..], AWKWARD[..4]);
    assert_eq!([&cells[(1, 1)], &cells[(2, 1)]], [&Data::Float(1.0 / 3.0), &Data::Empty]);
    assert!(workbook.worksheet_formula("t").unwrap().is_empty());
    assert_eq!(file, TableFormat::Xlsx.write(&table, &[]).unwrap());
}

#[test]
fn text_stays_text_in_markdown_and_latex() {
    let table = Table::new("t", "a\nb").plain("a|b", AWKWARD[..4].iter().copied().chain(["[x_{1}] Åö 氦"]));
    let markdown =
        "| a\\|b |\n| :-- |\n| =1+1 |\n| &lt;b&gt; |\n| 50% &amp; \\$x\\_1\\$ |\n| ../x |\n| \\[x\\_{1}\\] Åö 氦 |\n";
    assert_eq!(written(TableFormat::Markdown, &table), markdown);
    let latex = written(TableFormat::Latex, &table);
    for line in [
        r"{\textless{}b\textgreater{}} \\",
        r"{50\% \& \$x\_1\$} \\",
        r#"{[x\_\{1\}] \r{A}\"{o} [U+6C26]} \\"#,
        "% a b",
    ] {
        assert!(latex.lines().any(|own| own == line), "{line} in {latex}");
    }
}

#[test]
fn a_printed_value_is_joined_to_its_uncertainty() {
    let unit = Unit::cubic_centimetres_per_mole();
    let table =
        Table::new("t", "").quantity("ρ₀", &unit, [-7938.41e-6, 1.25e-6]).quantity("sigma_ρ₀", &unit, [6.2e-6, 4.8e-9]);
    assert!(
        written(TableFormat::Markdown, &table)
            .starts_with("| ρ₀ (cm³/mol) |\n| --: |\n| -7938.4(6.2) |\n| 1.2500(48) |\n")
    );
    let body = "{S[table-format=-4.4(2)]}\n\\toprule\n{$\\rho$\\textsubscript{0} (cm\\textsuperscript{3}/mol)} \\\\\n\\midrule\n-7938.4(62) \\\\";
    assert!(written(TableFormat::Latex, &table).contains(body));
}

#[test]
fn text_stays_text_in_svg_and_bad_points_are_left_out() {
    for name in AWKWARD {
        let points =
            [Point::at(1.0, 2.0), Point::at(f64::NAN, 1.0), Point::at(2.0, -1.0), Point::at(3.0, f64::INFINITY)];
        let figure =
            Figure::new("f", name, Axis::plain(name), Axis::plain("y").log()).with([Series::markers(name, 0, points)]);
        let svg = String::from_utf8(FigureFormat::Svg.write(&figure, name, Page::default()).unwrap()).unwrap();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let is_name =
            |node: &roxmltree::Node| node.text() == Some(&name.replace('\u{1}', " ")) && node.has_tag_name("text");
        assert_eq!(document.descendants().filter(is_name).count(), 2);
        assert!(!svg.contains("NaN") && !svg.contains("inf"));
    }
}

#[test]
fn a_png_has_the_size_and_the_resolution_asked_for() {
    let figure =
        Figure::new("f", "", Axis::plain("x"), Axis::plain("y")).with([Series::markers("", 0, [Point::at(1.0, 2.0)])]);
    let write =
        |dots_per_inch, size: &str| FigureFormat::Png { dots_per_inch }.write(&figure, "", size.parse().unwrap());
    let reader = png::Decoder::new(std::io::Cursor::new(write(254, "85x60 mm").unwrap())).read_info().unwrap();
    assert_eq!((reader.info().size(), reader.info().pixel_dims.unwrap().xppu), ((850, 600), 10_000));
    assert!(write(2400, "500x500").unwrap_err().to_string().contains("too many"));
    assert!(["10", "85x", "NaN", "wide"].iter().all(|size| size.parse::<Page>().is_err()));
}
