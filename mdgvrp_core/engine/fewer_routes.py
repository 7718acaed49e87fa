"""Doing with one vehicle less (Christiaens and Vanden Berghe 2020).

A route is dissolved, and within hard limits its orders compete for the room on the others. Each
counts the iterations that it has been left out for, and those that are hardest to place win.
"""

from math import inf

from mdgvrp_core.engine.archive import Archive, offer
from mdgvrp_core.engine.editing import is_waiting, queue
from mdgvrp_core.engine.genome import commit, undo
from mdgvrp_core.engine.jit import entry, inline
from mdgvrp_core.engine.objective import is_feasible
from mdgvrp_core.engine.pointers import by_pointer
from mdgvrp_core.engine.random_numbers import random_below, with_probability
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.recreate import recreate
from mdgvrp_core.engine.ruin import remove_route, remove_strings
from mdgvrp_core.engine.state import Indices, State, anchor_of

MEAN_REMOVED, LONGEST_STRING, BLINK = 10.0, 10, 0.01
NEAR_WAITING_CHANCE = 0.5  # that the ruin is around an order that waits


@entry
def spare_vehicles(state: State, archive: Archive, absences: Indices, iterations: int) -> int:
    """Go on from the working plan. Gives the iterations run: fewer, once one route is left."""
    state, archive = by_pointer(state), by_pointer(archive)
    for done in range(iterations):
        waiting, absent, seed = _count_waiting(state, absences, 1)
        if waiting == 0:
            offer(state, archive)
            if state.totals[0].routes <= 1:
                return done
            remove_route(state, _easiest_route(state, absences))
            commit(state)
            state.goal[0].most_routes = state.totals[0].routes
            continue
        if not with_probability(state, NEAR_WAITING_CHANCE):
            seed = random_below(state, state.problem.orders)
        for order in range(state.problem.orders):
            if is_waiting(state, order):
                queue(state, order)
        remove_strings(state, seed, MEAN_REMOVED, LONGEST_STRING)
        recreate(state, BLINK, False)
        still_waiting, still_absent, _ = _count_waiting(state, absences, 0)
        if is_feasible(state) and (still_waiting < waiting or still_absent <= absent):
            commit(state)
        else:
            undo(state)
    return iterations


@inline
def _count_waiting(state: State, absences: Indices, more: int) -> tuple[int, int, int]:
    """Add `more` to their absences. Gives their number, all their absences, and any one of them."""
    count, absent, chosen = 0, 0, NOBODY
    for order in range(state.problem.orders):
        if is_waiting(state, order):
            absences[order] += more
            count, absent = count + 1, absent + absences[order]
            chosen = order if random_below(state, count) == 0 else chosen
    return count, absent, chosen


@inline
def _easiest_route(state: State, absences: Indices) -> int:
    easiest, least = NOBODY, inf
    for slot in range(state.problem.slots):
        order, total = state.visits[anchor_of(state, slot)].next, state.routes[slot].size
        for _ in range(state.routes[slot].size):
            order, total = state.visits[order].next, total + absences[order]
        if 0 < total < least:
            easiest, least = slot, total
    return easiest
