"""plans.json: a whole result as one versioned file, and back again."""

import json
from typing import Any

from cattrs import Converter

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.legs import distance_source
from mdgvrp_core.model.plan import AXES, Plan, Route, Step
from mdgvrp_core.model.result import Result

FORMAT = 1
FIGURES = (*AXES.values(), "revenue")
ROUTE_KEYS = ("vehicle", "depot", "depart_min", "cruise_kmh", "orders")
TIMING = "timing"  # the key of `Result.details` for whatever depends on the clock


def write_plans(result: Result, chosen: Plan | None = None, *, repeatable: bool = False) -> bytes:
    """`repeatable` leaves out the method's timings, so that equal searches give equal bytes."""
    chosen = chosen or result.pick()
    plans = listed_plans(result, chosen)
    index = plans.index(chosen)
    entries = [plan_to_json(plan) for plan in plans]
    if len(plans) > len(result.plans):
        entries[index]["off_front" if chosen == result.compromise else "edited"] = True
    document = {
        "format": FORMAT,
        "chosen": index,
        "axes": result.axes,
        "method": result.method,
        "seed": result.seed,
        "distances": distance_source(result.day),
        "scope": result.day.settings.scope,
        "currency": result.day.settings.currency,
        "plans": entries,
        "details": {k: v for k, v in result.details.items() if not (repeatable and k == TIMING)},
    }
    if result.compromise:
        document["compromise"] = plan_to_json(result.compromise)
    # ASCII with escapes reads the same whichever encoding a reader assumes.
    return json.dumps(document, separators=(",", ":")).encode() + b"\n"


def read_plans(data: bytes, day: Day) -> tuple[Result, Plan]:
    """The result in a plans.json that was written for `day`, and its chosen plan."""
    try:
        document = json.loads(data)
        _check_format(document["format"])
        result, chosen = _from_document(document, day)
        _check_ids(day, [*result.plans, chosen, result.compromise or chosen])
    except UserError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise UserError("This plans.json is damaged, or was not written by mdgvrp.") from error
    return result, chosen


def listed_plans(result: Result, chosen: Plan) -> tuple[Plan, ...]:
    """The front, with `chosen` in its place along the first axis if it is not on it."""
    if chosen in result.plans:
        return result.plans
    place = sum(p.figure(result.axes[0]) <= chosen.figure(result.axes[0]) for p in result.plans)
    return (*result.plans[:place], chosen, *result.plans[place:])


def plan_to_json(plan: Plan) -> dict[str, Any]:
    plain: dict[str, Any] = PLAN_CONVERTER.unstructure(plan)
    return {name: plain[name] for name in FIGURES} | plain  # the figures first, for a reader


def plan_from_json(entry: dict[str, Any]) -> Plan:
    """Fields that it does not know are skipped: a format may gain some without a new number."""
    return PLAN_CONVERTER.structure(entry, Plan)


def _route_to_json(route: Route) -> dict[str, Any]:
    plain = {name: getattr(route, name) for name in ROUTE_KEYS} | {"orders": list(route.orders)}
    return (
        plain if route.only_serves_orders else plain | {"steps": [s._asdict() for s in route.steps]}
    )


def _route_from_json(plain: dict[str, Any], _: type[Route]) -> Route:
    vehicle, depot, depart_min, cruise_kmh, orders = (plain[name] for name in ROUTE_KEYS)
    route = Route(vehicle, depot, tuple(orders), depart_min, cruise_kmh)
    return route.with_steps(Step(**step) for step in plain["steps"]) if "steps" in plain else route


# Without detailed validation, damage raises Python's own errors.
PLAN_CONVERTER = Converter(detailed_validation=False, unstruct_collection_overrides={tuple: list})
PLAN_CONVERTER.register_unstructure_hook(Route, _route_to_json)
PLAN_CONVERTER.register_structure_hook(Route, _route_from_json)


def _check_format(number: int) -> None:
    if number > FORMAT:
        raise UserError(
            f"This plans.json has format {number}, and this version of mdgvrp reads formats up to "
            f"{FORMAT}. Upgrade mdgvrp to open it."
        )


def _from_document(document: dict[str, Any], day: Day) -> tuple[Result, Plan]:
    entries = document["plans"]
    plans = [plan_from_json(entry) for entry in entries]
    beside = [entry.get("edited") or entry.get("off_front") for entry in entries]
    front = tuple(plan for plan, is_beside in zip(plans, beside, strict=True) if not is_beside)
    axes = tuple(document["axes"])
    if not (front and axes and set(axes) <= set(AXES)):
        raise ValueError("no front")
    result = Result(
        day=day,
        plans=front,
        axes=axes,
        method=document["method"],
        seed=document["seed"],
        details=document["details"],
        compromise=plan_from_json(document["compromise"]) if "compromise" in document else None,
    )
    return result, plans[document["chosen"]]


def _check_ids(day: Day, plans: list[Plan]) -> None:
    routes = [route for plan in plans for route in plan.routes]
    orders = {name for route in routes for name in route.orders}
    orders |= {entry.order for plan in plans for entry in plan.unassigned}
    for kind, named, known in (
        ("depot", {route.depot for route in routes}, day.depot_by_id),
        ("vehicle", {route.vehicle for route in routes}, day.vehicle_by_id),
        ("order", orders, day.order_by_id),
    ):
        if unknown := named - set(known):
            raise UserError(f"This plans.json is of another day: it names {kind} {min(unknown)}.")
