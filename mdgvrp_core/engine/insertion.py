"""Finding an order's best place in the whole plan, a new route included, and putting it there."""

from typing import NamedTuple

from mdgvrp_core.engine.books import anchor_of, touch
from mdgvrp_core.engine.chance import below
from mdgvrp_core.engine.editing import can_serve, equip, free_slot, link_after
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.pricing import MOVE_PRICE, TOO_DEAR, best_place
from mdgvrp_core.engine.records import BALANCE, NOBODY
from mdgvrp_core.engine.refresh import refresh
from mdgvrp_core.engine.state import State

NEAREST_ORDERS = 10  # whose routes are always tried
REACH = 1.0  # farther ones count while the best price would pay for this share of the way there
NEAREST_DEPOTS = 3  # tried for a vehicle with no depot of its own
ROUTES_AS_LAST_RESORT = 100


class Place(NamedTuple):
    """After node `after`; or else, if `vehicle` is given, alone on a new route."""

    price: float
    after: int
    vehicle: int
    depot: int


@inline
def no_place() -> Place:
    return Place(TOO_DEAR, NOBODY, NOBODY, NOBODY)


@kernel
def find_place(state: State, order: int, blink: float) -> Place:
    """The best place in the routes nearby, in those just changed, or on a new route."""
    counters, near = state.counters[0], state.problem.near
    counters.stamp += 1
    best = no_place()
    for rank in range(1, near.shape[1]):
        slot = state.visits[near[order, rank]].route
        if slot == NOBODY or state.routes[slot].seen == counters.stamp:
            continue
        way_there = state.goal[0].least_floor * state.problem.km[order, near[order, rank]]
        if rank > NEAREST_ORDERS and best.price < REACH * way_there:
            break
        best = _try_route(state, order, slot, best, blink)
    for index in range(counters.touched):
        best = _try_route(state, order, state.touched[index], best, blink)
    if state.problem.sites[order].home_route != NOBODY:
        best = _try_route(state, order, state.problem.sites[order].home_route, best, 0.0)
    best = try_new_routes(state, order, best)
    if best.price >= TOO_DEAR:
        best = try_many_routes(state, order, ROUTES_AS_LAST_RESORT)
    return best


@kernel
def try_many_routes(state: State, order: int, count: int) -> Place:
    """The best place in `count` routes, wherever they are."""
    state.counters[0].stamp += 1
    best, slots = no_place(), state.problem.slots
    slot = below(state, slots)
    for _ in range(slots):
        slot = slot + 1 if slot + 1 < slots else 0
        if state.routes[slot].size:
            best = _try_route(state, order, slot, best, 0.0)
            count -= 1
            if count == 0:
                break
    return best


@kernel
def try_new_routes(state: State, order: int, best: Place) -> Place:
    """`best`, unless a vehicle that is still at home can serve the order alone for less."""
    problem, goal = state.problem, state.goal[0]
    least = goal.least_opening + goal.least_floor * problem.sites[order].depot_km
    if best.price <= least and not goal.weights[BALANCE]:
        return best
    for vehicle in range(len(problem.vehicles)):
        if state.spare[vehicle] <= 0 or not can_serve(state, vehicle, order):
            continue
        if problem.vehicles[vehicle].depot != NOBODY:
            best = _try_alone(state, order, vehicle, problem.vehicles[vehicle].depot, best)
            continue
        for rank in range(problem.near_depots.shape[1]):
            if rank >= NEAREST_DEPOTS and best.price < TOO_DEAR:
                break
            best = _try_alone(state, order, vehicle, problem.near_depots[order, rank], best)
    return best


@kernel
def insert(state: State, order: int, place: Place) -> bool:
    """Put an unassigned order in its place and refresh the route. False if there is no place."""
    after = place.after
    if place.vehicle != NOBODY:
        slot = _slot_for(state, order)
        if slot == NOBODY:
            return False
        touch(state, slot)
        equip(state, slot, place.vehicle, place.depot, 0)
        state.routes[slot].depart = 0.0
        after = anchor_of(state, slot)
    if after == NOBODY:
        return False
    slot = state.visits[after].route
    touch(state, slot)
    link_after(state, order, after)
    refresh(state, slot)
    return True


@inline
def _try_route(state: State, order: int, slot: int, best: Place, blink: float) -> Place:
    route, stamp = state.routes[slot], state.counters[0].stamp
    if route.seen == stamp or route.size == 0 or route.frozen:
        return best
    route.seen = stamp
    price, after = best_place(state, order, slot, best.price, blink)
    return best if after == NOBODY else Place(price, after, NOBODY, NOBODY)


@inline
def _try_alone(state: State, order: int, vehicle: int, depot: int, best: Place) -> Place:
    problem, tariff, site = state.problem, state.tariffs[vehicle], state.problem.sites[order]
    km = problem.km[depot, order] + problem.vehicles[vehicle].returns * problem.km[order, depot]
    if tariff.rates.fixed + tariff.floor * km >= best.price and not state.goal[0].weights[BALANCE]:
        return best
    trial = problem.slots
    equip(state, trial, vehicle, depot, 0)
    refresh(state, trial)
    going_home = _home_is_free(state, order) and site.home_vehicle == vehicle
    refund = MOVE_PRICE * (going_home and site.home_depot == depot)
    price, after = best_place(state, order, trial, best.price + refund, 0.0)
    return best if after == NOBODY else Place(price - refund, NOBODY, vehicle, depot)


@inline
def _home_is_free(state: State, order: int) -> bool:
    home = state.problem.sites[order].home_route
    return home != NOBODY and state.routes[home].size == 0 and not state.routes[home].frozen


@inline
def _slot_for(state: State, order: int) -> int:
    return (
        state.problem.sites[order].home_route if _home_is_free(state, order) else free_slot(state)
    )
