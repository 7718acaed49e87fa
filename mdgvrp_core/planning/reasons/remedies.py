"""The words for why a trip fails, and for the changes that together make it work.

Every figure in a remedy is rounded up, so that following it to the letter is enough.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from math import ceil, floor, fsum, inf
from typing import NamedTuple

from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.day import NOON, Day, Depot, Order, Vehicle
from mdgvrp_core.model.plan import Fault, Route
from mdgvrp_core.model.rules import SLACK_AMOUNT, quantity
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.model.traffic import DAY_MIN
from mdgvrp_core.model.wording import listed

LONG_WAIT_MIN = 3 * 60  # the most by which it makes sense to stretch a window or a shift
LATE_EVENING, SMALL_HOURS_END = 22 * 60, 6 * 60


class Obstacle(NamedTuple):
    label: str
    fact: str  # a clause about the vehicle or the depot that comes closest
    step: str = ""  # what to do, unless it takes
    feature: str = ""  # another vehicle, with this


def trip_obstacles(day: Day, trip: Schedule, order: Order) -> list[Obstacle]:
    """What stands in the way of a trip to `order`: the load first, then the drive."""
    faults = sorted(trip.faults, key=lambda fault: fault.rule not in ("weight", "volume", "skills"))
    found = (obstacle for fault in faults for obstacle in _obstacles(day, trip, fault, order))
    return list(dict.fromkeys(found))


def other_shift(vehicle: Vehicle, depot: Depot, order: Order, trip: Schedule) -> list[Obstacle]:
    """For a window that lies far from the vehicle's hours: the whole hours that `trip` takes."""
    first, last = vehicle.time_window(depot)
    earliest, latest = order.window_for(first, last)
    fact = f"it starts at {time_text(first)} and the window closes at {time_text(latest)}"
    if latest >= first:
        fact = f"it finishes by {time_text(last)} and the window opens at {time_text(earliest)}"
    start, end = 60 * floor(trip.depart / 60), 60 * ceil(trip.end / 60)
    off_shift = start < vehicle.shift_start or end > vehicle.shift_end
    shift = f"a shift from {time_text(start)} until {time_text(end)}" if off_shift else ""
    steps = [f"open {depot.id} at {time_text(start)}"] if start < depot.open else []
    if vehicle.returns and end > depot.close:
        steps.append(f"keep {depot.id} open until {time_text(end)}")
    return [Obstacle("Window out of reach", fact, "; ".join(steps), shift)]


def is_another_shifts(order: Order, first: float, last: float) -> bool:
    """Whether night and day part the window from these hours, so that stretching one is absurd."""
    earliest, latest = order.window_for(first, last)
    if first - latest > LONG_WAIT_MIN:
        return first >= NOON or latest <= SMALL_HOURS_END
    return earliest - last > LONG_WAIT_MIN and earliest >= LATE_EVENING


def supply_obstacles(order: Order, depot: Depot, has: str) -> Iterator[Obstacle]:
    """What `depot` lacks for `order`; `has` is a phrase with a place for the amount."""
    for product, units in order.quantities.items():
        if (short := units - (stock := depot.stock.get(product, inf))) > SLACK_AMOUNT:
            amount = has.format(quantity(stock))
            fact = f"the order needs {quantity(units)} of {product} and {depot.id} {amount}"
            yield Obstacle(
                "Out of stock", fact, f"stock {rounded_up(short)} more of {product} at {depot.id}"
            )
    if (short := order.weight_kg - depot.capacity_kg) > SLACK_AMOUNT:
        amount = has.format(f"{quantity(depot.capacity_kg)} kg of capacity")
        fact = f"the order weighs {quantity(order.weight_kg)} kg and {depot.id} {amount}"
        yield Obstacle("Depot full", fact, f"let {depot.id} send out {rounded_up(short)} kg more")


def remedy(obstacles: Sequence[Obstacle], trip: Route, *, all_out: bool, instead: str = "") -> str:
    """One sentence that clears all `obstacles`; `all_out` if no such vehicle is idle."""
    steps = [obstacle.step for obstacle in obstacles if obstacle.step]
    vehicle = f"{trip.vehicle} at {trip.depot}"
    if features := [obstacle.feature for obstacle in obstacles if obstacle.feature]:
        steps.insert(0, f"add a vehicle like {vehicle}, with {listed(features)}")
    elif all_out:
        steps.append(f"add one more {vehicle}" + (" if no route has room" if steps else ""))
    sentence = "; ".join(steps)
    if instead:
        sentence += f". Or {instead}" if obstacles else f", or {instead}"
    return f"{sentence[0].upper()}{sentence[1:]}."


