"""How the planner picks one plan from a front."""

from dataclasses import dataclass, replace
from math import inf
from typing import Literal

import numpy as np

from mdgvrp_core.model.plan import Plan
from mdgvrp_core.model.result import Result
from mdgvrp_core.planning.picking import pick_by_carbon_price, pick_under_cap

Basis = Literal["weights", "carbon_price", "co2_cap", "compromise"]


@dataclass(frozen=True, kw_only=True)
class Choice:
    """A rule rather than an index, so that it still holds while the front grows."""

    by: Basis = "weights"
    alpha: float = 0.5
    beta: float = 0.5
    p: float = inf
    carbon_price: float = 100.0
    co2_cap_kg: float = inf
    point: tuple[float, float] | None = None  # a click on the front; overrides the weights

    def plan_in(self, result: Result) -> Plan:
        if self.by == "compromise" and result.compromise:
            return result.compromise
        if self.by == "carbon_price":
            return pick_by_carbon_price(result, self.carbon_price)
        if self.by == "co2_cap":
            reachable = max(self.co2_cap_kg, min(plan.co2_kg for plan in result.plans))
            return pick_under_cap(result, reachable)
        if self.point:
            distances = np.abs(np.subtract(front_points(result), self.point)).sum(axis=1)
            return result.plans[distances.argmin()]
        return result.pick(self.alpha, self.beta, self.p)

    def index_in(self, result: Result) -> int | None:
        """The plan's place on the front; None for a compromise that lies off it."""
        plan = self.plan_in(result)
        return result.plans.index(plan) if plan in result.plans else None

    def pointing_at(self, result: Result, index: int) -> "Choice":
        """The choice of one plan, with the weights (to two decimals) that lean towards it."""
        points = np.array(front_points(result))
        spans = np.ptp(points, axis=0)
        first, second = (points[index] - points.min(axis=0)) / np.where(spans > 0, spans, 1.0)
        alpha = round(float(second / (first + second)), 2) if first + second else 0.5
        point = front_points(result)[index]
        return replace(self, by="weights", alpha=alpha, beta=round(1 - alpha, 2), point=point)


def front_points(result: Result) -> list[tuple[float, float]]:
    """Each plan's two figures; a single axis is given twice."""
    return [(plan.figure(result.axes[0]), plan.figure(result.axes[-1])) for plan in result.plans]
