"""The plan that is being handed out, with what every file made from it needs."""

from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple

from mdgvrp_core.model.clock import DAY_MIN
from mdgvrp_core.model.day import WEIGHT, Day, Site, Unit, Vehicle
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Fault, Plan
from mdgvrp_core.model.result import Result
from mdgvrp_core.model.rules import shared_faults
from mdgvrp_core.model.schedule import Schedule, ScheduledStep
from mdgvrp_core.planning.scoring.score import broken_rules


class SheetRow(NamedTuple):
    """One step of a route. Stops are numbered from 1; the start is 0, and the end follows them."""

    number: int
    step: ScheduledStep
    warnings: tuple[str, ...]

    @property
    def times(self) -> tuple[float | None, float | None, float | None]:
        """Arrival, start of work and departure; None for those that mean nothing at this step."""
        step = self.step
        if step.kind == "start":
            return None, step.start if 0 <= step.start < step.leave else None, step.leave
        if step.kind == "end":
            return step.arrive, None, None
        return step.arrive, step.start, step.leave


@dataclass(frozen=True)
class RouteSheet:
    """One route as its driver gets it. Routes are numbered from 1."""

    number: int
    vehicle: Vehicle
    schedule: Schedule
    rows: tuple[SheetRow, ...]

    @property
    def sites(self) -> list[Site]:
        return [step.site for step in self.schedule.steps]

    @property
    def deliveries(self) -> list[SheetRow]:
        return [row for row in self.rows if row.step.order]

    @property
    def units(self) -> list[Unit]:
        """Weight, and the other units of which it carries any."""
        return [unit for unit, load in self.schedule.load.items() if load or unit == WEIGHT]

    @property
    def passes_midnight(self) -> bool:
        """Whether any time on the sheet, a window's included, is on the next day."""
        times = (
            t for step in self.schedule.steps for t in (step.leave, step.earliest, step.latest)
        )
        return any(DAY_MIN - 0.5 <= time < inf for time in times)

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(warning for row in self.rows for warning in row.warnings))


@dataclass(frozen=True)
class Handout:
    """`plan` is on the result's front, is its compromise, or is edited and may break rules."""

    result: Result
    plan: Plan
    today: Plan | None = None  # the planner's own plan, scored
    repeatable: bool = False  # leave out whatever depends on the clock

    @property
    def day(self) -> Day:
        return self.result.day

    @property
    def is_edited(self) -> bool:
        return self.plan not in (*self.result.plans, self.result.compromise)

    @property
    def warnings(self) -> list[str]:
        return broken_rules(self.plan)

    @cached_property
    def schedules(self) -> tuple[Schedule, ...]:
        return tuple(evaluate_route(self.day, route) for route in self.plan.routes)

    @cached_property
    def sheets(self) -> tuple[RouteSheet, ...]:
        return tuple(self._sheet(index, schedule) for index, schedule in enumerate(self.schedules))

    def _sheet(self, index: int, schedule: Schedule) -> RouteSheet:
        warnings = self._warnings(index)
        rows = [SheetRow(0, schedule.steps[0], warnings.get(None, ()))]
        for step in schedule.steps[1:]:
            number = rows[-1].number + (step.kind in ("order", "end"))
            rows.append(
                SheetRow(number, step, warnings.get(step.site.id, ()) if step.order else ())
            )
        vehicle = self.day.vehicle_by_id[schedule.route.vehicle]
        return RouteSheet(index + 1, vehicle, schedule, tuple(rows))

    def _warnings(self, index: int) -> dict[str | None, tuple[str, ...]]:
        """A route's broken rules by order id; under None, those that concern no one stop."""
        found: dict[str | None, tuple[str, ...]] = {}
        for fault in self._faults_by_route[index]:
            key = fault.order if fault.order in self.plan.routes[index].orders else None
            found[key] = (*found.get(key, ()), fault.message)
        return found

    @cached_property
    def _faults_by_route(self) -> list[list[Fault]]:
        """A rule that routes break together, such as a depot's stock, is on each of those."""
        routes = self.plan.routes
        found: list[list[Fault]] = [[] for _ in routes]
        for fault in self.plan.faults:
            if fault.route is not None:
                found[fault.route].append(fault)
        for fault, indices in shared_faults(self.day, routes):
            for index in indices:
                found[index].append(fault)
        return found
