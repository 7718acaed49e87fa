"""Evaluate routes as they stand: those of a planner's sheet, or of a script."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import isfinite
from numbers import Real

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import evaluate_plan, evaluate_route
from mdgvrp_core.model.plan import Plan, Route, Unassigned
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.planning.locked import unknown_ids
from mdgvrp_core.planning.scoring.sheet import SheetRoutes
from mdgvrp_core.roads.measure import with_roads


def score_plan(day: Day, routes: Iterable[Route]) -> Plan:
    """The figures of `routes` on `day`. Each rule that they break is among the plan's `faults`."""
    routes = [_checked(day, route) for route in routes]
    return evaluate_plan(with_roads(day), routes)


def schedule_route(day: Day, route: Route) -> Schedule:
    """The times, loads and figures of `route` on `day`, step by step."""
    route = _checked(day, route)
    return evaluate_route(with_roads(day), route)


def score_sheet(day: Day, sheet: SheetRoutes) -> Plan:
    """The sheet's plan with every rule that it breaks. `day` must have its roads measured."""
    plan = evaluate_plan(day, sheet.exact_routes(day))
    left_out = tuple(
        Unassigned(entry.order, "It is not on the sheet.") for entry in plan.unassigned
    )
    return replace(plan, unassigned=left_out, faults=(*sheet.unknown, *plan.faults))


def broken_rules(plan: Plan, labels: Sequence[str] = ()) -> list[str]:
    """A sentence for each fault. It names the route by its label, or else by its number."""
    names = labels or range(1, len(plan.routes) + 1)
    return [
        fault.message if fault.route is None else f"Route {names[fault.route]}: {fault.message}"
        for fault in plan.faults
    ]


def _checked(day: Day, route: Route) -> Route:
    """A script's route, whose ids may be numbers, and its orders any collection."""
    steps = [step._replace(id=str(step.id)) for step in route.steps]
    route = replace(route, vehicle=str(route.vehicle), depot=str(route.depot)).with_steps(steps)
    if unknown := [fault.message for fault in unknown_ids(day, route)]:
        raise UserError("\n".join([*unknown, "Use the ids that the day has."]))
    depart = route.depart_min
    if depart is not None and not (isinstance(depart, Real) and isfinite(depart)):
        raise UserError(f"depart_min must be minutes after midnight, or None, not {depart!r}.")
    return route
