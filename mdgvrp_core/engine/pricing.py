"""What inserting an order into one route would add to the objective, in constant time a place.

The price is exact, except under traffic: there the new legs take the speed of the moment and the
later ones stay as they are, and the refresh that follows an insertion drives the route in full.
"""

from math import inf

from mdgvrp_core.engine.books import anchor_of
from mdgvrp_core.engine.chance import chance
from mdgvrp_core.engine.driving import Leg, is_closed, speed_factor, steady_leg
from mdgvrp_core.engine.editing import can_serve
from mdgvrp_core.engine.jit import inline, kernel, unsigned
from mdgvrp_core.engine.objective import deviation
from mdgvrp_core.engine.records import (
    BALANCE,
    NOBODY,
    RANGE,
    ROAD,
    SUPPLY,
    TIME,
    VOLUME,
    WEIGHT,
    Record,
)
from mdgvrp_core.engine.refresh import is_moved
from mdgvrp_core.engine.segments import join, stop_at, stored
from mdgvrp_core.engine.state import State
from mdgvrp_core.roads.matrix import Matrix

TOO_DEAR = 1e8  # a price at which an order is better left out
SAME_PRICE = 1e-6
MOVE_PRICE = 1e3  # for taking an order off a route that should stay as it is


@kernel
def best_place(
    state: State, order: int, slot: int, limit: float, blink: float
) -> tuple[float, int]:
    """The least price below `limit` in one route and the node to insert after, or NOBODY.

    Each place is overlooked with the probability `blink`.
    """
    route = state.routes[slot]
    if not can_serve(state, route.vehicle, order):
        return limit, NOBODY
    balancing = state.goal[0].weights[BALANCE] > 0
    load = load_price(state, order, slot)
    price, after = _scan(state, order, slot, (TOO_DEAR if balancing else limit) - load, blink)
    if after == NOBODY:
        return limit, NOBODY
    price += load + (balance_price(state, order, after) if balancing else 0.0)
    return (price, after) if price < limit else (limit, NOBODY)


@inline
def load_price(state: State, order: int, slot: int) -> float:
    """The part of the price that is the same at every place in the route."""
    route, site, penalty = state.routes[slot], state.problem.sites[order], state.goal[0].penalty
    vehicle, rates = state.problem.vehicles[route.vehicle], state.tariffs[route.vehicle].rates
    price = rates.stop + rates.kg * site.kg + (0.0 if route.size else rates.fixed)
    price += penalty[WEIGHT] * min(site.kg, max(0.0, route.kg + site.kg - vehicle.max_kg))
    price += penalty[VOLUME] * min(site.m3, max(0.0, route.m3 + site.m3 - vehicle.max_m3))
    for resource in range(state.stock.shape[1]):
        need = state.problem.needs[order, resource]
        left = state.stock[route.depot - state.problem.orders, resource]
        price += penalty[SUPPLY] * min(need, max(0.0, need - left))
    return price + MOVE_PRICE * is_moved(site, slot, route)


