"""The papers' searches may even routes out by detours. Their plans are reported without those."""

from cachetools import LRUCache

from mdgvrp_core.engine.archive import new_archive
from mdgvrp_core.engine.found import Found, contents
from mdgvrp_core.engine.goal import set_axes, set_limits, set_weights
from mdgvrp_core.engine.problem import Problem
from mdgvrp_core.engine.state import Genome, new_state
from mdgvrp_core.engine.untangle import offer_untangled
from mdgvrp_core.model.task import Task


class Unpadder:
    """Untangles plans on a state of its own. Most of a front is the same from report to report."""

    def __init__(self, problem: Problem, task: Task) -> None:
        self._state = new_state(problem, task.seed)
        self._known: LRUCache[bytes, Found] = LRUCache(4 * task.threads * (task.most_plans + 2))
        set_axes(self._state, task.axes)
        set_weights(self._state, {"km": 1.0})
        set_limits(self._state, strict=True)

    def __call__(self, plan: Genome) -> Found:
        if (key := plan.tobytes()) not in self._known:
            archive = new_archive(self._state, 1)
            offer_untangled(self._state, archive, plan)
            (self._known[key],) = contents(archive)
        return self._known[key]
