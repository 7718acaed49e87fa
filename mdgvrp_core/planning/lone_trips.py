"""Which vehicles could serve an order on a trip of its own, for the whole fleet at once.

The figures are exact, except under traffic: there they never overstate a time, so a vehicle that
fails here does fail, and one that passes still has to pass the evaluator.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.model.day import Day, Order
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.rules import SLACK_AMOUNT, SLACK_KM, SLACK_MIN
from mdgvrp_core.model.traffic import DAY_MIN, Traffic
from mdgvrp_core.roads.matrix import road_matrices

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

ANY_DEPOT = -1
NO_ROAD = 1e7  # km or minutes: beyond any real leg, yet safe to compute with
CANNOT_CARRY = 10.0  # counts for more than all the limits of a trip together
LACKS_A_SKILL = 1.5  # a vehicle with the skill but too small is the closer miss


class Trials(NamedTuple):
    """For each vehicle of the day, its best depot for an order and how badly that trip fails."""

    depots: NDArray[np.intp]
    misses: Floats  # 0 for a trip within every limit; else about 1 for each limit broken


class LoneTrips:
    def __init__(self, day: Day, orders: Sequence[Order]) -> None:
        self.day, self._orders = day, orders
        fleet, depots = day.vehicles, day.depots
        self._row = {order.id: row for row, order in enumerate(orders)}
        column = {depot.id: index for index, depot in enumerate(depots)}
        self._home = np.array([column.get(v.depot or "", ANY_DEPOT) for v in fleet], np.intp)
        self._absent = np.array([0.0 if vehicle.count else np.inf for vehicle in fleet])
        self._returns = np.array([vehicle.returns for vehicle in fleet], np.bool_)
        self._capacity_kg, self._capacity_m3 = _columns(fleet, "capacity_kg", "capacity_m3")
        self._shift_start, self._shift_end = _columns(fleet, "shift_start", "shift_end")
        self._max_km, self._max_hours = _columns(fleet, "max_km", "max_hours")
        self._least_min_per_km = 60 / _columns(fleet, "max_speed_kmh")[0]
        self._open, self._close = _columns(depots, "open", "close")
        self._loading = _columns(depots, "loading_min_per_tonne")[0]
        self._lacking: dict[frozenset[str], Floats] = {}
        self._clock = _TrafficClock(day.traffic) if day.traffic else None

    def trials(self, order: Order, supplied: Flags, *, one_is_enough: bool = False) -> Trials:
        """Try every vehicle; `supplied` marks the depots that have the goods for `order`."""
        carrying = self._carrying_misses(order)
        best = None
        for depots in self._depot_choices(order, supplied):
            misses = carrying + self._trip_misses(order, depots) + ~supplied[depots]
            if best is not None:
                depots = np.where(misses < best.misses, depots, best.depots)
                misses = np.minimum(misses, best.misses)
            best = Trials(depots, misses)
            if not misses.all() and (one_is_enough or (misses <= carrying).all()):
                break
        assert best is not None
        return best

    def route(self, order: Order, trials: Trials, vehicle: int) -> Route:
        depot = self.day.depots[trials.depots[vehicle]]
        return Route(self.day.vehicles[vehicle].id, depot.id, (order.id,))

    @cached_property
    def _legs(self) -> NDArray[np.float32]:
        """By order, then km out, minutes out, km back and minutes back, then by depot."""
        day = self.day
        out = [matrix.T for matrix in road_matrices(day, day.depots, self._orders)]
        back = road_matrices(day, self._orders, day.depots) if day.road_table else out
        return np.minimum(np.stack([*out, *back], axis=1), np.float32(NO_ROAD))

    def _depot_choices(self, order: Order, supplied: Flags) -> Iterator[NDArray[np.intp]]:
        """A depot for each vehicle, again and again: nearest first, and none that another beats."""
        legs = self._legs[self._row[order.id]]
        round_trip = legs[0] + legs[2]
        untried = supplied.copy() if supplied.any() else ~supplied
        roaming = self._home == ANY_DEPOT
        while untried.any():
            nearest = np.where(untried, round_trip, np.inf).argmin()
            yield np.where(roaming, nearest, self._home)
            if not roaming.any():
                return
            drawbacks = np.vstack([legs, self._open, -self._close, self._loading])
            untried &= (drawbacks < drawbacks[:, nearest, None]).any(axis=0)

    def _carrying_misses(self, order: Order) -> Floats:
        if order.skills not in self._lacking:
            counts = [len(order.skills - vehicle.skills) for vehicle in self.day.vehicles]
            self._lacking[order.skills] = LACKS_A_SKILL * np.array(counts) + self._absent
        heavy = _miss(order.weight_kg - self._capacity_kg, SLACK_AMOUNT)
        bulky = _miss(order.volume_m3 - self._capacity_m3, SLACK_AMOUNT)
        return CANNOT_CARRY * (self._lacking[order.skills] + heavy + bulky)

    def _trip_misses(self, order: Order, depots: NDArray[np.intp]) -> Floats:
        legs = self._legs[self._row[order.id]][:, depots].astype(np.float64)
        legs[2:] *= self._returns
        out, back = legs[:2], legs[2:]
        depart = np.maximum(self._shift_start, self._open[depots])
        start = np.maximum(depart + self._driving(out, depart), order.earliest)
        leave = start + order.service_min
        end = leave + self._driving(back, leave)
        last_end = np.minimum(self._shift_end, np.where(self._returns, self._close[depots], np.inf))
        at_stops = order.service_min + self._loading[depots] * order.weight_kg / 1000
        working = at_stops + self._driving(out) + self._driving(back)
        overruns = np.array([start - order.latest, end - last_end, working - 60 * self._max_hours])
        km = out[0] + back[0]
        # Twice the evaluator's slack, since these legs are rounded to single precision.
        late, far = _miss(overruns, 2 * SLACK_MIN), _miss(km - self._max_km, 2 * SLACK_KM)
        return late.sum(axis=0) + far + (km >= NO_ROAD)

    def _driving(self, leg: Floats, start: Floats | None = None) -> Floats:
        """The least minutes that a leg takes when begun at `start`, or else at any time."""
        km, minutes = leg
        if self._clock:
            minutes = self._clock.elapsed(minutes, start)
        return np.maximum(minutes, km * self._least_min_per_km)


class _TrafficClock:
    """Turns free-flow minutes into real ones, by the running total of the speed factor."""

    def __init__(self, traffic: Traffic) -> None:
        times, factors = zip(*traffic.knots, strict=True)
        self._minutes = np.arange(0, DAY_MIN + 0.125, 0.25)
        steps = 0.25 * np.interp(self._minutes[:-1] + 0.125, times, factors)
        self._covered = np.concatenate([[0.0], steps.cumsum()])
        self._best_factor = max(factors)

    def elapsed(self, free_minutes: Floats, start: Floats | None) -> Floats:
        if start is None:
            return free_minutes / self._best_factor
        start = start % DAY_MIN
        goal = np.interp(start, self._minutes, self._covered) + free_minutes
        days, rest = np.divmod(goal, self._covered[-1])
        return days * DAY_MIN + np.interp(rest, self._covered, self._minutes) - start


def _columns(rows: Sequence[object], *names: str) -> list[Floats]:
    return [np.array([getattr(row, name) for row in rows], np.float64) for name in names]


def _miss(excess: Floats, slack: float) -> Floats:
    """0 within the limit; beyond it 1, and a little more the larger the excess."""
    return (excess > slack) * (1 + np.log1p(np.maximum(excess, 0.0)) / 200)
