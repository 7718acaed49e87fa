"""What the Routes page is looking at: a view, a route and an order."""

from mdgvrp_core.facade.days import Day, Plan, Site
from mdgvrp_core.facade.outputs import route_name
from mdgvrp_core.facade.runs import Workspace

VIEW, ROUTE, ORDER = "routes.view", "routes.route", "routes.order"
TIMELINE, DETAIL, REPLAN = "Timeline", "One route", "Lock and re-plan"
EDIT = "routes.edit"
BEST, CHOSEN, VEHICLE, TRIPS = "Best places", "Another place", "Change the vehicle", "Trips"


def look_at(workspace: Workspace, route: int | None, order: str | None = None) -> None:
    """Open a route in detail; None stays with the one that is open."""
    workspace.remember(VIEW, DETAIL)
    if order and workspace.recall(EDIT) == TRIPS:
        workspace.remember(EDIT, BEST)
    follow(workspace, route, order)


def look_at_trips(workspace: Workspace, route: int) -> None:
    look_at(workspace, route)
    workspace.remember(EDIT, TRIPS)


def follow(workspace: Workspace, route: int | None, order: str | None) -> None:
    workspace.remember(ORDER, order)
    if route is not None:
        workspace.remember(ROUTE, route)


def route_in_view(workspace: Workspace, plan: Plan) -> int:
    index: int = workspace.recall(ROUTE, 0)
    return index if index < len(plan.routes) else 0


def key_for(plan: Plan, name: str) -> str:
    """A browser reports a choice by its label, so a list that follows `plan` is made anew."""
    return f"{name} {hash(plan.routes)}"


def route_label(day: Day, plan: Plan, index: int) -> str:
    route = plan.routes[index]
    return f"{route_name(index, route)} from {depot_label(day, route.depot)}"


def depot_label(day: Day, name: str) -> str:
    return day.depot_by_id[name].name or name


def order_label(day: Day, name: str) -> str:
    return site_label(day.order_by_id[name])


def site_label(site: Site) -> str:
    return f"{site.id} · {site.name}" if site.name else site.id
