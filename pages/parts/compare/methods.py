"""Methods against each other on the loaded day, with equal time and the same seeds."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from mdgvrp_core.facade.days import Axis, Result, counted, distance_source
from mdgvrp_core.facade.outputs import BEST_ON_AXIS, axis_label, axis_name, front_difference
from mdgvrp_core.facade.planning import (
    DEFAULT_METHOD,
    METHODS,
    Standing,
    front_points,
    median_over_time,
    standings,
)
from mdgvrp_core.facade.runs import Trial, Trials, Workspace
from pages.parts.charts import show_chart
from pages.parts.compare.method_charts import over_time_figure, spread_figure, weights_figure
from pages.parts.compare.trials import adopt, show_status, todays_mark
from pages.parts.front_chart import Point, fronts_figure
from pages.parts.method_picker import chosen_request, parameter_sliders
from pages.parts.roads_gate import day_to_plan
from pages.parts.state import remembered
from pages.parts.text import plain

KEY = "race"
CHART_HEIGHT = 310
FIRST_CHOICE = [name for name in (DEFAULT_METHOD, "ialns", "tabu-paes") if name in METHODS]
HYPERVOLUME = (
    "The area of the chart that a front beats, as a share of what all fronts here beat together. "
    "A front that serves fewer orders than another scores 0."
)


class Finished(NamedTuple):
    trial: Trial
    result: Result


Runs = Mapping[str, list[Finished]]  # by the method's title


def compare_methods(workspace: Workspace) -> None:
    trials = Trials(workspace, f"{KEY}.trials")
    names = _ask(trials)
    shown = trials.all()
    show_status(trials, shown)
    for label, trouble in dict.fromkeys((t.label, t.trouble) for t in shown if t.trouble):
        st.warning(f"**{plain(label)}**: {plain(trouble)}")
    runs: dict[str, list[Finished]] = defaultdict(list)
    for trial in shown:
        if trial.result:
            runs[trial.label].append(Finished(trial, trial.result))
    if not runs:
        _introduce(names)
        return
    ranks = standings({name: [run.result for run in group] for name, group in runs.items()})
    typical = {name: runs[name][rank.typical] for name, rank in ranks.items()}
    results = {name: run.result for name, run in typical.items()}
    _fronts_and_spread(results, ranks, todays_mark(trials, next(iter(typical.values())).trial))
    _table(results, ranks)
    _verdicts(trials, typical)
    _over_time(workspace, runs)
    for name, result in results.items():
        _operator_weights(name, result)


def _introduce(names: list[str]) -> None:
    for method in map(METHODS.__getitem__, names):
        st.markdown(f"**{plain(method.title)}** · {plain(method.summary)}")


def _ask(trials: Trials) -> list[str]:
    workspace = trials.workspace
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = st.multiselect(
            "Methods",
            METHODS,
            format_func=lambda name: METHODS[name].title,
            select_all=False,
            **remembered(f"{KEY}.methods", FIRST_CHOICE),
        )
        seconds = st.number_input(
            "Seconds a run", 1, 600, width=130, **remembered(f"{KEY}.seconds", 5)
        )
        seeds = st.number_input("Seeds", 1, 10, width=130, **remembered(f"{KEY}.seeds", 3))
        parameters = _parameters(names, chosen_request(workspace).axes)
        wanted = st.button(
            "Compare methods", type="primary", icon=":material/play_arrow:", disabled=not names
        )
    runs = len(names) * seeds
    st.caption(
        f"{counted(runs, 'run')}, one after another on one core: about {runs * seconds:,} s, plus "
        "the compiling of a method on its first use. You can leave this page meanwhile."
    )
    if day := day_to_plan(workspace.day, wanted, key=KEY):
        asked = chosen_request(workspace)
        trials.remove(*trials.all())
        for seed in range(asked.seed, asked.seed + seeds):
            for name in names:
                request = replace(asked, seconds=seconds, seed=seed, threads=1, method=name)
                given = parameters[name]
                trials.add(day, replace(request, parameters=given), _label(name, given))
    return names


def _label(name: str, parameters: Mapping[str, object]) -> str:
    method = METHODS[name]
    is_published = parameters and parameters == method.as_published
    return f"{method.title}, as published" if is_published else method.title


def _parameters(names: list[str], axes: Sequence[Axis]) -> dict[str, dict[str, object]]:
    chosen = {}
    with st.popover("Parameters", icon=":material/tune:", disabled=not names):
        for name in names:
            with st.expander(plain(METHODS[name].title), width=560):
                st.caption(plain(METHODS[name].summary))
                chosen[name] = parameter_sliders(METHODS[name], KEY, axes)
    return chosen


def _fronts_and_spread(
    results: Mapping[str, Result], ranks: Mapping[str, Standing], marks: Mapping[str, Point]
) -> None:
    any_result = next(iter(results.values()))
    fronts = {name: front_points(result) for name, result in results.items()}
    left, right = st.columns([3, 2], gap="large")
    with left:
        st.subheader("Fronts", anchor=False, help="Of each method's median seed.")
        chart = fronts_figure(any_result.day, any_result.axes, fronts, marks)
        chart.update_traces(line_shape="hv")  # a slope would credit a sparse front with plans
        show_chart(chart, key="fronts", height=CHART_HEIGHT)
    with right:
        st.subheader("Spread over seeds", anchor=False, help=HYPERVOLUME)
        show_chart(spread_figure(ranks), key="spread", height=CHART_HEIGHT)


def _table(results: Mapping[str, Result], ranks: Mapping[str, Standing]) -> None:
    day, number = next(iter(results.values())).day, st.column_config.NumberColumn
    rows = [
        {
            "Method": name,
            "Seeds": len(rank.shares),
            "Hypervolume": 100 * rank.hypervolume.median,
            "Worst to best seed": f"{rank.hypervolume.least:.1%} to {rank.hypervolume.most:.1%}",
            **{axis: spread.median for axis, spread in rank.best.items()},
            "Plans": len(results[name].plans),
            "Orders unserved": rank.unassigned.median,
        }
        for name, rank in sorted(ranks.items(), key=lambda item: -item[1].hypervolume.median)
    ]
    columns: dict[str, Any] = {
        axis: number(f"{axis_label(day, axis)}, {best}", format="%,.1f", help="Median over seeds")
        for axis, best in BEST_ON_AXIS.items()
    }
    columns["Hypervolume"] = st.column_config.ProgressColumn(
        format="%.1f%%", min_value=0, max_value=100, help=HYPERVOLUME
    )
    st.dataframe(rows, hide_index=True, height="content", column_config=columns)
    st.caption(plain(f"Distances – {distance_source(day)}"))


def _verdicts(trials: Trials, typical: Mapping[str, Finished]) -> None:
    """Each method against the first that was chosen."""
    baseline = next(iter(typical.values()))
    for name, (trial, result) in typical.items():
        if trial is baseline.trial:
            verdict = "The baseline for the others." if len(typical) > 1 else ""
        else:
            verdict = front_difference(result, baseline.result, baseline.trial.label)
        note = result.details.get("note", "")
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"**{plain(name)}** · {plain(f'{verdict} {note}')}", width="stretch")
            hint = "Make this front the day's plan."
            if st.button("Adopt", key=f"adopt {name}", icon=":material/check:", help=hint):
                adopt(trials, trial)


def _over_time(workspace: Workspace, runs: Runs) -> None:
    traces = {
        name: [workspace.runner.trace(t.run.id) for t, _ in group] for name, group in runs.items()
    }
    first = next(iter(runs.values()))[0]
    day, axes = first.result.day, first.result.axes
    for place, (axis, column) in enumerate(
        zip(axes, st.columns(len(axes), gap="large"), strict=True), 1
    ):
        curves = {
            name: median_over_time([[(step[0], step[place]) for step in trace] for trace in group])
            for name, group in traces.items()
        }
        chart = over_time_figure(day, axis, curves, first.trial.run.request.seconds or 0)
        with column:
            hint = "The best so far, median over seeds. It rises when a plan serves more orders."
            st.subheader(f"{axis_name(axis)} over time", anchor=False, help=hint)
            show_chart(
                chart.update_layout(showlegend=True), key=f"{axis} over time", height=CHART_HEIGHT
            )


def _operator_weights(name: str, result: Result) -> None:
    if not (weights := result.details.get("operator_weights")):
        return
    for kind, column in zip(("destroy", "repair"), st.columns(2, gap="large"), strict=True):
        with column:
            hint = "An operator gains weight when it finds better plans, and is then used more."
            st.subheader(plain(f"{name}: {kind} operators"), anchor=False, help=hint)
            show_chart(weights_figure(weights["fraction"], weights[kind]), key=f"{name} {kind}")
