"""Fronts as charts: a point for each plan."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import plotly.graph_objects as go

from mdgvrp_core.facade.days import Axis, Day
from mdgvrp_core.facade.outputs import axis_label, axis_name, figure
from pages.parts.charts import ACCENT, BRAND, INK
from pages.parts.text import chart_text

Point = tuple[float, float]

_MARK_SYMBOLS = ("diamond", "square", "triangle-up", "cross")


def front_figure(
    day: Day,
    axes: Sequence[Axis],
    points: Sequence[Point],
    chosen: Point | None = None,
    marks: Mapping[str, Point] | None = None,
) -> go.Figure:
    """One front, as the first trace. `marks` are plans off it, such as the planner's own."""
    front = _trace(day, axes, "Plans", points) | {
        "mode": "lines+markers",
        "line": {"color": "#9fd0ca", "width": 2},
        "marker": {"color": BRAND, "size": 9, "line": {"color": "white", "width": 1}},
        "unselected": {"marker": {"opacity": 1}},
    }
    traces = [front, *_mark_traces(day, axes, marks or {})]
    if chosen is not None:
        traces.append(_highlight(chosen, points))
    return go.Figure(traces, _layout(day, axes) | {"showlegend": False})


def fronts_figure(
    day: Day,
    axes: Sequence[Axis],
    fronts: Mapping[str, Sequence[Point]],
    marks: Mapping[str, Point] | None = None,
) -> go.Figure:
    """Several fronts, with a legend of their names."""
    traces = [
        _trace(day, axes, name, points) | {"mode": "lines+markers", "marker": {"size": 8}}
        for name, points in fronts.items()
    ]
    traces += _mark_traces(day, axes, marks or {})
    return go.Figure(traces, _layout(day, axes) | {"showlegend": True})


def _trace(day: Day, axes: Sequence[Axis], name: str, points: Sequence[Point]) -> dict[str, Any]:
    def describe(point: Point) -> str:
        values = dict(zip((axes[0], axes[-1]), point, strict=True))
        lines = (f"{axis_name(axis)}: {figure(day, axis, value)}" for axis, value in values.items())
        return "<br>".join(map(chart_text, lines))

    return {
        "type": "scatter",
        "name": chart_text(name),
        "x": [x for x, _ in points],
        "y": [y for _, y in points],
        "hovertext": [describe(point) for point in points],
        "hoverinfo": "text",
    }


def _mark_traces(
    day: Day, axes: Sequence[Axis], marks: Mapping[str, Point]
) -> list[dict[str, Any]]:
    return [
        _trace(day, axes, name, [point])
        | {
            "mode": "markers+text",
            "text": [chart_text(name)],
            "textposition": "bottom center",
            "marker": {"color": INK, "size": 11, "symbol": symbol},
            "unselected": {"marker": {"opacity": 1}},
            "cliponaxis": False,
            "showlegend": False,
        }
        for (name, point), symbol in zip(marks.items(), cycle(_MARK_SYMBOLS))
    ]


def _highlight(point: Point, front: Sequence[Point]) -> dict[str, Any]:
    at_right_edge = point[0] > 0.1 * front[0][0] + 0.9 * front[-1][0]
    return {
        "type": "scatter",
        "x": [point[0]],
        "y": [point[1]],
        "mode": "markers+text",
        "text": ["<b> Chosen</b>"],
        "textposition": "top center" if at_right_edge else "top right",
        "textfont": {"color": ACCENT},
        "marker": {"color": ACCENT, "size": 17, "line": {"color": "white", "width": 2.5}},
        "unselected": {"marker": {"opacity": 1}, "textfont": {"color": ACCENT}},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }


def _layout(day: Day, axes: Sequence[Axis]) -> dict[str, Any]:
    def scale(axis: Axis) -> dict[str, Any]:
        title = {"text": chart_text(axis_label(day, axis)), "standoff": 12}
        return {"title": title, "fixedrange": True, "tickformat": ",~f"}

    return {"xaxis": scale(axes[0]), "yaxis": scale(axes[-1]), "hovermode": "closest"}
