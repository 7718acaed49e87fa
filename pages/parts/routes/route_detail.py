"""One route: its map, its load through the day, its stops, and the edits to it."""

from math import ceil, inf
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from mdgvrp_core.export.colours import route_colour
from mdgvrp_core.export.handout import Handout, Sheet
from mdgvrp_core.export.times import window_text
from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.rules import quantity
from mdgvrp_core.runs.desk import Desk
from pages.parts.charts import show_chart
from pages.parts.plan_map import plan_map
from pages.parts.routes.board import route_facts
from pages.parts.routes.draft import draft_of, lock
from pages.parts.routes.edit_panel import edit_panel
from pages.parts.routes.focus import ROUTE, key_for, look_at, route_in_view, route_label
from pages.parts.state import showing
from pages.parts.text import plain

LOCKED = "routes.locked"
NEUTRAL = "#55687a"
MOST_TICKS = 8


def route_detail(desk: Desk, handout: Handout) -> None:
    day, plan = handout.day, handout.plan
    if not plan.routes:
        edit_panel(desk, handout, None)
        return
    index = route_in_view(desk, plan)
    sheet = handout.sheets[index]
    _chooser(desk, handout, index)
    left, right = st.columns(2, gap="medium")
    with left:
        plan_map(day, plan, key="route_map", only=index, height=350)
        show_chart(load_figure(sheet), key="load", height=150)
    with right:
        edit_panel(desk, handout, index)
    _stops_table(sheet)


def load_figure(sheet: Sheet) -> go.Figure:
    schedule, limit = sheet.schedule, sheet.vehicle.capacity_kg
    points = [(schedule.depart, schedule.weight_kg)]
    for stop in sheet.deliveries:
        visit = schedule.visits[stop.number - 1]
        points += [(visit.start, points[-1][1]), (visit.leave, stop.load_kg)]
    times, loads = zip(*points, (schedule.end, 0.0), strict=True)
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


def _chooser(desk: Desk, handout: Handout, index: int) -> None:
    day, plan = handout.day, handout.plan
    locked = set(draft_of(desk).locked_in(plan))
    key = showing(key_for(plan, ROUTE), index)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.selectbox(
            "Route",
            range(len(plan.routes)),
            format_func=lambda option: route_label(day, plan, option),
            label_visibility="collapsed",
            width=380,
            key=key,
            on_change=lambda: look_at(desk, st.session_state[key]),
        )
        st.toggle(
            "Locked",
            help="A re-plan leaves a locked route's vehicle, orders and sequence as they are.",
            key=showing(LOCKED, index in locked),
            on_change=lambda: lock(desk, plan, locked ^ {index}),
        )
        facts = " · ".join(route_facts(day, handout.sheets[index]))
        st.markdown(plain(facts), text_alignment="right", width="stretch")


def _clock_axis(first: float, last: float) -> dict[str, Any]:
    step = 30 * max(1, ceil((last - first) / 30 / MOST_TICKS))
    ticks = list(range(step * ceil(first / step), int(last) + 1, step))
    labels = [clock(tick) for tick in ticks]
    return {"range": [first, last], "tickvals": ticks, "ticktext": labels, "fixedrange": True}


def _stops_table(sheet: Sheet) -> None:
    rows = [
        {
            "Stop": str(stop.number) if stop.order else "Depot",
            "Order": stop.order and stop.order.id,
            "Name": stop.site.name or (None if stop.order else stop.site.id),
            "Address": stop.site.address or None,
            "Window": window_text(stop.earliest, stop.latest) or None,
            "Arrives": None if stop.arrive is None else clock(stop.arrive),
            "Leaves": None if stop.leave is None else clock(stop.leave),
            "Drops (kg)": stop.order and stop.order.weight_kg,
            "On board (kg)": stop.load_kg,
            "Leg (km)": stop.leg_km if stop.number else None,
            "Leg CO2 (kg)": stop.leg_co2_kg if stop.number else None,
            "Notes": (stop.order and stop.order.notes) or None,
            "Broken rules": " ".join(stop.warnings) or None,
        }
        for stop in sheet.stops
    ]
    whole, tenths = (st.column_config.NumberColumn(format=form) for form in ("%,.0f", "%,.1f"))
    st.dataframe(
        pd.DataFrame(rows).dropna(axis="columns", how="all"),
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
