//! The chemical potential along an isotherm of P(ρ), by the Gibbs–Duhem relation:
//!
//! ```text
//! μ = ∫ dP/ρ = P/ρ + ∫ P/ρ² dρ
//! ```
//!
//! Integrated by parts, it needs no slope, and the interpolation enters only through a small term.

use super::{local_polynomial, local_weights};

pub struct PressureCurve {
    /// Densities, rising, and pressures above `base`.
    nodes: Vec<(f64, f64)>,
    base: f64,
    /// How many nodes each local polynomial passes through.
    terms: usize,
    /// ∫ P/ρ² dρ up to each node.
    integrals: Vec<f64>,
}

impl PressureCurve {
    /// `nodes` are densities, strictly rising, with their pressures. There must be at least `terms`.
    pub fn new(nodes: &[(f64, f64)], terms: usize) -> Self {
        let base = nodes[nodes.len() / 2].1;
        let nodes = nodes.iter().map(|(density, pressure)| (*density, pressure - base)).collect();
        let mut curve = Self { nodes, base, terms, integrals: vec![0.0] };
        for index in 1..curve.nodes.len() {
            curve
                .integrals
                .push(curve.integrals[index - 1] + curve.integral(curve.nodes[index - 1].0, curve.nodes[index].0));
        }
        curve
    }

    pub fn pressure(&self, density: f64) -> f64 {
        self.base + local_polynomial(&self.nodes, self.terms, density)
    }

    /// The places of the nodes that the pressure at `density` comes from, each with its weight.
    pub fn weights(&self, density: f64) -> impl Iterator<Item = (usize, f64)> {
        local_weights(&self.nodes, self.terms, density)
    }

    /// dP/dρ.
    pub fn slope(&self, density: f64) -> f64 {
        let step = 1e-4 * density;
        (self.pressure(density + step) - self.pressure(density - step)) / (2.0 * step)
    }

    /// μ, apart from a constant, of a state whose pressure was measured.
    pub fn potential_of(&self, density: f64, pressure: f64) -> f64 {
        let below = self.nodes.partition_point(|(at, _)| *at <= density).saturating_sub(1);
        (pressure - self.base) / density + self.integrals[below] + self.integral(self.nodes[below].0, density)
    }

    pub fn potential(&self, density: f64) -> f64 {
        self.potential_of(density, self.pressure(density))
    }

    /// ∫ P/ρ² dρ within one interval, by the three-point Gauss rule.
    fn integral(&self, from: f64, to: f64) -> f64 {
        let (middle, half) = ((from + to) / 2.0, (to - from) / 2.0);
        let at = |density: f64| local_polynomial(&self.nodes, self.terms, density) / (density * density);
        let offset = half * 0.6f64.sqrt();
        half * (8.0 * at(middle) + 5.0 * (at(middle - offset) + at(middle + offset))) / 9.0
    }

    /// The density about which μ is antisymmetric, judged within 25 % of it and over at least 8 %.
    pub fn centre_of_antisymmetry(&self) -> Option<f64> {
        let (first, last) = (self.nodes.first()?.0, self.nodes.last()?.0);
        let lopsidedness = |centre: f64| {
            let reach = (0.25 * centre).min(centre - first).min(last - centre);
            let pair =
                |step: i32| [-1.0, 1.0].map(|side| self.potential(centre + side * reach * f64::from(step) / 16.0));
            (1..=16).flat_map(pair).sum::<f64>() - 32.0 * self.potential(centre)
        };
        let (mut low, mut high) = (first / 0.92, last / 1.08);
        if !(low < high && lopsidedness(low) < 0.0 && lopsidedness(high) > 0.0) {
            return None;
        }
        for _ in 0..50 {
            let middle = (low + high) / 2.0;
            *(if lopsidedness(middle) < 0.0 { &mut low } else { &mut high }) = middle;
        }
        Some(low)
    }
}
