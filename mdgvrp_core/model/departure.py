"""When a route should leave: on time, at the least cost, and then with the most room for delays.

Where the day does not say when work starts or ends, a route keeps to the daytime if it can.
"""

from collections.abc import Callable, Iterator
from math import inf

import numpy as np

from mdgvrp_core.model.breaks import ROUNDING_MIN
from mdgvrp_core.model.clock import DAY_MIN
from mdgvrp_core.model.day import Depot, Order, Vehicle
from mdgvrp_core.model.itinerary import Itinerary
from mdgvrp_core.model.schedule import Schedule

DAWN = 5 * 60.0
USUAL_START = 8 * 60.0
USUAL_END = 20 * 60.0
AMPLE_ROOM_MIN = 60.0  # a route leaves before the usual start to have this much room for delays

COARSE_STEP_MIN = 20.0
FINEST_STEP_MIN = 0.004
PAST_A_WINDOW_MIN = 0.2  # by which to miss a window, so that the next one counts


def best_departure(itinerary: Itinerary) -> Schedule:
    departures = _Departures(itinerary)
    return departures.search() if itinerary.day.traffic else departures.best()


def earliest_departure(
    itinerary: Itinerary, schedule: Schedule, is_as_good: Callable[[Schedule], bool]
) -> Schedule:
    """`schedule`, or the same route as much earlier as `is_as_good` allows."""
    low, leaving_at = _Departures(itinerary).soonest, itinerary.leaving_at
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

    def __init__(self, itinerary: Itinerary) -> None:
        self._itinerary, vehicle = itinerary, itinerary.vehicle
        earliest = itinerary.earliest_departure
        self._first = itinerary.without_breaks(earliest)
        self._waited, self._slack = self._waiting_and_slack(self._first)
        self._not_before = earliest
        if not (states_a_start(vehicle) or opens_by_day(itinerary.start)):
            roomy = earliest + self._slack - AMPLE_ROOM_MIN
            self._not_before = min(_daytime_start(self._first), roomy)
        # Any sooner would only add waiting, or wake a customer.
        self.soonest = max(self._not_before, earliest + min(self._waited, self._slack))

    def best(self) -> Schedule:
        """Without traffic, only a few departures can be the best."""
        if self._itinerary.has_breaks or self._itinerary.has_more_windows:
            return min(self._candidates(), key=self._badness)
        is_first = self.soonest == self._first.depart
        return self._first if is_first else self._itinerary.leaving_at(self.soonest)

    def search(self) -> Schedule:
        """Under traffic there is no closed form: scan the day, then close in on the best time."""
        earliest, drive = self._first.depart, self._itinerary.leaving_at
        # Traffic can shrink a delay on the way, so the scan runs well past the slack.
        span = min(2 * self._slack + COARSE_STEP_MIN, self._waited + DAY_MIN)
        scan = np.arange(earliest + COARSE_STEP_MIN, earliest + span, COARSE_STEP_MIN).tolist()
        best = min([*map(drive, [earliest, *scan]), *self._candidates()], key=self._badness)
        shift = COARSE_STEP_MIN
        while (shift := shift / 2) > FINEST_STEP_MIN:
            nearby = (max(earliest, best.depart - shift), best.depart + shift)
            best = min([best, *map(drive, nearby)], key=self._badness)
        return best

    def _candidates(self) -> Iterator[Schedule]:
        """For each choice of windows that a later departure leads to, the one that waits least."""
        itinerary, run = self._itinerary, self._first
        while itinerary.overrun(run) <= itinerary.overrun(self._first) + ROUNDING_MIN:
            waited, slack = self._waiting_and_slack(run)
            depart = max(self._not_before, run.depart + min(waited, slack))
            yield from (found := list(self._around_breaks(depart, run.depart, run.depart + slack)))
            if not itinerary.has_more_windows or (waited <= slack and _same_windows(found[0], run)):
                return
            run = itinerary.without_breaks(run.depart + slack + PAST_A_WINDOW_MIN)

    def _around_breaks(self, depart: float, earliest: float, latest: float) -> Iterator[Schedule]:
        """Leaving at `depart`; sooner, if breaks then make it late; and after lunchtime."""
        itinerary, rules = self._itinerary, self._itinerary.vehicle.breaks
        yield (schedule := itinerary.leaving_at(depart))
        if not schedule.breaks:
            return
        if itinerary.overrun(schedule) and depart > earliest:
            rest = sum(step.leave - step.start for step in schedule.breaks)
            for sooner in (max(earliest, depart - rest), earliest):
                yield (schedule := itinerary.leaving_at(sooner))
                yield itinerary.leaving_at(sooner + min(self._waiting_and_slack(schedule)))
        if rules.has_lunch and depart < rules.lunch_latest <= latest:
            yield itinerary.leaving_at(rules.lunch_latest)

    def _badness(self, schedule: Schedule) -> tuple[float, ...]:
        vehicle = self._itinerary.vehicle
        overrun = self._itinerary.overrun(schedule)
        overrun += max(0.0, 60 * (schedule.hours - vehicle.max_hours))
        overrun += max(0.0, schedule.driving_min - 60 * vehicle.most_driving_h)
        at_night = max(0.0, self._not_before - schedule.depart)
        if self._itinerary.latest_end == inf:
            at_night += max(0.0, min(schedule.end - USUAL_END, schedule.depart - self.soonest))
        figures = overrun, at_night, schedule.cost, schedule.hours
        return *(round(figure, 6) for figure in figures), schedule.depart

    def _waiting_and_slack(self, schedule: Schedule) -> tuple[float, float]:
        """The minutes spent waiting, and how much later the route could leave and be no later."""
        waited, slacks = 0.0, [max(0.0, self._itinerary.vehicle.latest_start - schedule.depart)]
        for step in schedule.steps[1:]:
            slacks.append(waited + max(0.0, step.latest - step.arrive - step.setup_min))
            waited += step.waiting_min
        return waited, min(*slacks, waited + max(0.0, self._itinerary.latest_end - schedule.end))


def _same_windows(rested: Schedule, unrested: Schedule) -> bool:
    """False if breaks put a stop off to a later window."""
    return all(a.earliest == b.earliest for a, b in zip(rested.stops, unrested.stops, strict=True))


def _daytime_start(schedule: Schedule) -> float:
    """The departure with which it sets out at the usual start for its first daytime stop."""
    busy, left_at = 0.0, schedule.depart
    for step in schedule.steps[1:]:
        if step.order and expects_daytime(step.order):
            return USUAL_START - busy
        busy += step.leave - left_at - step.waiting_min
        left_at = step.leave
    return 0.0
