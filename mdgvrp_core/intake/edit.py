"""Changes to a day's files. Each returns new sources, in which every row keeps its number."""

from collections.abc import Mapping
from dataclasses import replace

from mdgvrp_core.intake.files.containers import File
from mdgvrp_core.intake.read import Reading
from mdgvrp_core.intake.sources import Sources
from mdgvrp_core.intake.tables.table import UNNAMED, Table, table_bytes


def with_table(sources: Sources, kind: str, table: Table) -> Sources:
    return {**sources, kind: File(table.file, table_bytes(table))}


def with_cells(table: Table, cells: Mapping[tuple[int, str], str]) -> Table:
    """`cells` are by row number and header. A new header adds a column, and a new number a row."""
    new = tuple(dict.fromkeys(text for _, text in cells if text not in table.header))
    at = len(table.header)
    while table.spilled and at > 1 and table.header[at - 1].startswith(UNNAMED):
        at -= 1  # cells that spill over the header must still do so, or their problem would go
    header = (*table.header[:at], *new, *table.header[at:])
    blank = ("",) * len(header)
    rows = {
        number: [*row[:at], *blank[: len(new)], *row[at:]]
        for number, row in zip(table.numbers, table.rows, strict=True)
    }
    for (number, text), value in cells.items():
        rows.setdefault(number, list(blank))[header.index(text)] = value
    numbers = tuple(sorted(number for number, row in rows.items() if any(row)))
    return replace(
        table, header=header, numbers=numbers, rows=tuple(tuple(rows[n]) for n in numbers)
    )


def next_row(table: Table) -> int:
    return max([table.header_number, *table.numbers]) + 1


def with_places(reading: Reading, places: Mapping[tuple[str, int], tuple[float, float]]) -> Sources:
    """Write latitude and longitude into rows, which are named by their table and number."""
    sources = reading.sources
    for kind in {kind for kind, _ in places}:
        mapped, cells = reading.mapped_tables[kind], {}
        lat, lon = (mapped.headers.get(axis, axis) for axis in ("lat", "lon"))
        for (table, row), (north, east) in places.items():
            if table == kind and lat == lon:
                cells[row, lat] = (
                    f"{abs(north):.6f} {'NS'[north < 0]}, {abs(east):.6f} {'EW'[east < 0]}"
                )
            elif table == kind:
                cells |= {(row, lat): f"{north:.6f}", (row, lon): f"{east:.6f}"}
        sources = with_table(sources, kind, with_cells(mapped.table, cells))
    return sources
