"""What-ifs: small changes that turn one day into another, to be planned and compared with it.

Each is written `name=value,value` on the command line and in the store; `str` gives that form.
"""

from abc import ABC, abstractmethod
from collections.abc import Container, Iterator
from dataclasses import astuple, dataclass, fields, replace
from math import inf
from typing import Any, ClassVar

from mdgvrp_core.model.day import UNITS, Day, Order, Vehicle, Window
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.settings import FUELS
from mdgvrp_core.model.wording import unused_name

MOST_TRIPS = 20


class WhatIf(ABC):
    name: ClassVar[str]
    usage: ClassVar[str]
    assumptions: ClassVar[str]  # whole sentences, shown wherever its figures are

    @property
    @abstractmethod
    def title(self) -> str:
        """The change in a few words."""

    @abstractmethod
    def apply(self, day: Day) -> Day:
        """The changed day; refuses a day that the change does not apply to."""

    def __str__(self) -> str:
        self_as_data: Any = self
        values = (v if isinstance(v, str) else f"{v:.12g}" for v in astuple(self_as_data))
        return f"{self.name}={','.join(values)}"


@dataclass(frozen=True)
class GoElectric(WhatIf):
    percent: float = 100.0
    range_km: float = 250.0
    extra_cost: float = 0.0

    name = "electric"
    usage = "electric[=PERCENT[,RANGE_KM[,EXTRA_COST_A_DAY]]]"
    assumptions = (
        "Each electric vehicle is new, starts fully charged and is not charged on its route, so "
        "its range covers all of its trips. It keeps the payload, kerb weight, shift and running "
        "costs of the diesel it replaces, and its energy comes from the physical model. The "
        "oldest diesels go first. Vehicles with a flat CO2 factor stay as they are."
    )

    def __post_init__(self) -> None:
        _check("The share of diesel vehicles to swap", self.percent, 1, 100)
        _check("The electric range", self.range_km, 1)
        _check("The extra cost of an electric vehicle", self.extra_cost, 0)

    @property
    def title(self) -> str:
        which = "All diesels" if self.percent == 100 else f"{self.percent:g}% of diesels"
        extra = f", {self.extra_cost:g} more a day each" if self.extra_cost else ""
        return f"{which} electric ({self.range_km:g} km range{extra})"

    def apply(self, day: Day) -> Day:
        diesels = [v for v in day.vehicles if v.fuel == "diesel" and v.co2_g_per_km is None]
        if not (fleet := sum(vehicle.count for vehicle in diesels)):
            raise UserError(
                "The day has no diesel vehicle to swap, bar any with a flat CO2 factor."
            )
        left, swapped = max(1, round(fleet * self.percent / 100)), {}
        for vehicle in sorted(diesels, key=lambda vehicle: -vehicle.age_years):
            swapped[vehicle.id] = min(left, vehicle.count)
            left -= swapped[vehicle.id]
        rows = (self._split(v, swapped.get(v.id, 0), day.vehicle_by_id) for v in day.vehicles)
        return replace(day, vehicles=tuple(vehicle for row in rows for vehicle in row))

    def _split(self, vehicle: Vehicle, swapped: int, taken: Container[str]) -> Iterator[Vehicle]:
        if swapped < vehicle.count or not swapped:
            yield replace(vehicle, count=vehicle.count - swapped)
        if swapped:
            yield replace(
                vehicle,
                id=unused_name(f"{vehicle.id} (electric)", taken),
                count=swapped,
                fuel="electric",
                age_years=0.0,
                max_km=min(vehicle.max_km, self.range_km),
                fixed_cost=vehicle.fixed_cost + self.extra_cost,
                per_100km_empty=None,
                per_100km_full=None,
            )


