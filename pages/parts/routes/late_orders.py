"""Dialogs that take in orders for the next re-plan: a new one, a changed one, or a file of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import mode

import streamlit as st

from mdgvrp_core.facade.days import Day, Order, counted
from mdgvrp_core.facade.files import Answers, File, InputProblem, Reading, some_of
from mdgvrp_core.facade.planning import (
    free_id,
    order_cells,
    order_file,
    read_late_orders,
    with_free_ids,
)
from mdgvrp_core.facade.runs import Workspace, add_orders, learnt_answers, pending_changes
from pages.parts.data.address_panel import address_panel
from pages.parts.routes.focus import site_label
from pages.parts.routes.order_form import field_label, order_form
from pages.parts.text import plain

KEY = "routes.intake"
ADD, AMEND, UPLOAD = "Add an order", "Change an order", "Upload orders"
ICONS = {ADD: ":material/add:", AMEND: ":material/edit:", UPLOAD: ":material/upload:"}
OF_THE_CUSTOMER = (
    "name",
    "address",
    "lat",
    "lon",
    "x",
    "y",
    "elevation_m",
    "service_min",
    "setup_min",
)
MOST_PROBLEMS_SHOWN = 6


@dataclass
class _Intake:
    """What an open dialog has been given so far."""

    title: str
    file: File | None = None
    receiver: str | None = None  # of a typed order's pick-up; the file holds that order alone
    choices: dict[str, str] = field(default_factory=dict)


def late_order_buttons(workspace: Workspace, day: Day) -> None:
    with st.container(horizontal=True):
        for title, icon in ICONS.items():
            if st.button(title, icon=icon):
                st.session_state[KEY] = _Intake(title)
    if intake := st.session_state.get(KEY):
        body = _from_a_file if intake.title == UPLOAD else _typed_in
        st.dialog(intake.title, width="medium", on_dismiss=_close)(body)(workspace, day, intake)


def _typed_in(workspace: Workspace, day: Day, intake: _Intake) -> None:
    known, is_new = _known_orders(workspace, day), intake.title == ADD
    like = st.selectbox(
        "Same customer as" if is_new else "Order to change",
        known,
        index=None,
        format_func=lambda name: site_label(known[name]),
        placeholder="A new customer" if is_new else "Choose an order",
        on_change=_start_over,
    )
    if not (like or is_new):
        return
    cells = order_cells(day, known[like]) if like else {}
    if is_new:
        cells = {name: text for name, text in cells.items() if name in OF_THE_CUSTOMER}
        cells.setdefault("service_min", f"{_usual_minutes(day):g}")
        cells["id"] = free_id("late", known, first=1)
    if filled := order_form(day, cells, _receivers(known, cells["id"]), is_new=is_new):
        intake.receiver = filled.pop("deliver_to", None) or None
        intake.file, intake.choices = order_file(filled), {}
    if not (reading := _reading(workspace, day, intake)) or not reading.day or reading.warnings:
        return
    order = replace(reading.day.orders[0], deliver_to=intake.receiver)
    if is_new and order.id in known:
        st.error(plain(f"There is already an order {order.id}. Give this one another id."))
    else:
        for note in reading.notes:  # such as the night that its window was given to
            st.toast(plain(note.partition(": ")[2].replace(" (row 2)", "")), duration="long")
        _take(
            workspace, [replace(order, extra=known[like].extra) if like and not is_new else order]
        )


def _receivers(known: Mapping[str, Order], sender: str) -> dict[str, str]:
    """An order is in one pair at most."""
    others = [order for order in known.values() if order.deliver_to and order.id != sender]
    paired = {name for order in others for name in (order.id, order.deliver_to)}
    free = () if sender in paired else known.values()
    return {o.id: site_label(o) for o in free if o.id != sender and o.id not in paired}


def _from_a_file(workspace: Workspace, day: Day, intake: _Intake) -> None:
    upload = st.file_uploader(
        "The late orders, or the whole list again. Orders that it lacks stay in the day.",
        on_change=_start_over,
    )
    if upload and not intake.file:
        intake.file = File(upload.name, upload.getvalue())
    if not (reading := _reading(workspace, day, intake)) or not reading.day:
        return
    known = _known_orders(workspace, day)
    listed = reading.day.orders
    if "service_min" not in reading.mapped_tables["customers"].headers:
        listed = _with_stop_times(listed, known, _usual_minutes(day))
    orders = [order for order in listed if order != known.get(order.id)]
    if reading.notes:
        with st.expander("How the file was read"):
            st.markdown("\n".join(f"- {plain(note)}" for note in reading.notes))
    if same := len(listed) - len(orders):
        st.caption(f"In the day already, and unchanged: {counted(same, 'order')}.")
    replaces: bool | None = True
    if clashes := [order.id for order in orders if order.id in known]:
        replaces = st.radio(
            plain(f"The day has other details under the same id: {some_of(clashes)}."),
            (True, False),
            index=None,
            format_func=lambda yes: "Use the file's details" if yes else "Add them as new orders",
        )
    label = f"Take in {counted(len(orders), 'order')}"
    if st.button(label, type="primary", disabled=replaces is None or not orders):
        _take(workspace, orders if replaces else list(with_free_ids(orders, known)))


def _usual_minutes(day: Day) -> float:
    return mode([order.service_min for order in day.orders] or [0.0])


def _with_stop_times(
    orders: Sequence[Order], known: Mapping[str, Order], usual: float
) -> tuple[Order, ...]:
    """For a file without times at the stops. An order that the day has already keeps its own."""
    minutes = st.number_input(
        "The file has no time at the stops. Minutes at each new stop",
        min_value=0.0,
        value=float(usual),
        step=1.0,
        format="%g",
    )
    return tuple(
        replace(order, service_min=known[order.id].service_min if order.id in known else minutes)
        for order in orders
    )


def _reading(workspace: Workspace, day: Day, intake: _Intake) -> Reading | None:
    """Read what was given, and put its problems and doubts to the planner."""
    if intake.file is None:
        return None
    chosen = Answers(choices=intake.choices)
    reading = read_late_orders(
        day, intake.file, lambda file: learnt_answers(workspace, file) | chosen
    )
    if reading.unplaced and day.geographic:
        if placed := address_panel(reading):
            intake.file = placed["customers"]
            st.rerun()
        return None
    problems = (*reading.problems, *reading.warnings)
    for problem in problems[:MOST_PROBLEMS_SHOWN]:
        _put(problem, intake, blocking=problem in reading.problems)
    if hidden := len(problems[MOST_PROBLEMS_SHOWN:]):
        st.caption(f"And {counted(hidden, 'more problem')}.")
    return reading


def _put(problem: InputProblem, intake: _Intake, *, blocking: bool) -> None:
    place = problem.place if intake.title == UPLOAD else field_label(problem.column)
    words = f"{place}: {problem.message} {problem.remedy}".removeprefix(": ")
    (st.error if blocking else st.warning)(plain(words))
    if not (doubt := problem.doubt):
        return
    with st.container(horizontal=True):
        for answer, effect in doubt.choices.items():
            if answer != "depots":  # the depots are no longer in question
                st.button(
                    plain(effect[0].upper() + effect[1:]),
                    key=f"{problem.place} {doubt.key} {answer}",
                    on_click=intake.choices.update,
                    args=({doubt.key: answer},),
                )


def _known_orders(workspace: Workspace, day: Day) -> dict[str, Order]:
    return {order.id: order for order in (*day.orders, *pending_changes(workspace).orders)}


def _take(workspace: Workspace, orders: Sequence[Order]) -> None:
    add_orders(workspace, orders)
    _close()
    st.rerun()


def _start_over() -> None:
    st.session_state[KEY].file, st.session_state[KEY].choices = None, {}


def _close() -> None:
    st.session_state.pop(KEY, None)
