//! The crossover model's potential and thermal properties, by the chain rule from its two parameters.

use num_dual::Dual;

use super::{Potential, Thermal};
use crate::physics::Real;
use crate::physics::crossover::{Crossover, State, Variables};

type Sloped<D> = Variables<Dual<D, f64>>;

/// A variable's slopes in the universal equation's temperature and density.
fn slopes<D: Real>([along, across]: &[Sloped<D>; 2], variable: fn(&Sloped<D>) -> Dual<D, f64>) -> [D; 2] {
    let jacobian = along.temperature.eps * across.density.eps - across.temperature.eps * along.density.eps;
    let (by_t, by_theta) = (variable(along).eps, variable(across).eps);
    [
        (by_t * across.density.eps - by_theta * along.density.eps) / jacobian,
        (by_theta * along.temperature.eps - by_t * across.temperature.eps) / jacobian,
    ]
}

impl<D: Real> Crossover<D> {
    pub(super) fn potential(self, state: State<D>) -> Potential<D> {
        let ([density, potential], sloped) = (self.scales(), state.with_slopes());
        let [by_temperature, by_density] = slopes(&sloped, |own| own.potential);
        Potential {
            value: potential * sloped[0].potential.re,
            by_density: potential * by_density / density,
            by_temperature: potential * by_temperature / self.g,
        }
    }

    /// What the term in ΔT² gives to the heat capacity.
    pub(super) fn background(self) -> D {
        let [density, potential] = self.scales();
        -density * potential * 2.0 / (self.g * self.g)
    }

    /// With `has_two_phases`, `state` is the saturated liquid, and it follows the coexistence curve as it is heated.
    pub(super) fn thermal(self, state: State<D>, has_two_phases: bool) -> Thermal<D> {
        let ([density, potential], sloped) = (self.scales(), state.with_slopes());
        let (own, energy) = (&sloped[0], density * potential);
        let heating =
            if has_two_phases { own.entropy.eps / own.temperature.eps } else { slopes(&sloped, |own| own.entropy)[0] };
        let delta_t = own.temperature.re * self.g;
        Thermal {
            free_energy: energy * own.free_energy.re - self.background() * delta_t * delta_t / 2.0,
            entropy: energy * own.entropy.re / self.g + self.background() * delta_t,
            heat_capacity: energy * heating / (self.g * self.g) + self.background(),
        }
    }
}
