"""A first plan that breaks no limit, from nothing or from a plan that no longer fits the day."""

from mdgvrp_core.engine.archive import Archive, offer
from mdgvrp_core.engine.books import anchor_of, touch
from mdgvrp_core.engine.borrow import borrow
from mdgvrp_core.engine.editing import can_serve, equip, link_after, read_route, unlink
from mdgvrp_core.engine.genome import keep, load
from mdgvrp_core.engine.insertion import insert, try_many_routes, try_new_routes
from mdgvrp_core.engine.jit import entry, inline, kernel
from mdgvrp_core.engine.objective import is_feasible, route_penalty
from mdgvrp_core.engine.pricing import TOO_DEAR, place_price
from mdgvrp_core.engine.problem import NO_ROAD
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.refresh import refresh
from mdgvrp_core.engine.ruin import remove_order
from mdgvrp_core.engine.state import Genome, Indices, State
from mdgvrp_core.engine.untangle import untangle_touched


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
    for order in sequence:
        if state.visits[order].route == NOBODY:
            place = try_many_routes(state, order, state.problem.slots)
            insert(state, order, try_new_routes(state, order, place))
            mend(state)  # under traffic a price is an estimate
    if state.goal[0].untangle:
        untangle_touched(state)
    keep(state)
    offer(state, archive)
    for order in range(state.problem.orders):
        state.hopeless[order] = state.visits[order].route == NOBODY and _is_hopeless(state, order)


@kernel
def mend(state: State) -> None:
    """Leave orders unassigned until no limit is broken."""
    while not is_feasible(state):
        broken = state.totals[0].broken
        remove_order(state, _worst_stop(state, state.broken[0]) if broken else _overdrawer(state))
        state.counters[0].removed = 0


@inline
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


@kernel
def _is_hopeless(state: State, order: int) -> bool:
    """Whether no vehicle could serve the order even if there were no other."""
    problem = state.problem
    for vehicle in range(len(problem.vehicles)):
        kind, site = problem.vehicles[vehicle], problem.sites[order]
        fits = site.kg <= kind.max_kg and site.m3 <= kind.max_m3
        if not (kind.count and fits and can_serve(state, vehicle, order)):
            continue
        for rank in range(problem.near_depots.shape[1] if kind.depot == NOBODY else 1):
            depot = problem.near_depots[order, rank] if kind.depot == NOBODY else kind.depot
            if _has_supplies(state, order, depot) and _may_reach(state, order, vehicle, depot):
                return False
    return True


@inline
def _has_supplies(state: State, order: int, depot: int) -> bool:
    problem, enough = state.problem, True
    for resource in range(problem.needs.shape[1]):
        enough &= (
            problem.needs[order, resource] <= problem.supplies[depot - problem.orders, resource]
        )
    return enough


@inline
def _may_reach(state: State, order: int, vehicle: int, depot: int) -> bool:
    problem, trial = state.problem, state.problem.slots
    if not problem.symmetric or len(problem.traffic) or problem.km[depot, order] >= NO_ROAD:
        return True  # another way or another hour may be quicker
    equip(state, trial, vehicle, depot, 0)
    refresh(state, trial)
    route, anchor = state.routes[trial], state.visits[anchor_of(state, trial)]
    return route.warp == 0 and place_price(state, order, route, anchor) < TOO_DEAR
