"""A file's bytes to a table of text cells that knows each row's number in a spreadsheet."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from mdgvrp_core.intake import limits
from mdgvrp_core.intake.cells import cleaned, csv_bytes
from mdgvrp_core.intake.delimited import DELIMITERS, split_rows, without_sep_line
from mdgvrp_core.intake.encoding import decoded
from mdgvrp_core.intake.headers import candidates, is_known
from mdgvrp_core.intake.problems import BadInput, Problem, some_of
from mdgvrp_core.intake.words import TOTALS, plain, squashed
from mdgvrp_core.intake.workbook import is_workbook, sheets

Row = tuple[str, ...]

HEADER_WITHIN = 30
UNNAMED = "column "
PLACE_COLUMNS = ("lat", "lon", "x", "y", "position", "address", "street", "postcode")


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
    cut_short: bool = False  # it has more lines than any table may, so none is kept

    def find(self, *names: str) -> int | None:
        """The position of the first of `names` among the headers, in any case or spacing."""
        spelt = [squashed(text) for text in self.header]
        return next((spelt.index(name) for name in map(squashed, names) if name in spelt), None)

    def column(self, header: str) -> list[str]:
        position = self.header.index(header)
        return [row[position] for row in self.rows]


class Line(NamedTuple):
    number: int
    cells: list[str]  # without the empty ones at the end
    width: int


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
        raise BadInput([Problem(name, "The file is empty.", remedy)])
    start = header_position(lines)
    head, cut_short = lines[start], len(lines) > limits.MOST_LINES
    if start:
        notes.append(f"Row {head.number} is the header; the text above it is skipped.")
    body = [] if cut_short else _data_lines(lines[start + 1 :], head, notes)
    used = sorted({at for line in (head, *body) for at, cell in enumerate(line.cells) if cell})
    return Table(
        file=name,
        header=_distinct([_cell(head, at) or f"{UNNAMED}{at + 1}" for at in used]),
        rows=tuple(tuple(_cell(line, at) for at in used) for line in body),
        numbers=tuple(line.number for line in body),
        header_number=head.number,
        delimiter=delimiter,
        notes=tuple(notes),
        spilled=tuple(line.number for line in body if len(line.cells) > head.width),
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


def filled_lines(file: str, grid: Iterable[list[str]]) -> list[Line]:
    """The rows that hold anything, up to one more than a table may have."""
    lines: list[Line] = []
    widest = 0
    filled = ((number, row) for number, row in enumerate(grid, 1) if any(row))
    for number, row in islice(filled, limits.MOST_LINES + 1):
        width = len(row)
        while not row[-1]:
            row.pop()
        widest = max(widest, len(row))
        if widest > limits.MOST_COLUMNS or widest * len(lines) > limits.MOST_CELLS:
            raise BadInput([limits.too_many_cells(file, number)])
        if any(cells := [cleaned(cell) for cell in row]):
            lines.append(Line(number, cells, width))
    return lines


def header_position(lines: Sequence[Line]) -> int:
    """The first line that names several columns, or else the first that is as full as the rest."""
    top = [[cell for cell in line.cells if cell] for line in lines[:HEADER_WITHIN]]
    known = [sum(map(is_known, set(row[:60]))) if _is_wordy(row) else 0 for row in top]
    if max(known) >= 2:
        return next(at for at, count in enumerate(known) if count >= max(2, 0.7 * max(known)))
    usual = Counter(map(len, top)).most_common(1)[0][0]
    return next(at for at, row in enumerate(top) if len(row) > usual / 2)


def _is_wordy(cells: Sequence[str]) -> bool:
    return sum(cell.lstrip("+-")[:1].isdigit() for cell in cells) <= len(cells) / 4


def _data_lines(lines: Sequence[Line], head: Line, notes: list[str]) -> list[Line]:
    by_kind: dict[str, list[Line]] = {"": []}
    for line in lines:
        by_kind.setdefault(_other_than_data(line.cells, head.cells), []).append(line)
    notes += [
        f"Skipped as {kind}: row {some_of(line.number for line in skipped)}."
        for kind, skipped in by_kind.items()
        if kind
    ]
    return by_kind[""]


def _other_than_data(row: list[str], header: list[str]) -> str:
    if row == header:
        return "a repeat of the header"
    cells = [cell for cell in row if cell]
    if not any(char.isalnum() for cell in cells for char in cell):
        return "a ruled line"
    if len(cells) == 1 and len(header) > 2 and cells[0].startswith("# "):
        return "a comment"
    return "totals" if _is_totals(row, header) else ""


def _is_totals(row: list[str], header: list[str]) -> bool:
    """A customer may be called Total, but a totals row has no place, and says nothing else."""
    label, *rest = (plain(cell[:40]) for cell in row if cell)
    if not (word := TOTALS.match(label)) or len(rest) + 1 >= sum(map(bool, header)):
        return False
    if (
        rest
        and ":" not in label
        and label[word.end() :].strip(" .") not in ("", "general", "geral")
    ):
        return False
    return not any(
        cell and not TOTALS.match(plain(cell[:40])) and match.name in PLACE_COLUMNS
        for text, cell in zip(header, row, strict=False)
        for match in candidates("customers", text)
    )


def _cell(line: Line, position: int) -> str:
    return line.cells[position] if position < len(line.cells) else ""


def _distinct(header: Sequence[str]) -> Row:
    names: dict[str, None] = {}
    for text in header:
        name, copy = " ".join(text.split()), 1
        while (numbered := name if copy == 1 else f"{name} ({copy})") in names:
            copy += 1
        names[numbered] = None
    return tuple(names)
