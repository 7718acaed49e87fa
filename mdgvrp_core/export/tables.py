"""A hand-out's tables, which the CSV files and the workbook share."""

from collections.abc import Iterable, Mapping, Sequence

from mdgvrp_core.export.cells import Cell, Table
from mdgvrp_core.export.handout import Handout, Sheet, Stop
from mdgvrp_core.export.plans_json import FIGURES, listed_plans
from mdgvrp_core.export.times import time_of
from mdgvrp_core.export.words import served
from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.day import Day, Site
from mdgvrp_core.planning.allocation import allocate_co2


def route_table(handout: Handout) -> Table:
    """A row for each stop, followed by the user's own columns. `read_sheet` reads it back."""
    day = handout.day
    header = [
        *("route", "vehicle", "depot", "stop", "order", "name", "address"),
        *(("lat", "lon") if day.geographic else ("x", "y")),
        *("arrive", "start", "leave", "earliest", "latest", "weight_kg", "volume_m3", "load_kg"),
        *("leg_km", "leg_co2_kg", "notes", "cruise_kmh", "depart_min", "broken_rules"),
        *(f"qty_{product.id}" for product in day.products),
    ]
    site_columns = _own_columns(site.extra for site in (*day.orders, *day.depots))
    vehicle_columns = _own_columns(vehicle.extra for vehicle in day.vehicles)
    rows = [
        [
            *_stop_row(day, sheet, stop),
            *(stop.site.extra.get(name) for name in site_columns),
            *(sheet.vehicle.extra.get(name) for name in vehicle_columns),
        ]
        for sheet in handout.sheets
        for stop in sheet.stops
    ]
    return Table(_extended(header, [*site_columns, *vehicle_columns]), rows)


def unassigned_table(handout: Handout) -> Table:
    orders = handout.day.order_by_id
    rows = [(u.order, orders[u.order].name, u.reason, u.remedy) for u in handout.plan.unassigned]
    return Table(("order", "name", "reason", "remedy"), rows)


def front_table(handout: Handout) -> Table:
    header = ("plan", "chosen", *FIGURES, "profit", "routes", "served", "unassigned")
    rows: list[Sequence[Cell]] = [
        (
            number,
            "yes" if plan == handout.plan else "no",
            *(round(getattr(plan, name), 6) for name in FIGURES),
            round(plan.revenue - plan.cost, 6) if plan.revenue else None,
            *(len(plan.routes), served(plan), len(plan.unassigned)),
            "yes" if plan == handout.plan and handout.is_edited else "no",
            " ".join(fault.message for fault in plan.faults),
            "yes" if plan == handout.result.compromise else "no",
        )
        for number, plan in enumerate(listed_plans(handout.result, handout.plan), 1)
    ]
    return Table((*header, "edited", "broken_rules", "compromise"), rows)


def co2_table(handout: Handout) -> Table:
    header = (
        *("order", "name", "route", "vehicle", "depot", "weight_kg", "direct_km", "tonne_km"),
        *("tailpipe_kg", "upstream_kg", "co2_kg", "broken_rules"),
    )
    rows: list[Sequence[Cell]] = []
    stops = [(sheet, stop) for sheet in handout.sheets for stop in sheet.deliveries]
    shares = allocate_co2(handout.day, handout.schedules)
    for (sheet, stop), share in zip(stops, shares, strict=True):
        order, route = share.order, sheet.schedule.route
        rows.append(
            (
                *(order.id, order.name, sheet.number, route.vehicle, route.depot, order.weight_kg),
                *(round(share.direct_km, 3), round(share.tonne_km, 6)),
                *(share.tailpipe_kg, share.upstream_kg, share.co2_kg),
                " ".join((*sheet.stops[0].warnings, *stop.warnings)),
            )
        )
    return Table(header, rows)


def _stop_row(day: Day, sheet: Sheet, stop: Stop) -> list[Cell]:
    route, site, order = sheet.schedule.route, stop.site, stop.order
    return [
        *(sheet.number, route.vehicle, route.depot, stop.number),
        *(order.id if order else None, site.name, site.address, *_place(day, site)),
        *(time_of(stop.arrive), time_of(stop.start), time_of(stop.leave)),
        *((time_of(stop.earliest or None), clock(stop.latest)) if order else (None, None)),
        *((order.weight_kg, order.volume_m3) if order else (None, None)),
        *(round(stop.load_kg, 3), round(stop.leg_km, 4), round(stop.leg_co2_kg, 4)),
        order.notes if order else None,
        route.cruise_kmh,
        sheet.schedule.depart if stop.number == 0 else None,
        " ".join(stop.warnings),
        *(order.quantities.get(product.id) if order else None for product in day.products),
    ]


def _place(day: Day, site: Site) -> tuple[float, float]:
    return (site.y, site.x) if day.geographic else (site.x, site.y)


def _own_columns(extras: Iterable[Mapping[str, str]]) -> list[str]:
    return list(dict.fromkeys(name for extra in extras for name in extra))


def _extended(header: Sequence[str], own_columns: Sequence[str]) -> list[str]:
    """`header` and then the user's columns, renamed where they would pass for another."""
    names = list(header)
    for name in own_columns:
        while name.strip().casefold().replace(" ", "_") in map(str.casefold, names):
            name = f"your_{name}"
        names.append(name)
    return names
