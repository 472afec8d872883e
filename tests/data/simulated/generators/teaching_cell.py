"""Simulates a sealed sample of SF₆ that is compressed in a graduated tube. Run it in its own folder. It needs NumPy and CoolProp."""
from pathlib import Path

import CoolProp.CoolProp as coolprop
import numpy as np

AMOUNT = 2.6e-3
CELSIUS = [20, 25, 30, 35, 38, 41, 46, 50]
MILLILITRES = [*np.arange(4.0, 2.0, -0.25), *np.arange(2.0, 0.55, -0.1), *np.arange(0.5, 0.19, -0.025)]
# The gauge's noise, and its highest reading, in bar.
NOISE, HIGHEST = 0.1, 50.0

if __name__ == "__main__":
    random = np.random.default_rng(1)
    lines = [f"# Simulated, not measured: {1e3 * AMOUNT:g} mmol of SF6 by CoolProp, with {NOISE} bar of noise.", "# fluid = SF6", "T (°C),V (mL),P (bar)"]
    for celsius in CELSIUS:
        for volume in MILLILITRES:
            pressure = coolprop.PropsSI("P", "T", celsius + 273.15, "Dmolar", AMOUNT / (1e-6 * volume), "SF6") / 1e5
            if pressure > HIGHEST:
                break
            lines.append(f"{celsius},{volume:.4g},{pressure + NOISE * random.standard_normal():.2f}")
    Path("../teaching-cell.csv").write_text("\n".join(lines) + "\n")
