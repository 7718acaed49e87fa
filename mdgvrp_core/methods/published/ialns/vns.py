"""The paper's variable neighbourhood search: five ever stronger shakes, then 2-opt or swaps."""

from math import inf
from typing import NamedTuple

from mdgvrp_core.engine.books import anchor_of
from mdgvrp_core.engine.borrow import borrow
from mdgvrp_core.engine.chance import below, chance
from mdgvrp_core.engine.genome import keep, load, undo
from mdgvrp_core.engine.jit import entry, inline, kernel
from mdgvrp_core.engine.objective import objective
from mdgvrp_core.engine.records import NOBODY, Table, row
from mdgvrp_core.engine.route_moves import reverse
from mdgvrp_core.engine.ruin import remove_route
from mdgvrp_core.engine.state import Indices, State
from mdgvrp_core.methods.published.bench import LEAST_GAIN, Bench, note, worsening
from mdgvrp_core.methods.published.building import insert_queued
from mdgvrp_core.methods.published.drafts import apply_drafts, draft_route, least_worsening, trade
from mdgvrp_core.methods.published.moves import draft_fleet_move, random_partner, share_route

TRANSFER_ONE, TRANSFER_TWO, SWAP_ONE, SWAP_TWO, REMOVE_TOUR, CHANGE_FLEET = range(6)
SHAKE_TRIES = 20  # to find a feasible one
LONGEST_TIDIED = 30  # stops in a row, of a longer route

SETTINGS = row("shakes fleet_moves neighbourhood failures")


class Vns(NamedTuple):
    bench: Bench
    settings: Table  # one row
    changed: Indices  # the routes that a shake changed


@entry
def shake_and_descend(search: Vns, iterations: int) -> int:
    search = borrow(search)
    bench, settings, state = search.bench, search.settings[0], search.bench.state
    for _ in range(iterations):
        changed, two_opt = _shake(search), chance(state, 0.5)
        for index in range(changed):
            while _improve_route(bench, search.changed[index], two_opt):
                pass
        if note(bench):
            settings.neighbourhood = settings.failures = 0
            continue
        load(state, bench.best)
        settings.failures = (settings.failures + 1) % settings.shakes
        settings.neighbourhood += settings.failures == 0
        settings.neighbourhood %= CHANGE_FLEET + settings.fleet_moves
    return iterations


@inline
def _shake(search: Vns) -> int:
    """Make one feasible random move, and give how many routes it changed."""
    bench, state, kind = search.bench, search.bench.state, search.settings[0].neighbourhood
    for _ in range(1 if kind == REMOVE_TOUR else SHAKE_TRIES):
        if kind == REMOVE_TOUR:
            remove_route(state, _lightest_route(state))
            insert_queued(state)
        elif _draft_shake(bench, kind) and least_worsening(bench) < inf:
            apply_drafts(bench)
        changed = state.counters[0].touched
        if changed and worsening(state, 0.0) < inf:
            for index in range(changed):
                search.changed[index] = state.touched[index]
            keep(state)
            return changed
        undo(state)
    return 0


@inline
def _draft_shake(bench: Bench, kind: int) -> bool:
    state = bench.state
    order = below(state, state.problem.orders)
    if kind == CHANGE_FLEET:
        return draft_fleet_move(bench, order)
    other = random_partner(state, order)
    if order == other or share_route(state, order, other):
        return False
    here, there = draft_route(bench, 0, order), draft_route(bench, 1, other)
    end = min(here + 1 + kind % 2, bench.drafts[0].length)
    if kind < SWAP_ONE:
        there += below(state, 2)
        trade(bench, here, end, there, there)
    else:
        trade(bench, here, end, there, min(there + 1 + kind % 2, bench.drafts[1].length))
    return True


@inline
def _lightest_route(state: State) -> int:
    lightest, least = 0, inf
    for slot in range(state.problem.slots):
        if state.routes[slot].size and state.routes[slot].kg < least:
            lightest, least = slot, state.routes[slot].kg
    return lightest


@kernel
def _improve_route(bench: Bench, slot: int, two_opt: bool) -> bool:
    """Make the route's best reversal, or its best swap. False if none is a gain."""
    state, size = bench.state, bench.state.routes[slot].size
    start = below(state, 1 + max(0, size - LONGEST_TIDIED))
    end, before = min(size, start + LONGEST_TIDIED), objective(state)
    best, least = (NOBODY, NOBODY), -LEAST_GAIN
    for first in range(start, end):
        for last in range(first + 1, end):
            _draft_change(bench, slot, two_opt, first, last)
            if least_worsening(bench) < least:
                apply_drafts(bench)
                rise = worsening(state, before)
                if rise < least:
                    best, least = (first, last), rise
                undo(state)
    if best[0] != NOBODY:
        _draft_change(bench, slot, two_opt, best[0], best[1])
        apply_drafts(bench)
        keep(state)
    return best[0] != NOBODY


@kernel
def _draft_change(bench: Bench, slot: int, two_opt: bool, first: int, last: int) -> None:
    stops = bench.stops[0]
    draft_route(bench, 0, bench.state.visits[anchor_of(bench.state, slot)].next)
    if two_opt:
        reverse(stops, first, last)
    else:
        stops[first], stops[last] = stops[last], stops[first]
