"""Which vehicles could serve an order on a trip of its own, for the whole fleet at once.

The figures are exact, except under traffic: there they never overstate a time, so a vehicle that
fails here does fail, and one that passes still has to pass the evaluator.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.model.costs import loading_minutes
from mdgvrp_core.model.day import Day, Order
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.rules.assignment import lacking_skills
from mdgvrp_core.model.rules.caps import caps_of, order_caps
from mdgvrp_core.model.rules.rule import SLACK_MIN
from mdgvrp_core.planning.reasons.driving_times import NO_ROAD, DrivingTimes, Floats
from mdgvrp_core.roads.matrix import road_matrices

Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

ANY_DEPOT = -1
CANNOT_CARRY = 10.0  # counts for more than all the limits of a trip together
LACKS_A_SKILL = 1.5  # a vehicle with the skill but too small is the closer miss


class Screening(NamedTuple):
    """For each vehicle of the day, its best depot for an order and how badly that trip fails."""

    depots: Indices
    misses: Floats  # 0 for a trip within every limit; else about 1 for each limit broken


class LoneTrips:
    def __init__(self, day: Day, orders: Sequence[Order]) -> None:
        self.day, self._orders = day, orders
        fleet, depots = day.vehicles, day.depots
        self._row = {order.id: row for row, order in enumerate(orders)}
        column = {depot.id: index for index, depot in enumerate(depots)}
        self._home = np.array([column.get(v.depot or "", ANY_DEPOT) for v in fleet], np.intp)
        self._absent = np.array([0.0 if vehicle.count else np.inf for vehicle in fleet])
        self._fleet, self._depots = _Columns(fleet), _Columns(depots)
        self._order_caps = order_caps(day)
        self._route_caps = [c for c in caps_of(day) if not c.ignores_sequence and c.is_used(day)]
        self._lacking: dict[frozenset[str], Floats] = {}
        self._driving = DrivingTimes(day.traffic).least

    def screen(self, order: Order, supplied: Flags, *, one_is_enough: bool = False) -> Screening:
        """Try every vehicle; `supplied` marks the depots that have the goods for `order`."""
        carrying = self.carrying_misses(order)
        choices = self._depots_worth_trying(order, supplied)
        depots = np.where(self._home == ANY_DEPOT, next(choices), self._home)
        misses = carrying + self._trip_misses(order, slice(None), depots) + ~supplied[depots]
        if one_is_enough and not misses.all():
            return Screening(depots, misses)
        # Of the vehicles that may use any depot, those that can carry it, or come closest to that.
        hopeful = (self._home == ANY_DEPOT) & (misses > carrying) & (carrying <= misses.min())
        if hopeful.any() and (others := list(choices)):
            vehicles, farther = np.flatnonzero(hopeful), np.array(others)[:, None]
            there = carrying[vehicles] + self._trip_misses(order, vehicles, farther)
            there += ~supplied[farther]
            least, best = there.min(axis=0), farther[there.argmin(axis=0), 0]
            depots[vehicles] = np.where(least < misses[vehicles], best, depots[vehicles])
            misses[vehicles] = np.minimum(least, misses[vehicles])
        return Screening(depots, misses)

    def route(self, order: Order, screened: Screening, vehicle: int) -> Route:
        depot = self.day.depots[screened.depots[vehicle]]
        return Route(self.day.vehicles[vehicle].id, depot.id, (order.id,))

    @cached_property
    def _legs(self) -> NDArray[np.float32]:
        """By order, then km out, minutes out, km back and minutes back, then by depot."""
        day = self.day
        out = [matrix.T for matrix in road_matrices(day, day.depots, self._orders)]
        back = road_matrices(day, self._orders, day.depots) if day.road_table else out
        return np.minimum(np.stack([*out, *back], axis=1), np.float32(NO_ROAD))

    def _depots_worth_trying(self, order: Order, supplied: Flags) -> Iterator[int]:
        """Nearest first, and none that an earlier one equals or beats in every respect."""
        legs = self._legs[self._row[order.id]]
        untried = np.flatnonzero(supplied if supplied.any() else ~supplied)
        if order.either_night:  # a depot that opens later may make it a night shift
            yield from untried[(legs[0, untried] + legs[2, untried]).argsort()].tolist()
            return
        while untried.size:
            yield (nearest := untried.item((legs[0, untried] + legs[2, untried]).argmin()))
            closer = (legs[:, untried] < legs[:, nearest, None]).any(axis=0)
            untried = untried[closer | self._sometimes_better[nearest, untried]]

    @cached_property
    def _sometimes_better(self) -> Flags:
        """Whether a depot (column) opens earlier, closes later or loads faster than one (row)."""
        depots = self._depots
        drawbacks = np.array([depots.open, -depots.close, depots.loading_min_per_tonne])
        return np.logical_or.reduce(drawbacks[:, None, :] < drawbacks[:, :, None])

    def carrying_misses(self, order: Order) -> Floats:
        """For each vehicle, 0 if it has the skills and the capacity for `order`."""
        if order.skills not in self._lacking:
            counts = [len(lacking_skills(order, vehicle)) for vehicle in self.day.vehicles]
            self._lacking[order.skills] = LACKS_A_SKILL * np.array(counts) + self._absent
        fleet = self._fleet.of(slice(None))
        over = sum(miss(c.of_order(order) - c.limit(fleet), c.slack) for c in self._order_caps)
        return CANNOT_CARRY * (self._lacking[order.skills] + over)

    def _trip_misses(self, order: Order, vehicles: slice | Indices, depots: Indices) -> Floats:
        """`depots` has one for each vehicle, or is a column of depots to try for all of them."""
        vehicle, depot = self._fleet.of(vehicles), self._depots.of(depots)
        legs = self._legs[self._row[order.id]][:, depots].astype(np.float64)
        returns, pace = vehicle.returns, 60 / vehicle.max_speed_kmh
        out, back = (legs[0], legs[1], pace), (legs[2] * returns, legs[3] * returns, pace)
        depart = np.maximum(vehicle.shift_start, depot.open)
        last = np.minimum(vehicle.shift_end, np.where(returns, depot.close, np.inf))
        earliest, latest = _windows(order, depart, last)
        start = np.maximum(depart + self._driving(*out, depart), earliest)
        leave = start + order.service_min
        end = leave + self._driving(*back, leave)
        at_stops = order.service_min + loading_minutes(depot, order.weight_kg)
        km, hours = out[0] + back[0], (at_stops + self._driving(*out) + self._driving(*back)) / 60
        # Twice the evaluator's slack, since these legs are rounded to single precision.
        misses = miss(start - latest, 2 * SLACK_MIN) + miss(end - last, 2 * SLACK_MIN)
        for cap in self._route_caps:
            total = cap.total(cap.of_order(order), km, hours)
            misses = misses + miss(total - cap.limit(vehicle), 2 * cap.slack)
        return misses + (km >= NO_ROAD) * 1.0


class _Columns:
    """Many vehicles or depots that read like one: each attribute is an array."""

    def __init__(self, rows: Sequence[object]) -> None:
        self._rows = rows

    def __getattr__(self, name: str) -> Floats:
        setattr(self, name, column := np.array([getattr(r, name) for r in self._rows], np.float64))
        return column

    def of(self, indices: slice | Indices) -> Any:
        return self if isinstance(indices, slice) else _Picked(self, indices)


class _Picked:
    def __init__(self, columns: _Columns, indices: Indices) -> None:
        self._columns, self._indices = columns, indices

    def __getattr__(self, name: str) -> Floats:
        column: Floats = getattr(self._columns, name)
        return column[self._indices]


def _windows(order: Order, first: Floats, last: Floats) -> tuple[Floats | float, Floats | float]:
    """The order's window for each of these shifts."""
    if not order.either_night:
        return order.earliest, order.latest
    earliest, latest = np.vectorize(order.window_for, "dd")(first, last)
    return earliest, latest


def miss(excess: Floats, slack: float) -> Floats | float:
    """0 within the limit; beyond it 1, and a little more the larger the excess."""
    if not (over := excess > slack).any():
        return 0.0
    return over * (1.1 - 10 / (100 + np.maximum(excess, 0.0)))
