"""A file's bytes to a table of text cells that knows each row's number in a spreadsheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from statistics import mode

from mdgvrp_core.intake import limits
from mdgvrp_core.intake.files.encoding import decoded
from mdgvrp_core.intake.files.workbook import is_workbook, sheets
from mdgvrp_core.intake.notation.cells import csv_bytes
from mdgvrp_core.intake.notation.vocabulary import squashed
from mdgvrp_core.intake.problems import BadInput, InputProblem
from mdgvrp_core.intake.tables.delimited import DELIMITERS, split_rows, without_sep_line
from mdgvrp_core.intake.tables.lines import HEADER_WITHIN, filled_lines, header_and_data
from mdgvrp_core.model.wording import unused_name

Row = tuple[str, ...]

UNNAMED = "column "


@dataclass(frozen=True, kw_only=True)
class Table:
    """Headers are distinct, and every row is as wide as the header."""

    file: str
    header: Row
    rows: tuple[Row, ...] = ()
    numbers: tuple[int, ...] = ()
    header_number: int = 1
    delimiter: str = ","
    notes: tuple[str, ...] = ()  # how the file was read
    spilled: tuple[int, ...] = ()  # rows with more cells than the header
    uneven: tuple[int, ...] = ()  # rows with too few cells, or too many empty ones
    cut_short: bool = False  # it has more lines than any table may, so none is kept

    def find(self, *names: str) -> int | None:
        """The position of the first of `names` among the headers, in any case or spacing."""
        spelt = [squashed(text) for text in self.header]
        return next((spelt.index(name) for name in map(squashed, names) if name in spelt), None)

    def column(self, header: str) -> list[str]:
        position = self.header.index(header)
        return [row[position] for row in self.rows]


def read_tables(name: str, data: bytes) -> dict[str, Table]:
    """The table in a text file, or the one on each sheet of a workbook, by the sheet's name."""
    if len(data) > limits.MOST_BYTES:
        raise BadInput([limits.too_large(name, limits.MOST_BYTES)])
    if not is_workbook(data):
        return {"": text_table(name, data)}
    return {
        sheet: text_table(f"{name}, sheet {sheet}", text)
        for sheet, text in sheets(name, data).items()
    } or {"": text_table(name, b"")}


def text_table(name: str, data: bytes, code_page: str | None = None) -> Table:
    text, notes = decoded(name, data, code_page)
    text, delimiter = without_sep_line(text)
    if delimiter != ",":
        notes.append(f"Cells are separated by {DELIMITERS.get(delimiter, repr(delimiter))}.")
    if not (lines := filled_lines(name, split_rows(name, text, delimiter))):
        remedy = "It needs a header row, and the data below it."
        raise BadInput([InputProblem(name, "The file is empty.", remedy)])
    cut_short = len(lines) > limits.MOST_LINES
    head, body = header_and_data(lines[:HEADER_WITHIN] if cut_short else lines, notes)
    body = [] if cut_short else body
    columns = list(zip_longest(head.cells, *(line.cells for line in body), fillvalue=""))
    used = {at: column for at, column in enumerate(columns) if any(column)}
    usual = mode(line.width for line in body) if body else 0
    return Table(
        file=name,
        header=_distinct([column[0] or f"{UNNAMED}{at + 1}" for at, column in used.items()]),
        rows=tuple(zip(*used.values(), strict=True))[1:],
        numbers=tuple(line.number for line in body),
        header_number=head.number,
        delimiter=delimiter,
        notes=tuple(notes),
        spilled=tuple(line.number for line in body if len(line.cells) > head.width),
        uneven=tuple(
            line.number
            for line in body
            if line.width not in (usual, head.width) and len(line.cells) <= head.width <= usual
        ),
        cut_short=cut_short,
    )


def table_bytes(table: Table) -> bytes:
    """The table as a CSV file in which every row keeps its number."""
    header = list(table.header)
    while table.spilled and header[1:] and header[-1].startswith(UNNAMED):
        header.pop()
    lines = {table.header_number: header, **dict(zip(table.numbers, table.rows, strict=True))}
    rows = (lines.get(number, ()) for number in range(1, max(lines) + 1))
    return "\ufeff".encode() + csv_bytes(rows, table.delimiter)


def _distinct(header: Sequence[str]) -> Row:
    names: dict[str, None] = {}
    for text in header:
        names[unused_name(" ".join(text.split()), names, "{} ({})")] = None
    return tuple(names)
