"""A reason and a remedy for each order that a plan leaves out.

A reason states only what has been checked. In turn: could any vehicle serve the order alone; from a
depot that still has the goods; and is one such vehicle idle? Each remedy is enough for its own
order with the rest of the plan as it is. Where orders compete for the same goods or vehicle, it
goes on to say what they need together.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from math import fsum
from typing import NamedTuple

import numpy as np

from mdgvrp_core.model.day import Day, Order
from mdgvrp_core.model.plan import Plan, Route, Unassigned
from mdgvrp_core.model.rules import SLACK_AMOUNT, quantity
from mdgvrp_core.model.wording import counted
from mdgvrp_core.planning.reasons.lone_trips import Flags, Trials
from mdgvrp_core.planning.reasons.obstacles import Impasse, Impasses
from mdgvrp_core.planning.reasons.precheck import without_a_fleet
from mdgvrp_core.planning.reasons.remedies import (
    Obstacle,
    joint_room,
    joint_supply,
    remedy,
    supply_obstacles,
)
from mdgvrp_core.planning.supply import can_supply, depots_after


class Options(NamedTuple):
    """The lone trips that an order has while certain depots can supply it."""

    trials: Trials
    able: bytes  # a flag for each vehicle, in a form that many orders share as a key


class Fleet(NamedTuple):
    """How the vehicles that could take an order are used in a plan."""

    choice: int  # the one to suggest: idle if any is, and of those the cheapest to send out
    size: int
    locked: int
    free_kg: float  # the most on any of their routes that is not locked
    free_m3: float


class Reasons:
    """Explains any number of plans of one day, working out only once what they share."""

    def __init__(self, day: Day, locked: Sequence[Route] = ()) -> None:
        self.day = day
        self.locked = {route.orders for route in locked}
        self._impasse: dict[str, Impasse | None] = {}
        self._options: dict[tuple[str, bytes], Options] = {}
        self._trips: dict[tuple[str, int, int], tuple[Route, list[Obstacle]]] = {}

    def explained(self, plan: Plan) -> Plan:
        """`plan` with a reason and a remedy for each unassigned order."""
        orders = [self.day.order_by_id[entry.order] for entry in plan.unassigned]
        if not (orders and any(vehicle.count for vehicle in self.day.vehicles)):
            return replace(plan, unassigned=tuple(map(without_a_fleet, orders)))
        leftovers = _Leftovers(self, plan.routes, orders)
        supplied = can_supply(list(leftovers.depots.values()), orders)
        entries = list(map(leftovers.explain, orders, supplied))
        return replace(plan, unassigned=tuple(leftovers.with_joint_needs(entries)))

    def impasse(self, order: Order) -> Impasse | None:
        if order.id not in self._impasse:
            self._impasse[order.id] = self._impasses.find(order)
        return self._impasse[order.id]

    def options(self, order: Order, supplied: Flags) -> Options:
        if (key := (order.id, supplied.tobytes())) not in self._options:
            trials = self._impasses.trips.trials(order, supplied)
            able = trials.misses == 0
            if not able.any():  # the depots have run out: find the trip that only lacks goods
                trials = self._impasses.trips.trials(order, np.ones_like(supplied))
            self._options[key] = Options(trials, able.tobytes())
        return self._options[key]

    def trip(self, order: Order, trials: Trials, vehicle: int) -> tuple[Route, list[Obstacle]]:
        """A lone trip, and anything that the evaluator holds against it."""
        if (key := (order.id, vehicle, trials.depots.item(vehicle))) not in self._trips:
            route = self._impasses.trips.route(order, trials, vehicle)
            self._trips[key] = route, self._impasses.obstacles_of(route)
        return self._trips[key]

    @cached_property
    def _impasses(self) -> Impasses:
        return Impasses(self.day)


class _Leftovers:
    """The vehicles, room and goods that one plan leaves for the orders that it does not serve."""

    def __init__(self, reasons: Reasons, routes: Sequence[Route], orders: Sequence[Order]) -> None:
        self._reasons, self._routes = reasons, routes
        self._day = day = reasons.day
        self.depots = {depot.id: depot for depot in depots_after(day, routes)}
        used = Counter(route.vehicle for route in routes)
        self._idle = {vehicle.id: vehicle.count > used[vehicle.id] for vehicle in day.vehicles}
        self._fleets: dict[bytes, Fleet | None] = {}
        self._awaiting_goods: dict[str, list[Order]] = defaultdict(list)  # by depot
        self._awaiting_room: dict[str, list[Order]] = defaultdict(list)  # by vehicle
        weight = quantity(fsum(order.weight_kg for order in orders))
        total = f" In all, {len(orders):,} orders of {weight} kg are left out."
        self._total = total if len(orders) > 1 else ""

    def explain(self, order: Order, supplied: Flags) -> Unassigned:
        if impasse := self._reasons.impasse(order):
            obstacles = [*impasse.obstacles, *self._lacking(order, impasse.closest)]
            return Unassigned(order.id, impasse.reason, self._remedy(impasse.closest, obstacles))
        trials, able = self._reasons.options(order, supplied)
        fleet = self._fleet(able)
        vehicle = fleet.choice if fleet else int(trials.misses.argmin())
        trip, obstacles = self._reasons.trip(order, trials, vehicle)
        if not fleet and (lacking := self._lacking(order, trip)):
            self._awaiting_goods[trip.depot].append(order)
            facts = "; ".join(obstacle.fact for obstacle in lacking)
            reason = f"{lacking[0].label}: no depot within its reach can still supply it; {facts}."
            return Unassigned(order.id, reason, self._remedy(trip, [*obstacles, *lacking]))
        if obstacles:  # traffic has spoilt a trip that looked possible
            facts = "; ".join(obstacle.fact for obstacle in obstacles)
            tried = f"{trip.vehicle} from {trip.depot} was tried on a trip of its own, but {facts}"
            return Unassigned(
                order.id, f"{obstacles[0].label}: {tried}.", self._remedy(trip, obstacles)
            )
        if fleet and not self._idle[trip.vehicle]:
            self._awaiting_room[trip.vehicle].append(order)
            return Unassigned(
                order.id, _fleet_full(order, fleet) + self._total, self._remedy(trip, [])
            )
        reason = f"Not placed yet: an idle {trip.vehicle} could take it from {trip.depot}."
        return Unassigned(order.id, reason, "Plan again with more time, or put it on a route.")

    def with_joint_needs(self, entries: Sequence[Unassigned]) -> Iterator[Unassigned]:
        """`entries` are all that `explain` has returned."""
        goods, room, fleet = self._awaiting_goods, self._awaiting_room, self._day.vehicle_by_id
        needs = [(orders, joint_supply(orders, self.depots[at])) for at, orders in goods.items()]
        needs += [(orders, joint_room(orders, fleet[name])) for name, orders in room.items()]
        more = {order.id: need for orders, need in needs if orders[1:] for order in orders}
        for entry in entries:
            need = more.get(entry.order)
            yield Unassigned(entry.order, entry.reason, f"{entry.remedy} {need}") if need else entry

    def _lacking(self, order: Order, trip: Route) -> list[Obstacle]:
        return list(supply_obstacles(order, self.depots[trip.depot], "has {} left"))

    def _remedy(self, trip: Route, obstacles: Sequence[Obstacle]) -> str:
        return remedy(obstacles, trip.vehicle, trip.depot, all_out=not self._idle[trip.vehicle])

    def _fleet(self, able: bytes) -> Fleet | None:
        if able not in self._fleets:
            flags = np.frombuffer(able, np.bool_)
            self._fleets[able] = None
            if flags.any():
                rank, size, locked, free_kg, free_m3 = self._use[:, flags]
                self._fleets[able] = Fleet(
                    choice=int(np.flatnonzero(flags)[rank.argmin()]),
                    size=int(size.sum()),
                    locked=int(locked.sum()),
                    free_kg=free_kg.max().item(),
                    free_m3=free_m3.max().item(),
                )
        return self._fleets[able]

    @cached_property
    def _use(self) -> np.ndarray:
        """A column for each vehicle of the day, with a row for each field of `Fleet`."""
        day = self._day
        ranked = sorted(day.vehicles, key=lambda v: (not self._idle[v.id], v.fixed_cost))
        use = {v.id: [rank, v.count, 0, 0.0, 0.0] for rank, v in enumerate(ranked)}
        for route in self._routes:
            vehicle, row = day.vehicle_by_id[route.vehicle], use[route.vehicle]
            if route.orders in self._reasons.locked:
                row[2] += 1
                continue
            orders = [day.order_by_id[name] for name in route.orders]
            row[3] = max(row[3], vehicle.capacity_kg - fsum(order.weight_kg for order in orders))
            row[4] = max(row[4], vehicle.capacity_m3 - fsum(order.volume_m3 for order in orders))
        return np.array([use[vehicle.id] for vehicle in day.vehicles]).T


def _fleet_full(order: Order, fleet: Fleet) -> str:
    if fleet.size == 1:
        out = "Fleet full: the one vehicle that could take it alone is out"
    else:
        out = f"Fleet full: all {fleet.size:,} vehicles that could take it alone are out"
    if fleet.locked == fleet.size:
        return f"{out} and locked."
    if fleet.locked:
        out += f" ({counted(fleet.locked, 'route')} locked)"
    for need, free, unit in (
        (order.weight_kg, fleet.free_kg, "kg"),
        (order.volume_m3, fleet.free_m3, "m³"),
    ):
        if need - free > SLACK_AMOUNT:
            room = f"{quantity(free)} {unit} free, {quantity(need - free)} {unit} too little"
            return f"{out}, with at most {room}."
    return f"{out}, and the search found no place for it within their limits."
