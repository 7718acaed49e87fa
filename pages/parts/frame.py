"""What every page begins with."""

import streamlit as st

from mdgvrp_core.model.plan import Plan
from mdgvrp_core.model.result import Result
from mdgvrp_core.runs.desk import Desk
from mdgvrp_core.runs.host import LOOPBACK, declare_shared
from pages.parts import navigation
from pages.parts.progress import run_progress
from pages.parts.state import mark_browser, my_desk
from pages.parts.text import plain

ASSETS = navigation.ROOT / "assets"


def open_page() -> Desk:
    """Set the page up, and return this browser's desk."""
    if navigation.DECLARED not in st.session_state:
        # A fresh server runs a deep link's page without app.py, until a navigation is declared.
        navigation.current_page()
        st.rerun()
    if st.get_option("server.address") not in LOOPBACK and not st.get_option("global.appTest"):
        declare_shared()
    st.logo(str(ASSETS / "logo.svg"), size="large")
    st.html(ASSETS / "style.css")
    desk = my_desk()
    mark_browser(desk)
    desk.plan, desk.day  # noqa: B018 (reading them is what brings any damage to light)
    with st.container():
        if problem := desk.runner.store.problem:
            st.warning(plain(problem), icon=":material/warning:")
    return desk


def need_plan(desk: Desk) -> tuple[Result, Plan]:
    """The desk's finished result and its plan. Without them, the page says so and ends here."""
    if (run := desk.run) and run.active:
        st.info("The search is still on. This page fills in when it ends, or when you stop it.")
        run_progress(desk)
        st.stop()
    result, plan = desk.result, desk.plan
    if result is None or plan is None:
        st.info(plain(run.message) if run and run.message else "This day has no routes yet.")
        link_to("plan", "Go to the Plan page")
        st.stop()
    return result, plan


def link_to(page: str, label: str) -> None:
    icon = f":material/{navigation.PAGES[page]}:"
    if navigation.script(page).exists():
        st.page_link(navigation.script(page), label=label, icon=icon)
