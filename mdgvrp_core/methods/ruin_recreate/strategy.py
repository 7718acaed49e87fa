"""How the budget is spent: serve every order first, then improve one plan or a whole front."""

import numpy as np

from mdgvrp_core.engine.construct import construct
from mdgvrp_core.engine.goal import set_limits, set_weights
from mdgvrp_core.methods.ruin_recreate.crew import Crew
from mdgvrp_core.methods.ruin_recreate.parameters import Parameters
from mdgvrp_core.methods.ruin_recreate.worker import Run
from mdgvrp_core.model.plan import Axis
from mdgvrp_core.model.task import Outcome, Task


def plan(task: Task, parameters: Parameters) -> Outcome:
    if not (task.day.depots and any(vehicle.count for vehicle in task.day.vehicles)):
        return Outcome([])
    crew = Crew(task, parameters)
    axis: Axis = next(axis for axis in task.axes if axis != "balance")
    _construct(crew, axis)
    _serve_all(crew, axis)
    if len(task.axes) == 1:
        crew.round([_run(crew, {axis: 1.0}, crew.front()[0].genome, 1.0)] * task.threads)
    else:
        _sweep(crew)
    return crew.outcome()


def _run(crew, weights, start, until, heat=1.0, corner=None):
    p = crew.parameters
    return Run(
        weights=weights,
        start=start,
        until=until,
        hot=p.hot * heat,
        cold=p.cold,
        strict=crew.strict,
        corner=corner,
    )


def _construct(crew: Crew, axis: Axis) -> None:
    start, first = crew.coding.genome(crew.task.start), crew.workers[0]
    if crew.task.steady:
        crew.coding.hold_in_place(start)
    orders = crew.problem.sites[: crew.problem.orders]
    set_weights(first.state, {axis: 1.0})
    set_limits(first.state, strict=True)
    construct(
        first.state, first.search.archive, start, np.lexsort((-orders.depot_km, -orders.priority))
    )
    first.publish()
    for worker in crew.workers:
        worker.state.hopeless[:] = first.state.hopeless
    crew.report()


def _serve_all(crew: Crew, axis: Axis) -> None:
    for strict, until in ((True, 0.03), (False, 0.2)):
        if any(worker.serves_all() for worker in crew.workers):
            return
        hot = crew.parameters.hot
        run = Run(
            weights={axis: 1.0},
            start=crew.front()[0].genome,
            until=until,
            hot=hot,
            cold=hot / 4,
            strict=strict,
            until_all_served=True,
        )
        crew.round([run] * len(crew.workers))
    crew.strict = not any(worker.serves_all() for worker in crew.workers)


def _sweep(crew: Crew) -> None:
    a, b = crew.task.axes
    shares = [1, 0, 0.5, 0.75, 0.25, 0.9, 0.1, 0.6, 0.4, 1, 0, 0.3]
    n = len(crew.workers)
    while shares:
        now, shares = shares[:n], shares[n:]
        front = crew.front()
        sa, sb = (
            max(front[-1].first - front[0].first, front[0].first * 0.01, 1e-9),
            max(front[0].second - front[-1].second, front[0].second * 0.01, 1e-9),
        )
        until = crew.spent() + (1 - crew.spent()) * len(now) / (len(now) + len(shares))
        runs = []
        for s in now:
            w = {a: max(s, 0.01) / sa, b: max(1 - s, 0.01) / sb}
            runs.append(
                _run(
                    crew,
                    w,
                    min(front, key=lambda p: w[a] * p.first + w[b] * p.second).genome,
                    until,
                )
            )
        crew.round(runs)
