"""The Pareto front: which plans belong on it, and which one a pair of weights picks."""

from collections.abc import Iterable, Sequence
from math import fsum, inf

import numpy as np

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.plan import Axis, Plan

SAME_FIGURE = 1e-9  # relative: figures this close differ by rounding alone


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
    front: list[Plan] = []
    for plan in sorted(fullest, key=lambda p: (p.figure(first), p.figure(last), p.cost, p.co2_kg)):
        if front and not _clearly_less(plan.figure(last), front[-1].figure(last)):
            continue
        if front and not _clearly_less(front[-1].figure(first), plan.figure(first)):
            front.pop()
        front.append(plan)
    return tuple(front)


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


def _clearly_less(figure: float, other: float) -> bool:
    return figure < other - SAME_FIGURE * max(1.0, abs(other))
