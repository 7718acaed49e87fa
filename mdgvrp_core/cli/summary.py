"""What `solve` and `score` print about a plan."""

from collections.abc import Sequence

from mdgvrp_core.cli.terminal import say, show_table
from mdgvrp_core.export import words
from mdgvrp_core.export.handout import Handout, Sheet
from mdgvrp_core.export.report import comparisons
from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.day import Day
from mdgvrp_core.model.legs import distance_source
from mdgvrp_core.model.plan import Axis, Plan
from mdgvrp_core.model.result import Result
from mdgvrp_core.model.wording import counted

MOST_ROUTES_SHOWN = 20
MOST_UNASSIGNED_SHOWN = 10


def show_day(day: Day) -> None:
    say(f"{day.name or 'The day'}: {words.day_in_brief(day)}", style="bold")
    say(f"Distances: {distance_source(day)}")


def show_front(handout: Handout, how: str) -> None:
    """The chosen plan beside the two ends of the front, and beside today's."""
    result, chosen, today = handout.result, handout.plan, handout.today
    plans, named = result.plans, [("Chosen", chosen)]
    if len(plans) > 1:
        first, last = (words.BEST_ON_AXIS[axis].capitalize() for axis in result.axes)
        named = [(first, plans[0]), *named, (last, plans[-1])]
        say(f"The front has {len(plans)} plans. Chosen: plan {plans.index(chosen) + 1}, {how}.")
    show_figures(result, [*named, ("Today", today)] if today else named)
    say(words.trade_sentence(result, chosen), style="bold green")
    if today:
        comparison = comparisons(handout)[0]
        say(f"{comparison.difference} {comparison.verdict}", style="bold green")
    for remark in filter(None, (words.single_point_hint(result), result.details.get("note"))):
        say(remark)


def show_figures(result: Result, named: Sequence[tuple[str, Plan]]) -> None:
    day = result.day
    axes: list[Axis] = ["cost", "co2", "km", "hours"]
    axes += [axis for axis in result.axes if axis not in axes]
    say()
    show_table(
        ["", *map(words.axis_name, axes), "Routes"],
        [
            [name, *(words.figure(day, a, plan.figure(a)) for a in axes), f"{len(plan.routes):,}"]
            for name, plan in named
        ],
    )
    say()


def show_plan(handout: Handout) -> None:
    day, plan = handout.day, handout.plan
    if plan.revenue:
        profit = words.money(day, plan.revenue - plan.cost)
        say(f"Revenue {words.money(day, plan.revenue)}, profit {profit}.")
    if plan.routes:
        say()
        header = ["Route", "Vehicle", "Depot", "Stops", "Time", "Distance", "Cost", "CO2"]
        show_table(header, (_route_row(day, s) for s in handout.sheets[:MOST_ROUTES_SHOWN]), 3)
        _show_rest(len(plan.routes) - MOST_ROUTES_SHOWN, "route_sheets.csv")
    say()
    _show_unassigned(day, plan)


def _route_row(day: Day, sheet: Sheet) -> list[str]:
    schedule, route = sheet.schedule, sheet.schedule.route
    return [
        *(str(sheet.number), route.vehicle, route.depot, str(len(route.orders))),
        f"{clock(schedule.depart)}-{clock(schedule.end)}",
        words.figure(day, "km", schedule.km),
        words.money(day, schedule.cost),
        words.figure(day, "co2", schedule.co2_kg),
    ]


def _show_unassigned(day: Day, plan: Plan) -> None:
    if not plan.unassigned:
        say("Every order is served." if day.orders else "The day has no orders.")
        return
    say(f"Unassigned: {len(plan.unassigned):,} of {counted(len(day.orders), 'order')}", "red")
    for entry in plan.unassigned[:MOST_UNASSIGNED_SHOWN]:
        say(f"  {entry.order}: {entry.reason} {entry.remedy}".rstrip())
    _show_rest(len(plan.unassigned) - MOST_UNASSIGNED_SHOWN, "unassigned.csv")


def _show_rest(number: int, file_name: str) -> None:
    if number > 0:
        say(f"... and {number:,} more in {file_name}")
