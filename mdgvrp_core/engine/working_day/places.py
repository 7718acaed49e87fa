"""An order's best place in one route: on one of its trips, or on a new one.

A sender brings its receiver along. Where a vehicle takes breaks, the few places that look best are
then tried in full.
"""

from typing import NamedTuple

from mdgvrp_core.engine.jit import inline, kernel, spliced, unsigned
from mdgvrp_core.engine.linking import separate
from mdgvrp_core.engine.objective import is_moved, route_penalty
from mdgvrp_core.engine.place import TOO_DEAR, UNCHANGED, Place, link_place, no_place, unlink_place
from mdgvrp_core.engine.pricing import MOVE_PRICE, inbound, spread_price
from mdgvrp_core.engine.random_numbers import with_probability
from mdgvrp_core.engine.records import (
    BALANCE,
    END,
    LOAD,
    NOBODY,
    ORDER,
    RELOAD,
    ROAD,
    START,
    TIME,
    WEIGHT,
    RouteRecord,
    Step,
)
from mdgvrp_core.engine.resources import load, supply
from mdgvrp_core.engine.resources.time import Segment, join, stored, window_of
from mdgvrp_core.engine.state import State
from mdgvrp_core.engine.value import Usage, price_of
from mdgvrp_core.engine.working_day.detours import (
    Detour,
    go_to,
    instead_of,
    leave,
    rejoin,
    rejoined_at,
    rise,
)
from mdgvrp_core.engine.working_day.figures import segment_of, work_out
from mdgvrp_core.engine.working_day.layout import (
    is_better_loaded_on_the_way,
    may_load,
    opening,
    start_step,
    step_after,
)


class Job(NamedTuple):
    """An order or a pair, each with one of its windows."""

    order: int
    receiver: int
    stop: Segment
    last_stop: Segment  # the receiver's
    price: float  # of all that is the same at every place
    per_km: float  # about the least for a km of detour
    blink: float


@separate
def best_working_place(state: State, order: int, slot: int, limit: float, blink: float) -> Place:
    """As `places.best_place`."""
    problem, route, shortlist = state.problem, state.routes[slot], state.shortlist
    terms, has_breaks = problem.terms[order], problem.vehicles[route.vehicle].has_breaks
    balancing = state.goal[0].weights[BALANCE] > 0
    if terms.sender != NOBODY:
        return no_place()
    state.counters[0].shortlisted = len(shortlist) if has_breaks else 1
    for index in range(len(shortlist)):
        shortlist[index].price, shortlist[index].after = TOO_DEAR if balancing else limit, NOBODY
    receiver, price = terms.receiver, _job_price(state, order, slot)
    last = order if receiver == NOBODY else receiver
    for window in range(terms.windows):
        stop = window_of(problem, route, order, window)
        for last_window in range(1 if receiver == NOBODY else problem.terms[receiver].windows):
            last_stop = window_of(problem, route, last, last_window)
            job = Job(order, receiver, stop, last_stop, price, _per_km(state, route), blink)
            _scan_route(state, slot, job)
    best = no_place()
    for index in range(state.counters[0].shortlisted):
        found = shortlist[index]
        if found.after == NOBODY or found.price >= best.price:
            break
        where = found.receiver_after, found.reload, found.next_reload
        place = Place(found.price, found.after, NOBODY, NOBODY, *where)
        price = trial_price(state, order, place) if has_breaks else found.price
        price += spread_price(state, route, found.km) if balancing else 0.0
        if price < min(limit, best.price):
            best = Place(price, found.after, NOBODY, NOBODY, *where)
    return best


