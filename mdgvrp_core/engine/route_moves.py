"""Moves on whole routes, which removing a few stops at a time would not find."""

from mdgvrp_core.engine.departure import TICKS_PER_MINUTE
from mdgvrp_core.engine.editing import (
    assign_vehicle,
    can_serve,
    empty_route,
    fill_route,
    queue,
    read_route,
)
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.objective import route_penalty
from mdgvrp_core.engine.random_numbers import random_below, uniform, with_probability
from mdgvrp_core.engine.records import NOBODY, RANGE
from mdgvrp_core.engine.recreate import random_depot, random_vehicle
from mdgvrp_core.engine.refresh import refresh
from mdgvrp_core.engine.resources import load
from mdgvrp_core.engine.ruin import remove_order, stop_of
from mdgvrp_core.engine.state import Indices, State
from mdgvrp_core.engine.totals import touch

NEAR_CUTS = 12  # an order is joined to one of this many nearest
LONGEST_SHIFT_MIN = 240.0


@kernel
def change_vehicle(state: State, order: int) -> None:
    """Give the order's route another vehicle or depot: one from home, or another route's."""
    slot = state.visits[order].route
    route, vehicle = state.routes[slot], random_vehicle(state, order)
    depot, old_vehicle, old_depot = random_depot(state, vehicle, order), route.vehicle, route.depot
    if vehicle != old_vehicle and (state.spare[vehicle] <= 0 or with_probability(state, 0.2)):
        other = _route_driven_by(state, vehicle)
        if other != NOBODY:
            _hand_over(state, other, old_vehicle, old_depot)
        elif state.spare[vehicle] <= 0:
            return
    _hand_over(state, slot, vehicle, depot)


@kernel
def change_pace(state: State, slot: int) -> None:
    """Give a route another cruise speed, or under traffic another departure."""
    route, options = state.routes[slot], len(state.problem.cruise_paces)
    touch(state, slot)
    if options > 1 and (len(state.problem.traffic) == 0 or with_probability(state, 0.5)):
        assign_vehicle(state, slot, route.vehicle, route.depot, random_below(state, options))
    else:
        shift = LONGEST_SHIFT_MIN * (2 * uniform(state) - 1) ** 3
        route.depart = int((route.depart + shift) * TICKS_PER_MINUTE) / TICKS_PER_MINUTE
    refresh(state, slot)


@kernel
def reconnect(state: State, order: int) -> None:
    """Make a near order follow this one: 2-opt within a route, or 2-opt* between two."""
    near = state.problem.near
    other = near[order, random_below(state, min(NEAR_CUTS, near.shape[1]))]
    slot, other_slot = state.visits[order].route, state.visits[other].route
    if other_slot == NOBODY or state.routes[other_slot].frozen:
        return
    stops, other_stops, made = state.sequences[0], state.sequences[1], state.sequences[2]
    size = read_route(state, slot, stops)
    cut = _position(stops, order)
    empty_route(state, slot)
    if other_slot == slot:
        other_cut = _position(stops, other)
        if other == order:
            reverse(stops, 0, size - 1)
        else:
            reverse(stops, min(cut, other_cut) + 1, max(cut, other_cut))
        fill_route(state, slot, stops, size)
        return
    other_size = read_route(state, other_slot, other_stops)
    empty_route(state, other_slot)
    if with_probability(state, 0.05 if state.problem.has_windows else 0.5):
        reverse(other_stops, 0, other_size - 1)
    other_cut = _position(other_stops, other)
    count = append(made, append(made, 0, stops, 0, cut + 1), other_stops, other_cut, other_size)
    _fill_with_able(state, slot, made, count)
    _fill_with_able(
        state, other_slot, other_stops, append(other_stops, other_cut, stops, cut + 1, size)
    )


@inline
def reverse(stops: Indices, first: int, last: int) -> None:
    while first < last:
        stops[first], stops[last] = stops[last], stops[first]
        first, last = first + 1, last - 1


@kernel
def _hand_over(state: State, slot: int, vehicle: int, depot: int) -> None:
    """Drive the route's round from `depot`, the better way about, and shed what does not fit."""
    route, stops, turned = state.routes[slot], state.sequences[0], state.sequences[1]
    size = read_route(state, slot, stops)
    first = 0 if depot == route.depot else _best_rotation(state, stops, size, depot)
    append(turned, append(turned, 0, stops, first, size), stops, 0, first)
    empty_route(state, slot)
    assign_vehicle(state, slot, vehicle, depot, route.cruise)
    size = _fill_with_able(state, slot, turned, size)
    forward = route.value + route_penalty(state, route)
    for _ in range(2):
        reverse(turned, 0, size - 1)
        empty_route(state, slot)
        fill_route(state, slot, turned, size)
        if route.value + route_penalty(state, route) <= forward:
            break
    _shed_overload(state, slot)


@kernel
def _fill_with_able(state: State, slot: int, stops: Indices, size: int) -> int:
    """Fill the route with those stops that its vehicle has the skills for; queue the others."""
    count = 0
    for index in range(size):
        if can_serve(state, state.routes[slot].vehicle, stops[index]):
            stops[count] = stops[index]
            count += 1
        else:
            queue(state, stops[index])
    fill_route(state, slot, stops, count)
    return count


@inline
def _shed_overload(state: State, slot: int) -> None:
    """Queue a run of stops, until the load and the range fit the vehicle."""
    route = state.routes[slot]
    position = random_below(state, route.size + 1)
    vehicle = state.problem.vehicles[route.vehicle]
    while route.size and (
        route.excess[RANGE] > 0 or not load.fits(state.problem, route.load, vehicle)
    ):
        remove_order(state, stop_of(state, slot, min(position, route.size - 1)))


@inline
def _best_rotation(state: State, stops: Indices, size: int, depot: int) -> int:
    """Where to begin the closed round of `stops`, for the least detour to the depot."""
    km = state.problem.km
    best, least = 0, 0.0
    for index in range(size):
        first, last = stops[index], stops[index - 1 if index else size - 1]
        detour = km[last, depot] + km[depot, first] - km[last, first]
        if index == 0 or detour < least:
            best, least = index, detour
    return best


@inline
def _route_driven_by(state: State, vehicle: int) -> int:
    slots = state.problem.slots
    for _ in range(8):
        slot = state.visits[random_below(state, state.problem.orders)].route
        if slot != NOBODY and state.routes[slot].vehicle == vehicle:
            return NOBODY if state.routes[slot].frozen else slot
    slot = random_below(state, slots)
    for _ in range(slots):
        slot = slot + 1 if slot + 1 < slots else 0
        route = state.routes[slot]
        if route.size and route.vehicle == vehicle and not route.frozen:
            return slot
    return NOBODY


@inline
def _position(stops: Indices, order: int) -> int:
    position = 0
    while stops[position] != order:
        position += 1
    return position


@inline
def append(target: Indices, count: int, source: Indices, first: int, end: int) -> int:
    for index in range(first, end):
        target[count + index - first] = source[index]
    return count + end - first
