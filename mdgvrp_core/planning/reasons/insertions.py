"""What a route would come to with one more order on it, for many orders and every position at once.

Without traffic the figures are the evaluator's. Under traffic they are estimates: each leg is timed
from when the route passes there now.
"""

from collections.abc import Sequence
from enum import IntFlag, auto
from itertools import pairwise
from operator import attrgetter
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.model.day import Day, Depot, Order, Site, Vehicle
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.legs import road
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.rules import SLACK_AMOUNT, SLACK_KM, SLACK_MIN
from mdgvrp_core.planning.reasons.driving_times import NO_ROAD, DrivingTimes, Floats
from mdgvrp_core.roads.matrix import road_matrices

T = TypeVar("T")


class Limit(IntFlag):
    WEIGHT = auto()
    VOLUME = auto()
    RANGE = auto()
    HOURS = auto()
    SHIFT_END = auto()
    CLOSE = auto()
    WINDOW = auto()  # the order's own
    OTHER_WINDOWS = auto()
    ROAD = auto()
    SUPPLY = auto()


class Figures(NamedTuple, Generic[T]):
    """Of a route with the order on it: numbers, or arrays by order (row) and position (column)."""

    weight_kg: T
    volume_m3: T
    km: T
    hours: T
    depart: T
    end: T
    start: T  # of the order's service
    latest: T  # of its window
    others_late: T  # the most minutes by which another stop misses its window


def insertions(
    day: Day, route: Route, orders: Sequence[Order], times: DrivingTimes
) -> Figures[Floats]:
    vehicle, depot = day.vehicle_by_id[route.vehicle], day.depot_by_id[route.depot]
    stops = [day.order_by_id[name] for name in route.orders]
    shift = vehicle.time_window(depot)
    (km, minutes), (km_there, there), (km_onward, onward) = _legs(day, route, orders, times)
    head, tail = _heads(stops, minutes, shift), _tails(stops, minutes, shift)
    weight, volume, service, earliest, latest = _columns(orders, shift)

    start = np.maximum(head.ready + there, earliest)
    arrive = start + service + onward
    end = np.maximum(arrive + tail.busy, tail.earliest_end)
    busy_there = head.busy + there
    busy_onward = busy_there + service + onward
    # The route leaves as late as makes no stop later, so that it waits as little as it can.
    depart = np.minimum(head.last_departure, np.maximum(latest, start) - busy_there)
    np.minimum(depart, np.maximum(tail.last_arrival, arrive) - busy_onward, out=depart)
    np.minimum(depart, end - busy_onward - tail.busy, out=depart)
    weight = weight + sum(stop.weight_kg for stop in stops)
    return Figures(
        weight_kg=weight,
        volume_m3=volume + sum(stop.volume_m3 for stop in stops),
        km=km.sum() - km + km_there + km_onward,
        hours=(end - depart + depot.loading_min_per_tonne * weight / 1000) / 60,
        depart=depart,
        end=end,
        start=start,
        latest=latest,
        others_late=np.maximum(arrive - tail.last_arrival, np.maximum(head.late, tail.late)),
    )


def judged(
    figures: Figures[Floats], vehicle: Vehicle, depot: Depot
) -> tuple[NDArray[np.int_], Floats]:
    """The `Limit`s that each place breaks, and a score by which the closest miss is the lowest."""
    close = depot.close if vehicle.returns else np.inf
    # Each with its excess, slack, a typical excess, and weight: a planner cannot raise a window.
    checks = (
        (Limit.WEIGHT, figures.weight_kg - vehicle.capacity_kg, SLACK_AMOUNT, 100, 1),
        (Limit.VOLUME, figures.volume_m3 - vehicle.capacity_m3, SLACK_AMOUNT, 1, 1),
        (Limit.RANGE, figures.km - vehicle.max_km, SLACK_KM, 30, 1),
        (Limit.HOURS, figures.hours - vehicle.max_hours, SLACK_MIN / 60, 1, 1),
        (Limit.SHIFT_END, figures.end - vehicle.shift_end, SLACK_MIN, 60, 1),
        (Limit.CLOSE, figures.end - close, SLACK_MIN, 60, 1),
        (Limit.WINDOW, figures.start - figures.latest, SLACK_MIN, 60, 3),
        (Limit.OTHER_WINDOWS, figures.others_late, SLACK_MIN, 60, 4),
    )
    broken, score = np.zeros(figures.km.shape, np.int_), NO_ROAD**-1 * figures.km
    for limit, excess, slack, typical, weight in checks:
        if (over := excess > slack).any():
            broken += over * int(limit)
            score += over * (weight + 1 - typical / (typical + np.maximum(excess, 0.0)))
    # Without a road, the times and the km mean nothing.
    closed = figures.km >= NO_ROAD / 2
    broken[closed] = broken[closed] & int(Limit.WEIGHT | Limit.VOLUME) | int(Limit.ROAD)
    score[closed] += 100
    return broken, score


