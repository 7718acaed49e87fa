"""Under traffic: driving a route, and choosing its departure as `model.departure` does."""

from math import ceil, floor

from mdgvrp_core.engine.driving import set_leg, site_reached, traffic_leg
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.linking import separate
from mdgvrp_core.engine.records import DEPOT, NO_DEADLINE
from mdgvrp_core.engine.resources import time
from mdgvrp_core.engine.resources.time import Segment, join_segments, stop_at
from mdgvrp_core.engine.state import State, anchor_of
from mdgvrp_core.model.departure import AMPLE_ROOM_MIN, USUAL_END, USUAL_START

TICKS_PER_MINUTE = 100  # departures are whole ticks, so that a genome holds them exactly
RETIMINGS = 3
CLOSE_ENOUGH_MIN = 0.5


@separate
def time_in_traffic(state: State, slot: int, may_retime: bool) -> None:
    """Drive the route. If it `may_retime`, mend its departure first."""
    route, anchor = state.routes[slot], state.visits[anchor_of(state, slot)]
    given = route.depart
    _retime(state, slot, RETIMINGS if may_retime else 0, True)
    too_long = time.excess(state.problem.vehicles[route.vehicle], route.minutes, 0.0) > 0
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
    visit = state.visits[anchor_of(state, slot)]
    if state.visits[visit.next].kind == DEPOT:
        return USUAL_START
    while state.visits[visit.next].kind != DEPOT:
        if state.problem.sites[state.visits[visit.next].site].by_day:
            return USUAL_START - visit.head.duration
        visit = state.visits[visit.next]
    return 0.0


@inline
def _drive_through_traffic(state: State, slot: int) -> None:
    route, visit = state.routes[slot], state.visits[anchor_of(state, slot)]
    now, warp = route.depart, 0.0
    while True:
        following = state.visits[visit.next]
        target = site_reached(route, following)
        if visit.leave != now or visit.next_site != target or visit.leg_key != route.leg_key:
            leg = traffic_leg(state.problem, route, visit.site, target, now)
            set_leg(visit, route, target, leg)
            visit.leave = now
        now += visit.minutes
        if following.kind == DEPOT:
            break
        visit, stop = following, stop_at(state.problem.sites[target], route)
        warp += max(0.0, now - stop.latest)
        now = min(max(now, stop.earliest), stop.latest) + stop.duration
    route.minutes = now + warp - route.depart
    route.warp = warp + max(0.0, now - route.end)
