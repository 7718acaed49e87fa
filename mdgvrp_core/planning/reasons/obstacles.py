"""Why no vehicle can serve an order even on a trip of its own: facts of the day, not of a plan."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.model.day import Day, Order
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.rules import SLACK_AMOUNT, quantity
from mdgvrp_core.model.wording import listed
from mdgvrp_core.planning.reasons.lone_trips import CANNOT_CARRY, LoneTrips, Trials
from mdgvrp_core.planning.reasons.remedies import Obstacle, supply_obstacles, trip_obstacles
from mdgvrp_core.planning.supply import can_supply


@dataclass(frozen=True)
class Impasse:
    """An order that no lone trip serves, and the trip that comes closest."""

    reason: str
    closest: Route
    obstacles: tuple[Obstacle, ...]  # of the trip; the depot's supply depends on the plan
    certain: bool  # False where a way by other stops might do what the direct one cannot


class Impasses:
    """Judges the orders of a day that has at least one vehicle."""

    def __init__(self, day: Day) -> None:
        self.day = day
        self.trips = LoneTrips(day, day.orders)
        self._supplied = dict(zip(day.order_by_id, can_supply(day.depots, day.orders), strict=True))
        fleet = [vehicle for vehicle in day.vehicles if vehicle.count]
        self._most_kg = max(vehicle.capacity_kg for vehicle in fleet)
        self._most_m3 = max(vehicle.capacity_m3 for vehicle in fleet)
        self._skills = frozenset().union(*(vehicle.skills for vehicle in fleet))
        self._all_return = all(vehicle.returns for vehicle in fleet)

    def find(self, order: Order) -> Impasse | None:
        trials = self.trips.trials(order, self._supplied[order.id], one_is_enough=True)
        return self._impasse(order, trials) if trials.misses.all() else None

    def obstacles_of(self, trip: Route) -> list[Obstacle]:
        """What the evaluator holds against a trip to one order."""
        day = self.day
        if day.traffic:  # spare the search for a departure: leaving first is best but for waiting
            first, _ = day.vehicle_by_id[trip.vehicle].time_window(day.depot_by_id[trip.depot])
            schedule = evaluate_route(day, replace(trip, depart_min=first))
            if all(fault.rule != "hours" for fault in schedule.faults):
                return trip_obstacles(day, schedule)
        return trip_obstacles(day, evaluate_route(day, trip))

    def _impasse(self, order: Order, trials: Trials) -> Impasse | None:
        trip = self.trips.route(order, trials, int(trials.misses.argmin()))
        obstacles = self.obstacles_of(trip)
        lacking = list(supply_obstacles(order, self.day.depot_by_id[trip.depot], "has {}"))
        if not (found := obstacles + lacking):
            return None
        if reason := self._beyond_the_fleet(order) or self._cut_off(order):
            return Impasse(reason, trip, tuple(obstacles), certain=True)
        no_carrier = trials.misses.min() >= CANNOT_CARRY
        no_goods = not self._supplied[order.id].any()
        if no_carrier:
            lead = "No suitable vehicle: none has everything that it needs."
        elif no_goods:
            lead = f"{lacking[0].label}: no depot can supply all of it."
        elif self._has_shortcuts:
            lead = f"{found[0].label}: no vehicle can serve it on a direct trip."
        else:
            lead = f"{found[0].label}: no vehicle can serve it, even on a trip of its own."
        facts = "; ".join(obstacle.fact for obstacle in found)
        reason = f"{lead} Closest is {trip.vehicle} from {trip.depot}, but {facts}."
        certain = bool(no_carrier or no_goods or not self._has_shortcuts)
        return Impasse(reason, trip, tuple(obstacles), certain)

    def _beyond_the_fleet(self, order: Order) -> str:
        if order.weight_kg - self._most_kg > SLACK_AMOUNT:
            own, most = quantity(order.weight_kg), quantity(self._most_kg)
            return f"Too heavy: it weighs {own} kg, and the largest vehicle carries {most} kg."
        if order.volume_m3 - self._most_m3 > SLACK_AMOUNT:
            own, most = quantity(order.volume_m3), quantity(self._most_m3)
            return f"Too bulky: it takes {own} m³, and the largest vehicle holds {most} m³."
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

    @property
    def _has_shortcuts(self) -> bool:
        """Whether a detour by another stop can be shorter or quicker than the direct leg."""
        settings = self.day.settings
        return self.day.road_table is not None or settings.town_kmh > settings.open_kmh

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


def _unreached(km: NDArray[np.float32], depots: list[int], orders: dict[str, int]) -> set[str]:
    frontier, waiting = list(depots), np.array(list(orders.values()), np.intp)
    while frontier and waiting.size:
        closed = np.isinf(km[frontier.pop(), waiting])
        frontier += waiting[~closed].tolist()
        waiting = waiting[closed]
    rows = set(waiting.tolist())
    return {name for name, row in orders.items() if row in rows}
