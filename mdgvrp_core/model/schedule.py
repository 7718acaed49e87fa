"""A route as it would be driven: every arrival, and what it all costs."""

from dataclasses import dataclass
from typing import NamedTuple

from mdgvrp_core.model.day import Site
from mdgvrp_core.model.plan import Fault, Route
from mdgvrp_core.model.settings import Fuel


class Visit(NamedTuple):
    """An arrival at a site (an order, or the depot at the end), with the leg that led there."""

    site: Site
    arrive: float
    start: float
    leave: float
    leg_km: float
    leg_load_kg: float
    leg_energy: float
    leg_co2_kg: float
    earliest: float  # the order's window as it holds for this route's shift; a depot has none
    latest: float


class Costs(NamedTuple):
    fixed: float
    distance: float
    time: float
    stops: float
    freight: float  # by the tonne and the tonne-km
    fuel: float
    carbon: float


@dataclass(frozen=True, kw_only=True)
class Schedule:
    route: Route  # with its departure filled in
    depart: float
    loading_min: float
    visits: tuple[Visit, ...]
    weight_kg: float
    volume_m3: float
    km: float
    hours: float
    energy: float  # litres or kWh; with a flat CO2 factor, km
    fuel: Fuel  # of one unit of `energy`
    costs: Costs
    faults: tuple[Fault, ...] = ()

    @property
    def end(self) -> float:
        return self.visits[-1].leave if self.visits else self.depart

    @property
    def cost(self) -> float:
        return sum(self.costs)

    @property
    def tailpipe_kg(self) -> float:
        return self.energy * self.fuel.tailpipe_kg

    @property
    def upstream_kg(self) -> float:
        return self.energy * self.fuel.upstream_kg

    @property
    def co2_kg(self) -> float:
        return self.tailpipe_kg + self.upstream_kg
