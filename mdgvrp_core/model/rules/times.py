"""The rules of the clock: orders' windows, and the hours of shifts and depots."""

from collections.abc import Iterator
from math import ceil, floor, inf

import numpy as np

from mdgvrp_core.model.clock import NOON, SMALL_HOURS_END, clock, time_rounded_up, time_text
from mdgvrp_core.model.costs import Amount
from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.plan import Fault
from mdgvrp_core.model.rules.caps import HOURS
from mdgvrp_core.model.rules.rule import SLACK_MIN, Breach, Candidate, Limit, Obstacle, Rule
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.model.wording import quantity, rounded_up

LONGEST_STRETCH_MIN = 3 * 60  # no remedy moves the end of a window or a shift further
LATE_EVENING = 22 * 60


class Window(Rule):
    name, words = "window", "time windows"
    label = "Window out of reach"

    def is_used(self, day: Day) -> bool:
        return any(order.earliest > 0 or order.latest < inf for order in day.orders)

    def faults(self, day: Day, schedule: Schedule) -> Iterator[Fault]:
        for step in schedule.stops:
            if (late := step.late_min) > SLACK_MIN:
                name = step.site.id
                when = f"{quantity(late)} min after its window closes at {clock(step.latest)}"
                yield Fault(self.name, f"Order {name} is reached {when}.", late, name)

    def obstacles(self, day: Day, trip: Schedule, fault: Fault, order: Order) -> Iterator[Obstacle]:
        stop = next(stop for stop in trip.stops if stop.site.id == fault.order)
        start, latest = time_rounded_up(stop.start), time_text(stop.latest)
        there, window = "there", "the window"
        if stop.order and stop.order.more_windows:
            window = "the last window"
        if fault.order != order.id or day.pair_of(order)[1:]:
            there, window = f"at {fault.order}", f"{window} of {fault.order}"
        fact = f"it would be {there} at {start} and {window} closes at {latest}"
        yield Obstacle(WINDOW.label, fact, f"keep {window} open until {start}")


class Start(Rule):
    name, words = "start", "shift starts or opening hours"

    def faults(self, day: Day, schedule: Schedule) -> Iterator[Fault]:
        vehicle, depot = day.vehicle_and_depot(schedule.route)
        place = day.start_of(vehicle, depot)
        start, _ = vehicle.time_window(place)
        if (early := start - schedule.depart) > SLACK_MIN:
            bound = "its shift starts" if start == vehicle.shift_start else f"{place.id} opens"
            message = f"{vehicle.id} leaves {quantity(early)} min before {bound} at {clock(start)}."
            yield Fault(self.name, message, early)


class LatestStart(Rule):
    name = words = "latest_start"
    label = "Latest start too early"

    def is_used(self, day: Day) -> bool:
        return any(vehicle.latest_start < inf for vehicle in day.vehicles)

    def faults(self, day: Day, schedule: Schedule) -> Iterator[Fault]:
        vehicle = day.vehicle_by_id[schedule.route.vehicle]
        if (late := schedule.depart - vehicle.latest_start) > SLACK_MIN:
            when = f"{quantity(late)} min after its latest_start of {clock(vehicle.latest_start)}"
            yield Fault(self.name, f"{vehicle.id} leaves {when}.", late)

    def obstacles(self, day: Day, trip: Schedule, fault: Fault, order: Order) -> Iterator[Obstacle]:
        latest = time_text(day.vehicle_by_id[trip.route.vehicle].latest_start)
        leaves = time_rounded_up(trip.depart)
        fact = f"it could leave at {leaves} and its latest_start is {latest}"
        yield Obstacle(self.label, fact, feature=f"a latest_start of {leaves}")


class End(Rule):
    """Of the shift, and of the hours of the depots that a route comes back to."""

    name, words = "end", "shift ends or closing hours"
    limit_words = "shift_end or a depot's close"

    def faults(self, day: Day, schedule: Schedule) -> Iterator[Fault]:
        vehicle, last = day.vehicle_by_id[schedule.route.vehicle], schedule.steps[-1]
        for step in schedule.steps:
            if step.kind == "reload" and (late := step.late_min) > SLACK_MIN:
                when = f"{quantity(late)} min after {step.site.id} closes at {clock(step.latest)}"
                yield Fault(self.name, f"{vehicle.id} comes to reload {when}.", late)
        end = min(vehicle.shift_end, last.latest if last.kind == "end" else inf)
        if (late := schedule.end - end) > SLACK_MIN:
            bound = "its shift ends" if end == vehicle.shift_end else f"{last.site.id} closes"
            message = f"{vehicle.id} finishes {quantity(late)} min after {bound} at {clock(end)}."
            yield Fault(self.name, message, late)

    def obstacles(self, day: Day, trip: Schedule, fault: Fault, order: Order) -> Iterator[Obstacle]:
        vehicle, end = day.vehicle_by_id[trip.route.vehicle], time_rounded_up(trip.end)
        if trip.end > vehicle.shift_end:
            fact = f"it would finish at {end} and its shift ends at {time_text(vehicle.shift_end)}"
            yield Obstacle(HOURS.label, fact, feature=f"a shift until {end}")
        for step in trip.steps:
            if step.kind != "order" and step.late_min > 0:
                depot, back = step.site.id, time_rounded_up(step.arrive)
                fact = f"it would be back at {back} and {depot} closes at {time_text(step.latest)}"
                yield Obstacle(HOURS.label, fact, f"keep {depot} open until {back}")


