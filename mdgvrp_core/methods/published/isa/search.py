"""A cooling for each weighting, from the savings plan or, in the baseline, from a random one."""

from functools import partial
from math import ceil, log

from mdgvrp_core.methods.published.isa import Parameters, SavingsParameters
from mdgvrp_core.methods.published.isa.annealing import SETTINGS, Annealing, anneal
from mdgvrp_core.methods.published.isa.savings import build_by_savings
from mdgvrp_core.methods.published.lane import Lane, settings
from mdgvrp_core.methods.published.runner import run, run_constructor
from mdgvrp_core.model.task import Outcome, Task


def improved_annealing(task: Task, parameters: Parameters) -> Outcome:
    return run(task, partial(_drive, parameters, True), make_room=parameters.make_room)


def plain_annealing(task: Task, parameters: Parameters) -> Outcome:
    return run(task, partial(_drive, parameters, False), make_room=parameters.make_room)


def savings(task: Task, parameters: SavingsParameters) -> Outcome:
    return run_constructor(task, build_by_savings, make_room=parameters.make_room)


def temperatures(parameters: Parameters) -> list[float]:
    steps = ceil(log(parameters.cold / parameters.hot) / log(parameters.cooling))
    return [parameters.hot * parameters.cooling**step for step in range(steps + 1)]


def _drive(parameters: Parameters, improved: bool, lane: Lane) -> None:
    search, schedule = (
        Annealing(lane.bench, settings(SETTINGS, parameters)),
        temperatures(parameters),
    )
    search.settings.improved = improved
    constructor = build_by_savings if improved else partial(Lane.complete, shuffled=True)
    for until in lane.sweep():
        lane.resume(constructor, until)
        for temperature, end in zip(schedule, lane.split([1] * len(schedule), until), strict=False):
            search.settings.temperature = temperature
            lane.advance(anneal, search, end)
