"""A planner's own changes to a plan, each priced and checked before it is made.

An edit may break a rule: the planner can know better than the data. The plan then carries the
fault. Plans are immutable, so undoing an edit is going back to the plan before it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from math import fsum

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import assemble_plan, evaluate_route
from mdgvrp_core.model.plan import Fault, Plan, Route, Unassigned
from mdgvrp_core.model.rules import shared_by, shared_faults
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.planning.locked import retimed
from mdgvrp_core.planning.moves import route_of_order
from mdgvrp_core.planning.reasons.explain import Reasons

TAKEN_OFF = "Taken off its route by the planner."


@dataclass(frozen=True)
class Change:
    """An edit that has been worked out, but not yet made."""

    label: str
    schedules: Mapping[int, Schedule | None]  # by route; None ends one, the next index starts one
    cost: float  # more than now; negative is a saving
    co2_kg: float
    faults: tuple[Fault, ...]  # those that it brings about or makes worse


class Editor:
    """Works out changes to one plan. Routes and positions count from 0."""

    def __init__(self, day: Day, plan: Plan, schedules: Sequence[Schedule] = ()) -> None:
        """`schedules` are those of the plan's routes, if the caller has them already."""
        self.day, self.plan = day, plan
        self.schedules = schedules or [evaluate_route(day, route) for route in plan.routes]
        self.route_of = route_of_order(plan.routes)
        self._retimed = cache(partial(retimed, day))
        self._shared_by = [shared_by(day, route) for route in plan.routes]

    def move(self, order: str, route: int, position: int) -> Change:
        """Make `order`, whether on a route or left out, stop number `position` of `route`."""
        routes = self._without(order)
        target = routes.get(route) or self._route(route)
        if not 0 <= position <= len(target.orders):
            raise UserError(
                f"Choose a stop from 1 to {len(target.orders) + 1} on route {route + 1}."
            )
        label = f"{order} to route {route + 1}, stop {position + 1}"
        return self._change(label, routes | {route: target.with_order(order, position)})

    def move_to_new_route(self, order: str, vehicle: str, depot: str) -> Change:
        route = self._driven_by(Route(vehicle, depot, (order,)), vehicle, depot)
        label = f"{order} to a new route, {vehicle} from {depot}"
        return self._change(label, self._without(order) | {len(self.schedules): route})

    def take_off(self, order: str) -> Change:
        if not (routes := self._without(order)):
            raise UserError(f"Order {order} is on no route.")
        return self._change(f"{order} taken off route {self.route_of[order] + 1}", routes)

    def change_vehicle(self, route: int, vehicle: str, depot: str) -> Change:
        changed = self._driven_by(self._route(route), vehicle, depot)
        return self._change(f"Route {route + 1} to {vehicle} from {depot}", {route: changed})

    def swap_vehicles(self, first: int, second: int) -> Change:
        """Each route takes the other's vehicle, and that vehicle's depot if it is tied to one."""
        routes = {}
        for own, other in ((first, second), (second, first)):
            route, vehicle = self._route(own), self.day.vehicle_by_id[self._route(other).vehicle]
            routes[own] = self._driven_by(route, vehicle.id, vehicle.depot or route.depot)
        return self._change(f"Routes {first + 1} and {second + 1} swap vehicles", routes)

    def changes_anything(self, change: Change) -> bool:
        present = dict(enumerate(self.plan.routes))
        return any(
            new is None or index not in present or new.route.content != present[index].content
            for index, new in change.schedules.items()
        )

    def apply(self, change: Change) -> Plan:
        """The plan after `change`. If a route ends, the last one takes its number."""
        slots = {**dict(enumerate(self.schedules)), **change.schedules}
        schedules = [schedule for schedule in slots.values() if schedule]
        for index, schedule in slots.items():
            if schedule is None and index < len(schedules):
                schedules.insert(index, schedules.pop())
        plan = Reasons(self.day).explained(assemble_plan(self.day, schedules))
        by_hand = {entry.order for entry in self.plan.unassigned if entry.reason == TAKEN_OFF}
        unassigned = (
            Unassigned(entry.order, TAKEN_OFF, "Put it on a route, or plan again.")
            if entry.order in by_hand or entry.order in self.route_of
            else entry
            for entry in plan.unassigned
        )
        return replace(plan, unassigned=tuple(unassigned))

    def _route(self, index: int) -> Route:
        if not 0 <= index < len(self.plan.routes):
            raise UserError(f"The plan has no route {index + 1}.")
        return self.plan.routes[index]

    def _without(self, order: str) -> dict[int, Route]:
        """The route that `order` is on, if any, as it would be without it."""
        if order not in self.day.order_by_id:
            raise UserError(f"The day has no order {order}.")
        if (index := self.route_of.get(order)) is None:
            return {}
        return {index: self.plan.routes[index].without({order})}

    def _driven_by(self, route: Route, vehicle: str, depot: str) -> Route:
        if vehicle not in self.day.vehicle_by_id:
            raise UserError(f"The fleet has no vehicle {vehicle}.")
        if depot not in self.day.depot_by_id:
            raise UserError(f"The day has no depot {depot}.")
        return replace(route, vehicle=vehicle, depot=depot)

    def _change(self, label: str, routes: Mapping[int, Route]) -> Change:
        changed = {
            index: self._retimed(replace(route, depart_min=None)) if route.orders else None
            for index, route in routes.items()
        }
        old = [self.schedules[index] for index in changed if index < len(self.schedules)]
        new = [schedule for schedule in changed.values() if schedule]
        shared = set().union(*(shared_by(self.day, schedule.route) for schedule in new))
        sharing = [
            route
            for index, route in enumerate(self.plan.routes)
            if index not in changed and shared & self._shared_by[index]
        ]
        return Change(
            label=label,
            schedules=changed,
            cost=fsum(s.cost for s in new) - fsum(s.cost for s in old),
            co2_kg=fsum(s.co2_kg for s in new) - fsum(s.co2_kg for s in old),
            faults=_worse(self._faults(new, sharing), self._faults(old, sharing)),
        )

    def _faults(self, schedules: list[Schedule], sharing: list[Route]) -> list[Fault]:
        own = [fault for schedule in schedules for fault in schedule.faults]
        routes = [*(schedule.route for schedule in schedules), *sharing]
        return [*own, *(shared.fault for shared in shared_faults(self.day, routes))]


def _worse(after: list[Fault], before: list[Fault]) -> tuple[Fault, ...]:
    """The faults of `after`, less each that an equal or larger one of `before` accounts for."""
    known, worse = sorted(before, key=lambda fault: fault.amount), []
    for fault in after:
        alike = (old for old in known if (old.rule, old.order) == (fault.rule, fault.order))
        if match := next((old for old in alike if old.amount >= fault.amount - 1e-6), None):
            known.remove(match)
        else:
            worse.append(fault)
    return tuple(worse)
