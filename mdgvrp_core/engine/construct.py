"""A first plan that breaks no limit, from nothing or from a plan that no longer fits the day."""

from mdgvrp_core.engine.archive import Archive, offer
from mdgvrp_core.engine.books import touch
from mdgvrp_core.engine.borrow import borrow
from mdgvrp_core.engine.chains import open_chain
from mdgvrp_core.engine.editing import link_after, read_route, unlink
from mdgvrp_core.engine.genome import keep, load, undo
from mdgvrp_core.engine.hopeless import is_hopeless
from mdgvrp_core.engine.insertion import insert, try_many_routes, try_new_routes
from mdgvrp_core.engine.jit import entry, inline, kernel, spliced
from mdgvrp_core.engine.objective import is_feasible, route_penalty
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.refresh import refresh
from mdgvrp_core.engine.ruin import remove_order
from mdgvrp_core.engine.state import Genome, Indices, State
from mdgvrp_core.engine.untangle import untangle_all


@entry
def construct(state: State, archive: Archive, start: Genome, sequence: Indices) -> None:
    """Complete `start` by inserting its missing orders in `sequence`. The goal must be strict."""
    state, archive = borrow(state), borrow(archive)
    load(state, start)
    for slot in range(state.problem.slots):
        if state.routes[slot].size:
            touch(state, slot)
            refresh(state, slot)
    mend(state)
    _insert_all(state, sequence)
    for order in range(state.problem.orders):
        state.hopeless[order] = state.visits[order].route == NOBODY and is_hopeless(state, order)
    served = -1
    # With shortcuts, an order may fit only once the stops on the way to it are served.
    while state.problem.has_shortcuts and served < state.totals[0].served:
        served = state.totals[0].served
        _insert_all(state, sequence)
        _open_chains(state, sequence)
    keep(state)
    if state.goal[0].untangle:
        untangle_all(state)
        keep(state)
    offer(state, archive)


@kernel
def _insert_all(state: State, sequence: Indices) -> None:
    for order in sequence:
        if state.visits[order].route == NOBODY:
            place = try_many_routes(state, order, state.problem.slots)
            insert(state, order, try_new_routes(state, order, place))
            mend(state)  # under traffic a price is an estimate


@spliced
def _open_chains(state: State, sequence: Indices) -> None:
    keep(state)
    for order in sequence:
        for vehicle in range(len(state.spare)):
            waits = state.visits[order].route == NOBODY and not state.hopeless[order]
            if waits and open_chain(state, order, vehicle):
                if is_feasible(state):
                    keep(state)
                else:
                    undo(state)


@kernel
def mend(state: State) -> None:
    """Leave orders unassigned until no limit is broken."""
    while not is_feasible(state):
        broken = state.totals[0].broken
        remove_order(state, _worst_stop(state, state.broken[0]) if broken else _overdrawer(state))
        state.counters[0].removed = 0


@spliced
def _worst_stop(state: State, slot: int) -> int:
    """The stop without which the route breaks its limits the least."""
    route, stops = state.routes[slot], state.sequences[0]
    worst, least = NOBODY, 0.0
    for index in range(read_route(state, slot, stops)):
        order = stops[index]
        before = state.visits[order].previous
        touch(state, slot)
        unlink(state, order)
        refresh(state, slot)
        if worst == NOBODY or route_penalty(state, route) < least:
            worst, least = order, route_penalty(state, route)
        touch(state, slot)
        link_after(state, order, before)
        refresh(state, slot)
    return worst


@inline
def _overdrawer(state: State) -> int:
    """An order that takes something of which its depot has too little."""
    problem = state.problem
    for order in range(problem.orders):
        slot = state.visits[order].route
        for resource in range(state.stock.shape[1] if slot != NOBODY else 0):
            left = state.stock[state.routes[slot].depot - problem.orders, resource]
            if left < 0 and problem.needs[order, resource] > 0:
                return order
    return NOBODY