class _Heads(NamedTuple):
    """Of the stops before each position."""

    ready: Floats  # when the last is left, after the earliest departure
    busy: Floats  # the minutes of driving and service
    last_departure: Floats
    late: Floats


class _Tails(NamedTuple):
    """Of the stops after each position."""

    last_arrival: Floats  # at the first, to keep every window
    busy: Floats
    earliest_end: Floats  # that the windows allow, however early the arrival
    late: Floats  # however early the arrival


def _columns(orders: Sequence[Order], shift: tuple[float, float]) -> Floats:
    """Weight, volume, service and the window for `shift`, each with a row for each order."""
    names = ("weight_kg", "volume_m3", "service_min", "earliest", "latest")
    columns = np.array([list(map(attrgetter(name), orders)) for name in names], np.float64)
    for row, order in enumerate(orders):
        if order.either_night:
            columns[3:, row] = order.window_for(*shift)
    return columns[:, :, None]


def _heads(stops: Sequence[Order], minutes: Floats, shift: tuple[float, float]) -> _Heads:
    rows = [(shift[0], 0.0, np.inf, 0.0)]
    for stop, leg in zip(stops, minutes.tolist(), strict=False):
        (ready, busy, departure, late), (earliest, latest) = rows[-1], stop.window_for(*shift)
        start, busy = max(ready + leg, earliest), busy + leg
        departure, late = min(departure, max(latest, start) - busy), max(late, start - latest)
        rows.append((start + stop.service_min, busy + stop.service_min, departure, late))
    return _Heads(*np.array(rows).T)


def _tails(stops: Sequence[Order], minutes: Floats, shift: tuple[float, float]) -> _Tails:
    rows = [(np.inf, 0.0, 0.0, 0.0)]
    for stop, leg in zip(stops[::-1], minutes[::-1].tolist(), strict=False):
        (arrival, busy, end, late), (earliest, latest) = rows[-1], stop.window_for(*shift)
        arrival, busy = min(arrival - leg - stop.service_min, latest), busy + leg + stop.service_min
        rows.append((arrival, busy, max(end, earliest + busy), max(late, earliest - arrival)))
    return _Tails(*np.array(rows[::-1]).T)


def _legs(
    day: Day, route: Route, orders: Sequence[Order], times: DrivingTimes
) -> list[tuple[Floats, Floats]]:
    """Km and minutes: of the route's own legs, of those to each order, and of those onward."""
    vehicle, depot = day.vehicle_by_id[route.vehicle], day.depot_by_id[route.depot]
    sites: list[Site] = [depot, *(day.order_by_id[name] for name in route.orders), depot]
    own = np.array([road(day, *leg) for leg in pairwise(sites)]).T
    there = np.array(road_matrices(day, sites, orders), np.float64).transpose(0, 2, 1)
    onward = np.array(road_matrices(day, orders, sites), np.float64) if day.road_table else there
    legs = [np.minimum(each, NO_ROAD) for each in (own, there[..., :-1], onward[..., 1:])]
    if not vehicle.returns:
        legs[0][..., -1] = legs[2][..., -1] = 0.0
    leave = _leaving_times(day, route) if day.traffic else None
    pace = 60 / vehicle.max_speed_kmh
    return [(km, times.least(km, minutes, pace, leave)) for km, minutes in legs]


def _leaving_times(day: Day, route: Route) -> Floats:
    schedule = evaluate_route(day, route)
    stops = schedule.visits[: len(route.orders)]
    return np.array([schedule.depart, *(visit.leave for visit in stops)])
