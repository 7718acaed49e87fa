"""The workers together: rounds of parallel runs, and the front that they share."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from functools import partial
from threading import Event

from mdgvrp_core.engine.coding import Coding
from mdgvrp_core.engine.found import Found, merge, thin
from mdgvrp_core.methods.ruin_recreate.parameters import Parameters
from mdgvrp_core.methods.ruin_recreate.worker import Run, Worker
from mdgvrp_core.model.task import Outcome, Report, Task

REPORT_SECONDS = 0.1


class Crew:
    """Workers exchange plans only between rounds, so thread timing never changes a result."""

    def __init__(self, task: Task, parameters: Parameters) -> None:
        self.task, self.parameters = task, parameters
        self.coding = Coding(task.day)
        self.problem = self.coding.problem
        self.strict = False  # set once it is clear that not every order fits
        self._halt = Event()
        own_task = replace(task, stop=self._halt)
        self.workers = [Worker(self.problem, own_task, parameters, n) for n in range(task.threads)]

    def spent(self) -> float:
        return 1.0 if self.task.stop.is_set() else max(worker.spent() for worker in self.workers)

    def front(self) -> list[Found]:
        return merge(plan for worker in self.workers for plan in worker.published)

    def round(self, runs: Sequence[Run]) -> None:
        """Give each worker one run, and wait for them all."""
        self.together([partial(w.run, run) for w, run in zip(self.workers, runs, strict=False)])

    def together(self, jobs: Sequence[Callable[[], object]]) -> None:
        with ThreadPoolExecutor(len(jobs)) as pool:
            futures = [pool.submit(job) for job in jobs]
            try:
                while wait(futures, REPORT_SECONDS).not_done:
                    self.report()
            except BaseException:
                self._halt.set()
                raise
        for future in futures:
            future.result()

    def report(self) -> None:
        front = self._shown()
        single = len(self.task.axes) == 1
        points = [(plan.first, plan.first if single else plan.second) for plan in front]
        self.task.report(Report(min(1.0, self.spent()), points, partial(self._outcome, front)))
        if self.task.stop.is_set():
            self._halt.set()

    def outcome(self) -> Outcome:
        return self._outcome(self._shown())

    def _shown(self) -> list[Found]:
        front = self.front()
        return thin(front, self.task.most_plans) if len(self.task.axes) > 1 else front[:1]

    def _outcome(self, front: list[Found]) -> Outcome:
        details = {"iterations": sum(worker.iterations for worker in self.workers)}
        return Outcome([self.coding.routes(plan.genome) for plan in front], details)
