//! The functions of temperature that a virial equation gives.

use num_dual::Dual64;

use super::model::VirialSurfaceModel;
use crate::physics::virial_functions::Gas;
use crate::units::{Dimension, Unit};

/// The equation, with the mole fraction of each composition.
pub type Equation = (Gas<Dual64>, Vec<Dual64>);

/// A function of temperature to draw and tabulate.
pub struct Function {
    pub id: &'static str,
    pub symbol: &'static str,
    pub unit: Unit,
    /// Whether it differs between a mixture's compositions.
    pub varies: bool,
    pub value: fn(&Gas<Dual64>, f64, Dual64) -> Dual64,
}

fn cross<const INDEX: usize>(gas: &Gas<Dual64>, temperature: f64, _: Dual64) -> Dual64 {
    if let Gas::Binary { cross, .. } = gas { cross[INDEX].at(temperature).value } else { f64::NAN.into() }
}

fn of_component<const GAS: usize, const INDEX: usize>(gas: &Gas<Dual64>, temperature: f64, _: Dual64) -> Dual64 {
    if let Gas::Binary { components, .. } = gas {
        components[GAS].virials[INDEX].value(temperature)
    } else {
        f64::NAN.into()
    }
}

fn virial<const INDEX: usize>(gas: &Gas<Dual64>, temperature: f64, x1: Dual64) -> Dual64 {
    gas.at(temperature, x1).virials[INDEX].value
}

fn acoustic<const INDEX: usize>(gas: &Gas<Dual64>, temperature: f64, x1: Dual64) -> Dual64 {
    gas.at(temperature, x1).acoustic_virials()[INDEX]
}

impl VirialSurfaceModel {
    /// Those that this gas has, in the order of the panes.
    pub fn functions(&self, gas: &Gas<Dual64>) -> Vec<Function> {
        let (volume, pascal) = (&self.volume_unit, Unit::si(Dimension::PRESSURE));
        let function = |id, symbol, unit, varies, value| Function { id, symbol, unit, varies, value };
        let mut functions = vec![
            function("B12", "B₁₂", volume.clone(), false, cross::<0>),
            function("B", "B", volume.clone(), true, virial::<0>),
            function("beta_a", "βₐ", volume.clone(), true, acoustic::<0>),
            function("C", "C", volume.pow(2), true, virial::<1>),
            function("C112", "C₁₁₂", volume.pow(2), false, cross::<1>),
            function("C122", "C₁₂₂", volume.pow(2), false, cross::<2>),
            function("D", "D", volume.pow(3), true, virial::<2>),
            function("gamma_a", "γₐ", volume.times(&pascal, -1), true, acoustic::<1>),
            function("delta_a", "δₐ", volume.times(&pascal, -2), true, acoustic::<2>),
        ];
        let layout = &self.surface.layout;
        for index in layout.free_components() {
            functions.extend(if index == 0 {
                [
                    function("B11", "B₁₁", volume.clone(), false, of_component::<0, 0>),
                    function("C111", "C₁₁₁", volume.pow(2), false, of_component::<0, 1>),
                ]
            } else {
                [
                    function("B22", "B₂₂", volume.clone(), false, of_component::<1, 0>),
                    function("C222", "C₂₂₂", volume.pow(2), false, of_component::<1, 1>),
                ]
            });
        }
        if layout.has_quadratic_third {
            functions.retain(|function| !["C111", "C112", "C122", "C222"].contains(&function.id));
        }
        if layout.fits_heat_capacity() {
            functions.push(function("cp_R", "cp⁰/R", Unit::one(), true, |gas, temperature, x1| {
                gas.at(temperature, x1).ideal_heat_capacity + 1.0
            }));
        }
        let probe = self.isotherms.temperature(0);
        functions.retain(|function| {
            (function.value)(gas, probe, 0.5.into()).re.is_finite() && (function.id != "D" || layout.has_fourth())
        });
        functions
    }
}
