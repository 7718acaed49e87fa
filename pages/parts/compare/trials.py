"""What the tabs of Compare share: their trials' progress, legends and adoption."""

import streamlit as st

from mdgvrp_core.facade.days import Result
from mdgvrp_core.facade.planning import Choice
from mdgvrp_core.facade.runs import Trial, Trials
from pages.parts import navigation
from pages.parts.front_chart import Point
from pages.parts.own_plan import own_plan
from pages.parts.progress import status_words
from pages.parts.text import plain

POLL_S = 0.5


def adopt(trials: Trials, trial: Trial, choice: Choice | None = None) -> None:
    """Make it the workspace's run, and go to the Plan page."""
    trials.workspace.open(trial.run.id)
    if choice:
        trials.workspace.choose(choice)
    st.switch_page(navigation.script("plan"))


def legend(label: str, result: Result) -> str:
    left_out = len(result.plans[0].unassigned)
    return f"{label}: {left_out:,} unserved" if left_out else label


def todays_mark(trials: Trials, trial: Trial) -> dict[str, Point]:
    """The planner's own routes as a point beside the trial's front, if they are of its day."""
    if not (trial.result and trials.is_on_current_day(trial)):
        return {}
    today, axes = own_plan(trial.result.day), trial.result.axes
    return {"Today": (today.figure(axes[0]), today.figure(axes[-1]))} if today else {}


def show_status(trials: Trials, shown: list[Trial]) -> None:
    """Progress while any is active, and a notice if the day has changed since the first."""
    if any(trial.run.active for trial in shown):
        _watch(trials, shown)
    if shown and not trials.is_on_current_day(shown[0]):
        name = shown[0].run.day_name or "the day"
        notice = f"This compares {name} as it was then. The day now loaded is different."
        st.info(plain(notice), icon=":material/history:")


@st.fragment(run_every=POLL_S)
def _watch(trials: Trials, shown: list[Trial]) -> None:
    active = [trial for trial in shown if trial.run.active]
    live = trials.workspace.runner.progress(active[0].run.id)
    if live is None:
        st.rerun()
    done = len(shown) - len(active)
    words = f"{done + 1} of {len(shown)} · {active[0].label} · {status_words(live)}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.progress(min(1.0, (done + live.fraction) / len(shown)), plain(words))
        st.button("Stop", icon=":material/stop:", on_click=trials.stop)
