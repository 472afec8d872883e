//! The table of unit symbols. Factors are those of NIST Special Publication 811, appendix B.

use super::Dimension as D;

/// One named unit: SI value = (value + `zero`) × `scale`.
#[derive(Clone, Copy)]
pub struct Symbol {
    names: &'static [&'static str],
    pub scale: f64,
    pub zero: f64,
    pub dimension: D,
}

const fn unit(names: &'static [&'static str], scale: f64, dimension: D) -> Symbol {
    Symbol { names, scale, zero: 0.0, dimension }
}

const ATMOSPHERE: f64 = 101_325.0;
const POUND: f64 = 0.453_592_37;
const INCH: f64 = 0.0254;
const STANDARD_GRAVITY: f64 = 9.806_65;
const MILLIMETRE_OF_MERCURY: f64 = 133.322_387_415;
/// The density of an ideal gas at 0 °C and 1 atm.
const AMAGAT: f64 = ATMOSPHERE / (8.314_462_618_153_24 * 273.15);

const SYMBOLS: &[Symbol] = &[
    unit(&["K", "°K", "kelvin"], 1.0, D::TEMPERATURE),
    unit(&["mK"], 1e-3, D::TEMPERATURE),
    unit(&["uK"], 1e-6, D::TEMPERATURE),
    Symbol { zero: 273.15, ..unit(&["°C", "C", "oC", "celsius", "°celsius"], 1.0, D::TEMPERATURE) },
    Symbol { zero: 459.67, ..unit(&["°F", "F", "fahrenheit", "°fahrenheit"], 5.0 / 9.0, D::TEMPERATURE) },
    unit(&["°R", "R", "rankine", "°rankine"], 5.0 / 9.0, D::TEMPERATURE),
    unit(&["Pa", "pascal"], 1.0, D::PRESSURE),
    unit(&["hPa"], 1e2, D::PRESSURE),
    unit(&["kPa"], 1e3, D::PRESSURE),
    unit(&["MPa"], 1e6, D::PRESSURE),
    unit(&["GPa"], 1e9, D::PRESSURE),
    unit(&["mPa"], 1e-3, D::PRESSURE),
    unit(&["uPa"], 1e-6, D::PRESSURE),
    unit(&["bar", "bara", "bars"], 1e5, D::PRESSURE),
    unit(&["mbar"], 1e2, D::PRESSURE),
    unit(&["kbar"], 1e8, D::PRESSURE),
    unit(&["Mbar"], 1e11, D::PRESSURE),
    unit(&["ubar"], 1e-1, D::PRESSURE),
    unit(&["atm"], ATMOSPHERE, D::PRESSURE),
    unit(&["psi", "psia"], POUND * STANDARD_GRAVITY / (INCH * INCH), D::PRESSURE),
    unit(&["ksi"], 1e3 * POUND * STANDARD_GRAVITY / (INCH * INCH), D::PRESSURE),
    unit(&["ata", "at"], 1e4 * STANDARD_GRAVITY, D::PRESSURE),
    unit(&["Torr"], ATMOSPHERE / 760.0, D::PRESSURE),
    unit(&["mTorr"], ATMOSPHERE / 760e3, D::PRESSURE),
    unit(&["mmHg"], MILLIMETRE_OF_MERCURY, D::PRESSURE),
    unit(&["cmHg"], 10.0 * MILLIMETRE_OF_MERCURY, D::PRESSURE),
    unit(&["inHg"], 25.4 * MILLIMETRE_OF_MERCURY, D::PRESSURE),
    unit(&["m"], 1.0, D::LENGTH),
    unit(&["km"], 1e3, D::LENGTH),
    unit(&["dm"], 1e-1, D::LENGTH),
    unit(&["cm"], 1e-2, D::LENGTH),
    unit(&["mm"], 1e-3, D::LENGTH),
    unit(&["um"], 1e-6, D::LENGTH),
    unit(&["nm"], 1e-9, D::LENGTH),
    unit(&["Å", "angstrom"], 1e-10, D::LENGTH),
    unit(&["in"], INCH, D::LENGTH),
    unit(&["ft"], 0.3048, D::LENGTH),
    unit(&["L", "liter", "litre"], 1e-3, D::VOLUME),
    unit(&["mL", "cc"], 1e-6, D::VOLUME),
    unit(&["kg"], 1.0, D::MASS),
    unit(&["g", "gm"], 1e-3, D::MASS),
    unit(&["mg"], 1e-6, D::MASS),
    unit(&["Mg"], 1e3, D::MASS),
    unit(&["lb", "lbm"], POUND, D::MASS),
    unit(&["mol", "mole", "moles"], 1.0, D::AMOUNT),
    unit(&["kmol"], 1e3, D::AMOUNT),
    unit(&["mmol"], 1e-3, D::AMOUNT),
    unit(&["umol"], 1e-6, D::AMOUNT),
    unit(&["lbmol"], 1e3 * POUND, D::AMOUNT),
    unit(&["amagat", "amg"], AMAGAT, D::MOLAR_DENSITY),
    unit(&["s", "sec", "seconds"], 1.0, D::TIME),
    unit(&["ms"], 1e-3, D::TIME),
    unit(&["us"], 1e-6, D::TIME),
    unit(&["min", "minutes"], 60.0, D::TIME),
    unit(&["h", "hr", "hours"], 3600.0, D::TIME),
    unit(&["Hz"], 1.0, D::TIME.pow(-1)),
    unit(&["uHz"], 1e-6, D::TIME.pow(-1)),
    unit(&["mHz"], 1e-3, D::TIME.pow(-1)),
    unit(&["kHz"], 1e3, D::TIME.pow(-1)),
    unit(&["MHz"], 1e6, D::TIME.pow(-1)),
    unit(&["GHz"], 1e9, D::TIME.pow(-1)),
    unit(&["J"], 1.0, D::ENERGY),
    unit(&["kJ"], 1e3, D::ENERGY),
    unit(&["mJ"], 1e-3, D::ENERGY),
    unit(&["MJ"], 1e6, D::ENERGY),
    unit(&["cal"], 4.184, D::ENERGY),
    unit(&["kcal"], 4184.0, D::ENERGY),
    unit(&["Btu"], 1_055.055_852_62, D::ENERGY),
    unit(&["W"], 1.0, D::POWER),
    unit(&["mW"], 1e-3, D::POWER),
    unit(&["N"], 1.0, D::FORCE),
    unit(&["mN"], 1e-3, D::FORCE),
    unit(&["kN"], 1e3, D::FORCE),
    unit(&["MN"], 1e6, D::FORCE),
    unit(&["GN"], 1e9, D::FORCE),
    unit(&["dyn"], 1e-5, D::FORCE),
    unit(&["kgf", "kp"], STANDARD_GRAVITY, D::FORCE),
    unit(&["lbf"], POUND * STANDARD_GRAVITY, D::FORCE),
    unit(&["ohm", "Ω", "\u{2126}", "ohms"], 1.0, D::RESISTANCE),
    unit(&["mohm", "mΩ"], 1e-3, D::RESISTANCE),
    unit(&["kohm", "kΩ"], 1e3, D::RESISTANCE),
    unit(&["Mohm", "MΩ"], 1e6, D::RESISTANCE),
    unit(&["uohm", "uΩ"], 1e-6, D::RESISTANCE),
    // A bare A is left out: it would make a unit of the a in a heading such as u/a.
    unit(&["ampere", "amp"], 1.0, D::CURRENT),
    unit(&["mA"], 1e-3, D::CURRENT),
    unit(&["uA"], 1e-6, D::CURRENT),
    unit(&["nA"], 1e-9, D::CURRENT),
    unit(&["cP"], 1e-3, D::PRESSURE.times(D::TIME)),
    unit(&["uP"], 1e-7, D::PRESSURE.times(D::TIME)),
    unit(&["%"], 1e-2, D::NONE),
    unit(&["ppm"], 1e-6, D::NONE),
    // A detector's signal has no scale that matters, so a volt counts as 1.
    unit(&["V", "volt", "volts"], 1.0, D::NONE),
    unit(&["mV"], 1e-3, D::NONE),
    unit(&["µV", "μV", "uV"], 1e-6, D::NONE),
];

