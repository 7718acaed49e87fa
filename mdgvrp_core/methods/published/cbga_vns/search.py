"""One population, bred on under each weighting in turn."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from mdgvrp_core.methods.published.cbga_vns import PAPERS_AXES, Parameters
from mdgvrp_core.methods.published.cbga_vns.breeding import breed, new_breeding
from mdgvrp_core.methods.published.runner import run
from mdgvrp_core.methods.published.thread import PublishedThread
from mdgvrp_core.model.task import Outcome, Task

BALANCE_STEPS = 20
SHORTEST_EFFORT = 20  # of the run at β = 0, which begins from nothing; the others have 1


def cbga_vns(task: Task, parameters: Parameters) -> Outcome:
    return run(task, partial(_drive, parameters), make_room=parameters.make_room)


def _drive(parameters: Parameters, thread: PublishedThread) -> None:
    search = new_breeding(thread, parameters)
    is_papers = set(thread.task.axes) == PAPERS_AXES
    for until in (
        _balance_weightings(thread, parameters.most_balance) if is_papers else thread.weightings()
    ):
        thread.resume(partial(PublishedThread.complete, shuffled=True), until)
        marks = search.population.marks
        marks.objective = marks.figures @ thread.state.goal.weights[0]
        search.settings.idle, search.settings.adopts = 0, True
        thread.advance(breed, search, until)


def _balance_weightings(thread: PublishedThread, most: float) -> Iterator[float]:
    """The paper's own weights, α × km + β × balance, which are not scaled."""
    ends = thread.split([SHORTEST_EFFORT] + [1] * BALANCE_STEPS, 1.0)
    for beta, until in zip(np.linspace(0, most, BALANCE_STEPS + 1), ends, strict=False):
        thread.aim({"km": 1 - beta, "balance": beta})
        yield until
