//! What a reader calls the columns that JSON and CSV know by their keys.

use crate::methods::METHODS;
use crate::report::Table;

/// `_{…}` is a subscript.
const SYMBOLS: &[(&str, &str)] = &[
    ("A0", "A₀"),
    ("a0", "a₀"),
    ("A1", "A₁"),
    ("A2", "A₂"),
    ("A3", "A₃"),
    ("A_minus1", "A₋₁"),
    ("a_w", "a_{w}"),
    ("alpha", "α"),
    ("B11", "B₁₁"),
    ("B12", "B₁₂"),
    ("b2", "b²"),
    ("B22", "B₂₂"),
    ("B_calc", "B_{calc}"),
    ("B_quantum", "quantum part of B"),
    ("beta", "β"),
    ("beta_a", "βₐ"),
    ("C111", "C₁₁₁"),
    ("C112", "C₁₁₂"),
    ("C122", "C₁₂₂"),
    ("C222", "C₂₂₂"),
    ("cp", "cₚ"),
    ("cp_cv", "cₚ/cᵥ"),
    ("cp_R", "cₚ⁰/R"),
    ("crossover", "Crossover"),
    ("cv", "cᵥ"),
    ("cv_singular", "singular part of cᵥ"),
    ("delta", "δ"),
    ("delta_a", "δₐ"),
    ("delta_mu", "Δμ"),
    ("delta_mu_calc", "Δμ_{calc}"),
    ("delta_rho", "Δρ"),
    ("delta_T", "ΔT"),
    ("difference_in_sigmas", "difference/σ"),
    ("dof_effective", "degrees of freedom"),
    ("epsilon_1", "ε₁"),
    ("epsilon_2", "ε₂"),
    ("eta", "η"),
    ("excess_half_width", "excess half-width"),
    ("f_doublet", "f of the doublet"),
    ("f_high", "highest f"),
    ("f_low", "lowest f"),
    ("f_middle", "middle f"),
    ("f_mean", "mean f"),
    ("f_singlet", "f of the singlet"),
    ("g_boundary_layer", "g of the boundary layer"),
    ("g_bulk", "g of the bulk"),
    ("g_calc", "g_{calc}"),
    ("g_ducts", "g of the ducts"),
    ("g_measured", "measured g"),
    ("g_relaxation", "g of the relaxation"),
    ("gamma", "γ"),
    ("gamma_a", "γₐ"),
    ("Gamma_ratio", "Γ/Γ′"),
    ("heat_of_vaporisation", "ΔH"),
    ("im", "quadrature"),
    ("im_calc", "fitted quadrature"),
    ("K_T", "K_{T}"),
    ("largest_delta_T", "largest |ΔT|"),
    ("linear_model", "Linear Model"),
    ("N0", "N₀"),
    ("N_j", "cell constant"),
    ("nbs", "NBS"),
    ("nu", "ν"),
    ("outlier", "suspect"),
    ("P_calc", "P_{calc}"),
    ("Pc", "P_{c}"),
    ("R_zero_current", "R at zero current"),
    ("re", "in phase"),
    ("re_calc", "fitted in phase"),
    ("reduced_chi2", "reduced χ²"),
    ("residual", "residual/σ"),
    ("rho", "ρ"),
    ("rho_c", "ρ_{c}"),
    ("rho_calc", "ρ_{calc}"),
    ("rho_liquid", "ρ of the liquid"),
    ("rho_vapor", "ρ of the vapour"),
    ("rms", "RMS deviation"),
    ("rms_deviation", "RMS deviation"),
    ("self_heating", "self-heating"),
    ("shift_over_sigma", "shift/σ"),
    ("sigma", "σ"),
    ("sigma_all_free", "σ with all free"),
    ("sigma_P_gauge", "σ(P) from the gauge"),
    ("sigma_rho_constants", "σ(ρ) from the constants"),
    ("sigma_Z_constants", "σ(Z) from the constants"),
    ("T90", "T₉₀"),
    ("T_cell", "T of the cell"),
    ("T_minus_T90", "T − T₉₀"),
    ("T_over_Tw", "T/T_{w}"),
    ("T_reduced", "kT/ε"),
    ("tau", "τ"),
    ("tau_1atm", "τ at 1 atm"),
    ("tau_rho", "τρ"),
    ("Tc", "T_{c}"),
    ("theta", "θ"),
    ("truncation_B", "change of B at the next order"),
    ("two_phase", "two-phase"),
    ("u0", "u₀"),
    ("u_calc", "u_{calc}"),
    ("u_over_a", "u/a"),
    ("u_series", "u from the series"),
    ("W_r", "W_{r}"),
    ("x0", "x₀"),
    ("x1", "x₁"),
    ("Z_calc", "Z_{calc}"),
];

/// The symbol for a key, if it has one.
pub fn symbol_of(key: &str) -> Option<String> {
    let own = |key: &str| SYMBOLS.iter().find(|(own, _)| *own == key).map(|(_, symbol)| (*symbol).to_owned());
    let of_sigma = || {
        let of = key.strip_prefix("sigma_").filter(|of| of.chars().all(char::is_alphanumeric) || own(of).is_some())?;
        Some(format!("σ({})", own(of).unwrap_or_else(|| of.to_owned())))
    };
    own(key).or_else(of_sigma)
}

/// The heading of a column that has no symbol. `mean_deviation` is "mean deviation", and anything but a key stays as it is.
pub fn in_words(key: &str, table: &Table) -> String {
    // A budget has a column for each uncertain setting.
    let (name, rest) = key.split_at(key.find([' ', '[']).unwrap_or(key.len()));
    let mut settings =
        METHODS.iter().filter(|_| table.column("combined").is_some()).flat_map(|own| own.physical_settings());
    if let Some(setting) = settings.find(|setting| setting.name() == name) {
        return format!("{}{rest}", setting.label());
    }
    // The columns of a comparison are named by the user.
    let is_key = key.chars().all(|c| c.is_ascii_lowercase() || c == '_') && table.id != "comparison";
    if is_key { key.replace('_', " ") } else { key.to_owned() }
}
