"""How long the check before a search, the reasons and the best places take on the largest days.

python -m benchmarks.reasons
"""

import random
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Plan, Route
from mdgvrp_core.model.road_table import RoadTable
from mdgvrp_core.planning.changes.edits import Editor
from mdgvrp_core.planning.changes.places import best_places
from mdgvrp_core.planning.reasons.explain import Reasons
from mdgvrp_core.planning.reasons.precheck import precheck
from mdgvrp_core.roads.matrix import road_matrices

STOPS_A_ROUTE = 20


def varied_day(orders: int, vehicles: int, depots: int) -> Day:
    """The hard case: no two vehicles or depots alike, and every vehicle free to use any depot."""
    uniform = random.Random(0).uniform

    def place() -> dict[str, float]:
        return {"x": uniform(-3, 0), "y": uniform(51, 54)}

    return Day(
        depots=tuple(
            Depot(id=f"D{i}", **place(), open=uniform(300, 480), close=uniform(960, 1200))
            for i in range(depots)
        ),
        orders=tuple(
            Order(id=f"C{i}", **place(), weight_kg=uniform(20, 200)) for i in range(orders)
        ),
        vehicles=tuple(
            Vehicle(id=f"V{i}", capacity_kg=uniform(2000, 4000), max_km=uniform(150, 900))
            for i in range(vehicles)
        ),
    )


def with_own_matrix(day: Day) -> Day:
    km, minutes = road_matrices(day, [*day.depots, *day.orders])
    km[np.random.default_rng(0).random(km.shape) < 1 / 3] = np.inf
    sites = {"depots": tuple(day.depot_by_id), "orders": tuple(day.order_by_id)}
    return replace(day, road_table=RoadTable(**sites, km=km, minutes=minutes, source="a matrix"))


def any_plan(day: Day, shift: int = 0) -> Plan:
    """Every vehicle out with the next few orders."""
    names = list(day.order_by_id)[shift:]
    routes = (
        Route(vehicle.id, "D0", tuple(names[STOPS_A_ROUTE * i :][:STOPS_A_ROUTE]))
        for i, vehicle in enumerate(day.vehicles)
    )
    return evaluate_plan(day, routes)


def timed(what: str, work: Callable[[], object]) -> None:
    began = time.process_time()
    work()
    print(f"{time.process_time() - began:6.2f} s  {what}")


def main() -> None:
    largest = varied_day(10_000, 500, 200)
    hopeless = replace(largest, orders=tuple(replace(o, latest=240) for o in largest.orders))
    nothing, editor = evaluate_plan(largest, []), Editor(largest, any_plan(largest))
    print("10,000 orders, 500 vehicle rows, 200 depots")
    timed("check, every order possible", lambda: precheck(largest))
    timed("check, no order possible", lambda: precheck(hopeless))
    timed("reasons, every order left out", lambda: Reasons(largest).explained(nothing))
    timed("best places for one order", lambda: best_places(editor, "C5000"))

    short = varied_day(1_000, 5, 4)
    plans = [any_plan(short, shift) for shift in range(100)]
    print("1,000 orders, of which 900 are left out")
    timed("reasons for 100 plans", lambda: list(map(Reasons(short).explained, plans)))

    half = replace(largest, vehicles=largest.vehicles[:250], depots=largest.depots[:10])
    plan = any_plan(half)
    print("10,000 orders, of which 5,000 are left out of 250 routes")
    timed("reasons for one plan", lambda: Reasons(half).explained(plan))

    odd = with_own_matrix(varied_day(2_000, 5, 4))
    print("2,000 orders with a matrix in which a third of the legs are closed")
    timed("check", lambda: precheck(odd))


if __name__ == "__main__":
    main()
