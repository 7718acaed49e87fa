"""The paper's three searches, from its first plan, for each weighting."""

from functools import partial
from typing import Any

import numpy as np

from mdgvrp_core.engine.genome import commit
from mdgvrp_core.engine.insertion import no_place, try_new_routes
from mdgvrp_core.engine.jit import entry
from mdgvrp_core.engine.pointers import by_pointer
from mdgvrp_core.engine.state import Indices, State
from mdgvrp_core.methods.published.building import chain_nearest, is_waiting
from mdgvrp_core.methods.published.ialns import Parameters, VnsParameters
from mdgvrp_core.methods.published.ialns.alns import iterate, new_alns
from mdgvrp_core.methods.published.ialns.destroy import DESTROYERS
from mdgvrp_core.methods.published.ialns.repair import REPAIRERS
from mdgvrp_core.methods.published.ialns.vns import Vns, VnsSettings, shake_and_descend
from mdgvrp_core.methods.published.runner import run
from mdgvrp_core.methods.published.thread import PublishedThread, settings
from mdgvrp_core.model.task import Outcome, Task

SAMPLES = 50  # of the operators' weights, over the whole search


def improved_alns(task: Task, parameters: Parameters) -> Outcome:
    return run(task, partial(_drive_alns, parameters, True), make_room=parameters.make_room)


def plain_alns(task: Task, parameters: Parameters) -> Outcome:
    return run(task, partial(_drive_alns, parameters, False), make_room=parameters.make_room)


def vns(task: Task, parameters: VnsParameters) -> Outcome:
    return run(task, partial(_drive_vns, parameters), make_room=parameters.make_room)


def _drive_alns(parameters: Parameters, tabu: bool, thread: PublishedThread) -> None:
    search, samples = new_alns(thread, parameters, tabu), []

    def sample() -> None:
        samples.append([min(1.0, thread.spent()), *search.operators.weight])
        thread.details = {"operator_weights": _history(samples)}

    sample()
    for until in thread.weightings():
        thread.resume(build_first_plan, until)
        search.settings.temperature = 0.0  # so a new cooling begins
        search.ruin.least_detour[:] = np.inf
        for end in thread.split([1] * max(1, round(SAMPLES * (until - thread.spent()))), until):
            thread.advance(iterate, search, end)
            sample()


def _history(samples: list[list[float]]) -> dict[str, Any]:
    fraction, *weights = np.round(samples, 4).T.tolist()
    return {
        "fraction": fraction,
        "destroy": dict(zip(DESTROYERS, weights[: len(DESTROYERS)], strict=True)),
        "repair": dict(zip(REPAIRERS, weights[len(DESTROYERS) :], strict=True)),
    }


def _drive_vns(parameters: VnsParameters, thread: PublishedThread) -> None:
    changed = np.zeros(thread.problem.slots, np.int64)
    for until in thread.weightings():
        thread.resume(build_first_plan, until)
        search = Vns(thread.local, settings(VnsSettings, parameters), changed)
        thread.advance(shake_and_descend, search, until)


def build_first_plan(thread: PublishedThread) -> None:
    _chain_from(thread.state, thread.random.permutation(thread.problem.orders))


@entry
def _chain_from(state: State, orders: Indices) -> None:
    state = by_pointer(state)
    for order in orders:
        if is_waiting(state, order):
            chain_nearest(state, order, try_new_routes(state, order, no_place()))
    commit(state)
