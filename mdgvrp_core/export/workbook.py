"""The chosen plan as an Excel workbook: an overview, a sheet for each route, then the tables."""

import io
import re
from collections.abc import Sequence

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from mdgvrp_core.export import summaries
from mdgvrp_core.export.drawing import route_colour
from mdgvrp_core.export.handout import Handout, RouteSheet
from mdgvrp_core.export.route_sheets import route_table
from mdgvrp_core.export.tables import Cell, OutputTable, co2_table, unassigned_table
from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.legs import distance_source
from mdgvrp_core.model.wording import counted

LONGEST_SHEET_NAME = 31
LONGEST_TEXT = 32_767  # of a cell
WIDEST_COLUMN = 44
A4 = 9

# Columns of the full table that a route's own sheet has in its heading, or that no driver needs.
_NOT_FOR_DRIVERS = {"route", "vehicle", "depot", "cruise_kmh", "depart_min", "leg_co2_kg"}
_ROUNDED = {"cost", "co2_kg", "tailpipe_kg", "upstream_kg", "hours", "tonne_km"}
_ROUNDED |= {"km", "leg_km", "direct_km", "leg_co2_kg", "pickup_km", "overtime_hours"}


def workbook(handout: Handout) -> bytes:
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        pen, stops = _Pen(book), route_table(handout)
        pen.add("Overview", _overview(handout), _overview_heading(handout), handout.warnings)
        first = 0
        for sheet in handout.sheets:
            own = _for_driver(sheet, stops.header, stops.rows[first : first + len(sheet.rows)])
            name = _sheet_name(f"{sheet.number} {sheet.vehicle.id}")
            tab = pen.add(name, own, _route_heading(sheet), sheet.warnings)
            tab.set_tab_color(route_colour(sheet.number - 1))
            first += len(sheet.rows)
        pen.add("All stops", stops)
        pen.add("Unassigned", unassigned_table(handout))
        pen.add("CO2 by order", co2_table(handout))
    return file.getvalue()


class _Pen:
    """Adds tables to a workbook. Text is always written as text, so none of it can run."""

    def __init__(self, book: Workbook) -> None:
        self.book = book
        self.title = book.add_format({"bold": True, "font_size": 14})
        self.warning = book.add_format({"bold": True, "font_color": "#b3261e"})
        self.header = book.add_format({"bold": True, "bg_color": "#e8f1ec", "bottom": 1})
        self.text = book.add_format({"num_format": "@", "text_wrap": True, "valign": "top"})
        self.number = book.add_format({"valign": "top"})
        self.rounded = book.add_format({"num_format": "#,##0.00", "valign": "top"})

    def add(
        self,
        name: str,
        table: OutputTable,
        heading: Sequence[str] = (),
        warnings: Sequence[str] = (),
    ) -> Worksheet:
        tab = self.book.add_worksheet(name)
        lines = [(line, None if row else self.title) for row, line in enumerate(heading)]
        lines += [(f"Broken rule: {warning}", self.warning) for warning in warnings]
        for row, (line, style) in enumerate(lines):
            tab.write_string(row, 0, _as_text(line), style)
        top = len(lines) + bool(lines)
        for column, title in enumerate(table.header):
            self._write_column(tab, top, column, title, [row[column] for row in table.rows])
        if not warnings:  # a long list of them would freeze the whole window
            tab.freeze_panes(top + 1, 0)
        tab.repeat_rows(top)
        tab.set_paper(A4)
        tab.set_landscape()
        tab.fit_to_pages(1, 0)
        return tab

    def _write_column(
        self, tab: Worksheet, top: int, column: int, title: str, cells: Sequence[Cell]
    ) -> None:
        tab.write_string(top, column, _as_text(title), self.header)
        number_style = self.rounded if title in _ROUNDED else self.number
        width = max(len(title), 9 if title in _ROUNDED else 6)
        for row, cell in enumerate(cells, top + 1):
            if isinstance(cell, int | float):
                tab.write_number(row, column, cell, number_style)
            elif cell:
                tab.write_string(row, column, _as_text(cell), self.text)
                width = max(width, len(cell))
        tab.set_column(column, column, min(width, WIDEST_COLUMN) + 3)


