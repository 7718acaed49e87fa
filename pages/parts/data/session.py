"""What the parts of the Data page share: the session's drafting, and the names of a day's parts."""

from collections.abc import Callable

import streamlit as st

from mdgvrp_core.intake.draft import Draft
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
DRAFTING, TAB = "drafting", "data tab"


def my_drafting(desk: Desk) -> Drafting:
    drafting: Drafting = st.session_state.setdefault(DRAFTING, Drafting(desk))
    return drafting


def change(how: Callable[..., Draft], *arguments: object) -> None:
    """A widget's callback: save `how(draft, *arguments)` for the draft as it then stands."""
    drafting: Drafting = st.session_state[DRAFTING]
    drafting.save(how(drafting.draft, *arguments))


def show_tab(title: str) -> None:
    st.session_state[TAB] = title
