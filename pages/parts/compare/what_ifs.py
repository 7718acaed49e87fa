"""What-ifs beside the day as it is: their fronts, and one plan of each."""

from dataclasses import replace
from itertools import cycle
from math import ceil
from typing import Any

import streamlit as st

from mdgvrp_core.facade.days import Axis, Day, Plan, Result, counted, distance_source
from mdgvrp_core.facade.outputs import axis_name, difference, figure, front_difference, served
from mdgvrp_core.facade.planning import Choice, WhatIf, default_seconds, front_points
from mdgvrp_core.facade.runs import Trial, Trials, Workspace
from pages.parts.charts import ACCENT, GRID, INK, series_colours, show_chart
from pages.parts.compare.suggestion import sent_to_compare
from pages.parts.compare.trials import adopt, legend, show_status, todays_mark
from pages.parts.compare.what_if_form import changed_day, what_if_form
from pages.parts.front_chart import fronts_figure
from pages.parts.method_picker import chosen_request
from pages.parts.roads_gate import day_to_plan
from pages.parts.state import remembered
from pages.parts.text import plain

AXES: tuple[Axis, ...] = ("cost", "co2")
BASELINE = "The day as it is"
CARDS_IN_A_ROW = 3
WEIGHTS = {"Cheapest": (1, 0), "Balanced": (0.5, 0.5), "Greenest": (0, 1)}
BY_PRICE, BY_CAP = "Carbon price", "CO2 cap"


def compare_what_ifs(workspace: Workspace) -> None:
    trials = Trials(workspace, "what-if.trials")
    left, right = st.columns([1, 2], gap="medium")
    with left, st.container(border=True):
        changes = _ask(trials)
    shown = trials.all()
    with right:
        show_status(trials, shown)
        if not any(trial.result for trial in shown):
            _introduce(changes)
            choice = Choice()
        else:
            choice = _choose(shown)
            _chart(trials, shown, choice)
    colours = dict(zip((t.label for t in shown if t.result), cycle(series_colours())))
    for index, trial in enumerate(shown):
        if index % CARDS_IN_A_ROW == 0:
            row = st.columns(CARDS_IN_A_ROW, gap="medium")
        with row[index % CARDS_IN_A_ROW], st.container(border=True, height="stretch", gap="xsmall"):
            dot = f':color[●]{{foreground="{colours.get(trial.label, GRID)}"}}'
            st.markdown(f"{dot} **{plain(trial.label)}**", help=plain(trial.assumptions) or None)
            _card(trials, trial, _baseline(shown), choice)


def _introduce(changes: list[WhatIf]) -> None:
    st.subheader("What would a change do to cost and CO2?", anchor=False)
    st.markdown(
        "Choose one change, or several at once. The day is planned with and without them, and the "
        "results appear here side by side. Your own plan is left alone."
    )
    for change in changes:
        st.caption(f"**{plain(change.title)}.** {plain(change.assumptions)}")


def _ask(trials: Trials) -> list[WhatIf]:
    workspace = trials.workspace
    changes = what_if_form(workspace.day)
    possible = bool(changes and changed_day(workspace.day, changes))
    wanted = st.button(
        "Plan this what-if", type="primary", icon=":material/add:", disabled=not possible
    )
    wanted |= sent_to_compare()
    if possible and (day := day_to_plan(workspace.day, wanted, key="what-if")):
        _start(trials, day, changes)
    return changes


def _start(trials: Trials, day: Day, changes: list[WhatIf]) -> None:
    """Every what-if gets the search that the baseline had. Another day needs another baseline."""
    shown = trials.all()
    baseline = _baseline(shown)
    if baseline and not baseline.trouble and trials.day_of(baseline) == day:
        request = baseline.run.request
    else:
        request = chosen_request(trials.workspace)
        seconds = request.seconds or default_seconds(day, request.method)
        request = replace(request, axes=AXES, seconds=seconds)
        trials.remove(*shown)
        trials.add(day, request, BASELINE)
    label = " + ".join(change.title for change in changes)
    trials.remove(*(trial for trial in trials.all() if trial.label == label))
    if changed := changed_day(day, changes):
        named = replace(changed, name=f"{day.name or 'Today'} · {label}")
        trials.add(named, request, label, " ".join(change.assumptions for change in changes))


def _baseline(shown: list[Trial]) -> Trial | None:
    return next((trial for trial in shown if trial.label == BASELINE), None)