def _as_text(text: str) -> str:
    """XlsxWriter fails on a lone surrogate, and takes text between <r> and </r> for markup."""
    text = text[: LONGEST_TEXT - 1].encode(errors="replace").decode()
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def _sheet_name(text: str) -> str:
    allowed = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "_", text)
    return allowed.encode("utf-16-le")[: 2 * LONGEST_SHEET_NAME].decode("utf-16-le", "ignore")


def _for_driver(
    sheet: RouteSheet, header: Sequence[str], rows: Sequence[Sequence[Cell]]
) -> OutputTable:
    """The columns that the route has a use for, with its trips and kinds of step in front."""
    columns = {name: [row[index] for row in rows] for index, name in enumerate(header)}
    trips, steps = columns.pop("trip"), columns.pop("step")
    for index, row in enumerate(sheet.rows):
        if row.step.kind in ("reload", "break"):
            columns["stop"][index] = None
        if row.step.kind == "reload":
            columns["name"][index] = row.step.label
        elif row.step.kind == "end" and row.step.site is not sheet.schedule.depot:
            columns["name"][index] = row.step.place
    shown = {"trip": trips} if len(sheet.loaded_trips) > 1 else {}
    shown |= {"step": steps} if {"reload", "break"} & set(steps) else {}
    shown |= {
        name: cells
        for name, cells in columns.items()
        if name not in _NOT_FOR_DRIVERS and any(cells)
    }
    return OutputTable(list(shown), list(zip(*shown.values(), strict=True)))


def _route_heading(sheet: RouteSheet) -> list[str]:
    schedule, route = sheet.schedule, sheet.schedule.route
    facts = (
        f"Leaves {sheet.sites[0].id} at {clock(schedule.depart)} and ends at "
        f"{clock(schedule.end)}: {summaries.stops_and_trips(route)}, {schedule.km:,.0f} km, "
        f"{schedule.weight_kg:,.0f} kg."
    )
    cruise = [f"Drive no faster than {route.cruise_kmh:g} km/h."] if route.cruise_kmh else []
    night = ["Times run on past midnight: 26:00 is 02:00."] if sheet.passes_midnight else []
    return [summaries.route_name(sheet.number - 1, route), facts, *cruise, *night]


def _overview_heading(handout: Handout) -> list[str]:
    day, plan = handout.day, handout.plan
    return [
        f"Routes for {day.name}" if day.name else "Routes",
        f"{summaries.served(plan):,} of {counted(len(day.orders), 'order')} served. "
        f"Cost {summaries.money(day, plan.cost)}, CO2 {summaries.figure(day, 'co2', plan.co2_kg)}.",
        f"Distances: {distance_source(day)}",
    ]


def _overview(handout: Handout) -> OutputTable:
    header = ("route", "vehicle", "depot", "stops", "leaves", "ends", "weight_kg")
    further = _further_figures(handout.sheets)
    rows: list[Sequence[Cell]] = [
        (
            *(index + 1, s.route.vehicle, s.route.depot, len(s.route.orders)),
            *(clock(s.depart), clock(s.end), s.weight_kg, s.km, s.hours, s.cost, s.co2_kg),
            *(figures[index] for figures in further.values()),
        )
        for index, s in enumerate(handout.schedules)
    ]
    return OutputTable((*header, "km", "hours", "cost", "co2_kg", *further), rows)


def _further_figures(sheets: Sequence[RouteSheet]) -> dict[str, Sequence[float]]:
    """By column, for each route; only those that some route has."""
    trips = [len(sheet.loaded_trips) for sheet in sheets]
    figures: dict[str, Sequence[float]] = {
        "trips": trips if max(trips, default=0) > 1 else [],
        "pickup_kg": [sheet.pickup_kg for sheet in sheets],
        "break_min": [round(sheet.break_min) for sheet in sheets],
        "overtime_hours": [sheet.overtime_hours for sheet in sheets],
    }
    return {name: values for name, values in figures.items() if any(values)}
