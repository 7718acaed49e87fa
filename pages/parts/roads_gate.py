"""What stands between a day that names a routing server and its planning."""

import streamlit as st

from mdgvrp_core.facade.days import Day, counted, distance_source
from mdgvrp_core.facade.roads import ServerError, on_estimates, with_roads
from pages.parts.text import plain

MOST_WARNINGS_SHOWN = 3


def measured(day: Day) -> Day:
    """`with_roads` under a progress bar."""
    bar = st.empty()

    def show(share: float) -> None:
        bar.progress(share, "Measuring the roads…")

    try:
        return with_roads(day, show)
    finally:
        bar.empty()


def coming_source(day: Day) -> str:
    """Where the distances come from, or will once a day that names a server is planned."""
    if day.settings.osrm_url and not (day.road_table and day.road_table.server):
        return "real roads, measured when you plan"
    return distance_source(day)


def day_to_plan(day: Day, wanted: bool, key: str) -> Day | None:
    """Once planning is `wanted`, the measured day; if the server fails, the planner must choose.

    Call it on every run of the page, so that it can hear that choice.
    """
    again, estimates = f"{key} again", f"{key} estimates"
    if st.session_state.get(estimates):
        return on_estimates(day)
    if not (wanted or st.session_state.get(again)):
        return None
    try:
        return measured(day)
    except ServerError as error:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.error(plain(f"Nothing was planned. {error}"), icon=":material/wrong_location:")
            st.button("Try again", key=again)
            st.button("Plan on estimates", key=estimates, help="From straight-line distances.")
        return None


def show_road_warnings(warnings: list[str]) -> None:
    if len(warnings) <= MOST_WARNINGS_SHOWN:
        for warning in warnings:
            st.warning(plain(warning), icon=":material/wrong_location:")
        return
    title = f"{counted(len(warnings), 'place')} far from a road, or out of reach"
    with st.expander(title, icon=":material/wrong_location:"):
        st.dataframe({"What is wrong": warnings}, hide_index=True)
