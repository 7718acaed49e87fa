"""The default search beside PyVRP: at the same moment, a thread each, for the same seconds.

    python -m benchmarks.versus_pyvrp FOLDER [--quick] [--days DAY ...] [--plot FILE.png]

FOLDER holds the public instances, as docs/performance.md says. Every plan of either solver is
scored by the evaluator, and counts only if it serves every order and breaks no rule.
"""

import argparse
from concurrent.futures import Executor, ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import mean

import matplotlib.pyplot as plt

from benchmarks.days import synthetic_day
from benchmarks.instances import Instance, read_set
from benchmarks.peer import Peer
from benchmarks.tables import heading, line
from mdgvrp_core import Day, Plan, read_day, solve

SECONDS = {"cordeau": (0.3, 1, 10), "mdvrptw": (30,), "hfvrp": (30,)}
FRONT_SECONDS = 20
FRONT_ORDERS = (150, 300, 500)
QUICK_SPEED_UP, QUICK_EVERY = 10, 4  # a tenth of the time, on every fourth instance
SOLVERS = ("mdgvrp", "PyVRP")

Gaps = dict[str, float]  # in %, by instance; one that got no plan is missing


def main() -> None:
    options = _options()
    speed_up, every = (QUICK_SPEED_UP, QUICK_EVERY) if options.quick else (1, 1)
    with ProcessPoolExecutor(1, get_context("spawn")) as aside:
        solve(synthetic_day("mixed", 5), iterations=1)  # compiles
        aside.submit(_peer_plan, synthetic_day("mixed", 5), 0.01, 0).result()  # starts it up
        heading("Gap to the best known cost", "set", "instances", "seconds", *SOLVERS)
        curves = {}
        for name in (name for name in SECONDS if name in options.parts):
            instances = read_set(options.folder / name)[::every]
            for seconds in (seconds / speed_up for seconds in SECONDS[name]):
                curves[name, seconds] = gaps = _race(aside, instances, seconds, options.seed)
                means = [_mean_gap(own, len(instances)) for own in gaps]
                line(name, len(instances), f"{seconds:g}", *means)
        if options.plot:
            _plot(
                {s: gaps for (name, s), gaps in curves.items() if name == "cordeau"}, options.plot
            )
        if "fronts" in options.parts:
            _compare_fronts(
                aside, _days(options.days)[::every], FRONT_SECONDS / speed_up, options.seed
            )
        if options.each:
            _list_each(curves)


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parts = [*SECONDS, "fronts"]
    parser.add_argument("folder", type=Path, help="of the public instances")
    parser.add_argument("--quick", action="store_true", help="under a minute, and noisy")
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--days", nargs="+", type=Path, help="for the fronts; else synthetic ones")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--each", action="store_true", help="also list each instance's gaps")
    parser.add_argument("--plot", type=Path, help="where to draw the gap against time")
    options = parser.parse_args()
    for name in SECONDS.keys() & options.parts:
        if not (options.folder / name).is_dir():
            parser.error(f"{options.folder / name} is missing: see docs/performance.md")
    return options


def _race(aside: Executor, instances: list[Instance], seconds: float, seed: int) -> list[Gaps]:
    gaps: list[Gaps] = [{}, {}]
    for name, day, best_known in instances:
        theirs = aside.submit(_peer_plan, day, seconds, seed)
        ours = solve(day, seconds=seconds, seed=seed, threads=1, axes=["cost"]).plans[0]
        for own, plan in zip(gaps, (ours, theirs.result()), strict=True):
            if plan and not (plan.faults or plan.unassigned):
                own[name] = 100 * (plan.cost / best_known - 1)
    return gaps


def _peer_plan(day: Day, seconds: float, seed: int) -> Plan | None:
    return Peer(day).solve(seconds, seed)


def _peer_front(day: Day, seconds: float, seed: int) -> list[Plan]:
    return Peer(day).front(seconds, seed)


def _mean_gap(gaps: Gaps, instances: int) -> str:
    unsolved = f" (no plan for {instances - len(gaps)})" if len(gaps) < instances else ""
    return (f"{mean(gaps.values()):.2f}%" if gaps else "") + unsolved


def _days(folders: list[Path] | None) -> list[Day]:
    if folders:
        return [read_day(folder) for folder in folders]
    return [synthetic_day(kind, n, seed=n) for kind in ("mixed", "heavy") for n in FRONT_ORDERS]


def _compare_fronts(aside: Executor, days: list[Day], seconds: float, seed: int) -> None:
    columns = (
        "day",
        "plans",
        "PyVRP's matched or beaten",
        "cheapest: less cost",
        "greenest: less CO2",
        "less cost, with all PyVRP's time on cost",
    )
    heading(f"Fronts in {seconds:g} s", *columns)
    savings = []
    for day in days:
        running = aside.submit(_peer_front, day, seconds, seed)
        ours, theirs = solve(day, seconds=seconds, seed=seed, threads=1).plans, running.result()
        focused = aside.submit(_peer_plan, day, seconds, seed).result()
        if ours[0].unassigned or not (theirs and focused):
            line(day.name, len(ours), "a solver left orders out", "", "", "")
            continue
        beaten = sum(any(a.cost <= b.cost and a.co2_kg <= b.co2_kg for a in ours) for b in theirs)
        savings.append([_saving(ours, theirs, figure) for figure in ("cost", "co2_kg")])
        savings[-1].append(_saving(ours, [focused], "cost"))
        line(day.name, len(ours), f"{beaten} of {len(theirs)}", *map("{:.1%}".format, savings[-1]))
    line("mean", "", "", *(f"{mean(column):.1%}" for column in zip(*savings, strict=True)))


def _saving(ours: tuple[Plan, ...], theirs: list[Plan], figure: str) -> float:
    own, other = (min(getattr(plan, figure) for plan in plans) for plans in (ours, theirs))
    return 1 - own / other


def _list_each(curves: dict[tuple[str, float], list[Gaps]]) -> None:
    heading("Each instance", "instance", "seconds", *SOLVERS)
    for (_, seconds), gaps in curves.items():
        for name in sorted(gaps[0] | gaps[1]):
            line(name, seconds, *(f"{own[name]:.2f}%" if name in own else "none" for own in gaps))


def _plot(by_seconds: dict[float, list[Gaps]], path: Path) -> None:
    figure, axes = plt.subplots(figsize=(6.4, 3.8), layout="constrained")
    for index, (solver, colour) in enumerate(zip(SOLVERS, ("#0f766e", "#64748b"), strict=True)):
        points = {s: mean(gaps[index].values()) for s, gaps in by_seconds.items() if gaps[index]}
        axes.loglog(list(points), list(points.values()), "o-", color=colour, label=solver)
    axes.set(xlabel="seconds, one thread", ylabel="mean gap to the best known, %")
    axes.set_title("Cordeau's multi-depot instances")
    axes.set_xticks(list(by_seconds), [f"{seconds:g}" for seconds in by_seconds])
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3, which="both", axis="y")
    axes.legend(frameon=False)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    main()
