"""A new colony for each weighting; on a front, also those that the paper's compromise needs."""

from dataclasses import replace
from functools import partial

from mdgvrp_core.engine.goal import AXIS_NUMBER
from mdgvrp_core.methods.published.iaco import Parameters, PlainParameters
from mdgvrp_core.methods.published.iaco.colony import Colony, new_colony, send_ants
from mdgvrp_core.methods.published.iaco.metric import LEAST_SCALE
from mdgvrp_core.methods.published.iaco.trails import reset_trails
from mdgvrp_core.methods.published.runner import run
from mdgvrp_core.methods.published.thread import PublishedThread
from mdgvrp_core.model.plan import COMPROMISE_AXES
from mdgvrp_core.model.task import Outcome, Task

COMPROMISE_SHARE = 0.2  # of the budget
COMPROMISE_EFFORT = 3  # of its own colony; one that seeks an ideal figure for it has 1
ROOM_SHARE = 0.05  # of a colony's, to make room for the orders that its ants left out


def improved_colony(task: Task, parameters: Parameters) -> Outcome:
    return run(task, partial(_drive, parameters, True), make_room=parameters.make_room)


def plain_colony(task: Task, parameters: PlainParameters) -> Outcome:
    return run(task, partial(_drive, parameters, False), make_room=parameters.make_room)


def _drive(parameters: PlainParameters, improved: bool, thread: PublishedThread) -> None:
    has_front = len(thread.task.axes) > 1
    if not has_front:  # a higher power would let the tie-break outweigh the objective
        parameters = replace(parameters, p=1.0)
    colony = new_colony(thread, parameters, improved)
    for until in thread.weightings(end=1 - COMPROMISE_SHARE * has_front):
        _run_colony(thread, colony, parameters, until)
    if has_front and thread.spent() < 1:
        _seek_compromise(thread, colony, parameters)


def _seek_compromise(thread: PublishedThread, colony: Colony, parameters: PlainParameters) -> None:
    """As in the paper: each objective alone, unless the front has it, and then all together."""
    alone = [axis for axis in COMPROMISE_AXES if axis not in thread.task.axes]
    ends = thread.split([1] * len(alone) + [COMPROMISE_EFFORT], 1.0)
    for axes, until in zip([*([axis] for axis in alone), COMPROMISE_AXES], ends, strict=False):
        ideal = colony.metric.ideal[0]
        thread.aim({axis: 1 / max(ideal[AXIS_NUMBER[axis]], LEAST_SCALE) for axis in axes})
        _run_colony(thread, colony, parameters, until, revenue_counts=len(axes) > 1)
        if colony.leader.priority[0] >= 0:
            thread.off_front = [*thread.off_front, colony.leading.copy()]


def _run_colony(
    thread: PublishedThread,
    colony: Colony,
    parameters: PlainParameters,
    until: float,
    revenue_counts: bool = False,
) -> None:
    reset_trails(colony.trails, parameters.first_trail)
    colony.settings.sent, colony.leader.priority = 0, -1.0
    colony.metric.revenue_counts = revenue_counts
    thread.begin(thread.base)
    thread.budget.iterations += send_ants(
        colony, 1
    )  # so that there is a plan, however short the time
    thread.advance(send_ants, colony, until - ROOM_SHARE * (until - thread.spent()))
    thread.publish()
    thread.resume(PublishedThread.complete, until)
    if thread.problem.has_shortcuts:  # an ant takes only a stop from which it could drive home
        thread.complete()
