"""When a route should leave: on time, at the least cost, and then with the most room for delays.

Where the day does not say when work starts or ends, a route keeps to the daytime if it can.
"""

from collections.abc import Callable
from math import inf

import numpy as np

from mdgvrp_core.model.clock import DAY_MIN
from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.schedule import Schedule

DAWN = 5 * 60.0
USUAL_START = 8 * 60.0
USUAL_END = 20 * 60.0
AMPLE_ROOM_MIN = 60.0  # a route leaves before the usual start to have this much room for delays

COARSE_STEP_MIN = 20.0
FINEST_STEP_MIN = 0.004

Driver = Callable[[float], Schedule]


def best_departure(day: Day, route: Route, leaving_at: Driver) -> Schedule:
    """The best of the schedules that `leaving_at` gives for each departure."""
    departures = _Departures(day, route, leaving_at)
    if day.traffic:
        return departures.search()
    return (
        departures.first
        if departures.soonest == departures.first.depart
        else leaving_at(departures.soonest)
    )


def earliest_departure(
    day: Day, schedule: Schedule, leaving_at: Driver, is_as_good: Callable[[Schedule], bool]
) -> Schedule:
    """`schedule`, or the same route as much earlier as `is_as_good` allows."""
    low = _Departures(day, schedule.route, leaving_at).soonest
    if schedule.depart - low < 1:
        return schedule
    if is_as_good(soonest := leaving_at(low)):
        return soonest
    if not is_as_good(leaving_at(schedule.depart - 1)):
        return schedule
    while schedule.depart - low > 1:
        middle = leaving_at((low + schedule.depart) / 2)
        low, schedule = (low, middle) if is_as_good(middle) else (middle.depart, schedule)
    return schedule


def states_a_start(vehicle: Vehicle) -> bool:
    """Whether the vehicle has a shift that starts, or must be done before the usual start."""
    return vehicle.shift_start > 0 or vehicle.from_midnight or vehicle.shift_end <= USUAL_START


def opens_by_day(depot: Depot) -> bool:
    """Whether the depot's opening can stand for the start of a shift."""
    return depot.open >= DAWN or depot.close <= USUAL_START


def expects_daytime(order: Order) -> bool:
    """Whether nothing in the order's window says that a call in the night is welcome."""
    return order.earliest == 0 and order.latest > DAWN


class _Departures:
    """What one route's departure may be, as seen from its earliest."""

    def __init__(self, day: Day, route: Route, leaving_at: Driver) -> None:
        vehicle, depot = day.vehicle_and_depot(route)
        earliest, self._end = vehicle.time_window(depot)
        self._leaving_at, self._max_hours = leaving_at, vehicle.max_hours
        self.first = leaving_at(earliest)
        self._waited, self._slack = _waiting_and_slack(self.first, self._end)
        self._not_before = earliest
        if not (states_a_start(vehicle) or opens_by_day(depot)):
            roomy = earliest + self._slack - AMPLE_ROOM_MIN
            self._not_before = min(_daytime_start(self.first), roomy)
        # Any sooner would only add waiting, or wake a customer.
        self.soonest = max(self._not_before, earliest + min(self._waited, self._slack))

    def search(self) -> Schedule:
        """Under traffic there is no closed form: scan the day, then close in on the best time."""
        earliest, drive = self.first.depart, self._leaving_at
        # Traffic can shrink a delay on the way, so the scan runs well past the slack.
        span = min(2 * self._slack + COARSE_STEP_MIN, self._waited + DAY_MIN)
        scan = np.arange(earliest + COARSE_STEP_MIN, earliest + span, COARSE_STEP_MIN).tolist()
        best = min([self.first, *map(drive, [self.soonest, *scan])], key=self._badness)
        shift = COARSE_STEP_MIN
        while (shift := shift / 2) > FINEST_STEP_MIN:
            nearby = (max(earliest, best.depart - shift), best.depart + shift)
            best = min([best, *map(drive, nearby)], key=self._badness)
        return best

    def _badness(self, schedule: Schedule) -> tuple[float, ...]:
        late = [step.start - step.latest for step in schedule.steps]
        overruns = [*late, schedule.end - self._end, 60 * (schedule.hours - self._max_hours)]
        overrun = sum(minutes for minutes in overruns if minutes > 0)
        at_night = max(0.0, self._not_before - schedule.depart)
        if self._end == inf:
            at_night += max(0.0, min(schedule.end - USUAL_END, schedule.depart - self.soonest))
        figures = overrun, at_night, schedule.cost, schedule.hours
        return *(round(figure, 6) for figure in figures), schedule.depart


def _waiting_and_slack(schedule: Schedule, end: float) -> tuple[float, float]:
    """The minutes spent waiting, and how much later the route could leave and be no later."""
    waited, slacks = 0.0, []
    for step in schedule.steps[1:]:
        waited += step.start - step.arrive
        slacks.append(waited + max(0.0, step.latest - step.start))
    return waited, min([*slacks, waited + max(0.0, end - schedule.end)])


def _daytime_start(schedule: Schedule) -> float:
    """The departure with which it sets out at the usual start for its first daytime stop."""
    busy, left_at = 0.0, schedule.depart
    for step in schedule.steps[1:]:
        if step.order and expects_daytime(step.order):
            return USUAL_START - busy
        busy += step.arrive - left_at + step.leave - step.start
        left_at = step.leave
    return 0.0