@dataclass(frozen=True)
class AllowTrips(WhatIf):
    trips: float = 2
    reload_min: float = 20.0

    name = "second-trips"
    usage = "second-trips[=MOST_TRIPS[,RELOAD_MINUTES]]"
    assumptions = (
        "Every vehicle may come back to its depot for another load, within the same shift, hours "
        "and range, and its fixed cost is paid once. The minutes to reload come on top of the "
        "loading time. A depot that has its own reload_min keeps it."
    )

    def __post_init__(self) -> None:
        _check("The most trips of a vehicle", self.trips, 2, MOST_TRIPS)
        _check("The minutes to reload", self.reload_min, 0)
        if self.trips % 1:
            raise UserError(f"The most trips must be a whole number, not {self.trips:g}.")

    @property
    def title(self) -> str:
        return f"Up to {self.trips:g} trips a vehicle ({self.reload_min:g} min to reload)"

    def apply(self, day: Day) -> Day:
        if all(vehicle.max_trips >= self.trips for vehicle in day.vehicles if vehicle.count):
            raise UserError(f"Every vehicle may already make {self.trips:g} trips. Allow more.")
        fleet = (replace(v, max_trips=max(v.max_trips, int(self.trips))) for v in day.vehicles)
        depots = (
            replace(depot, reload_min=depot.reload_min or self.reload_min) if depot.loads else depot
            for depot in day.depots
        )
        return replace(day, vehicles=tuple(fleet), depots=tuple(depots))


@dataclass(frozen=True)
class CloseDepot(WhatIf):
    depot: str

    name = "close-depot"
    usage = "close-depot=ID"
    assumptions = (
        "Its vehicles may start from any other depot, and orders that come only from it may come "
        "from any other. A vehicle that starts or ends there does so at its own depot instead. Its "
        "stock and capacity are lost, and no saving in rent or staff is counted."
    )

    @property
    def title(self) -> str:
        return f"Depot {self.depot} closed"

    def apply(self, day: Day) -> Day:
        if self.depot not in day.depot_by_id:
            known = ", ".join(day.depot_by_id)
            raise UserError(f"There is no depot {self.depot!r}. The depots are: {known}.")
        if all(depot.id == self.depot for depot in day.loading_depots):
            raise UserError(
                f"{self.depot} is the day's only depot that loads, so it cannot be closed."
            )
        return replace(
            day,
            depots=tuple(depot for depot in day.depots if depot.id != self.depot),
            orders=tuple(
                replace(o, depots=o.depots - {self.depot}) if o.depots else o for o in day.orders
            ),
            vehicles=tuple(map(self._moved, day.vehicles)),
        )

    def _moved(self, vehicle: Vehicle) -> Vehicle:
        places = ("depot", "start_at", "end_at")
        lost: dict[str, Any] = {at: None for at in places if getattr(vehicle, at) == self.depot}
        return replace(vehicle, **lost)


@dataclass(frozen=True)
class FuelPrice(WhatIf):
    fuel: str
    price: float

    name = "fuel-price"
    usage = "fuel-price=FUEL,PRICE"
    assumptions = (
        "Only this fuel's price changes. Vehicles with a flat CO2 factor have no fuel bill, so "
        "their costs stay."
    )

    def __post_init__(self) -> None:
        if self.fuel not in FUELS:
            raise UserError(f"There is no fuel {self.fuel!r}. The fuels are: {', '.join(FUELS)}.")
        _check("A fuel price", self.price, 0)

    @property
    def title(self) -> str:
        if self.fuel == "electric":
            return f"Electricity at {self.price:.2f} a kWh"
        return f"{'HVO' if self.fuel == 'hvo' else self.fuel.title()} at {self.price:.2f} a litre"

    def apply(self, day: Day) -> Day:
        fuels = dict(day.settings.fuels)
        fuels[self.fuel] = replace(fuels[self.fuel], price=self.price)
        return replace(day, settings=replace(day.settings, fuels=fuels))


@dataclass(frozen=True)
class CarbonPrice(WhatIf):
    per_tonne: float

    name = "carbon-price"
    usage = "carbon-price=PRICE_A_TONNE"
    assumptions = (
        "It replaces the day's carbon price, is paid on all the CO2 in the day's scope, and is "
        "part of each plan's cost."
    )

    def __post_init__(self) -> None:
        _check("A carbon price", self.per_tonne, 0)

    @property
    def title(self) -> str:
        return f"Carbon at {self.per_tonne:g} a tonne"

    def apply(self, day: Day) -> Day:
        return replace(day, settings=replace(day.settings, carbon_price_per_tonne=self.per_tonne))


