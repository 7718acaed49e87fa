"""A route as it would be driven: the times and the load at each step, and what it all costs."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from mdgvrp_core.model.costs import Costs
from mdgvrp_core.model.day import WEIGHT, Order, Site, Unit
from mdgvrp_core.model.plan import Fault, Route, StepKind
from mdgvrp_core.model.settings import Fuel

LABELS: Mapping[StepKind, str] = {"start": "Leave {}", "order": "{}", "end": "Back at {}"}


class ScheduledStep(NamedTuple):
    """A step with its times, and the leg that leads to it. The work at the start is loading."""

    kind: StepKind
    site: Site
    arrive: float
    start: float
    leave: float
    load: tuple[float, ...]  # on board when the vehicle leaves, in each of the day's units
    leg_km: float = 0.0
    leg_load_kg: float = 0.0
    leg_energy: float = 0.0
    leg_co2_kg: float = 0.0
    leg_is_closed: bool = False  # its figures are then estimates
    earliest: float = 0.0  # an order's window, as it holds for this route's shift
    latest: float = inf

    @property
    def load_kg(self) -> float:
        return self.load[0]

    @property
    def order(self) -> Order | None:
        return self.site if isinstance(self.site, Order) else None

    @property
    def place(self) -> str:
        return self.site.name or self.site.id

    @property
    def label(self) -> str:
        """What a driver reads for this step."""
        return LABELS[self.kind].format(self.place)


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """Times are minutes after the day's first midnight."""

    route: Route  # with its departure filled in
    steps: tuple[ScheduledStep, ...]  # the start, the route's own, and the end if it returns
    loading_min: float
    load: Mapping[Unit, float]  # at the start, in each of the day's units
    km: float
    hours: float
    energy: float  # litres or kWh; with a flat CO2 factor, km
    fuel: Fuel  # of one unit of `energy`
    costs: Costs
    faults: tuple[Fault, ...] = ()

    @property
    def depart(self) -> float:
        return self.steps[0].leave

    @property
    def end(self) -> float:
        return self.steps[-1].leave

    @property
    def stops(self) -> list[ScheduledStep]:
        """The steps that serve an order."""
        return [step for step in self.steps if step.kind == "order"]

    @property
    def weight_kg(self) -> float:
        return self.load[WEIGHT]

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