impl Symbol {
    /// The proper case of `name`, which is one of this symbol's names.
    pub fn spelling<'a>(&self, name: &'a str) -> &'a str {
        self.names.iter().copied().find(|known| known.eq_ignore_ascii_case(name)).unwrap_or(name)
    }
}

/// The letters of the SI prefixes, with u for micro.
const PREFIXES: &str = "qryzafpnumcdhkMGTPEZYRQ";
/// The symbols that take them.
const PREFIXED: [&str; 20] =
    ["K", "Pa", "bar", "Torr", "m", "L", "l", "g", "mol", "s", "Hz", "J", "cal", "W", "N", "ohm", "Ω", "A", "V", "P"];

/// The symbol of this name. Its case is forgiven, unless that would change an SI prefix or leaves one in doubt.
pub fn find(name: &str) -> Option<Symbol> {
    let exactly = |name: &str| SYMBOLS.iter().find(|symbol| symbol.names.contains(&name)).copied();
    exactly(name).or_else(|| match name {
        // No one measures a gas in millipascals, or a resonance in MHZ meaning millihertz.
        "mpa" | "Mpa" | "MPA" => exactly("MPa"),
        "MHZ" | "Mhz" => exactly("MHz"),
        "mhz" | "mPA" => None,
        _ => exactly(in_any_case(name).find(|known| keeps_its_prefix(name, known))?),
    })
}

/// The known names that differ from `name` only in case.
pub fn in_any_case(name: &str) -> impl Iterator<Item = &'static str> {
    SYMBOLS.iter().flat_map(|symbol| symbol.names).copied().filter(move |known| known.eq_ignore_ascii_case(name))
}

fn prefix_of(name: &str) -> Option<char> {
    let mut letters = name.chars();
    letters.next().filter(|first| PREFIXES.contains(*first) && PREFIXED.contains(&letters.as_str()))
}

/// `KPA` may be kPa, as K is no prefix. `ML` is not mL, and `MBAR` could be either mbar or Mbar.
fn keeps_its_prefix(written: &str, known: &str) -> bool {
    let Some(first) = written.chars().next() else { return false };
    match (prefix_of(written), prefix_of(known)) {
        (Some(own), other) => Some(own) == other,
        // Text in capitals says nothing of an M, and Nm3 is a normal cubic metre.
        (None, Some(_)) if matches!(first, 'M' | 'N') => false,
        (None, Some(prefix)) => first == prefix || !PREFIXES.contains(first),
        (None, None) => true,
    }
}
