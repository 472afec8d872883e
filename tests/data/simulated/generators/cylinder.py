"""Simulates a steel cylinder's resonances in argon, and then in gases with a vibrational relaxation.

Run it in its own folder. It needs NumPy, SciPy and CoolProp.
"""
from pathlib import Path
from typing import NamedTuple

import CoolProp.CoolProp as coolprop
import numpy as np
from scipy.special import jnp_zeros, jv, jvp


class Mode(NamedTuple):
    l: int
    m: int
    n: int
    # What the ports do to its frequency.
    offset: float


MODES = [Mode(2, 0, 0, 3e-5), Mode(3, 0, 0, -4e-5), Mode(4, 0, 0, 1e-5), Mode(1, 1, 0, 5e-5), Mode(0, 0, 1, -2e-5), Mode(2, 0, 1, -3e-5)]
R = 8.31446261815324
LENGTH, RADIUS, EXPANSION = 0.14012, 0.03247, 15.9e-6
# τ at 1 atm and 300 K, which falls as 1/T.
RELAXATION_TIMES = {"Argon": 0.0, "R23": 400e-9, "CO2": 6e-6, "Oxygen": 20e-3, "Nitrogen": 1.0}
LINEAR = ["CO2", "Oxygen", "Nitrogen"]
# The g/f of the transducers.
EXCESS_LOSS = 1e-5


def resonance(fluid: str, T: float, P: float, mode: Mode) -> complex:
    """f + ig. Each wall has an admittance, and the wavenumbers along and across the axis are the complex roots for those."""
    gas = coolprop.AbstractState("HEOS", fluid)
    gas.update(coolprop.PT_INPUTS, P, T)
    M, cp, cv = gas.molar_mass(), gas.cpmolar(), gas.cvmolar()
    u, gamma = gas.speed_sound() * np.sqrt(R / gas.gas_constant()), cp / cv
    vibrational = max(gas.cp0molar() - (3.5 if fluid in LINEAR else 4) * gas.gas_constant(), 0)
    tau = RELAXATION_TIMES[fluid] * 300 / T * 101325 / (R * T * gas.rhomolar())
    L, a = np.array([LENGTH, RADIUS]) * (1 + EXPANSION * (T - 293.15) + 6e-9 * (T - 293.15) ** 2)
    root = ([0.0, *jnp_zeros(0, 3)] if mode.m == 0 else jnp_zeros(mode.m, 3))[mode.n]
    thermal, viscous = gas.conductivity() / gas.rhomolar() / cp, gas.viscosity() / gas.rhomass()
    jump = gas.conductivity() / P * np.sqrt(np.pi * M * T / 2 / R) / (gas.cp0molar() / R - 0.5)
    slip = gas.viscosity() / P * np.sqrt(np.pi * R * T / 2 / M)

    along, across = mode.l * np.pi / L + 0j, (root or 0.1) / a + 0j
    omega = u * np.hypot(mode.l * np.pi / L, root / a) + 0j
    for _ in range(40):
        k2, s = along**2 + across**2, 1j * omega
        heat, shear = (layer**2 / (layer + gap) for layer, gap in [(np.sqrt(thermal / s), jump), (np.sqrt(viscous / s), slip)])
        # (∂p/∂n)/p at each wall. Shear acts on the part of k² that lies along it.
        side = (gamma - 1) * heat * k2 + shear * (along**2 + (mode.m / a) ** 2)
        end = (gamma - 1) * heat * k2 + shear * across**2
        along = (mode.l * np.pi - 2 * np.arctan(end / along)) / L if mode.l else np.sqrt(-2 * end / L)
        x = across * a
        x -= (x * jvp(mode.m, x) - side * a * jv(mode.m, x)) / ((mode.m**2 / x - x) * jv(mode.m, x) - side * a * jvp(mode.m, x))
        across, lag = x / a, vibrational * s * tau / (1 + s * tau)
        stiffness = u * u * (cp - lag) / (cv - lag) / gamma + s * (4 / 3 * viscous + (gamma - 1) * thermal)
        omega = np.sqrt(stiffness * (along**2 + across**2))
    return omega / (2 * np.pi) * (1 + mode.offset + 1j * EXCESS_LOSS)


def rows(fluid: str, temperatures: list[int], pressures: range, random: np.random.Generator) -> list[str]:
    """T is read to 0.3 mK, f to 0.1 % of g, and g to 0.3 %. Only argon's modes are named."""
    lines = []
    for T, P, mode in ((T, P, mode) for T in temperatures for P in pressures for mode in MODES):
        F = resonance(fluid, T + 3e-4 * random.standard_normal(), 1e3 * P, mode)
        f, g = F.real + 1e-3 * F.imag * random.standard_normal(), F.imag * (1 + 3e-3 * random.standard_normal())
        label = f'"({mode.l},{mode.m},{mode.n})",' if fluid == "Argon" else ""
        lines.append(f"{T},{P},{label}{f:.4f},{g:.4f}")
    return lines


def transport_settings(fluid: str) -> list[str]:
    """What a handbook would give: the dilute gas's κ and η at 300 K, and their powers of T."""
    lines = ["# T_transport = 300 K"]
    for key, name, unit, power in [("L", "thermal_conductivity", "W/(m K)", "transport"), ("V", "viscosity", "Pa s", "viscosity")]:
        cold, middle, hot = (coolprop.PropsSI(key, "T", T, "P", 1e4, fluid) for T in (260, 300, 340))
        lines += [f"# {name} = {middle:.3g} ± {0.02 * middle:.1g} {unit}", f"# {power}_exponent = {np.log(hot / cold) / np.log(340 / 260):.2f}"]
    return lines


if __name__ == "__main__":
    random = np.random.default_rng(1)
    argon = [
        f"# Simulated, not measured: argon in a cylinder with L {1e3 * LENGTH:g} mm, a {1e3 * RADIUS:g} mm and α {1e6 * EXPANSION:g} ppm/K at 293.15 K.",
        "# method = cylinder-calibration", "# fluid = argon", "# T_dimensions = 293.15 K", "T (K),P (kPa),mode,f (Hz),g (Hz)",
        *rows("Argon", [260, 300, 340], range(600, 100, -200), random),
    ]
    refrigerant = [
        f"# Simulated, not measured: R23 in the same cylinder, with a relaxation time of {1e9 * RELAXATION_TIMES['R23']:g} ns × 300 K/T at 1 atm.",
        "# method = cylinder-modes", "# fluid = R23", *transport_settings("R23"), "T (K),P (kPa),f (Hz),g (Hz)",
        *rows("R23", [260, 280, 300, 320, 340], range(750, 0, -100), random),
    ]
    Path("../cylinder-argon.csv").write_text("\n".join(argon) + "\n")
    Path("../cylinder-r23.csv").write_text("\n".join(refrigerant) + "\n")
    for fluid in LINEAR:
        slower = [
            f"# Simulated, not measured: {fluid} in the same cylinder, with a relaxation time of {RELAXATION_TIMES[fluid]:g} s at 1 atm.",
            "# method = cylinder-modes", f"# fluid = {fluid}", *transport_settings(fluid), "T (K),P (kPa),f (Hz),g (Hz)",
            *rows(fluid, [300], range(800, 0, -200), random),
        ]
        Path(f"../cylinder-{fluid.lower()}.csv").write_text("\n".join(slower) + "\n")
