"""A new colony for each weighting, and on a front a last one for the paper's own compromise."""

from functools import partial

from mdgvrp_core.engine.goal import AXIS_NUMBER
from mdgvrp_core.methods.published.iaco import Parameters, PlainParameters
from mdgvrp_core.methods.published.iaco.colony import Colony, new_colony, send_ants
from mdgvrp_core.methods.published.iaco.metric import LEAST_SCALE
from mdgvrp_core.methods.published.iaco.trails import reset_trails
from mdgvrp_core.methods.published.lane import Lane
from mdgvrp_core.methods.published.runner import run
from mdgvrp_core.model.plan import AXES, Axis
from mdgvrp_core.model.task import Outcome, Task

COMPROMISE: tuple[Axis, ...] = ("cost", "hours", "co2")  # and revenue, all of equal importance
COMPROMISE_SHARE = 0.1  # of the budget
ROOM_SHARE = 0.05  # of a colony's, to make room for the orders that its ants left out


def improved_colony(task: Task, parameters: Parameters) -> Outcome:
    return run(task, partial(_drive, parameters, True), make_room=parameters.make_room)


def plain_colony(task: Task, parameters: PlainParameters) -> Outcome:
    return run(task, partial(_drive, parameters, False), make_room=parameters.make_room)


def _drive(parameters: PlainParameters, improved: bool, lane: Lane) -> None:
    colony, has_front = new_colony(lane, parameters, improved), len(lane.task.axes) > 1
    for until in lane.sweep(end=1 - COMPROMISE_SHARE * has_front):
        _run_colony(lane, colony, parameters, until)
    if has_front and lane.spent() < 1:
        best = colony.metric.ideal[0]
        lane.aim({axis: 1 / max(best[AXIS_NUMBER[axis]], LEAST_SCALE) for axis in COMPROMISE})
        _run_colony(lane, colony, parameters, 1.0, revenue_counts=True)
        mark = colony.leader[0]
        figures = {AXES[axis]: mark.figures[AXIS_NUMBER[axis]] for axis in COMPROMISE}
        figures |= {"revenue": mark.revenue, "lp_metric": colony.metric.least[0]}
        lane.details = {"compromise": {name: round(float(f), 4) for name, f in figures.items()}}


def _run_colony(
    lane: Lane,
    colony: Colony,
    parameters: PlainParameters,
    until: float,
    revenue_counts: bool = False,
) -> None:
    reset_trails(colony.trails, parameters.first_trail)
    colony.settings.sent, colony.leader.priority = 0, -1.0
    colony.metric.revenue_counts = revenue_counts
    lane.begin(lane.base)
    lane.iterations += send_ants(colony, 1)  # so that there is a plan, however short the time
    lane.advance(send_ants, colony, until - ROOM_SHARE * (until - lane.spent()))
    lane.publish()
    lane.resume(Lane.complete, until)
