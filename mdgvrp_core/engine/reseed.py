"""Sending a vehicle to another town: a move that no exchange of a few stops would add up to."""

from mdgvrp_core.engine.editing import can_serve
from mdgvrp_core.engine.exchange import draw_left_out, eject, insert_if_worth_it, queue_left_out
from mdgvrp_core.engine.genome import commit, load_plan
from mdgvrp_core.engine.jit import entry
from mdgvrp_core.engine.linking import separate
from mdgvrp_core.engine.pointers import by_pointer
from mdgvrp_core.engine.prizes import set_floor
from mdgvrp_core.engine.random_numbers import uniform, with_probability
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.recreate import open_route_for, random_vehicle, sort_queue
from mdgvrp_core.engine.ruin import remove_route
from mdgvrp_core.engine.state import Genome, State

MOST_OFFERED = 3.0  # times as many orders as the route had
SORT_CHANCE = 0.5
SCATTER_CHANCE = 0.8
EXTRA_ROUTE_CHANCE = 0.5  # that an idle vehicle goes out as well, and not instead


@entry
def scatter(state: State, plan: Genome) -> None:
    """Load a founder's start. While priority is being settled, most get every route reseeded."""
    state = by_pointer(state)
    load_plan(state, plan)
    if not (state.goal[0].priority_prize and with_probability(state, SCATTER_CHANCE)):
        return
    set_floor(state)
    for slot in range(state.problem.slots):
        if state.routes[slot].size:
            reseed(state, slot, 0.0)
            commit(state)


@separate
def reseed(state: State, slot: int, blink: float) -> None:
    """Empty a route, or take an idle vehicle, and fill it anew around an order that is left out."""
    counters = state.counters[0]
    counters.iteration += 1
    centre = draw_left_out(state)
    if centre == NOBODY:
        return
    vehicle, totals = random_vehicle(state, centre), state.totals[0]
    size = totals.served // totals.routes if totals.routes else state.problem.near.shape[1]
    if state.spare[vehicle] <= 0:
        if slot == NOBODY:
            return
        vehicle, size = state.routes[slot].vehicle, state.routes[slot].size
    elif with_probability(state, EXTRA_ROUTE_CHANCE):
        slot = NOBODY
    if not can_serve(state, vehicle, centre):
        return
    queue_left_out(state, centre, 2 + int(size * (1 + (MOST_OFFERED - 1) * uniform(state))), 1.0)
    if with_probability(state, SORT_CHANCE):
        sort_queue(state)
    if slot != NOBODY:
        remove_route(state, slot)  # its orders come last, and get what room is left
    open_route_for(state, centre, vehicle)
    for index in range(counters.removed):
        if state.visits[state.removed[index]].route == NOBODY:
            insert_if_worth_it(state, state.removed[index], blink)
    eject(state)
    counters.removed = 0
