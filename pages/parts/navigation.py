"""The pages, in the order of the bar at the top."""

from pathlib import Path

import streamlit as st

ROOT = Path(__file__).parents[2]

# The script pages/NAME.py of each page, and its icon.
PAGES = {
    "plan": "route",
    "data": "table",
    "routes": "local_shipping",
    "compare": "compare_arrows",
    "report": "description",
    "history": "history",
}

DECLARED = "navigation declared"  # in the state of each session that has drawn the bar


def script(name: str) -> Path:
    return ROOT / "pages" / f"{name}.py"


def current_page() -> st.Page:
    """Draw the bar, and return the page that the visitor asked for."""
    st.set_page_config(page_icon=str(ROOT / "assets" / "icon.svg"), layout="wide")
    pages = [
        st.Page(script(name), title=name.title(), icon=f":material/{icon}:")
        for name, icon in PAGES.items()
        if script(name).exists()
    ]
    page = st.navigation(pages, position="top")
    st.session_state[DECLARED] = True  # only now: a run can be cut short at any earlier call
    return page
