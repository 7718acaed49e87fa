"""One thread's working plan, with the best plans so far and room to draft a change."""

from math import inf
from typing import NamedTuple

import numpy as np

from mdgvrp_core.engine.archive import Archive, new_archive, offer
from mdgvrp_core.engine.borrow import borrow
from mdgvrp_core.engine.genome import load, save
from mdgvrp_core.engine.jit import entry, inline, kernel
from mdgvrp_core.engine.objective import compare_rank, figure, is_feasible, objective
from mdgvrp_core.engine.records import FIGURES, Record, Table, row, table
from mdgvrp_core.engine.state import Genome, Indices, State, empty_genome

LEAST_GAIN = 1e-7  # anything less is rounding

# How good a plan is.
MARK = row("moved", "priority revenue objective", figures=np.dtype((np.float64, FIGURES)))

# A route as it would be after a move. An unassigned order is drafted as a route of slot NOBODY.
DRAFT = row("slot vehicle depot cruise length", "depart")
UNUSED = -2  # the second draft's slot, when a move stays within one route


class Bench(NamedTuple):
    state: State
    archive: Archive
    best: Genome  # since `begin`, under the present weights
    best_mark: Table  # one row
    drafts: Table  # two rows
    stops: Indices  # a row for each draft, and a spare one


def new_bench(state: State, most_plans: int) -> Bench:
    problem, archive = state.problem, new_archive(state, most_plans)
    stops = np.zeros((3, problem.orders), np.int64)
    return Bench(state, archive, empty_genome(problem), table(MARK, 1), table(DRAFT, 2), stops)


@entry
def begin(bench: Bench, genome: Genome) -> None:
    """Make `genome` the working plan, and the best so far."""
    bench = borrow(bench)
    load(bench.state, genome)
    bench.best_mark[0].priority = -1.0
    note(bench)


@kernel
def note(bench: Bench) -> bool:
    """Offer the working plan, which must be feasible, to the front. True if it is a new best."""
    state = bench.state
    offer(state, bench.archive)
    if gap_to(state, bench.best_mark[0]) > -LEAST_GAIN:
        return False
    mark_plan(state, bench.best_mark[0])
    save(state, bench.best)
    return True


@kernel
def gap_to(state: State, mark: Record) -> float:
    """By how much the working plan is worse than a marked one; infinite if their ranks differ."""
    if not is_feasible(state):
        return inf
    rank = compare_rank(state.totals[0], mark)
    return -rank * inf if rank else objective(state) - mark.objective


@kernel
def worsening(state: State, kept_objective: float) -> float:
    """As `gap_to`, against the kept plan."""
    if not is_feasible(state):
        return inf
    rank = compare_rank(state.totals[0], state.totals[1])
    return -rank * inf if rank else objective(state) - kept_objective


@kernel
def mark_plan(state: State, mark: Record) -> None:
    totals = state.totals[0]
    mark.priority, mark.revenue, mark.moved = totals.priority, totals.revenue, totals.moved
    mark.objective = objective(state)
    for axis in range(FIGURES):
        mark.figures[axis] = figure(state, axis)


@inline
def is_better(first: Record, second: Record) -> bool:
    rank = compare_rank(first, second)
    return rank > 0 if rank else first.objective < second.objective - LEAST_GAIN
