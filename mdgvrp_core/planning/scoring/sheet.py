"""Read routes from a sheet: an exported one, or the planner's own with route, vehicle and order."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise
from math import isclose

from mdgvrp_core.intake.notation.times import parse_time
from mdgvrp_core.intake.problems import BadInput, InputProblem, condensed, quote, some_of
from mdgvrp_core.intake.shifts import Span
from mdgvrp_core.intake.tables.table import Table
from mdgvrp_core.model.clock import DAY_MIN
from mdgvrp_core.model.day import Day, Vehicle
from mdgvrp_core.model.plan import Fault, Route
from mdgvrp_core.planning.scoring.spelling import Spellings
from mdgvrp_core.planning.scoring.table import Line, columns_of, find_table

SAME_PLACE = 2e-5  # degrees or km: what a spreadsheet's rounding may move a place by
LATEST_DEPARTURE = 30 * DAY_MIN


@dataclass(frozen=True)
class SheetRoutes:
    routes: tuple[Route, ...]
    labels: tuple[str, ...]  # what the sheet calls each route
    unknown: tuple[Fault, ...]  # orders that the day lacks; they are left out of `routes`
    notes: tuple[str, ...]  # how the sheet was read


def read_sheet(day: Day, file: str, data: bytes) -> SheetRoutes:
    """Raises `BadInput`, with every problem, if the sheet does not say what is driven."""
    return _Reader(day, find_table(file, data)).read()


class _Reader:
    def __init__(self, day: Day, table: Table) -> None:
        self.day, self.table = day, table
        self.columns = columns_of(table)
        self.known = {
            "order": Spellings(day.order_by_id),
            "vehicle": Spellings(day.vehicle_by_id),
            "depot": Spellings(day.depot_by_id),
        }
        self.problems: list[InputProblem] = []
        self.unknown: list[tuple[str, Fault]] = []  # each with its route's label
        self.notes = list(table.notes)
        self.respelt: dict[str, None] = {}

    def read(self) -> SheetRoutes:
        routes = {label: self._route(label, lines) for label, lines in self._groups().items()}
        if self.problems:
            raise BadInput(
                [*condensed(self.problems), *(InputProblem("", f.message) for _, f in self.unknown)]
            )
        if self.respelt:
            self.notes.append(f"Ids are read as the day spells them: {some_of(self.respelt, 5)}.")
        driven = {label: route for label, route in routes.items() if route and route.orders}
        notes = tuple(f"{self.table.file}: {note}" for note in self.notes)
        index = {label: position for position, label in enumerate(driven)}
        unknown = tuple(replace(fault, route=index.get(label)) for label, fault in self.unknown)
        return SheetRoutes(tuple(driven.values()), tuple(driven), unknown, notes)

    def _groups(self) -> dict[str, list[Line]]:
        lines = [
            Line(number, {name: row[position] for name, position in self.columns.items()})
            for number, row in zip(self.table.numbers, self.table.rows, strict=True)
        ]
        labels = [line["route"] for line in lines if line["route"]]
        named_once = len(set(labels)) == len(labels) < len(lines)  # as with merged cells
        if named_once:
            self.notes.append("Each route is named once, so it holds the rows below its name.")
        groups, label = defaultdict(list), ""
        for line in lines:
            label = line["route"] or (label if named_once else "")
            if label:
                groups[label].append(line)
            elif line["order"]:
                self._problem(line, "route", "It is blank.", "Name the route, or delete the row.")
        return groups

    def _route(self, label: str, lines: list[Line]) -> Route | None:
        stops = [line for line in lines if line["order"] and not self._is_depot(line, lines)]
        if not stops:
            return None
        numbers = [line.amount("stop") for line in stops]
        if any(later < earlier for earlier, later in pairwise(numbers)):
            self.notes.append(
                f"Route {label} is taken in the order of its rows, not of its stop numbers."
            )
        orders = tuple(name for line in stops if (name := self._order(label, line)))
        name = self._shared_id(label, lines, "vehicle")
        depot = name and self._depot(label, lines, self.day.vehicle_by_id[name])
        if not (name and depot):
            return None
        route = Route(name, depot, orders, self._departure(lines[0], stops), self._cruise(lines))
        return self._on_its_night(label, route)

    def _on_its_night(self, label: str, route: Route) -> Route:
        """A night shift that leaves at 01:00 leaves at 25:00."""
        vehicle, depot = self.day.vehicle_by_id[route.vehicle], self.day.depot_by_id[route.depot]
        night, depart = Span(*vehicle.time_window(depot)).night, route.depart_min
        if night and depart is not None and night.start <= depart + DAY_MIN < night.end:
            self.notes.append(f"Route {label} is read as leaving after midnight, in its shift.")
            return replace(route, depart_min=depart + DAY_MIN)
        return route

    def _is_depot(self, line: Line, lines: list[Line]) -> bool:
        """Many sheets begin and end a route with the depot's id in the order column."""
        at_an_end = line is lines[0] or line is lines[-1]
        text = line["order"]
        return at_an_end and text in self.day.depot_by_id and text not in self.day.order_by_id

    def _order(self, label: str, line: Line) -> str | None:
        def is_there(name: str) -> bool:
            order = self.day.order_by_id[name]
            return abs(order.x - line.amount("x")) + abs(order.y - line.amount("y")) < SAME_PLACE

        found = self.known["order"].find(line["order"], is_there)
        if not found:
            where = f"{self.table.file}, row {line.number}"
            message = f"Order {quote(line['order'])} ({where}) is not one of the day's orders."
            self.unknown.append((label, Fault("unknown", message, 1, line["order"])))
            return None
        return self._only(line, "order", found)

    def _depot(self, label: str, lines: list[Line], vehicle: Vehicle) -> str | None:
        if not any(line["depot"] for line in lines):
            if self._is_depot(lines[0], lines):
                return lines[0]["order"]
            if len(possible := self.day.depots_of(vehicle)) == 1:
                return possible[0].id
        return self._shared_id(label, lines, "depot")

    def _shared_id(self, label: str, lines: list[Line], column: str) -> str | None:
        """The one vehicle or depot that a route's rows name."""
        remedy = f"Write one of: {some_of(self.known[column].ids)}."
        first_lines = {line[column]: line for line in reversed(lines) if line[column]}
        if not first_lines:
            self._problem(lines[0], column, f"Route {quote(label)} names no {column}.", remedy)
        name = None
        for text, line in sorted(first_lines.items(), key=lambda item: item[1].number):
            if not (found := self.known[column].find(text)):
                self._problem(line, column, f"The day has no {column} {quote(text)}.", remedy)
            elif name and name not in found:
                message = f"Route {quote(label)} has {quote(name)} above, and {quote(text)} here."
                self._problem(line, column, message, "Give each route a name of its own.")
            else:
                name = self._only(line, column, found)
        return name

    def _only(self, line: Line, column: str, found: list[str]) -> str | None:
        if len(found) > 1:
            message = f"{quote(line[column])} may mean {' or '.join(map(quote, found))}."
            self._problem(line, column, message, "Format the column as text, and write it in full.")
            return None
        if found[0] != line[column]:
            self.respelt[f"{quote(line[column])} as {quote(found[0])}"] = None
        return found[0]

    def _departure(self, first: Line, stops: list[Line]) -> float | None:
        """From the depot's row: `depart_min`, unless someone has changed the time in `leave`."""
        if first is stops[0]:
            return None
        exact = self._number(first, "depart_min", 0, LATEST_DEPARTURE)
        if not first["leave"]:
            return exact
        try:
            shown = parse_time(first["leave"])
        except ValueError:
            self._problem(first, "leave", f"{quote(first['leave'])} is no time.", "Write HH:MM.")
            return None
        unchanged = exact is not None and (exact - shown + 0.501) % DAY_MIN <= 1.002
        return exact if unchanged else shown

    def _cruise(self, lines: list[Line]) -> float | None:
        line = next((line for line in lines if line["cruise_kmh"]), lines[0])
        if (speed := self._number(line, "cruise_kmh", 1, 1000)) is None:
            return None
        options = self.day.settings.cruise_options_kmh
        return next((option for option in options if isclose(option, speed, abs_tol=0.01)), speed)

    def _number(self, line: Line, column: str, low: float, high: float) -> float | None:
        if low <= line.amount(column) <= high:
            return line.amount(column)
        if line[column]:
            message = f"{quote(line[column])} is not a number from {low:g} to {high:g}."
            self._problem(line, column, message, "Mend it, or leave it blank.")
        return None

    def _problem(self, line: Line, column: str, message: str, remedy: str) -> None:
        header = self.table.header[self.columns[column]] if column in self.columns else column
        self.problems.append(
            InputProblem(self.table.file, message, remedy, line.number, header, line[column])
        )
