from dataclasses import replace

import numpy as np
import pytest

from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Route
from tests.days import plain_day, random_routes, rules_day, with_traffic

TIME_RULES = {"window", "start", "end", "hours"}


def on_time(schedule):
    return not any(fault.rule in TIME_RULES for fault in schedule.faults)


def every_departure(day, route):
    times = np.arange(360.0, 1020.0, 3.0).tolist()
    return [evaluate_route(day, replace(route, depart_min=time)) for time in times]


@pytest.mark.parametrize("conditions", [lambda day: day, with_traffic], ids=["free", "traffic"])
def test_no_departure_is_on_time_for_less_than_the_chosen_one(conditions):
    day = conditions(rules_day(60, seed=1))
    compared = 0
    for route in random_routes(day, longest=4):
        chosen = evaluate_route(day, route)
        if costs := [other.cost for other in every_departure(day, route) if on_time(other)]:
            assert on_time(chosen)
            assert chosen.cost <= min(costs) * (1 + 1e-3 * bool(day.traffic)) + 1e-9
            compared += 1
    assert compared >= 15


def test_the_chosen_departure_gives_the_same_schedule_again():
    day = with_traffic(rules_day())
    for route in random_routes(day):
        schedule = evaluate_route(day, route)
        assert evaluate_route(day, schedule.route) == schedule


def test_with_no_times_given_a_route_leaves_in_the_morning_not_at_midnight():
    assert evaluate_route(plain_day(), Route("van", "west", ("C0", "C1"))).depart == 8 * 60


def test_a_route_that_must_be_late_leaves_as_soon_as_it_may():
    day = rules_day()
    day = replace(day, orders=(replace(day.orders[0], earliest=0, latest=300),))
    for conditions in (day, with_traffic(day)):
        assert evaluate_route(conditions, Route("van", "west", ("C0",))).depart == 390
