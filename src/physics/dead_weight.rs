//! The pressure under a dead-weight gauge (Sullivan, dissertation, University of Michigan, 1966, Eqs. 68 to 80).

/// Of mercury at 0 °C, in kg/m³.
const MERCURY_DENSITY: f64 = 13_595.1;

#[derive(Clone, Copy)]
pub struct Piston {
    /// A₀, at zero pressure and the reference temperature.
    pub area: f64,
    /// b, the relative change of area with pressure.
    pub distortion: f64,
    /// The height of oil between the gauge and the null indicator.
    pub oil_head: f64,
}

pub struct Gauge {
    pub gravity: f64,
    /// The density of air over that of the standards to which the masses refer.
    pub buoyancy: f64,
    /// C, the relative change of area with temperature.
    pub expansion: f64,
    pub oil_density: f64,
    /// The fraction by which the gas's pressure exceeds the oil's at the indicator's null.
    pub null_offset: f64,
}

impl Gauge {
    /// The pressure of a column of mercury, read or corrected at 0 °C.
    pub fn barometer(&self, height: f64) -> f64 {
        MERCURY_DENSITY * self.gravity * height
    }

    /// P = m g (1 − ρ_air/ρ_brass) / [A₀ (1 + bP)(1 + CΔT)] + ρ_oil g h + `added`, and the null indicator's share.
    /// `added` is the barometer and the trim weights.
    pub fn pressure(&self, piston: Piston, mass: f64, warming: f64, added: f64) -> f64 {
        let undistorted =
            mass * self.gravity * (1.0 - self.buoyancy) / (piston.area * (1.0 + self.expansion * warming));
        let rest = self.oil_density * self.gravity * piston.oil_head + added;
        // bP is of the order of 1e-4, and each pass gains as much.
        let balanced =
            (0..8).fold(undistorted + rest, |pressure, _| undistorted / (1.0 + piston.distortion * pressure) + rest);
        balanced * (1.0 + self.null_offset)
    }
}
