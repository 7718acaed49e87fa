"""The orders that no plan can serve, on which a search should spend no time."""

from mdgvrp_core.engine.editing import can_serve, equip
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.segments import stop_at
from mdgvrp_core.engine.state import State


@kernel
def is_hopeless(state: State, order: int) -> bool:
    """Whether no vehicle could serve the order, however the rest of the day were planned."""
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
    """Whether the shortest ways out and back, on the emptiest roads, keep the vehicle's limits."""
    problem = state.problem
    equip(state, problem.slots, vehicle, depot, 0)
    route, kind = state.routes[problem.slots], problem.vehicles[vehicle]
    km_out, minutes_out, km_back, minutes_back = _least_legs(state, order, depot)
    if not kind.returns:
        km_back = minutes_back = 0.0
    if km_out + km_back > kind.max_km:
        return False
    out = max(minutes_out / problem.best_factor, km_out * route.least_pace)
    back = max(minutes_back / problem.best_factor, km_back * route.least_pace)
    stop = stop_at(problem.sites[order], route)
    start = max(route.start + out, stop.earliest)
    loading = problem.sites[depot].loading_per_kg * problem.sites[order].kg
    return (
        start <= stop.latest
        and start + stop.duration + back <= route.end
        and loading + out + stop.duration + back <= kind.max_minutes
    )


@inline
def _least_legs(state: State, order: int, depot: int) -> tuple[float, float, float, float]:
    problem = state.problem
    if problem.has_shortcuts:
        way = problem.ways[order]
        return way.km_out, way.minutes_out, way.km_back, way.minutes_back
    km, minutes = float(problem.km[depot, order]), float(problem.minutes[depot, order])
    return km, minutes, km, minutes
