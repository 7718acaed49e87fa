"""What a front saves on a baseline, objective by objective, as the papers measure it."""

from dataclasses import dataclass

from mdgvrp_core.model.front import shortfall
from mdgvrp_core.model.plan import Axis, Plan
from mdgvrp_core.model.result import Result

NEAREST = "nearest"  # the method that builds the baseline
SAVED_AXES: tuple[Axis, ...] = ("cost", "co2")


@dataclass(frozen=True, kw_only=True)
class NearestSavings:
    """Shares of nearest neighbour's figures; negative for a loss."""

    cost: float  # the cheapest plan, against its cheapest
    co2: float  # the greenest plan, against that same plan: Azuero-Ortiz et al.'s measure
    co2_at_least_cost: float  # the cheapest plan, against it
    co2_by_routing: float  # the greenest plan, against its greenest


def best_plan(result: Result, axis: Axis) -> Plan:
    return min(result.plans, key=lambda plan: plan.figure(axis))


def serve_alike(result: Result, other: Result) -> bool:
    """Whether their figures compare: leaving orders out would otherwise look like a saving."""
    ours, theirs = result.plans[0], other.plans[0]
    as_many = len(ours.unassigned) == len(theirs.unassigned)
    return as_many and shortfall(result.day, ours) == shortfall(other.day, theirs)


def saving(plan: Plan, baseline: Plan, axis: Axis) -> float:
    base = baseline.figure(axis)
    return 1 - plan.figure(axis) / base if base else 0.0


def against_nearest(result: Result, nearest: Result) -> NearestSavings | None:
    """None if the two do not serve alike."""
    if not serve_alike(result, nearest):
        return None
    cheapest, greenest = best_plan(result, "cost"), best_plan(result, "co2")
    baseline = best_plan(nearest, "cost")
    return NearestSavings(
        cost=saving(cheapest, baseline, "cost"),
        co2=saving(greenest, baseline, "co2"),
        co2_at_least_cost=saving(cheapest, baseline, "co2"),
        co2_by_routing=saving(greenest, best_plan(nearest, "co2"), "co2"),
    )
