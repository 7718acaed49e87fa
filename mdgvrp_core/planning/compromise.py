"""The compromise of Li, Soleimani and Zohal (2019): the plan nearest to the ideal of four goals."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from mdgvrp_core.model.front import shortfall
from mdgvrp_core.model.plan import AXES, COMPROMISE_AXES, Plan
from mdgvrp_core.model.result import Result

IMPORTANCE = 0.25  # of each of revenue, cost, time and CO2
LEAST_IDEAL = 0.1  # to divide by, when the best figure is 0


def with_compromise(result: Result, others: Sequence[Plan], p: float) -> Result:
    """Name the plan, of the front or of `others`, with the least (Σ ¼ ((f - f*) / f*)^p)^(1/p).

    f* is the best f of any of them. Only those that serve as much as the front count. They earn
    the same, so revenue adds no gap.
    """
    lost = partial(shortfall, result.day)
    fullest = [*result.plans, *(plan for plan in others if lost(plan) == lost(result.plans[0]))]
    ideal = {axis: min(plan.figure(axis) for plan in fullest) for axis in COMPROMISE_AXES}

    def lp_metric(plan: Plan) -> float:
        gaps = ((plan.figure(axis) - f) / max(f, LEAST_IDEAL) for axis, f in ideal.items())
        return float(sum(IMPORTANCE * gap**p for gap in gaps) ** (1 / p))

    best = min(fullest, key=lp_metric)
    figures = {AXES[axis]: best.figure(axis) for axis in ideal} | {"revenue": best.revenue}
    ideals = {AXES[axis]: figure for axis, figure in ideal.items()}
    about = {**figures, "lp_metric": lp_metric(best), "ideal": ideals}
    return replace(result, compromise=best, details={**result.details, "compromise": about})
