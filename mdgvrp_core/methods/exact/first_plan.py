"""A plan by cheapest insertion, so that the exact method has an answer however early it stops."""

from collections.abc import Iterator
from dataclasses import replace

from mdgvrp_core.methods.exact.network import starts
from mdgvrp_core.model.day import Day
from mdgvrp_core.model.evaluate import assemble_plan, evaluate_route
from mdgvrp_core.model.plan import AXES, Axis, Route
from mdgvrp_core.model.schedule import Schedule


def first_plan(day: Day, axis: Axis) -> tuple[Route, ...]:
    schedules: list[Schedule] = []
    for order in sorted(day.orders, key=lambda o: (-o.priority, o.latest, -o.weight_kg)):
        options = sorted(
            _with_order(day, schedules, order.id),
            key=lambda option: sum(getattr(schedule, AXES[axis]) for schedule in option),
        )
        legal = (option for option in options if not assemble_plan(day, option).faults)
        schedules = next(legal, schedules)
    return tuple(schedule.route for schedule in schedules)


def _with_order(day: Day, schedules: list[Schedule], order: str) -> Iterator[list[Schedule]]:
    for vehicle, depot, cruise_kmh in starts(day):
        alone = Route(vehicle.id, depot.id, (order,), cruise_kmh=cruise_kmh)
        yield [*schedules, evaluate_route(day, alone)]
    for index, schedule in enumerate(schedules):
        for at in range(len(schedule.route.orders) + 1):
            route = replace(schedule.route.with_order(order, at), depart_min=None)
            yield [*schedules[:index], evaluate_route(day, route), *schedules[index + 1 :]]
