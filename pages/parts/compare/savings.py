"""The papers' two analyses: the saving on nearest neighbour, and that of a mixed fleet."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from mdgvrp_core.facade.days import Day, Result, UserError, distance_source
from mdgvrp_core.facade.outputs import (
    BEST_ON_AXIS,
    axis_label,
    axis_name,
    front_difference,
    mix_sentence,
    nearest_sentences,
    served,
)
from mdgvrp_core.facade.planning import (
    METHODS,
    MOST_KINDS,
    NEAREST,
    SAVED_AXES,
    FleetMix,
    against_nearest,
    best_plan,
    default_seconds,
    fleets_to_compare,
    front_points,
    vehicle_kinds,
)
from mdgvrp_core.facade.runs import Request, Trial, Trials, Workspace
from pages.parts.charts import show_chart
from pages.parts.compare.trials import legend, show_status, todays_mark
from pages.parts.front_chart import fronts_figure
from pages.parts.method_picker import chosen_request
from pages.parts.roads_gate import day_to_plan
from pages.parts.text import plain

CHART_HEIGHT = 330
OWN_FLEET, MIXED_FLEET = "Your fleet as it is", "Any mix of the kinds"
ONLY = "Only "


def compare_with_nearest(workspace: Workspace) -> None:
    def start(trials: Trials, day: Day, request: Request) -> None:
        trials.add(day, request, "The search")
        trials.add(day, replace(request, method=NEAREST, parameters={}), METHODS[NEAREST].title)

    st.subheader("How much CO2 does the search save on a rule of thumb?", anchor=False)
    st.markdown(
        "Nearest neighbour fills one vehicle after another, and always drives on to the nearest "
        "order that fits. It gets the same fleet and keeps the same rules."
    )
    trials = Trials(workspace, "nearest.trials")
    shown = _run(trials, "Compare with nearest neighbour", start)
    if not (results := _results(shown)):
        return
    result, nearest = results.values()
    left, right = st.columns(2, gap="large")
    with left:
        _chart(trials, shown, results)
    with right:
        if saved := against_nearest(result, nearest):
            headline, *others = nearest_sentences(saved)
            st.markdown(f"**{plain(headline)}** {plain(' '.join(others))}")
        else:
            st.markdown(plain(front_difference(result, nearest, "nearest neighbour")))
        _table(results, {})
        _conditions(shown[0], result)


def compare_fleets(workspace: Workspace) -> None:
    def start(trials: Trials, day: Day, request: Request) -> None:
        fleets = fleets_to_compare(day)
        trials.add(day, request, OWN_FLEET)
        trials.add(fleets.mixed, request, MIXED_FLEET)
        for kind, alone in fleets.single.items():
            trials.add(alone, request, f"{ONLY}{kind}")

    st.subheader("What does a mixed fleet save on one of a single kind?", anchor=False)
    try:
        kinds = list(fleets_to_compare(workspace.day).single)
    except UserError as error:
        st.info(plain(error))
        return
    cut = f" These are the {MOST_KINDS} most numerous." * (
        len(vehicle_kinds(workspace.day)) > len(kinds)
    )
    st.markdown(
        "The day is planned with each kind alone, and with any mix of them. To be fair, each gets "
        "as many vehicles as it needs, on all the depots, shifts and skills of your fleet."
    )
    st.caption(plain(f"Kinds: {'; '.join(kinds)}.{cut}"))
    trials = Trials(workspace, "fleet.trials")
    shown = _run(trials, "Compare fleets", start)
    if results := _results(shown):
        _show_fleets(trials, shown, results)


def _show_fleets(trials: Trials, shown: list[Trial], results: dict[str, Result]) -> None:
    kinds = {name: name.removeprefix(ONLY) for name in results if name.startswith(ONLY)}
    mix = FleetMix.of(results[MIXED_FLEET], {kind: results[name] for name, kind in kinds.items()})
    results = results | {MIXED_FLEET: mix.mixed}
    for sentence in dict.fromkeys(mix_sentence(mix, axis) for axis in SAVED_AXES):
        st.markdown(f"**{plain(sentence)}**")
    saved = {
        f"{axis_name(axis)} saved by a mix": {n: mix.saving_on(k, axis) for n, k in kinds.items()}
        for axis in SAVED_AXES
    }
    _table(results, saved)
    _chart(trials, shown, results)
    _conditions(shown[0], mix.mixed)


def _run(trials: Trials, label: str, start: Callable[[Trials, Day, Request], None]) -> list[Trial]:
    """The button that starts a comparison, with the Plan page's search, and how that stands."""
    wanted = st.button(label, type="primary", icon=":material/play_arrow:")
    if day := day_to_plan(trials.workspace.day, wanted, key=trials.key):
        request = chosen_request(trials.workspace)
        seconds = request.seconds or default_seconds(day, request.method)
        trials.remove(*trials.all())
        start(trials, day, replace(request, axes=SAVED_AXES, seconds=seconds))
    shown = trials.all()
    show_status(trials, shown)
    for trouble in dict.fromkeys(trial.trouble for trial in shown if trial.trouble):
        st.warning(plain(trouble))
    return shown


def _results(shown: list[Trial]) -> dict[str, Result]:
    """Empty until every run has had its time."""
    results = {trial.label: trial.result for trial in shown if trial.result}
    return results if len(results) == len(shown) > 1 else {}


def _chart(trials: Trials, shown: list[Trial], results: Mapping[str, Result]) -> None:
    day = next(iter(results.values())).day
    fronts = {legend(name, result): front_points(result) for name, result in results.items()}
    chart = fronts_figure(day, SAVED_AXES, fronts, todays_mark(trials, shown[0]))
    show_chart(chart, key=f"{trials.key} fronts", height=CHART_HEIGHT)


def _table(results: Mapping[str, Result], shares: Mapping[str, Mapping[str, float | None]]) -> None:
    """`shares` are further columns, each with a share for some of the results."""
    day, number = next(iter(results.values())).day, st.column_config.NumberColumn
    rows = [
        {"Planned with": name}
        | {axis: best_plan(result, axis).figure(axis) for axis in SAVED_AXES}
        | {"Orders served": served(result.plans[0])}
        | {title: _per_cent(column.get(name)) for title, column in shares.items()}
        for name, result in results.items()
    ]
    columns: dict[str, Any] = {title: number(format="%.1f%%") for title in shares}
    for axis in SAVED_AXES:
        columns[axis] = number(f"{axis_label(day, axis)}, {BEST_ON_AXIS[axis]}", format="%,.1f")
    st.dataframe(rows, hide_index=True, height="content", column_config=columns, placeholder="")


def _per_cent(share: float | None) -> float | None:
    return None if share is None else 100 * share


def _conditions(trial: Trial, result: Result) -> None:
    request = trial.run.request
    search = f"{METHODS[request.method].title}, {request.seconds:g} s a search"
    luck = "so a small difference can be luck"
    st.caption(plain(f"{search}, {luck}. Distances – {distance_source(result.day)}."))
