"""Orders that are on no route, or cannot be, each with its reason and remedy."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.plan import Unassigned
from mdgvrp_core.planning.precheck import Precheck, precheck
from pages.parts.text import plain

KEY = "precheck"
ROW_PX = 60  # room for a sentence to wrap


def precheck_panel(day: Day) -> None:
    """What is known to go wrong before any search. Draws nothing if all is well."""
    found = _precheck(day)
    if found.warnings:
        st.warning("  \n".join(map(plain, found.warnings)), icon=":material/warning:")
    if found.orders:
        with st.expander("Which orders, why, and what would help"):
            left_out_table(day, found.orders)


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
    wide = st.column_config.TextColumn(width="large")
    st.dataframe(
        pd.DataFrame(rows).dropna(axis="columns", how="all"),
        hide_index=True,
        row_height=ROW_PX,
        placeholder="",
        column_config={"Why": wide, "What would help": wide},
    )


def _precheck(day: Day) -> Precheck:
    checked, found = st.session_state.get(KEY, (None, None))
    if checked is not day and checked != day:
        st.session_state[KEY] = day, (found := precheck(day))
    return found
