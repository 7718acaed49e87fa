"""What a route costs. The evaluator, the engine and the exact model all take their prices here."""

from typing import Any, NamedTuple

from mdgvrp_core.model.day import Depot, Vehicle
from mdgvrp_core.model.settings import Fuel, Settings

Amount = Any  # a number, or an array that holds one for each of many legs


class Usage(NamedTuple):
    """All that a vehicle is paid for. Cost is linear in each."""

    routes: Amount = 0.0
    km: Amount = 0.0
    hours: Amount = 0.0
    stops: Amount = 0.0
    tonnes: Amount = 0.0
    tonne_km: Amount = 0.0
    energy: Amount = 0.0
    overtime_hours: Amount = 0.0


class Costs(NamedTuple):
    fixed: float
    distance: float
    time: float  # with overtime
    stops: float
    freight: float  # by the tonne and the tonne-km
    fuel: float
    carbon: float


def loading_minutes(depot: Depot, kg: Amount) -> Amount:
    """Paid time, before a trip leaves."""
    return depot.loading_min_per_tonne * kg / 1000


def price(usage: Usage, vehicle: Vehicle, fuel: Fuel, settings: Settings) -> Costs:
    return Costs(
        fixed=vehicle.fixed_cost * usage.routes,
        distance=vehicle.cost_per_km * usage.km,
        time=vehicle.cost_per_hour * usage.hours + vehicle.overtime_per_hour * usage.overtime_hours,
        stops=vehicle.cost_per_stop * usage.stops,
        freight=vehicle.cost_per_tonne * usage.tonnes + vehicle.cost_per_tonne_km * usage.tonne_km,
        fuel=fuel.price * usage.energy,
        carbon=settings.carbon_price_per_tonne * fuel.co2_kg * usage.energy / 1000,
    )
