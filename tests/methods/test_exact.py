import json
import random
from dataclasses import replace
from math import inf
from threading import Event

import numpy as np
import pytest

from mdgvrp_core.intake.read import read_day
from mdgvrp_core.methods.exact.formulation import Formulation
from mdgvrp_core.methods.exact.program import Row, each
from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.front import pareto_front, shortfall
from mdgvrp_core.model.plan import Route
from mdgvrp_core.planning.solve import solve
from tests.days import plain_day, rules_day, with_cruise_options, with_one_way_roads, with_traffic
from tests.methods.enumeration import every_plan

AMPLE = 10**6  # nodes
PAIRS = [("cost", "co2"), ("km", "cost"), ("co2", "hours"), ("hours", "km")]


def exact(day, **request):
    return solve(day, method="exact", **{"iterations": AMPLE} | request)


def points(plans, axes=("cost", "co2")):
    return np.array([[plan.figure(axis) for axis in axes] for plan in plans])


def strained_day(seed):
    """A small fleet whose every limit is tight enough to decide the plan, or to lose orders."""
    cruising = seed % 5 == 4  # triples the model, so such a day has an order fewer
    rng, day = random.Random(seed), rules_day(5 - cruising, seed)
    vehicles = tuple(
        replace(
            vehicle,
            count=rng.choice([1, 1, 2]),
            capacity_kg=rng.choice([350, 600, 1200]),
            capacity_m3=rng.choice([2.2, 3.5, inf]),
            max_km=rng.choice([90, 130, inf]),
            max_hours=rng.choice([2.5, 4, inf]),
            shift_end=rng.choice([760, inf]),
        )
        for vehicle in rng.sample(day.vehicles, rng.choice([2, 3]))
    )
    depots = tuple(
        replace(depot, capacity_kg=rng.choice([450, inf]), stock={"crate": rng.choice([8, 99])})
        for depot in day.depots
    )
    made = tuple(
        replace(order, priority=rng.choice([0, 1, 1, 2]), weight_kg=order.weight_kg * (i != seed))
        for i, order in enumerate(day.orders)
    )
    day = replace(day, vehicles=vehicles, depots=depots, orders=made)
    day = with_cruise_options(day) if cruising else day
    return with_one_way_roads(day, seed, closed=0.2) if seed % 3 == 2 else day


def assert_true_front(day, axes):
    truth, result = pareto_front(day, every_plan(day), axes), exact(day, axes=axes)
    assert shortfall(day, result.plans[0]) == shortfall(day, truth[0])
    assert points(result.plans, axes) == pytest.approx(points(truth, axes))
    assert result.details["proven"]


@pytest.mark.parametrize("seed", range(1, 12))
def test_the_front_is_the_one_that_enumeration_finds(seed):
    assert_true_front(strained_day(seed), PAIRS[seed % 4])


@pytest.mark.parametrize("axis", ["cost", "co2", "km", "hours"])
def test_the_models_figure_is_the_evaluators(axis):
    day = with_one_way_roads(rules_day(4, seed=3))
    for vehicle in day.vehicles:
        alone = replace(day, vehicles=(replace(vehicle, count=2),))
        model = Formulation(alone)
        solver = model.program.minimiser(model.figure(axis), [Row(each(model.left_out), high=1)])
        solver.setOptionValue("presolve", "off")
        solver.run()
        plan = evaluate_plan(alone, model.routes(np.array(solver.getSolution().col_value)))
        assert not plan.faults
        assert plan.figure(axis) == pytest.approx(solver.getInfo().objective_function_value)


def test_the_tiny_day_has_exactly_its_true_front(reference):
    truth = json.loads((reference / "days/tiny/true_front.json").read_text())["plans"]
    result = solve(read_day(reference / "days/tiny"), method="exact")
    expected = np.array([[plan["cost"], plan["co2_kg"]] for plan in truth])
    assert points(result.plans) == pytest.approx(expected, abs=1e-3)
    assert result.details["gap"] == {"cost": 0, "co2": 0}
    assert result.details["note"].startswith("Proven optimal: this is the whole front")


def test_a_coarse_step_proves_the_ends_and_does_not_claim_the_front():
    day = plain_day(4)
    truth = pareto_front(day, every_plan(day), ("cost", "co2"))
    result = exact(day, parameters={"step_percent": 20})
    assert len(result.plans) < len(truth)
    assert not result.details["proven"] and "whole front" not in result.details["note"]
    assert "steps of 20% in CO2 may have skipped plans" in result.details["note"]
    ends = {"cost": truth[0].cost, "co2": truth[-1].co2_kg}
    assert result.details["bound"] == pytest.approx(ends)


