//! The points beside the potential, its covolume and its quantum parameter.

use super::model::LennardJonesModel;
use crate::engine::{Evaluation, Outputs, Rows, derived};
use crate::methods::burnett::virial_entries::VirialEntry;
use crate::units::Unit;

impl LennardJonesModel {
    pub(super) fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let (gas, unit, entries) = (self.gas(at.values), &self.volume_unit, || self.entries.iter());
        let deviation = |entry: &VirialEntry| entry.values[0] - gas.second_virial(entry.temperature);
        let outliers = at.outliers_among(entries().map(|entry| !entry.origin.masked));
        let table = Rows::of_inputs("points", "Points", entries().map(|entry| entry.origin))
            .quantity("T", &self.temperature_unit, entries().map(|entry| entry.temperature))
            .plain("T_reduced", entries().map(|entry| entry.temperature / gas.depth))
            .quantity("B", unit, entries().map(|entry| entry.values[0]))
            .quantity("B_calc", unit, entries().map(|entry| gas.second_virial(entry.temperature)))
            .quantity(
                "B_quantum",
                unit,
                entries().map(|entry| gas.contributions(entry.temperature)[1..].iter().sum::<f64>()),
            )
            .plain(
                "residual",
                entries().map(|entry| deviation(entry) / if self.is_weighted { entry.sigmas[0] } else { at.scatter }),
            )
            .plain("outlier", outliers.iter().copied())
            .plain("masked", entries().map(|entry| entry.origin.masked));

        let mut values = vec![at.derive(&derived("b0", "b₀", "The covolume, 2π N_A σ³/3."), unit, |values| {
            self.gas(values).covolume()
        })];
        let de_boer = derived("Lambda", "Λ", "De Boer's quantum parameter, h/(σ √(mε)).");
        values.extend(self.quantum.map(|_| at.derive(&de_boer, &Unit::one(), |values| self.gas(values).de_boer())));
        Outputs { values, tables: vec![table], ..Outputs::default() }
    }
}
