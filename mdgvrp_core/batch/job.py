"""One job of a batch: a day, planned with one seed. This is what travels to a worker."""

import time
import traceback
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from mdgvrp_core.batch.isolation import CrashError, call_in_child
from mdgvrp_core.model.day import Day
from mdgvrp_core.model.errors import UserError


@dataclass(frozen=True)
class Job:
    day: Day
    options: Mapping[str, Any]  # keywords for `solve`
    weights: tuple[float, float]


@dataclass(frozen=True)
class Ending:
    """Either figures and files, or what went wrong."""

    figures: Mapping[str, Any] = field(default_factory=dict)
    files: Mapping[str, bytes] = field(default_factory=dict)
    failure: str = ""
    warning: str = ""  # about plans that were made all the same


def run_job(job: Job) -> Ending:
    try:
        return call_in_child(_plan_or_explain, job)
    except CrashError as crash:
        return failed(crash)


def failed(error: BaseException) -> Ending:
    if isinstance(error, UserError | CrashError):
        return Ending(failure=str(error))
    if isinstance(error, MemoryError):
        return Ending(failure="There was not enough memory. Run fewer jobs at a time.")
    return Ending(failure=traceback.format_exception_only(error)[-1].strip())


def _plan_or_explain(job: Job) -> Ending:
    try:
        return _plan(job)
    except Exception as error:
        return failed(error)


def _plan(job: Job) -> Ending:
    # Imported here, so that only the child process loads numba.
    from mdgvrp_core.export.downloads import make_all
    from mdgvrp_core.export.handout import Handout
    from mdgvrp_core.model.legs import distance_source
    from mdgvrp_core.planning.choice import Choice
    from mdgvrp_core.planning.solve import solve

    began = time.monotonic()
    result = solve(job.day, **job.options)
    plan = Choice(alpha=job.weights[0], beta=job.weights[1]).plan_in(result)
    amounts = {name: getattr(plan, name) for name in ("cost", "co2_kg", "km", "hours")}
    amounts["least_cost"] = min(other.cost for other in result.plans)
    amounts["least_co2_kg"] = min(other.co2_kg for other in result.plans)
    amounts["seconds"] = time.monotonic() - began
    figures = {name: round(float(amount), 2) for name, amount in amounts.items()} | {
        "orders": len(result.day.orders),
        "unassigned": len(plan.unassigned),
        "routes": len(plan.routes),
        "plans": len(result.plans),
        "distances": distance_source(result.day),
    }
    repeatable = job.options.get("iterations") is not None
    files = make_all(Handout(result, plan, repeatable=repeatable))
    return Ending(figures, files, warning=result.details.get("warning", ""))
