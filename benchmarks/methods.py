"""The published methods against their papers' figures and their own baselines: docs/methods.md.

    python -m benchmarks.methods CORDEAU_FOLDER [TABLE ...]

The folder holds Cordeau's instances as p01.txt and so on, and published_balance_fronts.csv
(instance, km, balance_km). The tables are small, annealing, genetic and baselines; all by default.
Budgets are iterations on one thread, so that only the CPU seconds depend on the machine.
"""

import csv
import sys
import time
from collections.abc import Mapping, Sequence
from math import inf
from pathlib import Path
from statistics import fmean, stdev

from benchmarks.instances import CORDEAU_KM
from benchmarks.tables import header, line
from mdgvrp_core import read_day, solve
from mdgvrp_core.methods.catalogue import METHODS
from mdgvrp_core.methods.method import AS_PUBLISHED
from mdgvrp_core.model.day import Day
from mdgvrp_core.model.plan import Axis
from mdgvrp_core.model.result import Result
from tests.days import plain_day, rules_day

FRONT: tuple[Axis, ...] = ("cost", "co2")
SEEDS = range(5)
ROUNDING = 1e-6
PUBLISHED = {AS_PUBLISHED: True}

# Name, iterations, changed parameters, and the gap that the paper reports.
SMALL_RUNS = (
    ("tabu-paes", 5_000, {}, ""),
    ("tabu-paes", 5_000, PUBLISHED, "0.73%"),
    ("nearest", 1, {}, ""),
    ("ialns", 10_000, {}, ""),
    ("ialns", 10_000, PUBLISHED, "0.18%"),
    ("alns", 10_000, {}, "0.26%"),
    ("vns", 10_000, {}, "0.30%"),
    ("iaco", 10_000, {}, ""),
    ("iaco", 10_000, PUBLISHED, "6.5%"),
    ("aco", 10_000, {}, ""),
)
DAGNE_KM = {"p03": 664.73, "p05": 751.57, "p06": 957.15, "p07": 921.20}
ANNEALING_BUDGET = 250_000
GENETIC_BUDGET = 2_000

# Each method, then its baselines and variants: name, iterations, changed parameters.
RIVALS = (
    ("tabu-paes", 600, {}),
    ("tabu-paes", 600, PUBLISHED),
    ("nearest", 1, {}),
    ("ialns", 4_000, {}),
    ("ialns", 4_000, PUBLISHED),
    ("alns", 4_000, {}),
    ("alns", 4_000, PUBLISHED),
    ("vns", 12_000, {}),
    ("iaco", 3_000, {}),
    ("iaco", 3_000, PUBLISHED),
    ("iaco", 3_000, {"best_share": 0}),
    ("aco", 3_000, {}),
    ("aco", 3_000, PUBLISHED),
    ("isa", 4_000, {}),
    ("isa", 4_000, PUBLISHED),
    ("sa", 4_000, {}),
    ("sa", 4_000, PUBLISHED),
    ("sa", 4_000, {"hot": 7}),  # as hot as isa at first: log(1 + 1000)
    ("savings", 1, {}),
    ("cbga-vns", 120, {}),
    ("cbga-vns", 120, PUBLISHED),
)


def timed(day: Day, method: str, iterations: int, **request: object) -> tuple[Result, float]:
    METHODS[method].compile()
    began = time.process_time()
    result = solve(day, method=method, iterations=iterations, threads=1, **request)
    return result, time.process_time() - began


def least(result: Result, axis: Axis) -> float:
    """Infinite if orders are left out, since the figure then compares with nothing."""
    return inf if result.plans[0].unassigned else min(plan.figure(axis) for plan in result.plans)


def length(km: float) -> str:
    return f"{km:.2f}" if km < inf else "leaves orders out"


def label(method: str, parameters: Mapping[str, object]) -> str:
    if parameters == PUBLISHED:
        return f"`{method}` as published"
    return ", ".join([f"`{method}`", *(f"`{k}={v}`" for k, v in parameters.items())])


def proven_least(day: Day, axis: Axis) -> float:
    result, _ = timed(day, "exact", 10**7, axes=[axis])
    if not result.details["proven"]:
        sys.exit(f"The exact method did not prove its plan for {day!r}.")
    return least(result, axis)


