"""The routes that the planner drives today, against the day's front."""

from typing import Any

import streamlit as st

from mdgvrp_core.facade.days import Axis, Day, Plan, Result, distance_source
from mdgvrp_core.facade.outputs import (
    BEST_ON_AXIS,
    Handout,
    axis_label,
    difference,
    free_saving,
    served,
)
from mdgvrp_core.facade.planning import front_points
from mdgvrp_core.facade.runs import Workspace
from pages.parts.charts import show_chart
from pages.parts.frame import need_plan
from pages.parts.front_chart import front_figure
from pages.parts.own_plan import own_plan, own_plan_upload
from pages.parts.text import plain

TODAY = "today's plan"


def compare_today(workspace: Workspace) -> None:
    result, plan = need_plan(workspace)  # so that both are measured on the same roads
    day = result.day
    if (today := own_plan(day)) is None:
        st.subheader("How much would you save on the routes that you drive now?", anchor=False)
    own_plan_upload(day)
    if today is None:
        return
    left, right = st.columns(2, gap="large")
    with left:
        _chart(result, plan, today)
    with right:
        st.subheader("The chosen plan", anchor=False)
        st.markdown(f"**{plain(difference(day, plan, today, TODAY))}**")
        if served(today) <= served(result.plans[0]):
            st.markdown(plain(free_saving(result, today, TODAY)))
        if today.faults:
            st.caption("Today's plan breaks rules that the front keeps, which can flatter it.")
        ends = {result.axes[0]: result.plans[0], result.axes[-1]: result.plans[-1]}
        named = {BEST_ON_AXIS[axis].capitalize(): end for axis, end in ends.items()}
        _table(day, {"Today": today, "Chosen": plan, **named})
        st.caption(plain(f"Distances – {distance_source(day)}"))


def _chart(result: Result, plan: Plan, today: Plan) -> None:
    first, last = result.axes[0], result.axes[-1]
    is_edited = Handout(result, plan).is_edited
    chosen = None if is_edited else (plan.figure(first), plan.figure(last))
    others = {"Today": today} | ({"Edited": plan} if is_edited else {})
    marks = {name: (other.figure(first), other.figure(last)) for name, other in others.items()}
    chart = front_figure(result.day, result.axes, front_points(result), chosen, marks)
    show_chart(chart, key="today", height=420)


def _table(day: Day, plans: dict[str, Plan]) -> None:
    axes: tuple[Axis, ...] = ("cost", "co2", "km")
    rows = [
        {"Plan": name}
        | {axis: plan.figure(axis) for axis in axes}
        | {"Routes": len(plan.routes), "Orders": served(plan)}
        for name, plan in plans.items()
    ]
    number = st.column_config.NumberColumn
    columns: dict[str, Any] = {axis: number(axis_label(day, axis), format="%,.1f") for axis in axes}
    st.dataframe(rows, hide_index=True, column_config=columns)
