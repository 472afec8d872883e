//! Each fluid's constants, and the universal exponents.

use num_dual::Dual64;

use super::model::Universality;
use crate::engine::{Outputs, Rows};
use crate::methods::critical::constants::{BETA, DELTA};
use crate::methods::critical::power_laws::{ETA, NU};
use crate::physics::scaling::ScaledEquation;
use crate::uncertainty::Uncertain;
use crate::units::Unit;

type Constant = fn(&ScaledEquation<Dual64>) -> Dual64;

const CONSTANTS: [(&str, Constant); 9] = [
    ("beta", ScaledEquation::beta),
    ("delta", ScaledEquation::delta),
    ("alpha", ScaledEquation::alpha),
    ("gamma", ScaledEquation::gamma),
    ("nu", ScaledEquation::nu),
    ("eta", ScaledEquation::eta),
    ("x0", ScaledEquation::x0),
    ("D", |equation| equation.amplitudes().isotherm),
    ("Gamma_ratio", |equation| equation.amplitudes().compressibility[0] / equation.amplitudes().compressibility[1]),
];

pub fn outputs(Universality { fluids, preset, universal }: &Universality) -> Outputs {
    let (one, names) = (Unit::one(), || fluids.iter().map(|(name, _)| name.clone()));
    let mut rows = Rows::new("fluids", "Fluids").keyed(names()).plain("analysis", names());
    for (name, constant) in CONSTANTS {
        rows = rows.measured(
            name,
            &one,
            fluids.iter().map(|(_, gas)| gas.fluid.uncertain(|fluid| constant(&fluid.equation))),
        );
    }
    let values = vec![
        BETA.given(preset.beta, &one),
        DELTA.given(preset.delta, &one),
        NU.result(Uncertain::unknown(universal.nu()), &one),
        ETA.result(Uncertain::unknown(universal.eta()), &one),
    ];
    Outputs { values, tables: vec![rows], ..Outputs::default() }
}
