"""A route's figures, from its ring of visits: the compiled twin of `model.evaluate`.

It also leaves on each visit the running sums and segments that price an insertion in constant time.
"""

from math import ceil, floor

from mdgvrp_core.engine.books import anchor_of, book
from mdgvrp_core.engine.driving import Leg, steady_leg, traffic_leg
from mdgvrp_core.engine.jit import inline, kernel, unsigned
from mdgvrp_core.engine.records import RANGE, TIME, VOLUME, WEIGHT, Record
from mdgvrp_core.engine.segments import Segment, join, stop_at, store
from mdgvrp_core.engine.state import State

TICKS_PER_MINUTE = 100  # departures are whole ticks, so that a genome holds them exactly
RETIMINGS = 3
CLOSE_ENOUGH_MIN = 0.5


@inline
def refresh(state: State, slot: int) -> None:
    """Bring a touched route's figures up to date, and put it back on the books."""
    measure(state, slot, True)


@kernel
def measure(state: State, slot: int, may_retime: bool) -> None:
    """As `refresh`; under traffic the route keeps its departure unless it `may_retime`."""
    route = state.routes[slot]
    if len(state.problem.traffic):
        _time_in_traffic(state, slot, may_retime)
    energy, kg_km, busy = _sum_legs(state, slot)
    if not state.problem.has_windows:
        route.minutes, route.warp = busy, max(0.0, busy - (route.end - route.start))
    elif not len(state.problem.traffic):
        whole = _join_segments(state, slot)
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
def _renew_leg(state: State, route: Record, visit: Record, target: int) -> None:
    problem, origin = state.problem, visit.site
    km, minutes = float(problem.km[origin, target]), float(problem.minutes[origin, target])
    climb = problem.sites[target].elevation - problem.sites[origin].elevation
    leg = steady_leg(route, problem.vehicles[route.vehicle].burn, km, minutes, climb)
    _set_leg(visit, route, target, leg)


@inline
def _set_leg(visit: Record, route: Record, target: int, leg: Leg) -> None:
    visit.km, visit.minutes, visit.energy, visit.energy_per_kg = leg
    visit.next_site, visit.rig = target, route.rig


@kernel
def _join_segments(state: State, slot: int) -> Segment:
    """Set each visit's head and tail, working inward from both ends. Gives the whole route."""
    visits, sites = state.visits, state.problem.sites
    route, anchor = state.routes[slot], anchor_of(state, slot)
    head = Segment(0.0, 0.0, route.start, max(route.start, route.end))
    tail = ending = Segment(0.0, 0.0, 0.0, route.end)
    front = visits[anchor]
    back = front.previous
    store(front.head, head)
    store(front.tail, tail)
    while back != anchor:
        head = join(head, front.minutes, stop_at(sites[front.next]))
        front = visits[front.next]
        store(front.head, head)
        tail = join(stop_at(sites[back]), visits[back].minutes, tail)
        store(visits[back].tail, tail)
        back = visits[back].previous
    return join(head, front.minutes, ending)


@kernel
def _time_in_traffic(state: State, slot: int, may_retime: bool) -> None:
    """Drive the route; then try the departures that its legs, taken as fixed, say are better."""
    route = state.routes[slot]
    first_tick = ceil(route.start * TICKS_PER_MINUTE)
    route.depart = max(route.depart, first_tick / TICKS_PER_MINUTE)
    for attempt in range(RETIMINGS + 1):
        _drive_through_traffic(state, slot)
        whole = _join_segments(state, slot)
        if not may_retime or attempt == RETIMINGS:
            return
        # The legs will shift with the departure, so keep a little short of the latest one.
        wanted = min(max(route.depart, whole.earliest), whole.latest - CLOSE_ENOUGH_MIN / 2)
        wanted = max(floor(wanted * TICKS_PER_MINUTE), first_tick) / TICKS_PER_MINUTE
        needlessly_late = route.warp > whole.warp + 1e-9 and wanted < route.depart
        if abs(wanted - route.depart) < CLOSE_ENOUGH_MIN and not needlessly_late:
            return
        route.depart = wanted


@inline
def _drive_through_traffic(state: State, slot: int) -> None:
    route, anchor = state.routes[slot], anchor_of(state, slot)
    visit, now, warp = state.visits[anchor], route.depart, 0.0
    while True:
        target = route.end_site if visit.next == anchor else visit.next
        if visit.leave != now or visit.next_site != target or visit.rig != route.rig:
            leg = traffic_leg(state.problem, route, visit.site, target, now)
            _set_leg(visit, route, target, leg)
            visit.leave = now
        now += visit.minutes
        if visit.next == anchor:
            break
        visit, site = state.visits[target], state.problem.sites[target]
        warp += max(0.0, now - site.latest)
        now = min(max(now, site.earliest), site.latest) + site.service
    route.minutes = now + warp - route.depart
    route.warp = warp + max(0.0, now - route.end)
