"""Caps: a vehicle's column that bounds one total of its route, such as its load or its km."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from math import fsum, inf
from typing import Any

from mdgvrp_core.model.costs import Amount
from mdgvrp_core.model.day import VOLUME, WEIGHT, Day, Depot, Order, Unit, Vehicle
from mdgvrp_core.model.plan import Fault
from mdgvrp_core.model.rules.assignment import lacking_skills
from mdgvrp_core.model.rules.rule import (
    SLACK_AMOUNT,
    SLACK_KM,
    SLACK_MIN,
    Breach,
    Candidate,
    Limit,
    Obstacle,
    Rule,
)
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.model.wording import quantity, rounded_up


@dataclass(frozen=True, kw_only=True, eq=False)
class Cap(Rule, Limit):
    """The total is linear: so much for each order, for each km and for each hour."""

    name: str
    column: str  # of the vehicles
    per_order: str = ""  # the attribute of an order that adds to the total
    per_km: float = 0.0
    per_hour: float = 0.0
    slack: float = SLACK_AMOUNT
    typical_excess: float
    symbol: str
    singular: str = ""  # of a symbol that is a word
    verb: str  # the vehicle would "drive" so many km
    does: str  # it "drives" them
    label: str  # of the reason for an order that it keeps out
    feature: str  # of a vehicle that would do, with a place for the total

    @property
    def words(self) -> str:  # type: ignore[override]
        return self.column

    @property
    def ignores_sequence(self) -> bool:  # type: ignore[override]
        return not (self.per_km or self.per_hour)

    def limit(self, vehicle: Vehicle) -> Amount:
        return getattr(vehicle, self.column)

    def of_order(self, order: Order) -> float:
        return getattr(order, self.per_order) if self.per_order else 0.0

    def room_for(self, order: Order) -> float:
        """The least of it that a vehicle must have for `order` alone."""
        return self.of_order(order)

    def need_of(self, group: Sequence[Order]) -> float:
        """The same for a trip that serves one order, or one pair."""
        return self.of_orders(group)

    def of_orders(self, orders: Iterable[Order]) -> float:
        return fsum(map(self.of_order, orders)) if self.per_order else 0.0

    def total(self, of_orders: Amount, km: Amount, hours: Amount) -> Amount:
        if self.ignores_sequence:  # this spares large arrays the sums below
            return of_orders
        return of_orders + self.per_km * km + self.per_hour * hours

    def total_of(self, schedule: Schedule) -> float:
        orders = (step.order for step in schedule.steps if step.order)
        return float(self.total(self.of_orders(orders), schedule.km, schedule.hours))

    def is_used(self, day: Day) -> bool:
        return any(self.limit(vehicle) < inf for vehicle in day.vehicles)

    def faults(self, day: Day, schedule: Schedule) -> Iterator[Fault]:
        vehicle = day.vehicle_by_id[schedule.route.vehicle]
        if self.limit(vehicle) < inf:
            yield from self._fault(vehicle, self.total_of(schedule))

    def obstacles(self, day: Day, trip: Schedule, fault: Fault, order: Order) -> Iterator[Obstacle]:
        total, limit = self.total_of(trip), self.limit(day.vehicle_by_id[trip.route.vehicle])
        feature = self.feature.format(rounded_up(total))
        yield Obstacle(self.label, self._too_much(total, limit), feature=feature)

    def excess(self, candidate: Candidate, vehicle: Vehicle, depot: Depot) -> Amount:
        return candidate.totals[self.name] - self.limit(vehicle)

    def breach(self, candidate: Candidate, vehicle: Vehicle, depot: Depot, order: Order) -> Breach:
        total = candidate.totals[self.name]
        action = f"raise the {self.column} of {vehicle.id} to {rounded_up(total)}"
        return Breach(self._no_room(total, self.limit(vehicle), order), action)

    def text(self, amount: float) -> str:
        return self._with_symbol(quantity(amount))

    def _fault(self, vehicle: Vehicle, total: float, where: str = "") -> Iterator[Fault]:
        if (over := total - (limit := self.limit(vehicle))) > self.slack:
            what = f"{vehicle.id} {self.does} {self.text(total)}{where}"
            excess = f"{self.text(over)} over its limit of {self.text(limit)}"
            yield Fault(self.name, f"{what}, {excess}.", over)

    def _with_symbol(self, number: str) -> str:
        return f"{number} {(number == '1' and self.singular) or self.symbol}"

    def _too_much(self, total: float, limit: float) -> str:
        return f"it {self._would(total)} with a limit of {self.text(limit)}"

    def _no_room(self, total: float, limit: float, order: Order) -> str:
        return f"{self._would(total)} with a {self.column} of {limit:,g}"

    def _would(self, total: float) -> str:
        return f"would {self.verb} {self._with_symbol(rounded_up(total))}"


@dataclass(frozen=True, kw_only=True, eq=False)
class Capacity(Cap):
    """The cap on one unit of the load, which holds on every leg."""

    unit: Unit
    order_does: str  # an order "weighs" so many kg

    @property
    def kind(self) -> str:
        return "own_units" if self.unit.is_own else self.name

    def limit(self, vehicle: Vehicle) -> Amount:
        return self.unit.capacity(vehicle)

    def of_order(self, order: Order) -> float:
        return self.unit.of(order)

    def room_for(self, order: Order) -> float:
        return max(self.unit.of(order), self.unit.pickup(order))

    def need_of(self, group: Sequence[Order]) -> float:
        if len(group) == 1:
            return self.room_for(group[0])
        sender, receiver = group
        return max(self.room_for(sender) + self.of_order(receiver), self.unit.pickup(receiver))

    def total_of(self, schedule: Schedule) -> float:
        return schedule.peak[self.unit]

    def faults(self, day: Day, schedule: Schedule) -> Iterator[Fault]:
        vehicle, index = day.vehicle_by_id[schedule.route.vehicle], day.units.index(self.unit)
        trips = [trip for trip in schedule.trips if trip.orders]
        for number, trip in enumerate(trips if self.limit(vehicle) < inf else (), 1):
            most = max(step.load[index] for step in trip.steps)
            yield from self._fault(vehicle, most, f" on trip {number}" * (len(trips) > 1))

    def beyond(self, order: Order, largest: float) -> str:
        """The reason for an order that is too much for the fleet's `largest` capacity, if it is."""
        if (own := self.room_for(order)) - largest <= self.slack:
            return ""
        most = f"the largest vehicle {self.does} {self.text(largest)}"
        what = "it" if own == self.of_order(order) else "its pick-up"
        return f"{self.label}: {what} {self.order_does} {self.text(own)}, and {most}."

    def _no_room(self, total: float, limit: float, order: Order) -> str:
        free = self.text(max(0.0, round(limit - total + self.of_order(order), 9)))
        return f"has {free} free, {self.text(total - limit)} too little, of {self.text(limit)}"