def gap(found: float, proven: float) -> float:
    """Rounding apart, a plan beneath a proven optimum means that the proof is wrong."""
    share = found / proven - 1
    if share < -ROUNDING:
        sys.exit(f"A search found {found}, beneath the proven optimum of {proven}.")
    return share if share > ROUNDING else 0.0


def small(folder: Path) -> None:
    days = [make(7, seed) for make in (plain_day, rules_day) for seed in range(5)]
    proven = [{axis: proven_least(day, axis) for axis in FRONT} for day in days]
    header("method", "iterations", "paper's gap", "mean gap", "worst gap", "ends optimal", "CPU s")
    for method, budget, parameters, papers_gap in SMALL_RUNS:
        runs = [timed(day, method, budget, parameters=parameters) for day in days]
        gaps = [
            gap(least(result, axis), best[axis])
            for (result, _), best in zip(runs, proven, strict=True)
            for axis in FRONT
        ]
        figures = f"{fmean(gaps):.2%}", f"{max(gaps):.2%}", f"{gaps.count(0.0)} of {len(gaps)}"
        cpu = fmean(seconds for _, seconds in runs)
        line(label(method, parameters), f"{budget:,}", papers_gap, *figures, f"{cpu:.2f}")


def annealing(folder: Path) -> None:
    header("instance", "best known", "paper", "`isa`", "as published", "CPU s of each")
    for name, papers_km in DAGNE_KM.items():
        runs = default_and_published(folder, name, "isa", ANNEALING_BUDGET, ["km"])
        lengths = CORDEAU_KM[name], papers_km, *(least(r, "km") for r, _ in runs)
        line(name, *map(length, lengths), ", ".join(f"{cpu:.1f}" for _, cpu in runs))


def genetic(folder: Path) -> None:
    fronts: dict[str, list[tuple[float, float]]] = {}
    for row in rows(folder / "published_balance_fronts.csv"):
        fronts.setdefault(row["instance"], []).append((float(row["km"]), float(row["balance_km"])))
    ours = "`cbga-vns`", "points matched", "as published", "points matched"
    header("instance", "best known", "paper", *ours, "CPU s of each")
    for name, points in fronts.items():
        runs = default_and_published(folder, name, "cbga-vns", GENETIC_BUDGET, ["km", "balance"])
        cells = [length(CORDEAU_KM[name]), length(min(points)[0])]
        for result, _ in runs:
            cells += [length(least(result, "km")), f"{matched(result, points)} of {len(points)}"]
        line(name, *cells, ", ".join(f"{cpu:.1f}" for _, cpu in runs))


def default_and_published(
    folder: Path, name: str, method: str, budget: int, axes: Sequence[Axis]
) -> list[tuple[Result, float]]:
    day = read_day(folder / f"{name}.txt")
    return [timed(day, method, budget, axes=axes, parameters=given) for given in ({}, PUBLISHED)]


def matched(result: Result, points: Sequence[tuple[float, float]]) -> int:
    ours = [(round(p.km, 2), round(p.balance_km, 2)) for p in result.plans if not p.unassigned]
    return sum(any(a <= km and b <= spread for a, b in ours) for km, spread in points)


def baselines(folder: Path) -> None:
    cases = (read_day(folder / "p06.txt"), "km"), (rules_day(60), "cost")
    header("method", "iterations", "km on p06", "cost with all rules", "CPU s a run")
    for method, budget, parameters in RIVALS:
        cells, cpu = [], []
        for day, axis in cases:
            request = {"axes": [axis], "parameters": parameters}
            runs = [timed(day, method, budget, seed=seed, **request) for seed in SEEDS]
            cells.append(spread([least(result, axis) for result, _ in runs]))
            cpu += [seconds for _, seconds in runs]
        line(label(method, parameters), f"{budget:,}", *cells, f"{fmean(cpu):.2f}")


def spread(values: Sequence[float]) -> str:
    if failed := values.count(inf):
        return f"{failed} of {len(values)} leave orders out"
    return f"{fmean(values):.1f} ± {stdev(values):.1f}"


def rows(file: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(file.read_text().splitlines()))


def main(arguments: Sequence[str]) -> None:
    tables = {table.__name__: table for table in (small, annealing, genetic, baselines)}
    if not arguments or not set(arguments[1:]) <= set(tables):
        sys.exit(__doc__)
    for name in arguments[1:] or tables:
        tables[name](Path(arguments[0]))


if __name__ == "__main__":
    main(sys.argv[1:])
