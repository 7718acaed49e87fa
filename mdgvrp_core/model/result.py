"""What a search returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import inf
from typing import Any

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.front import pick_index
from mdgvrp_core.model.plan import Axis, Plan


@dataclass(frozen=True, kw_only=True)
class Result:
    """A front of at least one plan, in the order of its first axis."""

    day: Day
    plans: tuple[Plan, ...] = field(repr=False)
    axes: tuple[Axis, ...] = ("cost", "co2")  # a single axis gives a single plan
    method: str = "ruin-recreate"
    seed: int = 0
    # What the method has to tell beside its plans, such as a bound; JSON types only.
    details: Mapping[str, Any] = field(default_factory=dict, repr=False)
    # The best plan over revenue, cost, time and CO2 together, from a method that seeks one. It is
    # among `plans` only if none of them beats it on both axes.
    compromise: Plan | None = field(default=None, repr=False)

    def pick(self, alpha: float = 0.5, beta: float = 0.5, p: float = inf) -> Plan:
        """The plan for weight `alpha` on the first axis and `beta` on the second; no search."""
        return self.plans[pick_index(self.plans, self.axes, alpha, beta, p)]
