//! LabVIEW's files, Touchstone 2, and what workbooks show.

use rust_xlsxwriter::{Format, Formula, Workbook};

use super::*;

#[test]
fn labview_segments_bring_their_units_and_their_notes() {
    let segment = |notes: &str, unit: &str, rows: &str| {
        format!(
            "\t\nNotes\t{notes}\nChannels\t2\t\t\nSamples\t2\t2\t\nY_Unit_Label\t{unit}\tVolts\t\nX0\t0,0\t0,0\t\n\
             ***Start_Special***\n1\t2\t3\n***End_Special***\n***End_of_Header***\t\nX_Value\tPressure\trho (mol/L)\tComment\n{rows}"
        )
    };
    let text =
        "LabVIEW Measurement\t\nSeparator\tTab\nDecimal_Separator\t,\nOperator\tlab\\2C east\n***End_of_Header***\t\n"
            .to_owned()
            + &segment("T = 300 K", "MPa", "0,000\t1,000\t0,400\tstart\n1,000\t2,000\t0,810\n")
            + &segment("T = 320 K", "bar", "0,000\t11,000\tNaN\n");
    let dataset = read(&text).unwrap();
    assert_column(&dataset, "T", &[300.0, 300.0, 320.0]);
    assert_column(&dataset, "P", &[1e6, 2e6, 1.1e6]);
    assert_eq!((dataset.lost.len(), dataset.notes[0].as_str()), (1, "Operator: lab, east"));

    let commas =
        "LabVIEW Measurement,\nSeparator,Comma\n***End_of_Header***,\nX_Value,P (kPa),Comment\n,1.250,a\\2Cb\n";
    assert_column(&read(commas).unwrap(), "P", &[1250.0]);
}

fn touchstone(keywords: &str, numbers: &str, parameter: &str) -> Result<Dataset> {
    let text = format!("! T = 300 K\n[Version] 2.0\n# MHz S RI R 50\n{keywords}\n[Network Data]\n{numbers}\n[End]\n");
    read_with(
        text,
        &ImportOptions { sheet: (!parameter.is_empty()).then(|| parameter.to_owned()), ..Default::default() },
    )
}

#[test]
fn touchstone_2_follows_its_keywords() {
    let (two, four_pairs) = ("[Number of Ports] 2\n", "1 1 0 2 0\n 3 0 4 0");
    for (keywords, numbers, parameter, expected) in [
        (format!("{two}[Two-Port Data Order] 12_21"), four_pairs, "", 3.0),
        (format!("{two}[two-port data order] 21_12\n[Reference] 50\n75"), four_pairs, "", 2.0),
        (format!("{two}[Matrix Format] Upper"), "1 1 0 2 0 3 0", "S21", 2.0),
        ("[Number of Ports] 3\n[Matrix Format] Lower".to_owned(), "1 1 0\n2 0 3 0\n4 0 5 0 6 0", "S23", 5.0),
        ("[Number of Ports] 1\n[Begin Information]\n# 5\n[End Information]".to_owned(), "1 7 0", "", 7.0),
        (format!("{two}[Two-Port Data Order] 12_21"), "1 1 0 2 0 3 0 4 0\n[Noise Data]\n1 2 3 4 5", "S22", 4.0),
    ] {
        let dataset = touchstone(&keywords, numbers, parameter).unwrap();
        assert_column(&dataset, "f", &[1e6]);
        assert_column(&dataset, "re", &[expected]);
        assert_eq!(dataset.columns.len(), 3);
    }
    for (keywords, numbers, expected) in [
        (two, four_pairs, "need [Two-Port Data Order]"),
        ("[Number of Ports] 1\n[Number of Frequencies] 2", "1 1 0", "is 2, but there are 1"),
        ("[Number of Ports] 1", "1 1 0\n2 1", "line 7: the numbers of the last frequency are cut short"),
        ("[Number of Ports] 99999", "1 1 0", "files of 1 to 32 are read"),
        ("[Number of Ports] 1\n[Scale] 2", "1 1 0", "line 5: \"[Scale] 2\" is not a Touchstone keyword"),
    ] {
        let message = touchstone(keywords, numbers, "").unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_workbook_says_what_its_looks_could_hide() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["T (K)", "P (kPa)", "sigma_P", "twice"]).unwrap();
    for row in 1..3 {
        sheet
            .write(row, 0, 300)
            .unwrap()
            .write_with_format(row, 1, 2e6, &Format::new().set_num_format("0.0,"))
            .unwrap();
        sheet.write_with_format(row, 2, 0.001, &Format::new().set_num_format_index(10)).unwrap();
        sheet.write(row, 3, Formula::new("=2*A2")).unwrap();
    }
    let import = import_bytes("book.xlsx", &book.save_to_buffer().unwrap(), &ImportOptions::default());
    assert_column(&import.dataset.unwrap(), "sigma_P", &[2e6, 2e6]);
    let remarks = Vec::from_iter(import.remarks.into_iter().map(|remark| remark.text)).concat();
    assert!(
        remarks.contains("B2, B3: the format shows") && remarks.contains("D2, D3: a formula with no saved value"),
        "{remarks}"
    );
}

