"""How the current run stands: its place in the queue, its progress, and how it ended."""

import streamlit as st

from mdgvrp_core.model.result import Result
from mdgvrp_core.model.wording import counted
from mdgvrp_core.runs.desk import Desk
from mdgvrp_core.runs.records import Live
from pages.parts.text import plain

EAGER_POLL_S = 0.2  # until the first plan shows
CALM_POLL_S = 0.5  # from then on, as each poll takes a little time from the search
COMPILING = "Preparing the search (a first compile takes a minute)…"


def run_progress(desk: Desk) -> None:
    """A bar and Stop while the run is active. The page is redrawn for each new front."""
    if (run := desk.run) and run.active:
        shown = desk.result
        every = CALM_POLL_S if shown else EAGER_POLL_S
        st.fragment(_watch_run, run_every=every)(desk, run.id, shown)


def compile_notice(desk: Desk) -> None:
    if desk.runner.compiling:
        _watch_compile(desk)


def run_ending(desk: Desk) -> None:
    """If the run ended badly: why, and the ways forward."""
    run = desk.run
    if run is None or run.status not in ("interrupted", "failed"):
        return
    kept = " The best plans so far are kept below." if desk.result else ""
    with st.container(horizontal=True, vertical_alignment="center"):
        alert = st.error if run.status == "failed" else st.warning
        alert(plain(run.message) + kept)
        if run.status == "interrupted":
            st.button("Go on", icon=":material/play_arrow:", on_click=desk.go_on)
        if run.parent and not desk.result and desk.runner.result(run.parent):
            st.button("Back to the last plan", on_click=desk.open, args=(run.parent,))


def status_words(live: Live) -> str:
    if live.stopping:
        return "Stopping…"
    if live.compiling:
        return COMPILING
    if live.place:
        return f"Waiting for another search to end: place {live.place} in the queue."
    if not live.points:
        return "Searching for a first plan…"
    return f"Searching: {counted(len(live.points), 'plan')} after {live.seconds:.0f} s"


def _watch_run(desk: Desk, run_id: str, shown: Result | None) -> None:
    live = desk.runner.progress(run_id)
    if live is None or desk.runner.result(run_id) is not shown:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.progress(min(1.0, max(0.0, live.fraction)), status_words(live))
        st.button(
            "Stop",
            icon=":material/stop:",
            help="End the search now, and keep the best plans so far.",
            on_click=desk.runner.stop,
            args=(run_id,),
        )


@st.fragment(run_every=1)
def _watch_compile(desk: Desk) -> None:
    if not desk.runner.compiling:
        st.rerun()  # ends the polling
    st.caption(f":material/hourglass_top: {COMPILING}", text_alignment="right")
