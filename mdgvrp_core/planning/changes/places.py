"""The best places for an order in a plan.

Every position is ranked by a quick estimate, and then as many as a planner would wait for go
through the evaluator. On a small day that is all of them.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from mdgvrp_core.model.day import Day, Order, Site
from mdgvrp_core.model.legs import road
from mdgvrp_core.model.plan import Route
from mdgvrp_core.planning.changes.edits import Change, Editor
from mdgvrp_core.planning.reasons.lone_trips import LoneTrips
from mdgvrp_core.planning.supply import can_supply, depots_after
from mdgvrp_core.roads.matrix import road_matrices

MOST_POSITIONS = 150
FEWEST_POSITIONS = 10
STOPS_TO_EVALUATE = 15_000
TRAFFIC_EFFORT = 20  # under traffic, each route is driven this many times as often
NEW_ROUTES_TO_TRY = 8


class _Slot(NamedTuple):
    """A position on a route; slots sort from the most promising to the least."""

    obstacles: int
    rank_on_route: int
    detour_km: float
    route: int
    position: int


def best_places(
    editor: Editor,
    order: str,
    *,
    by: Literal["cost", "co2_kg"] = "cost",
    locked: Collection[int] = (),
    most: int = 5,
) -> list[Change]:
    """The best other place on each route or on an idle vehicle; those that break no rule first."""
    merit = partial(_merit, by)
    free = [index for index in range(len(editor.plan.routes)) if index not in locked]
    places = _best_on_each(editor, order, free, merit)
    new = min(_new_routes(editor, editor.day.order_by_id[order]), key=merit, default=None)
    return sorted([*places, *([new] if new else [])], key=merit)[:most]


def best_position(editor: Editor, order: str, route: int) -> Change:
    """The cheapest place on a route that `order` is not on, breaking as few rules as it can."""
    return _best_on_each(editor, order, [route], partial(_merit, "cost"))[0]


def _merit(by: str, change: Change) -> tuple[int, float]:
    return len(change.faults), getattr(change, by)


def _best_on_each(
    editor: Editor, order: str, indices: Iterable[int], merit: Callable[[Change], tuple[int, float]]
) -> list[Change]:
    day, routes = editor.day, editor.plan.routes
    wanted = day.order_by_id[order]
    slots = sorted(slot for index in indices for slot in _slots(day, index, routes[index], wanted))
    best: dict[int, Change] = {}
    effort = 0
    for tried, slot in enumerate(slots[:MOST_POSITIONS]):
        if tried >= FEWEST_POSITIONS and effort > STOPS_TO_EVALUATE:
            break
        effort += len(routes[slot.route].orders) * (TRAFFIC_EFFORT if day.traffic else 1)
        change = editor.move(order, slot.route, slot.position)
        best[slot.route] = min(best.get(slot.route, change), change, key=merit)
    return list(best.values())


def _slots(day: Day, index: int, route: Route, order: Order) -> Iterator[_Slot]:
    vehicle, depot = day.vehicle_by_id[route.vehicle], day.depot_by_id[route.depot]
    stops = [day.order_by_id[name] for name in route.orders if name != order.id]
    sites: list[Site] = [depot, *stops, depot]
    legs = np.array([road(day, *leg) for leg in pairwise(sites)]).T
    there = np.hstack(road_matrices(day, sites[:-1], [order])).T
    onward = np.vstack(road_matrices(day, [order], sites[1:]))
    if not vehicle.returns:
        legs[:, -1] = onward[:, -1] = 0.0
    legs = np.nan_to_num(legs, posinf=0.0)  # a closed road that the order would bypass

    first, last = vehicle.time_window(depot)
    can_leave, must_arrive = [first], [last]
    for stop, minutes in zip(stops, legs[1], strict=False):
        can_leave.append(max(can_leave[-1] + minutes, stop.earliest) + stop.service_min)
    for stop, minutes in zip(stops[::-1], legs[1][::-1], strict=False):
        must_arrive.append(min(must_arrive[-1] - minutes - stop.service_min, stop.latest))
    start = np.maximum(can_leave + there[1], order.earliest)
    late = (start > order.latest) | (start + order.service_min + onward[1] > must_arrive[::-1])

    detours = there[0] + onward[0] - legs[0]
    unfit = (
        sum(stop.weight_kg for stop in (*stops, order)) > vehicle.capacity_kg
        or sum(stop.volume_m3 for stop in (*stops, order)) > vehicle.capacity_m3
        or not order.skills <= vehicle.skills
    )
    obstacles = late.astype(int) + (legs[0].sum() + detours > vehicle.max_km) + unfit
    present = route.orders.index(order.id) if order.id in route.orders else None
    positions = [p for p in np.lexsort((detours, obstacles)).tolist() if p != present]
    for rank, position in enumerate(positions):
        # Each route's two best positions come before any route's third.
        yield _Slot(int(obstacles[position]), rank // 2, detours.item(position), index, position)


def _new_routes(editor: Editor, order: Order) -> Iterator[Change]:
    day, routes = editor.day, editor.plan.routes
    used = Counter(route.vehicle for route in routes)
    idle = [index for index, vehicle in enumerate(day.vehicles) if vehicle.count > used[vehicle.id]]
    if not idle:
        return
    others = [
        Route(r.vehicle, r.depot, tuple(n for n in r.orders if n != order.id)) for r in routes
    ]
    trips = LoneTrips(day, [order])
    trials = trips.trials(order, can_supply(depots_after(day, others), [order])[0])
    idle.sort(key=lambda index: (trials.misses[index], day.vehicles[index].fixed_cost))
    present = {route.content for route in routes}
    for index in idle[:NEW_ROUTES_TO_TRY]:
        trip = trips.route(order, trials, index)
        if trip.content not in present:
            yield editor.move_to_new_route(order.id, trip.vehicle, trip.depot)
