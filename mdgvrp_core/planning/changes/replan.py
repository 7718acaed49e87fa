"""Late orders, cancellations and breakdowns: the day and the plan to start from after them."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from mdgvrp_core.model.day import Day, Order, Vehicle
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.plan import Plan, Route
from mdgvrp_core.model.wording import listed


@dataclass(frozen=True, kw_only=True)
class DayChanges:
    added: Sequence[Order] = ()
    amended: Sequence[Order] = ()  # new details for orders of the day, by their ids
    cancelled: Collection[str] = ()
    routes_out: Collection[int] = ()  # the plan's routes that have lost their vehicle
    idle_out: Sequence[str] = ()  # vehicles without a route; an id for each one lost


@dataclass(frozen=True)
class Replan:
    """What to hand to `solve`."""

    day: Day
    keep: tuple[Route, ...]
    start: tuple[Route, ...]  # a route that has ended stays, empty, so that none is renumbered


def prepare_replan(
    day: Day, plan: Plan, changes: DayChanges, locked: Collection[int] = ()
) -> Replan:
    """A locked route loses its cancelled orders and is otherwise held as it is."""
    if both := sorted(set(locked) & set(changes.routes_out)):
        raise UserError(
            f"Route {both[0] + 1} is locked, yet its vehicle is out. "
            "Unlock it, so that its orders can go to other vehicles."
        )
    lost = Counter(
        [*changes.idle_out, *(plan.routes[index].vehicle for index in changes.routes_out)]
    )
    changed = replace(day, orders=_orders(day, changes), vehicles=_fleet(day, lost))
    cancelled = set(changes.cancelled)
    start = tuple(
        route.without(set(route.orders) if index in changes.routes_out else cancelled)
        for index, route in enumerate(plan.routes)
    )
    keep = tuple(start[index] for index in sorted(locked) if start[index].orders)
    return Replan(changed, keep, start)


def _orders(day: Day, changes: DayChanges) -> tuple[Order, ...]:
    cancelled, amended = set(changes.cancelled), {order.id: order for order in changes.amended}
    if unknown := sorted({*cancelled, *amended} - day.order_by_id.keys()):
        raise UserError(f"The day has no order {listed(unknown, 'or')} to cancel or change.")
    staying = (amended.get(order.id, order) for order in day.orders if order.id not in cancelled)
    orders = (*staying, *changes.added)
    if taken := [name for name, times in Counter(o.id for o in orders).items() if times > 1]:
        raise UserError(
            f"The day already has an order {listed(taken)}. "
            "Give the new one another id, or cancel the old one."
        )
    if not orders:
        raise UserError("Every order is cancelled, so there is nothing to plan.")
    return orders


def _fleet(day: Day, lost: Counter[str]) -> tuple[Vehicle, ...]:
    there = Counter({vehicle.id: vehicle.count for vehicle in day.vehicles})
    if too_many := lost - there:
        name = next(iter(too_many))
        raise UserError(f"{lost[name]} of {name} cannot be out: the fleet has {there[name]}.")
    if not (left := there - lost):
        raise UserError("Every vehicle is out, so nothing can be delivered.")
    return tuple(replace(v, count=left[v.id]) for v in day.vehicles if v.id in left)
