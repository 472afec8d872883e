"""Simulates helium in a copper quasi-sphere: microwave triplets, and acoustic sweeps with a thermometer's readings.

Run it in its own folder. It needs NumPy, SciPy and CoolProp.
"""
from pathlib import Path
from typing import NamedTuple

import CoolProp.CoolProp as coolprop
import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.optimize import brentq, newton
from scipy.special import jv

from ellipsoid import Ellipsoid, wavenumbers


class Isotherm(NamedTuple):
    T90: float
    T_minus_T90: float
    # Of the dilute gas, ab initio, in SI.
    viscosity: float
    conductivity: float


ISOTHERMS = [
    Isotherm(150.0, -7.9e-3, 12.4844e-6, 97.647e-3),
    Isotherm(215.0, -4.5e-3, 15.8836e-6, 124.209e-3),
    Isotherm(273.16, 0.0, 18.6774e-6, 146.034e-3),
    Isotherm(350.0, 8.2e-3, 22.1264e-6, 172.973e-3),
]
R, MOLAR_MASS, LIGHT = 8.31446261815324, 4.002602e-3, 299792458.0
RADIUS, SHAPE = 0.05, (1e-3, 5e-4)
DUCT_RADIUS, DUCT_LENGTH = 0.4e-3, 2.0
ACOUSTIC_ROOTS = {2: 4.493409457909064, 3: 7.725251836937707, 4: 10.904121659428899, 5: 14.066193912831473}
MICROWAVE_ROOTS = {"TM11": 2.743707270, "TE11": 4.493409458, "TM12": 6.116764264, "TE12": 7.725251837}
# The thermometer's certificate, and ITS-90's reference functions.
R_WATER, A_ABOVE, A_BELOW, B_BELOW = 25.54321, -1.2e-4, -1.1e-4, 4e-6
BELOW = [-2.13534729, 3.1832472, -1.80143597, 0.71727204, 0.50344027, -0.61899395, -0.05332322,
         0.28021362, 0.10715224, -0.29302865, 0.04459872, 0.11868632, -0.05248134]
ABOVE = [2.78157254, 1.64650916, -0.1371439, -0.00649767, -0.00234444, 0.00511868, 0.00187982,
         -0.00204472, -0.00046122, 0.00045724]


def radius_at(T90: float) -> float:
    """An Einstein solid that expands about as copper does."""
    strain = 17.5e-6 * 240 * (1 / np.expm1(240 / T90) - 1 / np.expm1(240 / 273.16))
    return RADIUS * (1 + strain)


def resistance(T90: float) -> float:
    if T90 < 273.16:
        reference = np.exp(polyval((np.log(T90 / 273.16) + 1.5) / 1.5, BELOW))
        return R_WATER * brentq(lambda W: W - (W - 1) * (A_BELOW + B_BELOW * np.log(W)) - reference, 0.1, 1.1, xtol=1e-14)
    return R_WATER * (polyval((T90 - 754.15) / 481, ABOVE) - A_ABOVE) / (1 - A_ABOVE)


def resonance(isotherm: Isotherm, T90: float, P: float, root: float) -> complex:
    """f + ig in a sphere, from the linearised Navier-Stokes equations with a jump of temperature at the wall, and a duct."""
    T, a = T90 + isotherm.T_minus_T90, radius_at(T90)
    gas, dilute = (coolprop.AbstractState("HEOS", "Helium") for _ in range(2))
    gas.update(coolprop.PT_INPUTS, P, T)
    dilute.update(coolprop.DmolarT_INPUTS, 1e-6, T)
    u = gas.speed_sound() / dilute.speed_sound() * np.sqrt(5 / 3 * R * T / MOLAR_MASS)
    kappa = isotherm.conductivity + gas.conductivity() - dilute.conductivity()
    gamma, thermal, viscous = gas.cpmass() / gas.cvmass(), kappa / gas.rhomass() / gas.cpmass(), isotherm.viscosity / gas.rhomass()
    jump = kappa / P * np.sqrt(np.pi * MOLAR_MASS * T / 2 / R) / 2

    def wall(F: complex) -> complex:
        s, nu = 2j * np.pi * F, 4 / 3 * viscous
        quartic, quadratic = thermal * (u * u + s * nu * gamma), s * (u * u + s * (nu + gamma * thermal))
        large = -quadratic * (1 + np.sqrt(1 - 4 * quartic * s**3 / quadratic**2)) / 2
        k2 = np.array([s**3 / large, large / quartic])
        slope = np.sqrt(k2) / np.tan(np.sqrt(k2) * a) - 1 / a
        velocity, temperature = slope / (s + nu * k2), (1 + jump * slope) / (s + thermal * k2)
        return velocity[0] / temperature[0] - velocity[1] / temperature[1]

    ideal = root * u / (2 * np.pi * a)
    F = newton(wall, ideal + 0j, x1=ideal * (1 - 1e-4 + 1e-4j), tol=1e-8)
    k, q = root / a, (1 - 1j) * DUCT_RADIUS * np.sqrt(np.pi * ideal / np.array([thermal, viscous]))
    profile = 2 * jv(1, q) / (q * jv(0, q))
    soft, heavy = 1 + (gamma - 1) * profile[0], 1 - profile[1]
    impedance = 1 / (np.sqrt(soft * heavy) * np.tanh(1j * k * np.sqrt(soft / heavy) * DUCT_LENGTH))
    return F + ideal * 1j / root * (DUCT_RADIUS / 2 / a) ** 2 / (impedance + 8j * k * DUCT_RADIUS / (3 * np.pi))


