"""The rule behind a fault of time or distance: goods that are ready late, breaks, and the like.

A rule is named as the cause only if the trip would have fewer faults without it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, inf
from typing import NamedTuple

from mdgvrp_core.model.clock import time_rounded_up, time_text
from mdgvrp_core.model.day import ANY, Day, Order, Vehicle
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.rules import DRIVING_HOURS, END, LATEST_START, READY, WINDOW
from mdgvrp_core.model.rules.breaks import BREAKS
from mdgvrp_core.model.rules.caps import HOURS, RANGE
from mdgvrp_core.model.rules.rule import SLACK_MIN, Obstacle
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.model.wording import listed, quantity
from mdgvrp_core.planning.reasons.slots import untimed

OF_THE_CLOCK = {rule.name for rule in (WINDOW, END, HOURS, LATEST_START)}
OF_THE_DRIVE = {*OF_THE_CLOCK, RANGE.name, DRIVING_HOURS.name}


class _Suspect(NamedTuple):
    label: str
    fact: str
    orders: Sequence[Order]  # the trip's, as they would be without the rule
    vehicle: Vehicle


def with_cause(day: Day, trip: Schedule, obstacles: Sequence[Obstacle]) -> tuple[Obstacle, ...]:
    """`obstacles`, those of `trip`, led by their cause if it is not one of them."""
    if OF_THE_DRIVE.isdisjoint(fault.rule for fault in trip.faults):
        return tuple(obstacles)
    for label, fact, orders, vehicle in _suspects(day, trip):
        without = replace(day, orders=tuple(orders), vehicles=(vehicle,))
        freed = evaluate_route(without, untimed(trip.route))
        facts = (Obstacle(each.label, each.fact) for each in obstacles)
        if label == READY.label and not freed.faults:
            return Obstacle(label, fact, _ready_sooner(day, trip)), *facts
        if label == LATEST_START.label and not freed.faults:
            later = f"a latest_start of {time_rounded_up(freed.depart)}"
            return Obstacle(label, fact, feature=later), *facts
        if len(freed.faults) < len(trip.faults):
            return Obstacle(label, fact), *obstacles
    return tuple(obstacles)


def delays(day: Day, route: Schedule, group: Sequence[Order]) -> Iterator[str]:
    """Clauses on what holds up a route that is late with `group` on it."""
    if OF_THE_CLOCK.isdisjoint(fault.rule for fault in route.faults):
        return
    last = max(group, key=lambda order: order.ready)
    trip = next(trip for trip in route.trips if last in trip.orders)
    if last.ready and trip.depart <= last.ready + SLACK_MIN:
        yield _ready_fact(last)
    if route.breaks:
        yield _breaks_fact(route)


def _suspects(day: Day, trip: Schedule) -> Iterator[_Suspect]:
    vehicle = day.vehicle_by_id[trip.route.vehicle]
    orders = [day.order_by_id[name] for name in trip.route.orders]
    if (last := max(orders, key=lambda order: order.ready)).ready:
        yield _Suspect(READY.label, _ready_fact(last), _ready_by(orders, 0.0), vehicle)
    for order, stop in zip(orders, trip.stops, strict=True):
        if order.more_windows and (missed := _missed_window(order, stop.earliest)):
            opens, closes = order.window_for(0, 0)
            always = replace(order, earliest=opens, latest=closes, more_windows=())
            others = [always if each is order else each for each in orders]
            yield _Suspect(WINDOW.label, missed, others, vehicle)
    if trip.breaks:
        yield _Suspect(BREAKS.label, _breaks_fact(trip), orders, _without_breaks(vehicle))
    if vehicle.latest_start < inf and all(f.rule != LATEST_START.name for f in trip.faults):
        fact = f"it must set out by its latest_start of {time_text(vehicle.latest_start)}"
        yield _Suspect(LATEST_START.label, fact, orders, replace(vehicle, latest_start=inf))
    if places := _own_places(vehicle, trip.route.depot):
        at_depot = replace(vehicle, start_at=None, end_at=None)
        yield _Suspect("Too far from home", f"it {listed(places)}", orders, at_depot)


def _without_breaks(vehicle: Vehicle) -> Vehicle:
    own_limit = replace(vehicle, break_rules="", max_drive_h=vehicle.most_driving_h)
    return replace(own_limit, lunch_min=0.0, drive_break_after_h=None, work_break_after_h=None)


def _missed_window(order: Order, waits_until: float) -> str:
    closed = [closes for _, closes in order.windows_for(0, 0) if closes < waits_until]
    if not closed:
        return ""
    missed = f"it would miss the window of {order.id} that closes at {time_text(max(closed))}"
    return f"{missed}, and the next opens at {time_text(waits_until)}"


def _own_places(vehicle: Vehicle, depot: str) -> list[str]:
    places = {"starts": vehicle.start_at, "ends": vehicle.returns and vehicle.end_at}
    return [f"{does} at {at}" for does, at in places.items() if at and at not in (depot, ANY)]


def _ready_sooner(day: Day, trip: Schedule) -> str:
    """The last minute by which the goods of `trip` must be ready, found by bisection."""
    orders = [day.order_by_id[name] for name in trip.route.orders]
    works, fails = 0, ceil(max(order.ready for order in orders))
    while fails - works > 1:
        middle = (works + fails) // 2
        sooner = replace(day, orders=_ready_by(orders, middle))
        if evaluate_route(sooner, untimed(trip.route)).faults:
            fails = middle
        else:
            works = middle
    return f"have {listed([o.id for o in orders if o.ready > works])} ready by {time_text(works)}"


def _ready_by(orders: Sequence[Order], time: float) -> tuple[Order, ...]:
    return tuple(replace(order, ready=min(order.ready, time)) for order in orders)


def _ready_fact(order: Order) -> str:
    return f"{order.id} is not ready until {time_text(order.ready)}"


def _breaks_fact(schedule: Schedule) -> str:
    minutes = sum(step.leave - step.start for step in schedule.breaks)
    return f"its driver must take {quantity(minutes)} min of breaks"
