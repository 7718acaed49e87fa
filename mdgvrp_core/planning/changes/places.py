"""The best places for an order in a plan.

Every position is ranked by a quick estimate, and then as many as a planner would wait for go
through the evaluator. On a small day that is all of them.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from mdgvrp_core.model.day import Day, Order, Site
from mdgvrp_core.model.legs import road
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.rules.assignment import idle_vehicles, lacking_skills
from mdgvrp_core.model.rules.supply import can_supply, depots_after
from mdgvrp_core.planning.changes.edits import Change, Editor
from mdgvrp_core.planning.reasons.driving_times import DrivingTimes
from mdgvrp_core.planning.reasons.insertions import insertions, judged
from mdgvrp_core.planning.reasons.lone_trips import LoneTrips

MOST_POSITIONS = 150
FEWEST_POSITIONS = 10
STOPS_TO_EVALUATE = 15_000
TRAFFIC_EFFORT = 20  # under traffic, each route is driven this many times as often
NEW_ROUTES_TO_TRY = 8
FEW_DEPOTS = 4  # all of so few are tried for a new route; of more, only the most promising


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


def best_swaps(
    editor: Editor, route: int, vehicle: str, locked: Collection[int] = ()
) -> list[tuple[int, Change]]:
    """The other routes with which `route` could swap to get `vehicle`, the best first."""
    routes = editor.plan.routes
    others = [
        i for i, other in enumerate(routes) if other.vehicle == vehicle != routes[route].vehicle
    ]
    swaps = [(other, editor.swap_vehicles(route, other)) for other in others if other not in locked]
    return sorted(swaps, key=lambda swap: _merit("cost", swap[1]))


def _merit(by: str, change: Change) -> tuple[int, float]:
    return len(change.faults), getattr(change, by)


def _best_on_each(
    editor: Editor, order: str, indices: Iterable[int], merit: Callable[[Change], tuple[int, float]]
) -> list[Change]:
    day, routes = editor.day, editor.plan.routes
    wanted, times = day.order_by_id[order], DrivingTimes(day.traffic)
    slots = sorted(slot for i in indices for slot in _slots(day, i, routes[i], wanted, times))
    best: dict[int, Change] = {}
    effort = 0
    for tried, slot in enumerate(slots[:MOST_POSITIONS]):
        if tried >= FEWEST_POSITIONS and effort > STOPS_TO_EVALUATE:
            break
        effort += len(routes[slot.route].orders) * (TRAFFIC_EFFORT if day.traffic else 1)
        change = editor.move(order, slot.route, slot.position)
        best[slot.route] = min(best.get(slot.route, change), change, key=merit)
    return list(best.values())


def _slots(
    day: Day, index: int, route: Route, order: Order, times: DrivingTimes
) -> Iterator[_Slot]:
    vehicle, depot = day.vehicle_and_depot(route)
    rest = route.without({order.id})
    candidates = insertions(day, rest, [order], times)
    broken, _ = judged(day, candidates, vehicle, depot)
    limits = [flags.bit_count() for flags in broken[0].tolist()]
    obstacles = np.array(limits) + bool(lacking_skills(order, vehicle))
    detours = candidates.km[0] - _km(day, rest)
    present = route.orders.index(order.id) if order.id in route.orders else None
    positions = [p for p in np.lexsort((detours, obstacles)).tolist() if p != present]
    for rank, position in enumerate(positions):
        # Each route's two best positions come before any route's third.
        yield _Slot(int(obstacles[position]), rank // 2, detours.item(position), index, position)


def _km(day: Day, route: Route) -> float:
    """Of the legs that have a road: an order may bypass one that has none."""
    depot = day.depot_by_id[route.depot]
    way_home = [depot] if day.vehicle_by_id[route.vehicle].returns else []
    sites: list[Site] = [depot, *map(day.site_of, route.steps), *way_home]
    return sum(km for leg in pairwise(sites) if (km := road(day, *leg)[0]) < np.inf)


def _new_routes(editor: Editor, order: Order) -> Iterator[Change]:
    day, routes = editor.day, editor.plan.routes
    idle = [index for index, count in enumerate(idle_vehicles(day, routes).values()) if count]
    if not idle:
        return
    others = [route.without({order.id}) for route in routes]
    trips = LoneTrips(day, [order])
    screened = trips.screen(order, can_supply(depots_after(day, others), [order])[0])
    idle.sort(key=lambda index: (screened.misses[index], day.vehicles[index].fixed_cost))
    present = {route.content for route in routes}
    for index in idle[:NEW_ROUTES_TO_TRY]:
        trip = trips.route(order, screened, index)
        depots = [depot.id for depot in day.depots_of(day.vehicles[index])]
        for depot in depots if len(depots) <= FEW_DEPOTS else [trip.depot]:
            if replace(trip, depot=depot).content not in present:
                yield editor.move_to_new_route(order.id, trip.vehicle, depot)
