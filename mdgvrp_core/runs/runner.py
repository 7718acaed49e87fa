"""Runs solves one at a time in a warm worker process, and saves what they find as they go."""

import logging
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path

from mdgvrp_core.child_process import ChildProcess
from mdgvrp_core.model.day import Day
from mdgvrp_core.model.front import pareto_front
from mdgvrp_core.model.plan import Plan
from mdgvrp_core.model.result import Result
from mdgvrp_core.planning.choice import front_points
from mdgvrp_core.runs.database import data_folder
from mdgvrp_core.runs.fair_queue import FairQueue
from mdgvrp_core.runs.messages import Failed, FrontFound, Solve, Stop
from mdgvrp_core.runs.records import Live, Run, Status, Trace
from mdgvrp_core.runs.store import Store

WORKER = "mdgvrp_core.runs.worker"
STOP_PATIENCE_S = 20  # after this long, a search that has not heeded Stop is killed
TRIALS_KEPT = timedelta(days=7)
SERVER_DIED = "The app was shut down before this search had finished."
WORKER_DIED = "The search process ended unexpectedly, perhaps for lack of memory."


@dataclass
class Job:
    run: Run
    day: Day
    known: tuple[Plan, ...]  # plans from before, which the new front must match or beat
    live: Live = field(default_factory=Live)
    trace: list[tuple[float, float, float]] = field(default_factory=list)
    stopping: bool = False
    done: threading.Event = field(default_factory=threading.Event)

    def note(self, seconds: float, points: Sequence[tuple[float, float]]) -> None:
        if points:
            first, second = map(min, zip(*points, strict=True))
            if not self.trace or self.trace[-1][1:] != (first, second):
                self.trace.append((seconds, first, second))


class Runner:
    """A run is stored as interrupted until it ends, so that a crash leaves nothing to repair."""

    def __init__(self, folder: Path) -> None:
        self.store = Store(folder)
        self.result, self.plan = self.store.result, self.store.plan
        self.worker = ChildProcess(WORKER)
        self.compiling = True
        self._jobs: dict[str, Job] = {}
        self._queue = FairQueue()
        self._current: Job | None = None
        self._closed = False
        self._changed = threading.Condition()
        for trial in self.store.runs(listed=False):
            if datetime.now(UTC) - trial.created > TRIALS_KEPT:
                self.store.delete(trial.id)
        self._thread = threading.Thread(target=self._serve, name="runner", daemon=True)
        self._thread.start()

    def submit(self, run: Run, day: Day, known: tuple[Plan, ...] = ()) -> None:
        job = Job(run, day, known)
        with self._changed:
            self.store.add(replace(run, status="interrupted", message=SERVER_DIED))
            if known:
                self._save(job, FrontFound(known, {}, final=False))
            self._jobs[run.id] = job
            self._queue.add(run.owner, run.id, urgent=run.listed)
            self._changed.notify()

    def run(self, run_id: str) -> Run | None:
        with self._changed:
            run = self.store.run(run_id)
            return run and self._as_it_stands(run)

    def history(self) -> list[Run]:
        with self._changed:
            return [self._as_it_stands(run) for run in self.store.runs()]

    def progress(self, run_id: str) -> Live | None:
        """None once the run has ended."""
        with self._changed:
            if not (job := self._jobs.get(run_id)):
                return None
            if job is self._current:
                return replace(job.live, stopping=job.stopping)
            ahead = self._queue.order(self._current.run.owner if self._current else None)
            return Live(place=ahead.index(run_id) + 1, compiling=self.compiling)

    def trace(self, run_id: str) -> Trace:
        job = self._jobs.get(run_id)
        return list(job.trace) if job else self.store.trace(run_id)

    def wait(self, run_id: str, timeout: float | None = None) -> Run | None:
        if job := self._jobs.get(run_id):
            job.done.wait(timeout)
        return self.run(run_id)

    def stop(self, run_id: str) -> None:
        """End a run early; it keeps its best plans so far."""
        with self._changed:
            if not (job := self._jobs.get(run_id)) or job.stopping:
                return
            job.stopping = True
            if job is not self._current:
                self._queue.remove(job.run.owner, run_id)
                self._end(job, "stopped")
                return
        threading.Thread(target=self._insist_on_stop, args=(job,), daemon=True).start()

    def delete(self, run_id: str) -> None:
        self.stop(run_id)
        self.wait(run_id)
        self.store.delete(run_id)

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self.worker.kill()
            self._changed.notify()
        self._thread.join()
        self.worker.close()
        self.store.database.close()

    def _as_it_stands(self, run: Run) -> Run:
        if not (job := self._jobs.get(run.id)):
            return run
        return replace(run, status="running" if job is self._current else "queued", message="")

    def _serve(self) -> None:
        self._await_compile()
        while self._await_work():
            if not self.worker.alive:
                self._replace_worker()
            if job := self._take_turn():
                try:
                    ending = self._solve(job)
                except Exception as error:  # whatever happens, the queue must go on
                    logging.getLogger(__name__).exception("A run could not be saved")
                    self.worker.kill()
                    ending = "failed", f"The plans could not be saved: {error!r}."
                self._end(job, *ending)

    def _await_compile(self) -> None:
        self.worker.receive()
        self.compiling = False

    def _await_work(self) -> bool:
        with self._changed:
            self._changed.wait_for(lambda: self._jobs or self._closed)
            return not self._closed

    def _replace_worker(self) -> None:
        with self._changed:
            if self._closed:
                return
            self.worker.close()
            self.worker, self.compiling = ChildProcess(WORKER), True
        self._await_compile()

    def _take_turn(self) -> Job | None:
        with self._changed:
            if waiting := self._queue.order():
                self._current = self._jobs[waiting[0]]
                self._queue.remove(self._current.run.owner, waiting[0])
            return self._current

    def _solve(self, job: Job) -> tuple[Status, str]:
        self.worker.send(Solve(job.run.id, job.day, job.run.request))
        while True:
            match message := self.worker.receive():
                case Live():
                    job.live = message
                    job.note(message.seconds, message.points)
                case FrontFound():
                    self._save(job, message)
                    if message.final:
                        return "stopped" if job.stopping else "finished", ""
                case Failed():
                    return "failed", message.message
                case _ if job.stopping:
                    return "stopped", ""
                case _:
                    return "interrupted", SERVER_DIED if self._closed else WORKER_DIED

    def _save(self, job: Job, found: FrontFound) -> None:
        request, plans = job.run.request, found.plans
        result = Result(
            day=job.day,
            plans=pareto_front(job.day, job.known + plans, request.axes) if job.known else plans,
            axes=tuple(request.axes),
            method=request.method,
            seed=request.seed,
            details=found.details,
            compromise=found.compromise,
        )
        if found.final:
            job.note(job.live.seconds, front_points(result))
        self.store.save_result(job.run.id, result, job.trace)

    def _end(self, job: Job, status: Status, message: str = "") -> None:
        with self._changed:
            self.store.update(job.run.id, status=status, message=message)
            del self._jobs[job.run.id]
            if job is self._current:
                self._current = None
                self._queue.send_to_back(job.run.owner)
            job.done.set()

    def _insist_on_stop(self, job: Job) -> None:
        self.worker.send(Stop(job.run.id))
        job.done.wait(STOP_PATIENCE_S)
        with self._changed:
            if job is self._current:
                self.worker.kill()


_starting = threading.Lock()
_runner_in = cache(Runner)


def the_runner() -> Runner:
    """This process's runner. The first call starts the worker, which compiles the search."""
    with _starting:
        return _runner_in(data_folder())
