"""The running totals. A route is taken off the books before it changes, and put back after."""

from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.records import LIMITS, NOBODY, SUPPLY, Record
from mdgvrp_core.engine.state import State


@inline
def anchor_of(state: State, slot: int) -> int:
    return state.problem.orders + slot


@kernel
def touch(state: State, slot: int) -> None:
    """Call before changing a route, and `refresh` it afterwards."""
    route, counters = state.routes[slot], state.counters[0]
    if not route.touched:
        route.touched = True
        state.touched[counters.touched] = slot
        counters.touched += 1
    if route.booked:
        route.booked = False
        _post(state, slot, -1)
        if route.broken_at != NOBODY:
            _unlist_broken(state, route)


@inline
def book(state: State, slot: int) -> None:
    route, totals = state.routes[slot], state.totals[0]
    route.booked = True
    _post(state, slot, 1)
    excess = 0.0
    for limit in range(SUPPLY):
        excess += route.excess[limit]
    if excess > 0:
        route.broken_at = totals.broken
        state.broken[totals.broken] = slot
        totals.broken += 1


@inline
def clear_books(state: State) -> None:
    """With no route booked: drop what rounding has left, and have all vehicles and stock again."""
    problem, totals = state.problem, state.totals[0]
    totals.value = totals.cost = totals.co2 = totals.km = totals.km_squared = 0.0
    totals.minutes = totals.kg = totals.m3 = totals.priority = totals.revenue = 0.0
    totals.supplies, totals.overdrawn = 0.0, 0
    for limit in range(LIMITS):
        totals.excess[limit] = 0.0
    for vehicle in range(len(state.spare)):
        state.spare[vehicle] = problem.vehicles[vehicle].count
    for depot in range(state.stock.shape[0]):
        for resource in range(state.stock.shape[1]):
            state.stock[depot, resource] = problem.supplies[depot, resource]


@inline
def _post(state: State, slot: int, sign: int) -> None:
    route, totals = state.routes[slot], state.totals[0]
    totals.routes += sign
    totals.served += sign * route.size
    totals.moved += sign * route.moved
    totals.value += sign * route.value
    totals.cost += sign * route.cost
    totals.co2 += sign * route.co2
    totals.km += sign * route.km
    totals.km_squared += sign * route.km * route.km
    totals.minutes += sign * route.minutes
    totals.kg += sign * route.kg
    totals.m3 += sign * route.m3
    for limit in range(SUPPLY):
        totals.excess[limit] += sign * route.excess[limit]
    state.spare[route.vehicle] -= sign
    if state.stock.shape[1]:
        _draw_stock(state, slot, sign)


@kernel
def _draw_stock(state: State, slot: int, sign: int) -> None:
    totals, anchor = state.totals[0], anchor_of(state, slot)
    depot = state.routes[slot].depot - state.problem.orders
    for resource in range(state.stock.shape[1]):
        before = after = state.stock[depot, resource]
        order = state.visits[anchor].next
        while order != anchor:
            after -= sign * state.problem.needs[order, resource]
            order = state.visits[order].next
        state.stock[depot, resource] = after
        totals.overdrawn += int(after < 0) - int(before < 0)
        totals.excess[SUPPLY] += max(0.0, -after) - max(0.0, -before)


@inline
def _unlist_broken(state: State, route: Record) -> None:
    totals = state.totals[0]
    totals.broken -= 1
    last = state.broken[totals.broken]
    state.broken[route.broken_at] = last
    state.routes[last].broken_at = route.broken_at
    route.broken_at = NOBODY
