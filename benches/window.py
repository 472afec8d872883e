#!/usr/bin/env python3
"""Times the real window on each example and on a large dataset. It needs Linux, an X display of 1280 x 720 or more, and xdotool.

Usage: window.py PROGRAM
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import defaultdict
from pathlib import Path

EXAMPLES = sorted(path.stem for path in (Path(__file__).resolve().parent.parent / "projects").glob("*.ron"))
# The handle of the first slider, in a window of 1280 x 720.
HANDLE_X, HANDLE_Y = 1097, 149


def xdotool(command: str) -> str:
    return subprocess.run(["xdotool", *command.split()], capture_output=True, text=True, check=True).stdout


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
            if name in ("frame", "view", "coarse", "sharp"):
                times[name].append(float(seconds))
            if name == "frame" and times["view"]:
                is_fitted.set()

    threading.Thread(target=listen, daemon=True).start()
    try:
        if not is_fitted.wait(120):
            raise TimeoutError(f"{label} was never fitted")
        launch = time.perf_counter() - started
        window = xdotool("search --onlyvisible --name Isotherm").split()[-1]
        xdotool(f"windowmove {window} 0 0 windowsize --sync {window} 1280 720 windowfocus {window} mousemove 100 700")
        # It is idle once any surface is sharp, and a second has passed with nothing done.
        done = -1
        while done != (done := sum(map(len, times.values()))) or len(times["sharp"]) < len(times["coarse"]):
            time.sleep(1)
        memory, coarse, used, frames = megabytes(program.pid), times["coarse"][:1], processor_seconds(program.pid), len(times["frame"])
        time.sleep(2)
        idle, repaints = (processor_seconds(program.pid) - used) / 2, len(times["frame"]) - frames
        times.clear()
        moves = " ".join(f"mousemove {HANDLE_X + step} {HANDLE_Y} sleep 0.04" for step in range(60))
        xdotool(f"mousemove {HANDLE_X} {HANDLE_Y} sleep 0.3 mousedown 1 {moves} mouseup 1")
        frame = statistics.quantiles(times["frame"], n=20, method="inclusive")[-1]
        first = statistics.median(times["view"] or [0.0]) + statistics.median(times["coarse"] or coarse or [0.0])
        print(f"{label:30}{launch:8.2f}{memory:8.0f}{100 * idle:8.1f}{repaints:10}{1e3 * frame:10.1f}{1e3 * first:11.1f}", flush=True)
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


def main() -> None:
    print(f"{'':30}{'start s':>8}{'MB':>8}{'idle %':>8}{'repaints':>10}{'frame ms':>10}{'coarse ms':>11}")
    with tempfile.TemporaryDirectory() as folder:
        for name in EXAMPLES:
            measure(name, f"example:{name}", folder)
        measure("100,000 simulated points", simulated_isotherm(Path(folder) / "large.csv", 100_000), folder)


if __name__ == "__main__":
    main()
