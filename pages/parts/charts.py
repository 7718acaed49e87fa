"""The house style for plotly charts."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st

BRAND = "#0f766e"
COST_COLOUR = "#35618f"
INK = "#17262b"
ACCENT = "#d9730d"
GRID = "#e9efee"

_AXIS = {"showgrid": True, "gridcolor": GRID, "zeroline": False, "automargin": True}


def show_chart(figure: go.Figure, *, key: str, height: Any = 360, **options: Any) -> Any:
    """`options` go to `st.plotly_chart`. What the figure sets for itself is left alone."""
    house = {
        "margin": {"l": 56, "r": 12, "t": 12, "b": 8},
        "legend": {"orientation": "h", "yanchor": "bottom", "y": 1.02, "x": 0},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
        "hoverlabel": {"bgcolor": "white", "font": {"color": INK}},
    }
    drawn = figure.to_dict()
    drawn["layout"] = _merged(house, drawn["layout"])
    config = {"displayModeBar": False}
    return st.plotly_chart(drawn, key=key, height=height, config=config, **options)


def preload_charts() -> None:
    """Have the browser load its chart library now, and not while a search needs the cores."""
    with st.container(key="unseen-chart"):
        show_chart(go.Figure(go.Scatter()), key="preloaded")


def series_colours() -> list[str]:
    """Those that a chart gives its traces, in turn."""
    return st.get_option("theme.chartCategoricalColors") or [BRAND]


def _merged(under: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    both = [key for key in under if isinstance(under[key], dict) and key in over]
    return under | over | {key: _merged(under[key], over[key]) for key in both}
