"""How the current run stands: its place in the queue, its progress, and how it ended."""

import streamlit as st

from mdgvrp_core.facade.days import Result, counted
from mdgvrp_core.facade.runs import Live, Workspace
from pages.parts.text import plain

EAGER_POLL_S = 0.2  # until the first plan shows
CALM_POLL_S = 0.5  # from then on, as each poll takes a little time from the search
COMPILING = "Preparing the search (a first compile takes a minute)…"


def run_progress(workspace: Workspace) -> None:
    """A bar and Stop while the run is active. The page is redrawn for each new front."""
    if (run := workspace.run) and run.active:
        shown = workspace.result
        every = CALM_POLL_S if shown else EAGER_POLL_S
        st.fragment(_watch_run, run_every=every)(workspace, run.id, shown)


def compile_notice(workspace: Workspace) -> None:
    if workspace.runner.compiling:
        _watch_compile(workspace)


def run_ending(workspace: Workspace) -> None:
    """If the run ended badly: why, and the ways forward."""
    run = workspace.run
    if run is None or run.status not in ("interrupted", "failed"):
        return
    kept = " The best plans so far are kept below." if workspace.result else ""
    with st.container(horizontal=True, vertical_alignment="center"):
        alert = st.error if run.status == "failed" else st.warning
        alert(plain(run.message) + kept)
        if run.status == "interrupted":
            st.button("Go on", icon=":material/play_arrow:", on_click=workspace.go_on)
        if run.parent and not workspace.result and workspace.runner.result(run.parent):
            st.button("Back to the last plan", on_click=workspace.open, args=(run.parent,))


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


def _watch_run(workspace: Workspace, run_id: str, shown: Result | None) -> None:
    live = workspace.runner.progress(run_id)
    if live is None or workspace.runner.result(run_id) is not shown:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.progress(min(1.0, max(0.0, live.fraction)), status_words(live))
        st.button(
            "Stop",
            icon=":material/stop:",
            help="End the search now, and keep the best plans so far.",
            on_click=workspace.runner.stop,
            args=(run_id,),
        )


@st.fragment(run_every=1)
def _watch_compile(workspace: Workspace) -> None:
    if not workspace.runner.compiling:
        st.rerun()  # ends the polling
    st.caption(f":material/hourglass_top: {COMPILING}", text_alignment="right")
