"""What can be known before any search: orders that no vehicle can serve, and what runs short."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import fsum, inf

from mdgvrp_core.model.day import Day, Order, Vehicle
from mdgvrp_core.model.plan import Unassigned
from mdgvrp_core.model.rules import SLACK_AMOUNT, quantity
from mdgvrp_core.model.wording import counted
from mdgvrp_core.planning.reasons.obstacles import Impasses
from mdgvrp_core.planning.reasons.remedies import combined, remedy, supply_obstacles


@dataclass(frozen=True)
class Precheck:
    impossible: tuple[Unassigned, ...] = ()  # no plan can serve these
    shortages: tuple[str, ...] = ()  # sentences on what the other orders together exceed

    @property
    def orders(self) -> tuple[Unassigned, ...]:
        """Those to warn of. An order that some chain of stops might serve is not among them."""
        return self.impossible

    @property
    def warnings(self) -> tuple[str, ...]:
        """A few sentences that sum it all up; none if nothing was found."""
        total = f"{counted(len(self.impossible), 'order')} cannot be served as the day stands."
        return (total, *self.shortages) if self.impossible else self.shortages


def precheck(day: Day) -> Precheck:
    """Everything it reports is true of every plan; a day that passes may still not fit."""
    if not any(vehicle.count for vehicle in day.vehicles):
        return Precheck(tuple(without_a_fleet(order) for order in day.orders))
    impasses = Impasses(day)
    impossible: list[Unassigned] = []
    for order in day.orders:
        if (impasse := impasses.find(order)) and impasse.certain:
            route, obstacles, _ = impasse.trips[0]
            load = combined([day.order_by_id[name] for name in route.orders])
            lacking = supply_obstacles(load, day.depot_by_id[route.depot], "has {}")
            steps = remedy([*obstacles, *lacking], route, all_out=False)
            impossible.append(Unassigned(order.id, impasse.reason, steps))
    lost = {entry.order for entry in impossible}
    others = [order for order in day.orders if order.id not in lost]
    return Precheck(tuple(impossible), tuple(_shortages(day, others)))


def without_a_fleet(order: Order) -> Unassigned:
    return Unassigned(order.id, "No vehicle: the fleet is empty.", "Add a vehicle.")


def _shortages(day: Day, orders: Sequence[Order]) -> Iterator[str]:
    fleet = [vehicle for vehicle in day.vehicles if vehicle.count]
    goods = "the orders" if len(orders) == len(day.orders) else "the other orders"
    yield from _overloads(orders, fleet, goods, "the fleet")
    for skill in sorted({skill for order in orders for skill in order.skills}):
        needing = [order for order in orders if skill in order.skills]
        having = [vehicle for vehicle in fleet if skill in vehicle.skills]
        if len(having) < len(fleet):
            yield from _overloads(needing, having, f"the {skill} orders", f"the {skill} vehicles")
    weight = fsum(order.weight_kg for order in orders)
    capacity = fsum(depot.capacity_kg for depot in day.depots)
    yield from _short(weight, capacity, "kg", goods, "the depots can send out")
    for product in sorted({product for depot in day.depots for product in depot.stock}):
        units = fsum(order.quantities.get(product, 0.0) for order in orders)
        stock = fsum(depot.stock.get(product, inf) for depot in day.depots)
        yield from _short(units, stock, f"of {product}", goods, "the depots hold")


def _overloads(
    orders: Sequence[Order], fleet: Sequence[Vehicle], goods: str, carriers: str
) -> Iterator[str]:
    weight = fsum(order.weight_kg for order in orders)
    payload = fsum(vehicle.count * vehicle.capacity_kg for vehicle in fleet)
    yield from _short(weight, payload, "kg", goods, f"{carriers} can carry")
    volume = fsum(order.volume_m3 for order in orders)
    room = fsum(vehicle.count * vehicle.capacity_m3 for vehicle in fleet)
    yield from _short(volume, room, "m³", goods, f"{carriers} can hold")


def _short(needed: float, there: float, unit: str, goods: str, supply: str) -> Iterator[str]:
    if needed - there > SLACK_AMOUNT:
        yield (
            f"Not everything will fit: {goods} come to {quantity(needed)} {unit} and {supply} "
            f"{quantity(there)} {unit}, which is {quantity(needed - there)} {unit} short."
        )
