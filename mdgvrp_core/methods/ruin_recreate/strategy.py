"""How the budget is spent: serve all that can be served, then improve one plan or a whole front."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from mdgvrp_core.engine.construct import construct
from mdgvrp_core.methods.ruin_recreate.crew import Crew
from mdgvrp_core.methods.ruin_recreate.parameters import Parameters
from mdgvrp_core.methods.ruin_recreate.population import FOR_FULL_VEHICLES, USUAL, evolve
from mdgvrp_core.methods.ruin_recreate.regions import cool_in_regions
from mdgvrp_core.methods.ruin_recreate.selection import fix_choice, is_choice_pinned, select_orders
from mdgvrp_core.methods.ruin_recreate.sweep import sweep
from mdgvrp_core.methods.ruin_recreate.ties import shorten, tie_share
from mdgvrp_core.methods.ruin_recreate.worker import Worker
from mdgvrp_core.model.plan import Axis
from mdgvrp_core.model.task import Outcome, Routes, Task

# Shares of the budget by which each opening step ends.
SQUEEZED_IN = 0.03
FORCED_IN = 0.2
WARM_UP = 0.015

FEW, MOST_FORCED = 5, 0.25  # orders, and a share of all: with more left out, forcing is futile


def plan(task: Task, parameters: Parameters, known: Sequence[Routes] = ()) -> Outcome:
    """The `known` plans are on the front unless they are beaten."""
    return Crew(task, parameters).follow(partial(_spend, known))


def _spend(known: Sequence[Routes], crew: Crew) -> None:
    weights: dict[Axis, float] = {next(axis for axis in crew.task.axes if axis != "balance"): 1.0}
    crew.hold_back(for_ties := tie_share(crew))
    crew.aim(weights)
    _construct(crew, known)
    _serve_most(crew)
    crew.aim(weights)
    _warm_up(crew)
    if is_choice_pinned(crew):
        fix_choice(crew, weights)
    if len(crew.task.axes) > 1:
        sweep(crew)
    elif not evolve(crew, FOR_FULL_VEHICLES if crew.leaves_out else USUAL):
        cool_in_regions(crew)
    if for_ties:
        crew.hold_back(0.0)
        shorten(crew)


def _construct(crew: Crew, known: Sequence[Routes]) -> None:
    start, first = crew.coding.genome(crew.task.start), crew.workers[0]
    if crew.task.steady:
        crew.coding.hold_in_place(start)
    orders = crew.problem.sites[: crew.problem.orders]
    crew.set_limits(strict=True)
    sequence = np.lexsort((-orders.depot_km, -orders.priority))
    construct(first.state, first.search.archive, start, sequence)
    for routes in known:
        first.begin(crew.coding.genome(routes))  # which offers it to the archive
    first.publish()
    for worker in crew.workers:
        worker.state.hopeless[:] = first.state.hopeless


def _serve_most(crew: Crew) -> None:
    """Try for all within the limits, then by breaking them for a while; and else choose."""
    for strict, until in ((True, SQUEEZED_IN), (False, FORCED_IN)):
        if not crew.serves_all() and (crew.task.steady or _may_all_fit(crew)):
            crew.set_limits(strict=strict)
            _fit_orders_in(crew, until)
    if crew.task.steady:  # its plans also rank by the orders moved, which has no price
        crew.set_limits(strict=not crew.serves_all())
        return
    if not crew.serves_all():
        select_orders(crew)
    crew.set_limits(strict=False, optional=not crew.serves_all())


def _may_all_fit(crew: Crew) -> bool:
    problem, wanted = crew.problem, ~crew.workers[0].state.hopeless
    orders, fleet = problem.sites[: problem.orders][wanted], problem.vehicles
    left_out = crew.left_out().sum()
    minutes = np.minimum(fleet.max_minutes, fleet.shift_end - fleet.shift_start)
    return bool(
        orders.kg.sum() <= problem.fleet_kg
        and orders.m3.sum() <= problem.fleet_m3
        and orders.service.sum() <= fleet["count"] @ minutes
        and np.all(problem.needs[wanted].sum(axis=0) <= problem.supplies.sum(axis=0))
        and (left_out <= FEW + MOST_FORCED * len(orders) or len(problem.closed) > 0)
    )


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
