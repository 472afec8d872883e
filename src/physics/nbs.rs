//! The NBS scaled equation of Vicentini-Missoni, Levelt Sengers and Green.
//!
//! Levelt Sengers, Greer and Sengers, J. Phys. Chem. Ref. Data 5, 1 (1976), sections 2.4, 2.5 and 3.1:
//!
//! ```text
//! Δμ = Δρ |Δρ|^(δ−1) h,   h = E1 y (1 + E2 y^(2β))^((γ−1)/2β),   y = (x + x0)/x0,   x = ΔT/|Δρ|^(1/β)
//! ```

use super::Real;
use super::observation::ReducedErrors;
use super::quadrature::integrate;
use super::scaling::{Potential, Thermal};

#[derive(Clone, Copy, Debug)]
pub struct Nbs<D> {
    pub beta: D,
    pub delta: D,
    pub x0: D,
    pub e1: D,
    pub e2: D,
}

/// A one-phase state.
#[derive(Clone, Copy, Debug)]
pub struct Scaled<D> {
    pub delta_rho: D,
    /// |Δρ|, kept just off zero, where x is infinite.
    size: D,
    /// (x + x0)/x0.
    pub y: D,
}

impl<D: Real> Nbs<D> {
    pub fn gamma(&self) -> D {
        self.beta * (self.delta - 1.0)
    }

    /// p = 2β/(γ − 1), the power that makes G = (h/y)^p a straight line in y^(2β).
    pub fn power(&self) -> D {
        self.beta * 2.0 / (self.gamma() - 1.0)
    }

    /// There is no state in the two-phase region or at the critical point.
    pub fn locate(&self, delta_t: D, delta_rho: D) -> Option<Scaled<D>> {
        let size = if delta_rho.re().abs() < 1e-12 { D::from(1e-12) } else { delta_rho.abs() };
        let y = delta_t / (self.x0 * size.powd(self.beta.recip())) + 1.0;
        (y.re() > 0.0 && (delta_t.re() != 0.0 || delta_rho.re() != 0.0)).then_some(Scaled { delta_rho, size, y })
    }

    /// The liquid side of the coexistence curve at ΔT < 0.
    pub fn saturated(&self, delta_t: D) -> Scaled<D> {
        let size = (-delta_t / self.x0).powd(self.beta);
        Scaled { delta_rho: size, size, y: D::from(1e-100) }
    }

    /// h and its first two derivatives in y.
    fn shape(&self, y: D) -> [D; 3] {
        let (gamma, exponent) = (self.gamma(), self.power().recip());
        let u = self.e2 * y.powd(self.beta * 2.0);
        let (w, rise) = (u + 1.0, gamma * u + 1.0);
        let base = self.e1 * w.powd(exponent - 1.0);
        [base * w * y, base * rise, base * self.beta * 2.0 * (u / w) / y * ((exponent - 1.0) * rise + gamma * w)]
    }

    /// Δμ and its slopes (Eqs. 2.27 and 2.28).
    pub fn potential(&self, Scaled { delta_rho, size, y }: Scaled<D>) -> Potential<D> {
        let [h, slope, _] = self.shape(y);
        let scale = size.powd(self.delta - 1.0);
        Potential {
            value: delta_rho * scale * h,
            by_density: scale * (self.delta * h - (y - 1.0) * slope / self.beta),
            by_temperature: delta_rho * scale * slope / (self.x0 * size.powd(self.beta.recip())),
        }
    }

    /// The singular free energy |Δρ|^(δ+1) a and its derivatives (Eqs. 2.29 to 2.32). With z = x/x0, Eq. 2.20
    /// and its derivative give a and a′ from a″, so that one integral serves all three.
    pub fn thermal(&self, Scaled { size, y, .. }: Scaled<D>) -> Thermal<D> {
        let (alpha, z) = (-self.beta * (self.delta + 1.0) + 2.0, y - 1.0);
        let [h, slope, _] = self.shape(y);
        let second = self.free_energy_curvature(alpha, y);
        let first = (self.beta * slope + z * second) / (-alpha + 1.0);
        let (scale, width) = (size.powd(self.delta + 1.0), self.x0 * size.powd(self.beta.recip()));
        Thermal {
            free_energy: scale * (self.beta * h + z * first) / (-alpha + 2.0),
            entropy: -scale * first / width,
            heat_capacity: -scale * second / (width * width),
        }
    }

    /// a″(z) = −β ∫₀¹ s^(α−1) h″(zs) ds, from Eq. 2.24.
    fn free_energy_curvature(&self, alpha: D, y: D) -> D {
        let bend = |y: D| self.shape(y)[2];
        if y.re() <= 2.0 {
            // The part that is singular at s = 0 is integrated exactly.
            let central = bend(D::from(1.0));
            let rest = integrate(|s| (bend(y * s.at + s.rest) - central) * ((alpha - 1.0) * s.at.ln()).exp());
            return -self.beta * (central / alpha + rest);
        }
        // Beyond z = 1 the variable is t = z^(−2β), in which the integrand stays finite up to the critical isochore.
        let (z, double) = (y - 1.0, self.beta * 2.0);
        let end = z.powd(-double);
        let far = integrate(|s| {
            let t = end * s.rest + s.at;
            let along = t.powd(-double.recip());
            along.powd(alpha) * bend(along + 1.0) / t
        });
        z.powd(-alpha) * (self.free_energy_curvature(alpha, D::from(2.0)) - far * (-end + 1.0) / 2.0)
    }

    /// A measured G = [|Δμ|/(|Δρ|^δ y)]^p, and its standard uncertainty (Eqs. 4.40 and 4.43, kept finite at Tc):
    ///
    /// ```text
    /// (σ_G/pG)² = (σ_T/(x0 |Δρ|^(1/β) y))² + (σ_ρ (δ − (y − 1)/(βy))/Δρ)² + (σ_μ/Δμ)²
    /// ```
    pub fn measured_ordinate(&self, Scaled { size, y, .. }: Scaled<D>, delta_mu: f64, errors: ReducedErrors) -> [D; 2] {
        let ordinate = ((size.powd(self.delta) * y).recip() * delta_mu.abs()).powd(self.power());
        let from_temperature = (self.x0 * size.powd(self.beta.recip()) * y).recip() * errors.temperature;
        let from_density = (self.delta - (y - 1.0) / (self.beta * y)) / size * errors.density;
        let relative = from_temperature.powi(2) + from_density.powi(2) + (errors.potential / delta_mu).powi(2);
        [ordinate, ordinate * self.power() * relative.sqrt()]
    }

    /// G = E1^p (1 + E2 y^(2β)) (Eq. 4.41).
    pub fn ordinate(&self, y: D) -> D {
        self.e1.powd(self.power()) * (self.e2 * y.powd(self.beta * 2.0) + 1.0)
    }
}