def _capacity(unit: Unit, **own: Any) -> Capacity:
    own |= {"column": unit.capacity_column, "per_order": unit.column, "symbol": unit.symbol}
    return Capacity(name=unit.column if unit.is_own else unit.name, unit=unit, **own)


@cache
def _own_capacity(unit: Unit) -> Capacity:
    braces_escaped = unit.symbol.replace("{", "{{").replace("}", "}}")
    return _capacity(
        unit,
        typical_excess=2,
        singular=_singular(unit.symbol),
        verb="carry",
        does="carries",
        order_does="takes",
        label=f"Too many {unit.symbol}",
        feature=f"room for {{}} {braces_escaped}",
    )


def _singular(plural: str) -> str:
    """For "1 pallet" and "1 box". A word that is no plain English plural stays as it is."""
    if plural.endswith(("xes", "ches", "shes", "sses")):
        return plural[:-2]
    return plural if plural.endswith(("ss", "ies", "us")) else plural.removesuffix("s")


CAPACITIES = {
    WEIGHT: _capacity(
        WEIGHT,
        typical_excess=100,
        verb="carry",
        does="carries",
        order_does="weighs",
        label="Too heavy",
        feature="a payload of {} kg",
    ),
    VOLUME: _capacity(
        VOLUME,
        typical_excess=1,
        verb="hold",
        does="holds",
        order_does="takes",
        label="Too bulky",
        feature="room for {} m³",
    ),
}
RANGE = Cap(
    name="range",
    column="max_km",
    per_km=1.0,
    slack=SLACK_KM,
    typical_excess=30,
    symbol="km",
    verb="drive",
    does="drives",
    label="Out of range",
    feature="a range of {} km",
)
HOURS = Cap(
    name="hours",
    column="max_hours",
    per_hour=1.0,
    slack=SLACK_MIN / 60,
    typical_excess=1,
    symbol="h",
    verb="work",
    does="works",
    label="Out of hours",
    feature="a working day of {} h",
)
STOPS = Cap(
    name="stops",
    column="max_stops",
    per_order="stops",
    typical_excess=2,
    symbol="stops",
    singular="stop",
    verb="make",
    does="makes",
    label="Too many stops",
    feature="a max_stops of {}",
)
ROUTE_CAPS = (STOPS, RANGE, HOURS)
ALL_CAPS = (*CAPACITIES.values(), *ROUTE_CAPS)


def capacities_of(day: Day) -> list[Capacity]:
    """One for each of the day's units, weight first."""
    return [CAPACITIES.get(unit) or _own_capacity(unit) for unit in day.units]


def caps_of(day: Day) -> tuple[Cap, ...]:
    return *capacities_of(day), *ROUTE_CAPS


def order_caps(day: Day) -> list[Cap]:
    """Weight, and the day's other caps on a plain sum over a route's orders."""
    weight, *others = caps_of(day)
    return [weight, *(cap for cap in others if cap.ignores_sequence and cap.is_used(day))]


def can_carry(vehicle: Vehicle, order: Order, caps: Sequence[Cap] = ALL_CAPS) -> bool:
    """Whether the vehicle has the skills for the order, and room for it when empty."""
    fits = (cap.room_for(order) <= cap.limit(vehicle) + cap.slack for cap in caps if cap.per_order)
    return not lacking_skills(order, vehicle) and all(fits)


def fullness(schedule: Schedule, vehicle: Vehicle) -> float:
    """The share of its capacity that the load takes at most, in the unit that is tightest."""
    shares = (load / room for u, load in schedule.peak.items() if (room := u.capacity(vehicle)))
    return max(shares, default=0.0)
