"""Removing strings of stops from neighbouring routes (Christiaens and Vanden Berghe 2020)."""

from mdgvrp_core.engine.editing import empty_route, partner_of, queue, read_route, unlink
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.linking import separate
from mdgvrp_core.engine.random_numbers import random_below, uniform, with_probability
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.refresh import refresh
from mdgvrp_core.engine.state import State, anchor_of
from mdgvrp_core.engine.totals import touch

SPLIT_CHANCE = 0.5  # that a string spares some stops in its middle
SPARE_ANOTHER_CHANCE = 0.9


@separate
def remove_strings(state: State, seed: int, mean_removed: float, longest_string: int) -> None:
    """Queue about `mean_removed` orders from around order `seed`, one string from each route."""
    totals, counters, near = state.totals[0], state.counters[0], state.problem.near
    longest = min(float(longest_string), totals.served / max(1, totals.routes))
    strings = int(1 + uniform(state) * max(1.0, 4 * mean_removed / (1 + longest) - 1))
    counters.stamp += 1
    for rank in range(near.shape[1]):
        order = near[seed, rank]
        slot = state.visits[order].route
        if slot == NOBODY or state.routes[slot].seen == counters.stamp or state.routes[slot].frozen:
            continue
        route = state.routes[slot]
        route.seen = counters.stamp
        remove_string(state, order, int(1 + uniform(state) * min(float(route.size), longest)))
        strings -= 1
        if strings == 0:
            return


@separate
def remove_string(state: State, order: int, length: int) -> None:
    """Queue `length` stops from a stretch of route that has `order` in it."""
    slot, stops = state.visits[order].route, state.sequences[0]
    size = read_route(state, slot, stops)
    position = 0
    while stops[position] != order:
        position += 1
    spared = _stops_to_spare(state, length, size)
    span = length + spared
    lowest, highest = max(0, position - span + 1), min(position, size - span)
    first = lowest + random_below(state, highest - lowest + 1)
    gap = first + 1 + random_below(state, length - 1)
    touch(state, slot)
    for index in range(first, first + span):
        if not gap <= index < gap + spared and state.visits[stops[index]].route != NOBODY:
            _take_off(state, stops[index])
    refresh(state, slot)


@separate
def remove_order(state: State, order: int) -> None:
    """Take an order or its pair off the route, refresh that, and queue what was taken."""
    slot = state.visits[order].route
    touch(state, slot)
    _take_off(state, order)
    refresh(state, slot)


@separate
def remove_route(state: State, slot: int) -> None:
    anchor = anchor_of(state, slot)
    order = state.visits[anchor].next
    while order != anchor:
        queue(state, order)
        order = state.visits[order].next
    empty_route(state, slot)
    refresh(state, slot)


@kernel
def stop_of(state: State, slot: int, position: int) -> int:
    order = state.visits[anchor_of(state, slot)].next
    for _ in range(position):
        order = state.visits[order].next
    return order


@separate
def _take_off(state: State, order: int) -> None:
    """Of a touched route. The other of a pair goes too, though a move has put it on another."""
    slot, partner = state.visits[order].route, partner_of(state, order)
    unlink(state, order)
    queue(state, order)
    other_slot = NOBODY if partner == NOBODY else state.visits[partner].route
    if other_slot != NOBODY:
        touch(state, other_slot)
        unlink(state, partner)
        queue(state, partner)
        if other_slot != slot:
            refresh(state, other_slot)


@inline
def _stops_to_spare(state: State, length: int, size: int) -> int:
    if length == 1 or length == size or not with_probability(state, SPLIT_CHANCE):
        return 0
    spared = 1
    while length + spared < size and with_probability(state, SPARE_ANOTHER_CHANCE):
        spared += 1
    return spared
