"""A route's time against the windows, the shift and the vehicle's most hours.

Windows are checked in constant time by joining stretches of a route (Vidal et al. 2013). A stretch
is summed up by its least duration, its time warp (the minutes by which it must be late), and the
earliest and latest start that achieve both.
"""

from typing import NamedTuple

from mdgvrp_core.engine.jit import inline, kernel, unsigned
from mdgvrp_core.engine.problem import Problem
from mdgvrp_core.engine.records import (
    DEPOT,
    TIME,
    WEIGHT,
    RouteRecord,
    SegmentRecord,
    SiteRecord,
    VehicleRecord,
    Visit,
)
from mdgvrp_core.engine.state import State, anchor_of
from mdgvrp_core.model.clock import DAY_MIN, NOON


class Segment(NamedTuple):
    duration: float
    warp: float
    earliest: float
    latest: float


@inline
def join(first: Segment, minutes: float, second: Segment) -> Segment:
    """`first`, a drive of `minutes`, and then `second`."""
    offset = first.duration - first.warp + minutes
    wait = max(second.earliest - offset - first.latest, 0.0)
    warp = max(first.earliest + offset - second.latest, 0.0)
    return Segment(
        first.duration + minutes + wait + second.duration,
        first.warp + warp + second.warp,
        max(second.earliest - offset, first.earliest) - wait,
        min(second.latest - offset, first.latest) + warp,
    )


@inline
def stop_at(site: SiteRecord, route: RouteRecord) -> Segment:
    """An order's service, in the window that `Order.window_for` gives it on this route."""
    return _on_shift(site, route, site.earliest, site.latest)


@inline
def window_of(problem: Problem, route: RouteRecord, order: int, window: int) -> Segment:
    """The same in one of its windows, on a working day."""
    terms = problem.terms[order]
    return _on_shift(problem.sites[order], route, terms.opens[window], terms.closes[window])


@inline
def _on_shift(site: SiteRecord, route: RouteRecord, earliest: float, latest: float) -> Segment:
    if site.either_night:
        works_tonight = route.start >= NOON and route.end >= earliest + DAY_MIN
        if works_tonight and latest < route.start:
            earliest, latest = earliest + DAY_MIN, latest + DAY_MIN
    return Segment(site.service, 0.0, earliest, latest)


@kernel
def join_segments(state: State, slot: int) -> Segment:
    """Set each visit's head and tail, working inward from both ends. Gives the whole route."""
    visits, sites = state.visits, state.problem.sites
    route = state.routes[slot]
    head = Segment(0.0, 0.0, route.start, max(route.start, route.end))
    tail = ending = Segment(0.0, 0.0, 0.0, route.end)
    front = visits[anchor_of(state, slot)]
    back = visits[front.previous]
    store(front.head, head)
    store(front.tail, tail)
    while back.kind != DEPOT:
        minutes, front = front.minutes, visits[unsigned(front.next)]
        head = join(head, minutes, stop_at(sites[unsigned(front.site)], route))
        store(front.head, head)
        tail = join(stop_at(sites[unsigned(back.site)], route), back.minutes, tail)
        store(back.tail, tail)
        back = visits[unsigned(back.previous)]
    return join(head, front.minutes, ending)


def typical_excess(problem: Problem) -> float:
    return problem.edge_minutes + float(problem.sites.service[: problem.orders].mean())


@inline
def excess(vehicle: VehicleRecord, minutes: float, warp: float) -> float:
    return warp + max(0.0, minutes - vehicle.max_minutes)


@inline
def spare_minutes(vehicle: VehicleRecord, route: RouteRecord) -> float:
    """The most work that the route could take on within its hours."""
    return max(0.0, vehicle.max_minutes - route.minutes) + route.waiting


@inline
def loading_minutes(problem: Problem, depot: int, kg: float) -> float:
    return problem.sites[depot].loading_per_kg * kg


@inline
def set_excess(state: State, slot: int, vehicle: VehicleRecord, busy: float) -> float:
    """Also sets the route's minutes, `busy` of which are driving and service.

    Under traffic, `departure.time_in_traffic` has already timed the route.
    """
    problem, route = state.problem, state.routes[slot]
    if not problem.has_windows:
        route.minutes, route.warp = busy, _past_the_end(route, busy)
    elif not len(problem.traffic):
        whole = join_segments(state, slot)
        route.minutes, route.warp = whole.duration, whole.warp
    route.waiting = route.minutes - busy
    route.minutes += loading_minutes(problem, route.depot, route.load[WEIGHT])
    route.excess[TIME] = excess(vehicle, route.minutes, route.warp)
    return route.excess[TIME]


@inline
def with_stop(
    state: State, route: RouteRecord, visit: Visit, site: SiteRecord, there: float, onward: float
) -> tuple[float, float]:
    """The route's paid minutes and its time warp with `site` after `visit`.

    `there` and `onward` are the minutes of the two new legs.
    """
    problem, kg = state.problem, route.load[WEIGHT]
    if problem.has_windows:
        head = join(stored(visit.head), there, stop_at(site, route))
        whole = join(head, onward, stored(state.visits[visit.next].tail))
        minutes, warp = whole.duration, whole.warp
    else:
        minutes = route.minutes - loading_minutes(problem, route.depot, kg)
        minutes += there + site.service + onward - visit.minutes
        warp = _past_the_end(route, minutes)
    return minutes + loading_minutes(problem, route.depot, kg + site.load[WEIGHT]), warp


@inline
def earliest_end(segment: Segment) -> float:
    return segment.earliest + segment.duration - segment.warp


@inline
def least_warp(head: Segment, there: float, stop: Segment, onward: float, tail: Segment) -> float:
    """A quick bound on the warp of all three joined, on a day with windows."""
    arrive = earliest_end(head) + there
    reach = min(max(arrive, stop.earliest), stop.latest) + stop.duration + onward
    late = max(0.0, arrive - stop.latest) + max(0.0, reach - tail.latest)
    return late + head.warp + tail.warp


@inline
def insertion_penalty(state: State, route: RouteRecord, minutes: float, warp: float) -> float:
    """The rise in the penalty, for an insertion that leaves the route with these figures."""
    over = excess(state.problem.vehicles[route.vehicle], minutes, warp)
    return state.goal[0].penalty[TIME] * (over - route.excess[TIME])


@inline
def removal_saving(state: State, route: RouteRecord, minutes: float) -> float:
    return state.goal[0].penalty[TIME] * min(minutes, route.excess[TIME])


@inline
def _past_the_end(route: RouteRecord, minutes: float) -> float:
    return max(0.0, minutes - (route.end - route.start))


@inline
def stored(record: SegmentRecord) -> Segment:
    return Segment(record.duration, record.warp, record.earliest, record.latest)


@inline
def store(record: SegmentRecord, segment: Segment) -> None:
    record.duration, record.warp, record.earliest, record.latest = segment
