"""Parts of a whole, as a chart of bars."""

from collections.abc import Mapping

import plotly.graph_objects as go
import streamlit as st

from mdgvrp_core.facade.days import Axis, Day
from mdgvrp_core.facade.outputs import figure, percent
from pages.parts.charts import BRAND, COST_COLOUR, show_chart
from pages.parts.text import chart_text

BAR_PX = 32
LONGEST_NAME = 26


def share_chart(day: Day, title: str, axis: Axis, amounts: Mapping[str, float]) -> None:
    total, positions = sum(amounts.values()) or 1.0, list(range(len(amounts)))
    labels = [f"{figure(day, axis, x, total)} · {percent(x / total)}" for x in amounts.values()]
    bars = go.Bar(
        x=list(amounts.values()),
        y=positions,
        orientation="h",
        text=[chart_text(label) for label in labels],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
        marker={"color": COST_COLOUR if axis == "cost" else BRAND, "cornerradius": 3},
    )
    names = {"tickvals": positions, "ticktext": [chart_text(_short(name)) for name in amounts]}
    layout = {
        "xaxis": {"visible": False, "fixedrange": True, "range": [0, total]},
        "yaxis": {"autorange": "reversed", "showgrid": False, "fixedrange": True, **names},
        "margin": {"l": 170, "r": 120, "t": 0, "b": 0},
        "bargap": 0.35,
    }
    st.markdown(f"**{title}**")
    show_chart(go.Figure(bars, layout), key=title, height=BAR_PX * max(1, len(amounts)))


def _short(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 1]}…"
