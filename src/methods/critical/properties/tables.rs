//! The properties at chosen states, and along the coexistence curve.

use super::{PROPERTIES, is_in_range, properties};
use crate::engine::Varied;
use crate::error::Result;
use crate::methods::critical::fluid::{CriticalFluid, FittedFluid};
use crate::methods::critical::gravity::Gravity;
use crate::report::Table;
use crate::units::{Dimension, Unit};
use num_dual::{Dual64, DualNum};

impl FittedFluid {
    pub(super) fn states_table(&self, states: &[[f64; 2]]) -> Result<Table> {
        let reduced = || states.iter().map(|[temperature, density]| self.reduced(*temperature, *density));
        let equation = self.fluid.central.equation.plain();
        // The reduced properties, then K_T and the singular part of c_v.
        let row = |&[temperature, density]: &[f64; 2]| {
            self.fluid.map(|fluid| {
                let own = properties(fluid, temperature, density);
                let specific = fluid.pressure * temperature / (fluid.temperature.powi(2) * density);
                (own, [own[1] * (fluid.density / density).powi(2) / fluid.pressure, own[2] * specific])
            })
        };
        let rows: Vec<Varied<_>> = states.iter().map(row).collect();
        let mut table = Table::new("properties", "Properties")
            .quantity("T", &self.units.temperature, states.iter().map(|[temperature, _]| *temperature))
            .quantity("rho", &self.units.density, states.iter().map(|[_, density]| *density))
            .plain("delta_T", reduced().map(|[delta_t, _]| delta_t))
            .plain("delta_rho", reduced().map(|[_, delta_rho]| delta_rho))
            .plain("two_phase", reduced().map(|[delta_t, delta_rho]| delta_rho.abs() < equation.boundary(delta_t)));
        for (index, property) in PROPERTIES.iter().enumerate() {
            table = table.measured(
                property.name,
                &Unit::one(),
                rows.iter().map(|row| row.uncertain(|(own, _)| own[index])),
            );
        }
        if self.fluid.central.pressure.re.is_finite() && !self.units.density.is_one() {
            let specific = Dimension::PRESSURE.per(Dimension::TEMPERATURE).per(self.units.density.dimension());
            for (index, (name, unit)) in
                [("K_T", Unit::parse("1/MPa")?), ("cv_singular", Unit::si(specific))].into_iter().enumerate()
            {
                table = table.measured(name, &unit, rows.iter().map(|row| row.uncertain(|(_, own)| own[index])));
            }
        }
        Ok(table.plain("in_range", reduced().map(is_in_range)))
    }

    /// At the table's temperatures below Tc, or else at a ladder of them.
    pub(super) fn coexistence_table(&self, temperatures: &[f64], cell: Option<&Gravity>) -> Table {
        let (critical, equation) = (self.fluid.central.temperature.re, self.fluid.central.equation.plain());
        let mut below: Vec<f64> = temperatures.iter().copied().filter(|temperature| *temperature < critical).collect();
        if below.len() < 3 {
            below.extend([3e-3, 3e-4, 3e-5, 1e-5].map(|distance| critical * (1.0 - distance)));
            below.sort_by(f64::total_cmp);
        }
        let delta_t = |fluid: &CriticalFluid<Dual64>, temperature: f64| fluid.reduce(temperature, 0.0)[0];
        let column = |function: &dyn Fn(&CriticalFluid<Dual64>, Dual64) -> Dual64| -> Vec<_> {
            below
                .iter()
                .map(|&temperature| self.fluid.uncertain(|fluid| function(fluid, delta_t(fluid, temperature))))
                .collect()
        };
        let distances = || below.iter().map(|temperature| temperature / critical - 1.0);
        let table = Table::new("coexistence", "Coexistence")
            .quantity("T", &self.units.temperature, below.iter().copied())
            .plain("delta_T", distances())
            .measured(
                "rho_liquid",
                &self.units.density,
                column(&|fluid, delta_t| fluid.density * (fluid.equation.boundary(delta_t) + 1.0)),
            )
            .measured(
                "rho_vapor",
                &self.units.density,
                column(&|fluid, delta_t| fluid.density * (-fluid.equation.boundary(delta_t) + 1.0)),
            )
            .measured(
                "compressibility",
                &Unit::one(),
                column(&|fluid, delta_t| fluid.equation.saturated_potential(delta_t).by_density.recip()),
            )
            .measured(
                "heat_capacity",
                &Unit::one(),
                column(&|fluid, delta_t| fluid.equation.saturated_thermal(delta_t).heat_capacity),
            )
            .plain("in_range", distances().map(|delta_t| is_in_range([delta_t, equation.boundary(delta_t)])));
        match cell {
            Some(cell) => {
                table.plain("gravity_shift", distances().map(|delta_t| cell.0.coexistence_shift(&equation, delta_t)))
            }
            None => table,
        }
    }
}