@inline
def place_price(state: State, order: int, route: Record, visit: Record) -> float:
    """The part of the price that depends on coming after `visit`."""
    site, penalty = state.problem.sites[order], state.goal[0].penalty
    vehicle, rates = state.problem.vehicles[route.vehicle], state.tariffs[route.vehicle].rates
    there, onward = _new_legs(state, order, route, visit)
    detour = there.km + onward.km - visit.km
    on_board = route.kg - visit.dropped_kg
    kg_km = on_board * detour + site.kg * (visit.km_before + there.km)
    energy = there.energy + onward.energy - visit.energy
    energy += on_board * (there.energy_per_kg + onward.energy_per_kg - visit.energy_per_kg)
    energy += site.kg * (visit.energy_per_kg_before + there.energy_per_kg)
    minutes, warp = _new_timing(state, site, route, visit, there.minutes, onward.minutes)

    price = rates.km * detour + rates.kg_km * kg_km + rates.energy * energy
    price += rates.minute * (minutes - route.minutes)
    price += penalty[RANGE] * (max(0.0, route.km + detour - vehicle.max_km) - route.excess[RANGE])
    price += penalty[ROAD] * _more_closed_legs(state, order, visit)
    overrun = warp + max(0.0, minutes - vehicle.max_minutes)
    return price + penalty[TIME] * (overrun - route.excess[TIME])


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
def _scan(state: State, order: int, slot: int, limit: float, blink: float) -> tuple[float, int]:
    """Price the places in the order of their estimates, for as long as one could be the best."""
    route, estimates = state.routes[slot], state.estimates
    least, best = 0.0, NOBODY
    if state.problem.has_shortcuts:
        _bound_places(state, order, slot)
    else:
        least, per_km = _price_floor(state, order, route)
        if least >= limit:
            return limit, best
        _estimate_places(state, order, slot, per_km)
    while True:
        lowest, estimate = 0, estimates[0].price
        for index in range(1, route.size + 1):
            lowest = index if estimates[index].price < estimate else lowest
            estimate = min(estimate, estimates[index].price)
        if least + estimate >= limit - SAME_PRICE:
            return limit, best
        estimates[lowest].price = inf
        price = place_price(state, order, route, state.visits[estimates[lowest].after])
        if price < limit and not chance(state, blink):
            limit, best = price, estimates[lowest].after


@inline
def _estimate_places(state: State, order: int, slot: int, per_km: float) -> None:
    """A low estimate of each place's price, from km alone: its detour, and what that breaks."""
    problem, route, penalty = state.problem, state.routes[slot], state.goal[0].penalty
    visits, estimates, km, symmetric = state.visits, state.estimates, problem.km, problem.symmetric
    site, vehicle = problem.sites[order], problem.vehicles[route.vehicle]
    pace, has_windows = max(problem.free_pace, route.least_pace), problem.has_windows
    (service, _, earliest, latest), per_minute_over = stop_at(site, route), penalty[TIME]
    spare_minutes = max(0.0, vehicle.max_minutes - route.minutes) + route.waiting - service
    spare_km, per_km_over, warp = max(0.0, vehicle.max_km - route.km), penalty[RANGE], route.warp
    node = anchor_of(state, slot)
    for index in range(route.size + 1):
        visit = visits[unsigned(node)]
        km_in = _inbound(km, symmetric, visit.site, order)
        km_out = float(km[unsigned(order), unsigned(visit.next_site)])
        detour = km_in + km_out - visit.km
        minutes_over = max(0.0, detour * pace - spare_minutes)
        if has_windows:
            head, tail = visit.head, visits[unsigned(visit.next)].tail
            arrive = head.earliest + head.duration - head.warp + km_in * pace
            onward = min(max(arrive, earliest), latest) + service + km_out * pace
            late = max(0.0, arrive - latest) + max(0.0, onward - tail.latest)
            minutes_over = max(minutes_over, late + head.warp + tail.warp - warp - SAME_PRICE)
        broken = per_minute_over * minutes_over + per_km_over * max(0.0, detour - spare_km)
        estimates[index].price, estimates[index].after = per_km * detour + broken, node
        node = visit.next


