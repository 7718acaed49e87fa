"""Running a method: an independent search on each thread, and one front from them all."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from cachetools import LRUCache, cached

from mdgvrp_core.engine.archive import ArchivedPlan, contents, merge, new_archive
from mdgvrp_core.engine.goal import set_axes, set_limits, set_weights
from mdgvrp_core.engine.problem import Problem
from mdgvrp_core.engine.shortening import offer_shortened
from mdgvrp_core.engine.state import Genome, new_state
from mdgvrp_core.methods.harness import SearchPool
from mdgvrp_core.methods.published.thread import PublishedThread
from mdgvrp_core.model.task import Outcome, Task


class PublishedPool(SearchPool[PublishedThread]):
    """The papers' searches may even routes out by detours. Plans are reported without those."""

    def __init__(self, task: Task, make_room: bool) -> None:
        super().__init__(task, partial(PublishedThread, makes_room=make_room))
        self._shorten = _shortener(self.problem, task) if "balance" in task.axes else None

    def front(self) -> list[ArchivedPlan]:
        if not self._shorten:
            return super().front()
        plans = (plan for thread in self.threads for plan in thread.published)
        return merge(self._shorten(plan.genome) for plan in plans)

    def off_front(self) -> Sequence[Genome]:
        genomes = super().off_front()
        return [self._shorten(genome).genome for genome in genomes] if self._shorten else genomes


def run(task: Task, drive: Callable[[PublishedThread], None], *, make_room: bool) -> Outcome:
    """`drive` spends one thread's budget."""
    pool = PublishedPool(task, make_room)

    def work(thread: PublishedThread, _: int) -> None:
        thread.adopt(pool.start)
        drive(thread)

    return pool.run(partial(pool.round, work))


def run_constructor(
    task: Task, constructor: Callable[[PublishedThread], None], *, make_room: bool
) -> Outcome:
    """A plan for each weighting, with no search. More threads would build the same plans."""

    def drive(thread: PublishedThread) -> None:
        for until in thread.weightings():
            thread.build(constructor, until)

    return run(replace(task, threads=1), drive, make_room=make_room)


def _shortener(problem: Problem, task: Task) -> Callable[[Genome], ArchivedPlan]:
    """It remembers its answers, since most of a front is the same from report to report."""
    state = new_state(problem, task.seed)
    set_axes(state, task.axes)
    set_weights(state, {"km": 1.0})
    set_limits(state, strict=True)

    @cached(LRUCache(4 * task.threads * (task.most_plans + 2)), key=lambda plan: plan.tobytes())
    def shortened(plan: Genome) -> ArchivedPlan:
        archive = new_archive(state, 1)
        offer_shortened(state, archive, plan)
        return contents(archive)[0]

    return shortened
