"""A pair is served or left out as one, so it is explained as one, under its sender."""

from collections.abc import Iterable

from mdgvrp_core.model.day import Day, Order
from mdgvrp_core.model.rules.supply import combined


def senders_and_singles(day: Day, orders: Iterable[Order]) -> list[Order]:
    return [order for order in orders if order.id not in day.sender_of]


def goods_of(day: Day, order: Order) -> Order:
    """What `order` and its pair take from a depot."""
    return combined(group) if day.sender_of and (group := day.pair_of(order))[1:] else order


def reason_for(day: Day, order: Order, reason: str, at_fault: str) -> str:
    """For one order, the `reason` of its pair. `at_fault` is blank if that is about both."""
    if not (day.sender_of and (group := day.pair_of(order))[1:]):
        return reason
    other = next(each.id for each in group if each.id != order.id)
    if at_fault == other:
        return f"Paired with {other}, which is left out. For {other} – {reason}"
    if at_fault:
        return f"{reason} Its pair {other} is left out with it."
    return f"{reason} It is paired with {other}: both are served, or neither."
