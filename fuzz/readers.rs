//! Feeds the readers with libFuzzer's inputs. `ISOTHERM_FORMAT` chooses one, as `docs/architecture.md` explains.
//!
//! The library exports no reader, so its lower layers are compiled in here.
#![no_main]
#![allow(dead_code, unused_imports)]

#[path = "../src/data/mod.rs"]
mod data;
#[path = "../src/error.rs"]
mod error;
#[path = "../src/fluids/mod.rs"]
mod fluids;
#[path = "../src/physics/mod.rs"]
mod physics;
#[path = "../src/units/mod.rs"]
mod units;

use std::io::{Cursor, Write};
use std::sync::LazyLock;

static FORMAT: LazyLock<String> = LazyLock::new(|| std::env::var("ISOTHERM_FORMAT").unwrap_or_default());

/// A workbook with the input as one of its entries, since a fuzzer gets nowhere against checksums.
fn repacked(book: &[u8], entry: &str, input: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let (mut old, mut new) = (zip::ZipArchive::new(Cursor::new(book))?, zip::ZipWriter::new(Cursor::new(Vec::new())));
    for index in 0..old.len() {
        let own = old.by_index_raw(index)?;
        let is_needed = ["mimetype", "manifest", "workbook", "xl/s", ".rels"].iter().any(|part| String::from_utf8_lossy(own.name_raw()).contains(part));
        if is_needed && own.name_raw() != entry.as_bytes() {
            new.raw_copy_file(own)?;
        }
    }
    new.start_file(entry, zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored))?;
    new.write_all(input)?;
    Ok(new.finish()?.into_inner())
}

fn compound_file(input: &[u8]) -> std::io::Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new()))?;
    file.create_stream("Workbook")?.write_all(input)?;
    Ok(file.into_inner().into_inner())
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (name, bytes) = match FORMAT.as_str() {
        "xlsx" => {
            let book = include_bytes!("../tests/data/awkward/libreoffice.xlsx");
            ("a", repacked(book, "xl/worksheets/sheet2.xml", input).unwrap())
        }
        "ods" => ("a", repacked(include_bytes!("../tests/data/awkward/libreoffice.ods"), "content.xml", input).unwrap()),
        "xls" => ("a", compound_file(input).unwrap()),
        "lvm" => ("a", [b"LabVIEW Measurement", input].concat()),
        "touchstone" => (["a.s1p", "a.s2p", "a.s3p"][input.len() % 3], input.to_vec()),
        _ => ("a", input.to_vec()),
    };
    for import in data::DataFile::in_memory(name, &bytes).import_all(&data::ImportOptions::default()) {
        if let Ok(dataset) = import.dataset {
            dataset.validate().unwrap();
            let saved = ron::to_string(&dataset).unwrap();
            assert_eq!(ron::from_str::<data::Dataset>(&saved).unwrap().rows(), dataset.rows());
        }
    }
});
