"""The legs that a kind of vehicle could drive, from one depot and at one cruise speed.

Node 0 is the depot and node `i` is the day's `i`-th order. A leg into node 0 ends the route; for a
vehicle that does not return, it has no length.
"""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.model.day import Day, Depot, Site, Vehicle
from mdgvrp_core.model.fuel import consumption
from mdgvrp_core.model.legs import road
from mdgvrp_core.model.traffic import drive

Table = NDArray[np.float64]  # from the row's node to the column's

ROUNDING = 1e-7


class Allowance(NamedTuple):
    """Something that a route uses up leg by leg, such as its range."""

    use: Table
    limit: float


class Gauge(NamedTuple):
    """A running total, such as the clock: its bounds as each leg begins, and what the leg adds."""

    low: Table
    high: Table
    step: Table


class Network:
    def __init__(self, day: Day, vehicle: Vehicle, depot: Depot, cruise_kmh: float | None) -> None:
        self.day, self.vehicle, self.depot, self.cruise_kmh = day, vehicle, depot, cruise_kmh
        self.burn = consumption(vehicle, day.settings)
        sites = (depot, *day.orders)
        legs = np.array([[self._leg(origin, target) for target in sites] for origin in sites])
        self.km, driving, self.energy_empty, self.energy_per_kg = np.moveaxis(legs, 2, 0)
        self.usable = np.isfinite(self.km)
        self.km[~self.usable] = 0.0
        self.service = self._at_target("service_min")
        self.minutes = driving + self.service

        start, end = vehicle.time_window(depot)
        windows = [(start, end), *(order.window_for(start, end) for order in day.orders)]
        self.opens, self.closes = np.array(windows, np.float64).T
        payload_kg = min(vehicle.capacity_kg, depot.capacity_kg)
        self.weight = Allowance(self._at_target("weight_kg"), payload_kg)
        self.volume = Allowance(self._at_target("volume_m3"), vehicle.capacity_m3)
        self.range = Allowance(self.km, vehicle.max_km)
        self.stops = Allowance(np.ones_like(self.km), inf)
        loading = self.weight.use * depot.loading_min_per_tonne / 1000
        self.work = Allowance(self.minutes + loading, 60 * vehicle.max_hours)
        self._drop_impossible_legs()

    @property
    def longest_wait(self) -> float:
        """No route needs to wait longer in all: every window has opened by then."""
        return float(self.opens.max() - self.opens[0])

    @property
    def clock_matters(self) -> bool:
        latest_end = self.opens.max() + self._most(self.minutes)
        return bool(self.longest_wait or self.closes.min() < latest_end)

    def can_run_out(self, allowance: Allowance) -> bool:
        return allowance.limit < self._most_needed(allowance)

    def used(self, allowance: Allowance) -> Gauge:
        """How much of `allowance` is gone."""
        before, after = self._least_before_and_after(allowance.use)
        limit = min(allowance.limit, self._most_needed(allowance))
        high = limit - allowance.use - after
        high[0] = np.minimum(high[0], 0.0)
        return Gauge(before, high, allowance.use)

    def load(self) -> Gauge:
        """The weight on board, which starts full and falls."""
        before, after = self._least_before_and_after(self.weight.use)
        high = min(self.weight.limit, self._most(self.weight.use)) - before
        high[:, 0] = 0.0
        return Gauge(self.weight.use + after, high, -self.weight.use)

    def clock(self) -> Gauge:
        before, after = self._least_before_and_after(self.minutes)
        served = self.service[0]
        soonest = np.maximum((self.opens + served)[:, None], self.opens[0] + before)
        end = min(self.closes[0], self.opens.max() + self._most(self.minutes))
        done_by = np.minimum(self.closes + served, end - after)
        leave_by = done_by.copy()
        leave_by[0] = self.opens.max()  # leaving after every window has opened gains nothing
        return Gauge(soonest, np.minimum(leave_by[:, None], done_by - self.minutes), self.minutes)

    def _leg(self, origin: Site, target: Site) -> tuple[float, float, float, float]:
        """Km, minutes, the energy when empty, and the energy for each kg on board."""
        if origin is target:
            return inf, 0.0, 0.0, 0.0
        if target is self.depot and not self.vehicle.returns:
            return 0.0, 0.0, 0.0, 0.0
        km, free_minutes = road(self.day, origin, target)
        if km == inf:
            return inf, 0.0, 0.0, 0.0
        cap_kmh = min(self.vehicle.max_speed_kmh, self.cruise_kmh or inf)
        minutes, drag = drive(None, km, free_minutes, cap_kmh, 0.0)
        climb = target.elevation_m - origin.elevation_m
        empty, laden = (self.burn.energy(km, minutes, drag, climb, kg) for kg in (0.0, 1000.0))
        return km, minutes, empty, (laden - empty) / 1000

    def _at_target(self, attribute: str) -> Table:
        by_node = [0.0, *(getattr(order, attribute) for order in self.day.orders)]
        return np.tile(np.array(by_node, np.float64), (len(by_node), 1))

    def _most(self, use: Table) -> float:
        """No route uses more than the dearest leg into every node."""
        return float(np.where(self.usable, use, 0.0).max(axis=0).sum())

    def _most_needed(self, allowance: Allowance) -> float:
        return self._most(allowance.use) + (self.longest_wait if allowance is self.work else 0.0)

    def _least_before_and_after(self, use: Table) -> tuple[Table, Table]:
        """For each leg, the least that a route uses before it, and the least after it."""
        use = np.where(self.usable, use, inf)
        return np.broadcast_to(_shortest(use)[:, None], use.shape), _shortest(use.T)

    def _drop_impossible_legs(self) -> None:
        for node, order in enumerate(self.day.orders, 1):
            if not order.skills <= self.vehicle.skills:
                self.usable[:, node] = False
        allowances = (self.weight, self.volume, self.range, self.work)
        count = -1
        while count != (count := int(self.usable.sum())):  # each loss may rule out more
            for gauge in (*map(self.used, allowances), self.clock()):
                self.usable &= gauge.low <= gauge.high + ROUNDING


def starts(day: Day) -> Iterator[tuple[Vehicle, Depot, float | None]]:
    """Every choice of vehicle, depot and cruise speed that a route can make."""
    for vehicle in day.vehicles:
        slower = {kmh for kmh in day.settings.cruise_options_kmh if kmh < vehicle.max_speed_kmh}
        for depot in day.depots_of(vehicle) if vehicle.count else ():
            for cruise_kmh in (None, *sorted(slower)):
                yield vehicle, depot, cruise_kmh


def _shortest(use: Table) -> Table:
    """Paths from the depot (Bellman-Ford): a road table need not obey the triangle inequality."""
    least = np.full(len(use), inf)
    least[0] = 0.0
    while ((shorter := np.minimum(least, (least[:, None] + use).min(axis=0))) < least).any():
        least = shorter
    return least