def combined(orders: Sequence[Order]) -> Order:
    """One order that takes from a depot what all of `orders` do."""
    products = dict.fromkeys(product for order in orders for product in order.quantities)
    return replace(
        orders[0],
        weight_kg=fsum(order.weight_kg for order in orders),
        quantities={p: fsum(order.quantities.get(p, 0.0) for order in orders) for p in products},
    )


def joint_supply(orders: Sequence[Order], depot: Depot) -> str:
    """A sentence on what `depot` lacks for all of `orders` together."""
    steps = "; ".join(obstacle.step for obstacle in supply_obstacles(combined(orders), depot, ""))
    return f"For all {len(orders):,} orders that wait there: {steps}."


def joint_room(orders: Sequence[Order], vehicle: Vehicle) -> str:
    """A sentence on how many more of `vehicle` all of `orders` would fill."""
    loads = (
        (fsum(order.weight_kg for order in orders), vehicle.capacity_kg),
        (fsum(order.volume_m3 for order in orders), vehicle.capacity_m3),
    )
    filled = ceil(max((load / room for load, room in loads if room), default=0))
    waiting = f"{len(orders):,} orders wait for one"
    return f"{waiting}, and would fill {filled:,}." if filled > 1 else f"{waiting}."


def _obstacles(day: Day, trip: Schedule, fault: Fault, order: Order) -> Iterator[Obstacle]:
    vehicle, depot = day.vehicle_by_id[trip.route.vehicle], day.depot_by_id[trip.route.depot]
    match fault.rule:
        case "weight":
            fact = f"it carries {quantity(vehicle.capacity_kg)} of {quantity(trip.weight_kg)} kg"
            yield Obstacle(
                "Too heavy", fact, feature=f"a payload of {rounded_up(trip.weight_kg)} kg"
            )
        case "volume":
            fact = f"it holds {quantity(vehicle.capacity_m3)} of {quantity(trip.volume_m3)} m³"
            yield Obstacle("Too bulky", fact, feature=f"room for {rounded_up(trip.volume_m3)} m³")
        case "skills":
            for skill in sorted(day.order_by_id[fault.order or ""].skills - vehicle.skills):
                yield Obstacle("Skill missing", f"it lacks {skill}", feature=f"the skill {skill}")
        case "road":
            fact = fault.message[0].lower() + fault.message[1:-1]
            yield Obstacle("No road", fact, fact.replace("there is no road", "give a distance", 1))
        case "range":
            km, limit = rounded_up(trip.km), quantity(vehicle.max_km)
            fact = f"it would drive {km} km with a limit of {limit} km"
            yield Obstacle("Out of range", fact, feature=f"a range of {km} km")
        case "hours":
            hours, limit = rounded_up(trip.hours), quantity(vehicle.max_hours)
            fact = f"it would work {hours} h with a limit of {limit} h"
            yield Obstacle("Out of hours", fact, feature=f"a working day of {hours} h")
        case "window":
            yield _late_stop(trip, fault, order)
        case "end":
            yield from _late_ends(trip, vehicle.shift_end, depot if vehicle.returns else None)


def _late_stop(trip: Schedule, fault: Fault, order: Order) -> Obstacle:
    visit = trip.visits[trip.route.orders.index(fault.order or "")]
    start, latest = time_up(visit.start), time_text(visit.latest)
    there, window = "there", "the window"
    if fault.order != order.id:
        there, window = f"at {fault.order}", f"the window of {fault.order}"
    fact = f"it would be {there} at {start} and {window} closes at {latest}"
    return Obstacle("Window out of reach", fact, f"keep {window} open until {start}")


def _late_ends(trip: Schedule, shift_end: float, home: Depot | None) -> Iterator[Obstacle]:
    end = time_up(trip.end)
    if trip.end > shift_end:
        fact = f"it would finish at {end} and its shift ends at {time_text(shift_end)}"
        yield Obstacle("Out of hours", fact, feature=f"a shift until {end}")
    if home and trip.end > home.close:
        fact = f"it would be back at {end} and {home.id} closes at {time_text(home.close)}"
        yield Obstacle("Out of hours", fact, f"keep {home.id} open until {end}")


def rounded_up(amount: float) -> str:
    return f"{ceil(10 * amount - 1e-7) / 10:,.1f}".removesuffix(".0")


def time_up(minutes: float) -> str:
    return time_text(ceil(minutes - 1e-6))


@lru_cache(maxsize=4096)
def time_text(minutes: float) -> str:
    """By the clock, as most planners write their nights."""
    return (
        f"{clock(minutes - DAY_MIN)} the next day" if 1 < minutes / DAY_MIN < 2 else clock(minutes)
    )