@separate
def trial_price(state: State, order: int, place: Place) -> float:
    """The exact price of a place after a node, bar the balance. The plan stays as it is."""
    slot = state.visits[place.after].route
    route, trial, following = state.routes[slot], state.trial[0], state.visits[place.after].next
    state.trial[0], reload = route, state.reloads[following]
    link_place(state, order, place)
    work_out(state, slot, True, True)
    unlink_place(state, order)
    state.reloads[following] = reload
    depot = state.steps[len(state.steps) // 2 + order].depot
    price = trial.value - route.value + supply.insertion_penalty(state, depot, order)
    price += route_penalty(state, trial) - route_penalty(state, route)
    return price + MOVE_PRICE * (trial.moved - route.moved)


@spliced
def _job_price(state: State, order: int, slot: int) -> float:
    problem, route = state.problem, state.routes[slot]
    site, terms = problem.sites[order], problem.terms[order]
    stops, kg, moved = 1, terms.handled_kg, int(is_moved(site, slot, route))
    if terms.receiver != NOBODY:
        stops, kg = 2, kg + problem.terms[terms.receiver].handled_kg
        moved += is_moved(problem.sites[terms.receiver], slot, route)
    more = Usage(int(route.size == 0), 0.0, 0.0, stops, kg, 0.0, 0.0)
    price = price_of(state.weighted_rates[route.vehicle].rates, more)
    for unit in range(problem.trip_units, problem.units):
        price += load.unit_penalty(state, route, site, unit)
    return price + MOVE_PRICE * moved


@spliced
def _per_km(state: State, route: RouteRecord) -> float:
    weighted = state.weighted_rates[route.vehicle]
    if route.waiting > 1e-6 or state.problem.has_shortcuts:  # it might take no longer
        return weighted.floor
    return weighted.floor + weighted.rates.minute * max(state.problem.free_pace, route.least_pace)


@inline
def _limit(state: State, route: RouteRecord) -> float:
    """What a place's least price must stay below. It might do away with a closed leg."""
    worst = state.shortlist[unsigned(state.counters[0].shortlisted - 1)].price
    return worst + state.goal[0].penalty[ROAD] * route.excess[ROAD]


@kernel
def _shortlist(
    state: State, job: Job, price_and_km: tuple[float, float], where: tuple[int, int, int, int]
) -> None:
    shortlist, index = state.shortlist, state.counters[0].shortlisted - 1
    if price_and_km[0] >= shortlist[index].price or with_probability(state, job.blink):
        return
    while index and price_and_km[0] < shortlist[index - 1].price:
        shortlist[index] = shortlist[index - 1]
        index -= 1
    found = shortlist[index]
    found.price, found.km = price_and_km
    found.after, found.receiver_after, found.reload, found.next_reload = where


@spliced
def _scan_route(state: State, slot: int, job: Job) -> None:
    route, step = state.routes[slot], state.steps[start_step(state, slot)]
    has_spare_trip = route.trips < state.problem.vehicles[route.vehicle].max_trips
    while step.kind != END:
        if has_spare_trip or step_after(state, step).kind == ORDER:
            _scan_trip(state, route, job, step)
        while step_after(state, step).kind == ORDER:
            step = step_after(state, step)
        if has_spare_trip:
            _try_trip_after(state, route, job, step)
        step = step_after(state, step)
    start = state.steps[start_step(state, slot)]
    if has_spare_trip and step_after(state, start).kind == ORDER:
        _try_first_trip(state, route, job, start)


@kernel
def _scan_trip(state: State, route: RouteRecord, job: Job, opener: Step) -> None:
    problem, order = state.problem, job.order
    price = job.price + supply.insertion_penalty(state, opener.depot, order)
    least = price + _load_penalty(state, route, order, opener, opener, opener, False)
    if least >= _limit(state, route) + job.per_km or not may_load(state, order, opener.depot):
        return
    kg, ready = problem.sites[order].load[WEIGHT], problem.terms[order].ready
    is_delayed = ready > opener.ready or kg * problem.sites[opener.depot].loading_per_kg > 0
    step, head = opener, stored(opener.head)
    if is_delayed:
        ready = max(ready, opener.ready)
        head = opening(state, route, opener.kind, opener.depot, opener.load[WEIGHT] + kg, ready)
        if opener.kind == RELOAD:
            head = join(stored(state.steps[opener.previous].head), opener.minutes, head)
    while True:
        following = step_after(state, step)
        if least + _least_price(state, route, job, step, head) < _limit(state, route):
            _try_after(state, route, job, opener, step, leave(step, head, price))
        if following.kind != ORDER:
            return
        step = following
        if is_delayed:
            head = join(head, step.minutes + step.setup, segment_of(step))
        else:
            head = stored(step.head)


@spliced
def _least_price(state: State, route: RouteRecord, job: Job, step: Step, head: Segment) -> float:
    """A low estimate for the job's first stop after `step`: its detour, and what that delays."""
    problem, order, following = state.problem, job.order, step_after(state, step)
    target = rejoined_at(state, route, following, order)
    km_in = inbound(problem.km, problem.symmetric, step.site, order)
    km_out = float(problem.km[unsigned(order), unsigned(target)])
    price = job.per_km * (km_in + km_out - following.km)
    if not problem.has_windows:
        return price
    pace = max(problem.least_pace, route.least_pace)
    arrive = head.earliest + head.duration - head.warp + pace * km_in
    reach = min(max(arrive, job.stop.earliest), job.stop.latest) + job.stop.duration + pace * km_out
    warp = max(0.0, arrive - job.stop.latest) + max(0.0, reach - following.tail.latest)
    warp += head.warp + following.tail.warp
    return price + state.goal[0].penalty[TIME] * max(0.0, warp - route.joined_excess - 1e-6)


@kernel
def _try_after(
    state: State, route: RouteRecord, job: Job, opener: Step, first: Step, detour: Detour
) -> None:
    """With the job's first stop after `first`, and any receiver at each place from there on."""
    problem, order, step = state.problem, job.order, first
    terms, kg = problem.terms[order], problem.sites[order].load[WEIGHT]
    carried, kept = terms.carried[WEIGHT], terms.kept[WEIGHT]
    opens_trip = first.kind != ORDER and step_after(state, first).kind == ORDER
    reload, next_reload = first.site if first.kind == RELOAD else NOBODY, UNCHANGED
    if opens_trip:
        next_reload = NOBODY
    detour = go_to(state, route, detour, order, first.load[WEIGHT] + kg, job.stop)
    for unit in range(problem.trip_units):
        state.most_between[unit] = first.load[unit]
    while True:
        following, on_board = step_after(state, step), step.load[WEIGHT]
        price = kg * first.haul_before + _load_penalty(
            state, route, order, opener, first, step, True
        )
        if following.kind == ORDER:
            price += kept * following.haul_after
        if price + _least_to_rejoin(state, route, job, detour, following) < _limit(state, route):
            done = detour
            if job.receiver != NOBODY:
                done = go_to(state, route, detour, job.receiver, on_board + carried, job.last_stop)
            more, km = rejoin(state, route, done, following, on_board + kept)
            behind = order if step.site == first.site else step.node
            _shortlist(state, job, (price + more, km), (first.node, behind, reload, next_reload))
        if job.receiver == NOBODY or following.kind != ORDER:
            return
        step = following
        detour = go_to(state, route, detour, step.site, on_board + carried, segment_of(step))
        detour = instead_of(state, route, detour, step)
        head = detour.head
        late = head.warp + max(
            0.0, head.earliest + head.duration - head.warp - job.last_stop.latest
        )
        late = max(0.0, late - route.joined_excess - 1e-6)
        if detour.price + state.goal[0].penalty[TIME] * late >= _limit(state, route):
            return
        for unit in range(problem.trip_units):
            state.most_between[unit] = max(state.most_between[unit], step.load[unit])


@spliced
def _least_to_rejoin(
    state: State, route: RouteRecord, job: Job, detour: Detour, following: Step
) -> float:
    km, last = state.problem.km, job.order if job.receiver == NOBODY else job.receiver
    more = float(km[detour.site, last]) + km[last, rejoined_at(state, route, following, last)]
    return detour.price + state.weighted_rates[route.vehicle].floor * more - following.value


@inline
def _load_penalty(
    state: State,
    route: RouteRecord,
    order: int,
    opener: Step,
    first: Step,
    last: Step,
    in_full: bool,
) -> float:
    """Its rise with the job's stops after `first` and `last`; unless `in_full`, up to the first."""
    problem, penalty = state.problem, 0.0
    loaded, terms = problem.sites[order].load, problem.terms[order]
    capacity = problem.vehicles[route.vehicle].capacity
    for unit in range(problem.trip_units):
        most = first.most_before[unit] + loaded[unit]
        if in_full:
            most = max(most, state.most_between[unit] + terms.carried[unit])
            most = max(most, last.most_after[unit] + terms.kept[unit])
        over = most - max(capacity[unit], opener.most_after[unit])
        penalty += state.goal[0].penalty[LOAD + unit] * max(0.0, rise(over, 0.0))
    return penalty


@kernel
def _try_trip_after(state: State, route: RouteRecord, job: Job, step: Step) -> None:
    """A trip of its own, after the one that ends with `step`."""
    problem, order, following = state.problem, job.order, step_after(state, step)
    anywhere = problem.vehicles[route.vehicle].reloads_anywhere
    last = order if job.receiver == NOBODY else job.receiver
    onward = float(problem.km[last, rejoined_at(state, route, following, last)]) - following.km
    kg, terms = problem.sites[order].load[WEIGHT], problem.terms[order]
    for rank in range(problem.near_depots.shape[1] if anywhere else 1):
        depot = problem.near_depots[order, rank] if anywhere else route.depot
        km = float(problem.km[step.site, depot]) + problem.km[depot, order] + onward
        if job.price + job.per_km * km >= _limit(state, route) or not may_load(state, order, depot):
            continue
        if step.kind == START and not is_better_loaded_on_the_way(state, route, order, depot):
            continue
        reloading = opening(state, route, RELOAD, depot, kg, terms.ready)
        detour = leave(step, stored(step.head), _own_trip_price(state, route, job, depot))
        detour = go_to(state, route, detour, depot, step.load[WEIGHT], reloading)
        found = rejoin(
            state, route, _serve(state, route, job, detour), following, terms.kept[WEIGHT]
        )
        _shortlist(state, job, found, (step.node, order, depot, UNCHANGED))


@kernel
def _try_first_trip(state: State, route: RouteRecord, job: Job, start: Step) -> None:
    """A trip of its own, after which the vehicle comes back for what was its first."""
    problem, order, depot = state.problem, job.order, route.depot
    following, terms = step_after(state, start), problem.terms[order]
    km = float(problem.km[start.site, order]) + problem.km[order, depot]
    km += problem.km[depot, following.site] - following.km
    if job.price + job.per_km * km >= _limit(state, route) or not may_load(state, order, depot):
        return
    head = opening(state, route, START, depot, problem.sites[order].load[WEIGHT], terms.ready)
    detour = _serve(
        state, route, job, leave(start, head, _own_trip_price(state, route, job, depot))
    )
    reloading = opening(state, route, RELOAD, depot, start.load[WEIGHT], start.ready)
    detour = go_to(state, route, detour, depot, terms.kept[WEIGHT], reloading)
    found = rejoin(state, route, detour, following, start.load[WEIGHT])
    _shortlist(state, job, found, (start.node, order, NOBODY, depot))


@inline
def _serve(state: State, route: RouteRecord, job: Job, detour: Detour) -> Detour:
    """The job's stops, with nothing else on board."""
    kg = state.problem.sites[job.order].load[WEIGHT]
    detour = go_to(state, route, detour, job.order, kg, job.stop)
    if job.receiver == NOBODY:
        return detour
    kg = state.problem.terms[job.order].carried[WEIGHT]
    return go_to(state, route, detour, job.receiver, kg, job.last_stop)


@inline
def _own_trip_price(state: State, route: RouteRecord, job: Job, depot: int) -> float:
    problem = state.problem
    price = job.price + supply.insertion_penalty(state, depot, job.order)
    for unit in range(problem.trip_units):
        over = (
            load.room_for(problem, job.order, unit) - problem.vehicles[route.vehicle].capacity[unit]
        )
        price += state.goal[0].penalty[LOAD + unit] * max(0.0, over)
    return price
