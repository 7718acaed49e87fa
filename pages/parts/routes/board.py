"""What the timeline shows, as the plain data that assets/timeline/timeline.js draws."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from math import ceil, floor, inf
from typing import Any

from mdgvrp_core.facade.days import (
    Day,
    Order,
    Schedule,
    ScheduledStep,
    clock,
    counted,
    fullness,
    quantity,
)
from mdgvrp_core.facade.outputs import Handout, RouteSheet, demand, figure, route_colour, route_name
from pages.parts.routes.focus import depot_label, site_label

Shape = dict[str, Any]

MOST_CHIPS = 60
MARGIN_MIN = 10
SHORTEST_WAIT_MIN = 0.5


def board(
    handout: Handout, sheets: Sequence[RouteSheet], locked: Collection[int], marked: str | None
) -> Shape:
    """The routes of `sheets`, and the orders on no route. `lines` are those of a tooltip."""
    day, left_out = handout.day, handout.plan.unassigned
    routes = [_route(day, sheet, sheet.number - 1 in locked) for sheet in sheets]
    first = min(route["start"] for route in routes) - MARGIN_MIN
    last = max(route["end"] for route in routes) + MARGIN_MIN
    some = f" (the first {MOST_CHIPS} of {len(left_out):,})" if left_out[MOST_CHIPS:] else ""
    return {
        # Text, since a JavaScript number would lose digits.
        "plan": str(hash(handout.plan.routes)),
        "look": str(hash((*locked, marked, *(route["name"] for route in routes)))),
        "first": 30 * floor(first / 30),
        "last": 30 * ceil(last / 30),
        "routes": routes,
        "marked": marked,
        "unplanned": [
            _order(day.order_by_id[entry.order], entry.reason) for entry in left_out[:MOST_CHIPS]
        ],
        "trayTitle": f"On no route{some}:" if left_out else "Drop a stop here to take it off.",
    }


def route_facts(day: Day, sheet: RouteSheet) -> list[str]:
    schedule, vehicle = sheet.schedule, sheet.vehicle
    facts = [
        _times(schedule.depart, schedule.end),
        counted(len(sheet.deliveries), "stop"),
        figure(day, "km", schedule.km),
        *(_load(load, unit.capacity(vehicle), unit.symbol) for unit, load in schedule.load.items()),
        f"at most {cruise:g} km/h" if (cruise := schedule.route.cruise_kmh) else "",
        f"cost {figure(day, 'cost', schedule.cost)}",
        f"{figure(day, 'co2', schedule.co2_kg)} CO2",
    ]
    return [fact for fact in facts if fact]


def _route(day: Day, sheet: RouteSheet, is_locked: bool) -> Shape:
    schedule, vehicle, index = sheet.schedule, sheet.vehicle, sheet.number - 1
    depot = depot_label(day, schedule.route.depot)
    full = fullness(schedule, vehicle)
    facts = [counted(len(sheet.deliveries), "stop"), f"{full:.0%} full" if full else "", depot]
    return {
        "index": index,
        "name": route_name(index, schedule.route),
        "facts": " · ".join(filter(None, facts)),
        "lines": [f"From {depot}", " · ".join(route_facts(day, sheet))],
        "faults": sheet.warnings,
        "colour": route_colour(index),
        "locked": is_locked,
        "start": schedule.steps[0].start,
        "end": schedule.end,
        "spans": list(_spans(day, schedule)),
        "stops": [
            _order(step.order, f"Stop {number} · {_times(step.start, step.leave)}", step)
            | {"start": step.start, "end": step.leave, "faults": warnings}
            for number, step, warnings in sheet.rows
            if step.order
        ],
    }


def _spans(day: Day, schedule: Schedule) -> Iterator[Shape]:
    """The time between the stops."""
    if (start := schedule.steps[0]).start < start.leave:
        yield _span("loading", start.start, start.leave, f"{quantity(start.load_kg)} kg")
    for before, step in pairwise(schedule.steps):
        drive = f"{figure(day, 'km', step.leg_km)} to {step.place}"
        yield _span("driving", before.leave, step.arrive, drive)
        if step.start - step.arrive > SHORTEST_WAIT_MIN:
            yield _span("waiting", step.arrive, step.start, f"Until {step.place} opens")
        if not step.order and step.start < step.leave:
            yield _span(step.kind, step.start, step.leave, step.label)


def _span(activity: str, start: float, end: float, text: str) -> Shape:
    lines = [f"{activity.title()} {_times(start, end)}", text]
    return {"activity": activity, "start": start, "end": end, "lines": lines}


def _order(order: Order, standing: str, step: ScheduledStep | None = None) -> Shape:
    earliest, latest = (step or order).earliest, (step or order).latest
    lines = site_label(order), order.address, demand(order, step), standing
    return {
        "order": order.id,
        "lines": [line for line in lines if line],
        # JSON has no inf.
        "window": [earliest, min(latest, 1e9)] if earliest or latest < inf else None,
        "faults": (),
    }


def _load(amount: float, limit: float, unit: str) -> str:
    return f"{quantity(amount)} of {quantity(limit)} {unit}" if amount and limit < inf else ""


def _times(start: float, end: float) -> str:
    return f"{clock(max(0.0, start))}–{clock(end)}"
