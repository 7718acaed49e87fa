"""The words for a result, shared by the command line, the pages and the report.

All of it is plain text that may hold the user's own, so whoever shows it escapes it.
"""

from collections.abc import Sequence

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.plan import COMPROMISE_AXES, Axis, Plan, Route, trip_count
from mdgvrp_core.model.result import Result
from mdgvrp_core.model.wording import counted, listed

AXIS_NAMES: dict[Axis, str] = {
    "cost": "Cost",
    "co2": "CO2",
    "km": "Distance",
    "hours": "Working time",
    "balance": "Spread of route lengths",
}
BEST_ON_AXIS: dict[Axis, str] = {
    "cost": "cheapest",
    "co2": "greenest",
    "km": "shortest",
    "hours": "quickest",
    "balance": "most even",
}
SCORED = "score"  # the method of a result that holds the planner's own routes
COMPROMISE = "compromise over revenue, cost, time and CO2"
NARROW_FRONT = 0.02  # the share of CO2 between the two ends, below which they are one choice
_UNITS: dict[Axis, str] = {"co2": "kg", "km": "km", "hours": "h", "balance": "km"}


def axis_name(axis: Axis) -> str:
    return AXIS_NAMES[axis]


def axis_unit(day: Day, axis: Axis) -> str:
    """Blank for cost on a day that names no currency."""
    return day.settings.currency if axis == "cost" else _UNITS[axis]


def axis_label(day: Day, axis: Axis) -> str:
    unit = axis_unit(day, axis)
    return f"{axis_name(axis)} ({unit})" if unit else axis_name(axis)


def figure(day: Day, axis: Axis, value: float, beside: float = 0.0) -> str:
    """`value` with its unit: £1,204, 318.2 kg, 41.5 h.

    A large figure has no decimals. Nor has one that stands in a column `beside` a large one.
    """
    if axis == "cost":
        return money_in(day.settings.currency, value, beside)
    return f"{value:,.{0 if max(abs(value), beside) >= 999.95 else 1}f} {_UNITS[axis]}"


def figures(day: Day, axis: Axis, values: Sequence[float]) -> list[str]:
    """Figures that are read together, all with the same decimals."""
    largest = max(values, default=0.0)
    return [figure(day, axis, value, largest) for value in values]


def money(day: Day, amount: float) -> str:
    return money_in(day.settings.currency, amount)


def money_in(currency: str, amount: float, beside: float = 0.0) -> str:
    """A symbol stands before the amount (£12.50) and a code after it (1,204 CHF)."""
    digits = f"{abs(amount):,.{0 if max(abs(amount), beside) >= 99.995 else 2}f}"
    sign = "−" if amount <= -0.005 else ""
    if currency and not currency[-1].isalnum():
        return f"{sign}{currency}{digits}"
    return f"{sign}{digits} {currency}".rstrip()


def percent(share: float) -> str:
    """The size of a share, without its sign."""
    size = abs(100 * share)
    if 0 < size < 0.05:
        return "under 0.1%"
    return f"{size:,.0f}%" if size >= 9.95 or size == 0 else f"{size:.1f}%"


def day_in_brief(day: Day) -> str:
    sizes = {"order": len(day.orders), "depot": len(day.loading_depots)}
    sizes["vehicle"] = sum(vehicle.count for vehicle in day.vehicles)
    return ", ".join(counted(size, noun) for noun, size in sizes.items())


def route_name(index: int, route: Route) -> str:
    return f"Route {index + 1} · {route.vehicle}"


def trips_of(route: Route) -> int:
    return trip_count(route.trips)


def trips_in(plan: Plan) -> int:
    return sum(map(trips_of, plan.routes))


def stops_and_trips(route: Route) -> str:
    """`12 stops`, or `12 stops in 2 trips`."""
    stops, trips = counted(len(route.orders), "stop"), trips_of(route)
    return f"{stops} in {trips} trips" if trips > 1 else stops


def cost_per_tonne_saved(plan: Plan, baseline: Plan) -> float | None:
    """What each tonne of CO2 that `plan` saves on `baseline` costs; None if it saves none."""
    saved_kg = baseline.co2_kg - plan.co2_kg
    return 1000 * (plan.cost - baseline.cost) / saved_kg if saved_kg > 1e-6 else None


