"""What the depots can still send out."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import fsum, inf

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.model.day import Day, Depot, Order
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.rules import SLACK_AMOUNT


def depots_after(day: Day, routes: Iterable[Route]) -> tuple[Depot, ...]:
    """The day's depots with the capacity and stock that `routes` leave."""
    sent: dict[str, list[Order]] = defaultdict(list)
    for route in routes:
        sent[route.depot] += [day.order_by_id[name] for name in route.orders]
    return tuple(_after(depot, sent[depot.id]) for depot in day.depots)


def can_supply(depots: Sequence[Depot], orders: Sequence[Order]) -> NDArray[np.bool_]:
    """For each order (row), which depots (column) have the capacity and the stock for it alone."""
    weights = np.array([order.weight_kg for order in orders])
    enough = weights[:, None] <= np.array([depot.capacity_kg for depot in depots]) + SLACK_AMOUNT
    for product in {product for depot in depots for product in depot.stock}:
        wanted = np.array([order.quantities.get(product, 0.0) for order in orders])
        stock = np.array([depot.stock.get(product, inf) for depot in depots])
        rows = np.flatnonzero(wanted)
        enough[rows] &= wanted[rows, None] <= stock + SLACK_AMOUNT
    return enough


def _after(depot: Depot, orders: Sequence[Order]) -> Depot:
    stock = {
        product: max(0.0, units - fsum(order.quantities.get(product, 0.0) for order in orders))
        for product, units in depot.stock.items()
    }
    capacity_kg = max(0.0, depot.capacity_kg - fsum(order.weight_kg for order in orders))
    return replace(depot, capacity_kg=capacity_kg, stock=stock)
