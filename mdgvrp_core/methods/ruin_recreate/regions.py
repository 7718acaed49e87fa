"""One best plan on a tight budget: a single cooling, which the threads share out by region.

Each round cuts the routes into regions along another direction. A worker changes only its own,
with a share of the spare vehicles and stock, so that the parts always fit together again.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.engine.problem import Problem
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.state import GENES_PER_ROUTE, Genome, Indices
from mdgvrp_core.methods.ruin_recreate.crew import Crew
from mdgvrp_core.methods.ruin_recreate.worker import Worker

ROUND_STEPS = 4  # iterations for each order, so that a round reaches them all
LEAST_ROUNDS, MOST_ROUNDS = 8, 80
LEAST_ROUTES = 4  # in a region
SETTLING_TRIES = 40
SETTLING_ITERATIONS = 10


class Division(NamedTuple):
    regions: int
    of_slots: Indices
    of_orders: Indices  # NOBODY for an unassigned one
    spare: NDArray[np.int64]  # by region and vehicle


def cool_in_regions(crew: Crew) -> None:
    parameters, first, plan = crew.parameters, crew.workers[0], crew.front()[0].genome
    if crew.leaves_out or crew.task.steady or _count_regions(crew, plan) < 2:
        crew.round(lambda worker, _: worker.improve(plan, parameters.hot, 1.0))
        return
    rounds = min(max(int(crew.steps_per_order() / ROUND_STEPS), LEAST_ROUNDS), MOST_ROUNDS)
    temperatures = np.geomspace(parameters.hot, parameters.cold, rounds + 1).tolist()
    for number, until in enumerate(np.linspace(crew.spent(), 1, rounds + 1)[1:].tolist()):
        if crew.spent() >= until and not crew.task.iterations:
            continue
        first.begin(plan)
        division = _divide(first, max(1, _count_regions(crew, plan)))
        heat = temperatures[number], temperatures[number + 1]
        parts = crew.round(partial(_cool_region, plan, division, heat, until))
        plan = _join(division, parts)
    first.begin(plan)  # which offers it to the archive
    first.publish()


def _count_regions(crew: Crew, plan: Genome) -> int:
    problem = crew.problem
    routes = np.count_nonzero(plan[problem.orders :][: problem.slots] < problem.orders)
    return min(len(crew.workers), int(routes) // LEAST_ROUTES)


def _divide(worker: Worker, regions: int) -> Division:
    """Share out the plan that `worker` has just begun from."""
    state, problem = worker.state, worker.state.problem
    slot_of = state.visits["route"][: problem.orders]
    sizes = state.routes["size"][: problem.slots]
    of_slots = np.arange(problem.slots) % regions
    for region, slots in enumerate(_bisect(worker, np.flatnonzero(sizes), regions)):
        of_slots[slots] = region
    turns = np.arange(regions)[:, None] + worker.random.integers(regions, size=len(state.spare))
    spare = (state.spare + turns % regions) // regions
    return Division(regions, of_slots, np.where(slot_of < 0, NOBODY, of_slots[slot_of]), spare)


def _bisect(worker: Worker, slots: Indices, regions: int) -> list[Indices]:
    """Cut the routes in `slots` into groups of neighbours with about as many stops each."""
    if regions == 1 or len(slots) < regions:
        return [slots]
    state = worker.state
    slot_of = state.visits["route"][: state.problem.orders]
    sizes, lean = state.routes["size"], _random_direction(worker, state.problem)
    centres = np.bincount(slot_of + 1, lean, len(sizes) + 1)[1:][slots] / sizes[slots]
    slots = slots[np.argsort(centres, kind="stable")]
    stops, fewer = np.cumsum(sizes[slots]), regions // 2
    cut = np.abs(stops - stops[-1] * fewer / regions).argmin() + 1
    return _bisect(worker, slots[:cut], fewer) + _bisect(worker, slots[cut:], regions - fewer)


def _random_direction(worker: Worker, problem: Problem) -> NDArray[np.float32]:
    """For each order, how much nearer it is to one random order than to another."""
    one, other = worker.random.integers(problem.orders, size=2)
    return problem.km[one, : problem.orders] - problem.km[other, : problem.orders]


def _cool_region(
    plan: Genome,
    division: Division,
    heat: tuple[float, float],
    until: float,
    worker: Worker,
    region: int,
) -> Genome:
    own, state = np.flatnonzero(division.of_orders == region), worker.state
    if not len(own):
        return plan
    worker.begin(plan)
    worker.search.focus[: len(own)], worker.search.annealing["focused"] = own, len(own)
    state.routes["frozen"][:-1] = division.of_slots != region
    state.spare[:] = division.spare[region]
    state.stock[:] /= division.regions
    worker.cool(*heat, until)
    part = _settle(worker, is_last=until >= 1)
    state.routes["frozen"] = False
    return part


def _settle(worker: Worker, is_last: bool) -> Genome:
    """A plan within the limits: the working one once it is, and failing that the best."""
    totals = worker.state.totals
    for _ in range(0 if is_last else SETTLING_TRIES):
        if totals["broken"][0] + totals["overdrawn"][0] == 0:
            return worker.state.kept.copy()
        worker.anneal(SETTLING_ITERATIONS)
    return worker.best().genome


def _join(division: Division, parts: list[Genome]) -> Genome:
    slots = division.of_slots
    owners = np.concatenate([division.of_orders, slots, slots.repeat(GENES_PER_ROUTE)])
    return np.array(parts)[np.maximum(owners, 0), np.arange(len(owners))]
