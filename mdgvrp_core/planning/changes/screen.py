"""A quick ranking of many versions of one route, so that the evaluator sees only the best few."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.rules.caps import Capacity
from mdgvrp_core.planning.changes.trips import Trips, trip_of, with_other_reloads
from mdgvrp_core.planning.reasons.drives import START, Sites
from mdgvrp_core.planning.reasons.driving_times import DrivingTimes


class Estimate(NamedTuple):
    """These sort from the most promising to the least."""

    misload: float  # 0 if every trip has room for its orders, and is loaded where they are
    obstacles: int  # the other rules that it breaks
    km: float
    trips: Trips


class Screen:
    """`lacking` has, for an order, the depots that have run out of its goods."""

    def __init__(self, day: Day, lacking: Mapping[str, Collection[str]] | None = None) -> None:
        self._day, self._lacking = day, lacking or {}
        self._times = DrivingTimes(day.traffic)

    def ranked(self, route: Route, versions: Iterable[Trips]) -> list[Estimate]:
        """Only the vehicle and the depot of `route` count. Each version must serve an order."""
        day, distinct = self._day, list(dict.fromkeys(versions))
        if not distinct:
            return []
        trips = {trip for version in distinct for trip in version}
        depots = [day.depot_by_id[name] for name in sorted({trip.depot for trip in trips})]
        names = sorted(set().union(*(trip.orders for trip in trips)))
        orders = [day.order_by_id[name] for name in names]
        sites = Sites(day, day.vehicle_and_depot(route), depots, orders, self._times)
        driven = sites.drive(_columns(sites, route.depot, distinct))
        misload = self._wrong_depots(names, distinct)
        obstacles = np.zeros(len(distinct), np.int_)
        for rule, amounts, slack, typical in driven.excesses:
            if isinstance(rule, Capacity):
                misload += np.where(amounts > slack, 1 + amounts / typical, 0.0)
            else:
                obstacles += amounts > slack
        figures = misload.round(6).tolist(), obstacles.tolist(), driven.km.tolist()
        return sorted(map(Estimate, *figures, distinct))

    def reloaded(self, route: Route, trips: Trips, orders: Collection[str]) -> list[Estimate]:
        """The versions of `trips` whose reloads best suit the trips that hold `orders`."""
        best: list[Estimate] = []
        while True:
            indices = sorted({trip_of(trips, name) for name in orders})
            ways = (with_other_reloads(self._day, route, trips, index) for index in indices)
            ranked = self.ranked(route, (version for way in ways for version in way))
            if not ranked or (best and ranked[0].misload >= best[0].misload):
                return best
            best = [each for each in ranked if each.misload == ranked[0].misload]
            if not best[0].misload:
                return best
            trips = best[0].trips  # it may take several reloads

    def _wrong_depots(self, names: Iterable[str], versions: Sequence[Trips]) -> np.ndarray:
        counts = np.zeros(len(versions))
        for name in names:
            tied, lacking = self._day.order_by_id[name].depots, self._lacking.get(name, ())
            if tied or lacking:
                depots = (trips[trip_of(trips, name)].depot for trips in versions)
                counts += [bool(tied and at not in tied) or at in lacking for at in depots]
        return counts


def _columns(sites: Sites, home: str, versions: Sequence[Trips]) -> np.ndarray:
    columns = []
    for trips in versions:
        column = [START]
        for index, (depot, names) in enumerate(trips):
            if index or depot != home:
                column.append(sites.reload_at[depot])
            column += map(sites.order_at.__getitem__, names)
        columns.append(column)
    length = 1 + max(map(len, columns))
    return np.array([column + [sites.end] * (length - len(column)) for column in columns]).T
