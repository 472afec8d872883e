#!/usr/bin/env python3
"""Times the real window on each example and on large datasets. It needs Linux, an X display of 1280 x 720 or more, and xdotool.
Start Xvfb with -noreset, or it refuses a program that connects just as another has left.

Usage: window.py PROGRAM
"""

import itertools
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = sorted(path.stem for path in (ROOT / "projects").glob("*.ron"))
# The handle of the first slider, in a window of 1280 x 720.
HANDLE_X, HANDLE_Y = 1093, 155
# The middle of each of the four panes, one of which holds the surface.
PANES = [(390, 320), (770, 320), (390, 600), (770, 600)]


def xdotool(command: str) -> str:
    return subprocess.run(["xdotool", *command.split()], capture_output=True, text=True, check=True).stdout


def drag(x: int, y: int, button: int) -> None:
    moves = " ".join(f"mousemove {x + step} {y} sleep 0.04" for step in range(60))
    xdotool(f"mousemove {x} {y} sleep 0.3 mousedown {button} {moves} mouseup {button}")


def slow_end(seconds: list[float]) -> float:
    """The 95th percentile."""
    return statistics.quantiles(seconds, n=20, method="inclusive")[-1] if len(seconds) > 1 else sum(seconds)


def processor_seconds(process: int) -> float:
    fields = Path(f"/proc/{process}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def megabytes(process: int) -> float:
    return int(Path(f"/proc/{process}/status").read_text().split("VmHWM:")[1].split()[0]) / 1000


def measure(label: str, source: str, folder: str) -> None:
    times: dict[str, list[float]] = defaultdict(list)
    environment = {**os.environ, "ISOTHERM_TIMING": "1", "ISOTHERM_STATE": tempfile.mkdtemp(dir=folder)}
    started, is_fitted = time.perf_counter(), threading.Event()
    program = subprocess.Popen([sys.argv[1], source], stderr=subprocess.PIPE, text=True, env=environment)

    def listen() -> None:
        for line in program.stderr or []:
            name, _, seconds = line.partition(" ")
            if name in ("frame", "view"):
                times[name].append(float(seconds))
            elif picture := re.fullmatch(r"surface-(\d+)-of-(\d+)", name):
                times["coarse"] += [float(seconds)] * (picture[1] == "1")
                times["sharp"] += [float(seconds)] * (picture[1] == picture[2])
            if name == "frame" and times["view"]:
                is_fitted.set()

    threading.Thread(target=listen, daemon=True).start()
    try:
        while not is_fitted.wait(1):
            if program.poll() is not None or time.perf_counter() - started > 120:
                raise RuntimeError(f"{label} was never fitted; the program's exit status is {program.returncode}")
        launch = time.perf_counter() - started
        window = xdotool("search --onlyvisible --name Isotherm").split()[-1]
        xdotool(f"windowmove {window} 0 0 windowsize --sync {window} 1280 720 windowfocus {window} mousemove 700 10")
        # It is idle once any surface is sharp, and a second has passed with nothing done.
        done = -1
        while done != (done := sum(map(len, times.values()))) or (times["coarse"] and not times["sharp"]):
            time.sleep(1)
        memory, used, frames = megabytes(program.pid), processor_seconds(program.pid), len(times["frame"])
        sharp = max(times["sharp"], default=0.0)
        time.sleep(2)
        idle, repaints = (processor_seconds(program.pid) - used) / 2, len(times["frame"]) - frames
        times.clear()
        drag(HANDLE_X, HANDLE_Y, 1)
        frame, view = slow_end(times["frame"]), slow_end(times["view"])
        # A slider that is one of the surface's axes leaves it as it is. Panning needs a new one at every step.
        times.clear()
        for x, y in PANES:
            drag(x, y, 3)
        first = view + slow_end(times["coarse"])
        print(f"{label:30}{launch:8.2f}{memory:8.0f}{100 * idle:8.1f}{repaints:10}{1e3 * frame:10.1f}{1e3 * first:11.1f}{1e3 * sharp:10.0f}", flush=True)
    finally:
        program.kill()
        program.wait()


def simulated_isotherm(path: Path, rows: int) -> str:
    """Z = 1 + 12 cm3/mol times the density, at 300 K, with noise."""
    noise = random.Random(1)
    densities = (10 + 5000 * row / rows for row in range(rows))
    lines = (f"300,{rho},{rho * 8.314462618 * 300 * (1 + 12e-6 * rho) * noise.gauss(1, 1e-5)}\n" for rho in densities)
    path.write_text("# method = expansion\nT (K),rho (mol/m3),P (Pa)\n" + "".join(lines))
    return str(path)


def simulated_critical_points(path: Path, rows: int) -> str:
    """The helium points over and over, each time with noise added to the potential."""
    noise = random.Random(1)
    heading, last, table = (ROOT / "tests/data/levelt-sengers/helium.csv").read_text().partition("delta_mu\n")
    points = itertools.islice(itertools.cycle(line.rsplit(",", 1) for line in table.splitlines()), rows)
    path.write_text(heading + last + "".join(f"{state},{noise.gauss(float(potential), 1.2e-4)}\n" for state, potential in points))
    return str(path)


def main() -> None:
    print(f"{'':30}{'start s':>8}{'MB':>8}{'idle %':>8}{'repaints':>10}{'frame ms':>10}{'coarse ms':>11}{'sharp ms':>10}")
    with tempfile.TemporaryDirectory() as folder:
        for name in EXAMPLES:
            measure(name, f"example:{name}", folder)
        for method, simulate in ("expansion", simulated_isotherm), ("linear-model", simulated_critical_points):
            measure(f"{method}, 100,000 points", simulate(Path(folder) / "large.csv", 100_000), folder)


if __name__ == "__main__":
    main()
