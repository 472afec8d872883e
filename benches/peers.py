#!/usr/bin/env python3
"""Times Isotherm beside parallel numba loops and SciPy, and checks that they agree. It needs numpy, numba and scipy.

Usage: peers.py PROGRAM
"""

import json
import math
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numba
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

Array = NDArray[np.float64]

DATA = Path(__file__).resolve().parent.parent / "tests/data"
SIDE, REPEATS, COPIES = 256, 15, 10_000
compiled = numba.njit(fastmath=True)
parallel = numba.njit(fastmath=True, parallel=True)


def columns(path: Path) -> Array:
    rows = [line.split(",") for line in path.read_text().splitlines() if line[:1].isdigit()]
    return np.array(rows, dtype=float).T.copy()


# Helium near its critical point, with the constants of its file.
CRITICAL = DATA / "levelt-sengers/helium.csv"
KELVINS, SIZES, POTENTIALS = np.abs(columns(CRITICAL))
BETA, X0, SIGMA_T, SIGMA_RHO, SIGMA_MU = 0.35556, 0.3687, 0.5e-4, 3.3e-4, 1.2e-4


@parallel
def linear_model(tcs: Array, deltas: Array) -> Array:
    """Newton's method in ln r, started from the cell before."""
    out = np.empty((SIDE, SIDE))
    for row in numba.prange(SIDE):
        ln_r = np.zeros(len(KELVINS))
        for column in range(SIDE):
            delta = deltas[column]
            b2 = (delta - 3) / ((delta - 1) * (1 - 2 * BETA))
            per_k = (X0 / (b2 - 1)) ** BETA
            total = first = second = 0.0
            for i in range(len(KELVINS)):
                m, t, step = SIZES[i] * per_k, KELVINS[i] / tcs[row] - 1, 1.0
                theta2 = per_r = slope = 0.0
                while abs(step) > 1e-10:
                    theta2, per_r = m * m * math.exp(-2 * BETA * ln_r[i]), math.exp(-ln_r[i])
                    slope = 1 - b2 * theta2 * (1 - 2 * BETA)
                    step = (1 - b2 * theta2 - t * per_r) / slope
                    ln_r[i] -= step
                a = POTENTIALS[i] / (m * math.exp(BETA * (delta - 1) * ln_r[i]) * (1 - theta2))
                w = (delta - 1 + 2 * theta2 / (1 - theta2)) / slope
                from_density = SIGMA_RHO * (delta - w * (1 - b2 * theta2)) / SIZES[i]
                per_variance = 1 / ((SIGMA_T * BETA * w * per_r) ** 2 + from_density**2 + (SIGMA_MU / POTENTIALS[i]) ** 2)
                total, first, second = total + per_variance / a**2, first + per_variance / a, second + per_variance
            out[row, column] = (second - first**2 / total) / (len(KELVINS) - 1)
    return out


@parallel
def nbs(tcs: Array, deltas: Array) -> Array:
    """What depends on Tc alone is computed once for each row."""
    out = np.empty((SIDE, SIDE))
    for row in numba.prange(SIDE):
        width = X0 * SIZES ** (1 / BETA)
        y = 1 + (KELVINS / tcs[row] - 1) / width
        x, ln_ratio, ln_size, steepness = y ** (2 * BETA), np.log(POTENTIALS / y), np.log(SIZES), (y - 1) / (BETA * y)
        variance = (SIGMA_T / (width * y)) ** 2 + (SIGMA_MU / POTENTIALS) ** 2
        for column in range(SIDE):
            delta = deltas[column]
            power = 2 * BETA / (BETA * (delta - 1) - 1)
            s = sx = sxx = sg = sxg = sgg = 0.0
            for i in range(len(KELVINS)):
                g = math.exp(power * (ln_ratio[i] - delta * ln_size[i]))
                w = 1 / ((g * power) ** 2 * (variance[i] + (SIGMA_RHO * (delta - steepness[i]) / SIZES[i]) ** 2))
                s, sx, sxx = s + w, sx + w * x[i], sxx + w * x[i] ** 2
                sg, sxg, sgg = sg + w * g, sxg + w * x[i] * g, sgg + w * g * g
            out[row, column] = (sgg - sg**2 / s - (sxg - sx * sg / s) ** 2 / (sxx - sx**2 / s)) / (len(KELVINS) - 2)
    return out


# Sullivan's helium at 100 K, with the apparatus of its file.
BURNETT = DATA / "sullivan/helium-pressures.csv"
ATM, GAS_CONSTANT = 101_325.0, 8.314_462_618_153_24
RT = 100 * GAS_CONSTANT
_, RUNS, ATMOSPHERES = columns(BURNETT)[:, columns(BURNETT)[0] == 100]
PRESSURES, FIRST_RUN = ATM * ATMOSPHERES, int((RUNS == 1).sum())
SIGMAS = np.hypot(1e-5 * PRESSURES, 27)
SWELLING = 1 + (1.818e-6 + 7.67e-10 * 100) * ATMOSPHERES
DEAD = PRESSURES * 100 / (295 + 11.8e-6 * PRESSURES / GAS_CONSTANT) / 252.6


@compiled
def fill_ideal_pressures(ideal: Array, cell: float, first: float, second: float) -> None:
    for j in range(len(ideal)):
        if j in (0, FIRST_RUN):
            ideal[j] = second if j else first
        else:
            ideal[j] = (ideal[j - 1] * SWELLING[j - 1] / cell + 0.959 * DEAD[j - 1] - 1.243 * DEAD[j]) / SWELLING[j]


