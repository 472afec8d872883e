//! The source keeps to the layers that `docs/architecture.md` lists.

#![expect(clippy::unwrap_used, reason = "a failure here should fail the test")]

use std::path::{Path, PathBuf};

/// The folders in each row of the document's table, from the top down.
fn layers() -> Vec<Vec<&'static str>> {
    let rows = include_str!("../../docs/architecture.md").lines().filter_map(|line| line.split('|').nth(1));
    let folders = |cell: &'static str| cell.split('`').filter_map(|name| name.strip_suffix('/')).collect::<Vec<_>>();
    rows.filter(|cell| cell.starts_with(" `")).map(folders).filter(|row| !row.is_empty()).collect()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let all = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    all.filter(|path| path.file_stem().is_some_and(|stem| stem != "tests")).collect()
}

fn sources(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() { entries(path).iter().flat_map(|inner| sources(inner)).collect() } else { vec![path.to_owned()] }
}

#[test]
fn every_folder_is_listed_and_imports_point_down() {
    let (layers, root) = (layers(), Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    for folder in entries(&root).into_iter().filter(|path| path.is_dir()) {
        let name = folder.file_name().unwrap().to_str().unwrap();
        let depth = layers.iter().position(|row| row.contains(&name)).unwrap_or_else(|| panic!("{name} is not listed"));
        for file in sources(&folder) {
            let text = std::fs::read_to_string(&file).unwrap();
            for above in layers[..=depth].iter().flatten().filter(|other| **other != name) {
                assert!(!text.contains(&format!("crate::{above}::")), "{} imports {above}", file.display());
            }
        }
    }
}
