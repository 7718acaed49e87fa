"""The plan that is being handed out, with what every file made from it needs."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import inf

from mdgvrp_core.model.day import Day, Order, Site, Vehicle
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Fault, Plan, Route, Rule
from mdgvrp_core.model.result import Result
from mdgvrp_core.model.rules import shared_faults
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.model.traffic import DAY_MIN
from mdgvrp_core.planning.today.score import broken_rules


@dataclass(frozen=True, slots=True)
class Stop:
    """A line of a route sheet. Stop 0 is the depot, where `start` is the start of loading."""

    number: int
    site: Site
    arrive: float | None
    start: float | None
    leave: float | None
    load_kg: float  # on board when the vehicle leaves
    leg_km: float
    leg_co2_kg: float
    warnings: tuple[str, ...]
    earliest: float = 0.0  # the order's window as it holds for this route's shift
    latest: float = inf

    @property
    def order(self) -> Order | None:
        return self.site if isinstance(self.site, Order) else None


@dataclass(frozen=True)
class Sheet:
    """One route as its driver gets it. Routes are numbered from 1."""

    number: int
    vehicle: Vehicle
    schedule: Schedule
    stops: tuple[Stop, ...]

    @property
    def sites(self) -> list[Site]:
        return [stop.site for stop in self.stops]

    @property
    def deliveries(self) -> list[Stop]:
        return [stop for stop in self.stops if stop.order]

    @property
    def passes_midnight(self) -> bool:
        """Whether any time on the sheet, a window's included, is on the next day."""
        bounds = (time for stop in self.stops for time in (stop.earliest, stop.latest))
        return any(DAY_MIN - 0.5 <= time < inf for time in (self.schedule.end, *bounds))

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(warning for stop in self.stops for warning in stop.warnings))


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
    def sheets(self) -> tuple[Sheet, ...]:
        return tuple(self._sheet(index, schedule) for index, schedule in enumerate(self.schedules))

    def _sheet(self, index: int, schedule: Schedule) -> Sheet:
        warnings, route = self._warnings(index), schedule.route
        loading = schedule.depart - schedule.loading_min
        depot = self.day.depot_by_id[route.depot]
        start = loading if schedule.loading_min and loading >= 0 else None
        general = warnings.get(None, ())
        stops = [Stop(0, depot, None, start, schedule.depart, schedule.weight_kg, 0, 0, general)]
        for number, visit in enumerate(schedule.visits, 1):
            site, leg = visit.site, (visit.leg_km, visit.leg_co2_kg)
            if isinstance(site, Order):
                times = visit.arrive, visit.start, visit.leave
                load_kg = max(0.0, visit.leg_load_kg - site.weight_kg)
                broken, window = warnings.get(site.id, ()), (visit.earliest, visit.latest)
                stops.append(Stop(number, site, *times, load_kg, *leg, broken, *window))
            else:
                stops.append(Stop(number, site, visit.arrive, None, None, 0.0, *leg, ()))
        return Sheet(index + 1, self.day.vehicle_by_id[route.vehicle], schedule, tuple(stops))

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
        repeats = {fault.order: fault for fault in self.plan.faults if fault.rule == "repeated"}
        fleet = self._broken_together(lambda route: route.vehicle, {"fleet"})
        supply = self._broken_together(lambda route: route.depot, {"depot_capacity", "stock"})
        for faults, route in zip(found, routes, strict=True):
            faults += [*fleet[route.vehicle], *supply[route.depot]]
            faults += [repeats[name] for name in dict.fromkeys(route.orders) if name in repeats]
        return found

    def _broken_together(
        self, group_of: Callable[[Route], str], rules: set[Rule]
    ) -> dict[str, list[Fault]]:
        groups = defaultdict(list)
        for schedule in self.schedules:
            groups[group_of(schedule.route)].append(schedule)
        return {
            name: [fault for fault in shared_faults(self.day, group) if fault.rule in rules]
            for name, group in groups.items()
        }
