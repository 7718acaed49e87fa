"""A what-if that another page hands to Compare, to be planned at once."""

import streamlit as st

from mdgvrp_core.facade.planning import AllowTrips
from mdgvrp_core.facade.runs import Workspace
from pages.parts.compare.what_if_form import fill_in_trips
from pages.parts.navigation import script

SENT = "sent to compare"


def try_second_trips(workspace: Workspace, what_if: AllowTrips) -> None:
    workspace.remember("compare.view", "What-ifs")
    fill_in_trips(workspace, what_if)
    st.session_state[SENT] = True
    st.switch_page(script("compare"))


def sent_to_compare() -> bool:
    return bool(st.session_state.pop(SENT, False))
