"""Letting vehicles follow their loads: a route that shrinks or grows takes one that suits it.

Insertion alone never fills a route past its vehicle, however cheap a larger one would be.
"""

from mdgvrp_core.engine.books import anchor_of, touch
from mdgvrp_core.engine.editing import can_serve, equip
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.objective import route_penalty
from mdgvrp_core.engine.records import NOBODY, RANGE, VOLUME, WEIGHT, Record
from mdgvrp_core.engine.refresh import refresh
from mdgvrp_core.engine.state import State

LEAST_SAVING = 1e-6


@kernel
def best_spare(state: State, route: Record, kg: float, m3: float) -> tuple[float, int]:
    """About what the best vehicle at home would save on `route` with this load, and which it is."""
    present = least = _rough_value(state, route, route.vehicle, kg, m3)
    best = NOBODY
    for vehicle in range(len(state.spare)):
        if state.spare[vehicle] > 0 and _may_leave_from(state, vehicle, route.depot):
            value = _rough_value(state, route, vehicle, kg, m3)
            if value < least - LEAST_SAVING:
                least, best = value, vehicle
    return present - least, best


@kernel
def refit(state: State, slot: int) -> None:
    """Give a route a vehicle from home, if that is better."""
    route = state.routes[slot]
    vehicle = best_spare(state, route, route.kg, route.m3)[1] if route.size else NOBODY
    if vehicle != NOBODY and _has_skills_for(state, vehicle, slot):
        old = route.vehicle
        if _change_to(state, slot, vehicle) > 0:
            _change_to(state, slot, old)


@kernel
def refit_touched(state: State) -> None:
    """Refit the changed routes, and swap vehicles between them where that is better."""
    for index in range(state.counters[0].touched):
        refit(state, state.touched[index])
        for earlier in range(index):
            _try_swap(state, state.touched[index], state.touched[earlier])


@inline
def _try_swap(state: State, slot: int, other_slot: int) -> None:
    route, other = state.routes[slot], state.routes[other_slot]
    mine, theirs = route.vehicle, other.vehicle
    if not (
        route.size
        and other.size
        and _may_leave_from(state, theirs, route.depot)
        and _may_leave_from(state, mine, other.depot)
    ):
        return
    saving = _rough_saving(state, route, theirs) + _rough_saving(state, other, mine)
    if saving <= LEAST_SAVING:
        return
    able = _has_skills_for(state, theirs, slot) and _has_skills_for(state, mine, other_slot)
    if able and _change_to(state, slot, theirs) + _change_to(state, other_slot, mine) > 0:
        _change_to(state, slot, mine)
        _change_to(state, other_slot, theirs)


@kernel
def _change_to(state: State, slot: int, vehicle: int) -> float:
    """Gives the rise in the route's value and penalty."""
    route = state.routes[slot]
    before = route.value + route_penalty(state, route)
    touch(state, slot)
    equip(state, slot, vehicle, route.depot, route.cruise)
    refresh(state, slot)
    return route.value + route_penalty(state, route) - before


@inline
def _rough_saving(state: State, route: Record, vehicle: int) -> float:
    present = _rough_value(state, route, route.vehicle, route.kg, route.m3)
    return present - _rough_value(state, route, vehicle, route.kg, route.m3)


@inline
def _rough_value(state: State, route: Record, vehicle: int, kg: float, m3: float) -> float:
    kind, tariff, penalty = (
        state.problem.vehicles[vehicle],
        state.tariffs[vehicle],
        state.goal[0].penalty,
    )
    value = tariff.rates.fixed + tariff.floor * route.km + tariff.rates.minute * route.minutes
    value += penalty[WEIGHT] * max(0.0, kg - kind.max_kg)
    value += penalty[VOLUME] * max(0.0, m3 - kind.max_m3)
    return value + penalty[RANGE] * max(0.0, route.km - kind.max_km)


@inline
def _may_leave_from(state: State, vehicle: int, depot: int) -> bool:
    home = state.problem.vehicles[vehicle].depot
    return home in (NOBODY, depot)


@kernel
def _has_skills_for(state: State, vehicle: int, slot: int) -> bool:
    order = state.visits[anchor_of(state, slot)].next
    while order < state.problem.orders and can_serve(state, vehicle, order):
        order = state.visits[order].next
    return order >= state.problem.orders
