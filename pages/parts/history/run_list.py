"""Saved runs, a row each, with what can be done to them."""

from collections.abc import Sequence
from datetime import datetime, timedelta, timezone
from math import ceil

import streamlit as st

from mdgvrp_core.facade.days import counted
from mdgvrp_core.facade.outputs import money_in
from mdgvrp_core.facade.planning import METHODS
from mdgvrp_core.facade.runs import Run, Workspace, bundle, bundle_name
from pages.parts.navigation import script
from pages.parts.text import plain

RUNS_A_PAGE = 8
BADGES = {
    "queued": ":blue-badge[Queued]",
    "running": ":blue-badge[Searching]",
    "stopped": ":gray-badge[Stopped early]",
    "interrupted": ":orange-badge[Interrupted]",
    "failed": ":red-badge[Failed]",
}


def run_list(workspace: Workspace, runs: Sequence[Run]) -> list[Run]:
    """Draws one page of the runs, and returns all that are ticked, on any page."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(counted(len(runs), "saved run"), anchor=False, width="content")
        st.caption("Tick two or more to compare them below.")
        wanted = st.text_input(
            "Find a run",
            placeholder="Find by name or date",
            icon=":material/search:",
            label_visibility="collapsed",
            width=280,
        ).casefold()
    found = [run for run in runs if wanted in f"{run.name} {_facts(run)}".casefold()]
    rows, pages = st.container(gap="xsmall"), ceil(len(found) / RUNS_A_PAGE)
    first = RUNS_A_PAGE * (st.pagination(pages) - 1) if pages > 1 else 0
    current = workspace.run
    with rows:
        for run in found[first : first + RUNS_A_PAGE]:
            _row(workspace, run, is_open=current is not None and run.id == current.id)
        if not found:
            st.caption("No run matches.")
    return [run for run in runs if st.session_state.get(f"tick {run.id}")]


def local_time(run: Run) -> datetime:
    """When the run began, on the browser's clock."""
    behind_utc = st.context.timezone_offset
    zone = timezone(-timedelta(minutes=behind_utc)) if isinstance(behind_utc, int) else None
    return run.created.astimezone(zone)


def _row(workspace: Workspace, run: Run, is_open: bool) -> None:
    row = st.container(
        border=True, horizontal=True, vertical_alignment="center", key=f"run-{run.id}"
    )
    row.checkbox(
        plain(f"Compare {run.name}"),
        key=f"tick {run.id}",
        label_visibility="collapsed",
        disabled=run.figures is None,
        persist_state="page",
    )
    badges = [BADGES.get(run.status, ""), ":primary-badge[Open now]" if is_open else ""]
    with row.container(gap=None):
        st.markdown(" ".join([f"**{plain(run.name)}**", *badges]))
        st.caption(plain(_facts(run)))
    with row.container(gap=None, width=330):
        _figures(run)
    if row.button("Open", key=f"open {run.id}"):
        workspace.open(run.id)
        st.switch_page(script("plan"))
    with row.popover("More", key=f"more {run.id}"):
        _actions(workspace, run)


def _facts(run: Run) -> str:
    facts = [f"{local_time(run):%a %d %b %Y, %H:%M}", counted(run.orders, "order")]
    facts += [run.day_name] if run.day_name not in ("", run.name) else []
    method = METHODS.get(run.request.method)
    facts += [f"{method.title if method else run.request.method}, seed {run.request.seed}"]
    facts += [counted(len(run.request.keep), "locked route")] if run.request.keep else []
    return " · ".join(facts)


def _figures(run: Run) -> None:
    if not (figures := run.figures):
        st.caption(plain(run.message or "No plan."))
        return
    cost = money_in(run.currency, figures.cost)
    st.markdown(f"Cost **{plain(cost)}** · CO2 **{figures.co2_kg:,.0f} kg** · {figures.km:,.0f} km")
    facts = [counted(figures.routes, "route"), f"front of {counted(figures.plans, 'plan')}"]
    facts += [f"{figures.unassigned:,} unassigned"] if figures.unassigned else []
    facts += [counted(figures.edits, "edit")] if figures.edits else []
    st.caption(" · ".join(facts))


def _actions(workspace: Workspace, run: Run) -> None:
    store, name_key = workspace.runner.store, f"name {run.id}"

    def rename() -> None:
        store.update(run.id, name=st.session_state[name_key].strip() or run.name)

    st.text_input("Name", run.name, max_chars=120, key=name_key, on_change=rename)
    st.download_button(
        "Export the day and its plans (zip)",
        data=lambda: bundle(store, run),
        file_name=bundle_name(run),
        mime="application/zip",
        icon=":material/download:",
        key=f"export {run.id}",
        on_click="ignore",
        width="stretch",
    )
    with st.expander("Delete", icon=":material/delete:"):
        st.caption("The run goes for good, with its day and edits, for everyone who uses this app.")
        st.button(
            "Delete this run",
            type="primary",
            key=f"delete {run.id}",
            on_click=workspace.runner.delete,
            args=(run.id,),
        )
