use proptest::prelude::*;

use super::{assert_relative, fluid};
use crate::fluids::formula::Formula;
use crate::fluids::{Composition, CriticalConstants, Fluid, Fraction, Identity, Substance};
use crate::testing::{assert_close, seeded};

fn substance(name: &str) -> Substance {
    Substance::new(name, None)
}

#[test]
fn every_name_finds_its_own_fluid_in_any_case() {
    assert_eq!(Fluid::all().len(), 138);
    for own in Fluid::all() {
        for name in own.names().flat_map(|name| [name.to_owned(), name.to_uppercase(), name.to_lowercase()]) {
            assert_eq!(fluid(&name).name, own.name);
        }
        if !own.formula.is_empty() {
            assert_relative(
                Formula::parse(&own.formula).unwrap_or_else(|| panic!("{}", own.formula)).molar_mass,
                own.molar_mass(),
                2e-4,
                &own.name,
            );
            assert_relative(
                substance(&own.formula.to_lowercase()).molar_mass().unwrap(),
                own.molar_mass(),
                2e-4,
                &own.name,
            );
        }
    }
}

#[test]
fn a_fluid_is_found_as_labs_write_it() {
    let written = [
        ("Carbon Dioxide", "carbon-dioxide"),
        ("CO₂", "carbon-dioxide"),
        ("R-744", "carbon-dioxide"),
        ("124-38-9", "carbon-dioxide"),
        ("co", "carbon-monoxide"),
        ("HFC-134a", "R134a"),
        ("HFO-1234ze(E)", "R1234ze(E)"),
        ("Freon 12", "R12"),
        ("CF2Cl2", "R12"),
        ("c2h6", "ethane"),
        ("n-Propane", "propane"),
        ("propane, 1,1,1,2,3,3-hexafluoro-", "R236ea"),
        ("nitrogen, diatomic", "nitrogen"),
        ("sulphur hexafluoride", "sulfur-hexafluoride"),
        ("H2", "hydrogen"),
        ("D2O", "heavy-water"),
        ("He", "helium"),
        ("He-3", "helium-3"),
        ("H3N", "ammonia"),
        ("C2H5OH", "ethanol"),
    ];
    for (name, known) in written {
        assert_eq!(fluid(name).name, known);
    }
}

#[test]
fn a_doubt_is_put_to_the_user() {
    let doubts = [
        ("ethan", "did you mean \"ethane\"?"),
        ("nitorgen", "did you mean \"nitrogen\"?"),
        ("HFC-134", "did you mean \"R134a\"?"),
        ("C4H10", "which of butane, isobutane is it?"),
        ("C2H6O", "dimethyl-ether, ethanol"),
        ("C2H2F4", "is taken to be R134a"),
        ("C6F6", "186.056 g/mol"),
        ("CHCIF2", "did you mean \"CHClF2\"?"),
        ("CCI4", "did you mean \"CCl4\"?"),
        ("C02", "did you mean \"CO2\"?"),
        ("R1234ze", "did you mean"),
    ];
    for (name, expected) in doubts {
        let doubt = substance(name).doubt().unwrap();
        assert!(doubt.contains(expected), "{doubt}");
    }
    assert!(substance("C4H10").fluid().is_none());
    assert_close(substance("C4H10").molar_mass().unwrap(), 58.1222e-3, 1e-7);
    assert_eq!(substance("my sample").doubt(), None);
}

#[test]
fn any_other_formula_gives_a_molar_mass_and_no_more() {
    let formulas = [
        ("C6F6", 186.05),
        ("ccl4", 153.82),
        ("NO", 30.006),
        ("WF6", 297.83),
        ("SiH4", 32.12),
        ("SIH4", 32.12),
        ("IF7", 259.89),
        ("Si(CH3)4", 88.22),
        ("[13C]O2", 45.00),
        ("CD4", 20.07),
        ("CHF2CHF2", 102.03),
        ("Rn", 222.0),
        ("HBr", 80.91),
        ("CS2", 76.14),
        ("HCN", 27.03),
    ];
    for (formula, grams) in formulas {
        let Identity::Formula(molar_mass) = substance(formula).identity else {
            panic!("{formula} is {:?}", substance(formula))
        };
        assert_relative(molar_mass * 1e3, grams, 3e-4, formula);
    }
    // The only known C4H8O is tetrahydrofuran.
    assert!(matches!(Substance::new("butanone", Some("C4H8O")).identity, Identity::Formula(_)));
}

#[test]
fn a_label_is_not_taken_for_a_formula() {
    for label in [
        "S1", "C1", "C2", "B", "N", "HFC", "CFC", "HCFC", "FC-72", "HFC-4310", "HFO", "gas", "shop", "SNOW", "CH3",
        "2", "", "He2", "Na+", "CH", "NH", "PC1", "No", "S2", "sample 1", "CO21", "SF61", "NH31", "BOC", "ISO",
        "CH3CI",
    ] {
        assert_eq!(substance(label).identity, Identity::Unknown, "{label}");
    }
}

#[test]
fn the_seventeen_keep_their_molar_masses() {
    assert_eq!(CriticalConstants::all().len(), 17);
    for constants in CriticalConstants::all() {
        assert_eq!(fluid(&constants.name).critical_constants().unwrap().tc, constants.tc);
    }
    for (name, grams) in
        [("neon", 20.1797), ("CO2", 44.0095), ("methane", 16.0425), ("nitrogen", 28.0134), ("He-3", 3.016_029)]
    {
        assert_close(fluid(name).molar_mass() * 1e3, grams, 1e-12);
    }
}

#[test]
fn a_mixtures_molar_mass_follows_from_either_kind_of_fraction() {
    let grams = |text: &str, first| Composition::parse(text, None).molar_mass(first).map(|mass| mass * 1e3);
    // The blends' own equations have the published molar masses.
    assert_relative(grams("R32 + R125", Some(Fraction::Mass(0.5))).unwrap(), 72.5854, 1e-6, "R410A");
    assert_relative(grams("23 % R32 + 25% R125 + 52 % R134a by mass", None).unwrap(), 86.2036, 1e-6, "R407C");
    assert_relative(grams("0.7812 N2 + 0.2096 O2 + 0.0092 Ar", None).unwrap(), 28.9586, 3e-6, "air");
    assert_close(grams("helium + xenon", Some(Fraction::Mole(0.25))).unwrap(), 99.4704, 1e-4);
    assert_eq!(grams("helium + xenon", None), None);
    assert!(Composition::parse("0.5 Ar + 0.4 Ne", None).check().unwrap_err().to_string().contains("add up to 0.9"));
    assert!(Composition::parse("0.5 Ar + Ne", None).check().is_err());
}

proptest! {
    #![proptest_config(seeded(400))]
    #[test]
    fn no_text_panics_or_gives_an_absurd_molar_mass(text in "([CHONFSDlre]|[0-9]{1,6}|[()\\[\\]+%. =₂é-]| by mass){0,12}") {
        let composition = Composition::parse(&text, Some(&text));
        composition.components.iter().for_each(|own| drop(own.doubt()));
        prop_assert!(composition.check().is_err() || composition.molar_mass(None).is_none_or(|mass| (1e-3..2.0).contains(&mass)));
    }
}
