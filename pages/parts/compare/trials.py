"""A set of background runs that are compared with each other. The desk remembers them."""

from dataclasses import dataclass, replace

import streamlit as st

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.result import Result
from mdgvrp_core.runs.choice import Choice
from mdgvrp_core.runs.desk import Desk
from mdgvrp_core.runs.records import Request, Run
from pages.parts import navigation
from pages.parts.front_chart import Point
from pages.parts.own_plan import own_plan
from pages.parts.progress import status_words
from pages.parts.text import plain

POLL_S = 0.5


@dataclass(frozen=True)
class Trial:
    label: str
    assumptions: str
    run: Run
    result: Result | None  # only once it has had all its time: less would be no fair comparison

    @property
    def trouble(self) -> str:
        """Why it ended without a result; blank if it has one, or may yet."""
        if self.result or self.run.active:
            return ""
        return self.run.message or "Stopped before its time was up."


class Trials:
    def __init__(self, desk: Desk, key: str) -> None:
        self.desk, self.key = desk, key

    def all(self) -> list[Trial]:
        runner, trials = self.desk.runner, []
        for run_id, label, assumptions in self.desk.recall(self.key, []):
            if run := runner.run(run_id):
                result = runner.result(run_id) if run.status == "finished" else None
                trials.append(Trial(label, assumptions, run, result))
        return trials

    def add(self, day: Day, request: Request, label: str, assumptions: str = "") -> None:
        run = self.desk.trial(day, request)
        entry = [run.id, label, assumptions]
        self.desk.remember(self.key, [*self.desk.recall(self.key, []), entry])

    def remove(self, *trials: Trial) -> None:
        """A trial that was adopted stays in History."""
        gone = {trial.run.id for trial in trials}
        entries = self.desk.recall(self.key, [])
        self.desk.remember(self.key, [entry for entry in entries if entry[0] not in gone])
        for run in filter(None, map(self.desk.runner.run, reversed([t.run.id for t in trials]))):
            if run.active:
                self.desk.runner.stop(run.id)
            elif not run.listed:
                self.desk.runner.delete(run.id)

    def stop(self) -> None:
        for trial in reversed(self.all()):  # the queue first, so that none of it starts
            self.desk.runner.stop(trial.run.id)

    def day_of(self, trial: Trial) -> Day | None:
        return self.desk.runner.store.day(trial.run.id)

    def is_on_the_desks_day(self, trial: Trial) -> bool:
        theirs, ours = self.day_of(trial), self.desk.day
        if theirs and ours.settings.osrm_url:  # the trial's roads were measured, or estimated
            settings = replace(ours.settings, osrm_url=theirs.settings.osrm_url)
            ours = replace(ours, road_table=theirs.road_table, settings=settings)
        return theirs is ours or theirs == ours

    def keep(self, trial: Trial) -> None:
        """List it in History, where it outlasts this comparison."""
        self.desk.runner.store.update(trial.run.id, listed=True)

    def adopt(self, trial: Trial, choice: Choice | None = None) -> None:
        """Make it the desk's run, and go to the Plan page."""
        self.desk.open(trial.run.id)
        if choice:
            self.desk.choose(choice)
        st.switch_page(navigation.script("plan"))


def legend(label: str, result: Result) -> str:
    left_out = len(result.plans[0].unassigned)
    return f"{label}: {left_out:,} unserved" if left_out else label


def todays_mark(trials: Trials, trial: Trial) -> dict[str, Point]:
    """The planner's own routes as a point beside the trial's front, if they are of its day."""
    if not (trial.result and trials.is_on_the_desks_day(trial)):
        return {}
    today, axes = own_plan(trial.result.day), trial.result.axes
    return {"Today": (today.figure(axes[0]), today.figure(axes[-1]))} if today else {}


def show_status(trials: Trials, shown: list[Trial]) -> None:
    """Progress while any is active, and a notice if the day has changed since the first."""
    if any(trial.run.active for trial in shown):
        _watch(trials, shown)
    if shown and not trials.is_on_the_desks_day(shown[0]):
        name = shown[0].run.day_name or "the day"
        notice = f"This compares {name} as it was then. The day now loaded is different."
        st.info(plain(notice), icon=":material/history:")


@st.fragment(run_every=POLL_S)
def _watch(trials: Trials, shown: list[Trial]) -> None:
    active = [trial for trial in shown if trial.run.active]
    live = trials.desk.runner.progress(active[0].run.id)
    if live is None:
        st.rerun()
    done = len(shown) - len(active)
    words = f"{done + 1} of {len(shown)} · {active[0].label} · {status_words(live)}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.progress(min(1.0, (done + live.fraction) / len(shown)), plain(words))
        st.button("Stop", icon=":material/stop:", on_click=trials.stop)
