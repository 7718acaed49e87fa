import json
from dataclasses import replace
from math import sqrt

import pytest

from mdgvrp_core.export.downloads import make_all
from mdgvrp_core.export.handout import Handout
from mdgvrp_core.export.plans_json import read_plans, write_plans
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.front import pareto_front
from mdgvrp_core.model.plan import Route, Unassigned
from mdgvrp_core.model.result import Result
from mdgvrp_core.planning.compromise import with_compromise
from mdgvrp_core.planning.solve import solve
from tests.days import plain_day, slow_or_quick_day
from tests.handouts import csv_rows
from tests.methods.enumeration import every_plan

BRIEFLY = {"method": "iaco", "iterations": 2000, "threads": 1}


def plan(cost, hours, co2_kg, **changes):
    empty = evaluate_plan(plain_day(1), [])
    return replace(empty, cost=cost, hours=hours, co2_kg=co2_kg, **{"unassigned": ()} | changes)


@pytest.mark.parametrize(("p", "cost", "metric"), [(1, 100, 0.5 / 4), (2, 120, sqrt(0.12 / 4))])
def test_it_is_the_plan_with_the_least_lp_metric(p, cost, metric):
    front = Result(day=plain_day(1), plans=(plan(100, 10, 15), plan(200, 20, 10)))
    serves_less = plan(1, 1, 1, unassigned=(Unassigned("C0", ""),))
    result = with_compromise(front, [plan(120, 12, 12), serves_less], p)
    assert result.compromise.cost == cost and result.plans == front.plans
    assert result.details["compromise"]["lp_metric"] == pytest.approx(metric)


@pytest.mark.parametrize("keep", [(), (Route("slow", "home", ("C0",)),)])
def test_iaco_finds_the_true_compromise_though_the_front_beats_it(keep):
    day = slow_or_quick_day()
    kept = {route.content for route in keep}
    plans = [p for p in every_plan(day) if not p.unassigned]
    plans = [p for p in plans if kept <= {route.content for route in p.routes}]
    ideal = {axis: min(p.figure(axis) for p in plans) for axis in ("cost", "hours", "co2")}
    truth = min(plans, key=lambda p: sum(p.figure(axis) / f for axis, f in ideal.items()))

    result = solve(day, keep=keep, **BRIEFLY)
    found = result.compromise
    assert (found.cost, found.hours) == pytest.approx((truth.cost, truth.hours))
    assert pareto_front(day, [*result.plans, found], result.axes) == result.plans
    assert found not in result.plans


def test_only_an_ant_colony_on_a_front_has_one():
    day = plain_day(4)
    assert solve(day, **BRIEFLY | {"iterations": 1}).compromise.routes
    assert solve(day, axes=["cost"], **BRIEFLY).compromise is None
    assert solve(day, iterations=100, threads=1).compromise is None


def test_the_files_hold_it_apart_from_the_front_and_never_call_it_edited():
    result = solve(slow_or_quick_day(), **BRIEFLY)
    assert read_plans(write_plans(result), result.day) == (result, result.pick())
    assert len(json.loads(write_plans(result))["plans"]) == len(result.plans)

    files = make_all(Handout(result, result.compromise))
    assert read_plans(files["plans.json"], result.day) == (result, result.compromise)
    (row,) = (row for row in csv_rows(files["front.csv"]) if row["chosen"] == "yes")
    assert (row["compromise"], row["edited"]) == ("yes", "no")
    assert b"The compromise over" in files["report.html"] and b"Edited" not in files["report.html"]
