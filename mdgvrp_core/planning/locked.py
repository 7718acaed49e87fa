"""Locked routes: taken out of the day before a search, and put back into each of its plans.

No method therefore needs to know of locks, beyond what they add to the figures that it reports.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import assemble_plan, evaluate_route
from mdgvrp_core.model.plan import AXES, Axis, Fault, Route
from mdgvrp_core.model.rules.assignment import idle_vehicles
from mdgvrp_core.model.rules.supply import depots_after
from mdgvrp_core.model.schedule import Schedule

Point = tuple[float, float]


class LockedRoutes:
    """Routes that every plan must hold. Refuses those that no longer fit the day."""

    def __init__(self, day: Day, routes: Sequence[Route]) -> None:
        if faults := locked_faults(day, routes):
            lines = [_describe(fault, routes) for fault in faults]
            raise UserError("\n".join([*lines, "Unlock or change these routes, and plan again."]))
        self._day = day
        self._plan = assemble_plan(day, [retimed(day, route) for route in routes if route.orders])
        self.routes = self._plan.routes

    @cached_property
    def rest_of_day(self) -> Day:
        """The orders, vehicles, depot capacity and stock that the locked routes leave over."""
        day, idle = self._day, idle_vehicles(self._day, self.routes)
        return replace(
            day,
            depots=depots_after(day, self.routes),
            orders=tuple(day.order_by_id[entry.order] for entry in self._plan.unassigned),
            vehicles=tuple(replace(v, count=idle[v.id]) for v in day.vehicles if idle[v.id]),
        )

    @property
    def figures(self) -> dict[Axis, float]:
        """What the routes add to any plan; empty if there are none. Balance is no sum."""
        return {axis: self._plan.figure(axis) for axis in AXES if self.routes and axis != "balance"}

    def added_to(self, points: Sequence[Point], axes: Sequence[Axis]) -> list[Point]:
        """Points of a front of the rest of the day, as points of the whole day.

        Balance stays that of the routes being planned.
        """
        x, y = (self.figures.get(axis, 0.0) for axis in (axes[0], axes[-1]))
        return [(first + x, second + y) for first, second in points]


def locked_faults(day: Day, routes: Sequence[Route]) -> list[Fault]:
    """The rules that `routes` would break on `day`, even if they left at another time."""
    faults, schedules = [], []
    for index, route in enumerate(routes):
        own = list(unknown_ids(day, route))
        if route.orders and not own:
            schedules.append(schedule := retimed(day, route))
            own += schedule.faults
        faults += [replace(fault, route=index) for fault in own]
    together = assemble_plan(day, schedules).faults if schedules else ()
    return faults + [fault for fault in together if fault.route is None]


def _describe(fault: Fault, routes: Sequence[Route]) -> str:
    if fault.route is None:
        return f"The locked routes together do not fit the day. {fault.message}"
    route = routes[fault.route]
    stops = ", ".join(route.orders[:3]) + (", …" if len(route.orders) > 3 else "")
    return f"The locked route of {route.vehicle} ({stops}) does not fit the day. {fault.message}"


def usable_start(day: Day, routes: Sequence[Route]) -> tuple[Route, ...]:
    """What is left of a plan on a changed day: known orders once each, on vehicles still there."""
    waiting = set(day.order_by_id)
    idle = {vehicle.id: vehicle.count for vehicle in day.vehicles}
    usable = []
    for route in routes:
        orders = tuple(name for name in dict.fromkeys(route.orders) if name in waiting)
        if not (orders and idle.get(route.vehicle)):
            continue
        depot = day.vehicle_by_id[route.vehicle].depot or route.depot
        if depot in day.depot_by_id:
            usable.append(_on_offer(day, replace(route, depot=depot, orders=orders)))
            waiting.difference_update(orders)
            idle[route.vehicle] -= 1
    return tuple(usable)


class StandingRoutes:
    """Routes that still fit the day, for when a better sequence is not worth a new sheet."""

    def __init__(self, day: Day, routes: Sequence[Route]) -> None:
        schedules = (retimed(day, route) for route in routes)
        self._by_load = {_load(s.route): s.route for s in schedules if not s.faults}

    def restored_in(self, routes: Sequence[Route]) -> list[Route]:
        """`routes`, with each that has the vehicle and orders of a standing one replaced by it."""
        if not self._by_load:
            return list(routes)
        return [self._by_load.get(_load(route), route) for route in routes]


def retimed(day: Day, route: Route) -> Schedule:
    """The route at its own departure and speed if they still work, else at ones that do."""
    schedule = evaluate_route(day, _on_offer(day, route))
    if schedule.faults and (route.depart_min, route.cruise_kmh) != (None, None):
        return evaluate_route(day, replace(route, depart_min=None, cruise_kmh=None))
    return schedule


def _load(route: Route) -> tuple[str, str, frozenset[str]]:
    return route.vehicle, route.depot, frozenset(route.orders)


def _on_offer(day: Day, route: Route) -> Route:
    offered = route.cruise_kmh in day.settings.cruise_options_kmh
    return route if offered else replace(route, cruise_kmh=None)


def unknown_ids(day: Day, route: Route) -> Iterator[Fault]:
    if route.vehicle not in day.vehicle_by_id:
        yield Fault("unknown", f"The fleet has no vehicle {route.vehicle}.")
    if route.depot not in day.depot_by_id:
        yield Fault("unknown", f"The day has no depot {route.depot}.")
    for name in route.orders:
        if name not in day.order_by_id:
            yield Fault("unknown", f"The day has no order {name}.", order=name)
