"""The Pareto front: which plans belong on it, and which one a pair of weights picks."""

from collections.abc import Callable, Iterable, Sequence
from math import fsum, inf
from operator import itemgetter
from typing import TypeVar

import numpy as np

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.plan import Axis, Plan

SAME_FIGURE = 1e-9  # relative: figures this close differ by rounding alone

Item = TypeVar("Item")
Figures = tuple[float, float, float]  # the two axes, and km


def shortfall(day: Day, plan: Plan) -> tuple[float, float, int]:
    """The priority, revenue and orders that a plan leaves out. Less always ranks first."""
    left_out = [day.order_by_id[entry.order] for entry in plan.unassigned]
    priority = fsum(order.priority for order in left_out)
    revenue = fsum(order.revenue for order in left_out)
    return round(priority, 6), round(revenue, 6), sum(order.priority == 0 for order in left_out)


def pareto_front(day: Day, plans: Iterable[Plan], axes: Sequence[Axis]) -> tuple[Plan, ...]:
    """Of the plans that serve the most, those that none beats on every axis, by the first axis."""
    ranked = [(shortfall(day, plan), plan) for plan in plans]
    least = min((lost for lost, _ in ranked), default=None)
    fullest = [plan for lost, plan in ranked if lost == least]
    first, last = axes[0], axes[-1]
    fullest.sort(key=lambda plan: (plan.cost, plan.co2_kg))
    return tuple(unbeaten(fullest, lambda plan: (plan.figure(first), plan.figure(last), plan.km)))


def unbeaten(
    plans: Iterable[Item], figures: Callable[[Item], Figures], same: float = SAME_FIGURE
) -> list[Item]:
    """The plans that none beats on both axes, by the first axis. Km breaks ties."""
    front: list[tuple[Figures, Item]] = []
    for own, plan in sorted(((figures(plan), plan) for plan in plans), key=itemgetter(0)):
        if front:
            (first, second, km), (other_first, other_second, other_km) = own, front[-1][0]
            same_first = other_first >= first - same * max(1.0, first)
            margin = same * max(1.0, other_second)
            wins_tie = same_first and second <= other_second + margin and km < other_km
            if second >= other_second - margin and not wins_tie:
                continue
            if same_first:
                front.pop()
        front.append((own, plan))
    return [plan for _, plan in front]


def pick_index(
    plans: Sequence[Plan], axes: Sequence[Axis], alpha: float, beta: float, p: float = inf
) -> int:
    """The plan with the least `((α·a)^p + (β·b)^p)^(1/p)`, axes scaled to 0..1 on the front."""
    if not (0 <= alpha < inf and 0 <= beta < inf):
        raise ValueError(f"α and β must be 0 or more, not {alpha:g} and {beta:g}.")
    if not p >= 1:
        raise ValueError(f"p must be 1 or more, not {p:g}.")
    figures = np.array([[plan.figure(axes[0]), plan.figure(axes[-1])] for plan in plans])
    spans = np.ptp(figures, axis=0)
    scaled = (figures - figures.min(axis=0)) / np.where(spans > 0, spans, 1.0)
    weighted = scaled * (alpha, beta) / (max(alpha, beta) or 1.0)
    distance = np.linalg.norm(weighted, ord=p, axis=1)
    return int(np.lexsort((scaled.sum(axis=1), weighted.sum(axis=1), distance.round(12)))[0])
