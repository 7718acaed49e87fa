"""What a depot can send out: its capacity, and its stock of each product."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from math import fsum, inf

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.plan import Fault, Route
from mdgvrp_core.model.rules.rule import (
    SLACK_AMOUNT,
    Breach,
    Candidate,
    Limit,
    Obstacle,
    SharedRule,
)
from mdgvrp_core.model.wording import quantity, rounded_up


class Supply(SharedRule, Limit):
    name, words = "supply", "the depot's stock or capacity"
    ignores_sequence = True

    def is_used(self, day: Day) -> bool:
        return any(map(_is_limited, day.depots))

    def draws_on(self, day: Day, route: Route) -> Iterable[str]:
        names = dict.fromkeys(trip.depot for trip in route.trips)
        return [name for name in names if _is_limited(day.depot_by_id[name])]

    def faults_of_group(self, day: Day, name: str, routes: Sequence[Route]) -> Iterator[Fault]:
        depot = day.depot_by_id[name]
        sent = combined(_sent_by_depot(day, routes)[name])
        if over := _over_capacity(sent, depot):
            capacity = f"its capacity of {quantity(depot.capacity_kg)} kg"
            message = f"{name} sends out {quantity(over)} kg more than {capacity}."
            yield Fault("depot_capacity", message, over)
        for product, short in _short_of_stock(sent, depot):
            stock = f"with {quantity(depot.stock[product])} in stock"
            yield Fault("stock", f"{name} is {quantity(short)} short of {product}, {stock}.", short)

    def breach(self, candidate: Candidate, vehicle: Vehicle, depot: Depot, order: Order) -> Breach:
        return Breach(f"loads at {depot.id}, which cannot supply it")


SUPPLY = Supply()


def supply_obstacles(order: Order, depot: Depot, has: str) -> Iterator[Obstacle]:
    """What `depot` lacks for `order`; `has` is a phrase with a place for the amount."""
    for product, short in _short_of_stock(order, depot):
        needs, amount = quantity(order.quantities[product]), quantity(depot.stock[product])
        fact = f"the order needs {needs} of {product} and {depot.id} {has.format(amount)}"
        action = f"stock {rounded_up(short)} more of {product} at {depot.id}"
        yield Obstacle("Out of stock", fact, action)
    if short := _over_capacity(order, depot):
        amount = has.format(f"{quantity(depot.capacity_kg)} kg of capacity")
        fact = f"the order weighs {quantity(order.weight_kg)} kg and {depot.id} {amount}"
        yield Obstacle("Depot full", fact, f"let {depot.id} send out {rounded_up(short)} kg more")


def combined(orders: Sequence[Order]) -> Order:
    """One order that takes from a depot what all of `orders` do."""
    products = dict.fromkeys(product for order in orders for product in order.quantities)
    quantities = {p: fsum(order.quantities.get(p, 0.0) for order in orders) for p in products}
    weight_kg = fsum(order.weight_kg for order in orders)
    return Order(id="", x=0, y=0, weight_kg=weight_kg, quantities=quantities)


def depots_after(day: Day, routes: Iterable[Route]) -> tuple[Depot, ...]:
    """The day's depots with the capacity and stock that `routes` leave."""
    sent = _sent_by_depot(day, routes)
    return tuple(_after(depot, combined(sent[depot.id])) for depot in day.depots)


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


def _sent_by_depot(day: Day, routes: Iterable[Route]) -> dict[str, list[Order]]:
    sent = defaultdict[str, list[Order]](list)
    for route in routes:
        for depot, orders in route.trips:
            sent[depot] += [day.order_by_id[name] for name in orders]
    return sent


def _is_limited(depot: Depot) -> bool:
    return bool(depot.stock) or depot.capacity_kg < inf


def _over_capacity(order: Order, depot: Depot) -> float:
    return over if (over := order.weight_kg - depot.capacity_kg) > SLACK_AMOUNT else 0.0


def _short_of_stock(order: Order, depot: Depot) -> Iterator[tuple[str, float]]:
    for product, units in order.quantities.items():
        if (short := units - depot.stock.get(product, inf)) > SLACK_AMOUNT:
            yield product, short


def _after(depot: Depot, sent: Order) -> Depot:
    stock = {p: max(0.0, units - sent.quantities.get(p, 0.0)) for p, units in depot.stock.items()}
    return replace(depot, capacity_kg=max(0.0, depot.capacity_kg - sent.weight_kg), stock=stock)
