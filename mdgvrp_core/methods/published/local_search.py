"""One thread's working plan, with the best plans so far and room to propose a change."""

from math import inf
from typing import NamedTuple

import numpy as np

from mdgvrp_core.engine.archive import Archive, offer
from mdgvrp_core.engine.genome import load_plan, save_plan
from mdgvrp_core.engine.jit import entry, inline, kernel
from mdgvrp_core.engine.objective import compare_rank, figure, is_feasible, objective
from mdgvrp_core.engine.pointers import by_pointer
from mdgvrp_core.engine.records import (
    FIGURES,
    NOBODY,
    ByFigure,
    ByUnit,
    Ranked,
    Record,
    Records,
    new_records,
)
from mdgvrp_core.engine.state import Genome, Indices, State, empty_genome

LEAST_GAIN = 1e-7  # anything less is rounding
UNUSED = -2  # the second proposal's slot, when a move stays within one route


class Mark(Ranked):
    """How good a plan is."""

    objective: float
    figures: ByFigure


class Proposal(Record):
    """A route as it would be after a move. An unassigned order is one of slot NOBODY."""

    slot: int
    vehicle: int
    depot: int
    cruise: int
    length: int
    opener: int  # of the first proposal: an order whose reload changes, or NOBODY
    reload: int
    depart: float
    load: ByUnit


class LocalSearch(NamedTuple):
    state: State
    archive: Archive
    best: Genome  # since `begin`, under the present weights
    best_mark: Records[Mark]  # one row
    proposals: Records[Proposal]  # two rows
    stops: Indices  # a row for each proposal, and a spare one


def new_local_search(state: State, archive: Archive) -> LocalSearch:
    problem = state.problem
    stops = np.zeros((3, problem.orders), np.int64)
    proposals = new_records(Proposal, 2)
    proposals.opener = NOBODY
    return LocalSearch(
        state, archive, empty_genome(problem), new_records(Mark, 1), proposals, stops
    )


@entry
def begin(local: LocalSearch, genome: Genome) -> None:
    """Make `genome` the working plan, and the best so far."""
    local = by_pointer(local)
    load_plan(local.state, genome)
    local.best_mark[0].priority = -1.0
    note(local)


@kernel
def note(local: LocalSearch) -> bool:
    """Offer the working plan, which must be feasible, to the front. True if it is a new best."""
    state = local.state
    offer(state, local.archive)
    if gap_to(state, local.best_mark[0]) > -LEAST_GAIN:
        return False
    mark_plan(state, local.best_mark[0])
    save_plan(state, local.best)
    return True


@kernel
def gap_to(state: State, mark: Mark) -> float:
    """By how much the working plan is worse than a marked one; infinite if their ranks differ."""
    if not is_feasible(state):
        return inf
    rank = compare_rank(state.totals[0], mark)
    return -rank * inf if rank else objective(state) - mark.objective


@kernel
def worsening(state: State, committed_objective: float) -> float:
    """As `gap_to`, against the committed plan."""
    if not is_feasible(state):
        return inf
    rank = compare_rank(state.totals[0], state.totals[1])
    return -rank * inf if rank else objective(state) - committed_objective


@kernel
def mark_plan(state: State, mark: Mark) -> None:
    totals = state.totals[0]
    mark.priority, mark.revenue, mark.moved = totals.priority, totals.revenue, totals.moved
    mark.objective = objective(state)
    for axis in range(FIGURES):
        mark.figures[axis] = figure(state, axis)


@inline
def is_better(first: Mark, second: Mark) -> bool:
    rank = compare_rank(first, second)
    return rank > 0 if rank else first.objective < second.objective - LEAST_GAIN
