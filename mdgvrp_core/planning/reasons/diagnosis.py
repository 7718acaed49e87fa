"""Orders that no lone trip serves, and whether other stops help: facts of the day alone."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.model.day import Day, Order
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.legs import has_shortcuts
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.rules import obstacles_to
from mdgvrp_core.model.rules.assignment import ROAD
from mdgvrp_core.model.rules.caps import HOURS, RANGE, capacities_of
from mdgvrp_core.model.rules.rule import Obstacle
from mdgvrp_core.model.rules.supply import can_supply, supply_obstacles
from mdgvrp_core.model.rules.times import (
    END,
    LONGEST_STRETCH_MIN,
    WINDOW,
    another_shift,
    needs_another_shift,
)
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.model.wording import listed
from mdgvrp_core.planning.reasons.chains import Chains
from mdgvrp_core.planning.reasons.lone_trips import CANNOT_CARRY, LoneTrips, Screening

MOST_STOPS_NAMED = 3
PROVABLE = (WINDOW.label, HOURS.label, RANGE.label)


class Trip(NamedTuple):
    """A route that is made for one order, and what the evaluator holds against it."""

    route: Route
    obstacles: tuple[Obstacle, ...]  # bar the depot's supply, which depends on the plan
    miss: tuple[int, int, float]  # the lowest comes closest: closed roads, faults, their amounts

    def by_way_of(self, order: Order) -> str:
        others = [name for name in self.route.orders if name != order.id]
        if others[MOST_STOPS_NAMED:]:
            others[MOST_STOPS_NAMED - 1 :] = [f"{len(others) - MOST_STOPS_NAMED + 1:,} more"]
        return f" by way of {listed(others)}" if others else ""


@dataclass(frozen=True)
class Diagnosis:
    """What is known of an order that no lone trip serves."""

    reason: str  # blank if one of the trips, by way of other stops, does
    trips: tuple[Trip, ...]  # the closest first; the last is its closest lone trip
    certain: bool  # no plan can serve it


class Diagnoser:
    """Judges the orders of a day that has at least one vehicle."""

    def __init__(self, day: Day) -> None:
        self.day = day
        self.trips = LoneTrips(day, day.orders)
        self._supplied = dict(zip(day.order_by_id, can_supply(day.depots, day.orders), strict=True))
        fleet = [vehicle for vehicle in day.vehicles if vehicle.count]
        self._largest = {cap: max(map(cap.limit, fleet)) for cap in capacities_of(day)}
        self._skills = frozenset().union(*(vehicle.skills for vehicle in fleet))
        self._all_return = all(vehicle.returns for vehicle in fleet)
        self._schedule = lru_cache(256)(self._evaluate)  # the stops of one chain share its route

    def find(self, order: Order) -> Diagnosis | None:
        screened = self.trips.screen(order, self._supplied[order.id], one_is_enough=True)
        return self._diagnosis(order, screened) if screened.misses.all() else None

    def trip(self, route: Route, order: Order) -> Trip:
        day = self.day
        schedule = self._schedule(route)
        roads = sum(fault.rule == ROAD.name for fault in schedule.faults)
        miss = roads, len(schedule.faults), sum(fault.amount for fault in schedule.faults)
        vehicle, depot = day.vehicle_and_depot(route)
        if route.orders[1:] or not needs_another_shift(order, *vehicle.time_window(depot)):
            return Trip(route, tuple(obstacles_to(day, schedule, order)), miss)
        any_time = replace(
            day,
            orders=(order,),
            vehicles=(replace(vehicle, shift_start=0.0, from_midnight=False, shift_end=inf),),
            depots=(replace(depot, open=0.0, close=inf),),
        )
        schedule = evaluate_route(any_time, route)
        obstacles = obstacles_to(any_time, schedule, order)
        return Trip(route, (*obstacles, another_shift(vehicle, depot, order, schedule)), miss)

    def by_other_stops(self, order: Order, lone: Trip) -> list[Trip]:
        """The trips by way of other stops that come closer than `lone`, the closest first."""
        if not has_shortcuts(self.day):
            return []
        routes = self._chains.routes(order, self._supplied[order.id], lone.route)
        timely = (r for r in dict.fromkeys(routes) if _is_near_its_times(self._schedule(r)))
        trips = (self.trip(route, order) for route in timely)
        closer = [trip for trip in trips if trip.miss < lone.miss]
        return sorted(closer, key=lambda trip: (trip.miss, len(trip.route.orders)))

    def _evaluate(self, route: Route) -> Schedule:
        day = self.day
        if day.traffic:  # spare the search for a departure: leaving first is best but for waiting
            first, _ = day.vehicle_by_id[route.vehicle].time_window(day.depot_by_id[route.depot])
            schedule = evaluate_route(day, replace(route, depart_min=first))
            if all(fault.rule != HOURS.name for fault in schedule.faults):
                return schedule
        return evaluate_route(day, route)

    def _diagnosis(self, order: Order, screened: Screening) -> Diagnosis | None:
        lone = self.trip(self.trips.route(order, screened, int(screened.misses.argmin())), order)
        supplied = self._supplied[order.id]
        if not (found := lone.obstacles or self._lacking(order, lone)):
            return None
        if reason := self._beyond_the_fleet(order) or self._cut_off(order):
            return Diagnosis(reason, (lone,), certain=True)
        if screened.misses.min() >= CANNOT_CARRY:
            lead = "No suitable vehicle: none has everything that it needs."
        elif not supplied.any():
            lead = f"{self._lacking(order, lone)[0].label}: no depot can supply all of it."
        elif has_shortcuts(self.day):
            return self._with_shortcuts(order, lone)
        else:
            lead = f"{found[0].label}: no vehicle can serve it, even on a trip of its own."
        return Diagnosis(f"{lead} {self._closest(order, lone)}", (lone,), certain=True)

    def _with_shortcuts(self, order: Order, lone: Trip) -> Diagnosis:
        # A lone trip that lacks only goods is no rival to a chain from a depot that has them.
        rival = lone._replace(miss=max(lone.miss, (0, 1, 0.0)))
        trips = (*self.by_other_stops(order, rival), lone)
        if not (found := trips[0].obstacles or self._lacking(order, trips[0])):
            return Diagnosis("", trips, certain=False)
        if certain := self._chains.rules_out(order, self._supplied[order.id]):
            # Another chain may have the roads, or be lighter: those are not what was proved.
            label = next((each.label for each in found if each.label in PROVABLE), "Out of reach")
            lead = f"{label}: no vehicle can serve it, not even by way of other stops."
        else:
            lead = "No way found: no direct trip serves it, nor any chain of stops that was tried."
        return Diagnosis(f"{lead} {self._closest(order, trips[0])}", trips, certain)

    def _closest(self, order: Order, trip: Trip) -> str:
        facts = "; ".join(each.fact for each in (*trip.obstacles, *self._lacking(order, trip)))
        way = f"{trip.route.vehicle} from {trip.route.depot}{trip.by_way_of(order)}"
        return f"Closest is {way}, but {facts}."

    def _lacking(self, order: Order, trip: Trip) -> list[Obstacle]:
        return list(supply_obstacles(order, self.day.depot_by_id[trip.route.depot], "has {}"))

    @cached_property
    def _chains(self) -> Chains:
        return Chains(self.day)

    def _beyond_the_fleet(self, order: Order) -> str:
        for capacity, largest in self._largest.items():
            if reason := capacity.beyond(order, largest):
                return reason
        if missing := sorted(order.skills - self._skills):
            return f"Skill missing: it needs {listed(missing)}, which no vehicle has."
        return ""

    def _cut_off(self, order: Order) -> str:
        unreached, stranded = self._islands
        if order.id in unreached:
            return "No road: none leads to it from a depot, not even by way of other stops."
        if order.id in stranded and self._all_return:
            return "No road: none leads from it back to a depot, not even by way of other stops."
        return ""

    @cached_property
    def _islands(self) -> tuple[set[str], set[str]]:
        """The orders that no chain of roads reaches from a depot, and those with none back."""
        day, table = self.day, self.day.road_table
        if table is None:
            return set(), set()
        depots = [table.depot_rows.get(depot.id, -1) for depot in day.depots]
        orders = {order.id: table.order_rows.get(order.id, -1) for order in day.orders}
        if -1 in (*depots, *orders.values()):  # such a site has an estimated road to every other
            return set(), set()
        return _unreached(table.km, depots, orders), _unreached(table.km.T, depots, orders)


def _is_near_its_times(trip: Schedule) -> bool:
    """A chain that mixes day and night stops is no way to any of them."""
    late = (fault.amount for fault in trip.faults if fault.rule in (WINDOW.name, END.name))
    return max(late, default=0.0) <= LONGEST_STRETCH_MIN


def _unreached(km: NDArray[np.float32], depots: list[int], orders: dict[str, int]) -> set[str]:
    frontier, waiting = list(depots), np.array(list(orders.values()), np.intp)
    while frontier and waiting.size:
        closed = np.isinf(km[frontier.pop(), waiting])
        frontier += waiting[~closed].tolist()
        waiting = waiting[closed]
    rows = set(waiting.tolist())
    return {name for name, row in orders.items() if row in rows}
