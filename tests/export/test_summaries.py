from dataclasses import replace

import pytest

from mdgvrp_core.export import report, summaries
from mdgvrp_core.export.drawing import route_colour
from mdgvrp_core.export.handout import Handout
from mdgvrp_core.model.result import Result
from tests.days import plain_day, rules_day
from tests.handouts import pairs_plan, small_result


def priced_in(currency):
    day = plain_day(5)
    return replace(day, settings=replace(day.settings, currency=currency))


def front_of(*figures):
    result = small_result(priced_in("£"))
    plans = (replace(result.plans[0], cost=cost, co2_kg=co2) for cost, co2 in figures)
    return replace(result, plans=tuple(plans))


def test_the_trade_names_its_baseline_and_prices_a_tonne():
    result = front_of((1000, 500), (1060, 350))
    cheapest, greenest = (summaries.trade_sentence(result, plan) for plan in result.plans)
    trade = "6.0% more cost buys 30% less CO2, at £400 a tonne."
    assert greenest == f"Against the cheapest plan, {trade}"
    assert cheapest == f"This is the cheapest plan; in the greenest, {trade}"


def test_other_axes_have_their_own_words():
    result = front_of((1060, 350), (1000, 500))
    sentence = summaries.trade_sentence(replace(result, axes=("co2", "cost")), result.plans[1])
    assert sentence == "Against the greenest plan, 43% more CO2 buys 5.7% less cost."


def test_only_a_narrow_front_gets_the_hint():
    assert "cruise speeds" in summaries.single_point_hint(front_of((1000, 500), (1001, 499)))
    assert not summaries.single_point_hint(front_of((1000, 500), (1060, 350)))


@pytest.mark.parametrize(
    "currency, amount, text",
    [("£", 1204.4, "£1,204"), ("CHF", 12.5, "12.50 CHF"), ("R$", -3, "−R$3.00"), ("", 0, "0.00")],
)
def test_money(currency, amount, text):
    assert summaries.money(priced_in(currency), amount) == text


def test_the_report_compares_with_today_and_with_the_cheapest():
    result = front_of((1000, 500), (1060, 350))
    today = replace(result.plans[0], cost=1200, co2_kg=700)
    with_today, with_cheapest = report.comparisons(Handout(result, result.plans[1], today))
    assert with_today.difference == (
        "Against today's plan, this plan has 12% less cost (£140) and 50% less CO2 (350.0 kg)."
    )
    assert with_today.verdict == "The CO2 is saved at no extra cost."
    assert with_cheapest.verdict == "Each tonne of CO2 saved costs £400."


def test_a_baseline_that_serves_fewer_orders_is_not_like_for_like():
    result = small_result()
    handout = Handout(result, result.plans[0], pairs_plan(result.day, ["van"]))
    (comparison,) = report.comparisons(handout)
    assert "serves 2 orders more" in comparison.difference
    assert "not like for like" in comparison.verdict


def test_every_breakdown_sums_to_the_plan(monkeypatch):
    monkeypatch.setattr(report, "MOST_PARTS", 3)
    day = rules_day(10)
    plan = pairs_plan(day, day.vehicle_by_id)
    handout = Handout(Result(day=day, plans=(plan,)), plan)
    for parts in report.breakdowns(handout).values():
        assert len(parts) <= 3
        assert sum(part.cost for part in parts) == pytest.approx(plan.cost)
        assert sum(part.co2_kg for part in parts) == pytest.approx(plan.co2_kg)
    assert sum(report.costs_by_kind(handout).values()) == pytest.approx(plan.cost)
    assert sum(report.co2_by_stage(handout).values()) == pytest.approx(plan.co2_kg)


def test_no_two_of_a_hundred_routes_share_a_colour():
    assert len({route_colour(index) for index in range(100)}) == 100
