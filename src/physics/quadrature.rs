//! Integrals from 0 to 1 by the tanh-sinh rule, which is untroubled by a singularity at either end
//! (Takahasi and Mori, Publ. RIMS Kyoto Univ. 9, 721 (1974)). Its nodes are fixed, so it integrates
//! dual numbers too.

use std::f64::consts::PI;
use std::sync::LazyLock;

use super::Real;

#[derive(Clone, Copy)]
pub struct Node {
    pub at: f64,
    /// 1 − `at`, to full precision.
    pub rest: f64,
    weight: f64,
}

static NODES: LazyLock<Vec<Node>> = LazyLock::new(|| {
    const STEP: f64 = 0.125;
    let node = |index: i32| {
        let t = f64::from(index) * STEP;
        let [at, rest] = [-1.0, 1.0].map(|sign: f64| 1.0 / (1.0 + (sign * PI * t.sinh()).exp()));
        Node { at, rest, weight: STEP * PI * t.cosh() * at * rest }
    };
    (-26..=26).map(node).collect()
});

pub fn integrate<D: Real>(integrand: impl Fn(Node) -> D) -> D {
    NODES.iter().map(|node| integrand(*node) * node.weight).sum()
}
