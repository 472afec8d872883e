//! Where each built-in property comes from, and where it holds. A reference equation brings its own from its data file.

use crate::units::format::significant;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Source {
    /// For a legend or a sentence.
    pub label: &'static str,
    pub citation: &'static str,
    /// The lowest and the highest, in K.
    pub temperatures: [f64; 2],
    /// In Pa. `None` for a property of the dilute gas.
    pub highest_pressure: Option<f64>,
    /// Whether its error is far below that of any measurement that Isotherm reduces.
    pub is_nearly_exact: bool,
}

impl Source {
    const fn new(label: &'static str, temperatures: [f64; 2], citation: &'static str) -> Self {
        Self { label, citation, temperatures, highest_pressure: None, is_nearly_exact: false }
    }

    const fn nearly_exact(self) -> Self {
        Self { is_nearly_exact: true, ..self }
    }

    pub fn covers(&self, temperature: f64) -> bool {
        // A change of unit must not push a limit out of its own range.
        let [low, high] = self.temperatures;
        (low * (1.0 - 1e-12)..=high * (1.0 + 1e-12)).contains(&temperature)
    }

    pub fn covers_state(&self, temperature: f64, pressure: f64) -> bool {
        self.covers(temperature) && self.highest_pressure.is_none_or(|highest| pressure <= highest * (1.0 + 1e-12))
    }

    /// "90.352 to 675 K, up to 900 MPa".
    pub fn range(&self) -> String {
        let [low, high] = self.temperatures.map(|limit| significant(limit, 6));
        match self.highest_pressure {
            Some(highest) => format!("{low} to {high} K, up to {} MPa", significant(highest / 1e6, 6)),
            None => format!("{low} to {high} K"),
        }
    }

    /// Says that `what` lies outside its range.
    pub fn extrapolation(&self, what: &str) -> String {
        format!("{what} outside the reference's range of {}, so it is extrapolated: {}", self.range(), self.label)
    }
}

const HELIUM_CITATION: &str = "calculated for Isotherm from the potential of Czachorowski et al., Phys. Rev. A 102, 042810 (2020), with the phase shifts of Garberoglio (TAPPS)";

pub const HELIUM: Source =
    Source::new("ab initio potential of Czachorowski et al. (2020)", [2.0, 1500.0], HELIUM_CITATION).nearly_exact();

pub const NEON: Source = Source::new(
    "ab initio potential of Hellmann et al. (2021)",
    [20.0, 1500.0],
    "calculated for Isotherm from the potential of Hellmann et al. (2021), doi:10.1063/5.0047999, with the phase shifts of Garberoglio (TAPPS)",
);

pub const ARGON: Source = Source::new(
    "ab initio potential of Jäger et al. (2009)",
    [80.0, 1500.0],
    "calculated for Isotherm from the potential of Jäger, Hellmann, Bich and Vogel (2009), with the parameters in doi:10.1080/00268976.2010.507557",
);

pub const ARGON_TRANSPORT: Source = Source::new(
    "ab initio potential of Lang et al. (2024)",
    [80.0, 1500.0],
    "calculated for Isotherm from the potential of Lang et al., Phys. Rev. A 109, 052803 (2024), with the phase shifts of Garberoglio (TAPPS)",
);

/// Its range is where its B agrees with that of [`ARGON`].
pub const ARGON_VIRIALS: Source = Source::new(
    "ab initio series of Jäger et al. (2011)",
    [83.8, 1500.0],
    "Jäger, Hellmann, Bich and Vogel, J. Chem. Phys. 135, 084308 (2011)",
);

pub const KRYPTON: Source = Source::new(
    "ab initio potential of Jäger et al. (2016)",
    [110.0, 1500.0],
    "calculated for Isotherm from the potential of Jäger, Hellmann, Bich and Vogel (2016), doi:10.1063/1.4943959",
);

pub const XENON: Source = Source::new(
    "ab initio potential of Hellmann et al. (2017)",
    [150.0, 1500.0],
    "calculated for Isotherm from the potential of Hellmann, Jäger and Bich (2017), doi:10.1063/1.4994267",
);

pub const ATOMIC_WEIGHTS: Source =
    Source::new("standard atomic weights", [0.0, f64::INFINITY], "the standard atomic weights, for natural isotopes");

pub const MONATOMIC: Source =
    Source::new("a monatomic gas", [0.0, 5000.0], "c_p⁰ = 5R/2 for atoms in their ground state").nearly_exact();

/// Its range is that of its measurements, 217 to 303 K, rounded outward.
pub const MOLDOVER: Source = Source::new(
    "Moldover et al. (1999)",
    [210.0, 310.0],
    "Moldover, Boyes, Meyer and Goodwin, J. Res. NIST 104, 11 (1999)",
);

pub const HURLY: Source =
    Source::new("Hurly et al. (1996)", [210.0, 400.0], "Hurly, Schmidt, Boyes and Moldover, NIST (1996)");
