"""Orders that are on no route, or cannot be, each with its reason and remedy."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from mdgvrp_core.facade.days import Day, Unassigned
from mdgvrp_core.facade.planning import precheck
from pages.parts.state import once_for
from pages.parts.text import plain

MOST_IN_FULL = 12  # more go in a grid that scrolls, sorts and searches
ROW_PX = 80  # room for three lines


def precheck_panel(day: Day) -> None:
    """What is known to go wrong before any search. Draws nothing if all is well."""
    found = once_for(day, "precheck", precheck)
    if found.warnings:
        st.warning("  \n".join(map(plain, found.warnings)), icon=":material/warning:")
    if found.impossible:
        with st.expander("Which orders, why, and what would help"):
            left_out_table(day, found.impossible)


def left_out_table(day: Day, entries: Sequence[Unassigned]) -> None:
    rows = [
        {
            "Order": entry.order,
            "Name": day.order_by_id[entry.order].name or None,
            "Why": entry.reason,
            "What would help": entry.remedy or None,
        }
        for entry in entries
    ]
    table = pd.DataFrame(rows).dropna(axis="columns", how="all").fillna("")
    if len(rows) <= MOST_IN_FULL:
        st.table(table.map(plain), border="horizontal")
        return
    wide = st.column_config.TextColumn(width="large")
    widths = {"Why": wide, "What would help": wide}
    st.dataframe(table, hide_index=True, row_height=ROW_PX, column_config=widths)
