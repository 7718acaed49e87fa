"""Running a method: an independent lane on each thread, and one front from them all."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from functools import partial
from threading import Event

from mdgvrp_core.engine.coding import Coding
from mdgvrp_core.engine.found import Found, merge, thin
from mdgvrp_core.methods.published.lane import Lane
from mdgvrp_core.model.task import Outcome, Report, Task

REPORT_SECONDS = 0.1


def run(task: Task, drive: Callable[[Lane], None], *, make_room: bool) -> Outcome:
    """`drive` spends one lane's budget."""
    if not (task.day.depots and any(vehicle.count for vehicle in task.day.vehicles)):
        return Outcome([])
    coding, halt = Coding(task.day), Event()
    start = coding.genome(task.start)
    if task.steady:
        coding.hold_in_place(start)
    own_task = replace(task, stop=halt)
    lanes = [Lane(coding, own_task, number, make_room) for number in range(task.threads)]

    def work(lane: Lane) -> None:
        lane.adopt(start)
        drive(lane)
        lane.publish()

    with ThreadPoolExecutor(len(lanes)) as pool:
        futures = [pool.submit(work, lane) for lane in lanes]
        try:
            while not task.stop.is_set() and wait(futures, REPORT_SECONDS).not_done:
                task.report(_report(lanes, min(1.0, *(lane.spent() for lane in lanes))))
        finally:
            halt.set()
    for future in futures:
        future.result()
    last = _report(lanes, 1.0)
    task.report(last)
    return last.outcome()


def run_constructor(task: Task, constructor: Callable[[Lane], None], *, make_room: bool) -> Outcome:
    """A plan for each weighting, with no search. More threads would build the same plans."""

    def drive(lane: Lane) -> None:
        for until in lane.sweep():
            lane.build(constructor, until)

    return run(replace(task, threads=1), drive, make_room=make_room)


def _report(lanes: list[Lane], fraction: float) -> Report:
    task, front = lanes[0].task, merge(plan for lane in lanes for plan in lane.published)
    single = len(task.axes) == 1
    front = front[:1] if single else thin(front, task.most_plans)
    points = [(plan.first, plan.first if single else plan.second) for plan in front]
    return Report(fraction, points, partial(_outcome, lanes, front))


def _outcome(lanes: list[Lane], front: list[Found]) -> Outcome:
    details = lanes[0].details | {"iterations": sum(lane.iterations for lane in lanes)}
    return Outcome([lanes[0].coding.routes(plan.genome) for plan in front], details)
