"""A route's figures, from its ring of visits: the compiled twin of `model.evaluate`.

It also leaves on each visit the running sums and segments that price an insertion in constant time.
"""

from mdgvrp_core.engine.books import anchor_of, book
from mdgvrp_core.engine.driving import set_leg, steady_leg
from mdgvrp_core.engine.jit import inline, kernel, unsigned
from mdgvrp_core.engine.records import RANGE, ROAD, TIME, VOLUME, WEIGHT, Record
from mdgvrp_core.engine.state import State
from mdgvrp_core.engine.timing import join_segments, time_in_traffic


@inline
def refresh(state: State, slot: int) -> None:
    """Bring a touched route's figures up to date, and put it back on the books."""
    measure(state, slot, True)


@kernel
def measure(state: State, slot: int, may_retime: bool) -> None:
    """As `refresh`; under traffic the route keeps its departure unless it `may_retime`."""
    route = state.routes[slot]
    if len(state.problem.traffic):
        time_in_traffic(state, slot, may_retime)
    energy, kg_km, busy = _sum_legs(state, slot)
    if not state.problem.has_windows:
        route.minutes, route.warp = busy, max(0.0, busy - (route.end - route.start))
    elif not len(state.problem.traffic):
        whole = join_segments(state, slot)
        route.minutes, route.warp = whole.duration, whole.warp
    route.waiting = route.minutes - busy
    route.minutes += state.problem.sites[route.depot].loading_per_kg * route.kg

    vehicle = state.problem.vehicles[route.vehicle]
    route.value = _bill(state.tariffs[route.vehicle].rates, route, energy, kg_km)
    route.cost = _bill(vehicle.cost, route, energy, kg_km)
    route.co2 = vehicle.co2_per_energy * energy
    route.excess[WEIGHT] = max(0.0, route.kg - vehicle.max_kg)
    route.excess[VOLUME] = max(0.0, route.m3 - vehicle.max_m3)
    route.excess[RANGE] = max(0.0, route.km - vehicle.max_km)
    route.excess[TIME] = route.warp + max(0.0, route.minutes - vehicle.max_minutes)
    route.excess[ROAD] = _closed_legs(state, slot) if len(state.problem.closed) else 0
    if route.size:
        book(state, slot)


@inline
def is_moved(site: Record, slot: int, route: Record) -> bool:
    """Whether an order that should stay on its route is somewhere else in `slot`."""
    return site.home_route >= 0 and not (
        site.home_route == slot
        and site.home_vehicle == route.vehicle
        and site.home_depot == route.depot
    )


@inline
def _bill(rates: Record, route: Record, energy: float, kg_km: float) -> float:
    work = rates.km * route.km + rates.minute * route.minutes + rates.energy * energy
    freight = rates.stop * route.size + rates.kg * route.kg + rates.kg_km * kg_km
    return rates.fixed + work + freight if route.size else 0.0


@inline
def _sum_legs(state: State, slot: int) -> tuple[float, float, float]:
    """Set the route's size, load and km. Gives its energy, kg-km, and minutes without waiting."""
    visits, sites = state.visits, state.problem.sites
    route, anchor = state.routes[slot], anchor_of(state, slot)
    size = moved = 0
    kg = m3 = km = busy = energy = energy_per_kg = kg_km = 0.0
    visit = visits[anchor]
    while True:
        following = visit.next
        target = route.end_site if following == anchor else following
        if visit.next_site != target or visit.rig != route.rig:
            _renew_leg(state, route, visit, target)
        visit.dropped_kg, visit.km_before, visit.energy_per_kg_before = kg, km, energy_per_kg
        km, busy = km + visit.km, busy + visit.minutes
        energy, energy_per_kg = energy + visit.energy, energy_per_kg + visit.energy_per_kg
        if following == anchor:
            break
        visit, site = visits[unsigned(following)], sites[unsigned(following)]
        size, moved = size + 1, moved + is_moved(site, slot, route)
        kg, m3, busy = kg + site.kg, m3 + site.m3, busy + site.service
        # An order's weight rides on every leg before it.
        energy, kg_km = energy + site.kg * energy_per_kg, kg_km + site.kg * km
    route.size, route.moved, route.kg, route.m3, route.km = size, moved, kg, m3, km
    return energy, kg_km, busy


@inline
def _closed_legs(state: State, slot: int) -> int:
    visit, count = state.visits[anchor_of(state, slot)], 0
    for _ in range(state.routes[slot].size + 1):
        count += state.problem.closed[visit.site, visit.next_site]
        visit = state.visits[visit.next]
    return count


@inline
def _renew_leg(state: State, route: Record, visit: Record, target: int) -> None:
    problem, origin = state.problem, visit.site
    km, minutes = float(problem.km[origin, target]), float(problem.minutes[origin, target])
    climb = problem.sites[target].elevation - problem.sites[origin].elevation
    leg = steady_leg(route, problem.vehicles[route.vehicle].burn, km, minutes, climb)
    set_leg(visit, route, target, leg)
