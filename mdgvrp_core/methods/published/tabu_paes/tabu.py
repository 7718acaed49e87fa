"""One tabu run.

An iteration scans the moves that are not tabu. It takes the first that dominates the working plan
or enters the archive; failing that the best by the weights, even if that is worse than the plan.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from mdgvrp_core.engine.genome import commit, load_plan, save_plan, undo
from mdgvrp_core.engine.jit import entry, inline, kernel
from mdgvrp_core.engine.objective import figure
from mdgvrp_core.engine.pointers import by_pointer
from mdgvrp_core.engine.random_numbers import random_below
from mdgvrp_core.engine.records import NOBODY, Record, Records, new_records
from mdgvrp_core.engine.state import Genome, Indices, State
from mdgvrp_core.methods.published.local_search import (
    LEAST_GAIN,
    LocalSearch,
    Mark,
    gap_to,
    is_better,
    mark_plan,
)
from mdgvrp_core.methods.published.moves import (
    PARTNERS,
    propose_fleet_move,
    propose_relocation,
    propose_swap,
)
from mdgvrp_core.methods.published.proposals import apply_proposals, least_worsening
from mdgvrp_core.methods.published.tabu_paes import Parameters
from mdgvrp_core.methods.published.tabu_paes.paes import file_plan
from mdgvrp_core.methods.published.thread import settings

SWAP, BEHIND, AHEAD, FLEET = range(4)
LONGEST_SCAN = 300_000  # stops on the routes tried, so that a large day still moves on


class TabuSettings(Record):
    """The parameters by name, and the search's counters."""

    relocate: bool
    fleet_moves: bool
    patience: int
    archive_size: int
    iteration: int
    idle: int


# The best move of a scan, and the pair that taking it makes tabu.


class ChosenMove(Record):
    found: bool
    first: int
    second: int
    worsening: float


class Tabu(NamedTuple):
    local: LocalSearch
    settings: Records[TabuSettings]  # one row
    pairs: Indices  # the tabu list, a ring with a row for each of the last iterations
    present: Records[Mark]  # one row: the working plan's mark
    choice: Records[ChosenMove]  # one row
    chosen: Genome


def new_tabu(local: LocalSearch, parameters: Parameters) -> Tabu:
    pairs = np.full((parameters.tabu_length, 2), NOBODY, np.int64)
    rows = (
        settings(TabuSettings, parameters),
        pairs,
        new_records(Mark, 1),
        new_records(ChosenMove, 1),
    )
    return Tabu(local, *rows, local.best.copy())


@entry
def iterate(search: Tabu, iterations: int) -> int:
    search = by_pointer(search)
    local, settings, present = search.local, search.settings[0], search.present[0]
    mark_plan(local.state, present)
    for done in range(iterations):
        if settings.idle >= settings.patience:
            return done
        _move(search)
        forbid(search.pairs, settings.iteration, search.choice[0].first, search.choice[0].second)
        settings.iteration, settings.idle = settings.iteration + 1, settings.idle + 1
        mark_plan(local.state, present)
        if is_better(present, local.best_mark[0]):
            local.best_mark[0], settings.idle = present, 0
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
    state, choice, near = search.local.state, search.choice[0], search.local.state.problem.near
    orders, partners = len(near), min(PARTNERS, near.shape[1] - 1)
    choice.found, choice.first, choice.second, choice.worsening = False, NOBODY, NOBODY, inf
    order, route_size = random_below(state, orders), 1 + orders // max(1, state.totals[0].routes)
    for _ in range(min(orders, 1 + LONGEST_SCAN // (4 * PARTNERS * route_size))):
        order = order + 1 if order + 1 < orders else 0
        for rank in range(partners + 1):
            for kind in range(4):
                if _is_listed(search, kind, order, rank) and _try(search, kind, order, rank):
                    commit(state)
                    return
    if choice.found:
        load_plan(state, search.chosen)


@inline
def _is_listed(search: Tabu, kind: int, order: int, rank: int) -> bool:
    """Whether the scan includes this move of `order` with its `rank`th neighbour, itself at 0."""
    state, settings = search.local.state, search.settings[0]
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
    local, state, choice = search.local, search.local.state, search.choice[0]
    made, undone = _proposal(local, kind, order, state.problem.near[order, rank])
    if made == NOBODY or is_tabu(search.pairs, order, made) or least_worsening(local) == inf:
        return False
    apply_proposals(local)
    worsening = gap_to(state, search.present[0])
    if worsening < inf and abs(worsening) > LEAST_GAIN:
        filed = file_plan(state, local.archive, search.settings[0].archive_size)
        if filed or worsening == -inf or _dominates(state, search.present[0]):
            choice.first, choice.second = order, undone
            return True
        if worsening < choice.worsening:
            choice.found, choice.worsening = True, worsening
            choice.first, choice.second = order, undone
            save_plan(state, search.chosen)
    undo(state)
    return False


@inline
def _proposal(local: LocalSearch, kind: int, order: int, other: int) -> tuple[int, int]:
    """Gives what the move pairs `order` with, or NOBODY, and what taking it back would.

    For a swap that is the other order; for a relocation, the node that it comes to follow; for a
    fleet move, a number that stands for the vehicle.
    """
    visits = local.state.visits
    if kind == SWAP:
        propose_swap(local, order, other)
        return other, other
    if kind == FLEET:
        slot = visits[order].route
        if not propose_fleet_move(local, order):
            return NOBODY, NOBODY
        side = int(slot == NOBODY or local.proposals[0].length < local.state.routes[slot].size)
        old = local.state.routes[slot].vehicle
        return len(visits) + local.proposals[side].vehicle, len(visits) + old
    propose_relocation(local, order, other, kind == BEHIND)
    return other if kind == BEHIND else visits[other].previous, visits[order].previous


@inline
def _dominates(state: State, mark: Mark) -> bool:
    goal = state.goal[0]
    first = figure(state, goal.first_axis) - mark.figures[goal.first_axis]
    second = figure(state, goal.second_axis) - mark.figures[goal.second_axis]
    return max(first, second) <= 0 and min(first, second) < -LEAST_GAIN