@kernel
def _bound_places(state: State, order: int, slot: int) -> None:
    """As `_estimate_places`, where a stop may shorten a route, and km say nothing of minutes."""
    problem, route, penalty = state.problem, state.routes[slot], state.goal[0].penalty
    visits, estimates, symmetric = state.visits, state.estimates, problem.symmetric
    vehicle, tariff = problem.vehicles[route.vehicle], state.tariffs[route.vehicle]
    rates, quickest = tariff.rates, 1 / problem.best_factor
    service, _, earliest, latest = stop_at(problem.sites[order], route)
    node = anchor_of(state, slot)
    for index in range(route.size + 1):
        visit = visits[unsigned(node)]
        row, column = unsigned(order), unsigned(visit.next_site)
        km = _inbound(problem.km, symmetric, visit.site, order) + float(problem.km[row, column])
        minutes_in = quickest * _inbound(problem.minutes, symmetric, visit.site, order)
        minutes_out = quickest * float(problem.minutes[row, column])
        longer = minutes_in + service + minutes_out - visit.minutes
        longer = min(longer, max(0.0, longer - route.waiting))
        over = max(0.0, route.minutes + longer - vehicle.max_minutes)
        if problem.has_windows:
            head, tail = visit.head, visits[unsigned(visit.next)].tail
            arrive = head.earliest + head.duration - head.warp + minutes_in
            onward = min(max(arrive, earliest), latest) + service + minutes_out
            late = max(0.0, arrive - latest) + max(0.0, onward - tail.latest)
            over += late + head.warp + tail.warp
        on_board = route.kg - visit.dropped_kg
        saved = rates.energy * (visit.energy + on_board * visit.energy_per_kg)
        price = tariff.floor * km + rates.minute * longer - rates.km * visit.km - saved
        price -= rates.kg_km * on_board * max(0.0, visit.km - km)
        km_over = max(0.0, route.km + km - visit.km - vehicle.max_km)
        price += penalty[RANGE] * (km_over - route.excess[RANGE])
        price += penalty[TIME] * (max(0.0, over - SAME_PRICE) - route.excess[TIME])
        price += penalty[ROAD] * _more_closed_legs(state, order, visit)
        estimates[index].price, estimates[index].after = price, node
        node = visit.next


@inline
def _more_closed_legs(state: State, order: int, visit: Record) -> int:
    problem, origin, target = state.problem, visit.site, visit.next_site
    new = is_closed(problem, origin, order) + is_closed(problem, order, target)
    return new - is_closed(problem, origin, target)


@inline
def _price_floor(state: State, order: int, route: Record) -> tuple[float, float]:
    """About the least that the stop itself adds, and the least for each km of detour."""
    tariff = state.tariffs[route.vehicle]
    if route.waiting > 1e-6:  # the time might come out of the waiting
        return 0.0, tariff.floor
    pace = max(state.problem.free_pace, route.least_pace)
    per_minute = tariff.rates.minute
    return per_minute * state.problem.sites[order].service, tariff.floor + per_minute * pace


@inline
def _inbound(matrix: Matrix, symmetric: bool, origin: int, order: int) -> float:
    """`matrix[origin, order]`; where possible from the order's own row, which is in the cache."""
    row, column = (order, origin) if symmetric else (origin, order)
    return float(matrix[unsigned(row), unsigned(column)])


@inline
def _new_legs(state: State, order: int, route: Record, visit: Record) -> tuple[Leg, Leg]:
    problem, origin, target = state.problem, visit.site, visit.next_site
    site, burn = problem.sites[order], problem.vehicles[route.vehicle].burn
    minutes_in = _inbound(problem.minutes, problem.symmetric, origin, order)
    minutes_out = float(problem.minutes[order, target])
    if len(problem.traffic):
        halfway = max(visit.leave + minutes_in / 2, stop_at(site, route).earliest - minutes_in / 2)
        minutes_in /= speed_factor(problem, halfway)
        minutes_out /= speed_factor(
            problem, halfway + (minutes_in + minutes_out) / 2 + site.service
        )
    km_in = _inbound(problem.km, problem.symmetric, origin, order)
    climb_in = site.elevation - problem.sites[origin].elevation
    climb_out = problem.sites[target].elevation - site.elevation
    return (
        steady_leg(route, burn, km_in, minutes_in, climb_in),
        steady_leg(route, burn, float(problem.km[order, target]), minutes_out, climb_out),
    )


@inline
def _new_timing(
    state: State, site: Record, route: Record, visit: Record, there: float, onward: float
) -> tuple[float, float]:
    """The route's paid minutes and its time warp with `site` after `visit`."""
    loading_per_kg = state.problem.sites[route.depot].loading_per_kg
    if state.problem.has_windows:
        head = join(stored(visit.head), there, stop_at(site, route))
        whole = join(head, onward, stored(state.visits[visit.next].tail))
        minutes, warp = whole.duration, whole.warp
    else:
        minutes = route.minutes - loading_per_kg * route.kg
        minutes += there + site.service + onward - visit.minutes
        warp = max(0.0, minutes - (route.end - route.start))
    return minutes + loading_per_kg * (route.kg + site.kg), warp
