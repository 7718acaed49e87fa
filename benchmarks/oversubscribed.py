"""Days with more orders than room: does deleting orders ever give a better plan for the whole day?

    python -m benchmarks.oversubscribed [--orders N] [--seconds S] [--seed K] [--front]

A plan for a part of a day is also one for all of it. So each day is planned whole, and then with
the same budget without some orders: those left out, half of those, those of a town, or all but
the best load for the fleet as a whole.
"""

import argparse
import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import cos, fsum, inf, sin, tau

import highspy

from benchmarks.tables import heading, line
from mdgvrp_core import Day, Depot, Order, Plan, Vehicle, solve

LIMITS = ("weight", "volume", "space and payload", "hours", "windows")
WORTHS = ("equal", "priority", "revenue", "both")
FIGURES = ("priority", "revenue", "cost")
TOWNS = 5
ORDERS_FOR_A_VAN = 45  # about twice what it can serve
WINDOWS = [(480, 600), (540, 720), (660, 780), (720, 900), (0, inf)]
TOLERANCE = 0.01

Figures = tuple[float, float, float]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--orders", type=int, default=200)
    parser.add_argument("--seconds", type=float, default=3)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--front", action="store_true", help="judge a front's cheapest plan")
    options = parser.parse_args()
    axes = ["cost", "co2"] if options.front else ["cost"]

    def plan(day: Day) -> Plan:
        return solve(day, seconds=options.seconds, seed=options.seed, axes=axes).plans[0]

    heading("More orders than room", "short of", "worth", "served", "best part", "better by", "in")
    gains = []
    for number, (limit, worth) in enumerate(product(LIMITS, WORTHS)):
        day = oversubscribed_day(limit, worth, options.orders, 100 * options.seed + number)
        whole = plan(day)
        gain, figure, name = max(
            (*lead(figures(day, plan(part)), figures(day, whole)), name)
            for name, part in parts_of(day, whole)
        )
        served = len(day.orders) - len(whole.unassigned)
        line(limit, worth, served, *((name, f"{gain:.2%}", figure) if gain > 0 else ("", "", "")))
        gains.append(gain)
    beyond = sum(gain > TOLERANCE for gain in gains)
    line("all", "", "", f"{beyond} of {len(gains)} beyond {TOLERANCE:.0%}", f"{max(gains):.2%}", "")


def oversubscribed_day(limit: str, worth: str, orders: int, seed: int) -> Day:
    """Towns 5 to 70 km from two depots, and vans that are short of `limit`."""
    rng = random.Random(seed)
    bearings = [(rng.uniform(5, 70), rng.uniform(0, tau)) for _ in range(TOWNS)]
    towns = [(km * cos(angle), km * sin(angle), rng.uniform(1.5, 5)) for km, angle in bearings]
    room = {
        "weight": {"capacity_kg": 1000},
        "volume": {"capacity_kg": 2600, "capacity_m3": 9},
        "space and payload": {"capacity_kg": 1300, "capacity_m3": 9},
        "hours": {"max_hours": 6},
        "windows": {"shift_start": 420, "shift_end": 960, "capacity_kg": 1300},
    }[limit]
    rates = {"fixed_cost": 40, "cost_per_km": 0.3, "cost_per_hour": 20}
    vans = max(2, round(orders / ORDERS_FOR_A_VAN))
    return Day(
        name=f"{limit}-{worth}",
        depots=(Depot(id="main", x=0, y=0), Depot(id="second", x=25, y=10)),
        orders=tuple(_order(n, towns, worth, rng, limit == "windows") for n in range(orders)),
        vehicles=(
            Vehicle(id="van", depot="main", count=vans - vans // 3, **room, **rates),
            Vehicle(id="e-van", depot="second", count=vans // 3, fuel="electric", **room, **rates),
        ),
        geographic=False,
    )


def parts_of(day: Day, plan: Plan) -> Iterator[tuple[str, Day]]:
    left_out = [entry.order for entry in plan.unassigned]
    deletions = {"the served": set(left_out), "half of the rest": set(left_out[::2])}
    for town in sorted({order.name for order in day.orders}):
        deletions[f"no {town}"] = {order.id for order in day.orders if order.name == town}
    deletions["the best load"] = set(day.order_by_id) - best_load(day)
    for name, deleted in deletions.items():
        yield name, replace(day, orders=tuple(o for o in day.orders if o.id not in deleted))


def best_load(day: Day) -> set[str]:
    """The orders with the most priority, and then revenue, that all vehicles together can hold."""
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0.0)
    taken = [(order, solver.addBinary()) for order in day.orders]
    for size, capacity in (("weight_kg", "capacity_kg"), ("volume_m3", "capacity_m3")):
        room = fsum(vehicle.count * getattr(vehicle, capacity) for vehicle in day.vehicles)
        solver.addConstr(sum(getattr(order, size) * x for order, x in taken) <= room)
    weight = 1 + fsum(order.revenue for order in day.orders)  # priorities are whole numbers
    solver.maximize(sum((weight * o.priority + o.revenue) * x for o, x in taken))
    return {order.id for order, x in taken if solver.val(x) > 0.5}


def figures(day: Day, plan: Plan) -> Figures:
    served = [day.order_by_id[name] for route in plan.routes for name in route.orders]
    return fsum(order.priority for order in served), plan.revenue, -plan.cost


def lead(one: Figures, other: Figures) -> tuple[float, str]:
    """By what share `one` is better, in the first figure in which the two differ."""
    for name, own, others in zip(FIGURES, one, other, strict=True):
        if abs(own - others) > 1e-6:
            return (own - others) / abs(others or 1.0), name
    return 0.0, ""


def _order(
    number: int,
    towns: list[tuple[float, float, float]],
    worth: str,
    rng: random.Random,
    timed: bool,
) -> Order:
    town = rng.randrange(len(towns))
    x, y, spread = towns[town]
    weight = 10 * rng.randint(2, 12)
    earliest, latest = rng.choice(WINDOWS) if timed else (0, inf)
    return Order(
        id=f"C{number}",
        name=f"town {town + 1}",
        x=round(rng.gauss(x, spread), 2),
        y=round(rng.gauss(y, spread), 2),
        weight_kg=weight,
        volume_m3=round(rng.uniform(0.15, 1.2), 2),
        service_min=rng.randint(6, 16),
        earliest=earliest,
        latest=latest,
        priority=rng.choice([1, 1, 1, 2, 3, 5]) if worth in ("priority", "both") else 1,
        revenue=round(weight * rng.uniform(0.5, 3)) if worth in ("revenue", "both") else 0,
    )


if __name__ == "__main__":
    main()
