"""`room.py` for a working day: with trips, pairs, pick-ups and breaks.

Every slot of a route is screened at once, and the evaluator then drives the most promising.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mdgvrp_core.model.day import Day, Order
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.rules import (
    ORDER_DEPOT,
    ROAD,
    SUPPLY,
    TRIPS,
    WINDOW,
    route_rules,
)
from mdgvrp_core.model.rules.rule import Rule
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.planning.reasons.arrays import Flags, Indices
from mdgvrp_core.planning.reasons.drives import START, Driven, Sites
from mdgvrp_core.planning.reasons.driving_times import NO_ROAD, DrivingTimes, Floats
from mdgvrp_core.planning.reasons.room import Attempt, Room, squared_distances
from mdgvrp_core.planning.reasons.slots import Slot, slots, untimed

STEPS_TO_SCREEN = 6_000_000  # for a whole front; past it, each order tries only its nearest routes
STEPS_A_TRY = 500  # what trying a route costs, beside its steps
STOPS_TO_EVALUATE = 5_000  # for a whole front
BREAKS_EFFORT = 4  # a route with breaks to place is driven about this many times
LEAST_SHARE = 0.01  # of those, for one plan
GROUPS_AT_A_TIME = 128
SLOTS_TO_EVALUATE = 6  # on one route
MOST_REMEMBERED = 2_000  # routes
# What stands for the sites that differ between the orders that try a slot. No order has such an id.
NEW_ORDERS, THE_END = {"": -1, "\n": -2}, -3
# What counts against a near miss, beside its size. A planner can add a trip or raise a limit.
RIGIDITY: Mapping[Rule, float] = {WINDOW: 3, SUPPLY: 3, ORDER_DEPOT: 4, ROAD: 100}


class Waiting(NamedTuple):
    """An order that is left out, or a pair."""

    group: tuple[Order, ...]
    carriers: Flags  # by vehicle
    allowed: Flags  # by depot
    supplied: Flags

    @property
    def names(self) -> tuple[str, ...]:
        return tuple([order.id for order in self.group])

    @property
    def key(self) -> tuple[str, bytes]:
        return self.group[0].id, self.supplied.tobytes()


class _Option(NamedTuple):
    slot: Slot
    departures: tuple[float, float]  # the first, and the one that waits least


class _Screened(NamedTuple):
    """What one route has against one order."""

    score: float  # below 1 if a slot passes
    broken: frozenset[Rule]
    options: tuple[_Option, ...]  # the first few that pass; or else the closest miss
    has_more: bool  # that pass


class TripRoomFinder:
    """For any number of plans of one day, which mostly share their routes."""

    def __init__(self, day: Day) -> None:
        self._day, self._times = day, DrivingTimes(day.traffic)
        self._has_trips = TRIPS.is_used(day)
        self._rules = {rule.name: rule for rule in route_rules(day)}
        self._vehicle_at = {name: index for index, name in enumerate(day.vehicle_by_id)}
        self._depot_at = {name: index for index, name in enumerate(day.depot_by_id)}
        self._screened: dict[object, dict[object, _Screened]] = defaultdict(dict)  # by route
        self._driven: dict[tuple[object, ...], Schedule] = {}
        self._slots = lru_cache(1024)(self._list_slots)
        self._stops_left = 0.0

    def rooms(
        self, routes: Sequence[Route], waiting: Sequence[Waiting], share: float
    ) -> list[Room]:
        """`share` is this plan's part of the effort for a front."""
        if len(self._screened) > MOST_REMEMBERED:
            self._screened.clear()
            self._driven.clear()
        share = max(share, LEAST_SHARE)
        vehicles = [self._vehicle_at[route.vehicle] for route in routes]
        able = np.array([each.carriers[vehicles] for each in waiting]).T
        tried = self._worth_trying(routes, waiting, able, share * STEPS_TO_SCREEN)
        found: list[list[tuple[_Screened, Route]]] = [[] for _ in waiting]
        for route, row in zip(routes, tried, strict=True):
            columns = np.flatnonzero(row).tolist()
            results = self._screen(route, [waiting[column] for column in columns])
            for column, screened in zip(columns, results, strict=True):
                found[column].append((screened, route))
        for each in found:
            each.sort(key=lambda entry: entry[0].score)
        self._stops_left = share * STOPS_TO_EVALUATE
        counts = able.sum(axis=0).tolist()
        closest_first = sorted(
            range(len(found)), key=lambda at: [e[0].score for e in found[at][:1]]
        )
        rooms = {at: self._room(waiting[at], found[at], counts[at]) for at in closest_first}
        return [rooms[at] for at in range(len(waiting))]

    def _worth_trying(
        self, routes: Sequence[Route], waiting: Sequence[Waiting], able: Flags, budget: float
    ) -> Flags:
        """Every able route, or on a large day each order's nearest."""
        sizes = [len(each.group) - 1 for each in waiting]
        steps = np.zeros((len(routes), 2))
        for size in set(sizes):
            steps[:, size] = [self._slots(untimed(route), bool(size))[1].size for route in routes]
        keys, known = [w.key for w in waiting], [self._screened[r.content] for r in routes]
        is_new = np.array([[key not in each for key in keys] for each in known])
        effort = (steps[:, sizes] + STEPS_A_TRY) * able * is_new
        if effort.sum() <= budget:
            return able
        far = squared_distances(self._day, routes, [each.group[0] for each in waiting])
        nearest_first = np.where(able, far, np.inf).argsort(axis=0, kind="stable")
        spent = np.take_along_axis(effort, nearest_first, axis=0).cumsum().reshape(effort.shape)
        affordable = np.zeros_like(able)
        np.put_along_axis(affordable, nearest_first, spent <= max(budget, spent.flat[0]), axis=0)
        return np.asarray((affordable | ~is_new) & able)

    def _list_slots(self, route: Route, for_pair: bool) -> tuple[list[Slot], Indices, list[str]]:
        """With a column of sites for each, and the depots to reload at.

        The sites are numbered as in `Sites`, bar the new orders and the end.
        """
        day = self._day
        allowed = day.reload_depots(*day.vehicle_and_depot(route)) if self._has_trips else ()
        found = list(slots(route, [depot.id for depot in allowed], for_pair=for_pair))
        depots = list(dict.fromkeys([route.depot, *(slot.depot for slot in found)]))
        reload_at = {name: index for index, name in enumerate(depots, 1)}
        order_at = {name: index for index, name in enumerate(route.orders, 1 + len(depots))}
        new = list(NEW_ORDERS)[: 1 + for_pair]
        order_at |= NEW_ORDERS
        columns = []
        for slot in found:
            sites = [START]
            for index, (depot, names) in enumerate(slot.trips(route, new)):
                sites += [reload_at[depot]] * bool(names and (index or depot != route.depot))
                sites += map(order_at.__getitem__, names)
            columns.append(sites)
        length = 1 + max(map(len, columns))
        return (
            found,
            np.array([c + [THE_END] * (length - len(c)) for c in columns], np.intp).T,
            depots,
        )

    def _screen(self, route: Route, waiting: Sequence[Waiting]) -> list[_Screened]:
        known, unknown = self._screened[route.content], defaultdict(list)
        for each in waiting:
            if each.key not in known:
                unknown[len(each.group)].append(each)
        for alike in unknown.values():
            for first in range(0, len(alike), GROUPS_AT_A_TIME):
                batch = alike[first : first + GROUPS_AT_A_TIME]
                results = self._screen_alike(untimed(route), batch)
                known.update(zip((each.key for each in batch), results, strict=True))
        return [known[each.key] for each in waiting]

    def _screen_alike(self, route: Route, waiting: Sequence[Waiting]) -> Iterator[_Screened]:
        """All are single orders, or all are pairs."""
        found, pattern, depots = self._slots(route, len(waiting[0].group) > 1)
        driven = self._drive_all(route, waiting, pattern, depots)
        shape = len(waiting), len(found)
        loads_at = [self._depot_at[slot.depot] for slot in found]
        broken = {
            SUPPLY: ~np.array([each.supplied for each in waiting])[:, loads_at],
            ORDER_DEPOT: ~np.array([each.allowed for each in waiting])[:, loads_at],
        }
        score = sum(RIGIDITY[rule] * flags for rule, flags in broken.items())
        score = score + np.minimum(driven.km, NO_ROAD).reshape(shape) / (2 * NO_ROAD)
        has_road = (driven.km < NO_ROAD / 2).reshape(shape)
        for rule, amounts, slack, typical in driven.excesses:
            excess = np.maximum(amounts, 0.0).reshape(shape)
            # Without a road, the times and the km mean nothing.
            broken[rule] = (excess > slack) & (has_road | (rule is ROAD) | rule.ignores_sequence)
            score = score + broken[rule] * (RIGIDITY.get(rule, 1) + excess / (typical + excess))
        departures = np.stack([driven.first_departure, driven.departure], axis=1)
        return _best_slots(found, score, broken, departures.reshape(*shape, 2))

    def _drive_all(
        self, route: Route, waiting: Sequence[Waiting], pattern: Indices, depots: Sequence[str]
    ) -> Driven:
        day = self._day
        new = [order for each in waiting for order in each.group]
        orders = [*map(day.order_by_id.__getitem__, route.orders), *new]
        reloads = [day.depot_by_id[name] for name in depots]
        sites = Sites(day, day.vehicle_and_depot(route), reloads, orders, self._times)
        senders = np.arange(sites.end - len(new), sites.end, len(waiting[0].group))[:, None]
        pattern = pattern[:, None, :]
        steps = np.where(pattern >= 0, pattern, senders - 1 - pattern)
        return sites.drive(np.where(pattern == THE_END, sites.end, steps).reshape(len(pattern), -1))

    def _room(self, waiting: Waiting, found: Sequence[tuple[_Screened, Route]], able: int) -> Room:
        stopped, undecided, attempts = Counter[Rule](), 0, []
        for screened, route in found:
            if screened.broken:
                stopped.update(screened.broken)
                continue
            tries = list(self._attempts(route, waiting, screened))
            if tries and not tries[-1].schedule.faults:
                return Room((), able, 0, tries[-1])
            attempts += tries
            if len(tries) < len(screened.options) or screened.has_more:
                undecided += 1
            else:
                stopped.update({self._rules[f.rule] for f in min(tries, key=_miss).schedule.faults})
        if not attempts and found and found[0][0].broken:
            attempts += self._attempts(found[0][1], waiting, found[0][0])
        ranked = [rule for rule in (*self._rules.values(), SUPPLY) if rule in stopped]
        counts = tuple((rule, stopped[rule]) for rule in ranked)
        return Room(
            counts, able, able - len(found), min(attempts, key=_miss, default=None), undecided
        )

    def _attempts(self, route: Route, waiting: Waiting, screened: _Screened) -> Iterator[Attempt]:
        """Up to the first that fits, for as long as the effort allows."""
        for slot, departures in screened.options:
            longer = slot.filled(route, waiting.names)
            if (key := longer.content) not in self._driven:
                if self._stops_left <= 0:
                    return
                self._driven[key] = self._evaluate(longer, departures, route.depart_min)
            schedule, supplied = self._driven[key], waiting.supplied[self._depot_at[slot.depot]]
            yield Attempt(schedule, slot.where(route), slot.depot, bool(supplied))
            if not schedule.faults:
                return

    def _evaluate(
        self, route: Route, departures: tuple[float, float], present: float | None
    ) -> Schedule:
        """Under traffic, at the best of a few departures, since a search is slow."""
        day, times = self._day, sorted({*departures, max(departures[0], present or 0.0)})
        routes = [replace(route, depart_min=at) for at in times] if day.traffic else [route]
        effort = BREAKS_EFFORT if day.vehicle_by_id[route.vehicle].breaks.apply else 1
        self._stops_left -= effort * len(route.orders) * len(routes)
        return min((evaluate_route(day, each) for each in routes), key=_faults)


