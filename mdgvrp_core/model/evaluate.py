"""The evaluator: routes in; schedules, figures and broken rules out.

Every plan that leaves the core has been through here, and tests hold the compiled search to it.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from math import fsum, inf, isclose
from statistics import pstdev

from mdgvrp_core.model.day import Day, Order, Site
from mdgvrp_core.model.departure import best_departure, earliest_departure
from mdgvrp_core.model.fuel import consumption
from mdgvrp_core.model.legs import road
from mdgvrp_core.model.plan import AXES, Axis, Plan, Route, Unassigned
from mdgvrp_core.model.rules import route_faults, shared_faults
from mdgvrp_core.model.schedule import Costs, Schedule, Visit
from mdgvrp_core.model.traffic import drive


def evaluate_route(day: Day, route: Route) -> Schedule:
    """Drive `route` as it stands, even where it breaks a rule. Its ids must exist in `day`."""
    sites = _sites(day, route)
    roads = [road(day, origin, target) for origin, target in pairwise(sites)]
    closed = [leg for leg, (km, _) in zip(pairwise(sites), roads, strict=True) if km == inf]
    if closed:  # estimate such legs, so that the figures stay finite beside the fault
        open_day = replace(day, road_table=None)
        roads = [
            road(open_day, *leg) if known[0] == inf else known
            for leg, known in zip(pairwise(sites), roads, strict=True)
        ]
    leaving_at = partial(_drive_route, day, route, roads)
    depart = route.depart_min
    schedule = best_departure(day, route, leaving_at) if depart is None else leaving_at(depart)
    return replace(schedule, faults=tuple(route_faults(day, schedule, closed)))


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
    faults = [
        replace(fault, route=index)
        for index, schedule in enumerate(schedules)
        for fault in schedule.faults
    ]
    return Plan(
        routes=tuple(schedule.route for schedule in schedules),
        unassigned=tuple(explain(order) for order in day.orders if order.id not in served),
        cost=fsum(schedule.cost for schedule in schedules),
        co2_kg=fsum(schedule.co2_kg for schedule in schedules),
        km=fsum(schedule.km for schedule in schedules),
        hours=fsum(schedule.hours for schedule in schedules),
        balance_km=pstdev([schedule.km for schedule in schedules] or [0.0]),
        revenue=fsum(day.order_by_id[name].revenue for name in served),
        faults=(*faults, *shared_faults(day, schedules)),
    )


def _sites(day: Day, route: Route) -> list[Site]:
    depot = day.depot_by_id[route.depot]
    way_home = [depot] if day.vehicle_by_id[route.vehicle].returns else []
    return [depot, *(day.order_by_id[name] for name in route.orders), *way_home]


def _drive_route(
    day: Day, route: Route, roads: Sequence[tuple[float, float]], depart: float
) -> Schedule:
    vehicle, depot = day.vehicle_by_id[route.vehicle], day.depot_by_id[route.depot]
    orders = [day.order_by_id[name] for name in route.orders]
    burn = consumption(vehicle, day.settings)
    co2_per_unit = burn.fuel.tailpipe_kg + burn.fuel.upstream_kg
    cap_kmh = min(vehicle.max_speed_kmh, route.cruise_kmh or inf)
    weight_kg = fsum(order.weight_kg for order in orders)
    shift = vehicle.time_window(depot)

    visits, now, load_kg = [], depart, weight_kg
    for (origin, site), (km, free_minutes) in zip(pairwise(_sites(day, route)), roads, strict=True):
        minutes, drag = drive(day.traffic, km, free_minutes, cap_kmh, now)
        energy = burn.energy(km, minutes, drag, site.elevation_m - origin.elevation_m, load_kg)
        arrive = start = now = now + minutes
        dropped_kg, window = 0.0, (0.0, inf)
        if isinstance(site, Order):
            window = site.window_for(*shift)
            start = max(arrive, window[0])
            now, dropped_kg = start + site.service_min, site.weight_kg
        leg = km, load_kg, energy, energy * co2_per_unit
        visits.append(Visit(site, arrive, start, now, *leg, *window))
        load_kg = max(0.0, load_kg - dropped_kg)

    loading_min = depot.loading_min_per_tonne * weight_kg / 1000
    hours = (loading_min + now - depart) / 60
    km = fsum(visit.leg_km for visit in visits)
    energy = fsum(visit.leg_energy for visit in visits)
    tonne_km = fsum(visit.leg_km * visit.leg_load_kg for visit in visits) / 1000
    costs = Costs(
        fixed=vehicle.fixed_cost,
        distance=vehicle.cost_per_km * km,
        time=vehicle.cost_per_hour * hours,
        stops=vehicle.cost_per_stop * len(orders),
        freight=vehicle.cost_per_tonne * weight_kg / 1000 + vehicle.cost_per_tonne_km * tonne_km,
        fuel=burn.fuel.price * energy,
        carbon=day.settings.carbon_price_per_tonne * co2_per_unit * energy / 1000,
    )
    return Schedule(
        route=replace(route, depart_min=depart),
        depart=depart,
        loading_min=loading_min,
        visits=tuple(visits),
        weight_kg=weight_kg,
        volume_m3=fsum(order.volume_m3 for order in orders),
        km=km,
        hours=hours,
        energy=energy,
        fuel=burn.fuel,
        costs=costs,
    )
