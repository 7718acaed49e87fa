"""Charts of how methods searched. Each has a trace for every method in turn, so colours agree."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from mdgvrp_core.facade.days import Axis, Day
from mdgvrp_core.facade.outputs import axis_label
from mdgvrp_core.facade.planning import Standing, Steps
from pages.parts.text import chart_text


def over_time_figure(
    day: Day, axis: Axis, curves: Mapping[str, Steps], seconds: float
) -> go.Figure:
    chart = go.Figure(layout=_layout("Search time (s)", chart_text(axis_label(day, axis))))
    for name, steps in curves.items():
        to_the_end = [*steps, (max(seconds, steps[-1][0]), steps[-1][1])] if steps else []
        chart.add_scatter(
            x=[moment for moment, _ in to_the_end],
            y=[value for _, value in to_the_end],
            name=chart_text(name),
            mode="lines",
            line_shape="hv",
            hovertemplate="%{y:,.1f} after %{x:.1f} s",
        )
    return chart.update_xaxes(rangemode="tozero").update_yaxes(tickformat=",~f")


def spread_figure(standings: Mapping[str, Standing]) -> go.Figure:
    """A dot for each seed, on a line from the worst to the best."""
    chart = go.Figure(layout=_layout("Hypervolume, as a share of all fronts together", ""))
    for name, standing in standings.items():
        chart.add_scatter(
            x=standing.shares,
            y=[chart_text(name)] * len(standing.shares),
            mode="lines+markers",
            marker={"size": 11, "opacity": 0.75},
            hovertemplate="%{x:.1%}<extra></extra>",
        )
    return chart.update_xaxes(tickformat=".1~%").update_yaxes(autorange="reversed")


def weights_figure(fractions: Sequence[float], weights: Mapping[str, Sequence[float]]) -> go.Figure:
    """As shares of their sum, which are the chances of being drawn; the sum itself drifts."""
    chart = go.Figure(layout=_layout("Share of the search", "Share of all weights"))
    totals = np.sum(list(weights.values()), axis=0)
    for name, values in weights.items():
        shares = (values / np.where(totals > 0, totals, 1.0)).tolist()
        label = chart_text(name.replace("_", " "))
        chart.add_scatter(x=fractions, y=shares, name=label, mode="lines", yhoverformat=".1%")
    chart.update_yaxes(tickformat=".0%", rangemode="tozero")
    return chart.update_xaxes(tickformat=".0%").update_layout(showlegend=True)


def _layout(across: str, up: str) -> dict[str, object]:
    return {
        "xaxis": {"title": {"text": across, "standoff": 12}},
        "yaxis": {"title": {"text": up, "standoff": 12}},
        "showlegend": False,
    }
