use super::{assert_relative, equation, fluid, rows};
use crate::fluids::{Property, ResonatorGas, sources};
use crate::report::Span;
use crate::testing::assert_close;

fn value(name: &str, property: Property, temperature: f64) -> f64 {
    fluid(name).property(property, temperature).unwrap().value
}

#[test]
fn the_series_follow_their_tables() {
    let natural = (39.948f64 / 39.962_38).sqrt();
    let gases = [
        ("helium", "helium-4"),
        ("helium-3", "helium-3"),
        ("neon", "neon"),
        ("argon", "argon"),
        ("krypton", "krypton"),
        ("xenon", "xenon"),
    ];
    // The largest errors of the series are known to one digit: 2e-6 in B, and 5e-4 in β_a, or for neon 5e-3.
    for (name, table) in gases {
        for [temperature, second, .., acoustic, _, _] in rows::<[f64; 7]>(table) {
            assert_close(1e6 * value(name, Property::B, temperature), second, 2.5e-6);
            assert_close(
                1e6 * value(name, Property::AcousticVirial, temperature),
                acoustic,
                if name == "neon" { 5.5e-3 } else { 5.5e-4 },
            );
        }
        let (table, scale) = if name == "argon" { ("argon-40-lang", natural) } else { (table, 1.0) };
        for [temperature, .., viscosity, conductivity] in rows::<[f64; 7]>(table) {
            assert_relative(1e6 * value(name, Property::Viscosity, temperature), viscosity * scale, 4.5e-5, name);
            assert_relative(1e3 * value(name, Property::Conductivity, temperature), conductivity / scale, 4.5e-5, name);
        }
    }
}

#[test]
fn first_principles_outrank_the_equation_as_far_as_they_reach() {
    assert_close(1e6 * value("helium", Property::B, 273.16), 11.928_09, 1e-5);
    assert_close(1e6 * equation("helium").virials(273.16)[0].value, 11.928_09 + 0.018, 1e-3);
    let source = |name: &str, property, temperature| fluid(name).property(property, temperature).unwrap().source;
    assert_eq!(source("helium", Property::B, 1500.0), sources::HELIUM);
    assert_eq!(source("helium", Property::B, 1600.0).label, equation("helium").source().label);
    assert_eq!(source("helium", Property::C, 300.0).label, equation("helium").source().label);
    assert!(fluid("helium-3").property(Property::B, 1.0).is_none());
    // Beyond its range transport goes on as a power of T, and is known to be extrapolated.
    assert!(!source("argon", Property::Conductivity, 3000.0).covers(3000.0));
    let exponent =
        (value("argon", Property::Conductivity, 3000.0) / value("argon", Property::Conductivity, 1500.0)).log2();
    assert_close(exponent, 0.67, 0.03);
}

#[test]
fn argons_virial_series_gives_the_pressures_of_its_equation() {
    assert_close(1e12 * value("argon", Property::C, 273.16), 1146.64, 0.005);
    for temperature in (Span { low: 88.0, high: 1500.0 }).steps(30) {
        let published = crate::fluids::ab_initio::argon_virial(2, temperature).unwrap().value;
        assert_close(1e6 * published, 1e6 * value("argon", Property::B, temperature), 4e-3);
    }
    // Here the terms beyond C make up some percent of Z.
    for (temperature, density) in [(250.0, 10e3), (300.0, 12e3), (400.0, 8e3)] {
        let series: f64 =
            (2..=7).map(|n| value("argon", Property::Virial(n), temperature) * f64::powi(density, n as i32 - 1)).sum();
        assert_relative(1.0 + series, equation("argon").state(temperature, density).compressibility, 1e-3, "Z");
    }
}

#[test]
fn a_resonators_gas_joins_the_ab_initio_one_at_the_ends_of_moldovers_range() {
    let conductivity = |name: &str, temperature: f64| ResonatorGas(fluid(name)).transport(temperature, 0.0).unwrap();
    assert_eq!(conductivity("argon", 273.16).source, sources::MOLDOVER);
    assert_relative(
        conductivity("argon", 550.0).value.conductivity,
        value("argon", Property::Conductivity, 550.0),
        0.0,
        "550 K",
    );
    for temperature in sources::MOLDOVER.temperatures {
        for (name, step) in [("argon", 2e-3), ("xenon", 2e-2)] {
            assert_relative(
                conductivity(name, temperature).value.conductivity,
                value(name, Property::Conductivity, temperature),
                step,
                name,
            );
        }
    }
}
