"""A first plan that breaks no limit, from nothing or from a plan that no longer fits the day."""

from mdgvrp_core.engine.archive import Archive, offer
from mdgvrp_core.engine.chains import open_chain
from mdgvrp_core.engine.editing import is_receiver, is_waiting, link_after, read_route, unlink
from mdgvrp_core.engine.genome import commit, load_plan, undo
from mdgvrp_core.engine.hopeless import is_hopeless
from mdgvrp_core.engine.insertion import insert, try_many_routes, try_new_routes
from mdgvrp_core.engine.jit import entry, inline, kernel, spliced
from mdgvrp_core.engine.linking import separate
from mdgvrp_core.engine.objective import is_feasible, route_penalty
from mdgvrp_core.engine.pointers import by_pointer
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.refresh import refresh
from mdgvrp_core.engine.resources import supply
from mdgvrp_core.engine.ruin import remove_order
from mdgvrp_core.engine.shortening import shorten_all
from mdgvrp_core.engine.state import Genome, Indices, State
from mdgvrp_core.engine.totals import touch


@entry
def construct(state: State, archive: Archive, start: Genome, sequence: Indices) -> None:
    """Complete `start` by inserting its missing orders in `sequence`. The goal must be strict."""
    state, archive = by_pointer(state), by_pointer(archive)
    load_plan(state, start)
    for slot in range(state.problem.slots):
        if state.routes[slot].size:
            touch(state, slot)
            refresh(state, slot)
    make_feasible(state)
    _insert_all(state, sequence)
    for order in range(state.problem.orders):
        waits = state.visits[order].route == NOBODY
        state.hopeless[order] = is_receiver(state, order) or (waits and is_hopeless(state, order))
    served = -1
    # With shortcuts, an order may fit only once the stops on the way to it are served.
    while state.problem.has_shortcuts and served < state.totals[0].served:
        served = state.totals[0].served
        _insert_all(state, sequence)
        _open_chains(state, sequence)
    commit(state)
    if state.goal[0].shortens_routes:
        shorten_all(state)
        commit(state)
    offer(state, archive)


@kernel
def _insert_all(state: State, sequence: Indices) -> None:
    for order in sequence:
        if state.visits[order].route == NOBODY and not is_receiver(state, order):
            place = try_many_routes(state, order, state.problem.slots)
            insert(state, order, try_new_routes(state, order, place))
            make_feasible(state)  # a price can be an estimate


@spliced
def _open_chains(state: State, sequence: Indices) -> None:
    commit(state)
    for order in sequence:
        for vehicle in range(len(state.spare)):
            if is_waiting(state, order) and open_chain(state, order, vehicle):
                if is_feasible(state):
                    commit(state)
                else:
                    undo(state)


@separate
def make_feasible(state: State) -> None:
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
        before, following = state.visits[order].previous, state.visits[order].next
        reload = state.reloads[following]
        touch(state, slot)
        unlink(state, order)
        refresh(state, slot)
        if worst == NOBODY or route_penalty(state, route) < least:
            worst, least = order, route_penalty(state, route)
        touch(state, slot)
        link_after(state, order, before)
        state.reloads[following] = reload
        refresh(state, slot)
    return worst


@inline
def _overdrawer(state: State) -> int:
    """An order that takes something of which its depot has too little."""
    for order in range(state.problem.orders):
        slot = state.visits[order].route
        if slot != NOBODY and supply.shortfall(state, state.routes[slot], order) > 0:
            return order
    return NOBODY