def trade_sentence(result: Result, plan: Plan) -> str:
    """What `plan` buys, against the plan that is best on the front's first axis."""
    day, best = result.day, result.plans[0]
    first, last = result.axes[0], result.axes[-1]
    baseline = f"the {BEST_ON_AXIS[first]} plan"
    if result.method == SCORED:
        return "These are the planner's own routes, scored as they stand."
    if plan == result.compromise and plan not in result.plans:
        return difference(day, plan, best, baseline, COMPROMISE_AXES)
    if plan not in result.plans:
        return difference(day, plan, best, f"{baseline} found", result.axes)
    if first == last:
        return f"This is {baseline} found."
    if len(result.plans) == 1:
        return f"One plan is both the {BEST_ON_AXIS[first]} and the {BEST_ON_AXIS[last]} found."
    if plan == best:
        other_end = _trade(result, result.plans[-1])
        return f"This is {baseline}; in the {BEST_ON_AXIS[last]}, {other_end}."
    return f"Against {baseline}, {_trade(result, plan)}."


def compromise_remark(result: Result, plan: Plan) -> str:
    """Blank unless `plan` is the result's compromise."""
    if plan != result.compromise:
        return ""
    if plan in result.plans:
        return f"This is the {COMPROMISE}."
    return f"This is the {COMPROMISE}. It lies off the front, which weighs only two figures."


def single_point_hint(result: Result) -> str:
    """Why a front of cost and CO2 has next to no choice, and what would widen it; else blank."""
    co2 = [plan.co2_kg for plan in result.plans]
    if set(result.axes) != {"cost", "co2"} or max(co2) >= (1 + NARROW_FRONT) * min(co2):
        return ""
    day = result.day
    levers = {
        "electric or HVO vehicles beside the others": len({v.fuel for v in day.vehicles}) == 1,
        "vehicles of another size": len({v.capacity_kg for v in day.vehicles}) == 1,
        "lower cruise speeds to choose from": not day.settings.cruise_options_kmh,
    }
    missing = [lever for lever, is_missing in levers.items() if is_missing]
    hint = "Cost and CO2 nearly agree in the plans found, so there is little to trade."
    return f"{hint} A trade-off could open with {listed(missing, 'or')}." if missing else hint


def difference(
    day: Day,
    plan: Plan,
    baseline: Plan,
    baseline_name: str,
    axes: tuple[Axis, ...] = ("cost", "co2"),
) -> str:
    """How `plan` differs from a named baseline, and whether it serves as many orders."""
    changes = [change(day, axis, plan.figure(axis), baseline.figure(axis)) for axis in axes]
    sentence = f"Against {baseline_name}, this plan has {listed(changes, 'and')}."
    if more := served(plan) - served(baseline):
        sentence += f" It serves {counted(abs(more), 'order')} {'more' if more > 0 else 'fewer'}."
    return sentence


def served(plan: Plan) -> int:
    return len({name for route in plan.routes for name in route.orders})


def _trade(result: Result, plan: Plan) -> str:
    day, best = result.day, result.plans[0]
    paid, gained = (
        change(day, axis, plan.figure(axis), best.figure(axis), with_amount=False)
        for axis in result.axes
    )
    price = cost_per_tonne_saved(plan, best) if result.axes == ("cost", "co2") else None
    return f"{paid} buys {gained}" + (f", at {money(day, price)} a tonne" if price else "")


def change(day: Day, axis: Axis, value: float, base: float, with_amount: bool = True) -> str:
    noun = "CO2" if axis == "co2" else axis_name(axis).lower()
    if abs(value - base) <= 1e-7 * max(1.0, abs(base)):
        return f"the same {noun}"
    direction, amount = "more" if value > base else "less", figure(day, axis, abs(value - base))
    if abs(value) > 10 * abs(base):  # a share of next to nothing says nothing
        return f"{amount} {direction} {noun}"
    share = f"{percent((value - base) / base)} {direction} {noun}"
    return f"{share} ({amount})" if with_amount else share
