"""The Data page's tabs. Only the open one is drawn."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from mdgvrp_core.intake.columns.catalogue import REQUIRED_TABLES
from mdgvrp_core.intake.files.containers import File
from mdgvrp_core.intake.write import traffic_bytes
from mdgvrp_core.runs.drafting import FORM_FILES, Drafting
from pages.parts.data.column_form import column_form
from pages.parts.data.findings import interpretations
from pages.parts.data.roads_panel import roads_panel
from pages.parts.data.session import COLUMNS_TAB, SETTINGS_TAB, TAB, TITLES
from pages.parts.data.settings_form import settings_form, with_settings
from pages.parts.data.starter_forms import depot_form, fleet_form
from pages.parts.data.table_editor import table_editor
from pages.parts.data.traffic_panel import traffic_panel
from pages.parts.plan_map import plan_map

ANOTHER = {"depots": "Add another depot", "vehicles": "Add other vehicles"}
NOT_YET = "This opens once the orders, depots and fleet are read without a problem."


def data_tabs(drafting: Drafting) -> None:
    draft, reading = drafting.draft, drafting.reading
    tables = [*REQUIRED_TABLES, *(["products"] if "products" in draft.parts else [])]
    tabs: dict[str, Callable[[], None]] = {
        **{TITLES[role]: partial(_table, drafting, role) for role in tables},
        COLUMNS_TAB: partial(column_form, draft, reading),
        "How it was read": partial(interpretations, draft, reading),
        SETTINGS_TAB: partial(settings_form, draft),
        "Traffic": partial(_traffic, drafting),
        "Roads": partial(_roads, drafting),
    }
    for tab, draw in zip(
        st.tabs(list(tabs), key=TAB, on_change="rerun"), tabs.values(), strict=True
    ):
        if tab.open:
            with tab, st.container(key="open_tab"):
                draw()


def _table(drafting: Drafting, role: str) -> None:
    draft, reading = drafting.draft, drafting.reading
    form = {"depots": depot_form, "vehicles": fleet_form}.get(role)
    if form and role not in draft.parts:
        form(drafting)
    elif role not in reading.sheets:
        st.caption("Upload a file above, and its rows show here.")
    elif form and draft.parts[role].file.name == FORM_FILES[role]:
        table_editor(drafting, role)
        if st.toggle(ANOTHER[role], key=f"another {role} {len(reading.sheets[role].records)}"):
            form(drafting)
    elif reading.day and role in ("customers", "depots"):
        left, right = st.columns([5, 2])
        with left:
            table_editor(drafting, role)
        with right:
            plan_map(reading.day, key="data map")
    else:
        table_editor(drafting, role)


def _traffic(drafting: Drafting) -> None:
    reading = drafting.reading
    if not reading.day:
        if "traffic" in reading.sheets:
            table_editor(drafting, "traffic")
        else:
            st.caption(NOT_YET)
    elif day := traffic_panel(reading.day):
        file = File("traffic.csv", traffic_bytes(day.traffic) if day.traffic else b"")
        drafting.save(drafting.draft.with_sources({"traffic": file}))
        st.rerun()


def _roads(drafting: Drafting) -> None:
    if not drafting.reading.day:
        st.caption(NOT_YET)
    elif day := roads_panel(drafting.reading.day):
        drafting.save(with_settings(drafting.draft, day.settings))
        st.rerun()
