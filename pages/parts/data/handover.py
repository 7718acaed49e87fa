"""Between the Data page and the Plan page."""

import streamlit as st

from mdgvrp_core.facade.runs import Workspace, is_unfinished
from pages.parts.frame import link_to
from pages.parts.navigation import script
from pages.parts.text import plain

SENT = "sent to plan"


def plan_button(workspace: Workspace) -> None:
    has_run = workspace.run is not None and not is_unfinished(workspace)
    label = "Show the plan" if has_run else "Plan this day"
    if st.button(label, type="primary", icon=":material/route:", disabled=is_unfinished(workspace)):
        st.session_state[SENT] = not has_run
        st.switch_page(script("plan"))


def sent_to_plan() -> bool:
    return bool(st.session_state.pop(SENT, False))


def unfinished_notice(workspace: Workspace) -> None:
    if is_unfinished(workspace):
        with st.container(horizontal=True, vertical_alignment="center"):
            said = (
                f"Your files on the Data page are not ready, so this is still {workspace.day.name}."
            )
            st.warning(plain(said), icon=":material/warning:")
            link_to("data", "Finish them")
