"""The hard limits, and the words for breaking each."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import fsum

from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.day import Day, Depot, Order, Site, Vehicle
from mdgvrp_core.model.plan import Fault, Rule
from mdgvrp_core.model.schedule import Schedule

# What rounding may add before a limit counts as broken.
SLACK_MIN = 0.01
SLACK_KM = 5e-4
SLACK_AMOUNT = 5e-7


def route_faults(
    day: Day, schedule: Schedule, closed: Sequence[tuple[Site, Site]]
) -> Iterator[Fault]:
    """The rules that one route breaks by itself. `closed` lists its legs that have no road."""
    route = schedule.route
    vehicle, depot = day.vehicle_by_id[route.vehicle], day.depot_by_id[route.depot]
    for origin, target in closed:
        order = target.id if isinstance(target, Order) else origin.id
        yield Fault("road", f"There is no road from {origin.id} to {target.id}.", order=order)
    if vehicle.depot not in (None, depot.id):
        yield Fault("depot", f"{vehicle.id} is based at {vehicle.depot}, not at {depot.id}.")
    if route.cruise_kmh not in (None, *day.settings.cruise_options_kmh):
        yield Fault("cruise", f"{route.cruise_kmh:g} km/h is not one of the day's cruise speeds.")
    yield from _vehicle_faults(vehicle, schedule)
    yield from _shift_faults(vehicle, depot, schedule)
    yield from _stop_faults(vehicle, schedule)


def shared_faults(day: Day, schedules: Sequence[Schedule]) -> Iterator[Fault]:
    """The rules that routes break together: the fleet's size, the depots' supply, repeats."""
    routes = [schedule.route for schedule in schedules]
    for name, used in Counter(route.vehicle for route in routes).items():
        if used > (count := day.vehicle_by_id[name].count):
            message = f"{name} drives {used} routes, but the fleet has only {count}."
            yield Fault("fleet", message, used - count)
    for name, times in Counter(name for route in routes for name in route.orders).items():
        if times > 1:
            yield Fault("repeated", f"Order {name} is listed {times} times.", times - 1, name)
    sent: dict[str, list[Order]] = defaultdict(list)
    for route in routes:
        sent[route.depot] += [day.order_by_id[name] for name in route.orders]
    for name, orders in sent.items():
        yield from _supply_faults(day.depot_by_id[name], orders)


def quantity(amount: float) -> str:
    """A number for a sentence: thousands separated, and no more decimals than matter."""
    if abs(amount) < 1:
        return f"{amount:.2g}"
    return f"{amount:,.1f}".removesuffix(".0")


def _vehicle_faults(vehicle: Vehicle, schedule: Schedule) -> Iterator[Fault]:
    limits: list[tuple[Rule, str, float, float, str, float]] = [
        ("weight", "carries", schedule.weight_kg, vehicle.capacity_kg, "kg", SLACK_AMOUNT),
        ("volume", "carries", schedule.volume_m3, vehicle.capacity_m3, "m³", SLACK_AMOUNT),
        ("range", "drives", schedule.km, vehicle.max_km, "km", SLACK_KM),
        ("hours", "works", schedule.hours, vehicle.max_hours, "h", SLACK_MIN / 60),
    ]
    for rule, verb, amount, limit, unit, slack in limits:
        if (over := amount - limit) > slack:
            excess = f"{quantity(over)} {unit} over its limit of {quantity(limit)} {unit}"
            yield Fault(rule, f"{vehicle.id} {verb} {quantity(amount)} {unit}, {excess}.", over)


def _shift_faults(vehicle: Vehicle, depot: Depot, schedule: Schedule) -> Iterator[Fault]:
    start, end = vehicle.time_window(depot)
    if (early := start - schedule.depart) > SLACK_MIN:
        bound = "its shift starts" if start == vehicle.shift_start else f"{depot.id} opens"
        message = f"{vehicle.id} leaves {quantity(early)} min before {bound} at {clock(start)}."
        yield Fault("start", message, early)
    if (late := schedule.end - end) > SLACK_MIN:
        bound = "its shift ends" if end == vehicle.shift_end else f"{depot.id} closes"
        message = f"{vehicle.id} finishes {quantity(late)} min after {bound} at {clock(end)}."
        yield Fault("end", message, late)


def _stop_faults(vehicle: Vehicle, schedule: Schedule) -> Iterator[Fault]:
    for visit in schedule.visits:
        if not isinstance(order := visit.site, Order):
            continue
        if (late := visit.start - visit.latest) > SLACK_MIN:
            when = f"{quantity(late)} min after its window closes at {clock(visit.latest)}"
            yield Fault("window", f"Order {order.id} is reached {when}.", late, order.id)
        if lacking := order.skills - vehicle.skills:
            needs = f"needs {', '.join(sorted(lacking))}, which {vehicle.id} lacks"
            yield Fault("skills", f"Order {order.id} {needs}.", len(lacking), order.id)


def _supply_faults(depot: Depot, orders: Sequence[Order]) -> Iterator[Fault]:
    over = fsum(order.weight_kg for order in orders) - depot.capacity_kg
    if over > SLACK_AMOUNT:
        excess = f"{quantity(over)} kg more than its capacity of {quantity(depot.capacity_kg)} kg"
        yield Fault("depot_capacity", f"{depot.id} sends out {excess}.", over)
    for product, stock in depot.stock.items():
        short = fsum(order.quantities.get(product, 0.0) for order in orders) - stock
        if short > SLACK_AMOUNT:
            shortage = f"{quantity(short)} short of {product}, with {quantity(stock)} in stock"
            yield Fault("stock", f"{depot.id} is {shortage}.", short)
