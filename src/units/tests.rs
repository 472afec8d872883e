use proptest::prelude::*;

use super::*;
use crate::testing::{assert_close, seeded};

fn si(text: &str) -> f64 {
    let quantity = Quantity::parse(text).unwrap();
    quantity.unit.unwrap().to_si(quantity.value)
}

#[test]
fn units_have_their_defined_sizes() {
    // NIST SP 811, appendix B.8; the amagat is CODATA's Loschmidt constant over Avogadro's.
    for (text, expected) in [
        ("25 °C", 298.15),
        ("25 deg C", 298.15),
        ("-40 °F", 233.15),
        ("491.67 °R", 273.15),
        ("1 atm", 101_325.0),
        ("2 BAR", 2e5),
        ("1 psia", 6_894.757_293),
        ("760 Torr", 101_325.0),
        ("1 mm Hg", 133.322_387),
        ("3 mpa", 3e6),
        ("3 mPa", 3e-3),
        ("2 10^5 Pa", 2e5),
        ("1 cm³ mol⁻¹", 1e-6),
        ("1 mol dm-3", 1e3),
        ("1 g/cm^3", 1e3),
        ("1 lb/ft3", 16.018_463_37),
        ("1 amagat", 2.686_780_111e25 / 6.022_140_76e23),
        ("1 J/g*K", 1e3),
        ("1 µPa·s", 1e-6),
        ("101325 1/(atm K)", 1.0),
        ("1 (cm3/mol)^2", 1e-12),
        ("50 ppm", 5e-5),
        ("300K", 300.0),
        ("25 °C.", 298.15),
        ("25 (deg. C.)", 298.15),
        ("77 °F^1", 298.15),
        ("2 K/°C", 2.0),
        ("1 MN/m2", 1e6),
        ("452 mHz", 0.452),
        ("0.5 Mg/m3", 500.0),
        ("3 cc./mole", 3e-6),
        ("1 KG/M3", 1.0),
        ("2 KPa", 2e3),
    ] {
        assert_close(si(text), expected, 4e-9 * expected);
    }
}

#[test]
fn what_is_not_a_unit_is_refused() {
    for text in [
        "furlong",
        "kPa/",
        "(K",
        "K)",
        "cm^",
        "5 Pa",
        "m999",
        "10^400 Pa",
        "Pa 10",
        "Pa*",
        "10 °C",
        "mhz",
        "MBAR",
        "g/ML",
        "Nm3",
        "ΜPa",
    ] {
        assert!(Unit::parse(text).is_err(), "{text}");
    }
}

#[test]
fn si_labels_are_the_usual_ones() {
    for (written, label) in [
        ("atm", "Pa"),
        ("cm6/mol2", "m6/mol2"),
        ("g/cm3", "kg/m3"),
        ("kJ/mol*K", "J/(K mol)"),
        ("kJ/kg", "J/kg"),
        ("uPa*s", "Pa s"),
        ("W/m*K", "W/(m K)"),
        ("K/MPa", "K/Pa"),
        ("ft/s", "m/s"),
        ("MHz", "1/s"),
        ("dyn/cm", "N/m"),
    ] {
        assert_eq!(Unit::parse(written).unwrap().dimension().si_label(), label);
    }
}

#[test]
fn powers_are_spelt_and_raised() {
    let volume = Unit::parse("cm3/mol").unwrap();
    assert_eq!(volume.pow(2).to_string(), "cm⁶/mol²");
    assert_eq!(volume.pow(-1).label(), "mol/cm3");
    assert_eq!(Unit::parse("10^5 Pa").unwrap().to_string(), "10⁵ Pa");
    assert_eq!(Unit::parse("1e-6 m3").unwrap().to_string(), "1e-6 m³");
}

#[test]
fn mass_and_moles_convert_only_with_a_molar_mass() {
    let density = Quantity::parse("0.004 g/cm3").unwrap();
    assert_close(density.to_si(Dimension::MOLAR_DENSITY, Some(0.004)).unwrap(), 1000.0, 1e-9);
    assert!(density.to_si(Dimension::MOLAR_DENSITY, None).unwrap_err().to_string().contains("molar mass"));
    assert!(density.to_si(Dimension::PRESSURE, Some(0.004)).is_err());
}

#[test]
fn numbers_are_read_in_every_notation() {
    for (text, value, sigma) in [
        ("−1.5", -1.5, None),
        ("1.0D-3", 1e-3, None),
        (".25", 0.25, None),
        ("2×10⁻³", 2e-3, None),
        ("1.234(5)", 1.234, Some(0.005)),
        ("1.234(12)e-3", 1.234e-3, Some(1.2e-5)),
        ("550.5(2.0)", 550.5, Some(2.0)),
        ("1.234 ± 0.005", 1.234, Some(0.005)),
        ("(1.2 +/- 0.1)e3", 1200.0, Some(100.0)),
    ] {
        assert_eq!(Notation::PLAIN.parse(text), Some(Measured { value, sigma }), "{text}");
    }
    for text in ["", "NaN", "inf", "1e999", "1,5", "1.2.3", "1 2", "--1", "1(2)3", "1 ± -2", "2x105", "1e"] {
        assert_eq!(Notation::PLAIN.parse(text), None, "{text}");
    }
    let german = Notation { decimal: DecimalMark::Comma, grouped: true };
    assert_eq!(german.parse("1.234,5").unwrap().value, 1234.5);
    assert_eq!(german.parse("1.23"), None);
}

