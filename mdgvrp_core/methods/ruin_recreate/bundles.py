"""Many orders at one address, bundled into one stop.

A step of the search moves about ten orders, so it could never move an address that has twenty.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import fsum
from statistics import median_high
from typing import Any

from mdgvrp_core.model.day import Day, Order
from mdgvrp_core.model.legs import road
from mdgvrp_core.model.rules.caps import ALL_CAPS, order_caps
from mdgvrp_core.model.task import Routes

WORTH_BUNDLING = 0.8  # as many stops as orders, at most
LARGE_BUNDLE = 8  # orders; one such is worth it too
PART_OF_A_LOAD = 0.25  # at most in a bundle, so that bundles pack well


class Bundles:
    """A day in which each bundle is one order, with the id of its first."""

    def __init__(self, day: Day) -> None:
        self._of = {
            orders[0].id: orders for group in _groups(day) for orders in _bundles(day, group)
        }
        per_bundle = len(day.orders) / len(self._of)
        self.is_worth_it = (
            per_bundle * WORTH_BUNDLING >= 1 or max(map(len, self._of.values())) >= LARGE_BUNDLE
        )
        self.day = replace(
            day,
            orders=tuple(map(_as_one, self._of.values())),
            vehicles=tuple(
                replace(vehicle, cost_per_stop=vehicle.cost_per_stop * per_bundle)
                for vehicle in day.vehicles
            ),
        )

    def unbundled(self, routes: Routes) -> Routes:
        return [
            replace(route, orders=tuple(o.id for name in route.orders for o in self._of[name]))
            for route in routes
        ]


def _groups(day: Day) -> Iterator[list[Order]]:
    """Orders that one call could serve."""
    groups = defaultdict(list)
    for order in day.orders:
        terms = order.earliest, order.latest, order.either_night, order.skills
        groups[order.x, order.y, order.elevation_m, *terms].append(order)
    for first, *others in groups.values():
        is_here = [road(day, first, o)[0] == road(day, o, first)[0] == 0 for o in others]
        yield [first, *(order for order, here in zip(others, is_here, strict=True) if here)]
        yield from ([order] for order, here in zip(others, is_here, strict=True) if not here)


def _bundles(day: Day, orders: list[Order]) -> Iterator[list[Order]]:
    if len(orders) == 1:
        yield orders
        return
    bundle: list[Order] = []
    filled = 0.0
    for order, share in zip(orders, _shares_of_a_load(day, orders), strict=True):
        if bundle and filled + share > PART_OF_A_LOAD:
            yield bundle
            bundle, filled = [], 0.0
        bundle.append(order)
        filled += share
    yield bundle


def _shares_of_a_load(day: Day, orders: Sequence[Order]) -> list[float]:
    """Each order's largest share: of a typical vehicle's capacity in any unit, or the time."""
    first = orders[0]
    able = [v for v in day.vehicles if v.count and first.skills <= v.skills] or day.vehicles
    shift = median_high(min(60 * v.max_hours, v.shift_end - v.shift_start) for v in able)
    caps = order_caps(day)
    limits = [median_high(map(cap.limit, able)) for cap in caps]
    limits.append(min(shift, first.latest - first.earliest))
    needs = ((*(cap.of_order(order) for cap in caps), order.service_min) for order in orders)
    return [
        max(n / max(limit, 1e-9) for n, limit in zip(need, limits, strict=True)) for need in needs
    ]


def _as_one(orders: Sequence[Order]) -> Order:
    if len(orders) == 1:
        return orders[0]

    def total(name: str) -> float:
        return fsum(getattr(order, name) for order in orders)

    products = {product for order in orders for product in order.quantities}
    loads: dict[str, Any] = {
        cap.per_order: total(cap.per_order) for cap in ALL_CAPS if cap.per_order
    }
    return replace(
        orders[0],
        **loads,
        quantities={p: fsum(order.quantities.get(p, 0) for order in orders) for p in products},
        service_min=total("service_min"),
        latest=orders[0].latest - total("service_min") + orders[-1].service_min,
        priority=total("priority"),
        revenue=total("revenue"),
    )