#[test]
fn temperatures_over_columns_may_be_numbers_with_a_format() {
    for (spanning, format) in [(0, "0\" K\""), (1, "0\" K\""), (1, "\"T = \"0\" K\"")] {
        let (mut book, format) = (Workbook::new(), Format::new().set_num_format(format));
        let sheet = book.add_worksheet();
        sheet.write(spanning, 0, "rho (mol/L)").unwrap().write(0, 1, "P (MPa)").unwrap();
        sheet
            .write_row_with_format(1, 1, [300, 320], &format)
            .unwrap()
            .write_row_matrix(2, 0, [[0.4, 1.0, 1.1], [0.8, 2.0, 2.2]])
            .unwrap();
        assert_column(&read(book.save_to_buffer().unwrap()).unwrap(), "T", &[300.0, 300.0, 320.0, 320.0]);
    }
}

#[test]
fn the_limits_hold_for_every_format() {
    let refusal = |bytes: Vec<u8>| read(bytes).unwrap_err().to_string();
    let lvm =
        |rows: String| format!("LabVIEW Measurement\t\n***End_of_Header***\nX_Value\tP (Pa)\n{rows}").into_bytes();
    assert!(refusal(lvm("\t1".repeat(2000))).contains("more than 1000 columns"));
    assert!(refusal(lvm("\t1\n".repeat(limits::ROWS + 1))).contains("more than 1000000 rows"));
    let sweep: String = (0..=limits::ROWS).map(|frequency| format!("{frequency} 0 0\n")).collect();
    assert!(
        refusal(format!("[Version] 2.0\n# Hz\n[Number of Ports] 1\n[Network Data]\n{sweep}").into())
            .contains("more than 1000000 rows")
    );
    let repeated = r#"<table:table><table:table-row table:number-rows-repeated="1000000">
        <table:table-cell table:number-columns-repeated="1000" office:value-type="percentage" office:value="1"/>"#;
    assert!(refusal(zipped(&[("content.xml", repeated.as_bytes())])).contains("more than 20000000 cells"));
}

/// Found by fuzzing: a string that is cut short, and numbers whose columns run backwards.
#[test]
fn a_damaged_xls_record_is_refused() {
    let record = |kind: u16, data: &[u8]| [&kind.to_le_bytes(), &(data.len() as u16).to_le_bytes(), data].concat();
    let (begin, end) = (record(0x0809, &[0, 6, 5, 0]), record(0x000A, &[]));
    let strings = record(0x00FC, &[0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 8]);
    // The one sheet starts at byte 25.
    let (sheet, numbers) = (record(0x0085, &[25, 0, 0, 0, 0, 0, 1, 0, b'a']), record(0x00BD, &[0, 0, 5, 0, 0, 0]));
    for records in [vec![&begin, &strings, &end], vec![&begin, &sheet, &end, &begin, &numbers, &end]] {
        let mut file = cfb::CompoundFile::create(std::io::Cursor::new(Vec::new())).unwrap();
        let records: Vec<u8> = records.into_iter().flatten().copied().collect();
        file.create_stream("Workbook").unwrap().write_all(&records).unwrap();
        assert!(read(file.into_inner().into_inner()).unwrap_err().to_string().contains("not a readable workbook"));
    }
}
