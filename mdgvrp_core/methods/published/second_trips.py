"""The papers' constructions give each vehicle one trip. This lets one drive another's as well."""

from mdgvrp_core.engine.editing import append, empty_route, fill_with_able, read_route
from mdgvrp_core.engine.genome import commit, undo
from mdgvrp_core.engine.jit import entry, inline, kernel
from mdgvrp_core.engine.objective import objective
from mdgvrp_core.engine.pointers import by_pointer
from mdgvrp_core.engine.refresh import refresh
from mdgvrp_core.engine.state import State
from mdgvrp_core.methods.published.local_search import LEAST_GAIN, worsening

MOST_TRIED = 30  # other routes, for each


@entry
def add_second_trips(state: State) -> None:
    join_routes(by_pointer(state))


@kernel
def join_routes(state: State) -> None:
    """Drive one route after another on the same vehicle, wherever that is better. It commits."""
    slots = state.problem.slots if state.problem.has_trips else 0
    commit(state)
    for slot in range(slots):
        tried = 0
        for offset in range(1, slots if state.routes[slot].size else 0):
            other = (slot + offset) % slots
            if tried < MOST_TRIED and _has_trips_for(state, slot, other):
                _try_after(state, slot, other)
                tried += 1


@inline
def _has_trips_for(state: State, slot: int, other: int) -> bool:
    route, trips = state.routes[slot], state.routes[other].trips
    spare = state.problem.vehicles[route.vehicle].max_trips - route.trips
    return state.routes[other].size > 0 and trips <= spare


@inline
def _try_after(state: State, slot: int, other: int) -> None:
    stops, later, before = state.sequences[0], state.sequences[1], objective(state)
    size, more = read_route(state, slot, stops), read_route(state, other, later)
    empty_route(state, slot)
    empty_route(state, other)
    state.reloads[later[0]] = state.steps[later[0]].depot
    refresh(state, other)
    fill_with_able(state, slot, stops, append(stops, size, later, 0, more))
    if worsening(state, before) < -LEAST_GAIN:
        commit(state)
    else:
        undo(state)
