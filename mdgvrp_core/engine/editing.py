"""The ways to change a route. Touch it before and refresh it after, unless a kernel does so."""

from mdgvrp_core.engine.jit import inline, kernel, unsigned
from mdgvrp_core.engine.problem import NO_DEADLINE
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.refresh import refresh
from mdgvrp_core.engine.state import Indices, State, anchor_of
from mdgvrp_core.engine.totals import touch


@kernel
def assign_vehicle(state: State, slot: int, vehicle: int, depot: int, cruise: int) -> None:
    """Give a route its vehicle, its depot (a site) and its cruise option."""
    problem, route = state.problem, state.routes[slot]
    vehicle_row, base = problem.vehicles[vehicle], problem.sites[depot]
    route.vehicle, route.depot, route.cruise = vehicle, depot, cruise
    route.leg_key = vehicle * len(problem.cruise_paces) + cruise
    route.least_pace = max(vehicle_row.least_pace, problem.cruise_paces[cruise])
    route.end_site = depot if vehicle_row.returns else len(problem.sites) - 1
    route.start = max(vehicle_row.shift_start, base.earliest)
    route.end = min(vehicle_row.shift_end, base.latest if vehicle_row.returns else NO_DEADLINE)
    anchor = state.visits[anchor_of(state, slot)]
    if anchor.site != depot:
        anchor.site, anchor.leg_key = depot, NOBODY


@inline
def link_after(state: State, order: int, node: int) -> None:
    visit, before = state.visits[unsigned(order)], state.visits[unsigned(node)]
    visit.previous, visit.next, visit.route = node, before.next, before.route
    state.visits[unsigned(before.next)].previous = order
    before.next = order
    _count_served(state, order, 1.0)


@inline
def unlink(state: State, order: int) -> None:
    visit = state.visits[order]
    state.visits[visit.previous].next = visit.next
    state.visits[visit.next].previous = visit.previous
    visit.route = NOBODY
    _count_served(state, order, -1.0)


@kernel
def empty_route(state: State, slot: int) -> None:
    """Touch a route and leave all its orders unassigned."""
    touch(state, slot)
    anchor = anchor_of(state, slot)
    order = state.visits[anchor].next
    while order != anchor:
        visit = state.visits[unsigned(order)]
        visit.route = NOBODY
        _count_served(state, order, -1.0)
        order = visit.next
    state.visits[anchor].next = state.visits[anchor].previous = anchor


@kernel
def fill_route(state: State, slot: int, orders: Indices, count: int) -> None:
    """Put the first `count` of `orders` on an emptied route, and refresh it."""
    node = anchor_of(state, slot)
    for index in range(count):
        link_after(state, orders[index], node)
        node = orders[index]
    refresh(state, slot)


@kernel
def read_route(state: State, slot: int, orders: Indices) -> int:
    """Write the route's orders into `orders`, and give their number."""
    anchor, count = anchor_of(state, slot), 0
    order = state.visits[anchor].next
    while order != anchor:
        orders[count] = order
        order, count = state.visits[unsigned(order)].next, count + 1
    return count


@inline
def queue(state: State, order: int) -> None:
    """Add an unassigned order to those that wait to be inserted."""
    counters = state.counters[0]
    state.removed[counters.removed] = order
    counters.removed += 1


@inline
def can_serve(state: State, vehicle: int, order: int) -> bool:
    return state.problem.has_skills[state.problem.sites[order].skill_group, vehicle]


@kernel
def free_slot(state: State) -> int:
    """A slot with no route in it, or NOBODY."""
    for index in range(state.counters[0].touched):
        if state.routes[state.touched[index]].size == 0:
            return state.touched[index]
    for slot in range(state.problem.slots):
        if state.routes[slot].size == 0 and not state.routes[slot].frozen:
            return slot
    return NOBODY


@inline
def _count_served(state: State, order: int, sign: float) -> None:
    totals, site = state.totals[0], state.problem.sites[unsigned(order)]
    totals.served_sum += int(sign) * order
    totals.priority += sign * site.priority
    totals.revenue += sign * site.revenue
    totals.supplies += sign * site.supplies
