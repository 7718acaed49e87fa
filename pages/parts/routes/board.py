"""What the timeline shows, as the plain data that assets/timeline/timeline.js draws."""

from collections.abc import Collection, Iterator, Sequence
from math import ceil, floor, inf
from typing import Any

from mdgvrp_core.export.colours import route_colour
from mdgvrp_core.export.handout import Handout, Sheet
from mdgvrp_core.export.times import open_window_text, window_text
from mdgvrp_core.export.words import figure, route_name
from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.day import Day, Order
from mdgvrp_core.model.rules import quantity
from mdgvrp_core.model.schedule import Visit
from mdgvrp_core.model.wording import counted
from pages.parts.routes.focus import depot_label, site_label

Shape = dict[str, Any]

MOST_CHIPS = 60
MARGIN_MIN = 10
SHORTEST_WAIT_MIN = 0.5


def board(
    handout: Handout, sheets: Sequence[Sheet], locked: Collection[int], marked: str | None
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


def route_facts(day: Day, sheet: Sheet) -> list[str]:
    schedule, vehicle = sheet.schedule, sheet.vehicle
    facts = [
        _times(schedule.depart, schedule.end),
        counted(len(sheet.deliveries), "stop"),
        figure(day, "km", schedule.km),
        _load(schedule.weight_kg, vehicle.capacity_kg, "kg"),
        _load(schedule.volume_m3, vehicle.capacity_m3, "m³"),
        f"at most {cruise:g} km/h" if (cruise := schedule.route.cruise_kmh) else "",
        f"cost {figure(day, 'cost', schedule.cost)}",
        f"{figure(day, 'co2', schedule.co2_kg)} CO2",
    ]
    return [fact for fact in facts if fact]


def _route(day: Day, sheet: Sheet, is_locked: bool) -> Shape:
    schedule, vehicle, index = sheet.schedule, sheet.vehicle, sheet.number - 1
    depot = depot_label(day, schedule.route.depot)
    loads = ((schedule.weight_kg, vehicle.capacity_kg), (schedule.volume_m3, vehicle.capacity_m3))
    full = max((load / limit for load, limit in loads if limit), default=0)
    facts = [counted(len(sheet.deliveries), "stop"), f"{full:.0%} full" if full else "", depot]
    return {
        "index": index,
        "name": route_name(index, schedule.route),
        "facts": " · ".join(filter(None, facts)),
        "lines": [f"From {depot}", " · ".join(route_facts(day, sheet))],
        "faults": sheet.warnings,
        "colour": route_colour(index),
        "locked": is_locked,
        "start": schedule.depart - schedule.loading_min,
        "end": schedule.end,
        "spans": list(_spans(day, sheet)),
        "stops": [
            _order(visit.site, f"Stop {stop.number} · {_times(visit.start, visit.leave)}", visit)
            | {"start": visit.start, "end": visit.leave, "faults": stop.warnings}
            for visit, stop in zip(schedule.visits, sheet.stops[1:], strict=True)
            if isinstance(visit.site, Order)
        ],
    }


def _spans(day: Day, sheet: Sheet) -> Iterator[Shape]:
    """The time between the stops."""
    schedule = sheet.schedule
    if loading := schedule.loading_min:
        weight = f"{quantity(schedule.weight_kg)} kg"
        yield _span("loading", schedule.depart - loading, schedule.depart, weight)
    for before, visit in zip(sheet.stops, schedule.visits, strict=False):
        name = visit.site.name or visit.site.id
        drive = f"{figure(day, 'km', visit.leg_km)} to {name}"
        yield _span("driving", before.leave or 0.0, visit.arrive, drive)
        if visit.start - visit.arrive > SHORTEST_WAIT_MIN:
            yield _span("waiting", visit.arrive, visit.start, f"Until {name} opens")


def _span(activity: str, start: float, end: float, text: str) -> Shape:
    lines = [f"{activity.title()} {_times(start, end)}", text]
    return {"activity": activity, "start": start, "end": end, "lines": lines}


def _order(order: Order, standing: str, visit: Visit | None = None) -> Shape:
    earliest, latest = (visit or order).earliest, (visit or order).latest
    window = window_text(earliest, latest) if visit else open_window_text(order)
    demand = f"{quantity(order.weight_kg)} kg" + (f" · window {window}" if window else "")
    return {
        "order": order.id,
        "lines": [line for line in (site_label(order), order.address, demand, standing) if line],
        "window": [earliest, min(latest, 1e9)] if window else None,  # JSON has no inf
        "faults": (),
    }


def _load(amount: float, limit: float, unit: str) -> str:
    return f"{quantity(amount)} of {quantity(limit)} {unit}" if amount and limit < inf else ""


def _times(start: float, end: float) -> str:
    return f"{clock(max(0.0, start))}–{clock(end)}"
