"""A route's clock: its windows, and under traffic its departure, as in `model.departure`."""

from math import ceil, floor

from mdgvrp_core.engine.books import anchor_of
from mdgvrp_core.engine.driving import set_leg, traffic_leg
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.problem import NO_DEADLINE
from mdgvrp_core.engine.segments import Segment, join, stop_at, store
from mdgvrp_core.engine.state import State
from mdgvrp_core.model.departure import AMPLE_ROOM_MIN, USUAL_END, USUAL_START

TICKS_PER_MINUTE = 100  # departures are whole ticks, so that a genome holds them exactly
RETIMINGS = 3
CLOSE_ENOUGH_MIN = 0.5


@kernel
def join_segments(state: State, slot: int) -> Segment:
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
        head = join(head, front.minutes, stop_at(sites[front.next], route))
        front = visits[front.next]
        store(front.head, head)
        tail = join(stop_at(sites[back], route), visits[back].minutes, tail)
        store(visits[back].tail, tail)
        back = visits[back].previous
    return join(head, front.minutes, ending)


@kernel
def time_in_traffic(state: State, slot: int, may_retime: bool) -> None:
    """Drive the route. If it `may_retime`, mend its departure first."""
    route, anchor = state.routes[slot], state.visits[anchor_of(state, slot)]
    given = route.depart
    _retime(state, slot, RETIMINGS if may_retime else 0, True)
    too_long = route.minutes > state.problem.vehicles[route.vehicle].max_minutes
    if may_retime and too_long and anchor.next == anchor.previous:
        route.depart = given  # a lone stop that only the night's empty roads bring within reach
        _retime(state, slot, RETIMINGS, False)


@kernel
def _retime(state: State, slot: int, attempts: int, by_day: bool) -> None:
    """Drive the route; then try the departures that its legs, taken as fixed, say are better."""
    route = state.routes[slot]
    first_tick = ceil(route.start * TICKS_PER_MINUTE)
    route.depart = max(route.depart, first_tick / TICKS_PER_MINUTE)
    on_time = -1.0  # the last departure that was
    for attempt in range(attempts + 1):
        _drive_through_traffic(state, slot)
        whole = join_segments(state, slot)
        if attempt == attempts:
            break
        soonest, latest = _daytime(state, slot, whole) if by_day else (0.0, NO_DEADLINE)
        if route.warp == 0 and route.depart >= soonest - CLOSE_ENOUGH_MIN:
            on_time = route.depart
        wanted = max(min(route.depart, latest), soonest, whole.earliest)
        # The legs will shift with the departure, so keep a little short of the latest one.
        wanted = min(wanted, whole.latest - CLOSE_ENOUGH_MIN / 2)
        wanted = max(floor(wanted * TICKS_PER_MINUTE), first_tick) / TICKS_PER_MINUTE
        needlessly_late = route.warp > whole.warp + 1e-9 and wanted < route.depart
        too_soon = route.depart < USUAL_START <= soonest
        if abs(wanted - route.depart) < CLOSE_ENOUGH_MIN and not (needlessly_late or too_soon):
            break
        route.depart = wanted
    if route.warp > 0 and on_time >= 0:  # waiting less has led into a jam
        route.depart = on_time
        _drive_through_traffic(state, slot)
        join_segments(state, slot)


@inline
def _daytime(state: State, slot: int, whole: Segment) -> tuple[float, float]:
    """The first and last departure by day, where no shift or depot says when work is done."""
    problem, route = state.problem, state.routes[slot]
    soonest = 0.0
    if not (problem.vehicles[route.vehicle].states_a_start or problem.sites[route.depot].by_day):
        soonest = min(_daytime_start(state, slot), whole.latest - AMPLE_ROOM_MIN)
    return soonest, USUAL_END - whole.duration if route.end >= NO_DEADLINE else NO_DEADLINE


@inline
def _daytime_start(state: State, slot: int) -> float:
    anchor = anchor_of(state, slot)
    visit = state.visits[anchor]
    if visit.next == anchor:
        return USUAL_START
    while visit.next != anchor:
        if state.problem.sites[visit.next].by_day:
            return USUAL_START - visit.head.duration
        visit = state.visits[visit.next]
    return 0.0


@inline
def _drive_through_traffic(state: State, slot: int) -> None:
    route, anchor = state.routes[slot], anchor_of(state, slot)
    visit, now, warp = state.visits[anchor], route.depart, 0.0
    while True:
        target = route.end_site if visit.next == anchor else visit.next
        if visit.leave != now or visit.next_site != target or visit.rig != route.rig:
            leg = traffic_leg(state.problem, route, visit.site, target, now)
            set_leg(visit, route, target, leg)
            visit.leave = now
        now += visit.minutes
        if visit.next == anchor:
            break
        visit, stop = state.visits[target], stop_at(state.problem.sites[target], route)
        warp += max(0.0, now - stop.latest)
        now = min(max(now, stop.earliest), stop.latest) + stop.duration
    route.minutes = now + warp - route.depart
    route.warp = warp + max(0.0, now - route.end)
