"""Evaluate the routes that a planner drives today, as they stand."""

from dataclasses import replace

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Plan, Unassigned
from mdgvrp_core.planning.sheet import RouteSheet


def score_sheet(day: Day, sheet: RouteSheet) -> Plan:
    """The sheet's plan with every rule that it breaks. `day` must have its roads measured."""
    plan = evaluate_plan(day, sheet.routes)
    left_out = tuple(
        Unassigned(entry.order, "It is not on the sheet.") for entry in plan.unassigned
    )
    return replace(plan, unassigned=left_out, faults=(*sheet.unknown, *plan.faults))


def broken_rules(sheet: RouteSheet, plan: Plan) -> list[str]:
    """A sentence for each fault of the scored `plan`, with routes named as on the sheet."""
    return [
        fault.message
        if fault.route is None
        else f"Route {sheet.labels[fault.route]}: {fault.message}"
        for fault in plan.faults
    ]
