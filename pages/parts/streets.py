"""The streets under a plan's routes, for the map."""

import time

import streamlit as st

from mdgvrp_core.facade.days import Day, Plan
from mdgvrp_core.facade.roads import Point, ServerError, street_lines
from pages.parts.text import plain

LONGEST_WAIT_S = 5.0
REST_S = 30.0  # after a failure, so that a dead server does not hold up every move of a slider
FAILURE = "streets failed"


def streets_of(day: Day, plan: Plan | None) -> list[list[Point] | None] | None:
    """A line for each route if the day names a routing server. Says so where that falls short."""
    if plan is None or not day.settings.osrm_url:
        return None
    lines: list[list[Point] | None] = []
    began = time.monotonic()
    trouble, retry_at = st.session_state.get(FAILURE, ("", 0.0))
    try:
        for line in street_lines(day, plan.routes, cached_only=began < retry_at):
            lines.append(line)
            if time.monotonic() - began > LONGEST_WAIT_S:
                trouble = "The routing server is slow; reload the page for more."
                break
    except ServerError as error:
        trouble = str(error)
        st.session_state[FAILURE] = trouble, time.monotonic() + REST_S
    if missing := len(plan.routes) - len(lines):
        st.caption(plain(f"Some routes are drawn as straight lines. {trouble}"))
    return lines + [None] * missing
