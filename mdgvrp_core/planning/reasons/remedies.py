"""The words for why a trip fails, and for the changes that together make it work.

Every figure in a remedy is rounded up, so that following it to the letter is enough.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, fsum, inf
from typing import NamedTuple

from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.plan import Fault
from mdgvrp_core.model.rules import SLACK_AMOUNT, quantity
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.model.wording import listed


class Obstacle(NamedTuple):
    label: str
    fact: str  # a clause about the vehicle or the depot that comes closest
    step: str = ""  # what to do, unless it takes
    feature: str = ""  # another vehicle, with this


def trip_obstacles(day: Day, trip: Schedule) -> list[Obstacle]:
    """What stands in the way of a trip to a single order: the load first, then the drive."""
    faults = sorted(trip.faults, key=lambda fault: fault.rule not in ("weight", "volume", "skills"))
    return [obstacle for fault in faults for obstacle in _obstacles(day, trip, fault)]


def supply_obstacles(order: Order, depot: Depot, has: str) -> Iterator[Obstacle]:
    """What `depot` lacks for `order`; `has` is a phrase with a place for the amount."""
    for product, units in order.quantities.items():
        if (short := units - (stock := depot.stock.get(product, inf))) > SLACK_AMOUNT:
            amount = has.format(quantity(stock))
            fact = f"the order needs {quantity(units)} of {product} and {depot.id} {amount}"
            yield Obstacle(
                "Out of stock", fact, f"stock {_up(short)} more of {product} at {depot.id}"
            )
    if (short := order.weight_kg - depot.capacity_kg) > SLACK_AMOUNT:
        amount = has.format(f"{quantity(depot.capacity_kg)} kg of capacity")
        fact = f"the order weighs {quantity(order.weight_kg)} kg and {depot.id} {amount}"
        yield Obstacle("Depot full", fact, f"let {depot.id} send out {_up(short)} kg more")


def remedy(obstacles: Sequence[Obstacle], vehicle: str, depot: str, *, all_out: bool) -> str:
    """One sentence that clears all `obstacles`; `all_out` if no such vehicle is idle."""
    steps = [obstacle.step for obstacle in obstacles if obstacle.step]
    if features := [obstacle.feature for obstacle in obstacles if obstacle.feature]:
        steps.insert(0, f"add a vehicle like {vehicle} at {depot}, with {listed(features)}")
    elif all_out:
        steps.append(
            f"add one more {vehicle} at {depot}" + (" if no route has room" if steps else "")
        )
    sentence = "; ".join(steps)
    return f"{sentence[0].upper()}{sentence[1:]}."


def joint_supply(orders: Sequence[Order], depot: Depot) -> str:
    """A sentence on what `depot` lacks for all of `orders` together."""
    whole = replace(
        orders[0],
        weight_kg=fsum(order.weight_kg for order in orders),
        quantities={p: fsum(order.quantities.get(p, 0.0) for order in orders) for p in depot.stock},
    )
    steps = "; ".join(obstacle.step for obstacle in supply_obstacles(whole, depot, ""))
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


def _obstacles(day: Day, trip: Schedule, fault: Fault) -> Iterator[Obstacle]:
    vehicle, depot = day.vehicle_by_id[trip.route.vehicle], day.depot_by_id[trip.route.depot]
    order = day.order_by_id[trip.route.orders[0]]
    match fault.rule:
        case "weight":
            fact = f"it carries {quantity(vehicle.capacity_kg)} of {quantity(order.weight_kg)} kg"
            yield Obstacle("Too heavy", fact, feature=f"a payload of {_up(order.weight_kg)} kg")
        case "volume":
            fact = f"it holds {quantity(vehicle.capacity_m3)} of {quantity(order.volume_m3)} m³"
            yield Obstacle("Too bulky", fact, feature=f"room for {_up(order.volume_m3)} m³")
        case "skills":
            for skill in sorted(order.skills - vehicle.skills):
                yield Obstacle("Skill missing", f"it lacks {skill}", feature=f"the skill {skill}")
        case "road":
            fact = fault.message[0].lower() + fault.message[1:-1]
            yield Obstacle("No road", fact, fact.replace("there is no road", "give a distance", 1))
        case "range":
            fact = f"it would drive {_up(trip.km)} km with a limit of {quantity(vehicle.max_km)} km"
            yield Obstacle("Out of range", fact, feature=f"a range of {_up(trip.km)} km")
        case "hours":
            hours, limit = _up(trip.hours), quantity(vehicle.max_hours)
            fact = f"it would work {hours} h with a limit of {limit} h"
            yield Obstacle("Out of hours", fact, feature=f"a working day of {hours} h")
        case "window":
            start, latest = _clock_up(trip.visits[0].start), clock(order.latest)
            fact = f"it would be there at {start} and the window closes at {latest}"
            yield Obstacle("Window out of reach", fact, f"keep the window open until {start}")
        case "end":
            yield from _late_ends(trip, vehicle.shift_end, depot if vehicle.returns else None)


def _late_ends(trip: Schedule, shift_end: float, home: Depot | None) -> Iterator[Obstacle]:
    end = _clock_up(trip.end)
    if trip.end > shift_end:
        fact = f"it would finish at {end} and its shift ends at {clock(shift_end)}"
        yield Obstacle("Out of hours", fact, feature=f"a shift until {end}")
    if home and trip.end > home.close:
        fact = f"it would be back at {end} and {home.id} closes at {clock(home.close)}"
        yield Obstacle("Out of hours", fact, f"keep {home.id} open until {end}")


def _up(amount: float) -> str:
    return f"{ceil(round(100 * amount, 6) / 10) / 10:,.1f}".removesuffix(".0")


def _clock_up(minutes: float) -> str:
    return clock(ceil(round(minutes, 6)))
