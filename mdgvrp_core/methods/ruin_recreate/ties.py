"""Where driving changes neither axis, km break the tie, and need a part of the budget to do so."""

from functools import partial
from math import inf

from mdgvrp_core.engine.found import Found
from mdgvrp_core.engine.goal import drives_free, set_corner, set_weights
from mdgvrp_core.methods.ruin_recreate.crew import Crew
from mdgvrp_core.methods.ruin_recreate.worker import Worker

SOME_FREE_SHARE, ALL_FREE_SHARE = 0.15, 0.5  # of the budget
WALL = 1e4  # how much more an axis weighs, once it is worse than in the plan


def tie_share(crew: Crew) -> float:
    free = drives_free(crew.problem, crew.task.axes)
    if "balance" in crew.task.axes or not free.any():
        return 0.0
    return ALL_FREE_SHARE if free.all() else SOME_FREE_SHARE


def shorten(crew: Crew) -> None:
    """Spend the rest of the budget on the km of the front's plans."""
    front = crew.front() if len(crew.task.axes) > 1 else crew.front()[:1]
    crew.round(partial(_shorten, front))


def _shorten(front: list[Found], worker: Worker, number: int) -> None:
    axes, began = worker.task.axes, worker.spent()
    own = front[number % len(front) :: worker.task.threads]
    for done, plan in enumerate(own, 1):
        figures = zip(axes, (plan.first, plan.second), strict=False)
        weights = {axis: max(plan.km, 1.0) / max(figure, 1e-3) for axis, figure in figures}
        set_weights(worker.state, weights | {"km": 1.0})
        set_corner(worker.state, plan.first, plan.second if axes[1:] else inf, steepness=WALL)
        heat = worker.parameters.hot / len(own) ** 0.5
        until = began + (1 - began) * done / len(own)
        worker.improve(plan.genome, max(heat, worker.parameters.cold), until)
