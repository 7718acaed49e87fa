"""The paper's three searches, from its first plan, for each weighting."""

from functools import partial
from typing import Any

import numpy as np

from mdgvrp_core.methods.published.ialns import Parameters, VnsParameters
from mdgvrp_core.methods.published.ialns.alns import iterate, new_alns
from mdgvrp_core.methods.published.ialns.destroy import DESTROYERS
from mdgvrp_core.methods.published.ialns.first_plan import build_first_plan
from mdgvrp_core.methods.published.ialns.repair import REPAIRERS
from mdgvrp_core.methods.published.ialns.vns import SETTINGS, Vns, shake_and_descend
from mdgvrp_core.methods.published.lane import Lane, settings
from mdgvrp_core.methods.published.runner import run
from mdgvrp_core.model.task import Outcome, Task

SAMPLES = 50  # of the operators' weights, over the whole search


def improved_alns(task: Task, parameters: Parameters) -> Outcome:
    return run(task, partial(_drive_alns, parameters, True), make_room=parameters.make_room)


def plain_alns(task: Task, parameters: Parameters) -> Outcome:
    return run(task, partial(_drive_alns, parameters, False), make_room=parameters.make_room)


def vns(task: Task, parameters: VnsParameters) -> Outcome:
    return run(task, partial(_drive_vns, parameters), make_room=parameters.make_room)


def _drive_alns(parameters: Parameters, tabu: bool, lane: Lane) -> None:
    search, samples = new_alns(lane, parameters, tabu), []

    def sample() -> None:
        samples.append([min(1.0, lane.spent()), *search.operators.weight])
        lane.details = {"operator_weights": _history(samples)}

    sample()
    for until in lane.sweep():
        lane.resume(build_first_plan, until)
        search.settings.temperature = 0.0  # so a new cooling begins
        search.ruin.least_detour[:] = np.inf
        for end in lane.split([1] * max(1, round(SAMPLES * (until - lane.spent()))), until):
            lane.advance(iterate, search, end)
            sample()


def _history(samples: list[list[float]]) -> dict[str, Any]:
    fraction, *weights = np.round(samples, 4).T.tolist()
    return {
        "fraction": fraction,
        "destroy": dict(zip(DESTROYERS, weights[: len(DESTROYERS)], strict=True)),
        "repair": dict(zip(REPAIRERS, weights[len(DESTROYERS) :], strict=True)),
    }


def _drive_vns(parameters: VnsParameters, lane: Lane) -> None:
    changed = np.zeros(lane.problem.slots, np.int64)
    for until in lane.sweep():
        lane.resume(build_first_plan, until)
        search = Vns(lane.bench, settings(SETTINGS, parameters), changed)
        lane.advance(shake_and_descend, search, until)
