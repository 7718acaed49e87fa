"""What the parts of the Data page share: the session's drafting, and the names of a day's parts."""

from collections.abc import Callable

import streamlit as st

from mdgvrp_core.intake.columns.catalogue import REQUIRED_TABLES
from mdgvrp_core.intake.draft import Draft
from mdgvrp_core.intake.values.layout import MAP_IT
from mdgvrp_core.runs.desk import Desk
from mdgvrp_core.runs.drafting import Drafting

TITLES = {
    "customers": "Orders",
    "depots": "Depots",
    "vehicles": "Fleet",
    "products": "Products",
    "traffic": "Traffic",
    "distances": "Distances",
    "settings": "Settings",
    "mapping": "Mapping",
}
COLUMNS_TAB, SETTINGS_TAB = "Columns", "Prices and settings"
DRAFTING, TAB = "drafting", "data tab"


def my_drafting(desk: Desk) -> Drafting:
    drafting: Drafting = st.session_state.setdefault(DRAFTING, Drafting(desk))
    return drafting


def change(how: Callable[..., Draft], *arguments: object) -> None:
    """A widget's callback: save `how(draft, *arguments)` for the draft as it then stands."""
    drafting: Drafting = st.session_state[DRAFTING]
    drafting.save(how(drafting.draft, *arguments))


def show_next_tab(drafting: Drafting) -> None:
    """That of the first table that wants something of the user."""
    draft, problems = drafting.draft, drafting.reading.problems
    faulty = {
        draft.role_of(problem.file)
        for problem in problems
        if not problem.doubt and MAP_IT not in problem.remedy
    }
    wanting = [role for role in REQUIRED_TABLES if role in faulty or role not in draft.parts]
    wanting += [role for role in ("products", "traffic", "settings") if role in faulty]
    role = wanting[0] if wanting else "customers"
    st.session_state[TAB] = SETTINGS_TAB if role == "settings" else TITLES[role]
