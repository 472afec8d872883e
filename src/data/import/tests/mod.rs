mod accounting;
mod formats;
mod layouts;

use std::io::Write;

use proptest::prelude::*;

use super::*;
use crate::testing::{assert_close, seeded};
use crate::units::{DecimalMark, format};

fn read_with(bytes: impl AsRef<[u8]>, options: &ImportOptions) -> Result<Dataset> {
    import_bytes("lab.txt", bytes.as_ref(), options).dataset
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Dataset> {
    read_with(bytes, &ImportOptions::default())
}

/// Every remark about a text, one to a line.
fn said(text: &str) -> String {
    let import = import_bytes("lab.txt", text.as_bytes(), &ImportOptions::default());
    import.remarks.iter().map(|remark| format!("{:?}: {}\n", remark.weight, remark.text)).collect()
}

#[track_caller]
fn assert_column(dataset: &Dataset, name: &str, expected: &[f64]) {
    let column = dataset.column(name).unwrap_or_else(|| panic!("no {name} in {dataset:?}"));
    assert_eq!(dataset.rows(), expected.len(), "{dataset:?}");
    for (row, expected) in expected.iter().enumerate() {
        assert_close(column.unit_or_one().to_si(column.number(row).unwrap()), *expected, 1e-12 * expected.abs());
    }
}

#[track_caller]
fn assert_is_the_sample(dataset: Result<Dataset>) {
    let dataset = dataset.unwrap();
    assert_column(&dataset, "T", &[300.15, 300.15, 310.65]);
    assert_column(&dataset, "P", &[1_234_500.0, 800_250.0, 75_000.0]);
}

#[test]
fn text_reads_the_same_however_it_was_saved() {
    for text in [
        "T (K),P (kPa)\n300.15,1234.5\n300.15,800.25\n310.65,75",
        "\u{feff}t [°C];p / bar\r\n27;12,345\r\n27;8,0025\r\n37,5;0,75\r\n",
        "Run of 3 May 2024\r\rTEMPERATURE, K\tPRESSURE, KPA\r300.15\t1234.5\r\t\r300.15\t800.25\r310.65\t75\r",
        "Date,2024\n,T,,P,\n,K,,kPa,\n,300.15,,1234.5,\n,,,,\n,300.15,,800.25,\n,310.65,,75,\n\nSigned off\n",
        "  T (K)    P (kPa)\n 300.15  1.2345D3\n 300.15    800.25\n 310.65  750.0d−1\n",
        "T （Ｋ）,P (kPa)\n-,kPa\n３００．１５,1234.5\n300.15,800.25\n310.65,75\n",
        "T (K),P (kPa),Cp (J/g*K),note\n300.15,1234.5,1,\n300.15,800.25,1,\n310.65,75,1,\n",
        "T = 300.15 K, run = 1\nP (kPa)\n1234.5\n800.25\n# T = 310.65 K (second day)\n75\n",
        "T: 300.15 K\nP (kPa)\n1234.5\n800.25\nT: 310.65 K\n75\n",
        "T/K P/kPa\n300,15 1234,5\n300,15 800,25\n310,65 75\n",
        "T run P\nK kPa\n300.15 1 1234.5\n300.15 1 800.25\n310.65 2 75\n",
        "Temperature (K)  Sound speed (m/s)  P (kPa)\n300.15 1 1234.5\n300.15 2 800.25\n310.65 3 75\n",
        "# T (K) P (kPa)\n300.15 1234.5\n300.15 800.25\n310.65 75\n",
        "\"T, K\",\"P, kPa\"\n\"300,15\",\"1.234,5\"\n\"300,15\",\"800,25\"\n\"310,65\",75\n",
        "Temperature, K,Pressure, kPa\n300.15,\"1,234.5\"\n300.15,800.25\n310.65,75\n",
        "\"T\n(K)\",P_kPa\n300.15,1234.5(3)\n300.15,800.25 ± 0.05\n310.65,75\n",
        "T = 300.15 K\nP (kPa)\n1234.5\n800.25\n\nT = 37.5 °C\nP (kPa)\n75\n",
        "sep=;\nrun;P (kPa)\nT = 300,15 K;\n1;1 234,5\n1;800,25\nT = 310,65 K;\n2;75\n",
        "# P_ambient = 1 bar\nT (K),P (barg)\n300.15,11.345\n300.15,7.0025\n310.65,−0.25\n",
    ] {
        println!("{text}");
        assert_is_the_sample(read(text));
    }
}

#[test]
fn encodings_are_recognised() {
    let text = "Température mesurée\nt (°C);P (kPa)\n27;1234,5\n27;800,25\n37,5;75\n";
    let utf16 = |bom: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{bom}{text}").encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let legacy = encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    for bytes in
        [utf16("\u{feff}", u16::to_le_bytes), utf16("\u{feff}", u16::to_be_bytes), utf16("", u16::to_le_bytes), legacy]
    {
        assert_eq!(read(&bytes).unwrap().notes, ["Température mesurée"]);
        assert_is_the_sample(read(bytes));
    }
}

#[test]
fn comments_give_settings_and_cells_give_uncertainties() {
    let dataset = read("# By hand, at night\n# V_total = 252,6 cm3;\nt (°C);P (kPa)\n27,00(5);1,5 ± 0,1\n").unwrap();
    assert_eq!(dataset.notes, ["By hand, at night"]);
    assert_eq!(dataset.settings["V_total"], "252.6 cm3");
    assert_column(&dataset, "sigma_T", &[0.05]);
    assert_column(&dataset, "sigma_P", &[100.0]);
}

#[test]
fn relative_uncertainties_become_absolute_and_what_goes_unused_is_told() {
    let dataset = read("t (°C),u(t) (ppm),P (kPa),u_P (%)\n26.85,10,800,0.01\n").unwrap();
    assert_column(&dataset, "sigma_T", &[0.003]);
    assert_column(&dataset, "sigma_P", &[80.0]);

    let text = "# P_ambient = 1 bar\nT (K),P (bar),U(P) (kPa)\n300,8,1\n,4,1\n300,2,1\n";
    let warnings = said(text);
    for expected in
        ["ambient pressure was not added", "line 4, column 1 (T): the cell is empty", "expanded uncertainty"]
    {
        assert!(warnings.contains(expected), "{warnings}");
    }
    assert!(read_with(text, &ImportOptions { ambient: Some("1 bar".to_owned()), ..Default::default() }).is_err());
}

#[test]
fn doubts_and_faults_name_their_place() {
    for (text, expected) in [
        ("T (K),P (kPa)\n300,12\n300,1O.5\n300,9\n", "lab.txt: line 3, column 2 (P): \"1O.5\" is not a number"),
        ("T (K),P (kPa)\n#N/A,9\n300,8\n300,7\n", "line 2, column 1 (T): \"#N/A\""),
        ("T (K),P\n300,12\n", "line 1, column 2 (P): \"P\" has no unit"),
        ("T (K),P (kPs)\n300,12\n", "\"kPs\" is not a known unit"),
        ("T (K)\tP (kPa)\n300\t1,234\n", "line 2, column 2: in \"1,234\" the mark could be decimal"),
        ("T (K);P (kPa)\n300.5;1.5\n300.5;1,234\n", "line 3, column 2 (P): \"1,234\" is not a number with"),
        ("T (K),P (kPa)\n300,12\n300,11,5\n300,9\n", "line 3: \"300 11 5\" has 3 cells"),
        ("T (K) run P (kPa)\n300 1 12\n300 11\n300 1 9\n", "line 3: \"300 11\" has 2 cells"),
        ("T (K),P (psig)\n300,12\n", "need the ambient pressure"),
        ("T (K),Gauge pressure (kPa)\n300,12\n", "need the ambient pressure"),
        ("P (kPa),p (bar)\n300,3\n", "two columns both mean P"),
        ("T = 300\nP (kPa)\n12\n", "line 1, T: \"300\" has no known unit"),
        ("T (K),P (kPa)\n300,\"12\n", "line 2: a quotation mark is never closed"),
        ("T (K),P (kPa)\n300,12\n300,9\n300*,7*\n", "line 4, column 1 (T): \"300*\" is not a number"),
        ("# P_ambient = 1.013\nT (K),P (barg)\n300,12\n", "a bare number is in Pa"),
        ("300 12\n300 11\n", "no headings"),
        ("", "no rows of numbers"),
        ("\0\0\0\0", "not a text"),
    ] {
        let message = read(text).unwrap_err().to_string();
        assert!(message.contains(expected), "{text:?} gave: {message}");
    }
}

#[test]
fn corrections_mend_a_file() {
    let options = ImportOptions {
        columns: ["1=P (kPa)", "2=skip"].map(|fix| fix.parse().unwrap()).to_vec(),
        constants: vec!["T=27 °C".to_owned()],
        decimal: Some(DecimalMark::Comma),
        cells: Some("B1:C2".to_owned()),
        ..Default::default()
    };
    let dataset = read_with("9\t1,234\t5\n9\t2,345\t6\n9\t3,456\t7\n", &options).unwrap();
    assert_column(&dataset, "P", &[1234.0, 2345.0]);
    assert_column(&dataset, "T", &[300.15, 300.15]);
    assert_eq!(dataset.columns.len(), 2);
}

#[test]
fn webbook_headings_keep_their_phases() {
    let text = "Temperature (K)\tDensity (l, mol/l)\tDensity (v, mol/l)\tCp (v, J/mol*K)\tPhase\n275\t55.5\t0.5\tundefined\tgas\n";
    let dataset = read(text).unwrap();
    assert_column(&dataset, "rho_liquid", &[55_500.0]);
    assert_column(&dataset, "rho_vapor", &[500.0]);
    assert_eq!(dataset.column("Cp_vapor").unwrap().number(0), None);
}

#[test]
fn xlsx_is_read_from_the_first_sheet_with_numbers_or_the_chosen_one() {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().set_name("About").unwrap().write(0, 0, "A cover page").unwrap();
    let sheet = book.add_worksheet().set_name("Data").unwrap();
    sheet.write_row(2, 1, ["T (K)", "P (kPa)"]).unwrap();
    sheet.write_row_matrix(3, 1, [[300.15, 1234.5], [300.15, 800.25]]).unwrap();
    sheet.write_row(5, 1, ["310,65", "75"]).unwrap();
    book.add_worksheet().set_name("Other").unwrap().write(0, 0, "P (Pa)").unwrap().write(1_000_000, 0, 1.234).unwrap();
    let bytes = book.save_to_buffer().unwrap();

    let import = import_bytes("book.xlsx", &bytes, &ImportOptions::default());
    assert_eq!(import.preview.chosen_part, 1);
    assert_is_the_sample(import.dataset);
    let chosen =
        |sheet: &str| read_with(&bytes, &ImportOptions { sheet: Some(sheet.to_owned()), ..Default::default() });
    assert_column(&chosen("other").unwrap(), "P", &[1.234]);
    assert!(chosen("Dta").unwrap_err().to_string().contains("did you mean \"Data\""));
    assert!(read(&bytes[..bytes.len() / 2]).unwrap_err().to_string().contains("not a readable"));
}

fn zipped(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, contents) in entries {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(contents).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn ods_is_read() {
    let text = |text: &str| {
        format!("<table:table-cell office:value-type=\"string\"><text:p>{text}</text:p></table:table-cell>")
    };
    let number = |value: f64| format!("<table:table-cell office:value-type=\"float\" office:value=\"{value}\"/>");
    let mut rows = vec![text("T (K)") + &text("P (kPa)")];
    rows.extend([[300.15, 1234.5], [300.15, 800.25], [310.65, 75.0]].map(|row| row.map(number).concat()));
    let rows: String = rows.iter().map(|cells| format!("<table:table-row>{cells}</table:table-row>")).collect();
    let content = format!(
        "<office:document-content><table:table table:name=\"Data\">{rows}</table:table></office:document-content>"
    );
    assert_is_the_sample(read(zipped(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", content.as_bytes()),
    ])));
}

const THERMOML: &str = r#"<?xml version="1.0"?><DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">
<Citation><sTitle>Simulated densities</sTitle><yrPubYr>2026</yrPubYr></Citation>
<Compound><RegNum><nOrgNum>1</nOrgNum></RegNum><sCommonName>nitrogen, diatomic</sCommonName></Compound>
<PureOrMixtureData><Component><RegNum><nOrgNum>1</nOrgNum></RegNum></Component>
<Property><nPropNumber>1</nPropNumber><ePropName>Mass density, kg/m3</ePropName>
<CombinedUncertainty><nCombCoverageFactor>2</nCombCoverageFactor></CombinedUncertainty></Property>
<Constraint><ConstraintID><ConstraintType><eTemperature>Temperature, K</eTemperature></ConstraintType></ConstraintID>
<nConstraintValue>300</nConstraintValue></Constraint>
<Variable><nVarNumber>1</nVarNumber><VariableID><VariableType><ePressure>Pressure, kPa</ePressure></VariableType></VariableID>
<VarUncertainty><nUncertLevOfConfid>99</nUncertLevOfConfid></VarUncertainty></Variable>
<NumValues><VariableValue><nVarNumber>1</nVarNumber><nVarValue>50.125</nVarValue>
<VarUncertainty><nExpandUncertValue>2.5758293035489</nExpandUncertValue></VarUncertainty></VariableValue>
<PropertyValue><nPropNumber>1</nPropNumber><nPropValue>.563</nPropValue>
<CombinedUncertainty><nCombExpandUncertValue>.004</nCombExpandUncertValue></CombinedUncertainty></PropertyValue></NumValues>
</PureOrMixtureData></DataReport>"#;

#[test]
fn thermoml_gives_constraints_standard_uncertainties_and_the_citation() {
    let dataset = read(THERMOML).unwrap();
    for (name, value) in [("T", 300.0), ("P", 50_125.0), ("sigma_P", 1000.0), ("rho", 0.563), ("sigma_rho", 0.002)] {
        assert_column(&dataset, name, &[value]);
    }
    assert_eq!(dataset.settings["fluid"], "nitrogen");
    assert!(dataset.notes[0].contains("Simulated densities, 2026"));
}

#[test]
fn inputs_past_the_limits_are_refused() {
    let refusal = |bytes: Vec<u8>| read(bytes).unwrap_err().to_string();
    assert!(
        refusal(format!("<?xml version=\"1.0\"?>{}", "<a b='/>'>".repeat(100_000)).into())
            .contains("nested more than 64")
    );
    assert!(refusal("1,".repeat(2000).into()).contains("more than 1000 columns"));
    assert!(refusal(format!("P (Pa)\n{}", "1\n".repeat(limits::ROWS + 1)).into()).contains("more than 1000000 rows"));

    let mut bomb = zipped(&[("content.xml", b"0000")]);
    let directory = bomb.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb[directory + 24..directory + 28].copy_from_slice(&(1u32 << 30).to_le_bytes());
    assert!(refusal(bomb).contains("unpacks to more than 256 MB"));

    let huge = tempfile::NamedTempFile::new().unwrap();
    huge.as_file().set_len(limits::BYTES + 1).unwrap();
    assert!(read_file(huge.path()).unwrap_err().to_string().contains("larger than 256 MB"));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_text_panics_the_reader(pieces in prop::collection::vec(prop::sample::select(vec![
        "T", "P", " (K)", "(kPa)", " / ", "°C", "psig", "sigma_P", "σ", "run", ",", ";", "\t", " ", "  ", "\n", "\n", "\n", "\r",
        "\"", "#", " = ", "1", "1", "25", ".", "e308", "−", "±", "(", ")", "[", "undefined", "\u{feff}",
    ]), 0..60)) {
        if let Ok(dataset) = read(pieces.concat()) {
            prop_assert!(dataset.validate().is_ok());
        }
    }

    #[test]
    fn no_damage_panics_a_reader(at in any::<prop::sample::Index>(), cut in 0..40usize, noise in any::<[u8; 2]>()) {
        for sample in [THERMOML.as_bytes().to_vec(), zipped(&[("content.xml", b"<a/>")])] {
            let (mut bytes, start) = (sample.clone(), at.index(sample.len()));
            bytes.splice(start..(start + cut).min(sample.len()), noise);
            if let Ok(dataset) = read(bytes) {
                prop_assert!(dataset.validate().is_ok());
            }
        }
    }

    #[test]
    fn written_numbers_read_back_exactly(
        rows in prop::collection::vec([-1e12..1e12f64, -1e-9..1e-9f64], 1..20),
        (delimiter, mark) in prop::sample::select(vec![(",", "."), (";", ","), (";", "."), ("\t", ","), ("  ", "."), (" ", ",")]),
        end in prop::sample::select(vec!["\n", "\r\n", "\r"]),
    ) {
        let line = |row: &[f64; 2]| row.map(|value| format::exact(value).replace('.', mark)).join(delimiter) + end;
        let dataset = read(format!("T (K){delimiter}P (Pa){end}{}", rows.iter().map(line).collect::<String>())).unwrap();
        let cells = |row| [0, 1].map(|column| dataset.columns[column].number(row).unwrap());
        prop_assert_eq!((0..dataset.rows()).map(cells).collect::<Vec<_>>(), rows);
    }
}
