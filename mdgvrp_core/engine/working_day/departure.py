"""When a route with breaks, several windows or traffic leaves, as `model.departure` chooses it."""

from math import ceil, floor

from mdgvrp_core.engine.departure import TICKS_PER_MINUTE
from mdgvrp_core.engine.jit import inline, kernel, spliced
from mdgvrp_core.engine.records import END, NO_DEADLINE, ORDER, RouteRecord, VehicleRecord
from mdgvrp_core.engine.resources import time
from mdgvrp_core.engine.state import State
from mdgvrp_core.engine.working_day.layout import step_after
from mdgvrp_core.engine.working_day.timing import SAME_MINUTES, Run, drive, with_breaks
from mdgvrp_core.model.departure import AMPLE_ROOM_MIN, PAST_A_WINDOW_MIN, USUAL_END, USUAL_START

MOST_WINDOW_CHOICES = 6


@inline
def time_excess(vehicle: VehicleRecord, minutes: float, warp: float, driving: float) -> float:
    return time.excess(vehicle, minutes, warp) + max(0.0, driving - vehicle.max_driving)


@kernel
def best_run(state: State, route: RouteRecord, first: int, may_retime: bool) -> Run:
    """Leaves the steps as that run drives them. Unless it `may_retime`, the departure stays."""
    earliest = ceil(max(route.start, state.steps[first].ready) * TICKS_PER_MINUTE - 1e-6)
    soonest = earliest / TICKS_PER_MINUTE
    run = drive(state, route, first, soonest if may_retime else max(soonest, route.depart), False)
    if not may_retime:
        return with_breaks(state, route, first, run)
    best = _best_departure(state, route, first, run)
    if best.depart != state.steps[first].leave:
        best = _leaving_at(state, route, first, best.depart, run)
    return best


@spliced
def _best_departure(state: State, route: RouteRecord, first: int, soonest: Run) -> Run:
    """For each choice of windows that a later departure leads to, try the one that waits least."""
    problem, run = state.problem, soonest
    not_before = max(soonest.depart, _daytime_start(state, route, first, soonest))
    best = Run(0.0, 0.0, NO_DEADLINE, 0.0, 0.0, 0.0, 0.0)
    for _ in range(MOST_WINDOW_CHOICES):
        depart = max(not_before, run.depart + min(run.waited, run.slack))
        best = _around(state, route, first, depart, run, best)
        # A break can put a stop off to a later window, and so make a wait where there was none.
        if not route.has_more_windows or max(run.waited - run.slack, best.waited - run.waited) <= 0:
            break
        run = drive(state, route, first, _tick(run.depart + run.slack + PAST_A_WINDOW_MIN), False)
        if run.warp > soonest.warp + SAME_MINUTES:
            break
    if len(problem.traffic):  # the search tries other hours, and the route keeps one that is better
        latest = USUAL_END - best.minutes if route.end >= NO_DEADLINE else NO_DEADLINE
        if not_before < route.depart <= latest:
            best = _better(state, route, first, route.depart, soonest, best)
    return best


@kernel
def _around(
    state: State, route: RouteRecord, first: int, depart: float, earliest: Run, best: Run
) -> Run:
    """Try `depart`; sooner, if breaks or jams then make it late; and after lunchtime."""
    rules = state.problem.vehicles[route.vehicle].breaks
    run = _leaving_at(state, route, first, depart, earliest)
    best = _best_of(state, route, first, run, best)
    if run.warp > earliest.warp and run.depart > earliest.depart:
        sooner = max(earliest.depart, run.depart - max(run.rested, 2 * run.warp))
        for _ in range(1 + (sooner > earliest.depart)):
            other = _leaving_at(state, route, first, sooner, earliest)
            best, sooner = _best_of(state, route, first, other, best), earliest.depart
            later = min(other.waited, other.slack)
            if later > SAME_MINUTES:
                best = _better(state, route, first, other.depart + later, earliest, best)
    lunch_is_over = rules.lunch_latest + 1 / TICKS_PER_MINUTE / 2
    if run.rested and depart < rules.lunch_latest <= earliest.depart + earliest.slack:
        best = _better(state, route, first, lunch_is_over, earliest, best)
    return best


@inline
def _better(
    state: State, route: RouteRecord, first: int, depart: float, known: Run, best: Run
) -> Run:
    return _best_of(state, route, first, _leaving_at(state, route, first, depart, known), best)


@kernel
def _leaving_at(state: State, route: RouteRecord, first: int, depart: float, known: Run) -> Run:
    """`known` is a run without breaks, which spares driving that departure again."""
    depart, start = _tick(depart), state.steps[first]
    if not (depart == known.depart == start.leave and state.duty[0].paused == 0):
        known = drive(state, route, first, depart, False)
    return with_breaks(state, route, first, known)


@kernel
def _best_of(state: State, route: RouteRecord, first: int, run: Run, best: Run) -> Run:
    vehicle, loading = state.problem.vehicles[route.vehicle], state.steps[first].work
    excess = time_excess(vehicle, loading + run.minutes, run.warp, run.driving)
    least = time_excess(vehicle, loading + best.minutes, best.warp, best.driving)
    if abs(excess - least) > 1e-9:
        return run if excess < least else best
    return run if run.minutes < best.minutes - SAME_MINUTES else best


@spliced
def _daytime_start(state: State, route: RouteRecord, first: int, soonest: Run) -> float:
    """The first departure by day, where no shift or depot says when work starts."""
    problem, step, busy = state.problem, state.steps[first], 0.0
    if problem.vehicles[route.vehicle].states_a_start or problem.sites[step.site].by_day:
        return 0.0
    while step.kind != END:
        step = step_after(state, step)
        if step.kind == ORDER and problem.sites[step.site].by_day:
            return min(USUAL_START - busy, soonest.depart + soonest.slack - AMPLE_ROOM_MIN)
        busy += step.minutes + step.setup + step.work
    return 0.0


@inline
def _tick(minutes: float) -> float:
    return floor(minutes * TICKS_PER_MINUTE + 1e-6) / TICKS_PER_MINUTE
