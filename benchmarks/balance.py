"""The default search's km and balance fronts against those of Arias-Londoño et al. (2024).

    python -m benchmarks.balance FOLDER [--seconds S]

FOLDER is that of the public instances; its `cordeau/published_balance_fronts.csv` has the points.
"""

import argparse
import csv
from collections import defaultdict
from dataclasses import replace
from itertools import combinations
from pathlib import Path

from benchmarks.tables import heading, line
from mdgvrp_core import Day, Route, read_day, solve
from mdgvrp_core.model.evaluate import evaluate_route

ROUNDING = 0.005  # of the published figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=20)
    options = parser.parse_args()
    folder, published = options.folder / "cordeau", defaultdict(list)
    with (folder / "published_balance_fronts.csv").open(newline="") as file:
        for row in csv.DictReader(file):
            published[row["instance"]].append((float(row["km"]), float(row["balance_km"])))

    heading("Balance fronts", "instance", "plans", "published points matched", "padded routes")
    total = 0
    for name, points in published.items():
        day = read_day(folder / f"{name}.txt")
        plans = solve(day, seconds=options.seconds, axes=["km", "balance"]).plans
        matched = sum(
            any(p.km <= km + ROUNDING and p.balance_km <= spread + ROUNDING for p in plans)
            for km, spread in points
        )
        padded = sum(_is_padded(day, route) for route in {r for p in plans for r in p.routes})
        line(name, len(plans), f"{matched} of {len(points)}", padded)
        total += matched
    line("all", "", f"{total} of {sum(map(len, published.values()))}", "")


def _is_padded(day: Day, route: Route) -> bool:
    """Whether reversing some stretch of the route shortens it and breaks no rule."""
    stops, km = route.orders, evaluate_route(day, route).km
    for first, end in combinations(range(len(stops) + 1), 2):
        orders = (*stops[:first], *reversed(stops[first:end]), *stops[end:])
        other = evaluate_route(day, replace(route, orders=orders, depart_min=None))
        if other.km < km - 1e-3 and not other.faults:
            return True
    return False


if __name__ == "__main__":
    main()