def test_a_coarse_step_skips_nothing_on_a_front_of_one_plan():
    day = plain_day(1)
    result = exact(replace(day, vehicles=day.vehicles[:1]), parameters={"step_percent": 20})
    assert len(result.plans) == 1 and result.details["proven"]


def test_a_proven_front_is_not_cut_to_the_usual_number_of_plans(monkeypatch):
    monkeypatch.setattr("mdgvrp_core.planning.solve.MOST_PLANS", 2)
    assert_true_front(plain_day(4), ("cost", "co2"))


@pytest.mark.parametrize("axes", [("cost", "co2"), ("km", "hours"), ("co2",)])
def test_bounds_include_the_kept_routes_and_the_proof_depends_on_them(axes):
    day, kept = plain_day(4), Route("van", "east", ("C0", "C1"))
    holding = [p for p in every_plan(day) if kept.content in [r.content for r in p.routes]]
    truth, result = pareto_front(day, holding, axes), exact(day, axes=axes, keep=[kept])
    least = {axis: min(plan.figure(axis) for plan in truth) for axis in axes}
    assert result.details["bound"] == pytest.approx(least)
    assert result.details["gap"] == dict.fromkeys(axes, 0)
    assert result.details["note"].startswith("With the locked routes as they are, proven optimal")
    assert f"cannot go below {least[axes[0]]:,.2f}" in result.details["note"]


def test_an_open_gap_is_a_share_of_the_whole_plan():
    kept = Route("van", "east", ("C8",))
    result = exact(plain_day(9, seed=1), axes=("co2",), iterations=1, keep=[kept])
    gap = 1 - result.details["bound"]["co2"] / result.plans[0].co2_kg
    assert result.details["gap"]["co2"] == pytest.approx(gap) and gap > 0


def test_weightless_orders_do_not_form_a_loop_without_a_depot():
    far = (Order(id=f"C{i}", x=50 + i, y=0) for i in range(3))
    day = Day(
        depots=(Depot(id="home", x=0, y=0),),
        orders=(*far, Order(id="near", x=1, y=0, weight_kg=5)),
        vehicles=(Vehicle(id="van"),),
        geographic=False,
    )
    result = exact(day, axes=("km",))
    assert result.plans[0].km == result.details["bound"]["km"] == pytest.approx(104)


def test_a_day_on_which_nothing_can_be_served_is_planned_as_such():
    day = plain_day(3)
    result = exact(replace(day, orders=tuple(replace(o, weight_kg=9000) for o in day.orders)))
    assert len(result.plans[0].unassigned) == 3
    assert result.details["proven"]


def test_a_search_cut_short_is_repeatable_and_its_bound_is_true():
    day = plain_day(8, seed=1)
    first, again = (exact(day, axes=("co2",), iterations=1) for _ in range(2))
    assert (first.plans, first.details) == (again.plans, again.details)
    assert not first.details["proven"]
    assert "Not proven optimal: CO2 cannot go below" in first.details["note"]
    bound, found = first.details["bound"]["co2"], first.plans[0].co2_kg
    assert 0 < bound < exact(day, axes=("co2",)).plans[0].co2_kg <= found
    assert first.details["gap"]["co2"] == pytest.approx(1 - bound / found)


def test_stopping_keeps_the_plans_that_were_reported():
    stop, reported = Event(), []

    def stop_once_there_are_plans(progress):
        if progress.points:
            reported.append(progress.result())
            stop.set()

    result = exact(rules_day(18), stop=stop, on_progress=stop_once_there_are_plans)
    assert result.plans == reported[0].plans
    assert result.plans[0].routes
    assert not result.details["proven"]


def test_the_deadline_ends_a_day_that_would_take_hours():
    result = solve(rules_day(20), method="exact", seconds=1)
    assert result.plans[0].routes
    assert result.details["note"].endswith("Allow more time for a proof.")


@pytest.mark.parametrize(
    ("day", "asked", "message"),
    [
        (plain_day(21), {}, "at most 20 orders .* has 21"),
        (with_traffic(plain_day(4)), {}, "cannot plan a day with traffic"),
        (plain_day(4), {"axes": ("km", "balance")}, "cannot optimise balance"),
        (with_cruise_options(rules_day(40)), {"parameters": {"most_orders": 40}}, "12 choices"),
    ],
)
def test_what_it_cannot_do_is_refused_with_the_reason(day, asked, message):
    with pytest.raises(UserError, match=message):
        exact(day, **asked)
