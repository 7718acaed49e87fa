"""The columns that a table could have as well, to add with a click."""

from collections import defaultdict

import streamlit as st

from mdgvrp_core.facade.files import (
    TABLES,
    UNIT,
    Column,
    MappedTable,
    Reading,
    next_row,
    own_units,
    with_cells,
    with_table,
)
from mdgvrp_core.facade.runs import DayEditor
from pages.parts.text import plain

USUAL_UNITS = ("pallets", "crates")
BASICS = "Basics"


def add_column(editor: DayEditor, mapped: MappedTable) -> None:
    topics: dict[str, dict[str, Column]] = defaultdict(dict)
    for name, column in _absent(editor.reading, mapped).items():
        topics[column.topic or BASICS][name] = column
    if not topics:
        return
    # A new key closes it once a column has been added.
    key = f"add column {mapped.kind} {len(mapped.table.header)}"
    with st.popover("Add a column", type="tertiary", icon=":material/add:", key=key):
        for tab, columns in zip(st.tabs(list(topics)), topics.values(), strict=True):
            with tab, st.container(gap=None, width=620, height=250, border=False):
                for name, column in columns.items():
                    st.button(
                        f"**{plain(name)}** · {column.help.replace('`', '')}",
                        type="tertiary",
                        key=f"add_{mapped.kind}_{name}",
                        on_click=_add,
                        args=(editor, mapped, name),
                    )


def units_on_offer(reading: Reading) -> list[str]:
    """The day's own units, and the usual ones."""
    tables = map(reading.mapped_tables.get, ("vehicles", "customers"))
    own = [unit for mapped in tables for unit in own_units(mapped)]
    return list(dict.fromkeys([*own, *USUAL_UNITS]))


def _absent(reading: Reading, mapped: MappedTable) -> dict[str, Column]:
    other_axes = ("lat", "lon") if "x" in mapped.headers else ("x", "y")
    taken = {*mapped.headers, *mapped.table.header, *other_axes}
    units = units_on_offer(reading)
    columns = {
        column.name.replace(UNIT, unit): column
        for column in TABLES[mapped.kind]
        if not column.alternative and (not column.prefix or UNIT in column.name)
        if column.nth <= 2 or f"latest_{column.nth - 1}" in taken
        for unit in units
    }
    return {name: column for name, column in columns.items() if name not in taken}


def _add(editor: DayEditor, mapped: MappedTable, name: str) -> None:
    table = with_cells(mapped.table, {(next_row(mapped.table), name): ""})
    editor.save(editor.draft.with_sources(with_table({}, mapped.kind, table)))
    st.toast(plain(f"{name} is now the table's last column."))
