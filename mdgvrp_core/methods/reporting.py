"""From the plans in the threads' archives to what a method tells its caller."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from mdgvrp_core.engine.coding import Coding
from mdgvrp_core.engine.found import Found, merge, thin
from mdgvrp_core.engine.state import Genome
from mdgvrp_core.model.task import Outcome, Report, Task

REPORT_SECONDS = 0.1


def report_on(
    task: Task,
    coding: Coding,
    plans: Iterable[Found],
    fraction: float,
    details: Mapping[str, Any],
    off_front: Sequence[Genome] = (),
) -> Report:
    single = len(task.axes) == 1
    front = merge(plans)[:1] if single else thin(merge(plans), task.most_plans)
    return Report(
        fraction=min(1.0, fraction),
        points=[(plan.first, plan.first if single else plan.second) for plan in front],
        outcome=lambda: Outcome(
            [coding.routes(plan.genome) for plan in front],
            details,
            [coding.routes(genome) for genome in off_front],
        ),
    )
