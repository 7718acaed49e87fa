"""The Data page's speed curve: presets, a table to edit, and its plot."""

from dataclasses import replace

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from mdgvrp_core.facade.days import DAY_MIN, TRAFFIC_PRESETS, Day, Traffic, UserError, clock
from mdgvrp_core.facade.files import parse_time
from pages.parts.charts import BRAND, show_chart
from pages.parts.text import plain

HEIGHT = 300
OWN = "Your own"
FREE_FLOW = Traffic(((0.0, 1.0),))
LEAST_PERCENT, MOST_PERCENT = 5, 200


def traffic_panel(day: Day) -> Day | None:
    """The day with another speed curve, if the planner chose or edited one."""
    current = next((name for name, curve in TRAFFIC_PRESETS.items() if curve == day.traffic), OWN)
    names = dict.fromkeys([*TRAFFIC_PRESETS, current])
    key = f"traffic {hash(day.traffic and day.traffic.knots)}"  # new widgets for a new curve
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        chosen = st.segmented_control(
            "Traffic",
            list(names),
            default=current,
            required=True,
            label_visibility="collapsed",
            key=f"{key} preset",
        )
        st.caption(
            "Speed through the day, against that on an empty road. The search plans around it and "
            "picks each departure. The presets are typical shapes; edit one to fit."
        )
    if chosen != current:
        return replace(day, traffic=TRAFFIC_PRESETS[chosen])
    left, right = st.columns([2, 5])
    with right:
        show_chart(_plot(day.traffic or FREE_FLOW), key="traffic plot", height=HEIGHT)
    with left:
        rows = _rows(day.traffic)
        edited = _editor(rows, key)
    if edited.equals(rows):
        return None
    try:
        traffic = _curve(edited)
    except UserError as error:
        st.warning(plain(error))
        return None
    return replace(day, traffic=traffic) if traffic != day.traffic else None


def _rows(traffic: Traffic | None) -> pd.DataFrame:
    knots = traffic.knots if traffic else ()
    times = pd.Series([clock(minute) for minute, _ in knots], dtype="str")
    percents = pd.Series([round(100 * factor, 6) for _, factor in knots], dtype=float)
    return pd.DataFrame({"time": times, "percent": percents})


def _editor(rows: pd.DataFrame, key: str) -> pd.DataFrame:
    columns = {
        "time": st.column_config.TextColumn("Time", help="Such as 07:30"),
        "percent": st.column_config.NumberColumn(
            "Speed", min_value=LEAST_PERCENT, max_value=MOST_PERCENT, format="%g%%"
        ),
    }
    return st.data_editor(
        rows, column_config=columns, num_rows="dynamic", hide_index=True, height=HEIGHT, key=key
    )


def _curve(rows: pd.DataFrame) -> Traffic | None:
    factors: dict[float, float] = {}
    for number, (time, percent) in enumerate(rows.itertuples(index=False), 1):
        if pd.isna(time) or pd.isna(percent):
            raise UserError(
                f"Row {number} needs a time and a speed. The curve changes once it has."
            )
        try:
            minute = parse_time(time)
        except ValueError:
            minute = -1
        if not 0 <= minute <= DAY_MIN:
            raise UserError(f"Row {number}: {time!r} is no time from 00:00 to 24:00.")
        if minute in factors:
            raise UserError(f"Row {number}: {clock(minute)} is there twice. Change or delete one.")
        factors[minute] = round(percent / 100, 8)
    return Traffic(tuple(sorted(factors.items()))) if factors else None


def _plot(traffic: Traffic) -> go.Figure:
    (_, first), (_, last) = traffic.knots[0], traffic.knots[-1]
    minutes, factors = zip((0, first), *traffic.knots, (DAY_MIN, last), strict=True)
    curve = go.Scatter(
        x=minutes,
        y=factors,
        text=[clock(minute) for minute in minutes],
        mode="lines+markers",
        line={"color": BRAND, "width": 3},
        marker={"size": [0, *[8 * (traffic is not FREE_FLOW)] * len(traffic.knots), 0]},
        fill="tozeroy",
        fillcolor="rgba(15, 118, 110, 0.08)",
        hovertemplate="%{text}: %{y:.0%}<extra></extra>",
    )
    ticks = list(range(0, 1441, 180))
    across = {"tickvals": ticks, "ticktext": [clock(tick) for tick in ticks], "range": [0, DAY_MIN]}
    up = {"title": "Share of free speed", "tickformat": ".0%", "range": [0, 1.1 * max(1, *factors)]}
    return go.Figure(curve, {"xaxis": across, "yaxis": up})
