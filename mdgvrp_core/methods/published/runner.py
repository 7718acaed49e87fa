"""Running a method: an independent lane on each thread, and one front from them all."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from threading import Event

from mdgvrp_core.engine.coding import Coding
from mdgvrp_core.methods.published.lane import Lane
from mdgvrp_core.methods.published.unpadding import Unpadder
from mdgvrp_core.methods.reporting import REPORT_SECONDS, report_on
from mdgvrp_core.model.task import Outcome, Report, Task


def run(task: Task, drive: Callable[[Lane], None], *, make_room: bool) -> Outcome:
    """`drive` spends one lane's budget."""
    coding, halt = Coding(task.day), Event()
    start = coding.genome(task.start)
    if task.steady:
        coding.hold_in_place(start)
    own_task = replace(task, stop=halt)
    lanes = [Lane(coding, own_task, number, make_room) for number in range(task.threads)]

    unpadded = Unpadder(coding.problem, task)

    def work(lane: Lane) -> None:
        lane.adopt(start)
        drive(lane)
        lane.publish()

    with ThreadPoolExecutor(len(lanes)) as pool:
        futures = [pool.submit(work, lane) for lane in lanes]
        try:
            while not task.stop.is_set() and wait(futures, REPORT_SECONDS).not_done:
                task.report(_report(lanes, unpadded, min(lane.spent() for lane in lanes)))
        finally:
            halt.set()
    for future in futures:
        future.result()
    last = _report(lanes, unpadded, 1.0)
    task.report(last)
    return last.outcome()


def run_constructor(task: Task, constructor: Callable[[Lane], None], *, make_room: bool) -> Outcome:
    """A plan for each weighting, with no search. More threads would build the same plans."""

    def drive(lane: Lane) -> None:
        for until in lane.sweep():
            lane.build(constructor, until)

    return run(replace(task, threads=1), drive, make_room=make_room)


def _report(lanes: list[Lane], unpadded: Unpadder, fraction: float) -> Report:
    first, plans = lanes[0], [plan for lane in lanes for plan in lane.published]
    details = first.details | {"iterations": sum(lane.iterations for lane in lanes)}
    off_front = [genome for lane in lanes for genome in lane.off_front]
    if "balance" in first.task.axes:
        plans = [unpadded(plan.genome) for plan in plans]
        off_front = [unpadded(genome).genome for genome in off_front]
    return report_on(first.task, first.coding, plans, fraction, details, off_front)
