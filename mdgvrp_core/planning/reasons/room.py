"""Whether the routes of a plan have room for the orders left out, and if not, what stops each."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.model.costs import Amount
from mdgvrp_core.model.day import Day, Order
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.rules.assignment import ROAD
from mdgvrp_core.model.rules.caps import caps_of, order_caps
from mdgvrp_core.model.rules.rule import Candidate, Limit, Rule
from mdgvrp_core.model.rules.supply import SUPPLY
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.planning.reasons.arrays import Flags
from mdgvrp_core.planning.reasons.driving_times import DrivingTimes, Floats
from mdgvrp_core.planning.reasons.insertions import amounts, flags_of, insertions, judged
from mdgvrp_core.roads.matrix import site_points

MOST_POSITIONS = 600_000  # for one plan; past it, each order tries only its nearest routes
POSITIONS_A_ROUTE = 10  # what trying a route costs, beside its stops
FEWEST_ROUTES = 2
MOST_NEAR_MISSES = 100  # of one plan, that get their figures
STOPS_TO_EVALUATE = 600  # for one plan, under traffic
MOST_REMEMBERED = 2_000  # routes
SUPPLY_SCORE = 2
PLAIN_FIGURES = len(Candidate._fields) - 1  # all but the totals


class Place(NamedTuple):
    """The position on a route at which an order comes closest to fitting."""

    route: Route  # as it is, without the order
    position: int
    broken: Sequence[Limit]
    figures: Candidate


class Attempt(NamedTuple):
    """The same on a working day, as the evaluator has driven it."""

    schedule: Schedule  # with the order
    where: str
    depot: str  # at which the order is loaded
    is_supplied: bool


class Room(NamedTuple):
    """What the routes that could take an order have against it."""

    stopped: tuple[tuple[Limit | Rule, int], ...]  # by what, and on how many routes
    routes: int
    untried: int  # routes with room for its load that were too far away to try
    closest: Place | Attempt | None  # None: no route was tried, or too many orders come closer
    undecided: int = 0  # routes on which a place may be left that the evaluator did not try


class _Best(NamedTuple):
    """Each order's best position on one route."""

    position: NDArray[np.intp]
    broken: NDArray[np.int_]
    score: Floats
    figures: Floats  # a row for each order, as `_as_row` gives it


