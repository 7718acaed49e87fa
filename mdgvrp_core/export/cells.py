"""Tables, and how they are written as CSV."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mdgvrp_core.intake.notation.cells import as_text

Cell = str | int | float | None


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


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
