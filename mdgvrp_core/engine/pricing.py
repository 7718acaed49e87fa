"""What a change to one route would add to the objective: its value, and each resource's penalty.

An insertion's price is exact, except under traffic: there the new legs take the speed of the moment
and the later ones stay as they are, and the refresh that follows drives the route in full.
"""

from mdgvrp_core.engine.driving import Leg, speed_factor, steady_leg
from mdgvrp_core.engine.jit import inline, kernel, unsigned
from mdgvrp_core.engine.objective import deviation
from mdgvrp_core.engine.records import BALANCE, WEIGHT, RouteRecord, Visit
from mdgvrp_core.engine.refresh import is_moved
from mdgvrp_core.engine.resources import distance, load, supply, time
from mdgvrp_core.engine.resources.time import stop_at
from mdgvrp_core.engine.state import State
from mdgvrp_core.engine.value import Usage, least_value, price_of
from mdgvrp_core.model.road_table import Matrix

TOO_DEAR = 1e8  # a price at which an order is better left out
MOVE_PRICE = 1e3  # for taking an order off a route that should stay as it is


@inline
def load_price(state: State, order: int, slot: int) -> float:
    """The part of an insertion's price that is the same at every place in the route."""
    route, site = state.routes[slot], state.problem.sites[order]
    more = Usage(int(route.size == 0), 0.0, 0.0, 1, site.load[WEIGHT], 0.0, 0.0)
    price = price_of(state.weighted_rates[route.vehicle].rates, more)
    price += load.insertion_penalty(state, route, site)
    price += supply.insertion_penalty(state, route, order)
    return price + MOVE_PRICE * is_moved(site, slot, route)


@inline
def place_price(state: State, order: int, route: RouteRecord, visit: Visit) -> float:
    """The part of an insertion's price that depends on coming after `visit`."""
    site = state.problem.sites[order]
    there, onward = _new_legs(state, order, route, visit)
    detour = there.km + onward.km - visit.km
    kg, on_board = site.load[WEIGHT], route.load[WEIGHT] - visit.dropped_kg
    kg_km = on_board * detour + kg * (visit.km_before + there.km)
    energy = there.energy + onward.energy - visit.energy
    energy += on_board * (there.energy_per_kg + onward.energy_per_kg - visit.energy_per_kg)
    energy += kg * (visit.energy_per_kg_before + there.energy_per_kg)
    minutes, warp = time.with_stop(state, route, visit, site, there.minutes, onward.minutes)

    more = Usage(0, detour, minutes - route.minutes, 0, 0.0, kg_km, energy)
    price = price_of(state.weighted_rates[route.vehicle].rates, more)
    price += distance.insertion_penalty(state, route, visit, order, detour)
    return price + time.insertion_penalty(state, route, minutes, warp)


@kernel
def balance_price(state: State, order: int, after: int) -> float:
    visit, totals = state.visits[after], state.totals[0]
    route, km = state.routes[visit.route], state.problem.km
    detour = float(km[visit.site, order]) + float(km[order, visit.next_site]) - visit.km
    squares = totals.km_squared + detour * (2 * route.km + detour)
    spread = deviation(totals.routes + (route.size == 0), totals.km + detour, squares)
    present = deviation(totals.routes, totals.km, totals.km_squared)
    return state.goal[0].weights[BALANCE] * (spread - present)


@inline
def removal_saving(state: State, route: RouteRecord, order: int) -> float:
    """About the value and the penalties that the route would save without one of its orders."""
    problem, visit, site = state.problem, state.visits[order], state.problem.sites[order]
    before, weighted = state.visits[visit.previous], state.weighted_rates[route.vehicle]
    km = before.km + visit.km - problem.km[before.site, visit.next_site]
    minutes = before.minutes + site.service + visit.minutes
    minutes -= problem.minutes[before.site, visit.next_site]
    saving = least_value(weighted, int(route.size == 1), km, minutes, 1, site.load[WEIGHT])
    saving += load.removal_saving(state, route, site)
    saving += distance.removal_saving(state, route, km)
    saving += time.removal_saving(state, route, minutes)
    return saving + supply.removal_saving(state, route, order)


@inline
def rough_price(state: State, route: RouteRecord, vehicle: int, order: int) -> float:
    """About the route's value and penalty on `vehicle`, also loaded with `order`, if any."""
    vehicle_row, weighted = state.problem.vehicles[vehicle], state.weighted_rates[vehicle]
    price = least_value(weighted, 1, route.km, route.minutes, 0, 0.0)
    price += load.penalty_on(state, vehicle_row, route.load, state.problem.sites[order].load)
    return price + distance.penalty_on(state, vehicle_row, route.km)


@inline
def inbound(matrix: Matrix, symmetric: bool, origin: int, order: int) -> float:
    """`matrix[origin, order]`; where possible from the order's own row, which is in the cache."""
    row, column = (order, origin) if symmetric else (origin, order)
    return float(matrix[unsigned(row), unsigned(column)])


@inline
def _new_legs(state: State, order: int, route: RouteRecord, visit: Visit) -> tuple[Leg, Leg]:
    problem, origin, target = state.problem, visit.site, visit.next_site
    site, burn = problem.sites[order], problem.vehicles[route.vehicle].burn
    minutes_in = inbound(problem.minutes, problem.symmetric, origin, order)
    minutes_out = float(problem.minutes[order, target])
    if len(problem.traffic):
        halfway = max(visit.leave + minutes_in / 2, stop_at(site, route).earliest - minutes_in / 2)
        minutes_in /= speed_factor(problem, halfway)
        minutes_out /= speed_factor(
            problem, halfway + (minutes_in + minutes_out) / 2 + site.service
        )
    km_in = inbound(problem.km, problem.symmetric, origin, order)
    climb_in = site.elevation - problem.sites[origin].elevation
    climb_out = problem.sites[target].elevation - site.elevation
    return (
        steady_leg(route, burn, km_in, minutes_in, climb_in),
        steady_leg(route, burn, float(problem.km[order, target]), minutes_out, climb_out),
    )
