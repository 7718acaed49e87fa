"""Tables to fill in: every column of the column table, over an example that can be planned."""

import io
from dataclasses import replace

import xlsxwriter

from mdgvrp_core.intake.columns.catalogue import REQUIRED_TABLES, TABLES, UNIT, Column
from mdgvrp_core.intake.notation.cells import csv_bytes

# fmt: off
EXAMPLES = {
    "customers": {
        "id": "example", "name": "Corner shop", "lat": "52.4081", "lon": "-1.5106",
        "weight_kg": "120", "service_min": "10", "earliest": "08:00", "latest": "12:00",
    },
    "depots": {
        "id": "main", "lat": "52.4862", "lon": "-1.8904", "open": "06:00", "close": "18:00",
        "reload_min": "15",
    },
    "vehicles": {
        "id": "van", "count": "3", "class": "van", "fuel": "diesel", "capacity_kg": "1300",
        "fixed_cost": "40", "cost_per_km": "0.1", "cost_per_hour": "20", "max_hours": "9",
        "max_trips": "2", "lunch_min": "30", "lunch_earliest": "11:30", "lunch_latest": "13:30",
    },
    "products": {"id": "crate", "weight_kg": "12", "volume_m3": "0.04", "price": "30"},
    "traffic": {"time": "08:00", "speed_factor": "0.7"},
    "distances": {"from": "main", "to": "example", "km": "34.5", "minutes": "38"},
}
# fmt: on


def template_csv(kind: str) -> bytes:
    names = [column.name for column in _columns(kind)]
    return "\ufeff".encode() + csv_bytes([names, [EXAMPLES[kind].get(name, "") for name in names]])


def template_workbook() -> bytes:
    """A sheet for each required table. Each header explains itself in a note."""
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
        bold, text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        for kind in REQUIRED_TABLES:
            sheet = book.add_worksheet(kind)
            sheet.freeze_panes(1, 1)
            for at, column in enumerate(_columns(kind)):
                keeps_zeros = text if column.kind == "id" else None
                sheet.set_column(at, at, max(12, len(column.name) + 3), keeps_zeros)
                sheet.write_string(0, at, column.name, bold)
                sheet.write_comment(0, at, explained(column))
                sheet.write(1, at, EXAMPLES[kind].get(column.name))
    return packed.getvalue()


def explained(column: Column) -> str:
    unit = f" ({column.unit})" if column.unit else ""
    blank = f" Blank: {column.default}." if column.default.strip() else ""
    return f"{column.help}{unit}.{blank}".replace("`", "")


def _columns(kind: str) -> list[Column]:
    """Pallets stand for any unit, and a second window for the further ones."""
    columns = (replace(each, name=each.name.replace(UNIT, "pallets")) for each in TABLES[kind])
    return [
        column
        for column in columns
        if not (column.alternative or column.prefix or column.nth > 2 or column.name in ("x", "y"))
    ]
