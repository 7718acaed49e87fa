"""The orders that no plan can serve, on which a search should spend no time."""

from mdgvrp_core.engine.editing import assign_vehicle, can_serve
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.records import NOBODY, WEIGHT
from mdgvrp_core.engine.resources import distance, load, supply, time
from mdgvrp_core.engine.resources.time import stop_at
from mdgvrp_core.engine.state import State


@kernel
def is_hopeless(state: State, order: int) -> bool:
    """Whether no vehicle could serve the order, however the rest of the day were planned."""
    problem = state.problem
    for vehicle in range(len(problem.vehicles)):
        vehicle_row, site = problem.vehicles[vehicle], problem.sites[order]
        fits = load.fits(problem, site.load, vehicle_row)
        if not (vehicle_row.count and fits and can_serve(state, vehicle, order)):
            continue
        home = vehicle_row.depot
        for rank in range(problem.near_depots.shape[1] if home == NOBODY else 1):
            depot = problem.near_depots[order, rank] if home == NOBODY else home
            if supply.could_supply(problem, depot, order) and _may_reach(
                state, order, vehicle, depot
            ):
                return False
    return True


@inline
def _may_reach(state: State, order: int, vehicle: int, depot: int) -> bool:
    """Whether the shortest ways out and back, on the emptiest roads, keep the vehicle's limits."""
    problem = state.problem
    assign_vehicle(state, problem.slots, vehicle, depot, 0)
    route, vehicle_row = state.routes[problem.slots], problem.vehicles[vehicle]
    km_out, minutes_out, km_back, minutes_back = _least_legs(state, order, depot)
    if not vehicle_row.returns:
        km_back = minutes_back = 0.0
    if distance.excess(vehicle_row, km_out + km_back) > 0:
        return False
    out = max(minutes_out / problem.best_factor, km_out * route.least_pace)
    back = max(minutes_back / problem.best_factor, km_back * route.least_pace)
    stop = stop_at(problem.sites[order], route)
    start = max(route.start + out, stop.earliest)
    loading = time.loading_minutes(problem, depot, problem.sites[order].load[WEIGHT])
    return (
        start <= stop.latest
        and start + stop.duration + back <= route.end
        and time.excess(vehicle_row, loading + out + stop.duration + back, 0.0) == 0
    )


@inline
def _least_legs(state: State, order: int, depot: int) -> tuple[float, float, float, float]:
    problem = state.problem
    if problem.has_shortcuts:
        way = problem.ways[order]
        return way.km_out, way.minutes_out, way.km_back, way.minutes_back
    km, minutes = float(problem.km[depot, order]), float(problem.minutes[depot, order])
    return km, minutes, km, minutes
