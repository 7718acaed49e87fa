"""Between the Data page and the Plan page."""

import streamlit as st

from mdgvrp_core.runs.desk import Desk
from mdgvrp_core.runs.drafting import is_unfinished
from pages.parts.frame import link_to
from pages.parts.navigation import script
from pages.parts.text import plain

SENT = "sent to plan"


def plan_button(desk: Desk) -> None:
    has_run = desk.run is not None and not is_unfinished(desk)
    label = "Show the plan" if has_run else "Plan this day"
    if st.button(label, type="primary", icon=":material/route:", disabled=is_unfinished(desk)):
        st.session_state[SENT] = not has_run
        st.switch_page(script("plan"))


def sent_to_plan() -> bool:
    return bool(st.session_state.pop(SENT, False))


def unfinished_notice(desk: Desk) -> None:
    if is_unfinished(desk):
        with st.container(horizontal=True, vertical_alignment="center"):
            said = f"Your files on the Data page are not ready, so this is still {desk.day.name}."
            st.warning(plain(said), icon=":material/warning:")
            link_to("data", "Finish them")
