"""A delivery day: depots, orders, vehicles and the conditions they work in.

Times are minutes after the day's first midnight. A missing limit is infinite.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from typing import NamedTuple

from mdgvrp_core.model.clock import DAY_MIN, NOON
from mdgvrp_core.model.plan import Route, Step
from mdgvrp_core.model.road_table import RoadTable
from mdgvrp_core.model.settings import Settings
from mdgvrp_core.model.traffic import Traffic


@dataclass(frozen=True, kw_only=True)
class Site:
    """Somewhere a vehicle stops. On a geographic day `x` is longitude and `y` latitude."""

    id: str
    x: float
    y: float
    elevation_m: float = 0.0
    name: str = ""
    address: str = ""
    extra: Mapping[str, str] = field(default_factory=dict)  # the user's own columns, as text


@dataclass(frozen=True, kw_only=True)
class Depot(Site):
    open: float = 0.0
    close: float = inf
    capacity_kg: float = inf
    stock: Mapping[str, float] = field(default_factory=dict)  # unlisted products are unlimited
    loading_min_per_tonne: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Order(Site):
    """Weight, volume and revenue are totals: they include the products ordered."""

    weight_kg: float = 0.0
    volume_m3: float = 0.0
    quantities: Mapping[str, float] = field(default_factory=dict)
    service_min: float = 0.0
    earliest: float = 0.0
    latest: float = inf
    either_night: bool = False  # a night shift may meet the window a day later instead
    skills: frozenset[str] = frozenset()
    priority: float = 1.0
    revenue: float = 0.0
    notes: str = ""

    stops = 1  # for a cap that counts orders; no field, and more only in the search's bundles

    def window_for(self, start: float, end: float) -> tuple[float, float]:
        """The bounds on the start of service, for a vehicle that works from `start` to `end`."""
        works_tonight = start >= NOON and end >= self.earliest + DAY_MIN
        if self.either_night and works_tonight and self.latest < start:
            return self.earliest + DAY_MIN, self.latest + DAY_MIN
        return self.earliest, self.latest


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """`count` identical vehicles, each of which drives at most one route."""

    id: str
    count: int = 1
    depot: str | None = None  # None: the solver picks one for each vehicle
    vehicle_class: str = "van"
    fuel: str = "diesel"
    capacity_kg: float = inf
    curb_kg: float | None = None  # None: the class's
    capacity_m3: float = inf
    max_stops: float = inf
    skills: frozenset[str] = frozenset()
    age_years: float = 0.0
    max_speed_kmh: float = inf
    fixed_cost: float = 0.0
    cost_per_km: float = 0.0
    cost_per_hour: float = 0.0
    cost_per_stop: float = 0.0
    cost_per_tonne: float = 0.0
    cost_per_tonne_km: float = 0.0
    shift_start: float = 0.0
    from_midnight: bool = False  # `shift_start` is 00:00, and not merely left blank
    shift_end: float = inf
    max_hours: float = inf
    max_km: float = inf
    returns: bool = True
    per_100km_empty: float | None = None
    per_100km_full: float | None = None
    co2_g_per_km: float | None = None
    extra: Mapping[str, str] = field(default_factory=dict)

    def time_window(self, depot: Depot) -> tuple[float, float]:
        """The earliest departure from `depot` and the latest end of the route."""
        end = min(self.shift_end, depot.close) if self.returns else self.shift_end
        return max(self.shift_start, depot.open), end


class Unit(NamedTuple):
    """A measure of a load. Weight also burns fuel; otherwise all units are alike."""

    name: str
    symbol: str
    column: str  # of the orders
    capacity_column: str  # of the vehicles

    def of(self, order: Order) -> float:
        amount: float = getattr(order, self.column)
        return amount

    def capacity(self, vehicle: Vehicle) -> float:
        room: float = getattr(vehicle, self.capacity_column)
        return room


WEIGHT = Unit("weight", "kg", "weight_kg", "capacity_kg")
VOLUME = Unit("volume", "m³", "volume_m3", "capacity_m3")
UNITS = (WEIGHT, VOLUME)


@dataclass(frozen=True, kw_only=True)
class Product:
    id: str
    weight_kg: float = 0.0
    volume_m3: float = 0.0
    price: float = 0.0


@dataclass(frozen=True, kw_only=True, repr=False)
class Day:
    """Everything that is known before planning. Derive variants with `dataclasses.replace`."""

    depots: tuple[Depot, ...]
    orders: tuple[Order, ...]
    vehicles: tuple[Vehicle, ...]
    products: tuple[Product, ...] = ()
    geographic: bool = True  # False: places are x and y in km
    settings: Settings = field(default_factory=Settings)
    traffic: Traffic | None = None
    road_table: RoadTable | None = None  # None: every leg is estimated
    name: str = field(default="", compare=False)

    def __repr__(self) -> str:
        sizes = f"{len(self.orders)} orders, {len(self.depots)} depots"
        return f"<Day {self.name!r}: {sizes}, {sum(v.count for v in self.vehicles)} vehicles>"

    @cached_property
    def depot_by_id(self) -> Mapping[str, Depot]:
        return {depot.id: depot for depot in self.depots}

    @cached_property
    def order_by_id(self) -> Mapping[str, Order]:
        return {order.id: order for order in self.orders}

    @cached_property
    def vehicle_by_id(self) -> Mapping[str, Vehicle]:
        return {vehicle.id: vehicle for vehicle in self.vehicles}

    @cached_property
    def units(self) -> tuple[Unit, ...]:
        """Weight, and the other units that some order is measured in."""
        return tuple(u for u in UNITS if u is WEIGHT or any(map(u.of, self.orders)))

    def site_of(self, step: Step) -> Site:
        return self.order_by_id[step.id] if step.kind == "order" else self.depot_by_id[step.id]

    def vehicle_and_depot(self, route: Route) -> tuple[Vehicle, Depot]:
        return self.vehicle_by_id[route.vehicle], self.depot_by_id[route.depot]

    def depots_of(self, vehicle: Vehicle) -> tuple[Depot, ...]:
        """The depots that `vehicle` may start from."""
        return self.depots if vehicle.depot is None else (self.depot_by_id[vehicle.depot],)
