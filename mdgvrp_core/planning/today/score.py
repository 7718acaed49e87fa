"""Evaluate the routes that a planner drives today, as they stand."""

from collections.abc import Sequence
from dataclasses import replace

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Plan, Unassigned
from mdgvrp_core.planning.today.sheet import RouteSheet


def score_sheet(day: Day, sheet: RouteSheet) -> Plan:
    """The sheet's plan with every rule that it breaks. `day` must have its roads measured."""
    plan = evaluate_plan(day, sheet.routes)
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
