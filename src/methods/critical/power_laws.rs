//! The exponents and amplitudes of a scaled equation, and the constants of its equivalent in the other form.

use num_dual::Dual64;

use super::constants::{E1, E2};
use super::linear_values::{AMPLITUDE, B2};
use crate::engine::{NamedValue, Outputs, ParameterInfo, Varied, derived};
use crate::physics::scaling::{Amplitudes, ScaledEquation};
use crate::report::{Table, Warning};
use crate::uncertainty::Uncertain;
use crate::units::Unit;

type Equation = ScaledEquation<Dual64>;

pub const NU: ParameterInfo =
    derived("nu", "ν", "The exponent of the correlation length, by hyperscaling: 3ν = 2 − α.");
pub const ETA: ParameterInfo =
    derived("eta", "η", "The exponent of the correlation function, by hyperscaling: (2 − η)/3 = (δ − 1)/(δ + 1).");

const LAWS: [ParameterInfo; 12] = [
    derived("alpha", "α", "The exponent of the heat capacity, 2 − β(δ + 1)."),
    derived("gamma", "γ", "The exponent of the compressibility, β(δ − 1)."),
    NU,
    ETA,
    derived("B", "B", "The coexistence curve is Δρ = ±B |ΔT|^β."),
    derived("D", "D", "The critical isotherm is Δμ = ±D |Δρ|^δ."),
    derived("Gamma", "Γ", "On the critical isochore, ρ*² K_T* = Γ ΔT^−γ."),
    derived("Gamma_prime", "Γ′", "On the coexistence curve, ρ*² K_T* = Γ′ |ΔT|^−γ."),
    derived("Gamma_ratio", "Γ/Γ′", "The universal ratio of the compressibility's amplitudes."),
    derived("A_plus", "A⁺", "On the critical isochore above Tc, Cv*/T* goes as (A⁺/α) ΔT^−α."),
    derived("A_I_minus", "A⁻ (I)", "The same in one phase, along the coexistence curve."),
    derived("A_II_minus", "A⁻ (II)", "The same in two phases, on the critical isochore."),
];

/// In the order of [`LAWS`].
fn law_values(equation: &Equation) -> [Dual64; 12] {
    let Amplitudes { coexistence, isotherm, compressibility: [above, below], heat_capacity: [plus, one, two] } =
        equation.amplitudes();
    let [alpha, gamma, nu, eta] = [equation.alpha(), equation.gamma(), equation.nu(), equation.eta()];
    [alpha, gamma, nu, eta, coexistence, isotherm, above, below, above / below, plus, one, two]
}

pub fn laws(equation: &Varied<Equation>) -> Vec<NamedValue> {
    let values = equation.map(law_values);
    let law = |(index, info): (usize, &ParameterInfo)| {
        // The crossover model's ratios are universal, and only rounding is left of their errors.
        let number = values.uncertain(|values| values[index]);
        let is_universal = number.sigma().is_some_and(|sigma| sigma < 1e-12 * number.value.abs());
        info.result(if is_universal { Uncertain::exact(number.value) } else { number }, &Unit::one())
    };
    LAWS.iter().enumerate().map(law).collect()
}

/// The exponents, the amplitudes and for a pure power law the other form's constants.
pub fn results(equation: &Varied<Equation>) -> Vec<NamedValue> {
    let (mut results, one) = (laws(equation), Unit::one());
    let equivalent = |info: ParameterInfo, help| ParameterInfo { help, ..info };
    if let ScaledEquation::Crossover(_) = equation.central {
        return results;
    }
    if let ScaledEquation::Nbs(_) = equation.central {
        const HELP: &str =
            "Of the equivalent Linear Model, which has the same exponents, B and D, and Γ too if any has.";
        let linear = equation.map(Equation::as_linear_model);
        results.push(linear.result(&equivalent(AMPLITUDE, HELP), &one, |(_, a)| *a));
        results.push(linear.result(&equivalent(B2, HELP), &one, |(model, _)| model.b2));
    } else {
        const HELP: &str = "Of the equivalent NBS equation, which has the same exponents, B, D and Γ.";
        let nbs = equation.map(Equation::as_nbs);
        results.push(nbs.result(&equivalent(E1, HELP), &one, |nbs| nbs.e1));
        results.push(nbs.result(&equivalent(E2, HELP), &one, |nbs| nbs.e2));
    }
    results
}

/// The exponents and amplitudes among `outputs`.
pub fn table(outputs: &Outputs) -> Table {
    let laws = || LAWS.iter().filter_map(|law| outputs.value(law.name));
    Table::new("amplitudes", "Amplitudes")
        .plain("name", laws().map(|law| law.name.as_str()))
        .plain("value", laws().map(|law| law.number.value))
        .plain("sigma", laws().map(|law| law.number.sigma()))
}

/// A note if an NBS equation has no exact equivalent.
pub fn note(equation: &ScaledEquation<f64>) -> Option<Warning> {
    let ScaledEquation::Nbs(own) = equation else { return None };
    let (model, a) = equation.as_linear_model();
    ((ScaledEquation::Linear { model, a }.as_nbs().e2 / own.e2 - 1.0).abs() > 1e-6).then(|| {
        Warning::note(
            "no Linear Model has both this D and this Γ, so a and b2 are those of the restricted one with this D",
        )
    })
}
