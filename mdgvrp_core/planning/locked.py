"""Locked routes: taken out of the day before a search, and put back into each of its plans.

No method therefore needs to know of locks, beyond what they add to the figures that it reports.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import assemble_plan, evaluate_route
from mdgvrp_core.model.plan import AXES, Axis, Fault, Route, Trip
from mdgvrp_core.model.rules.assignment import idle_vehicles
from mdgvrp_core.model.rules.supply import SUPPLY, depots_after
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
    """What is left of a plan on a changed day: known orders once each, on vehicles still there.

    A pair is whole and in sequence or else absent, and trips are such as the vehicle may make.
    """
    waiting = set(day.order_by_id)
    idle = {vehicle.id: vehicle.count for vehicle in day.vehicles}
    usable = []
    for route in routes:
        if not idle.get(route.vehicle):
            continue
        based = replace(route, depot=day.vehicle_by_id[route.vehicle].depot or route.depot)
        if based.depot not in day.depot_by_id:
            continue
        left = based.with_trips(_usable_trips(day, based, waiting))
        if left.content == route.content and not any(unknown_ids(day, route)):
            left = route  # with its breaks and its end
        if left.orders:
            usable.append(_on_offer(day, left))
            idle[route.vehicle] -= 1
    return tuple(usable)


def _usable_trips(day: Day, route: Route, waiting: set[str]) -> list[Trip]:
    """Their orders leave `waiting`."""
    vehicle, home = day.vehicle_and_depot(route)
    allowed = {depot.id for depot in day.reload_depots(vehicle, home)}
    trips: list[Trip] = []
    for depot, names in route.trips:
        orders = _whole_pairs(day, [name for name in dict.fromkeys(names) if name in waiting])
        if (orders or not names) and sum(bool(trip.orders) for trip in trips) < vehicle.max_trips:
            trips.append(Trip(depot if depot in allowed else home.id, orders))
            waiting.difference_update(orders)
    return trips


def _whole_pairs(day: Day, names: Sequence[str]) -> tuple[str, ...]:
    position = {name: index for index, name in enumerate(names)}

    def is_whole(name: str) -> bool:
        pair = day.pair_of(day.order_by_id[name])
        return position.get(pair[0].id, len(names)) <= position.get(pair[-1].id, -1)

    return tuple(filter(is_whole, names))


class StandingRoutes:
    """Routes that still fit the day, for when a better sequence is not worth a new sheet."""

    def __init__(self, day: Day, routes: Sequence[Route]) -> None:
        schedules = (retimed(day, route) for route in routes)
        self._has_supply = SUPPLY.is_used(day)
        self._by_load = {self._load(s.route): s.route for s in schedules if not s.faults}

    def restored_in(self, routes: Sequence[Route]) -> list[Route]:
        """`routes`, with each that has the vehicle and orders of a standing one replaced by it."""
        if not self._by_load:
            return list(routes)
        return [self._by_load.get(self._load(route), route) for route in routes]

    def _load(self, route: Route) -> Hashable:
        """Where depots can run out, the two must also take the same goods from each."""
        drawn = ((depot, name) for depot, names in route.trips for name in names)
        return route.vehicle, route.depot, frozenset(drawn if self._has_supply else route.orders)


def retimed(day: Day, route: Route) -> Schedule:
    """The route with its own breaks, departure, speed and end, as far as they still work."""
    offered = _on_offer(day, route)
    untimed = replace(route.without_breaks(), depart_min=None, cruise_kmh=None)
    for each in dict.fromkeys([offered, offered.without_breaks(), untimed, _open_ended(untimed)]):
        if not (schedule := evaluate_route(day, each)).faults:
            break
    return schedule


def _open_ended(route: Route) -> Route:
    return route if route.only_serves_orders else route.with_trips(route.trips)


def _on_offer(day: Day, route: Route) -> Route:
    offered = route.cruise_kmh in day.settings.cruise_options_kmh
    return route if offered else replace(route, cruise_kmh=None)


def unknown_ids(day: Day, route: Route) -> Iterator[Fault]:
    if route.vehicle not in day.vehicle_by_id:
        yield Fault("unknown", f"The fleet has no vehicle {route.vehicle}.")
    calls = (step.id for step in route.steps if step.kind in ("reload", "end"))
    for name in dict.fromkeys([route.depot, *calls]):
        if name not in day.depot_by_id:
            yield Fault("unknown", f"The day has no depot {name}.")
    for name in route.orders:
        if name not in day.order_by_id:
            yield Fault("unknown", f"The day has no order {name}.", order=name)
