"""The routes that the planner drives today: their upload, and their score on the day."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import streamlit as st

from mdgvrp_core.facade.days import Day, Plan, UserError, counted
from mdgvrp_core.facade.outputs import csv_bytes, figure, served
from mdgvrp_core.facade.planning import SheetRoutes, broken_rules, read_sheet, score_sheet
from pages.parts.state import my_workspace
from pages.parts.text import plain

OWN_PLAN = "own plan"
UPLOADS = "own plan uploads"
LANDMARKS = 40
MOST_LINES_SHOWN = 8


@dataclass(frozen=True)
class _Scored:
    day: Day
    files: dict[str, bytes]
    sheet: SheetRoutes | None = None
    plan: Plan | None = None
    problems: tuple[str, ...] = ()


def own_plan(day: Day) -> Plan | None:
    """The uploaded routes, scored on `day`; None if there are none that can be read."""
    scored = _scored(day)
    return scored.plan if scored else None


def own_plan_upload(day: Day) -> None:
    """The upload or, once there is one, its score and each rule that it breaks."""
    scored = _scored(day)
    if scored and scored.sheet and scored.plan:
        _show_score(day, next(iter(scored.files)), scored.sheet, scored.plan)
        return
    if scored:
        show_list(st.error, "That sheet cannot be scored.", scored.problems)
    key = f"{UPLOADS} {st.session_state.get(UPLOADS, 0)}"
    st.file_uploader(
        "Today's plan: a table with route, vehicle and order, in driving order",
        key=key,
        max_upload_size=50,
        on_change=lambda: _keep(day, key),
        help="CSV or Excel. Add a depot column for vehicles that have no depot of their own. "
        "For a reload, put the depot's id between two orders. Breaks are added where they are due. "
        "A route sheet from this app works as it is.",
    )
    st.download_button(
        "Blank sheet with the day's orders",
        data=lambda: _blank_sheet(day),
        file_name="todays_plan.csv",
        mime="text/csv",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def _keep(day: Day, key: str) -> None:
    if upload := st.session_state[key]:
        workspace = my_workspace()
        workspace.store_files(OWN_PLAN, {upload.name: upload.getvalue()})
        some = day.orders[:: 1 + len(day.orders) // LANDMARKS]
        workspace.remember(OWN_PLAN, [[order.id, order.x, order.y] for order in some])
        st.session_state[UPLOADS] = st.session_state.get(UPLOADS, 0) + 1  # empties the uploader


def _scored(day: Day) -> _Scored | None:
    workspace = my_workspace()
    if not _is_still_the_day(day, workspace.recall(OWN_PLAN, [])):
        return None
    if not (files := workspace.stored_files(OWN_PLAN)):
        return None
    known: _Scored | None = st.session_state.get(OWN_PLAN)
    if not (known and known.day is day and known.files == files):
        known = st.session_state[OWN_PLAN] = _score(day, files)
    return known


def _is_still_the_day(day: Day, landmarks: list[list[object]]) -> bool:
    """A sheet outlasts late and cancelled orders, but is no baseline for another day."""
    orders = (day.order_by_id.get(str(name)) for name, _, _ in landmarks)
    there = [[order.id, order.x, order.y] in landmarks for order in orders if order]
    return 2 * sum(there) > len(landmarks)


def _score(day: Day, files: dict[str, bytes]) -> _Scored:
    try:
        sheet = read_sheet(day, *next(iter(files.items())))
    except UserError as error:
        return _Scored(day, files, problems=tuple(str(error).splitlines()))
    if not sheet.routes:
        return _Scored(day, files, problems=("None of its routes has an order of this day.",))
    return _Scored(day, files, sheet, score_sheet(day, sheet))


def _show_score(day: Day, file_name: str, sheet: SheetRoutes, plan: Plan) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        score = (
            f"{counted(len(plan.routes), 'route')} serve {served(plan):,} of "
            f"{counted(len(day.orders), 'order')}, at a cost of {figure(day, 'cost', plan.cost)} "
            f"and {figure(day, 'co2', plan.co2_kg)} of CO2."
        )
        st.markdown(f"**{plain(file_name)}**: {plain(score)}", width="stretch")
        st.button(
            "Remove",
            icon=":material/close:",
            on_click=my_workspace().store_files,
            args=(OWN_PLAN, {}),
        )
    if plan.faults:
        title = f"Today's plan breaks {counted(len(plan.faults), 'rule')}."
        show_list(st.warning, title, broken_rules(plan, sheet.labels))
    for note in sheet.notes[:MOST_LINES_SHOWN]:
        st.caption(plain(note))


def show_list(alert: Callable[[str], object], title: str, lines: Sequence[str]) -> None:
    """`lines` under `title` in an alert, which scrolls if they are many."""
    with st.container(height=260 if len(lines) > MOST_LINES_SHOWN else "content", border=False):
        alert("\n".join([f"**{title}**", *(f"- {plain(line)}" for line in lines)]))


def _blank_sheet(day: Day) -> bytes:
    blank = ["route", "vehicle", "depot"]
    blank += ["trip"] * any(vehicle.max_trips > 1 for vehicle in day.vehicles)
    rows = ((*[None] * len(blank), order.id, order.name) for order in day.orders)
    return csv_bytes((*blank, "order", "name"), rows)
