"""Routes, and a plan made of them."""

from dataclasses import dataclass
from typing import Literal

Axis = Literal["cost", "co2", "km", "hours", "balance"]

# The figure of a plan that each axis stands for.
AXES: dict[Axis, str] = {
    "cost": "cost",
    "co2": "co2_kg",
    "km": "km",
    "hours": "hours",
    "balance": "balance_km",
}
COMPROMISE_AXES: tuple[Axis, ...] = ("cost", "hours", "co2")  # a compromise weighs revenue too

Rule = Literal[
    "weight", "volume", "skills", "window", "start", "end", "hours", "range", "road", "depot",
    "cruise", "fleet", "depot_capacity", "stock", "repeated", "unknown",
]  # fmt: skip


@dataclass(frozen=True)
class Route:
    """One vehicle's orders, by id and in driving order."""

    vehicle: str
    depot: str
    orders: tuple[str, ...]
    depart_min: float | None = None  # None: the evaluator picks the best departure
    cruise_kmh: float | None = None

    @property
    def content(self) -> tuple[str, str, tuple[str, ...]]:
        """What makes it the same route at another time or speed."""
        return self.vehicle, self.depot, self.orders


@dataclass(frozen=True)
class Unassigned:
    order: str
    reason: str
    remedy: str = ""


@dataclass(frozen=True)
class Fault:
    """A broken rule. The message is a whole sentence for the user, with the amount in it."""

    rule: Rule
    message: str
    amount: float = 0.0
    order: str | None = None
    route: int | None = None  # an index into the plan's routes


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Routes with their figures. Only a plan that was edited or scored can have faults."""

    routes: tuple[Route, ...]
    unassigned: tuple[Unassigned, ...]
    cost: float
    co2_kg: float
    km: float
    hours: float
    balance_km: float
    revenue: float
    faults: tuple[Fault, ...] = ()

    def figure(self, axis: Axis) -> float:
        return float(getattr(self, AXES[axis]))
