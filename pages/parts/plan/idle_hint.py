"""One line under the routes' heading, where second trips might spare vehicles."""

import streamlit as st

from mdgvrp_core.facade.outputs import Handout
from mdgvrp_core.facade.planning import idle_time
from mdgvrp_core.facade.runs import Workspace
from pages.parts.compare.suggestion import try_second_trips
from pages.parts.state import schedules_of
from pages.parts.text import plain


def idle_hint(workspace: Workspace, handout: Handout) -> None:
    day, plan = handout.day, handout.plan
    idle = idle_time(day, schedules_of(day, plan), len(plan.unassigned))
    if not idle or (workspace.run and workspace.run.active):
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.caption(plain(idle.sentence), width="content")
        about = "Plans the day with and without them, on the Compare page. This plan stays."
        if st.button("Try second trips", type="tertiary", icon=":material/replay:", help=about):
            try_second_trips(workspace, idle.what_if)
