"""What planning for traffic gains, what a cruise speed saves, and what each costs in speed.

    python -m benchmarks.traffic [DAY ...] [--seconds S]

A DAY needs a traffic.csv. Without any, synthetic days get the city's rush hours.
"""

import argparse
from dataclasses import replace
from pathlib import Path
from statistics import mean

from benchmarks.days import synthetic_day
from benchmarks.scale import microseconds_an_iteration
from benchmarks.tables import heading, line
from mdgvrp_core import Day, Plan, read_day, solve
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.traffic import TRAFFIC_PRESETS

CRUISE_OPTIONS_KMH = (45.0, 55.0, 65.0)
CRUISE_SEEDS, CRUISE_ITERATIONS = 3, 60_000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("days", nargs="*", type=Path)
    parser.add_argument("--seconds", type=float, default=5)
    options = parser.parse_args()
    rush = TRAFFIC_PRESETS["City rush hours"]
    days = [read_day(folder) for folder in options.days] or [
        replace(synthetic_day("mixed", orders), traffic=rush) for orders in (150, 400)
    ]
    _compare_planning(days, options.seconds)
    _compare_cruising(days)
    heading("Microseconds an iteration", "day", "without traffic", "with", "ratio")
    for day in days:
        free, slowed = (microseconds_an_iteration(d, 80_000) for d in (_free(day), day))
        line(day.name, f"{free:.1f}", f"{slowed:.1f}", f"{slowed / free:.1f}")


def _compare_planning(days: list[Day], seconds: float) -> None:
    columns = "day", "planned", "late stops", "other broken rules", "cost", "kg CO2"
    heading("The cheapest plan, driven in traffic", *columns)
    for day in days:
        for label, planned_on in (("without the curve", _free(day)), ("with it", day)):
            plan = evaluate_plan(day, _best(planned_on, "cost", seconds=seconds).routes)
            late = sum(fault.rule == "window" for fault in plan.faults)
            figures = f"{plan.cost:,.0f}", f"{plan.co2_kg:,.0f}"
            line(day.name, label, late, len(plan.faults) - late, *figures)


def _compare_cruising(days: list[Day]) -> None:
    heading("The greenest plan's kg CO2", "day", "without cruise options", "with", "difference")
    for day in days:
        free, capped = _least_co2(day, ()), _least_co2(day, CRUISE_OPTIONS_KMH)
        line(day.name, f"{free:.1f}", f"{capped:.1f}", f"{capped / free - 1:+.1%}")


def _least_co2(day: Day, cruise_options: tuple[float, ...]) -> float:
    """A mean over seeds, as one short search can miss by as much as a cruise speed saves."""
    day = replace(day, settings=replace(day.settings, cruise_options_kmh=cruise_options))
    budget = {"iterations": CRUISE_ITERATIONS, "threads": 1}
    return mean(_best(day, "co2", seed=seed, **budget).co2_kg for seed in range(CRUISE_SEEDS))


def _free(day: Day) -> Day:
    return replace(day, traffic=None)


def _best(day: Day, axis: str, **request: float) -> Plan:
    plan = solve(day, axes=[axis], **request).plans[0]
    if plan.unassigned:
        raise SystemExit(f"{day.name}: orders were left out, so the plans cannot be compared.")
    return plan


if __name__ == "__main__":
    main()
