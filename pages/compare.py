"""Compare: what-ifs, today's own plan, methods, nearest neighbour and fleets of a single kind."""

import streamlit as st

from pages.parts.compare.methods import compare_methods
from pages.parts.compare.savings import compare_fleets, compare_with_nearest
from pages.parts.compare.today import compare_today
from pages.parts.compare.what_ifs import compare_what_ifs
from pages.parts.frame import open_page
from pages.parts.state import remembered
from pages.parts.text import plain

VIEWS = {
    "What-ifs": compare_what_ifs,
    "Today's plan": compare_today,
    "Fleet mix": compare_fleets,
    "Nearest neighbour": compare_with_nearest,
    "Methods": compare_methods,
}

workspace = open_page()
with st.container(horizontal=True, vertical_alignment="center"):
    st.title(plain(f"Compare: {workspace.day.name or 'today'}"), anchor=False, width="stretch")
    view = st.segmented_control(
        "What to compare",
        VIEWS,
        required=True,
        label_visibility="collapsed",
        **remembered("compare.view", "What-ifs"),
    )
VIEWS[view](workspace)
