"""One route: its map, its load through the day, its stops, and the edits to it."""

from math import ceil, inf
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from mdgvrp_core.facade.days import clock, quantity
from mdgvrp_core.facade.outputs import (
    Handout,
    RouteSheet,
    SheetRow,
    route_colour,
    time_of,
    window_text,
)
from mdgvrp_core.facade.runs import Workspace, lock_routes, pending_changes
from pages.parts.charts import show_chart
from pages.parts.plan_map import plan_map
from pages.parts.routes.board import route_facts
from pages.parts.routes.edit_panel import edit_panel
from pages.parts.routes.focus import ROUTE, key_for, look_at, route_in_view, route_label
from pages.parts.state import showing
from pages.parts.text import plain

LOCKED = "routes.locked"
NEUTRAL = "#55687a"
MOST_TICKS = 8


def route_detail(workspace: Workspace, handout: Handout) -> None:
    day, plan = handout.day, handout.plan
    if not plan.routes:
        edit_panel(workspace, handout, None)
        return
    index = route_in_view(workspace, plan)
    sheet = handout.sheets[index]
    _chooser(workspace, handout, index)
    left, right = st.columns(2, gap="medium")
    with left:
        plan_map(day, plan, key="route_map", only=index, height=350)
        show_chart(load_figure(sheet), key="load", height=150)
    with right:
        edit_panel(workspace, handout, index)
    _stops_table(sheet)


def load_figure(sheet: RouteSheet) -> go.Figure:
    schedule, limit = sheet.schedule, sheet.vehicle.capacity_kg
    points = [(schedule.depart, schedule.weight_kg)]
    for step in schedule.steps[1:]:
        points += [(step.start, step.leg_load_kg), (step.leave, step.load_kg)]
    times, loads = zip(*points, strict=True)
    hover = [f"{clock(time)} · {quantity(kg)} kg" for time, kg in zip(times, loads, strict=True)]
    area = {"fill": "tozeroy", "mode": "lines", "line_color": route_colour(sheet.number - 1)}
    chart = go.Figure(go.Scatter(x=times, y=loads, hovertext=hover, hoverinfo="text", **area))
    if limit < inf:
        label = f"Payload {quantity(limit)} kg"
        line = {"color": NEUTRAL, "width": 1, "dash": "dash"}
        chart.add_hline(limit, line=line, annotation_text=label, annotation_position="bottom right")
    top = 1.08 * max(1.0, schedule.weight_kg, limit if limit < inf else 0.0)
    return chart.update_layout(
        xaxis=_clock_axis(schedule.depart, schedule.end),
        yaxis={
            "title": "On board (kg)",
            "range": [0, top],
            "tickformat": ",.0f",
            "fixedrange": True,
        },
    )


def _chooser(workspace: Workspace, handout: Handout, index: int) -> None:
    day, plan = handout.day, handout.plan
    locked = set(pending_changes(workspace).locked_in(plan))
    key = showing(key_for(plan, ROUTE), index)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.selectbox(
            "Route",
            range(len(plan.routes)),
            format_func=lambda option: route_label(day, plan, option),
            label_visibility="collapsed",
            width=380,
            key=key,
            on_change=lambda: look_at(workspace, st.session_state[key]),
        )
        st.toggle(
            "Locked",
            help="A re-plan leaves a locked route's vehicle, orders and sequence as they are.",
            key=showing(LOCKED, index in locked),
            on_change=lambda: lock_routes(workspace, plan, locked ^ {index}),
        )
        facts = " · ".join(route_facts(day, handout.sheets[index]))
        st.markdown(plain(facts), text_alignment="right", width="stretch")


def _clock_axis(first: float, last: float) -> dict[str, Any]:
    step = 30 * max(1, ceil((last - first) / 30 / MOST_TICKS))
    ticks = list(range(step * ceil(first / step), int(last) + 1, step))
    labels = [clock(tick) for tick in ticks]
    return {"range": [first, last], "tickvals": ticks, "ticktext": labels, "fixedrange": True}


def _stops_table(sheet: RouteSheet) -> None:
    whole, tenths = (st.column_config.NumberColumn(format=form) for form in ("%,.0f", "%,.1f"))
    st.dataframe(
        pd.DataFrame(map(_table_row, sheet.rows)).dropna(axis="columns", how="all"),
        hide_index=True,
        height="content",
        placeholder="",
        column_config={
            "Drops (kg)": whole,
            "On board (kg)": whole,
            "Leg (km)": tenths,
            "Leg CO2 (kg)": tenths,
        },
    )


def _table_row(row: SheetRow) -> dict[str, object]:
    step, order, (arrive, _, leave) = row.step, row.step.order, row.times
    return {
        "Stop": str(row.number) if order else step.kind.title(),
        "Order": order and order.id,
        "Name": (order.name or None) if order else step.place,
        "Address": step.site.address or None,
        "Window": window_text(step.earliest, step.latest) or None,
        "Arrives": time_of(arrive) or None,
        "Leaves": time_of(leave) or None,
        "Drops (kg)": order and order.weight_kg,
        "On board (kg)": step.load_kg,
        "Leg (km)": step.leg_km if step.kind != "start" else None,
        "Leg CO2 (kg)": step.leg_co2_kg if step.kind != "start" else None,
        "Notes": (order and order.notes) or None,
        "Broken rules": " ".join(row.warnings) or None,
    }