@compiled
def misfit(system: Array) -> float:
    """What is left of the last row after least squares on the others, by modified Gram-Schmidt."""
    norm = 0.0
    for k in range(len(system)):
        norm = 0.0
        for i in range(system.shape[1]):
            norm += system[k, i] ** 2
        for later in range(k + 1, len(system)):
            share = 0.0
            for i in range(system.shape[1]):
                share += system[k, i] * system[later, i]
            share /= norm
            for i in range(system.shape[1]):
                system[later, i] -= share * system[k, i]
    return norm


@parallel
def burnett(cells: Array, fills: Array, second_fill: float) -> Array:
    out = np.empty((SIDE, SIDE))
    for row in numba.prange(SIDE):
        ideal, system = np.empty(len(PRESSURES)), np.empty((5, len(PRESSURES)))
        for column in range(SIDE):
            fill_ideal_pressures(ideal, cells[row], fills[column], second_fill)
            for i in range(len(ideal)):
                term = ideal[i] / SIGMAS[i]
                for k in range(4):
                    term *= ideal[i] / RT
                    system[k, i] = term
                system[4, i] = (PRESSURES[i] - ideal[i]) / SIGMAS[i]
            out[row, column] = misfit(system) / (len(ideal) - 4)
    return out


@parallel
def linearity(cells: Array, fills: Array, points: int) -> Array:
    out = np.empty((SIDE, SIDE))
    for row in numba.prange(SIDE):
        ideal, system = np.empty(FIRST_RUN), np.empty((3, points))
        for column in range(SIDE):
            fill_ideal_pressures(ideal, cells[row], fills[column], 0.0)
            for i in range(points):
                j = FIRST_RUN - points + i
                system[0, i], system[1, i], system[2, i] = 1.0, ideal[j] / RT, (PRESSURES[j] / ideal[j] - 1) * RT / ideal[j]
            out[row, column] = misfit(system) / (points - 2)
    return out


def isotherm(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.argv[1], *arguments], capture_output=True, text=True, check=True)


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def show(label: str, ours: float, theirs: float, remark: str) -> None:
    print(f"{label:24}{1e3 * ours:9.2f} ms{1e3 * theirs:11.2f} ms{theirs / ours:7.1f} times   {remark}")


def compare_surface(method: str, choices: list[str | Path], peer: Callable[[], Array]) -> None:
    """The two take turns, so that a change in the machine's speed reaches both."""
    reference, ours, theirs = peer(), [], []
    for _ in range(REPEATS):
        run = isotherm("surface", "--time", "--method", method, *choices)
        ours.append(float(run.stderr.rsplit("seconds: ", 1)[1]))
        theirs.append(seconds(peer))
    total = sum(float(line.rsplit(",", 1)[1]) for line in run.stdout.splitlines()[1:])
    show(method, min(ours), min(theirs), f"sums differ by {abs(total / reference.sum() - 1):.0e}")


def compare_monte_carlo(choices: list[str | Path], best: Array, scatter: float) -> None:
    """SciPy gets compiled residuals, scaled parameters and the best fit as its start. Ours is the whole run of the program."""

    @compiled
    def residuals(scales: Array, noise: Array) -> Array:
        cell, first, second, b, c, d, e = scales * best
        ideal = np.empty(len(PRESSURES))
        fill_ideal_pressures(ideal, cell, first, second)
        rho = ideal / RT
        return (PRESSURES - ideal * (1 + rho * (b + rho * (c + rho * (d + rho * e))))) / SIGMAS + noise

    random, start = np.random.default_rng(1), np.ones(len(best))
    noises = scatter * random.normal(size=(COPIES, len(PRESSURES))) - residuals(start, np.zeros(len(PRESSURES)))
    cells: list[float] = []
    theirs = seconds(lambda: cells.extend(least_squares(residuals, start, method="lm", args=(own,)).x[0] for own in noises))
    command = ["fit", *choices, "--json", "--monte-carlo", str(COPIES)]
    ours = min(seconds(lambda: isotherm(*command)) for _ in range(3))
    spread = json.loads(isotherm(*command).stdout)["analyses"][0]["tables"]["resampling"][0]["deviation"]
    show("Monte Carlo, burnett", ours, theirs, f"spreads of N0: {spread:.2e} and {np.std(cells) * best[0]:.2e}")


def main() -> None:
    print(f"{'':24}{'Isotherm':>12}{'peer':>14}")
    tcs, deltas = np.linspace(5.186, 5.191, SIDE), np.linspace(4.2, 4.5, SIDE)
    critical: list[str | Path] = [CRITICAL, f"--x=Tc=5.186:5.191:{SIDE}", f"--y=delta=4.2:4.5:{SIDE}"]
    compare_surface("linear-model", critical, lambda: linear_model(tcs, deltas))
    compare_surface("nbs", critical, lambda: nbs(tcs, deltas))

    rows: list[str | Path] = [BURNETT, "--where=T=100"]
    fit, line = (json.loads(isotherm("fit", *rows, "--json", "--method", method).stdout)["analyses"][0] for method in ("burnett", "burnett-linearity"))
    best = np.array([fit["values"][name]["value"] for name in ("N0", "P0_Z0[1]", "P0_Z0[2]", "B", "C", "D", "E")])
    cells, fills = np.linspace(1.1942, 1.1948, SIDE), ATM * np.linspace(348, 351, SIDE)
    grid = [*rows, f"--x=N0=1.1942:1.1948:{SIDE}", f"--y=P0_Z0=348 atm:351 atm:{SIDE}"]
    compare_surface("burnett", grid, lambda: burnett(cells, fills, best[2]))
    compare_surface("burnett-linearity", grid, lambda: linearity(cells, fills, line["points"]))
    compare_monte_carlo(rows, best, math.sqrt(fit["reduced_chi2"]))


if __name__ == "__main__":
    main()
