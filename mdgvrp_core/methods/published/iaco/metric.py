"""The LP-metric, by which ants' plans are compared: (Σ γ ((f - f*) / f*)^p)^(1/p).

f* is the best value that an objective has had so far. The γ sum to 1, and are such that at p = 1
plans rank as they do under the goal's weights.
"""

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.objective import compare_rank
from mdgvrp_core.engine.records import FIGURES, ByFigure, Ranked
from mdgvrp_core.methods.published.local_search import Mark

LEAST_SCALE = 0.1  # stands in for a best value of 0
REVENUE_IMPORTANCE = 0.25  # where it counts: one of the paper's four objectives

# The best values are those of the plans that rank highest. `least` is the leading plan's metric.


class Metric(Ranked):
    revenue_counts: bool
    p: float
    least: float
    ideal: ByFigure


@inline
def update_ideal(metric: Metric, mark: Mark) -> None:
    rank = compare_rank(mark, metric)
    if rank > 0:
        metric.priority, metric.revenue, metric.moved = mark.priority, mark.revenue, mark.moved
    for axis in range(FIGURES if rank >= 0 else 0):
        metric.ideal[axis] = min(np.inf if rank else metric.ideal[axis], mark.figures[axis])


@kernel
def lp_metric(metric: Metric, weights: NDArray[np.float64], mark: Mark) -> float:
    total = importance = 0.0
    for axis in range(FIGURES):
        scale = max(metric.ideal[axis], LEAST_SCALE)
        gap = max(0.0, mark.figures[axis] - metric.ideal[axis]) / scale
        total += weights[axis] * scale * gap**metric.p
        importance += weights[axis] * scale
    share = REVENUE_IMPORTANCE * metric.revenue_counts
    lost = max(0.0, metric.revenue - mark.revenue) / max(metric.revenue, LEAST_SCALE)
    return ((1 - share) * total / importance + share * lost**metric.p) ** (1 / metric.p)
