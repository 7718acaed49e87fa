"""Whether the routes of a plan have room for the orders left out, and if not, what stops each."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.model.day import Day, Order
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.rules import SLACK_AMOUNT
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.planning.reasons.driving_times import DrivingTimes, Floats
from mdgvrp_core.planning.reasons.insertions import Figures, Limit, insertions, judged
from mdgvrp_core.planning.reasons.lone_trips import Flags
from mdgvrp_core.roads.matrix import site_points

MOST_POSITIONS = 600_000  # for one plan; past it, each order tries only its nearest routes
POSITIONS_A_ROUTE = 10  # what trying a route costs, beside its stops
FEWEST_ROUTES = 2
MOST_NEAR_MISSES = 100  # of one plan, that get their figures
STOPS_TO_EVALUATE = 600  # for one plan, under traffic
MOST_REMEMBERED = 2_000  # routes
SUPPLY_SCORE = 2


class Place(NamedTuple):
    """The position on a route at which an order comes closest to fitting."""

    route: Route  # as it is, without the order
    position: int
    broken: int  # `Limit`s
    figures: Figures[float]


class Room(NamedTuple):
    """What the routes that could take an order have against it."""

    stopped: tuple[int, ...]  # for each `Limit`, on how many routes
    routes: int
    untried: int  # routes with room for its load that were too far away to try
    closest: Place | None  # None: no route was tried, or too many other orders come closer


class _Best(NamedTuple):
    """Each order's best position on one route."""

    position: NDArray[np.intp]
    broken: NDArray[np.int_]
    score: Floats
    figures: Floats  # a row of `Figures` for each order


