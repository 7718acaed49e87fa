"""Many orders at an address: plan them as bundles first, and then let the search part them."""

import time
from dataclasses import replace
from math import ceil

from mdgvrp_core.methods.ruin_recreate.bundles import Bundles
from mdgvrp_core.methods.ruin_recreate.parameters import Parameters
from mdgvrp_core.methods.ruin_recreate.strategy import plan
from mdgvrp_core.model.task import Outcome, Report, Task

BUNDLED_SHARE = 0.6  # of the budget


def plan_by_address(task: Task, parameters: Parameters) -> Outcome:
    bundles = Bundles(task.day)
    if task.steady or not bundles.is_worth_it:
        return plan(task, parameters)
    first = _plan_bundled(task, parameters, bundles)

    def report(report: Report) -> None:
        if report.points:
            fraction = BUNDLED_SHARE + (1 - BUNDLED_SHARE) * report.fraction
            task.report(replace(report, fraction=fraction))

    rest = replace(
        task,
        iterations=task.iterations and max(1, round((1 - BUNDLED_SHARE) * task.iterations)),
        start=task.start or first.candidates[0],
        report=report,
    )
    outcome = plan(rest, parameters, known=first.candidates)
    iterations = first.details["iterations"] + outcome.details["iterations"]
    return replace(outcome, details={"iterations": iterations})


def _plan_bundled(task: Task, parameters: Parameters, bundles: Bundles) -> Outcome:
    def unbundled(outcome: Outcome) -> Outcome:
        return replace(outcome, candidates=[*map(bundles.unbundled, outcome.candidates)])

    def report(report: Report) -> None:
        fraction = BUNDLED_SHARE * report.fraction
        task.report(Report(fraction, report.points, lambda: unbundled(report.outcome())))

    now = time.monotonic()
    bundled = replace(
        task,
        day=bundles.day,
        deadline=now + BUNDLED_SHARE * (task.deadline - now),
        iterations=task.iterations and ceil(BUNDLED_SHARE * task.iterations),
        start=(),
        report=report,
    )
    return unbundled(plan(bundled, parameters))
