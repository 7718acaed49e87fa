"""When a route should leave: on time everywhere first, then with as little waiting as can be."""

from collections.abc import Callable

import numpy as np

from mdgvrp_core.model.day import Day, Order
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.model.traffic import DAY_MIN

USUAL_START = 8 * 60.0  # preferred to midnight where no shift or opening time says otherwise
COARSE_STEP_MIN = 20.0
FINEST_STEP_MIN = 0.004

Driver = Callable[[float], Schedule]


def best_departure(day: Day, route: Route, leaving_at: Driver) -> Schedule:
    """The best of the schedules that `leaving_at` gives for each departure."""
    vehicle = day.vehicle_by_id[route.vehicle]
    earliest, end = vehicle.time_window(day.depot_by_id[route.depot])
    if day.traffic:
        return _search(leaving_at, earliest, end, vehicle.max_hours)
    first = leaving_at(earliest)
    waited, slack = _waiting_and_slack(first, end)
    delay = min(slack, waited if earliest else max(waited, USUAL_START))
    return leaving_at(earliest + delay) if delay > 0 else first


def _waiting_and_slack(schedule: Schedule, end: float) -> tuple[float, float]:
    """The minutes spent waiting, and how much later the route could leave and be no later."""
    waited, slacks = 0.0, []
    for visit in schedule.visits:
        waited += visit.start - visit.arrive
        if isinstance(visit.site, Order):
            slacks.append(waited + max(0.0, visit.latest - visit.start))
    return waited, min([*slacks, waited + max(0.0, end - schedule.end)])


def _search(leaving_at: Driver, earliest: float, end: float, max_hours: float) -> Schedule:
    """Under traffic there is no closed form: scan the day, then close in on the best time."""

    def badness(schedule: Schedule) -> tuple[float, float, float, float]:
        late = [visit.start - visit.latest for visit in schedule.visits]
        overruns = [*late, schedule.end - end, 60 * (schedule.hours - max_hours)]
        overrun = sum(minutes for minutes in overruns if minutes > 0)
        off_usual = abs(schedule.depart - (earliest or USUAL_START))
        return round(overrun, 6), round(schedule.cost, 6), round(schedule.hours, 6), off_usual

    first = leaving_at(earliest)
    waited, slack = _waiting_and_slack(first, end)
    # Traffic can shrink a delay on the way, so the scan runs well past the slack.
    span = min(2 * slack + COARSE_STEP_MIN, waited + DAY_MIN)
    scan = np.arange(earliest + COARSE_STEP_MIN, earliest + span, COARSE_STEP_MIN).tolist()
    best, step = min([first, *map(leaving_at, scan)], key=badness), COARSE_STEP_MIN
    while (step := step / 2) > FINEST_STEP_MIN:
        nearby = (max(earliest, best.depart - step), best.depart + step)
        best = min([best, *map(leaving_at, nearby)], key=badness)
    return best
