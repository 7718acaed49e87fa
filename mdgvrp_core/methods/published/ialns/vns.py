"""The paper's variable neighbourhood search: five ever stronger shakes, then 2-opt or swaps."""

from math import inf
from typing import NamedTuple

from mdgvrp_core.engine.editing import reverse
from mdgvrp_core.engine.genome import commit, load_plan, undo
from mdgvrp_core.engine.jit import entry, inline, kernel
from mdgvrp_core.engine.objective import objective
from mdgvrp_core.engine.pointers import by_pointer
from mdgvrp_core.engine.random_numbers import random_below, with_probability
from mdgvrp_core.engine.records import NOBODY, WEIGHT, Record, Records
from mdgvrp_core.engine.ruin import remove_route
from mdgvrp_core.engine.state import Indices, State, anchor_of
from mdgvrp_core.methods.published.building import insert_queued
from mdgvrp_core.methods.published.local_search import LEAST_GAIN, LocalSearch, note, worsening
from mdgvrp_core.methods.published.moves import propose_fleet_move, random_partner, share_route
from mdgvrp_core.methods.published.proposals import (
    apply_proposals,
    least_worsening,
    propose_route,
    trade,
)

TRANSFER_ONE, TRANSFER_TWO, SWAP_ONE, SWAP_TWO, REMOVE_TOUR, CHANGE_FLEET = range(6)
SHAKE_TRIES = 20  # to find a feasible one
LONGEST_TIDIED = 30  # stops in a row, of a longer route


class VnsSettings(Record):
    """The parameters by name, and the search's counters."""

    fleet_moves: bool
    shakes: int
    neighbourhood: int
    failures: int


class Vns(NamedTuple):
    local: LocalSearch
    settings: Records[VnsSettings]  # one row
    changed: Indices  # the routes that a shake changed


@entry
def shake_and_descend(search: Vns, iterations: int) -> int:
    search = by_pointer(search)
    local, settings, state = search.local, search.settings[0], search.local.state
    for _ in range(iterations):
        changed, two_opt = _shake(search), with_probability(state, 0.5)
        for index in range(changed):
            while _improve_route(local, search.changed[index], two_opt):
                pass
        if note(local):
            settings.neighbourhood = settings.failures = 0
            continue
        load_plan(state, local.best)
        settings.failures = (settings.failures + 1) % settings.shakes
        settings.neighbourhood += settings.failures == 0
        settings.neighbourhood %= CHANGE_FLEET + settings.fleet_moves
    return iterations


@inline
def _shake(search: Vns) -> int:
    """Make one feasible random move, and give how many routes it changed."""
    local, state, kind = search.local, search.local.state, search.settings[0].neighbourhood
    for _ in range(1 if kind == REMOVE_TOUR else SHAKE_TRIES):
        if kind == REMOVE_TOUR:
            remove_route(state, _lightest_route(state))
            insert_queued(state)
        elif _proposal_shake(local, kind) and least_worsening(local) < inf:
            apply_proposals(local)
        changed = state.counters[0].touched
        if changed and worsening(state, 0.0) < inf:
            for index in range(changed):
                search.changed[index] = state.touched[index]
            commit(state)
            return changed
        undo(state)
    return 0


@inline
def _proposal_shake(local: LocalSearch, kind: int) -> bool:
    state = local.state
    order = random_below(state, state.problem.orders)
    if kind == CHANGE_FLEET:
        return propose_fleet_move(local, order)
    other = random_partner(state, order)
    if order == other or share_route(state, order, other):
        return False
    here, there = propose_route(local, 0, order), propose_route(local, 1, other)
    end = min(here + 1 + kind % 2, local.proposals[0].length)
    if kind < SWAP_ONE:
        there += random_below(state, 2)
        trade(local, here, end, there, there)
    else:
        trade(local, here, end, there, min(there + 1 + kind % 2, local.proposals[1].length))
    return True


@inline
def _lightest_route(state: State) -> int:
    lightest, least = 0, inf
    for slot in range(state.problem.slots):
        if state.routes[slot].size and state.routes[slot].load[WEIGHT] < least:
            lightest, least = slot, state.routes[slot].load[WEIGHT]
    return lightest


@kernel
def _improve_route(local: LocalSearch, slot: int, two_opt: bool) -> bool:
    """Make the route's best reversal, or its best swap. False if none is a gain."""
    state, size = local.state, local.state.routes[slot].size
    start = random_below(state, 1 + max(0, size - LONGEST_TIDIED))
    end, before = min(size, start + LONGEST_TIDIED), objective(state)
    best, least = (NOBODY, NOBODY), -LEAST_GAIN
    for first in range(start, end):
        for last in range(first + 1, end):
            _proposal_change(local, slot, two_opt, first, last)
            if least_worsening(local) < least:
                apply_proposals(local)
                rise = worsening(state, before)
                if rise < least:
                    best, least = (first, last), rise
                undo(state)
    if best[0] != NOBODY:
        _proposal_change(local, slot, two_opt, best[0], best[1])
        apply_proposals(local)
        commit(state)
    return best[0] != NOBODY


@kernel
def _proposal_change(local: LocalSearch, slot: int, two_opt: bool, first: int, last: int) -> None:
    stops = local.stops[0]
    propose_route(local, 0, local.state.visits[anchor_of(local.state, slot)].next)
    if two_opt:
        reverse(stops, first, last)
    else:
        stops[first], stops[last] = stops[last], stops[first]
