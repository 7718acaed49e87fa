"""Where driving changes neither axis, km break the tie, and need a part of the budget to do so."""

from functools import partial
from math import inf

from mdgvrp_core.engine.archive import ArchivedPlan
from mdgvrp_core.engine.goal import drives_free, set_corner, set_weights
from mdgvrp_core.methods.ruin_recreate.annealer import Annealer
from mdgvrp_core.methods.ruin_recreate.pool import AnnealerPool

SOME_FREE_SHARE, ALL_FREE_SHARE = 0.15, 0.5  # of the budget
WALL = 1e4  # how much more an axis weighs, once it is worse than in the plan


def tie_share(pool: AnnealerPool) -> float:
    free = drives_free(pool.problem, pool.task.axes)
    if "balance" in pool.task.axes or not free.any():
        return 0.0
    return ALL_FREE_SHARE if free.all() else SOME_FREE_SHARE


def shorten(pool: AnnealerPool) -> None:
    """Spend the rest of the budget on the km of the front's plans."""
    front = pool.front() if len(pool.task.axes) > 1 else pool.front()[:1]
    pool.round(partial(_shorten, front))


def _shorten(front: list[ArchivedPlan], annealer: Annealer, number: int) -> None:
    axes, began = annealer.task.axes, annealer.spent()
    own = front[number % len(front) :: annealer.task.threads]
    for done, plan in enumerate(own, 1):
        figures = zip(axes, (plan.first, plan.second), strict=False)
        weights = {axis: max(plan.km, 1.0) / max(figure, 1e-3) for axis, figure in figures}
        set_weights(annealer.state, weights | {"km": 1.0})
        set_corner(annealer.state, plan.first, plan.second if axes[1:] else inf, steepness=WALL)
        heat = annealer.parameters.hot / len(own) ** 0.5
        until = began + (1 - began) * done / len(own)
        annealer.improve(plan.genome, max(heat, annealer.parameters.cold), until)