def sweeps(cavity: Ellipsoid, random: np.random.Generator) -> str:
    planted = ", ".join(f"{1e3 * own.T_minus_T90:g} mK at {own.T90} K" for own in ISOTHERMS)
    lines = [
        f"# Simulated, not measured: helium in a quasi-sphere, with T − T90 of {planted}.",
        "# method = resonance", "# fluid = helium", f"# R_water = {R_WATER} ohm", "# range_above = indium",
        f"# a_above = {A_ABOVE}", f"# a_below = {A_BELOW}", f"# b_below = {B_BELOW}",
        f"# duct_radius = {1e3 * DUCT_RADIUS} mm", f"# duct_length = {DUCT_LENGTH} m", "# shell = false",
        "# T_isotherms = " + "; ".join(f"{own.T90} K" for own in ISOTHERMS),
        "run,mode,P (kPa),R (ohm),f (Hz),amplitude (mV),phase (deg)",
    ]
    stretch = {n: wavenumbers(cavity.rigid_wall, root, 1)[0] / root for n, root in ACOUSTIC_ROOTS.items()}
    states = [(isotherm, P) for isotherm in ISOTHERMS for P in range(700, 0, -100)]
    for run, (isotherm, P, n) in enumerate(((*state, n) for state in states for n in ACOUSTIC_ROOTS), 1):
        T90 = isotherm.T90 + random.uniform(-2e-3, 2e-3)
        F = resonance(isotherm, T90, 1e3 * P, ACOUSTIC_ROOTS[n]) * stretch[n]
        f = np.round(F.real + F.imag * np.linspace(-2, 2, 11), 3)
        signal = 2 * F.imag * 1j * f * np.exp(0.4j * n) / (f * f - F * F) + 0.03 - 0.02j
        signal = P / 100 * (signal + 3e-4 * (random.standard_normal(11) + 1j * random.standard_normal(11)))
        read = resistance(T90 + 3e-5 * random.standard_normal())
        lines += [f"{run},{n},{P},{read:.7f},{own:.3f},{abs(z):.5f},{np.angle(z, deg=True):.3f}" for own, z in zip(f, signal)]
    return "\n".join(lines) + "\n"


def triplets(cavity: Ellipsoid, random: np.random.Generator) -> str:
    lines = [
        f"# Simulated, not measured: a copper quasi-sphere with a radius of {1e3 * RADIUS:g} mm at 273.16 K, and ε₁, ε₂ = {SHAPE[0]}, {SHAPE[1]}.",
        "# method = microwave-expansion", "# degree = 5", "# resistivity = 1.6e-8 ohm m", "# resistivity_slope = 4.3e-3 1/K",
        "T90 (K),mode,f_low (MHz),f_middle (MHz),f_high (MHz),g_measured (MHz)",
    ]
    roots = {mode: np.array(wavenumbers(cavity.conducting_wall, root, 3)) for mode, root in MICROWAVE_ROOTS.items()}
    for T90 in [150, 170, 190, 215, 245, 273.16, 300, 325, 350]:
        for mode, root in MICROWAVE_ROOTS.items():
            f = LIGHT * roots[mode] / (2 * np.pi * radius_at(T90))
            skin = np.sqrt(1.6e-8 * (1 + 4.3e-3 * (T90 - 273.15)) / (np.pi * f.mean() * 4e-7 * np.pi))
            g = f.mean() * skin / (2 * radius_at(T90)) / (1 - 2 / root**2 if mode.startswith("TM") else 1)
            measured = np.append((f - g) * (1 + 3e-8 * random.standard_normal(3)), g * (1 + 2e-3 * random.standard_normal()))
            lines.append(f"{T90},{mode}," + ",".join(f"{own / 1e6:.6f}" for own in measured))
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    cavity, random = Ellipsoid(*SHAPE), np.random.default_rng(1)
    Path("../quasi-sphere-triplets.csv").write_text(triplets(cavity, random))
    Path("../quasi-sphere-sweeps.csv").write_text(sweeps(cavity, random))
