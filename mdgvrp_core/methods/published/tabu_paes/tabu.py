"""One tabu run.

An iteration scans the moves that are not tabu. It takes the first that dominates the working plan
or enters the archive; failing that the best by the weights, even if that is worse than the plan.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from mdgvrp_core.engine.borrow import borrow
from mdgvrp_core.engine.chance import below
from mdgvrp_core.engine.genome import keep, load, save, undo
from mdgvrp_core.engine.jit import entry, inline, kernel
from mdgvrp_core.engine.objective import figure
from mdgvrp_core.engine.records import NOBODY, Record, Table, row, table
from mdgvrp_core.engine.state import Genome, Indices, State
from mdgvrp_core.methods.published.bench import (
    LEAST_GAIN,
    MARK,
    Bench,
    gap_to,
    is_better,
    mark_plan,
)
from mdgvrp_core.methods.published.drafts import apply_drafts, least_worsening
from mdgvrp_core.methods.published.lane import settings
from mdgvrp_core.methods.published.moves import (
    PARTNERS,
    draft_fleet_move,
    draft_relocation,
    draft_swap,
)
from mdgvrp_core.methods.published.tabu_paes import Parameters
from mdgvrp_core.methods.published.tabu_paes.paes import file_plan

SWAP, BEHIND, AHEAD, FLEET = range(4)
LONGEST_SCAN = 300_000  # stops on the routes tried, so that a large day still moves on

SETTINGS = row("patience archive_size relocate fleet_moves iteration idle")

# The best move of a scan, and the pair that taking it makes tabu.
CHOICE = row("found first second", "worsening")


class Tabu(NamedTuple):
    bench: Bench
    settings: Table  # one row
    pairs: Indices  # the tabu list, a ring with a row for each of the last iterations
    present: Table  # one row: the working plan's mark
    choice: Table  # one row
    chosen: Genome


def new_tabu(bench: Bench, parameters: Parameters) -> Tabu:
    pairs = np.full((parameters.tabu_length, 2), NOBODY, np.int64)
    rows = settings(SETTINGS, parameters), pairs, table(MARK, 1), table(CHOICE, 1)
    return Tabu(bench, *rows, bench.best.copy())


@entry
def iterate(search: Tabu, iterations: int) -> int:
    search = borrow(search)
    bench, settings, present = search.bench, search.settings[0], search.present[0]
    mark_plan(bench.state, present)
    for done in range(iterations):
        if settings.idle >= settings.patience:
            return done
        _move(search)
        forbid(search.pairs, settings.iteration, search.choice[0].first, search.choice[0].second)
        settings.iteration, settings.idle = settings.iteration + 1, settings.idle + 1
        mark_plan(bench.state, present)
        if is_better(present, bench.best_mark[0]):
            bench.best_mark[0], settings.idle = present, 0
    return iterations


@inline
def forbid(pairs: Indices, iteration: int, first: int, second: int) -> None:
    if len(pairs):
        pairs[iteration % len(pairs), 0] = min(first, second)
        pairs[iteration % len(pairs), 1] = max(first, second)


@inline
def is_tabu(pairs: Indices, first: int, second: int) -> bool:
    low, high, listed = min(first, second), max(first, second), False
    for index in range(len(pairs)):
        listed |= (pairs[index, 0] == low) & (pairs[index, 1] == high)
    return listed


@inline
def _move(search: Tabu) -> None:
    state, choice, near = search.bench.state, search.choice[0], search.bench.state.problem.near
    orders, partners = len(near), min(PARTNERS, near.shape[1] - 1)
    choice.found, choice.first, choice.second, choice.worsening = False, NOBODY, NOBODY, inf
    order, route_size = below(state, orders), 1 + orders // max(1, state.totals[0].routes)
    for _ in range(min(orders, 1 + LONGEST_SCAN // (4 * PARTNERS * route_size))):
        order = order + 1 if order + 1 < orders else 0
        for rank in range(partners + 1):
            for kind in range(4):
                if _is_listed(search, kind, order, rank) and _try(search, kind, order, rank):
                    keep(state)
                    return
    if choice.found:
        load(state, search.chosen)


@inline
def _is_listed(search: Tabu, kind: int, order: int, rank: int) -> bool:
    """Whether the scan includes this move of `order` with its `rank`th neighbour, itself at 0."""
    state, settings = search.bench.state, search.settings[0]
    if kind == FLEET:
        return settings.fleet_moves and rank < 4
    other = state.problem.near[order, rank]
    if kind == SWAP:
        return order < other
    leads_route = state.visits[other].previous >= state.problem.orders
    return settings.relocate and rank > 0 and (kind == BEHIND or leads_route)


@kernel
def _try(search: Tabu, kind: int, order: int, rank: int) -> bool:
    """Rate one move. True if it is to be taken at once, and it then stays applied."""
    bench, state, choice = search.bench, search.bench.state, search.choice[0]
    made, undone = _draft(bench, kind, order, state.problem.near[order, rank])
    if made == NOBODY or is_tabu(search.pairs, order, made) or least_worsening(bench) == inf:
        return False
    apply_drafts(bench)
    worsening = gap_to(state, search.present[0])
    if worsening < inf and abs(worsening) > LEAST_GAIN:
        filed = file_plan(state, bench.archive, search.settings[0].archive_size)
        if filed or worsening == -inf or _dominates(state, search.present[0]):
            choice.first, choice.second = order, undone
            return True
        if worsening < choice.worsening:
            choice.found, choice.worsening = True, worsening
            choice.first, choice.second = order, undone
            save(state, search.chosen)
    undo(state)
    return False


@inline
def _draft(bench: Bench, kind: int, order: int, other: int) -> tuple[int, int]:
    """Gives what the move pairs `order` with, or NOBODY, and what taking it back would.

    For a swap that is the other order; for a relocation, the node that it comes to follow; for a
    fleet move, a number that stands for the vehicle.
    """
    visits = bench.state.visits
    if kind == SWAP:
        draft_swap(bench, order, other)
        return other, other
    if kind == FLEET:
        slot = visits[order].route
        if not draft_fleet_move(bench, order):
            return NOBODY, NOBODY
        side = int(slot == NOBODY or bench.drafts[0].length < bench.state.routes[slot].size)
        old = bench.state.routes[slot].vehicle
        return len(visits) + bench.drafts[side].vehicle, len(visits) + old
    draft_relocation(bench, order, other, kind == BEHIND)
    return other if kind == BEHIND else visits[other].previous, visits[order].previous


@inline
def _dominates(state: State, mark: Record) -> bool:
    goal = state.goal[0]
    first = figure(state, goal.first_axis) - mark.figures[goal.first_axis]
    second = figure(state, goal.second_axis) - mark.figures[goal.second_axis]
    return max(first, second) <= 0 and min(first, second) < -LEAST_GAIN
