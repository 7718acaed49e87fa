"""What a front saves on a baseline, objective by objective, as the papers measure it."""

from dataclasses import dataclass

from mdgvrp_core.model.front import shortfall
from mdgvrp_core.model.plan import Axis, Plan
from mdgvrp_core.model.result import Result
from mdgvrp_core.planning.choice import best_plan

NEAREST = "nearest"  # the method that builds the baseline
SAVED_AXES: tuple[Axis, ...] = ("cost", "co2")


@dataclass(frozen=True, kw_only=True)
class NearestSavings:
    """Shares of nearest neighbour's figures (Azuero-Ortiz et al. 2023); negative for a loss."""

    co2: float  # greenest plan against greenest
    km_at_least_co2: float  # of the same two, to tell shorter routes from cleaner vehicles
    cost: float  # cheapest plan against cheapest
    co2_at_least_cost: float  # of the same two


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
    cheapest, greenest = (
        (best_plan(result, axis), best_plan(nearest, axis)) for axis in SAVED_AXES
    )
    return NearestSavings(
        co2=saving(*greenest, "co2"),
        km_at_least_co2=saving(*greenest, "km"),
        cost=saving(*cheapest, "cost"),
        co2_at_least_cost=saving(*cheapest, "co2"),
    )
