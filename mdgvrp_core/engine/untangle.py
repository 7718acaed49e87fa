"""2-opt to the end, for the balance axis: a detour would even out the routes, but help nobody."""

from mdgvrp_core.engine.editing import empty_route, fill_route, read_route
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.objective import route_penalty
from mdgvrp_core.engine.route_moves import reverse
from mdgvrp_core.engine.state import Indices, State

LEAST_GAIN_KM = 1e-5


@kernel
def untangle_touched(state: State) -> None:
    """Reverse stretches of the changed routes while that shortens one and breaks no limit."""
    stops = state.sequences[0]
    for index in range(state.counters[0].touched):
        slot = state.touched[index]
        size = read_route(state, slot, stops)
        while _shorten(state, slot, stops, size):
            pass


@inline
def _shorten(state: State, slot: int, stops: Indices, size: int) -> bool:
    route, km = state.routes[slot], state.problem.km
    for first in range(size - 1):
        before = stops[first - 1] if first else route.depot
        inner_gain = 0.0  # roads may be one-way, so the stretch itself changes length
        for last in range(first + 1, size):
            after = stops[last + 1] if last + 1 < size else route.end_site
            inner_gain += float(km[stops[last - 1], stops[last]]) - km[stops[last], stops[last - 1]]
            old = float(km[before, stops[first]]) + km[stops[last], after]
            new = float(km[before, stops[last]]) + km[stops[first], after]
            if old - new + inner_gain > LEAST_GAIN_KM and _try_reversal(state, slot, first, last):
                return True
    return False


@kernel
def _try_reversal(state: State, slot: int, first: int, last: int) -> bool:
    route, stops = state.routes[slot], state.sequences[0]
    size, penalty = route.size, route_penalty(state, route)
    for attempt in range(2):  # the second puts it back
        reverse(stops, first, last)
        empty_route(state, slot)
        fill_route(state, slot, stops, size)
        if attempt == 0 and route_penalty(state, route) <= penalty:
            return True
    return False
