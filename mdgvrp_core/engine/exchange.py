"""Exchanging served orders for ones that are left out: a few at a time, or a whole route's."""

from math import inf

from mdgvrp_core.engine.editing import is_receiver, is_waiting, queue
from mdgvrp_core.engine.insertion import find_place, insert
from mdgvrp_core.engine.jit import inline, spliced
from mdgvrp_core.engine.linking import separate
from mdgvrp_core.engine.objective import is_feasible
from mdgvrp_core.engine.pricing import removal_saving
from mdgvrp_core.engine.prizes import (
    is_below_floor,
    prize_of,
    room_price,
    serves_too_little,
    worth_for_room,
)
from mdgvrp_core.engine.random_numbers import random_below, uniform, with_probability
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.ruin import remove_order, remove_strings
from mdgvrp_core.engine.state import State, anchor_of

MOST_RIVALS = 4  # of which the best is drawn
MOST_OFFERED = 8
NEARBY_CHANCE = 0.5
SECOND_RUIN_CHANCE = 0.5
OVERFILL_CHANCE = 0.7  # of inserting all that is queued, and ejecting the worst afterwards
SAVING_NOISE = 0.2


@inline
def is_left_out(state: State, order: int) -> bool:
    """By the committed plan, and not yet queued in this iteration."""
    is_new = state.queued_at[order] != state.counters[0].iteration
    return state.committed[order] == NOBODY and is_new and is_waiting(state, order)


@separate
def draw_left_out(state: State) -> int:
    """An order that is left out, more likely one that is worth its room; or NOBODY."""
    orders, best = state.problem.orders, NOBODY
    for _ in range(1 + random_below(state, MOST_RIVALS)):
        order = random_below(state, orders)
        for _ in range(orders):
            if is_left_out(state, order):
                break
            order = order + 1 if order + 1 < orders else 0
        else:
            return NOBODY
        if best == NOBODY or worth_for_room(state, order) > worth_for_room(state, best):
            best = order
    return best


@separate
def queue_left_out(state: State, centre: int, count: int, share: float) -> None:
    """Queue up to `count` orders that are left out, spreading from `centre`; each with `share`."""
    near, counters = state.problem.near, state.counters[0]
    spread_from, end = counters.removed, counters.removed + count
    while True:
        for rank in range(near.shape[1]):
            order = near[centre, rank]
            is_wanted = counters.removed < end and is_left_out(state, order)
            if is_wanted and (rank == 0 or with_probability(state, share)):
                state.queued_at[order] = counters.iteration
                queue(state, order)
        if counters.removed == end or spread_from == counters.removed:
            return
        centre, spread_from = state.removed[counters.removed - 1], counters.removed


@separate
def offer_left_out(state: State, seed: int, mean_removed: float, longest_string: int) -> None:
    """Queue some orders that are left out: near the ruin at `seed`, or elsewhere."""
    centre = seed if with_probability(state, NEARBY_CHANCE) else draw_left_out(state)
    if centre == NOBODY:
        return
    if centre != seed and with_probability(state, SECOND_RUIN_CHANCE):
        remove_strings(state, centre, mean_removed / 2, longest_string)
    count = 1 + int(MOST_OFFERED * uniform(state) ** 2)
    queue_left_out(state, centre, count, 0.5)
    state.counters[0].overfilling = with_probability(state, OVERFILL_CHANCE / count)


@spliced
def insert_if_worth_it(state: State, order: int, blink: float) -> bool:
    """Insert a queued order if the floor needs it, or its prize pays for it."""
    goal = state.goal[0]
    is_needed = state.counters[0].overfilling or serves_too_little(goal, state.totals[0])
    site = state.problem.sites[order]
    prize = inf if is_needed else prize_of(goal, site) - room_price(state, site)
    if prize <= 0:
        return False
    place = find_place(state, order, blink)
    return place.price < prize and insert(state, order, place)


@separate
def eject(state: State) -> None:
    """While a limit is broken, leave out the stop of a changed route that is least worth it."""
    while not is_feasible(state):
        worst, most = NOBODY, 0.0
        for index in range(state.counters[0].touched):
            order, gain = _least_worth_it(state, state.touched[index])
            if gain > most:
                worst, most = order, gain
        if worst == NOBODY:
            return
        state.counters[0].removed = 0
        remove_order(state, worst)


@inline
def _least_worth_it(state: State, slot: int) -> tuple[int, float]:
    """Of the stops that the floor can spare, the best to leave out, and what that gains."""
    goal, totals, route = state.goal[0], state.totals[0], state.routes[slot]
    worst, most, order = NOBODY, 0.0, state.visits[anchor_of(state, slot)].next
    for _ in range(route.size):
        site = state.problem.sites[order]
        priority, revenue = totals.priority - site.priority, totals.revenue - site.revenue
        if not (is_below_floor(goal, priority, revenue) or is_receiver(state, order)):
            gain = removal_saving(state, route, order) * (1 + SAVING_NOISE * uniform(state))
            gain += room_price(state, site) - prize_of(goal, site)
            if gain > most:
                worst, most = order, gain
        order = state.visits[order].next
    return worst, most