def _best_slots(
    found: Sequence[Slot], score: Floats, broken: Mapping[Rule, Flags], departures: Floats
) -> Iterator[_Screened]:
    """The arrays have a row for each order, and a column for each slot."""
    rows, ranked = np.arange(len(score)), score.argsort(axis=1, kind="stable")
    is_new_trip = np.array([slot.is_new_trip for slot in found])
    best, on_a_trip = ranked[:, 0], np.where(is_new_trip, np.inf, score).argmin(axis=1)
    # Where one more trip comes closest, say too why no present trip will do.
    both = is_new_trip[best] & (score[rows, best] >= 1)
    against = {
        rule: (flags[rows, best] | flags[rows, on_a_trip] & both).tolist()
        for rule, flags in broken.items()
        if flags.any()
    }
    for row, passing in enumerate((score < 1).sum(axis=1).tolist()):
        some = ranked[row, : max(1, min(passing, SLOTS_TO_EVALUATE))].tolist()
        options = tuple(_Option(found[at], tuple(departures[row, at].tolist())) for at in some)
        rules = frozenset(rule for rule, flags in against.items() if flags[row])
        yield _Screened(score.item(row, some[0]), rules, options, passing > len(some))


def _faults(schedule: Schedule) -> tuple[int, float]:
    return len(schedule.faults), sum(fault.amount for fault in schedule.faults)


def _miss(attempt: Attempt) -> tuple[int, float]:
    return _faults(attempt.schedule)
