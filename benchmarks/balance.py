"""The default search's km and balance fronts against those of Arias-Londoño et al. (2024).

    python -m benchmarks.balance FOLDER [--seconds S]

FOLDER is that of the public instances; its `cordeau/published_balance_fronts.csv` has the points.
"""

import argparse
import csv
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, pairwise
from pathlib import Path

from benchmarks.tables import heading, line
from mdgvrp_core import Day, Route, read_day, solve
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.legs import road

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
        padded = sum(is_padded(day, route) for route in {r for p in plans for r in p.routes})
        line(name, len(plans), f"{matched} of {len(points)}", padded)
        total += matched
    line("all", "", f"{total} of {sum(map(len, published.values()))}", "")


def is_padded(day: Day, route: Route) -> bool:
    """Whether a 2-opt move, or moving up to three stops, shortens the route and breaks no rule."""
    km = evaluate_route(day, route).km
    others = (replace(route, orders=orders, depart_min=None) for orders in _moves(route.orders))
    shorter = (other for other in others if _km(day, other) < km - 1e-3)
    return any(not evaluate_route(day, other).faults for other in shorter)


def _moves(stops: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    for first, end in combinations(range(len(stops) + 1), 2):
        stretch, rest = stops[first:end], stops[:first] + stops[end:]
        yield stops[:first] + stretch[::-1] + stops[end:]
        for gap in range(len(rest) + 1) if len(stretch) <= 3 else ():
            yield rest[:gap] + stretch + rest[gap:]
            yield rest[:gap] + stretch[::-1] + rest[gap:]


def _km(day: Day, route: Route) -> float:
    depot = day.depot_by_id[route.depot]
    sites = [depot, *(day.order_by_id[name] for name in route.orders)]
    sites += [depot] * day.vehicle_by_id[route.vehicle].returns
    return sum(road(day, *leg)[0] for leg in pairwise(sites))


if __name__ == "__main__":
    main()
