"""The evaluator: routes in; schedules, figures and broken rules out.

Every plan that leaves the core has been through here, and tests hold the compiled search to it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import fsum, inf, isclose
from statistics import pstdev
from typing import NamedTuple

from mdgvrp_core.model.costs import Usage, loading_minutes, price
from mdgvrp_core.model.day import WEIGHT, Day, Order, Site
from mdgvrp_core.model.departure import best_departure, earliest_departure
from mdgvrp_core.model.fuel import Consumption, consumption
from mdgvrp_core.model.legs import road
from mdgvrp_core.model.plan import AXES, Axis, Plan, Route, Step, StepKind, Unassigned
from mdgvrp_core.model.rules import route_faults, shared_faults
from mdgvrp_core.model.schedule import Schedule, ScheduledStep
from mdgvrp_core.model.traffic import drive


class _Leg(NamedTuple):
    """The way to a step, whatever the time of day."""

    kind: StepKind
    site: Site
    km: float
    free_minutes: float
    climb_m: float
    is_closed: bool


def evaluate_route(day: Day, route: Route) -> Schedule:
    """Drive `route` as it stands, even where it breaks a rule. Its ids must exist in `day`."""
    leaving_at = partial(_drive_route, day, route, list(_legs(day, route)))
    depart = route.depart_min
    schedule = best_departure(day, route, leaving_at) if depart is None else leaving_at(depart)
    return replace(schedule, faults=tuple(route_faults(day, schedule)))


def with_most_room(day: Day, route: Route, axes: Sequence[Axis]) -> Route:
    """`route` at the earliest departure that changes neither its cost, its CO2 nor `axes`."""
    if route.depart_min is None:
        return route
    schedule = evaluate_route(day, route)
    names = {"cost", "co2_kg", *(AXES[axis] for axis in axes if axis != "balance")}

    def leaving_at(depart: float) -> Schedule:
        return evaluate_route(day, replace(route, depart_min=depart))

    def is_as_good(other: Schedule) -> bool:
        same = all(isclose(getattr(other, name), getattr(schedule, name)) for name in names)
        return same and not other.faults

    return earliest_departure(day, schedule, leaving_at, is_as_good).route


def evaluate_plan(day: Day, routes: Iterable[Route]) -> Plan:
    """The plan that `routes` make; the orders on none of them are listed as unassigned."""
    return assemble_plan(day, [evaluate_route(day, route) for route in routes if route.orders])


def assemble_plan(
    day: Day,
    schedules: Sequence[Schedule],
    explain: Callable[[Order], Unassigned] = lambda order: Unassigned(order.id, "On no route."),
) -> Plan:
    """Sum routes that are already evaluated, and check the rules that span several."""
    served = {name for schedule in schedules for name in schedule.route.orders}
    routes = tuple(schedule.route for schedule in schedules)
    faults = [
        replace(fault, route=index)
        for index, schedule in enumerate(schedules)
        for fault in schedule.faults
    ]
    return Plan(
        routes=routes,
        unassigned=tuple(explain(order) for order in day.orders if order.id not in served),
        cost=fsum(schedule.cost for schedule in schedules),
        co2_kg=fsum(schedule.co2_kg for schedule in schedules),
        km=fsum(schedule.km for schedule in schedules),
        hours=fsum(schedule.hours for schedule in schedules),
        balance_km=pstdev([schedule.km for schedule in schedules] or [0.0]),
        revenue=fsum(day.order_by_id[name].revenue for name in served),
        faults=(*faults, *(shared.fault for shared in shared_faults(day, routes))),
    )


def _legs(day: Day, route: Route) -> Iterator[_Leg]:
    vehicle, depot = day.vehicle_and_depot(route)
    way_home = [Step("end", depot.id)] if vehicle.returns else []
    origin: Site = depot
    for step in (*route.steps, *way_home):
        site = day.site_of(step)
        km, minutes = road(day, origin, site)
        if is_closed := km == inf:  # estimate it, so that the figures stay finite beside the fault
            km, minutes = road(replace(day, road_table=None), origin, site)
        yield _Leg(step.kind, site, km, minutes, site.elevation_m - origin.elevation_m, is_closed)
        origin = site


def _drive_route(day: Day, route: Route, legs: Sequence[_Leg], depart: float) -> Schedule:
    vehicle, depot = day.vehicle_and_depot(route)
    orders = [day.order_by_id[name] for name in route.orders]
    load = {unit: fsum(map(unit.of, orders)) for unit in day.units}
    loading_min = loading_minutes(depot, load[WEIGHT])
    loads_at = depart - loading_min
    burn = consumption(vehicle, day.settings)
    start = ScheduledStep("start", depot, loads_at, loads_at, depart, tuple(load.values()))
    steps = (start, *_drive_legs(day, route, burn, start, legs))
    usage = Usage(
        routes=1,
        km=fsum(step.leg_km for step in steps),
        hours=(loading_min + steps[-1].leave - depart) / 60,
        stops=len(orders),
        tonnes=load[WEIGHT] / 1000,
        tonne_km=fsum(step.leg_km * step.leg_load_kg for step in steps) / 1000,
        energy=fsum(step.leg_energy for step in steps),
    )
    return Schedule(
        route=route if route.depart_min == depart else replace(route, depart_min=depart),
        steps=steps,
        loading_min=loading_min,
        load=load,
        km=usage.km,
        hours=usage.hours,
        energy=usage.energy,
        fuel=burn.fuel,
        costs=price(usage, vehicle, burn.fuel, day.settings),
    )


def _drive_legs(
    day: Day, route: Route, burn: Consumption, start: ScheduledStep, legs: Sequence[_Leg]
) -> Iterator[ScheduledStep]:
    vehicle, depot = day.vehicle_and_depot(route)
    shift, co2_per_unit = vehicle.time_window(depot), burn.fuel.co2_kg
    cap_kmh = min(vehicle.max_speed_kmh, route.cruise_kmh or inf)
    now, load, units = start.leave, start.load, day.units
    for kind, site, km, free_minutes, climb_m, is_closed in legs:
        minutes, drag = drive(day.traffic, km, free_minutes, cap_kmh, now)
        energy = burn.energy(km, minutes, drag, climb_m, load[0])
        leg = km, load[0], energy, energy * co2_per_unit, is_closed
        arrive = now + minutes
        if isinstance(site, Order):
            window = site.window_for(*shift)
            begin = max(arrive, window[0])
            now = begin + site.service_min
            load = tuple(
                [max(0.0, had - unit.of(site)) for had, unit in zip(load, units, strict=True)]
            )
            yield ScheduledStep(kind, site, arrive, begin, now, load, *leg, *window)
        else:  # what rounding has left of the load does not come home
            now, load = arrive, (0.0,) * len(load) if kind == "end" else load
            yield ScheduledStep(kind, site, arrive, arrive, now, load, *leg)
