"""Running a compiled search: its threads, their slices, the clock, stopping and reports.

Kernels release the GIL and keep all their state, so they run side by side in short slices. Threads
exchange plans only between rounds, so neither slices nor thread timing change a result.
"""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from threading import Event
from typing import Any, Generic, TypeVar

import numpy as np

from mdgvrp_core.engine.archive import ArchivedPlan, contents, merge, new_archive, thin
from mdgvrp_core.engine.goal import set_axes
from mdgvrp_core.engine.numbering import Numbering
from mdgvrp_core.engine.state import Genome, new_state
from mdgvrp_core.methods.budget import Budget, Pace
from mdgvrp_core.model.task import Outcome, Report, Task

REPORT_SECONDS = 0.1
PUBLISH_SECONDS = 0.2


class SearchThread:
    """One thread's working plan, its front so far, and its own copy of the budget."""

    def __init__(self, numbering: Numbering, task: Task, number: int, most_plans: int) -> None:
        self.numbering, self.problem, self.task = numbering, numbering.problem, task
        self.state = new_state(self.problem, (task.seed, number))
        self.archive = new_archive(self.state, most_plans)
        self.random = np.random.default_rng((task.seed, number))
        self.budget = Budget(task)
        # These three are replaced whole, so other threads may read them.
        self.published: list[ArchivedPlan] = []
        self.off_front: list[Genome] = []  # candidates for a compromise
        self.details: dict[str, Any] = {}
        self._published_at = time.monotonic()
        set_axes(self.state, task.axes)

    def spent(self) -> float:
        return self.budget.spent()

    def run_slice(self, kernel: Callable[[], int], pace: Pace) -> int:
        """Call a kernel, which gives the iterations that it ran, and pass that number on."""
        began = time.monotonic()
        done = kernel()
        ended = time.monotonic()
        if done:
            pace.note(done, ended - began)
        if ended > self._published_at + PUBLISH_SECONDS:
            self.publish()
        return done

    def publish(self) -> None:
        self.published, self._published_at = contents(self.archive), time.monotonic()


Thread = TypeVar("Thread", bound=SearchThread)
Yield = TypeVar("Yield")


class SearchPool(Generic[Thread]):
    """The threads together: rounds of parallel work, and the front that they share."""

    def __init__(self, task: Task, new_thread: Callable[[Numbering, Task, int], Thread]) -> None:
        self.task, self.numbering = task, Numbering(task.day)
        self.problem = self.numbering.problem
        self.start = self.numbering.genome(task.start)
        if task.steady:
            self.numbering.hold_in_place(self.start)
        self._halt = Event()  # the caller's `stop` is not ours to set
        self._executor = ThreadPoolExecutor(task.threads + 1)
        own_task = replace(task, stop=self._halt)
        self.threads = [new_thread(self.numbering, own_task, n) for n in range(task.threads)]

    def run(self, strategy: Callable[[], object]) -> Outcome:
        """Run `strategy` aside, so that a slow report on this thread holds no search up."""
        with self._executor:
            running = self._executor.submit(strategy)
            try:
                while not self.task.stop.is_set() and wait([running], REPORT_SECONDS).not_done:
                    self._report(self._fraction())
            finally:
                self._halt.set()
                wait([running])
        running.result()
        return self._report(1.0).outcome()

    def round(self, work: Callable[[Thread, int], Yield]) -> list[Yield]:
        """Have each thread do `work`, told its number, and wait for them all."""

        def work_and_publish(thread: Thread, number: int) -> Yield:
            done = work(thread, number)
            thread.publish()
            return done

        return list(self._executor.map(work_and_publish, self.threads, range(len(self.threads))))

    def spent(self) -> float:
        return min(1.0, max(thread.spent() for thread in self.threads))

    def front(self) -> list[ArchivedPlan]:
        return merge(plan for thread in self.threads for plan in thread.published)

    def off_front(self) -> Sequence[Genome]:
        return [genome for thread in self.threads for genome in thread.off_front]

    def _fraction(self) -> float:
        least = min(thread.spent() * (1 - thread.budget.reserve) for thread in self.threads)
        return min(1.0, least)

    def _report(self, fraction: float) -> Report:
        single = len(self.task.axes) == 1
        routes = self.numbering.routes
        off_front = self.off_front()
        front = self.front()[:1] if single else thin(self.front(), self.task.most_plans)
        iterations = sum(thread.budget.iterations for thread in self.threads)
        details = self.threads[0].details | {"iterations": iterations}
        report = Report(
            fraction=fraction,
            points=[(plan.first, plan.first if single else plan.second) for plan in front],
            outcome=lambda: Outcome(
                [routes(plan.genome) for plan in front], details, [*map(routes, off_front)]
            ),
        )
        self.task.report(report)
        return report
