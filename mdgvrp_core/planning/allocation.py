"""Each order's share of its trip's CO2.

    share = the order's tonne-km / the sum of that over the trip's orders

A delivery counts from the trip's depot, and a pick-up to its receiver or else to the trip's end.
The direct distance, not the one driven, keeps a share independent of the stop's place in the
round. Empty running is shared out with the rest.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import fsum

import numpy as np

from mdgvrp_core.model.day import WEIGHT, Day, Order, Site, Unit
from mdgvrp_core.model.legs import straight_km
from mdgvrp_core.model.schedule import Schedule

MG_PER_KG = 1_000_000


@dataclass(frozen=True)
class Share:
    order: Order
    direct_km: float  # from its trip's depot
    pickup_km: float  # to where its pick-up goes; 0 if it has none
    tailpipe_kg: float = 0.0
    upstream_kg: float = 0.0

    def carried(self, unit: Unit) -> float:
        """Its amount in `unit`, times the direct km."""
        return unit.of(self.order) * self.direct_km + unit.pickup(self.order) * self.pickup_km

    @property
    def tonne_km(self) -> float:
        return self.carried(WEIGHT) / 1000

    @property
    def co2_kg(self) -> float:
        return round(self.tailpipe_kg + self.upstream_kg, 6)


def allocate_co2(day: Day, schedules: Sequence[Schedule]) -> list[Share]:
    """A share for each stop, in driving order, in whole milligrams that sum to the plan's CO2."""
    shares, tailpipe, upstream = [], [], []
    for schedule in schedules:
        for share, fraction in _fractions_of_route(day, schedule):
            shares.append(share)
            tailpipe.append(schedule.tailpipe_kg * fraction)
            upstream.append(schedule.upstream_kg * fraction)
    kg = _rounded_to_total(tailpipe + upstream, fsum(schedule.co2_kg for schedule in schedules))
    return [
        replace(share, tailpipe_kg=kg[i], upstream_kg=kg[len(shares) + i])
        for i, share in enumerate(shares)
    ]


def trip_ends(schedule: Schedule) -> list[Site]:
    """Where each trip's returns come off: at the next reload, or where the route ends."""
    return [*(trip.depot for trip in schedule.trips[1:]), schedule.visits[-1].site]


def _fractions_of_route(day: Day, schedule: Schedule) -> Iterator[tuple[Share, float]]:
    energies = _energy_by_trip(schedule)
    total = fsum(energies)
    for trip, end, energy in zip(schedule.trips, trip_ends(schedule), energies, strict=True):
        shares = [_distances(day, order, trip.depot, end) for order in trip.orders]
        for share, fraction in zip(shares, _fractions_of_trip(day, shares), strict=True):
            yield share, fraction * (energy / total if total else 0.0)


def _energy_by_trip(schedule: Schedule) -> list[float]:
    """The drive to a reload counts for the trip before it; to a first loading, for that trip."""
    energies = [0.0] * len(schedule.trips)
    payer = next((index for index, trip in enumerate(schedule.trips) if trip.orders), 0)
    for index, trip in enumerate(schedule.trips):
        for step in trip.steps:
            payer = index if step.order else payer
            energies[payer] += step.leg_energy
    return energies


def _distances(day: Day, order: Order, depot: Site, end: Site) -> Share:
    collects = any(unit.pickup(order) for unit in day.units)
    goal = day.order_by_id.get(order.deliver_to or "", end)
    pickup_km = straight_km(day, order, goal) if collects else 0.0
    return Share(order, straight_km(day, depot, order), pickup_km)


def _fractions_of_trip(day: Day, shares: Sequence[Share]) -> list[float]:
    """By tonne-km; on a trip that has none, by the first of these that it has, or else equally."""
    own_units = [unit for unit in day.units if unit.is_own]
    measures = (
        *([share.carried(unit) for share in shares] for unit in (WEIGHT, *own_units)),
        [share.direct_km + share.pickup_km for share in shares],
        [share.order.weight_kg + share.order.pickup_kg for share in shares],
    )
    keys = next(filter(any, measures), [1.0] * len(shares))
    total = fsum(keys)
    return [key / total for key in keys]


def _rounded_to_total(parts_kg: list[float], total_kg: float) -> list[float]:
    """Rounding the running total instead of each part leaves no remainder, and keeps a 0 at 0."""
    running = np.cumsum([0.0, *parts_kg])
    if not running[-1]:
        return parts_kg
    total_mg = round(round(total_kg, 6) * MG_PER_KG)
    return list(map(float, np.diff(np.round(running / running[-1] * total_mg)) / MG_PER_KG))
