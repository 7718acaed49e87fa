"""What is loaded, delivered and collected, in words."""

import re
from collections import Counter
from collections.abc import Iterable

from mdgvrp_core.model.day import VOLUME, WEIGHT, Order, Unit, own_unit
from mdgvrp_core.model.wording import quantity

_PLURAL_ENDING = re.compile(r"(?:(?<=x)|(?<=ss|ch|sh))es$|(?<![sui])(?<!ie)s$")


def amount(unit: Unit, size: float) -> str:
    """`400 kg`, `2 pallets` or `1 pallet`."""
    is_one = unit.is_own and size == 1
    symbol = _PLURAL_ENDING.sub("", unit.symbol) if is_one else unit.symbol
    return f"{quantity(size)} {symbol or unit.symbol}"


def amounts(sizes: Iterable[tuple[Unit, float]]) -> str:
    """Blank if all are 0."""
    return ", ".join(amount(unit, size) for unit, size in sizes if size)


def collected(order: Order, units: Iterable[Unit]) -> str:
    return amounts((unit, unit.pickup(order)) for unit in units)


def delivered(order: Order, units: Iterable[Unit]) -> str:
    """From the depot."""
    return amounts((unit, unit.of(order)) for unit in units)


def products(*orders: Order) -> str:
    totals: Counter[str] = Counter()
    for order in orders:
        totals.update(order.quantities)
    return ", ".join(f"{quantity(units)} × {name}" for name, units in totals.items() if units)


def goods_in_brief(order: Order) -> str:
    """For a tooltip: weight and the user's own units, and volume only in place of those."""
    units = [WEIGHT, *map(own_unit, sorted({*order.loads, *order.pickups}))]
    pickup = collected(order, units) or collected(order, [VOLUME])
    if not pickup:
        return delivered(order, units) or amount(WEIGHT, 0)
    goal = f" for {order.deliver_to}" if order.deliver_to else ""
    return " · ".join(filter(None, [delivered(order, units), f"collect {pickup}{goal}"]))
