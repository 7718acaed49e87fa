"""Searches that keep, or start from, routes with trips and pairs."""

from dataclasses import replace

import pytest

from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.planning.changes.replan import DayChanges, prepare_replan
from mdgvrp_core.planning.moves import moved_orders
from mdgvrp_core.planning.solve import solve
from tests.planning.test_edit_trips import road_day, route_of
from tests.working_days import random_trips, working_day

QUICKLY = {"iterations": 1500, "threads": 1, "axes": ("cost",)}


def test_a_late_order_opens_a_new_trip_and_nothing_else_moves():
    whole = road_day(count=1)
    day = replace(whole, orders=whole.orders[:3], vehicles=whole.vehicles[:1])
    plan = evaluate_plan(day, [route_of("A B C")])
    job = prepare_replan(day, plan, DayChanges(added=whole.orders[3:4]))
    (again,) = solve(job.day, start=job.start, steady=True, **QUICKLY).plans
    assert [len(route.trips) for route in again.routes] == [2] and not again.unassigned
    assert [move.order for move in moved_orders(plan.routes, again.routes)] == ["D"]


def test_locked_and_untouched_routes_outlast_a_cancelled_pair():
    day = working_day(30)
    (plan,) = solve(day, **QUICKLY).plans
    locked = max(range(len(plan.routes)), key=lambda index: len(plan.routes[index].trips))
    others = [route for index, route in enumerate(plan.routes) if index != locked]
    gone = next(name for route in others for name in route.orders if name in day.sender_of)
    job = prepare_replan(day, plan, DayChanges(cancelled=[gone]), [locked])
    (again,) = solve(job.day, keep=job.keep, start=job.start, steady=True, **QUICKLY).plans
    assert again.routes[locked] == plan.routes[locked] and plan.routes[locked].trips[1:]
    assert evaluate_plan(job.day, again.routes).faults == ()
    assert len(again.unassigned) <= len(plan.unassigned)


@pytest.mark.parametrize("steady", [False, True])
def test_a_start_that_breaks_every_rule_still_gives_a_sound_plan(steady):
    day = working_day(20, seed=1)
    start = [route.without(route.orders[::3]) for route in random_trips(day, longest=6)]
    (plan,) = solve(day, start=start, steady=steady, **QUICKLY).plans
    assert plan.routes and evaluate_plan(day, plan.routes).faults == ()
