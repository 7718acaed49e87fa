"""A plan's schedules, evaluated once: the plans of a front share most of their routes."""

from functools import lru_cache, partial

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Plan
from mdgvrp_core.model.schedule import Schedule
from pages.parts.state import once_for

ROUTES_KEPT = 5000


def schedules_of(day: Day, plan: Plan) -> list[Schedule]:
    evaluate = once_for(
        day, "schedules", lambda day: lru_cache(ROUTES_KEPT)(partial(evaluate_route, day))
    )
    return [evaluate(route) for route in plan.routes]
