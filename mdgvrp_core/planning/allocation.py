"""Each order's share of its route's CO2.

    share = weight × direct km from the depot / the sum of that over the route's orders

The direct distance, not the one driven, keeps a share independent of the stop's place in the
round. Empty running is shared out with the rest.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum

import numpy as np

from mdgvrp_core.model.day import Day, Order
from mdgvrp_core.model.legs import straight_km
from mdgvrp_core.model.schedule import Schedule

MG_PER_KG = 1_000_000


@dataclass(frozen=True)
class Share:
    order: Order
    direct_km: float
    tailpipe_kg: float
    upstream_kg: float

    @property
    def tonne_km(self) -> float:
        return self.order.weight_kg / 1000 * self.direct_km

    @property
    def co2_kg(self) -> float:
        return round(self.tailpipe_kg + self.upstream_kg, 6)


def allocate_co2(day: Day, schedules: Sequence[Schedule]) -> list[Share]:
    """A share for each stop, in driving order, in whole milligrams that sum to the plan's CO2."""
    stops, tailpipe, upstream = [], [], []
    for schedule in schedules:
        depot = day.depot_by_id[schedule.route.depot]
        orders = [day.order_by_id[name] for name in schedule.route.orders]
        distances = [straight_km(day, depot, order) for order in orders]
        fractions = _fractions([order.weight_kg for order in orders], distances)
        stops += list(zip(orders, distances, strict=True))
        tailpipe += [schedule.tailpipe_kg * fraction for fraction in fractions]
        upstream += [schedule.upstream_kg * fraction for fraction in fractions]
    kg = _rounded_to_total(tailpipe + upstream, fsum(schedule.co2_kg for schedule in schedules))
    return [Share(*stop, kg[i], kg[len(stops) + i]) for i, stop in enumerate(stops)]


def _fractions(weights: list[float], distances: list[float]) -> list[float]:
    """By tonne-km; on a route that has none, by distance, or by weight, or else equally."""
    tonne_km = [weight * km for weight, km in zip(weights, distances, strict=True)]
    keys = next((key for key in (tonne_km, distances, weights) if any(key)), [1.0] * len(weights))
    total = fsum(keys)
    return [key / total for key in keys]


def _rounded_to_total(parts_kg: list[float], total_kg: float) -> list[float]:
    """Rounding the running total instead of each part leaves no remainder, and keeps a 0 at 0."""
    running = np.cumsum([0.0, *parts_kg])
    if not running[-1]:
        return parts_kg
    total_mg = round(round(total_kg, 6) * MG_PER_KG)
    return list(map(float, np.diff(np.round(running / running[-1] * total_mg)) / MG_PER_KG))