class RoomFinder:
    """For any number of plans of one day, which mostly share their routes."""

    def __init__(self, day: Day) -> None:
        self._day, self._times = day, DrivingTimes(day.traffic)
        self._flags, self._caps = flags_of(day), [cap.name for cap in caps_of(day)]
        self._known: dict[tuple[object, ...], _Best] = {}

    def rooms(
        self, routes: Sequence[Route], orders: Sequence[Order], able: Flags, supplied: Flags
    ) -> list[Room]:
        """By route (row) and order: whether its vehicle is `able`, and its depot has the goods."""
        broken = self._overloads(routes, orders) | ~supplied * np.int32(self._flags[SUPPLY])
        tried = self._worth_trying(routes, orders, able, broken > 0)
        closest, score = np.zeros(len(orders), np.intp), np.full(len(orders), inf)
        position = np.zeros_like(closest)
        figures = np.zeros((len(orders), PLAIN_FIGURES + len(self._caps)))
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
                self._limits(rules.item(at)),
                self._from_row(figures[at].tolist()),
            )
            for at in ranked.tolist()
        }
        if self._day.traffic:
            places = self._driven(places, orders)
        broken *= able
        stopped = np.array([np.count_nonzero(broken & f, axis=0) for f in self._flags.values()])
        untried = (able & ~tried & (broken == 0)).sum(axis=0).tolist()
        counts = map(cache(self._counts), map(tuple, stopped.T.tolist()))
        nearest = map(places.get, range(len(orders)))
        return list(map(Room, counts, able.sum(axis=0).tolist(), untried, nearest))

    def _counts(self, counts: Sequence[int]) -> tuple[tuple[Limit, int], ...]:
        return tuple(each for each in zip(self._flags, counts, strict=True) if each[1])

    def _limits(self, broken: int) -> list[Limit]:
        return [limit for limit, flag in self._flags.items() if broken & flag]

    def _from_row(self, row: Sequence[Amount]) -> Candidate:
        totals = dict(zip(self._caps, row[PLAIN_FIGURES:], strict=True))
        return Candidate._make([*row[:PLAIN_FIGURES], totals])

    def _overloads(self, routes: Sequence[Route], orders: Sequence[Order]) -> NDArray[np.int32]:
        day, broken = self._day, np.zeros((len(routes), len(orders)), np.int32)
        for cap in order_caps(day):
            free = [
                cap.limit(day.vehicle_by_id[route.vehicle])
                - cap.of_orders(day.order_by_id[name] for name in route.orders)
                for route in routes
            ]
            broken[amounts(cap, orders) > np.array(free)[:, None] + cap.slack] |= self._flags[cap]
        return broken

    def _worth_trying(
        self, routes: Sequence[Route], orders: Sequence[Order], able: Flags, full: Flags
    ) -> Flags:
        """Every able route, or on a large day the nearest, and first those that are not `full`."""
        effort = np.array([len(route.orders) + POSITIONS_A_ROUTE for route in routes])
        share = MOST_POSITIONS / max(1, effort @ able.sum(axis=1))
        most = max(FEWEST_ROUTES, int(share * able.sum() / len(orders)))
        if share >= 1 or most >= len(routes):
            return able
        squares = squared_distances(self._day, routes, orders)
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
            broken, score = judged(day, figures, *day.vehicle_and_depot(route))
            at = np.arange(len(orders)), score.argmin(axis=1)
            rows = np.array([np.broadcast_to(each, score.shape)[at] for each in _as_row(figures)]).T
            self._known[key] = _Best(at[1], broken[at], score[at], rows)
        return self._known[key]

    def _driven(self, places: dict[int, Place], orders: Sequence[Order]) -> dict[int, Place]:
        """The first estimates, as the evaluator has them; the others are dropped."""
        efforts = accumulate(len(place.route.orders) for place in places.values())
        affordable = 1 + sum(effort < STOPS_TO_EVALUATE for effort in efforts)
        return {at: self._drive(places[at], orders[at]) for at in list(places)[:affordable]}

    def _drive(self, place: Place, order: Order) -> Place:
        """At the better of the route's own departure and the estimated one; a search is slow."""
        day, route, at = self._day, place.route, place.position
        if ROAD in place.broken:
            return place
        longer = replace(route.with_order(order.id, at), cruise_kmh=None)
        vehicle, depot = day.vehicle_and_depot(route)
        first, _ = vehicle.time_window(depot)
        departures = {max(first, each) for each in (place.figures.depart, route.depart_min or 0.0)}
        schedules = (evaluate_route(day, replace(longer, depart_min=d)) for d in sorted(departures))
        options = [_candidate(day, schedule, at) for schedule in schedules]
        together = self._from_row(list(np.array([_as_row(option) for option in options]).T))
        broken, score = judged(day, together, vehicle, depot)
        best = int(score.argmin())
        supply = [SUPPLY] if SUPPLY in place.broken else []
        return Place(route, at, [*self._limits(broken.item(best)), *supply], options[best])


def squared_distances(day: Day, routes: Sequence[Route], orders: Sequence[Order]) -> Floats:
    """From the middle of each route (row) to each order."""
    stops = ([day.order_by_id[name] for name in route.orders] for route in routes)
    centres = np.array([site_points(day, each).mean(axis=1) for each in stops])
    points = site_points(day, orders)
    return np.asarray((centres**2).sum(axis=1)[:, None] - 2 * centres @ points + (points**2).sum(0))


def _as_row(candidate: Candidate) -> list[Amount]:
    return [*candidate[:PLAIN_FIGURES], *candidate.totals.values()]


def _candidate(day: Day, schedule: Schedule, position: int) -> Candidate:
    own = schedule.stops[position]
    late = max([0.0, *(stop.late_min for stop in schedule.stops if stop is not own)])
    totals = {cap.name: cap.total_of(schedule) for cap in caps_of(day)}
    times = schedule.depart, schedule.end, own.start, own.latest
    return Candidate(schedule.km, *times, late, totals)
