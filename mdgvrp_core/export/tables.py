"""A hand-out's tables, which the CSV files and the workbook share."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from mdgvrp_core.export.handout import Handout, RouteSheet, SheetRow
from mdgvrp_core.export.plans_json import FIGURES, listed_plans
from mdgvrp_core.export.summaries import served
from mdgvrp_core.export.times import time_of
from mdgvrp_core.intake.notation.cells import as_text
from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.day import UNITS, Day, Site
from mdgvrp_core.planning.allocation import allocate_co2

Cell = str | int | float | None


class OutputTable(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def route_table(handout: Handout) -> OutputTable:
    """A row for each step, followed by the user's own columns. `read_sheet` reads it back."""
    day = handout.day
    header = [
        *("route", "vehicle", "depot", "stop", "order", "name", "address"),
        *(("lat", "lon") if day.geographic else ("x", "y")),
        *(
            "arrive",
            "start",
            "leave",
            "earliest",
            "latest",
            *(unit.column for unit in UNITS),
            "load_kg",
        ),
        *("leg_km", "leg_co2_kg", "notes", "cruise_kmh", "depart_min", "broken_rules"),
        *(f"qty_{product.id}" for product in day.products),
    ]
    site_columns = _own_columns(site.extra for site in (*day.orders, *day.depots))
    vehicle_columns = _own_columns(vehicle.extra for vehicle in day.vehicles)
    rows = [
        [
            *_cells(day, sheet, row),
            *(row.step.site.extra.get(name) for name in site_columns),
            *(sheet.vehicle.extra.get(name) for name in vehicle_columns),
        ]
        for sheet in handout.sheets
        for row in sheet.rows
    ]
    return OutputTable(_extended(header, [*site_columns, *vehicle_columns]), rows)


def unassigned_table(handout: Handout) -> OutputTable:
    orders = handout.day.order_by_id
    rows = [(u.order, orders[u.order].name, u.reason, u.remedy) for u in handout.plan.unassigned]
    return OutputTable(("order", "name", "reason", "remedy"), rows)


def front_table(handout: Handout) -> OutputTable:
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
    return OutputTable((*header, "edited", "broken_rules", "compromise"), rows)


def co2_table(handout: Handout) -> OutputTable:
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
                " ".join((*sheet.rows[0].warnings, *stop.warnings)),
            )
        )
    return OutputTable(header, rows)


def _cells(day: Day, sheet: RouteSheet, row: SheetRow) -> list[Cell]:
    route, step = sheet.schedule.route, row.step
    site, order = step.site, step.order
    return [
        *(sheet.number, route.vehicle, route.depot, row.number),
        *(order.id if order else None, site.name, site.address, *_place(day, site)),
        *map(time_of, row.times),
        *((time_of(step.earliest or None), clock(step.latest)) if order else (None, None)),
        *(unit.of(order) if order else None for unit in UNITS),
        *(round(step.load_kg, 3), round(step.leg_km, 4), round(step.leg_co2_kg, 4)),
        order.notes if order else None,
        route.cruise_kmh,
        sheet.schedule.depart if step.kind == "start" else None,
        " ".join(row.warnings),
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


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """UTF-8 with a byte-order mark. Pass numbers as numbers: only text is guarded."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_written, header))
    writer.writerows(map(_written, row) for row in rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _written(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return as_text(cell)
    if isinstance(cell, float):
        return f"{cell:z.7f}".rstrip("0").rstrip(".")
    return cell
