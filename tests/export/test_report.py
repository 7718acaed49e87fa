from dataclasses import replace

import pytest

from mdgvrp_core.export import report, summaries
from tests.days import plain_day
from tests.handouts import pairs_plan, small_handout


def test_a_tonne_saved_is_priced_against_each_named_baseline():
    handout = small_handout()
    cheapest, plan, _ = handout.result.plans
    today = replace(plan, cost=plan.cost - 1, co2_kg=plan.co2_kg + 100)
    own, other = report.comparisons(replace(handout, today=today))
    assert own.difference.startswith("Against today's plan") and "costs 10.00." in own.verdict
    assert "no more than today's" in own.verdict
    price = 1000 * (plan.cost - cheapest.cost) / (cheapest.co2_kg - plan.co2_kg)
    assert other.difference.startswith("Against the cheapest") and f"{price:,.0f}" in other.verdict


def test_no_saving_is_priced_against_a_plan_that_serves_other_orders():
    handout = small_handout()
    today = replace(pairs_plan(handout.day, ["van"]), co2_kg=1000)
    own = report.comparisons(replace(handout, today=today))[0]
    assert "2 orders more" in own.difference
    assert "not like for like" in own.verdict and "tonne" not in own.verdict


def test_every_breakdown_sums_to_the_plan():
    handout = small_handout()
    plan = handout.plan
    for parts in report.breakdowns(handout).values():
        assert sum(part.cost for part in parts) == pytest.approx(plan.cost)
        assert sum(part.co2_kg for part in parts) == pytest.approx(plan.co2_kg)
    assert sum(report.costs_by_kind(handout).values()) == pytest.approx(plan.cost)
    assert sum(report.co2_by_stage(handout).values()) == pytest.approx(plan.co2_kg)


def test_the_figures_of_a_column_share_their_decimals():
    assert summaries.figures(plain_day(1), "cost", [95.78, 136.2]) == ["96", "136"]
    assert summaries.figures(plain_day(1), "co2", [5.0, 136.24]) == ["5.0 kg", "136.2 kg"]
