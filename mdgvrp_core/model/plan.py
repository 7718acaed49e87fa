"""Routes, and a plan made of them."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, field, replace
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

StepKind = Literal["start", "order", "end"]


@dataclass(frozen=True)
class Step:
    """One thing that a vehicle does, and the id of the order or the depot where it does it."""

    kind: StepKind
    id: str


@dataclass(frozen=True)
class Route:
    """What one vehicle does between its start at `depot` and its end, in driving order.

    `orders` are the ids of the steps that serve one. Giving other orders gives other steps.
    """

    vehicle: str
    depot: str
    orders: tuple[str, ...]
    depart_min: float | None = None  # None: the evaluator picks the best departure
    cruise_kmh: float | None = None
    steps: tuple[Step, ...] = field(default=(), repr=False, hash=False)

    def __post_init__(self) -> None:
        # A script may have made the steps into dicts, by way of `dataclasses.asdict` and JSON.
        steps = tuple([s if isinstance(s, Step) else Step(**s) for s in self.steps])
        if _orders_in(steps) != tuple(self.orders):
            steps = tuple([Step("order", name) for name in self.orders])
        object.__setattr__(self, "steps", steps)

    @property
    def content(self) -> tuple[str, str, tuple[Step, ...]]:
        """What makes it the same route at another time or speed."""
        return self.vehicle, self.depot, self.steps

    def with_steps(self, steps: Iterable[Step]) -> "Route":
        steps = tuple(steps)
        return replace(self, orders=_orders_in(steps), steps=steps)

    def with_order(self, order: str, position: int) -> "Route":
        """With `order` as its stop number `position`, counted from 0."""
        stops = [index for index, step in enumerate(self.steps) if step.kind == "order"]
        at = [*stops, len(self.steps)][position]
        return self.with_steps((*self.steps[:at], Step("order", order), *self.steps[at:]))

    def without(self, orders: Container[str]) -> "Route":
        return self.with_steps(s for s in self.steps if s.kind != "order" or s.id not in orders)


def _orders_in(steps: Iterable[Step]) -> tuple[str, ...]:
    return tuple([step.id for step in steps if step.kind == "order"])


@dataclass(frozen=True)
class Unassigned:
    order: str
    reason: str
    remedy: str = ""


@dataclass(frozen=True)
class Fault:
    """A broken rule. The message is a whole sentence for the user, with the amount in it."""

    rule: str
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
