from dataclasses import replace

import pytest

from mdgvrp_core.model.errors import UserError
from mdgvrp_core.planning.picking import pick_by_carbon_price, pick_under_cap
from tests.handouts import small_result


@pytest.fixture
def result():
    """The first 100 kg saved cost 100 a tonne, and the next 100 kg cost 500 a tonne."""
    result = small_result()
    figures = [(1000, 500), (1010, 400), (1060, 300.04)]
    plans = (replace(result.plans[0], cost=cost, co2_kg=co2) for cost, co2 in figures)
    return replace(result, plans=tuple(plans))


@pytest.mark.parametrize("price, index", [(0, 0), (99, 0), (101, 1), (499, 1), (501, 2)])
def test_a_carbon_price_buys_every_saving_that_costs_less(result, price, index):
    assert pick_by_carbon_price(result, price) == result.plans[index]


def test_the_days_own_carbon_price_is_not_paid_twice(result):
    day = replace(result.day, settings=replace(result.day.settings, carbon_price_per_tonne=200))
    assert pick_by_carbon_price(replace(result, day=day), 200) == result.plans[0]


def test_a_cap_picks_the_cheapest_plan_within_it(result):
    assert pick_under_cap(result, 400) == result.plans[1]
    assert pick_under_cap(result, 399) == result.plans[2]


def test_a_cap_out_of_reach_names_one_that_works(result):
    with pytest.raises(UserError, match=r"cap of 300\.1 kg"):
        pick_under_cap(result, 300)
