use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use super::*;
use crate::testing::assert_close;

const NITROGEN: &str = include_str!("../../../tests/data/simulated/nitrogen-burnett.csv");

#[derive(Debug)]
struct Dropped(PathBuf);

impl eframe::egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[test]
fn a_dropped_file_is_fitted_and_can_be_edited_and_reloaded() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("nitrogen.csv");
    fs::write(&path, NITROGEN).unwrap();
    let mut window = Window::new();
    window.0.input_mut().dropped_files.push(Arc::new(Dropped(path.clone())));
    window.settle();
    window.set("order", "3");
    assert_close(window.value("B"), -4.602e-6, 0.006e-6);

    window.select("nitrogen.csv");
    window.enter("P, line 9", "lots");
    assert!(window.shows("line 9, column P: \"lots\" is not a number"));
    window.enter("P, line 9", "-5");
    window.click("nitrogen 300 K");
    assert!(window.shows("line 9: the absolute pressure P must be positive"));
    assert_eq!(fs::read_to_string(&path).unwrap(), NITROGEN);

    fs::write(&path, NITROGEN.replace("300,3,106.0303\n", "")).unwrap();
    window.select("nitrogen.csv");
    window.click("Reload");
    window.click("nitrogen 300 K");
    assert_eq!(window.scene().fitted().points(), 32);
}

#[test]
fn pasted_cells_with_no_headings_are_corrected_in_the_dialog() {
    let rows = NITROGEN.lines().filter(|line| line.starts_with("300,")).enumerate();
    // Temperatures that wander by more than the default tolerance, in German notation.
    let cell = |(index, line): (usize, &str)| {
        format!("{}\t{}\n", ["300", "300,0", "300,1"][index / 11], line[6..].replace('.', ","))
    };
    let mut window = Window::new();
    window.0.event(Event::Paste(rows.map(cell).collect()));
    window.settle();
    assert!(window.shows("no headings"));
    for (column, meaning, unit) in [(1, "T: temperature", "K"), (2, "P: absolute pressure", "kPa")] {
        window.click(&format!("Meaning of column {column}"));
        window.click(meaning);
        assert!(window.shows("has no unit"));
        window.enter(&format!("Unit of column {column}"), unit);
    }
    assert!(window.shows("33 rows on 2 isotherms"));
    window.enter("Width of an isotherm", "0.2");
    assert!(window.shows("33 rows on 1 isotherm"));
    window.click("Import and analyse");
    assert_eq!(window.scene().fitted().points(), 33);
    assert_close(window.value("N0"), 1.5, 5e-5);
}

#[test]
fn a_thermoml_files_sets_are_chosen_for_the_method_and_can_be_ticked() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/awkward/coexistence-two-compounds.xml");
    let mut window = Window::new();
    window.0.input_mut().dropped_files.push(Arc::new(Dropped(path.with_file_name("coexistence-plus-gas-pvt.xml"))));
    window.settle();
    assert!(
        window.shows("data sets 2, 3 were read")
            && window.shows("It holds densities of the saturated liquid or vapour")
    );
    window.click("Virial equation of state");
    assert!(window.shows("data set 1 was read"));
    window.click("Cancel");

    window.0.event(Event::Paste(fs::read_to_string(&path).unwrap()));
    window.settle();
    window.click("1. Mass density of testane, liquid");
    window.click("2. Mass density of testane, gas");
    window.click("Keep all terms of the series");
    window.click("Import and analyse");
    assert_close(window.value("Tc"), 390.0, 0.02);
}

/// The middle of a cell of the import dialog's grid, counted from 0.
fn cell(window: &Window, column: usize, row: usize) -> Pos2 {
    let corner = window.0.get_by_label("Cells of the sheet").rect().min;
    corner + eframe::egui::vec2(116.0 * (column as f32 + 0.5), 18.0 * (row as f32 + 0.5))
}

#[test]
fn a_block_is_chosen_by_dragging_and_its_dimensions_are_checked_before_import() {
    let pressures = NITROGEN.lines().filter_map(|line| line.strip_prefix("300,1,"));
    let rows = pressures.enumerate().map(|(row, pressure)| format!("{row},{},,{row},{pressure}\n", 20 + row));
    let mut window = Window::new();
    window.0.event(Event::Paste(format!("day,room (°C),,step,gauge (kPa)\n{}", String::from_iter(rows))));
    window.settle();
    window.drag(&[cell(&window, 3, 0), cell(&window, 4, 3), cell(&window, 4, 11)]);
    assert_eq!(window.0.get_by_role_and_label(Role::TextInput, "Cells").value().unwrap(), "D1:E12");
    assert!(window.shows("not recognised"));

    window.click("Meaning of column 2");
    window.click("T: temperature");
    assert!(window.shows("is no unit of the temperature"));
    assert!(window.0.get_by_label("Import").accesskit_node().is_disabled());
    window.click("Meaning of column 2");
    window.click("P: absolute pressure");
    assert!(window.shows("The data lack: temperature"));

    window.enter("Temperature", "300");
    window.enter("Gas", "N2");
    window.click("Import and analyse");
    assert_eq!(window.scene().solved.subject, "Burnett reduction  ·  N2  ·  300 K");
    assert_close(window.value("B"), -4.6e-6, 0.2e-6);
}
