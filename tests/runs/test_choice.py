from dataclasses import replace

import pytest

from mdgvrp_core.model.plan import Plan
from mdgvrp_core.model.result import Result
from mdgvrp_core.runs.choice import Choice
from tests.days import plain_day

POINTS = [(100, 90), (101, 60), (101.01, 59.9), (130, 55), (140, 10)]


def front(points=POINTS):
    rest = {"routes": (), "unassigned": (), "km": 0, "hours": 0, "balance_km": 0, "revenue": 0}
    plans = tuple(Plan(cost=cost, co2_kg=co2, **rest) for cost, co2 in points)
    return Result(day=plain_day(), plans=plans)


@pytest.mark.parametrize("index", range(len(POINTS)))
def test_a_click_picks_its_plan_even_between_two_steps_of_a_slider(index):
    assert Choice().pointing_at(front(), index).index_in(front()) == index


@pytest.mark.parametrize("index", [0, 3, 4])
def test_a_click_moves_the_weights_to_its_plan(index):
    assert replace(Choice().pointing_at(front(), index), point=None).index_in(front()) == index


def test_a_click_stays_with_its_plan_while_the_front_grows():
    assert Choice().pointing_at(front(), 3).index_in(front([(90, 200), *POINTS])) == 4


def test_a_carbon_price_picks_the_cheapest_plan_at_that_price():
    picks = [Choice(by="carbon_price", carbon_price=p).index_in(front()) for p in (0, 50, 1000)]
    assert picks == [0, 1, 4]


def test_a_cap_picks_the_cheapest_plan_under_it_or_else_the_greenest():
    picks = [Choice(by="co2_cap", co2_cap_kg=kg).index_in(front()) for kg in (90, 56, 1)]
    assert picks == [0, 3, 4]