class ShiftEnd(Limit):
    words = "shift_end"

    def excess(self, candidate: Candidate, vehicle: Vehicle, depot: Depot) -> Amount:
        return candidate.end - vehicle.shift_end

    def breach(self, candidate: Candidate, vehicle: Vehicle, depot: Depot, order: Order) -> Breach:
        action = f"move the shift_end of {vehicle.id} to"
        return _late("finish", candidate.end, "its shift_end is", vehicle.shift_end, action)


class DepotClose(Limit):
    words = "the depot's close"

    def excess(self, candidate: Candidate, vehicle: Vehicle, depot: Depot) -> Amount:
        return candidate.end - np.where(vehicle.returns, depot.close, inf)

    def breach(self, candidate: Candidate, vehicle: Vehicle, depot: Depot, order: Order) -> Breach:
        action = f"keep {depot.id} open until"
        return _late("be back", candidate.end, f"{depot.id} closes at", depot.close, action)


class OwnWindow(Limit):
    words, rigidity = "its own window", 3

    def excess(self, candidate: Candidate, vehicle: Vehicle, depot: Depot) -> Amount:
        return candidate.start - candidate.latest

    def breach(self, candidate: Candidate, vehicle: Vehicle, depot: Depot, order: Order) -> Breach:
        action = "keep the window open until"
        return _late("be there", candidate.start, "the window closes at", candidate.latest, action)


class OtherWindows(Limit):
    words, rigidity = "other stops' windows", 4

    def excess(self, candidate: Candidate, vehicle: Vehicle, depot: Depot) -> Amount:
        return candidate.others_late

    def breach(self, candidate: Candidate, vehicle: Vehicle, depot: Depot, order: Order) -> Breach:
        return Breach(f"would miss another window by {rounded_up(candidate.others_late)} min")


WINDOW, START, LATEST_START, END = Window(), Start(), LatestStart(), End()
TIME_LIMITS = (ShiftEnd(), DepotClose(), OwnWindow(), OtherWindows())


def needs_another_shift(order: Order, first: float, last: float) -> bool:
    """Whether the window is by night and these hours by day, or the other way round."""
    earliest, latest = order.window_for(first, last)
    if first - latest > LONGEST_STRETCH_MIN:
        return first >= NOON or latest <= SMALL_HOURS_END
    return earliest - last > LONGEST_STRETCH_MIN and earliest >= LATE_EVENING


def another_shift(vehicle: Vehicle, depot: Depot, order: Order, trip: Schedule) -> Obstacle:
    """For such a window, the remedy is a shift of the whole hours that `trip` takes."""
    first, last = vehicle.time_window(depot)
    earliest, latest = order.window_for(first, last)
    fact = f"it starts at {time_text(first)} and the window closes at {time_text(latest)}"
    if latest >= first:
        fact = f"it finishes by {time_text(last)} and the window opens at {time_text(earliest)}"
    start, end = 60 * floor(trip.depart / 60), 60 * ceil(trip.end / 60)
    off_shift = start < vehicle.shift_start or end > vehicle.shift_end
    shift = f"a shift from {time_text(start)} until {time_text(end)}" if off_shift else ""
    actions = [f"open {depot.id} at {time_text(start)}"] if start < depot.open else []
    if vehicle.returns and end > depot.close:
        actions.append(f"keep {depot.id} open until {time_text(end)}")
    return Obstacle(WINDOW.label, fact, "; ".join(actions), shift)


def _late(verb: str, time: float, bound: str, latest: float, action: str) -> Breach:
    fact = f"would {verb} at {time_rounded_up(time)}, and {bound} {time_text(latest)}"
    is_sensible = time - latest <= LONGEST_STRETCH_MIN
    return Breach(fact, f"{action} {time_rounded_up(time)}" if is_sensible else "")
