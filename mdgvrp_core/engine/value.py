"""The price of a route: the compiled twin of `model.costs`, from which the rates come."""

from typing import NamedTuple

from mdgvrp_core.engine.jit import folded, inline
from mdgvrp_core.engine.records import Rates, WeightedRates


class Usage(NamedTuple):
    """What a route uses; or, since the price is linear, by how much a change raises that."""

    routes: int
    km: float
    minutes: float
    stops: int
    kg: float
    kg_km: float
    energy: float


@folded
def price_of(rates: Rates, usage: Usage) -> float:
    work = rates.km * usage.km + rates.minute * usage.minutes + rates.energy * usage.energy
    freight = rates.stop * usage.stops + rates.kg * usage.kg + rates.kg_km * usage.kg_km
    return rates.fixed * usage.routes + work + freight


@inline
def least_value(
    weighted: WeightedRates, routes: int, km: float, minutes: float, stops: int, kg: float
) -> float:
    """About the least value of a usage whose legs are not worked out: as if driven empty."""
    return weighted.floor * km + price_of(
        weighted.rates, Usage(routes, 0.0, minutes, stops, kg, 0.0, 0.0)
    )
