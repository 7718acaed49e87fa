"""What the map shows, as the plain data that assets/map/plan-layer.js draws."""

from collections.abc import Sequence
from typing import Any

from mdgvrp_core.facade.days import Day, Order, Plan, Schedule, Site, clock, counted
from mdgvrp_core.facade.outputs import demand, figure, route_colour, route_name

Point = tuple[float, float]
Streets = Sequence[Sequence[Point] | None]


def scene(
    day: Day,
    plan: Plan | None,
    schedules: Sequence[Schedule],
    only: int | None = None,
    streets: Streets | None = None,
) -> dict[str, Any]:
    """Depots, routes, and the orders on no route. Each has `text`, the lines of its tooltip."""
    depots = day.depots
    if plan is None:
        loose = [_place(day, order, demand(order)) for order in day.orders]
    elif only is None:
        loose = [
            _place(day, day.order_by_id[entry.order], "Unassigned", entry.reason, entry.remedy)
            | {"unassigned": True}
            for entry in plan.unassigned
        ]
    else:
        loose, depots = [], (day.depot_by_id[plan.routes[only].depot],)
    routes = [
        _route(day, index, schedule, streets[index] if streets else None)
        for index, schedule in enumerate(schedules)
        if only in (None, index)
    ]
    return {"depots": [_place(day, d, "Depot") for d in depots], "routes": routes, "loose": loose}


def position(day: Day, x: float, y: float) -> Point:
    """Degrees on the first depot's side of the date line; or metres, as the scale bar expects."""
    if not day.geographic:
        return round(1000 * x), round(1000 * y)
    return round(x + 360 * round(((day.depots or day.orders)[0].x - x) / 360), 5), round(y, 5)


def _route(
    day: Day, index: int, schedule: Schedule, street: Sequence[Point] | None
) -> dict[str, Any]:
    route = schedule.route
    sites = [step.site for step in schedule.steps]
    figures = [counted(len(route.orders), "stop"), figure(day, "km", schedule.km)]
    figures += [f"{figure(day, 'co2', schedule.co2_kg)} CO2"]
    times = f"{clock(schedule.depart)}–{clock(schedule.end)} from {schedule.steps[0].place}"
    return {
        "colour": route_colour(index),
        "text": [route_name(index, route), " · ".join(figures), times],
        "line": [position(day, x, y) for x, y in street or [(site.x, site.y) for site in sites]],
        "stops": [
            _place(day, step.site, f"{clock(step.start)} · {demand(step.order, step)}")
            for step in schedule.steps
            if step.order
        ],
    }


def _place(day: Day, site: Site, *details: str) -> dict[str, Any]:
    name = f"{site.name} ({site.id})" if site.name and isinstance(site, Order) else site.name
    lines = [name or site.id, site.address, *details]
    return {"at": position(day, site.x, site.y), "text": [line for line in lines if line]}
