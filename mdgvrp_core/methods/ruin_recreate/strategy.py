"""How the budget is spent: serve every order first, then improve one plan or a whole front."""

import numpy as np

from mdgvrp_core.engine.construct import construct
from mdgvrp_core.methods.ruin_recreate.crew import Crew
from mdgvrp_core.methods.ruin_recreate.parameters import Parameters
from mdgvrp_core.methods.ruin_recreate.population import evolve, population_size
from mdgvrp_core.methods.ruin_recreate.regions import cool_in_regions
from mdgvrp_core.methods.ruin_recreate.sweep import sweep
from mdgvrp_core.methods.ruin_recreate.worker import Worker
from mdgvrp_core.model.task import Outcome, Task

# Shares of the budget by which each opening step ends.
SQUEEZED_IN = 0.03
FORCED_IN = 0.2
WARM_UP = 0.015


def plan(task: Task, parameters: Parameters) -> Outcome:
    return Crew(task, parameters).follow(_spend)


def _spend(crew: Crew) -> None:
    crew.aim({next(axis for axis in crew.task.axes if axis != "balance"): 1.0})
    _construct(crew)
    _serve_all(crew)
    _warm_up(crew)
    if len(crew.task.axes) > 1:
        sweep(crew)
    elif size := population_size(crew):
        evolve(crew, size)
    else:
        cool_in_regions(crew)


def _construct(crew: Crew) -> None:
    start, first = crew.coding.genome(crew.task.start), crew.workers[0]
    if crew.task.steady:
        crew.coding.hold_in_place(start)
    orders = crew.problem.sites[: crew.problem.orders]
    crew.set_strict(True)
    sequence = np.lexsort((-orders.depot_km, -orders.priority))
    construct(first.state, first.search.archive, start, sequence)
    first.publish()
    for worker in crew.workers:
        worker.state.hopeless[:] = first.state.hopeless


def _serve_all(crew: Crew) -> None:
    """Try within the limits, then by breaking them for a while. They stay hard if neither works."""
    for strict, until in ((True, SQUEEZED_IN), (False, FORCED_IN)):
        if not any(worker.serves_all() for worker in crew.workers):
            crew.set_strict(strict)
            _fit_orders_in(crew, until)
    crew.set_strict(not any(worker.serves_all() for worker in crew.workers))


def _fit_orders_in(crew: Crew, until: float) -> None:
    start, hot = crew.front()[0].genome, crew.parameters.hot

    def fit_in(worker: Worker, _: int) -> None:
        worker.begin(start)
        worker.cool(hot, hot / 4, until, worker.serves_all)

    crew.round(fit_in)


def _warm_up(crew: Crew) -> None:
    """A short cooling: it gives a decent plan to show, and the pace of this machine on this day."""
    start, until = crew.front()[0].genome, min(1.0, crew.spent() + WARM_UP)
    crew.round(lambda worker, _: worker.improve(start, crew.parameters.hot / 4, until))
