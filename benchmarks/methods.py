"""The published methods against their papers' figures and their own baselines: docs/methods.md.

    python -m benchmarks.methods CORDEAU_FOLDER [TABLE ...]

The folder holds Cordeau's instances as p01.txt and so on, best_known.csv (instance, km) and
published_balance_fronts.csv (instance, km, balance_km). The tables are small, annealing, genetic
and baselines; all by default. Budgets are iterations on one thread, so that only the CPU seconds
depend on the machine.
"""

import csv
import hashlib
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean, stdev

from benchmarks.tables import header, line
from mdgvrp_core import read_day, solve
from mdgvrp_core.intake.write import day_files
from mdgvrp_core.methods.catalogue import METHODS
from mdgvrp_core.model.day import Day
from mdgvrp_core.model.plan import Axis
from mdgvrp_core.model.result import Result
from tests.days import plain_day, rules_day

EXACT_CACHE = Path(__file__).parents[1] / "out" / "exact"
FRONT: tuple[Axis, ...] = ("cost", "co2")
SEEDS = range(5)

SMALL_BUDGETS = {
    "tabu-paes": 5_000,
    "nearest": 1,
    "ialns": 10_000,
    "alns": 10_000,
    "vns": 10_000,
    "iaco": 10_000,
    "aco": 10_000,
}
DAGNE_KM = {"p03": 664.73, "p05": 751.57, "p06": 957.15, "p07": 921.20}
ANNEALING_BUDGET = 250_000
GENETIC_BUDGET = 2_000

# Each method, then its baselines and variants: name, iterations, changed parameters.
RIVALS = (
    ("tabu-paes", 600, {}),
    ("nearest", 1, {}),
    ("ialns", 4_000, {}),
    ("alns", 4_000, {}),
    ("vns", 12_000, {}),
    ("iaco", 3_000, {}),
    ("iaco", 3_000, {"best_share": 0}),
    ("aco", 3_000, {}),
    ("isa", 4_000, {}),
    ("sa", 4_000, {}),
    ("sa", 4_000, {"hot": 7}),  # as hot as isa at first: log(1 + 1000)
    ("savings", 1, {}),
    ("cbga-vns", 120, {}),
)


def timed(day: Day, method: str, iterations: int, **request: object) -> tuple[Result, float]:
    METHODS[method].compile()
    began = time.process_time()
    result = solve(day, method=method, iterations=iterations, threads=1, **request)
    if result.plans[0].unassigned:
        sys.exit(f"{method} left out orders of {day!r}, so its figures compare with nothing.")
    return result, time.process_time() - began


def least(result: Result, axis: Axis) -> float:
    return min(plan.figure(axis) for plan in result.plans)


def proven_least(day: Day, axis: Axis) -> float:
    digest = hashlib.sha256(b"".join(day_files(day).values())).hexdigest()[:16]
    file = EXACT_CACHE / f"{digest}-{axis}.txt"
    if not file.exists():
        result, _ = timed(day, "exact", 10**7, axes=[axis])
        if not result.details["proven"]:
            sys.exit(f"The exact method did not prove its plan for {day!r}.")
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(str(least(result, axis)))
    return float(file.read_text())


def small(folder: Path) -> None:
    days = [make(7, seed) for make in (plain_day, rules_day) for seed in range(5)]
    proven = [{axis: proven_least(day, axis) for axis in FRONT} for day in days]
    header("method", "iterations", "mean gap", "worst gap", "ends optimal", "CPU s a day")
    for method, budget in SMALL_BUDGETS.items():
        runs = [timed(day, method, budget) for day in days]
        gaps = [
            max(0.0, least(result, axis) / best[axis] - 1)
            for (result, _), best in zip(runs, proven, strict=True)
            for axis in FRONT
        ]
        optimal, cpu = sum(gap < 1e-6 for gap in gaps), fmean(seconds for _, seconds in runs)
        figures = f"{fmean(gaps):.2%}", f"{max(gaps):.2%}", f"{optimal} of {len(gaps)}"
        line(f"`{method}`", f"{budget:,}", *figures, f"{cpu:.2f}")


def annealing(folder: Path) -> None:
    header("instance", "best known", "paper", "`isa`", "CPU s")
    for name, published in DAGNE_KM.items():
        result, cpu = timed(read_day(folder / f"{name}.txt"), "isa", ANNEALING_BUDGET, axes=["km"])
        lengths = best_known(folder, name), published, least(result, "km")
        line(name, *(f"{km:.2f}" for km in lengths), f"{cpu:.1f}")


def genetic(folder: Path) -> None:
    fronts: dict[str, list[tuple[float, float]]] = {}
    for row in rows(folder / "published_balance_fronts.csv"):
        fronts.setdefault(row["instance"], []).append((float(row["km"]), float(row["balance_km"])))
    header("instance", "best known", "paper", "`cbga-vns`", "points matched", "CPU s")
    for name, points in fronts.items():
        day = read_day(folder / f"{name}.txt")
        result, cpu = timed(day, "cbga-vns", GENETIC_BUDGET, axes=["km", "balance"])
        ours = [(round(plan.km, 2), round(plan.balance_km, 2)) for plan in result.plans]
        matched = sum(any(a <= km and b <= spread for a, b in ours) for km, spread in points)
        lengths = best_known(folder, name), min(points)[0], least(result, "km")
        line(name, *(f"{km:.2f}" for km in lengths), f"{matched} of {len(points)}", f"{cpu:.1f}")


def baselines(folder: Path) -> None:
    cases = (read_day(folder / "p06.txt"), "km"), (rules_day(60), "cost")
    header("method", "iterations", "km on p06", "cost with all rules", "CPU s a run")
    for method, budget, changes in RIVALS:
        cells, cpu = [], []
        for day, axis in cases:
            request = {"axes": [axis], "parameters": changes}
            runs = [timed(day, method, budget, seed=seed, **request) for seed in SEEDS]
            values = [least(result, axis) for result, _ in runs]
            cells.append(f"{fmean(values):.1f} ± {stdev(values):.1f}")
            cpu += [seconds for _, seconds in runs]
        label = ", ".join([f"`{method}`", *(f"`{k}={v}`" for k, v in changes.items())])
        line(label, f"{budget:,}", *cells, f"{fmean(cpu):.2f}")


def rows(file: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(file.read_text().splitlines()))


def best_known(folder: Path, name: str) -> float:
    return next(float(r["km"]) for r in rows(folder / "best_known.csv") if r["instance"] == name)


def main(arguments: Sequence[str]) -> None:
    tables = {table.__name__: table for table in (small, annealing, genetic, baselines)}
    if not arguments or not set(arguments[1:]) <= set(tables):
        sys.exit(__doc__)
    for name in arguments[1:] or tables:
        tables[name](Path(arguments[0]))


if __name__ == "__main__":
    main(sys.argv[1:])