@dataclass(frozen=True)
class ScaleDemand(WhatIf):
    percent: float

    name = "demand"
    usage = "demand=PERCENT_MORE (negative for less)"
    assumptions = (
        "The same customers order more, or less: weight, volume, units, pick-ups and revenue all "
        "scale, also to parts of a unit. Service times, the fleet and the stock stay."
    )

    def __post_init__(self) -> None:
        _check("The change in demand", self.percent, -99, 1000)

    @property
    def title(self) -> str:
        return f"{abs(self.percent):g}% {'less' if self.percent < 0 else 'more'} demand"

    def apply(self, day: Day) -> Day:
        return replace(day, orders=tuple(self._scaled(order) for order in day.orders))

    def _scaled(self, order: Order) -> Order:
        factor = 1 + self.percent / 100
        load: dict[str, Any] = {unit.column: unit.of(order) * factor for unit in UNITS}
        load |= {unit.pickup_column: unit.pickup(order) * factor for unit in UNITS}
        for amounts in ("quantities", "loads", "pickups"):
            load[amounts] = {name: each * factor for name, each in getattr(order, amounts).items()}
        return replace(order, **load, revenue=order.revenue * factor)


@dataclass(frozen=True)
class WidenWindows(WhatIf):
    minutes: float

    name = "widen-windows"
    usage = "widen-windows=MINUTES"
    assumptions = (
        "Every delivery window opens that much earlier, but not before midnight, and closes that "
        "much later. An order's windows that then overlap become one. Shifts and depot hours stay."
    )

    def __post_init__(self) -> None:
        _check("The minutes to widen the windows by", self.minutes, 0)

    @property
    def title(self) -> str:
        return f"Windows {self.minutes:g} min wider on each side"

    def apply(self, day: Day) -> Day:
        if not any(order.earliest or order.latest < inf for order in day.orders):
            raise UserError("The day has no delivery windows to widen.")
        return replace(day, orders=tuple(map(self._widened, day.orders)))

    def _widened(self, order: Order) -> Order:
        windows: list[Window] = []
        for earliest, latest in sorted([(order.earliest, order.latest), *order.more_windows]):
            opens, closes = max(0.0, earliest - self.minutes), latest + self.minutes
            if windows and opens <= windows[-1][1]:
                opens, closed = windows.pop()
                closes = max(closes, closed)
            windows.append((opens, closes))
        (earliest, latest), *more = windows
        return replace(order, earliest=earliest, latest=latest, more_windows=tuple(more))


_KINDS = (GoElectric, AllowTrips, CloseDepot, FuelPrice, CarbonPrice, ScaleDemand, WidenWindows)

USAGE = "; ".join(kind.usage for kind in _KINDS)


def parse_what_if(text: str) -> WhatIf:
    """The what-if that `text` stands for, such as `demand=20` or `fuel-price=diesel,1.90`."""
    name, _, given = text.partition("=")
    kind: Any = next((kind for kind in _KINDS if kind.name == name.strip().lower()), None)
    if kind is None:
        raise UserError(f"There is no what-if {name!r}. The what-ifs are: {USAGE}.")
    specs = fields(kind)
    words = [word.strip() for word in given.split(",", len(specs) - 1)] if given else []
    try:
        pairs = zip(words, specs, strict=False)
        return kind(*(w if spec.type is str else float(w.removesuffix("%")) for w, spec in pairs))
    except UserError:
        raise
    except (TypeError, ValueError):
        raise UserError(f"Write this what-if as {kind.usage}, not as {text!r}.") from None


def _check(what: str, number: float, low: float, high: float = inf) -> None:
    if not (low <= number <= high and number < inf):
        valid = f"{low:g} or more" if high == inf else f"from {low:g} to {high:g}"
        raise UserError(f"{what} must be {valid}, not {number:g}.")