#[test]
fn values_are_printed_to_their_uncertainty() {
    for (value, sigma, text) in [
        (1.194_530_6, 4.83e-5, "1.194531(48)"),
        (-2.7555, 0.1995, "-2.76(20)"),
        (550.52, 2.04, "550.5(2.0)"),
        (1.173_19e-5, 8.84e-8, "1.1732(88)e-5"),
        (35_401_234.0, 24_000.0, "3.5401(24)e7"),
        (1.0, 0.0996, "1.00(10)"),
        (-0.001, 0.5, "0.00(50)"),
        (412.3, 25.0, "412(25)"),
        (2.5, 0.0, "2.5"),
        (f64::NAN, 1.0, "—"),
    ] {
        assert_eq!(format::with_uncertainty(value, sigma), text);
    }
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn no_text_panics_a_parser(text in "[0-9a-zA-Z()^/*.,±×⁻³°% −+-]{0,24}|\\PC{0,12}") {
        if let Ok(quantity) = Quantity::parse(&text) {
            prop_assert!(quantity.value.is_finite());
        }
        if let Ok(unit) = Unit::parse(&text) {
            prop_assert_eq!(Unit::parse(&unit.dimension().si_label()).unwrap().dimension(), unit.dimension());
        }
    }

    #[test]
    fn what_is_printed_reads_back(value in prop::num::f64::NORMAL, size in -12.0..2.0f64) {
        prop_assert_eq!(Notation::PLAIN.parse(&format::exact(value)).unwrap().value, value);
        prop_assume!((1e-250..1e250).contains(&value.abs()));
        let sigma = value.abs() * 10f64.powf(size);
        let read = Notation::PLAIN.parse(&format::with_uncertainty(value, sigma)).unwrap();
        prop_assert!((read.value - value).abs() <= 0.051 * sigma);
        prop_assert!((read.sigma.unwrap() - sigma).abs() <= 0.051 * sigma);
    }
}

#[test]
fn a_saved_unit_keeps_its_meaning_though_it_could_not_be_typed_so() {
    assert_eq!(Unit::try_from("G/ML".to_owned()).unwrap().to_si(1.0), 1e3);
    assert_eq!(Unit::try_from("10 °C".to_owned()).unwrap().to_si(1.0), 10.0);
    assert!(Unit::parse("G/ML").unwrap_err().to_string().contains("as in G/mL"));
}

proptest! {
    #![proptest_config(seeded(2000))]

    /// The powers are those of the SI Brochure, table 7.
    #[test]
    fn the_case_of_a_prefix_is_never_changed(
        (prefix, power) in prop::sample::select(vec![
            ("p", -12), ("n", -9), ("µ", -6), ("m", -3), ("c", -2), ("d", -1), ("h", 2), ("k", 3), ("M", 6), ("G", 9),
            ("T", 12), ("P", 15),
        ]),
        base in prop::sample::select(vec!["K", "Pa", "bar", "m", "L", "g", "mol", "s", "Hz", "J", "W", "N", "ohm", "V"]),
        case in 0..3usize,
    ) {
        let written = format!("{prefix}{}", [base.to_owned(), base.to_lowercase(), base.to_uppercase()][case]);
        // The manual makes an exception of mpa, and GM is the gram in capitals.
        if let (Ok(unit), false) = (Unit::parse(&written), ["mpa", "GM"].contains(&written.as_str())) {
            let expected = Unit::parse(base).unwrap().to_si(10f64.powi(power));
            prop_assert!((unit.to_si(1.0) / expected - 1.0).abs() < 1e-12, "{written}");
        }
    }

    #[test]
    fn a_unit_is_understood_whole_or_not_at_all(
        (base, one) in prop::sample::select(vec![("°C", 274.15), ("°F", 255.927_777_777_777_8), ("K", 1.0), ("kPa", 1e3)]),
        before in "[ (.*~<]{0,2}",
        after in "[ ).*,;:?!'x+-]{0,3}",
    ) {
        if let Ok(unit) = Unit::parse(&format!("{before}{base}{after}")) {
            prop_assert!(after.chars().all(|c| " ).*".contains(c)) && !before.contains(['~', '<']));
            prop_assert!((unit.to_si(1.0) - one).abs() < 1e-9, "{before}{base}{after}");
        }
    }
}

#[test]
fn a_value_is_written_out_to_the_second_digit_of_its_uncertainty() {
    for (value, sigma, expected) in [
        (-60.2137, 0.2149, "−60.21 ± 0.21"),
        (3027.4, 231.0, "3030 ± 230"),
        (1.194531, 0.0000996, "1.19453 ± 0.00010"),
        (1.5249e-7, 1.1e-8, "(1.52 ± 0.11) × 10⁻⁷"),
        (-0.001, 1.2, "0.0 ± 1.2"),
        (7.37e6, 2.1e4, "(7.370 ± 0.021) × 10⁶"),
        (2.5, 0.0, "2.5"),
    ] {
        assert_eq!(format::plus_minus(value, sigma), expected);
    }
}

#[test]
fn every_usual_unit_measures_its_dimension() {
    for (dimension, units) in super::usual::USUAL {
        for unit in units {
            assert!(Unit::parse(unit).unwrap().measuring(dimension, Some(0.004)).is_ok(), "{unit}");
        }
    }
}
