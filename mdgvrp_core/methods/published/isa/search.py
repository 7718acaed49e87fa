"""Coolings for each weighting, from the savings plan or, in the baseline, from a random one."""

from dataclasses import replace
from functools import partial
from itertools import count
from math import ceil, log

from mdgvrp_core.methods.published.isa import Parameters, SavingsParameters
from mdgvrp_core.methods.published.isa.annealing import (
    MOVES_AN_ITERATION,
    SaSettings,
    SimulatedAnnealing,
    anneal,
)
from mdgvrp_core.methods.published.isa.savings import build_by_savings
from mdgvrp_core.methods.published.runner import run, run_constructor
from mdgvrp_core.methods.published.thread import PublishedThread, settings
from mdgvrp_core.model.task import Outcome, Task

HOT_EVERY = 6  # coolings; those between begin warm, which reshapes routes but keeps the fleet


def improved_annealing(task: Task, parameters: Parameters) -> Outcome:
    return run(task, partial(_drive, parameters, True), make_room=parameters.make_room)


def plain_annealing(task: Task, parameters: Parameters) -> Outcome:
    return run(task, partial(_drive, parameters, False), make_room=parameters.make_room)


def savings(task: Task, parameters: SavingsParameters) -> Outcome:
    return run_constructor(task, build_by_savings, make_room=parameters.make_room)


def temperatures(parameters: Parameters) -> list[float]:
    steps = ceil(log(parameters.cold / parameters.hot) / log(parameters.cooling))
    return [parameters.hot * parameters.cooling**step for step in range(steps + 1)]


def _drive(parameters: Parameters, improved: bool, thread: PublishedThread) -> None:
    search = SimulatedAnnealing(thread.local, settings(SaSettings, parameters))
    search.settings.improved = improved
    constructor = build_by_savings if improved else partial(PublishedThread.complete, shuffled=True)
    for until in thread.weightings():
        thread.resume(constructor, until)
        for cooling in count() if parameters.reheats else range(1):
            if thread.spent() >= until:
                break
            hot = min(parameters.warm, parameters.hot) if cooling % HOT_EVERY else parameters.hot
            _cool(thread, search, replace(parameters, hot=hot), until)
            thread.begin(thread.best_known())


def _cool(
    thread: PublishedThread, search: SimulatedAnnealing, parameters: Parameters, until: float
) -> None:
    """Each temperature gets its moves, or an even share of the budget if that is less."""
    schedule = temperatures(parameters)
    most = ceil(parameters.moves * thread.problem.orders / MOVES_AN_ITERATION)
    for temperature, end in zip(schedule, thread.split([1] * len(schedule), until), strict=False):
        search.settings.temperature = temperature
        thread.advance(anneal, search, end, most)
