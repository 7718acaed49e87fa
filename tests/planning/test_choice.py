from dataclasses import replace

import pytest

from mdgvrp_core.model.plan import Plan
from mdgvrp_core.model.result import Result
from mdgvrp_core.model.settings import Settings
from mdgvrp_core.planning.choice import Choice
from tests.days import plain_day

POINTS = [(100, 90), (101, 60), (101.01, 59.9), (130, 55), (140, 10)]
# The first 100 kg saved cost 100 a tonne, and the next 100 kg cost 500 a tonne.
SAVINGS = [(1000, 500), (1010, 400), (1060, 300.04)]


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


@pytest.mark.parametrize("price, index", [(0, 0), (99, 0), (101, 1), (499, 1), (501, 2)])
def test_a_carbon_price_buys_every_saving_that_costs_less(price, index):
    assert Choice(by="carbon_price", carbon_price=price).index_in(front(SAVINGS)) == index


def test_the_days_own_carbon_price_is_not_paid_twice():
    day = replace(plain_day(), settings=Settings(carbon_price_per_tonne=200))
    result = replace(front(SAVINGS), day=day)
    assert Choice(by="carbon_price", carbon_price=200).index_in(result) == 0


@pytest.mark.parametrize("cap_kg, index", [(400, 1), (399, 2)])
def test_a_cap_picks_the_cheapest_plan_within_it(cap_kg, index):
    choice = Choice(by="co2_cap", co2_cap_kg=cap_kg)
    assert (choice.index_in(front(SAVINGS)), choice.miss_in(front(SAVINGS))) == (index, "")


def test_a_cap_out_of_reach_picks_the_greenest_and_names_one_that_works():
    choice = Choice(by="co2_cap", co2_cap_kg=300)
    assert choice.index_in(front(SAVINGS)) == 2
    assert choice.miss_in(front(SAVINGS)).endswith("needs a cap of 300.1 kg.")
