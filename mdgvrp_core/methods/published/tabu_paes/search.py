"""Tabu runs from a nearest-neighbour plan, all of which feed one archive."""

from dataclasses import replace
from functools import partial

import numpy as np

from mdgvrp_core.methods.published.runner import run, run_constructor
from mdgvrp_core.methods.published.tabu_paes import NearestParameters, Parameters
from mdgvrp_core.methods.published.tabu_paes.nearest import build_by_nearest
from mdgvrp_core.methods.published.tabu_paes.tabu import iterate, new_tabu
from mdgvrp_core.methods.published.thread import PublishedThread
from mdgvrp_core.model.task import Outcome, Task


def tabu_paes(task: Task, parameters: Parameters) -> Outcome:
    task = replace(task, most_plans=min(task.most_plans, parameters.archive_size))
    return run(task, partial(_drive, parameters), make_room=parameters.make_room)


def nearest(task: Task, parameters: NearestParameters) -> Outcome:
    return run_constructor(task, build_by_nearest, make_room=parameters.make_room)


def _drive(parameters: Parameters, thread: PublishedThread) -> None:
    if len(thread.task.axes) == 1:  # to dominate is then simply to be better
        thread.state.goal.second_axis = thread.state.goal.first_axis
    parameters = replace(parameters, archive_size=thread.task.most_plans)
    for until in thread.weightings():
        thread.resume(build_by_nearest, until)
        fruitless = 0
        while True:
            before = thread.best_known()
            if thread.advance(iterate, new_tabu(thread.local, parameters), until):
                break
            fruitless = fruitless + 1 if np.array_equal(before, thread.best_known()) else 0
            if fruitless >= parameters.restarts:
                break
            if fruitless % 2:
                thread.build(partial(build_by_nearest, shuffled=True), until)
            else:
                thread.begin(thread.best_known())
