"""The workers together: rounds of parallel work, and the front that they share."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from threading import Event
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.engine.coding import Coding
from mdgvrp_core.engine.found import Found, merge
from mdgvrp_core.engine.goal import set_limits, set_weights
from mdgvrp_core.methods.reporting import REPORT_SECONDS, report_on
from mdgvrp_core.methods.ruin_recreate.parameters import Parameters
from mdgvrp_core.methods.ruin_recreate.worker import Worker
from mdgvrp_core.model.plan import Axis
from mdgvrp_core.model.task import Outcome, Report, Task

Yield = TypeVar("Yield")


class Crew:
    """Workers exchange plans only between rounds, so thread timing never changes a result."""

    def __init__(self, task: Task, parameters: Parameters) -> None:
        self.task, self.parameters = task, parameters
        self.coding = Coding(task.day)
        self.problem = self.coding.problem
        self.leaves_out = True  # orders may stay unassigned
        self._halt = Event()
        self._threads = ThreadPoolExecutor(task.threads + 1)
        own_task = replace(task, stop=self._halt)
        self.workers = [Worker(self.problem, own_task, parameters, n) for n in range(task.threads)]

    def follow(self, strategy: Callable[["Crew"], None]) -> Outcome:
        """Run `strategy` aside, so that a slow report on this thread holds no worker up."""
        with self._threads:
            running = self._threads.submit(strategy, self)
            try:
                while wait([running], REPORT_SECONDS).not_done:
                    self._report()
            finally:
                self._halt.set()
                wait([running])
        running.result()
        return self._report().outcome()

    def round(self, work: Callable[[Worker, int], Yield]) -> list[Yield]:
        """Have each worker do `work`, told its number, and wait for them all."""

        def work_and_publish(worker: Worker, number: int) -> Yield:
            done = work(worker, number)
            worker.publish()
            return done

        return list(self._threads.map(work_and_publish, self.workers, range(len(self.workers))))

    def aim(self, weights: Mapping[Axis, float]) -> None:
        for worker in self.workers:
            set_weights(worker.state, weights)

    def set_limits(self, *, strict: bool, optional: bool = False) -> None:
        self.leaves_out = strict or optional
        for worker in self.workers:
            set_limits(worker.state, strict=strict, optional=optional)

    def hold_back(self, share: float) -> None:
        """Keep `share` of the budget out of reach, until this is called again."""
        for worker in self.workers:
            worker.reserve = share

    def left_out(self) -> NDArray[np.bool_]:
        """By order, whether the front's first plan leaves it out though it is not hopeless."""
        return (self.front()[0].genome[: self.problem.orders] < 0) & ~self.workers[0].state.hopeless

    def serves_all(self) -> bool:
        return any(worker.serves_all() for worker in self.workers)

    def spent(self) -> float:
        return max(worker.spent() for worker in self.workers)

    def steps_per_order(self) -> float:
        """The iterations that the whole budget has for each order, on all threads together."""
        return sum(worker.budget() for worker in self.workers) / self.problem.orders

    def front(self) -> list[Found]:
        return merge(plan for worker in self.workers for plan in worker.published)

    def _report(self) -> Report:
        details = {"iterations": sum(worker.iterations for worker in self.workers)}
        fraction = self.spent() * (1 - self.workers[0].reserve)
        report = report_on(self.task, self.coding, self.front(), fraction, details)
        self.task.report(report)
        if self.task.stop.is_set():
            self._halt.set()
        return report
