"""Driving a round the other way, on which what is collected meets other loads on board."""

from mdgvrp_core.engine.editing import empty_route, fill_route, read_route, reverse
from mdgvrp_core.engine.linking import separate
from mdgvrp_core.engine.objective import route_penalty
from mdgvrp_core.engine.random_numbers import with_probability
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.resources import load
from mdgvrp_core.engine.state import State

ROUNDING = 1e-9


@separate
def turn_routes(state: State, chance: float) -> None:
    """The changed routes that are overloaded, and others by `chance`, unless that is worse."""
    stops = state.sequences[0]
    for index in range(state.counters[0].touched if state.problem.may_turn else 0):
        slot = state.touched[index]
        route = state.routes[slot]
        is_wanted = load.is_overloaded(state.problem, route) or with_probability(state, chance)
        if route.trips != 1 or not is_wanted:
            continue
        before, size = route.value + route_penalty(state, route), read_route(state, slot, stops)
        if state.reloads[stops[0]] != NOBODY:
            continue
        for _ in range(2):
            reverse(stops, 0, size - 1)
            empty_route(state, slot)
            fill_route(state, slot, stops, size)
            if route.value + route_penalty(state, route) <= before + ROUNDING:
                break
