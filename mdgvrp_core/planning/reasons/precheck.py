"""What can be known before any search: orders that no vehicle can serve, and what runs short."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import fsum, inf

from mdgvrp_core.model.day import Day, Order, Vehicle
from mdgvrp_core.model.plan import Unassigned
from mdgvrp_core.model.rules.caps import order_caps
from mdgvrp_core.model.rules.rule import SLACK_AMOUNT
from mdgvrp_core.model.rules.supply import combined, supply_obstacles
from mdgvrp_core.model.wording import counted, quantity
from mdgvrp_core.planning.reasons.diagnosis import Diagnoser
from mdgvrp_core.planning.reasons.remedies import remedy


@dataclass(frozen=True)
class Precheck:
    impossible: tuple[Unassigned, ...] = ()  # no plan can serve these, not even by other stops
    shortages: tuple[str, ...] = ()  # sentences on what the other orders together exceed

    @property
    def warnings(self) -> tuple[str, ...]:
        """A few sentences that sum it all up; none if nothing was found."""
        total = f"{counted(len(self.impossible), 'order')} cannot be served as the day stands."
        return (total, *self.shortages) if self.impossible else self.shortages


def precheck(day: Day) -> Precheck:
    """Everything it reports is true of every plan; a day that passes may still not fit."""
    if not any(vehicle.count for vehicle in day.vehicles):
        return Precheck(tuple(without_a_fleet(order) for order in day.orders))
    diagnoser = Diagnoser(day)
    impossible: list[Unassigned] = []
    for order in day.orders:
        if (diagnosis := diagnoser.find(order)) and diagnosis.certain:
            route, obstacles, _ = diagnosis.trips[0]
            load = combined([day.order_by_id[name] for name in route.orders])
            lacking = supply_obstacles(load, day.depot_by_id[route.depot], "has {}")
            action = remedy([*obstacles, *lacking], route, all_out=False)
            impossible.append(Unassigned(order.id, diagnosis.reason, action))
    lost = {entry.order for entry in impossible}
    others = [order for order in day.orders if order.id not in lost]
    return Precheck(tuple(impossible), tuple(_shortages(day, others)))


def without_a_fleet(order: Order) -> Unassigned:
    return Unassigned(order.id, "No vehicle: the fleet is empty.", "Add a vehicle.")


def _shortages(day: Day, orders: Sequence[Order]) -> Iterator[str]:
    fleet = [vehicle for vehicle in day.vehicles if vehicle.count]
    goods = "the orders" if len(orders) == len(day.orders) else "the other orders"
    yield from _overloads(day, orders, fleet, goods, "the fleet")
    for skill in sorted({skill for order in orders for skill in order.skills}):
        needing = [order for order in orders if skill in order.skills]
        having = [vehicle for vehicle in fleet if skill in vehicle.skills]
        if len(having) < len(fleet):
            names = f"the {skill} orders", f"the {skill} vehicles"
            yield from _overloads(day, needing, having, *names)
    weight = fsum(order.weight_kg for order in orders)
    capacity = fsum(depot.capacity_kg for depot in day.depots)
    yield from _short(weight, capacity, _in("kg"), goods, "the depots can send out")
    for product in sorted({product for depot in day.depots for product in depot.stock}):
        units = fsum(order.quantities.get(product, 0.0) for order in orders)
        stock = fsum(depot.stock.get(product, inf) for depot in day.depots)
        yield from _short(units, stock, _in(f"of {product}"), goods, "the depots hold")


def _overloads(
    day: Day, orders: Sequence[Order], fleet: Sequence[Vehicle], goods: str, carriers: str
) -> Iterator[str]:
    for cap in order_caps(day):
        room = fsum(vehicle.count * cap.limit(vehicle) for vehicle in fleet)
        supply = f"{carriers} can {cap.verb}"
        yield from _short(cap.of_orders(orders), room, cap.text, goods, supply)


def _short(
    needed: float, there: float, text: Callable[[float], str], goods: str, supply: str
) -> Iterator[str]:
    if needed - there > SLACK_AMOUNT:
        yield (
            f"Not everything will fit: {goods} come to {text(needed)} and {supply} "
            f"{text(there)}, which is {text(needed - there)} short."
        )


def _in(unit: str) -> Callable[[float], str]:
    return lambda amount: f"{quantity(amount)} {unit}"
