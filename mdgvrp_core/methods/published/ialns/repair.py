"""The four repair operators: greedy and 2-regret insertion, each with or without noise."""

from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.engine.insertion import try_new_routes
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.place import TOO_DEAR, after_node, no_place, on_new_route
from mdgvrp_core.engine.places import best_place
from mdgvrp_core.engine.pricing import balance_price, load_price, place_price
from mdgvrp_core.engine.random_numbers import uniform
from mdgvrp_core.engine.records import BALANCE, NOBODY, Record, Records, new_records
from mdgvrp_core.engine.state import Indices, State, anchor_of
from mdgvrp_core.methods.published.building import try_insert

REPAIRERS = ("greedy", "regret", "greedy_with_noise", "regret_with_noise")

# A queued order's best place on a new route, and what the repair makes of all its places.


class Bid(Record):
    order: int
    vehicle: int
    depot: int
    slot: int
    alone: float
    best: float
    second: float


class Repair(NamedTuple):
    bids: Records[Bid]  # by queued order
    prices: NDArray[np.float64]  # by queued order and route: of its best place there
    places: Indices  # likewise: the node that it would follow


def new_repair(most_queued: int, slots: int) -> Repair:
    shape = most_queued, slots
    return Repair(new_records(Bid, most_queued), np.zeros(shape), np.zeros(shape, np.int64))


@kernel
def repair(state: State, tables: Repair, regret: bool, noise: float, by_priority: bool) -> None:
    """Insert the queued orders. Up to `noise` is added to the price of each place."""
    count, state.counters[0].removed = state.counters[0].removed, 0
    slots = _used_slots(state)
    for index in range(count):
        order = state.removed[index]
        tables.bids[index].order = order if state.visits[order].route == NOBODY else NOBODY
        if tables.bids[index].order == NOBODY:  # it was given a vehicle of its own meanwhile
            continue
        _price_alone(state, tables.bids[index], noise)
        for slot in range(slots):
            _price_route(state, tables, index, slot, noise)
    while True:
        index = _most_urgent(state, tables, count, slots, regret, by_priority)
        if index == NOBODY:
            return
        bid = tables.bids[index]
        order, opens = bid.order, bid.slot == NOBODY
        if not _place(state, tables, index):
            continue
        bid.order, slot = NOBODY, state.visits[order].route
        slots = max(slots, slot + 1)
        for other in range(count):
            if tables.bids[other].order != NOBODY:
                _price_route(state, tables, other, slot, noise)
                if opens and tables.bids[other].vehicle == bid.vehicle:
                    _price_alone(state, tables.bids[other], noise)


@inline
def _used_slots(state: State) -> int:
    """A number past which no slot has a route."""
    slots = state.problem.slots
    while slots and state.routes[slots - 1].size == 0:
        slots -= 1
    return slots


@kernel
def _price_route(state: State, tables: Repair, index: int, slot: int, noise: float) -> None:
    order, price, after = tables.bids[index].order, TOO_DEAR, NOBODY
    if state.routes[slot].size:
        price, after = best_place(state, order, slot, TOO_DEAR, 0.0)[:2]
    if state.problem.is_working_day:  # only the best place is known, and it draws the noise
        price += noise * uniform(state)
    elif noise and after != NOBODY:
        price, after = _noisy_place(state, order, slot, noise)
    tables.prices[index, slot], tables.places[index, slot] = price, after


@inline
def _noisy_place(state: State, order: int, slot: int, noise: float) -> tuple[float, int]:
    """As `best_place`, but each place draws its own noise before the least is taken."""
    route, load = state.routes[slot], load_price(state, order, slot)
    node, least, best = anchor_of(state, slot), TOO_DEAR, NOBODY
    for _ in range(route.size + 1):
        price = place_price(state, order, route, state.visits[node])
        if price < TOO_DEAR:
            price += load + noise * uniform(state)
            price += balance_price(state, order, node) if state.goal[0].weights[BALANCE] else 0.0
            if price < least:
                least, best = price, node
        node = state.visits[node].next
    return least, best


@kernel
def _price_alone(state: State, bid: Bid, noise: float) -> None:
    place = try_new_routes(state, bid.order, no_place())
    bid.vehicle, bid.depot = place.vehicle, place.depot
    bid.alone = place.price + noise * uniform(state)


@inline
def _most_urgent(
    state: State, tables: Repair, count: int, slots: int, regret: bool, by_priority: bool
) -> int:
    """The order that is cheapest to insert, or that loses the most if its best route fills."""
    chosen, most = NOBODY, (-inf, -inf, -inf)
    for index in range(count):
        bid = tables.bids[index]
        if bid.order == NOBODY:
            continue
        bid.slot, bid.best, bid.second = NOBODY, min(bid.alone, TOO_DEAR), TOO_DEAR
        for slot in range(slots):
            price = tables.prices[index, slot] if state.routes[slot].size else TOO_DEAR
            bid.second = min(bid.second, max(price, bid.best))
            if price < bid.best:
                bid.slot, bid.best = slot, price
        priority = by_priority * state.problem.sites[bid.order].priority
        urgency = priority, regret * (bid.second - bid.best), -bid.best
        if bid.best < TOO_DEAR and urgency > most:
            chosen, most = index, urgency
    return chosen


@inline
def _place(state: State, tables: Repair, index: int) -> bool:
    """Insert an order where its bid says; or strike out that place, if it no longer fits."""
    bid = tables.bids[index]
    place = on_new_route(bid.vehicle, bid.depot)
    if bid.slot == NOBODY:
        bid.alone = TOO_DEAR
    else:
        place = after_node(0.0, tables.places[index, bid.slot])
        tables.prices[index, bid.slot] = TOO_DEAR
    if state.problem.is_working_day:  # the tables hold no reloads, and no receiver's place
        if bid.slot == NOBODY:
            place = try_new_routes(state, bid.order, no_place())
        else:
            place = best_place(state, bid.order, bid.slot, TOO_DEAR, 0.0)
    return try_insert(state, bid.order, place)