class RoomFinder:
    """For any number of plans of one day, which mostly share their routes."""

    def __init__(self, day: Day) -> None:
        self._day, self._times = day, DrivingTimes(day.traffic)
        self._known: dict[tuple[object, ...], _Best] = {}

    def rooms(
        self, routes: Sequence[Route], orders: Sequence[Order], able: Flags, supplied: Flags
    ) -> list[Room]:
        """By route (row) and order: whether its vehicle is `able`, and its depot has the goods."""
        broken = self._overloads(routes, orders) | ~supplied * np.int16(Limit.SUPPLY)
        tried = self._worth_trying(routes, orders, able, broken > 0)
        closest, score = np.zeros(len(orders), np.intp), np.full(len(orders), inf)
        position, figures = np.zeros_like(closest), np.zeros((len(orders), len(Figures._fields)))
        for index, route in enumerate(routes):
            if not (columns := np.flatnonzero(tried[index])).size:
                continue
            best = self._best(route, [orders[column] for column in columns.tolist()])
            broken[index, columns] |= best.broken
            here = best.score + SUPPLY_SCORE * ~supplied[index, columns]
            closer = here < score[columns]
            gains = columns[closer]
            closest[gains], score[gains] = index, here[closer]
            position[gains], figures[gains] = best.position[closer], best.figures[closer]

        rules = broken[closest, np.arange(len(orders))]
        ranked = score.argsort(kind="stable")[: np.count_nonzero(score < inf)]
        ranked = ranked[(np.arange(len(ranked)) < MOST_NEAR_MISSES) | (rules[ranked] == 0)]
        places = {
            at: Place(
                routes[closest[at]],
                position.item(at),
                rules.item(at),
                Figures(*figures[at].tolist()),
            )
            for at in ranked.tolist()
        }
        if self._day.traffic:
            places = self._driven(places, orders)
        broken *= able
        stopped = np.array([np.count_nonzero(broken & limit.value, axis=0) for limit in Limit])
        untried = (able & ~tried & (broken == 0)).sum(axis=0).tolist()
        counts = map(tuple, stopped.T.tolist())
        nearest = map(places.get, range(len(orders)))
        return list(map(Room, counts, able.sum(axis=0).tolist(), untried, nearest))

    def _overloads(self, routes: Sequence[Route], orders: Sequence[Order]) -> NDArray[np.int16]:
        day, broken = self._day, np.zeros((len(routes), len(orders)), np.int16)
        for limit, load, capacity in (
            (Limit.WEIGHT, "weight_kg", "capacity_kg"),
            (Limit.VOLUME, "volume_m3", "capacity_m3"),
        ):
            free = [
                getattr(day.vehicle_by_id[route.vehicle], capacity)
                - sum(getattr(day.order_by_id[name], load) for name in route.orders)
                for route in routes
            ]
            needed = np.array([getattr(order, load) for order in orders])
            broken[needed > np.array(free)[:, None] + SLACK_AMOUNT] |= limit.value
        return broken

    def _worth_trying(
        self, routes: Sequence[Route], orders: Sequence[Order], able: Flags, full: Flags
    ) -> Flags:
        """Every able route, or on a large day the nearest, and first those that are not `full`."""
        day = self._day
        effort = np.array([len(route.orders) + POSITIONS_A_ROUTE for route in routes])
        share = MOST_POSITIONS / max(1, effort @ able.sum(axis=1))
        most = max(FEWEST_ROUTES, int(share * able.sum() / len(orders)))
        if share >= 1 or most >= len(routes):
            return able
        stops = ([day.order_by_id[name] for name in route.orders] for route in routes)
        centres = np.array([site_points(day, each).mean(axis=1) for each in stops])
        points = site_points(day, orders)
        squares = (centres**2).sum(axis=1)[:, None] - 2 * centres @ points + (points**2).sum(axis=0)
        squares += (1 + squares.max()) * (full + 2.0 * ~able)
        nearest = np.zeros_like(able)
        np.put_along_axis(nearest, squares.argpartition(most, axis=0)[:most], True, axis=0)
        return nearest & able

    def _best(self, route: Route, orders: Sequence[Order]) -> _Best:
        day = self._day
        key = route if day.traffic else route.content, tuple([order.id for order in orders])
        if key not in self._known:
            if len(self._known) >= MOST_REMEMBERED:
                self._known.clear()
            figures = insertions(day, route, orders, self._times)
            vehicle, depot = day.vehicle_by_id[route.vehicle], day.depot_by_id[route.depot]
            broken, score = judged(figures, vehicle, depot)
            at = np.arange(len(orders)), score.argmin(axis=1)
            rows = np.array([np.broadcast_to(each, score.shape)[at] for each in figures]).T
            self._known[key] = _Best(at[1], broken[at], score[at], rows)
        return self._known[key]

    def _driven(self, places: dict[int, Place], orders: Sequence[Order]) -> dict[int, Place]:
        """The first estimates, as the evaluator has them; the others are dropped."""
        efforts = accumulate(len(place.route.orders) for place in places.values())
        affordable = 1 + sum(effort < STOPS_TO_EVALUATE for effort in efforts)
        return {at: _drive(self._day, places[at], orders[at]) for at in list(places)[:affordable]}


def _drive(day: Day, place: Place, order: Order) -> Place:
    """At the better of the route's own departure and the estimated one: a search is too slow."""
    route, at = place.route, place.position
    if place.broken & Limit.ROAD:
        return place
    longer = replace(route, orders=(*route.orders[:at], order.id, *route.orders[at:]))
    vehicle, depot = day.vehicle_by_id[route.vehicle], day.depot_by_id[route.depot]
    first, _ = vehicle.time_window(depot)
    departures = {max(first, each) for each in (place.figures.depart, route.depart_min or 0.0)}
    options = [
        _figures(evaluate_route(day, replace(longer, depart_min=each, cruise_kmh=None)), at)
        for each in sorted(departures)
    ]
    broken, score = judged(Figures(*np.array(options).T), vehicle, depot)
    best = int(score.argmin())
    return Place(route, at, broken.item(best) | place.broken & Limit.SUPPLY.value, options[best])


def _figures(schedule: Schedule, position: int) -> Figures[float]:
    own = schedule.visits[position]
    late = (visit.start - visit.latest for visit in schedule.visits if visit is not own)
    totals = schedule.weight_kg, schedule.volume_m3, schedule.km, schedule.hours
    return Figures(*totals, schedule.depart, schedule.end, own.start, own.latest, max([0, *late]))
