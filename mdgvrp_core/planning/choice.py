"""Picking one plan from a front: by weights, a carbon price, a CO2 cap or the compromise.

The pages, the command line and batches all pick here. Nothing here searches.
"""

from dataclasses import dataclass, replace
from math import ceil, inf
from typing import Literal

import numpy as np

from mdgvrp_core.model.plan import Axis, Plan
from mdgvrp_core.model.result import Result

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
            return _cheapest_at(result, self.carbon_price)
        if self.by == "co2_cap":
            return _cheapest_within(result, max(self.co2_cap_kg, _least_co2(result)))
        if self.point:
            distances = np.abs(np.subtract(front_points(result), self.point)).sum(axis=1)
            return result.plans[distances.argmin()]
        return result.pick(self.alpha, self.beta, self.p)

    def miss_in(self, result: Result) -> str:
        """Blank, unless no plan keeps to the cap, so that the greenest is picked instead."""
        if self.by != "co2_cap" or _least_co2(result) <= self.co2_cap_kg:
            return ""
        return (
            f"No plan found keeps to {self.co2_cap_kg:,.1f} kg of CO2. The greenest needs a cap "
            f"of {ceil(10 * _least_co2(result)) / 10:,.1f} kg."
        )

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


def best_plan(result: Result, axis: Axis) -> Plan:
    return min(result.plans, key=lambda plan: (plan.figure(axis), plan.cost, plan.co2_kg))


def front_points(result: Result) -> list[tuple[float, float]]:
    """Each plan's two figures; a single axis is given twice."""
    return [(plan.figure(result.axes[0]), plan.figure(result.axes[-1])) for plan in result.plans]


def _cheapest_at(result: Result, price: float) -> Plan:
    """The cheapest plan if a tonne of CO2 cost `price`, and not the day's own carbon price."""
    per_kg = (price - result.day.settings.carbon_price_per_tonne) / 1000
    return min(result.plans, key=lambda plan: (plan.cost + per_kg * plan.co2_kg, plan.co2_kg))


def _cheapest_within(result: Result, cap_kg: float) -> Plan:
    within = (plan for plan in result.plans if plan.co2_kg <= cap_kg)
    return min(within, key=lambda plan: (plan.cost, plan.co2_kg))


def _least_co2(result: Result) -> float:
    return min(plan.co2_kg for plan in result.plans)
