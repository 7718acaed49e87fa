"""Saved runs as charts: cost and CO2 over the days, and fronts side by side."""

from collections.abc import Sequence

import plotly.graph_objects as go
import streamlit as st

from mdgvrp_core.facade.outputs import difference
from mdgvrp_core.facade.runs import Run, Workspace
from pages.parts.charts import BRAND, COST_COLOUR, show_chart
from pages.parts.front_chart import fronts_figure
from pages.parts.history.run_list import local_time
from pages.parts.text import chart_text, plain

BY_DAY, BY_RUN = "Each day's last run", "Every run"


def trend_charts(runs: Sequence[Run]) -> None:
    """`runs` has the newest first. Those priced in another currency than it are left out."""
    planned = [run for run in runs if run.figures and not run.active]
    if not planned:
        return
    currency = planned[0].currency
    alike = [run for run in reversed(planned) if run.currency == currency]
    last_of_day = list({local_time(run).date(): run for run in alike}.values())
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Cost and CO2 over the days", anchor=False)
        per_order = st.toggle("For each order served")
        span = st.segmented_control(
            "Show",
            (BY_DAY, BY_RUN),
            default=BY_DAY if len(last_of_day) > 1 else BY_RUN,
            required=True,
            label_visibility="collapsed",
        )
    shown = last_of_day if span == BY_DAY else alike
    titles = {"cost": f"Cost ({currency})" if currency else "Cost", "co2_kg": "CO2 (kg)"}
    for column, (name, title) in zip(st.columns(2, border=True), titles.items(), strict=True):
        with column:
            chart = _trend(shown, name, title, per_order, by_day=span == BY_DAY)
            show_chart(chart, key=f"trend of {name}", height=190)
    if len(alike) < len(planned):
        st.caption("Runs in another currency than the latest are not charted.")


def compare_runs(workspace: Workspace, runs: Sequence[Run]) -> None:
    """Each run's front, and its chosen plan against that of the oldest."""
    opened = [
        (f"{run.name}, {local_time(run):%d %b %H:%M:%S}", result, plan)
        for run in reversed(runs)
        if (result := workspace.runner.result(run.id)) and (plan := workspace.runner.plan(run.id))
    ]
    if len(opened) < 2:  # deleted meanwhile, or damaged
        return
    st.subheader("Comparison", anchor=False)
    if len({run.currency for run in runs}) > 1:
        st.warning("These runs are priced in different currencies, so their costs do not compare.")
    baseline_name, oldest, baseline = opened[0]
    day = oldest.day
    fronts = {name: [(p.cost, p.co2_kg) for p in result.plans] for name, result, _ in opened}
    chart, words = st.columns([3, 2], gap="large")
    with chart:
        show_chart(fronts_figure(day, ("cost", "co2"), fronts), key="compared runs")
    for name, _, plan in opened[1:]:
        sentence = difference(day, plan, baseline, f"the plan chosen in {baseline_name}")
        words.markdown(f"**{plain(name)}**  \n{plain(sentence)}")


def _trend(runs: Sequence[Run], name: str, title: str, per_order: bool, by_day: bool) -> go.Figure:
    def value(run: Run) -> float:
        served = run.orders - (run.figures.unassigned if run.figures else 0)
        return float(getattr(run.figures, name)) / (max(1, served) if per_order else 1)

    labels = [f"{local_time(run):{'%d %b' if by_day else '%d %b %H:%M'}}" for run in runs]
    bars = go.Bar(
        y=[value(run) for run in runs],
        marker_color=COST_COLOUR if name == "cost" else BRAND,
        width=min(0.7, 0.08 * len(runs)),
        hovertext=[f"{chart_text(r.name)}<br>{at}" for r, at in zip(runs, labels, strict=True)],
        hovertemplate="%{hovertext}<br>%{y:,.2f}<extra></extra>",
    )
    ticks = range(0, len(runs), 1 + len(runs) // 6)
    dates = {"tickvals": list(ticks), "ticktext": [labels[i] for i in ticks], "showgrid": False}
    scale = {"title": chart_text(title), "tickformat": ",~f"}
    return go.Figure(bars, {"xaxis": dates | {"range": [-0.5, len(runs) - 0.5]}, "yaxis": scale})
