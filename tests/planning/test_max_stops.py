"""`max_stops`, from the file to the reasons: the example in docs/architecture.md of a new rule."""

from dataclasses import replace

import pytest

from mdgvrp_core import Route, score_plan, solve
from mdgvrp_core.intake.read import read_files
from mdgvrp_core.intake.write import day_files
from mdgvrp_core.planning.reasons.precheck import precheck
from tests.days import plain_day
from tests.methods.enumeration import every_plan


def limited(day, max_stops, count):
    """With vans that have room for all of the orders' weight."""
    van = replace(day.vehicles[0], max_stops=max_stops, count=count, capacity_kg=1e5)
    return replace(day, vehicles=(van,))


@pytest.mark.parametrize("header", ["max_stops", "Max. Stops", "MaxOrderCount"])
def test_the_column_is_read_and_written(header):
    fleet = f"id,capacity_kg,{header}\nvan,900,12\ntruck,5000,\n".encode()
    day = read_files(day_files(plain_day(3)) | {"vehicles.csv": fleet}).require_day()
    assert [vehicle.max_stops for vehicle in day.vehicles] == [12, float("inf")]
    assert read_files(day_files(day)).day == day


def test_it_is_a_whole_number():
    files = day_files(plain_day(3)) | {"vehicles.csv": b"id,max_stops\nvan,2.5\n"}
    (problem,) = read_files(files).problems
    assert (problem.row, problem.message) == (2, '"2.5" is not a whole number.')


def test_a_longer_route_is_a_fault():
    day = limited(plain_day(5), max_stops=3, count=2)
    assert not score_plan(day, [Route("van", "west", ("C0", "C1", "C2"))]).faults
    (fault,) = score_plan(day, [Route("van", "west", ("C0", "C1", "C2", "C3", "C4"))]).faults
    assert fault.message == "van makes 5 stops, 2 stops over its limit of 3 stops."


@pytest.mark.parametrize("method", ["ruin-recreate", "exact"])
def test_the_best_plan_is_that_of_brute_force(method):
    day = limited(plain_day(5), max_stops=2, count=3)
    best = min(plan.cost for plan in every_plan(day) if not plan.unassigned)
    plan = solve(day, method=method, axes=["cost"], iterations=3000, threads=1).pick()
    assert sorted(len(route.orders) for route in plan.routes) == [1, 2, 2]
    assert plan.cost == pytest.approx(best)


def test_orders_at_one_address_each_count():
    day = limited(plain_day(30), max_stops=8, count=4)
    here = day.orders[0]
    day = replace(day, orders=tuple(replace(o, x=here.x, y=here.y) for o in day.orders))
    plan = solve(day, axes=["cost"], iterations=2000, threads=1).pick()
    assert (len(plan.routes), plan.unassigned) == (4, ())
    assert max(len(route.orders) for route in plan.routes) == 8


def test_an_order_that_it_keeps_out_gets_its_reason_and_remedy():
    day = limited(plain_day(7), max_stops=3, count=2)
    assert precheck(day).warnings[0].endswith("can make 6 stops, which is 1 stop short.")
    (left_out,) = solve(day, axes=["cost"], iterations=2000, threads=1).pick().unassigned
    assert "stopped by max_stops on every route" in left_out.reason
    assert "raise the max_stops of van to 4" in left_out.remedy
