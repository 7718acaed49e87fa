"""A route sheet's cells as ids, numbers and times, with the problems and notes that they raise."""

from collections.abc import Callable, Sequence

from mdgvrp_core.intake.notation.times import parse_time
from mdgvrp_core.intake.problems import InputProblem, quote, some_of
from mdgvrp_core.intake.tables.table import Table
from mdgvrp_core.model.day import Day
from mdgvrp_core.planning.scoring.spelling import Spellings
from mdgvrp_core.planning.scoring.table import Line, columns_of


class Cells:
    def __init__(self, day: Day, table: Table) -> None:
        self.table, self.columns = table, columns_of(table)
        self.problems: list[InputProblem] = []
        self.notes = list(table.notes)
        self.respelt: dict[str, None] = {}
        self._known = {
            "order": Spellings(day.order_by_id),
            "vehicle": Spellings(day.vehicle_by_id),
            "depot": Spellings(day.depot_by_id),
        }

    def lines(self) -> list[Line]:
        return [
            Line(number, {name: row[position] for name, position in self.columns.items()})
            for number, row in zip(self.table.numbers, self.table.rows, strict=True)
        ]

    def orders_like(self, line: Line, agrees: Callable[[str], bool]) -> list[str]:
        return self._known["order"].find(line["order"], agrees)

    def shared_id(self, label: str, lines: Sequence[Line], column: str) -> str | None:
        """The one vehicle or depot that these rows of a route name."""
        remedy = f"Write one of: {some_of(self._known[column].ids)}."
        first_lines = {line[column]: line for line in reversed(lines) if line[column]}
        if not first_lines:
            self.problem(lines[0], column, f"Route {quote(label)} names no {column}.", remedy)
        name = None
        for text, line in sorted(first_lines.items(), key=lambda item: item[1].number):
            if not (found := self._known[column].find(text)):
                self.problem(line, column, f"The day has no {column} {quote(text)}.", remedy)
            elif name and name not in found:
                message = f"Route {quote(label)} has {quote(name)} above, and {quote(text)} here."
                reload = ", or put a row for the reload between them" * (column == "depot")
                self.problem(line, column, message, f"Give each route a name of its own{reload}.")
            else:
                name = self.only(line, column, found)
        return name

    def only(self, line: Line, column: str, found: Sequence[str]) -> str | None:
        if len(found) > 1:
            message = f"{quote(line[column])} may mean {' or '.join(map(quote, found))}."
            self.problem(line, column, message, "Format the column as text, and write it in full.")
            return None
        if found[0] != line[column]:
            self.respelt[f"{quote(line[column])} as {quote(found[0])}"] = None
        return found[0]

    def number(self, line: Line, column: str, low: float, high: float) -> float | None:
        if low <= line.amount(column) <= high:
            return line.amount(column)
        if line[column]:
            message = f"{quote(line[column])} is not a number from {low:g} to {high:g}."
            self.problem(line, column, message, "Mend it, or leave it blank.")
        return None

    def time(self, line: Line, column: str) -> float | None:
        try:
            return parse_time(line[column]) if line[column] else None
        except ValueError:
            self.problem(line, column, f"{quote(line[column])} is no time.", "Write HH:MM.")
            return None

    def problem(self, line: Line, column: str, message: str, remedy: str) -> None:
        header = self.table.header[self.columns[column]] if column in self.columns else column
        self.problems.append(
            InputProblem(self.table.file, message, remedy, line.number, header, line[column])
        )
