"""Picking a plan by a click, by α and β, by a carbon price, by a CO2 cap or as the compromise."""

from dataclasses import replace
from math import ceil, floor, inf
from typing import Any

import streamlit as st

from mdgvrp_core.facade.days import Plan, Result
from mdgvrp_core.facade.outputs import BEST_ON_AXIS, axis_name, figure
from mdgvrp_core.facade.planning import Choice, front_points
from mdgvrp_core.facade.runs import Workspace
from pages.parts.charts import show_chart
from pages.parts.front_chart import front_figure
from pages.parts.state import bound, showing
from pages.parts.text import plain

BASES = {"weights": "Weights", "carbon_price": "Carbon price", "co2_cap": "CO2 cap"}
EXPONENTS = (1.0, 1.5, 2.0, 3.0, 5.0, 10.0, inf)
FRONT = "front"


def clickable_front(
    workspace: Workspace, result: Result, choice: Choice, marks: dict[str, Plan]
) -> None:
    def pick_clicked() -> None:
        for point in st.session_state[FRONT].selection.points:
            if point["curve_number"] == 0:
                workspace.choose(choice.pointing_at(result, point["point_index"]))
            elif result.compromise and point["curve_number"] == 1:
                _change(workspace, by="compromise")

    if result.compromise:
        marks = {"Compromise": result.compromise} | marks
    first, last = result.axes[0], result.axes[-1]
    marked = {name: (plan.figure(first), plan.figure(last)) for name, plan in marks.items()}
    picked = choice.plan_in(result)
    chosen = picked.figure(first), picked.figure(last)
    chart = front_figure(result.day, result.axes, front_points(result), chosen, marked)
    show_chart(chart, key=FRONT, height="stretch", on_select=pick_clicked, selection_mode="points")


def weight_sliders(workspace: Workspace, result: Result, choice: Choice) -> None:
    weights = (("α", "alpha", result.axes[0]), ("β", "beta", result.axes[-1]))
    for column, (letter, name, axis) in zip(st.columns(2, gap="large"), weights, strict=True):
        column.slider(
            f"{letter} · {axis_name(axis)} matters",
            min_value=0.0,
            max_value=1.0,
            value=getattr(choice, name),  # for a browser that is late in drawing the slider
            step=0.01,
            disabled=len(result.axes) == 1,
            help=f"Only the ratio counts: the other at 0 gives the {BEST_ON_AXIS[axis]} plan.",
            key=showing(name, getattr(choice, name)),
            on_change=_save_weight,
            args=(workspace, name),
        )


def other_ways(workspace: Workspace, result: Result, choice: Choice) -> None:
    """The rarer ways to pick, in a pop-over whose label names the one in force."""
    bases = BASES | ({"compromise": "Compromise"} if result.compromise else {})
    if choice.by not in bases:  # it was made for an earlier run, by another method
        choice = replace(choice, by="weights")
    label, by = plain(f"Pick by {_in_force(result, choice)}"), f"by {choice.by}"
    with st.popover(label, type="tertiary", key="ways"), st.container(width=85 * len(bases) + 85):
        st.segmented_control(
            "Pick the plan by",
            bases,
            format_func=bases.__getitem__,
            required=True,
            default=choice.by,
            key=by,  # a new widget when α or β takes over, as a closed pop-over would not hear
            on_change=lambda: _change(workspace, by=st.session_state[by]),
        )
        if choice.by == "weights":
            _exponent(workspace, choice)
        elif choice.by == "carbon_price":
            _price(workspace, choice)
        elif choice.by == "co2_cap":
            _cap(workspace, result, choice)
        else:
            st.caption("Picks the plan that is nearest to the best revenue, cost, time and CO2.")


def _in_force(result: Result, choice: Choice) -> str:
    if choice.by == "carbon_price":
        return f"carbon price: {figure(result.day, 'cost', choice.carbon_price)} a tonne"
    if choice.by == "co2_cap":
        return f"CO2 cap: {figure(result.day, 'co2', _cap_within(result, choice))}"
    if choice.by == "compromise":
        return "compromise"
    return "weights" if choice.p == inf else f"weights, p = {choice.p:g}"


def _exponent(workspace: Workspace, choice: Choice) -> None:
    st.select_slider(
        "Exponent p of the LP-metric",
        EXPONENTS,
        format_func=lambda p: "∞" if p == inf else f"{p:g}",
        **_setting(workspace, choice, "p"),
    )
    st.caption("At ∞, α and β reach every plan. At 1 they form a weighted sum, which skips some.")


def _price(workspace: Workspace, choice: Choice) -> None:
    st.number_input(
        "Price of a tonne of CO2",
        min_value=0.0,
        step=10.0,
        format="%g",
        **_setting(workspace, choice, "carbon_price"),
    )
    st.caption("Picks the plan that would be cheapest if CO2 had this price.")


def _cap(workspace: Workspace, result: Result, choice: Choice) -> None:
    cap_kg, least = _cap_within(result, choice), min(plan.co2_kg for plan in result.plans)
    st.number_input(
        "Most CO2 for the day (kg)",
        min_value=0.0,
        step=float(max(1, floor(least / 50))),
        format="%g",
        **_setting(workspace, replace(choice, co2_cap_kg=cap_kg), "co2_cap_kg"),
    )
    st.caption("Picks the cheapest plan that keeps to the cap.")


def _cap_within(result: Result, choice: Choice) -> float:
    """Until a cap is set, one that every plan keeps to."""
    most = float(ceil(max(plan.co2_kg for plan in result.plans)))
    return most if choice.co2_cap_kg == inf else choice.co2_cap_kg


def _setting(workspace: Workspace, choice: Choice, name: str) -> dict[str, Any]:
    """Keywords for the widget of one field of the run's `Choice`."""
    return bound(
        f"choice.{name}", getattr(choice, name), lambda new: _change(workspace, **{name: new})
    )


def _save_weight(workspace: Workspace, name: str) -> None:
    _change(workspace, by="weights", **{name: st.session_state[name]})


def _change(workspace: Workspace, **changes: Any) -> None:
    if run := workspace.run:
        workspace.choose(replace(run.choice, point=None, **changes))
