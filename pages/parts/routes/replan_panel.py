"""What has changed since the plan was made, what must stay, and the button that plans the rest."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from math import floor
from typing import Any

import streamlit as st

from mdgvrp_core.export.handout import Handout
from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.day import Day
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.plan import Fault, Plan
from mdgvrp_core.model.wording import counted
from mdgvrp_core.planning.changes.replan import News, Replan, prepare_replan
from mdgvrp_core.planning.keep import kept_faults
from mdgvrp_core.runs.desk import Desk
from mdgvrp_core.runs.records import Request
from pages.parts.left_out import precheck_panel
from pages.parts.method_picker import chosen_request
from pages.parts.roads_gate import day_to_plan
from pages.parts.routes.draft import change_draft, draft_of, lock
from pages.parts.routes.focus import key_for, route_label, site_label
from pages.parts.routes.late_orders import late_order_buttons
from pages.parts.state import remembered, showing
from pages.parts.text import plain

STEP_MIN = 15
MOST_FAULTS_SHOWN = 8


def replan_panel(desk: Desk, handout: Handout) -> None:
    day, plan, draft = handout.day, handout.plan, draft_of(desk)
    locked, news = draft.locked_in(plan), draft.news(day, plan)
    routes = {index: route_label(day, plan, index) for index in range(len(plan.routes))}
    with st.container(horizontal=True, wrap=False):
        numbers = {index: f"Route {index + 1}" for index in routes}
        _pick(plan, "Locked routes", numbers, locked, partial(lock, desk, plan), select_all=True)
        _lock_by_departure(desk, plan, locked)
    if elsewhere := len(draft.locked) - len(locked):
        st.caption(f"This plan lacks {counted(elsewhere, 'route')} that you locked in another.")
    _vehicles_out(desk, day, plan, news, routes)

    def cancel(names: Sequence[str]) -> None:
        change_draft(desk, cancelled=names)

    def keep_late(names: Sequence[str]) -> None:
        change_draft(desk, orders=[order for order in draft.orders if order.id in names])

    orders = {order.id: site_label(order) for order in day.orders}
    _pick(plan, "Cancelled orders", orders, draft.cancelled, cancel)
    late = {order.id: site_label(order) for order in draft.orders}
    _pick(plan, "Late and changed orders", late, list(late), keep_late, disabled=not late)
    late_order_buttons(desk, day)
    _replan_button(desk, handout, _checked(day, plan, news, locked))


def _lock_by_departure(desk: Desk, plan: Plan, locked: list[int]) -> None:
    def save() -> None:
        gone = st.session_state[key]
        early = (i for i, route in enumerate(plan.routes) if (route.depart_min or 0) < gone)
        lock(desk, plan, {*locked, *early})

    steps = {floor((route.depart_min or 0) / STEP_MIN) + 1 for route in plan.routes}
    st.selectbox(
        "Lock all that leave before",
        [STEP_MIN * step for step in sorted(steps)],
        index=None,
        format_func=clock,
        placeholder="Choose a time",
        width=180,
        key=(key := showing("routes.gone", None)),
        on_change=save,
    )


def _replan_button(desk: Desk, handout: Handout, job: Replan | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        steady = st.toggle(
            "Change as little as possible",
            help="Orders stay with their drivers wherever they can. Off, the search is free to "
            "rearrange every route that is not locked, which usually finds a better plan.",
            width="stretch",
            **remembered("routes.steady", True),
        )
        pressed = st.button("Re-plan", type="primary", icon=":material/route:", disabled=not job)
    if job and (day := day_to_plan(job.day, pressed, key="replan")):
        options = chosen_request(desk)
        request = Request(
            axes=handout.result.axes,
            seconds=options.seconds,
            seed=options.seed,
            start=job.start,
            keep=job.keep,
            steady=steady,
        )
        desk.start(request, day)
        st.rerun()


def _checked(day: Day, plan: Plan, news: News, locked: list[int]) -> Replan | None:
    """The re-plan, or else None and the reason on the page."""
    try:
        job = prepare_replan(day, plan, news, locked)
    except UserError as error:
        st.error(plain(error))
        return None
    if faults := kept_faults(job.day, job.keep):
        numbers = [index + 1 for index in locked if job.start[index].orders]
        lines = [f"- {plain(_misfit(fault, numbers))}" for fault in faults[:MOST_FAULTS_SHOWN]]
        st.error("\n".join(["Unlock or mend these routes first.", *lines]))
        return None
    if news.added or news.amended or news.routes_out or news.idle_out:
        precheck_panel(job.day)
    return job


def _misfit(fault: Fault, numbers: Sequence[int]) -> str:
    if fault.route is None:
        return f"The locked routes no longer fit together. {fault.message}"
    return f"Route {numbers[fault.route]} no longer fits. {fault.message}"


def _vehicles_out(desk: Desk, day: Day, plan: Plan, news: News, routes: Mapping[int, str]) -> None:
    """A vehicle on the road goes by its route; an idle one by its id and a number."""
    used, out = Counter(route.vehicle for route in plan.routes), Counter(news.idle_out)
    spare = {
        (vehicle.id, number): f"Idle {vehicle.id}" + (f" no. {number + 1}" if number else "")
        for vehicle in day.vehicles
        for number in range(
            min(vehicle.count, max(vehicle.count - used[vehicle.id], out[vehicle.id]))
        )
        if number <= out[vehicle.id]  # offer one more than is out, however large the fleet
    }

    def save(chosen: Sequence[Any]) -> None:
        change_draft(
            desk,
            broken_down=tuple(plan.routes[option] for option in chosen if option in routes),
            idle_out=tuple(option[0] for option in chosen if option in spare),
        )

    chosen = [*news.routes_out, *((name, number) for name, number in spare if number < out[name])]
    _pick(plan, "Vehicles out of service", {**routes, **spare}, chosen, save)


def _pick(
    plan: Plan,
    label: str,
    options: Mapping[Any, str],
    chosen: Iterable[Any],
    save: Callable[[Sequence[Any]], None],
    **more: Any,
) -> None:
    key = showing(key_for(plan, label), list(chosen))
    usual: dict[str, Any] = {"select_all": False, "wrap": True}
    st.multiselect(
        label,
        options,
        format_func=options.__getitem__,
        placeholder="None",
        key=key,
        on_change=lambda: save(st.session_state[key]),
        **usual | more,
    )
