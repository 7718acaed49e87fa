"""Large days: the whole command's time and memory, an iteration's cost, and a second thread's gain.

python -m benchmarks.scale [--quick]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean

from benchmarks.days import synthetic_day
from benchmarks.tables import heading, line
from mdgvrp_core import Day, solve
from mdgvrp_core.intake.write import day_files

COMMANDS = ((200, 3, 10), (5_000, 3, 10), (10_000, 200, 30))  # orders, depots, seconds
THREAD_DAYS = (("mixed", 200), ("heavy", 500), ("mixed", 1_000), ("mixed", 3_000))
THREAD_SECONDS, SHORTER = 8, 0.6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true", help="one seed, and no 10,000 orders")
    quick = parser.parse_args().quick
    solve(synthetic_day("mixed", 5), iterations=1)  # compiles
    _time_commands(COMMANDS[:2] if quick else COMMANDS)
    _time_iterations()
    _compare_threads(range(1 if quick else 3))


def _time_commands(sizes: tuple[tuple[int, int, int], ...]) -> None:
    columns = "orders", "depots", "--seconds", "whole command", "memory", "plans", "unassigned"
    heading("The whole command", *columns)
    for orders, depots, seconds in sizes:
        with tempfile.TemporaryDirectory() as folder:
            for name, data in day_files(synthetic_day("mixed", orders, depots=depots)).items():
                Path(folder, name).write_bytes(data)
            out = Path(folder, "out")
            took, megabytes = _run("solve", folder, "--out", str(out), "--seconds", str(seconds))
            plans = json.loads((out / "plans.json").read_text(encoding="utf-8"))["plans"]
        figures = f"{took:.1f} s", f"{megabytes:,.0f} MB", len(plans), len(plans[0]["unassigned"])
        line(f"{orders:,}", depots, seconds, *figures)


def _run(*arguments: str) -> tuple[float, float]:
    """The command's seconds and its peak memory in MB, as Linux counts it."""
    began, command = time.monotonic(), [sys.executable, "-m", "mdgvrp_core", *arguments]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise subprocess.CalledProcessError(status, command)
    return time.monotonic() - began, usage.ru_maxrss / 1024


def _time_iterations() -> None:
    heading("One iteration, on one thread", "orders", "microseconds")
    for orders in (500, 5_000):
        line(f"{orders:,}", f"{microseconds_an_iteration(synthetic_day('mixed', orders)):.1f}")


def microseconds_an_iteration(day: Day, iterations: int = 200_000) -> float:
    """The difference of a long and a short search, so that setting up does not count."""

    def seconds(count: int) -> float:
        began = time.monotonic()
        solve(day, iterations=count, threads=1, axes=["cost"])
        return time.monotonic() - began

    return 1e6 * (seconds(iterations + 1000) - seconds(1000)) / iterations


def _compare_threads(seeds: range) -> None:
    shorter = SHORTER * THREAD_SECONDS
    columns = f"one thread, {THREAD_SECONDS} s", f"two threads, {shorter:g} s", "difference"
    heading("Least cost by threads", "day", *columns)
    for kind, orders in THREAD_DAYS:
        day = synthetic_day(kind, orders)
        one, two = _cost(day, 1, THREAD_SECONDS, seeds), _cost(day, 2, shorter, seeds)
        line(day.name, f"{one:,.0f}", f"{two:,.0f}", f"{two / one - 1:+.2%}")


def _cost(day: Day, threads: int, seconds: float, seeds: range) -> float:
    results = (solve(day, seconds=seconds, threads=threads, seed=s, axes=["cost"]) for s in seeds)
    return mean(result.plans[0].cost for result in results)


if __name__ == "__main__":
    main()
