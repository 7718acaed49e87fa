"""The form for one order. Every field is text, which the file reader then reads and checks."""

from collections.abc import Mapping

import streamlit as st

from mdgvrp_core.facade.days import Day
from mdgvrp_core.facade.files import TABLES
from pages.parts.text import plain

LABELS = {
    "id": "Order id",
    "name": "Name",
    "address": "Address",
    "lat": "Latitude",
    "lon": "Longitude",
    "x": "x (km)",
    "y": "y (km)",
    "weight_kg": "Weight (kg)",
    "volume_m3": "Volume (m³)",
    "service_min": "Time at the stop (min)",
    "earliest": "Not before",
    "latest": "Not after",
    "priority": "Priority",
    "skills": "Skills needed",
    "notes": "Notes for the driver",
}
EXAMPLES = {"earliest": "hh:mm", "latest": "hh:mm", "priority": "1"}
HELP = {column.name: column.help for column in TABLES["customers"]}
EXPLAINED = ("priority", "skills")
PRODUCTS_A_ROW = 4


def order_form(day: Day, cells: Mapping[str, str], *, is_new: bool) -> dict[str, str] | None:
    """Once it is sent, `cells` as the planner has filled them in."""
    place = ("lat", "lon") if day.geographic else ("x", "y")
    products = [f"qty_{product.id}" for product in day.products]
    rows = [
        {"id": 1, "name": 3},
        {"address": 2} | dict.fromkeys(place, 1),
        dict.fromkeys(("weight_kg", "volume_m3", "service_min", "priority"), 1),
        *(
            dict.fromkeys(products[first : first + PRODUCTS_A_ROW], 1)
            for first in range(0, len(products), PRODUCTS_A_ROW)
        ),
        dict.fromkeys(("earliest", "latest", "skills", "notes"), 1),
    ]
    filled = dict(cells)
    with st.form(f"order {hash(tuple(cells.items()))}", border=False):
        for row in rows:
            for name, column in zip(row, st.columns(list(row.values())), strict=True):
                filled[name] = column.text_input(
                    LABELS.get(name) or plain(field_label(name)),
                    cells.get(name, ""),
                    placeholder=EXAMPLES.get(name),
                    help=HELP[name] if name in EXPLAINED else None,
                    disabled=name == "id" and not is_new,
                    autocomplete="off",
                )
        sent = st.form_submit_button("Add the order" if is_new else "Save", type="primary")
    if any(text != cells.get(name, "") for name, text in filled.items()):
        filled.pop("either_night", None)  # it followed from the old details
    return filled if sent else None


def field_label(column: str) -> str:
    return LABELS.get(column, column.replace("qty_", "Units of ", 1))
