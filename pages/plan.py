"""Plan: the day on a map, the search, and the trade between the front's two axes."""

import streamlit as st

from mdgvrp_core.export.downloads import DOWNLOADS
from mdgvrp_core.export.handout import Handout
from mdgvrp_core.export.words import counted, single_point_hint, trade_sentence
from mdgvrp_core.model.legs import distance_source
from mdgvrp_core.runs.choice import Choice
from mdgvrp_core.runs.desk import Desk
from pages.parts.downloads import download_button
from pages.parts.frame import open_page
from pages.parts.headline import day_figures, plan_figures
from pages.parts.method_picker import chosen_request, search_options
from pages.parts.picker import clickable_front, other_ways, weight_sliders
from pages.parts.plan_map import plan_map
from pages.parts.plan_tables import routes_table, unassigned_table
from pages.parts.progress import compile_notice, run_ending, run_progress
from pages.parts.text import plain

ROUTE_SHEETS = "route_sheets.csv"


def top_bar(desk: Desk) -> None:
    day, run = desk.day, desk.run
    searching = bool(run and run.active)
    with st.container(horizontal=True, vertical_alignment="center", key="top_bar"):
        st.title(plain(day.name or "Today"), anchor=False, width="content")
        st.caption(plain(f"Distances: {distance_source(day)}"), width="content")
        with st.container():
            run_progress(desk) if searching else compile_notice(desk)
        with st.popover("Search options", icon=":material/tune:"), st.container(width=560):
            search_options(desk)
        st.button(
            "Plan routes",
            type="primary",
            icon=":material/route:",
            disabled=searching,
            on_click=lambda: desk.start(chosen_request(desk)),
        )


@st.fragment
def board(desk: Desk) -> None:
    """All that depends on the picked plan. A slider redraws this, and nothing else."""
    day, run, result, plan = desk.day, desk.run, desk.result, desk.plan
    handout = Handout(result, plan) if result and plan else None
    plan_figures(handout.result, handout.plan) if handout else day_figures(day)
    left, right = st.container(key="stage").columns([11, 8])
    with left:
        plan_map(day, plan, key="map")
    with right, st.container(key="beside_map", border=True, gap="xsmall"):
        trade(desk, handout, run.choice) if handout and run else welcome()
    if handout:
        details(handout)


def welcome() -> None:
    st.subheader("From orders to route sheets", anchor=False)


def trade(desk: Desk, handout: Handout, choice: Choice) -> None:
    result, plan = handout.result, handout.plan
    st.markdown(f"**{plain(trade_sentence(result, plan))}**")
    if hint := single_point_hint(result):
        st.caption(plain(hint))
    clickable_front(desk, result, choice, {"Edited": plan} if handout.is_edited else {})
    weight_sliders(desk, result, choice)
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        other_ways(desk, result, choice)
        download_button(handout, ROUTE_SHEETS)


def details(handout: Handout) -> None:
    plan = handout.plan
    if plan.unassigned:
        st.subheader(counted(len(plan.unassigned), "unassigned order"), anchor=False)
        unassigned_table(handout.day, plan)
    if plan.routes:
        st.subheader(counted(len(plan.routes), "route"), anchor=False)
        routes_table(handout)
    st.subheader("More downloads", anchor=False)
    with st.container(horizontal=True):
        for file_name in DOWNLOADS:
            if file_name != ROUTE_SHEETS:
                download_button(handout, file_name)


desk = open_page()
top_bar(desk)
run_ending(desk)
board(desk)