def _choose(shown: list[Trial]) -> Choice:
    """The rule that picks one plan from every front."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        rule = st.segmented_control(
            "Plan to compare",
            [*WEIGHTS, BY_PRICE, BY_CAP],
            required=True,
            **remembered("what-if.rule", "Cheapest"),
        )
        number: dict[str, Any] = {"min_value": 0.0, "step": 10.0, "format": "%g", "width": 190}
        if rule == BY_PRICE:
            kept = remembered("what-if.price", Choice().carbon_price)
            price = st.number_input("Price of a tonne of CO2", **number, **kept)
            return Choice(by="carbon_price", carbon_price=price)
        if rule == BY_CAP:
            first = next(trial.result for trial in shown if trial.result)
            kept = remembered(f"what-if.cap.{shown[0].run.id}", float(ceil(first.pick().co2_kg)))
            return Choice(
                by="co2_cap", co2_cap_kg=st.number_input("Most CO2 (kg)", **number, **kept)
            )
    alpha, beta = WEIGHTS[rule]
    return Choice(alpha=alpha, beta=beta)


def _chart(trials: Trials, shown: list[Trial], choice: Choice) -> None:
    results = {trial.label: trial.result for trial in shown if trial.result}
    day = next(iter(results.values())).day
    fronts = {legend(label, result): front_points(result) for label, result in results.items()}
    chart = fronts_figure(day, AXES, fronts, todays_mark(trials, shown[0]))
    picked = [choice.plan_in(result) for result in results.values()]
    chart.add_scatter(
        x=[plan.cost for plan in picked],
        y=[plan.co2_kg for plan in picked],
        name="Compared below",
        mode="markers",
        marker={"symbol": "circle-open", "size": 18, "color": INK, "line": {"width": 2}},
        hoverinfo="skip",
    )
    if choice.by == "co2_cap":
        chart.add_hline(choice.co2_cap_kg, line={"color": ACCENT, "dash": "dot", "width": 1.5})
    show_chart(chart, key="what-if fronts", height=290)


def _card(trials: Trials, trial: Trial, baseline: Trial | None, choice: Choice) -> None:
    if result := trial.result:
        _figures(result, choice.plan_in(result), choice)
        if trial is baseline:
            seconds = trial.run.request.seconds
            st.caption(
                plain(
                    f"Each front had {seconds:g} s of search, so a small difference can be luck. "
                    f"Distances – {distance_source(result.day)}."
                )
            )
        elif baseline and baseline.result:
            _differences(result, baseline.result, choice)
    elif trial.trouble:
        st.warning(plain(trial.trouble))
    else:
        st.caption("Being planned…")
    st.space("stretch")
    _buttons(trials, trial, baseline, choice)


def _figures(result: Result, plan: Plan, choice: Choice) -> None:
    day = result.day
    with st.container(horizontal=True):
        for axis in AXES:
            st.metric(axis_name(axis), plain(figure(day, axis, plan.figure(axis))))
        st.metric("Orders served", f"{served(plan):,}")
    if plan.co2_kg > choice.co2_cap_kg:
        st.warning("No plan found keeps to the cap. This is the greenest.")


def _differences(result: Result, baseline: Result, choice: Choice) -> None:
    plan, base = choice.plan_in(result), choice.plan_in(baseline)
    st.markdown(plain(difference(result.day, plan, base, BASELINE.lower())))
    if len(plan.routes) != len(base.routes):
        st.caption(
            f"It needs {counted(len(plan.routes), 'vehicle')}, against {len(base.routes):,}."
        )
    if served(plan) != served(base):
        st.caption(plain(front_difference(result, baseline, BASELINE.lower())))


def _buttons(trials: Trials, trial: Trial, baseline: Trial | None, choice: Choice) -> None:
    is_baseline = trial is baseline
    with st.container(horizontal=True):
        if trial.result and st.button(
            "Adopt",
            key=f"adopt {trial.run.id}",
            icon=":material/check:",
            help="Put this day and this plan on the Plan page, in place of those there. "
            "History keeps the day as it is.",
        ):
            if baseline:
                trials.add_to_history(baseline)
            adopt(trials, trial, choice)
        st.button(
            "Clear all" if is_baseline else "Remove",
            key=f"remove {trial.run.id}",
            type="tertiary",
            icon=":material/close:",
            on_click=lambda: trials.remove(*(trials.all() if is_baseline else [trial])),
        )
