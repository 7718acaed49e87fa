import pytest

from mdgvrp_core.export.differences import free_saving, front_difference
from mdgvrp_core.model.plan import Plan, Route, Unassigned
from mdgvrp_core.model.result import Result
from mdgvrp_core.planning.compare import hypervolume_shares, median_over_time, standings
from tests.days import plain_day

DAY = plain_day(4)


def front(*points, served=4, axes=("cost", "co2")):
    names = tuple(DAY.order_by_id)
    rest = {"km": 0, "hours": 0, "balance_km": 0, "revenue": 0}
    rest["routes"] = (Route("van", "west", names[:served]),)
    rest["unassigned"] = tuple(Unassigned(name, "") for name in names[served:])
    plans = tuple(Plan(cost=cost, co2_kg=co2, **rest) for cost, co2 in points)
    return Result(day=DAY, plans=plans, axes=axes)


def test_hypervolume_is_the_area_beaten_up_to_a_common_reference():
    ends, middle = front((100, 30), (200, 10)), front((150, 20))
    areas = [1.1**2 - 1, 0.6**2]
    assert hypervolume_shares([ends, middle]) == pytest.approx([a / 0.46 for a in areas])


def test_a_front_that_leaves_orders_out_scores_nothing_however_cheap():
    assert hypervolume_shares([front((1, 1), served=3), front((100, 30))]) == [0, 1]


def test_fronts_that_differ_by_rounding_score_alike():
    assert hypervolume_shares([front((100, 30)), front((100 + 1e-11, 30))]) == [1, 1]


def test_a_single_axis_has_a_hypervolume_too():
    plans = [front((100, 5), axes=("cost",)), front((110, 1), axes=("cost",))]
    assert hypervolume_shares(plans) == pytest.approx([1, 0.1 / 1.1])


def test_a_standing_sums_up_the_seeds_and_names_the_typical_one():
    seeds = [front((100, 10)), front((130, 40)), front((110, 20))]
    found = standings({"one": seeds, "other": [front((90, 5), served=2)]})
    assert found["one"].best == {"cost": (100, 110, 130), "co2": (10, 20, 40)}
    assert (found["one"].typical, found["one"].hypervolume.most) == (2, 1)
    assert (found["other"].unassigned.median, found["other"].shares) == (2, (0,))


def test_the_median_over_time_begins_once_every_run_has_a_plan():
    runs = [[(0.1, 50), (2, 30)], [(1, 60), (3, 20)], [(0.5, 40)], []]
    assert median_over_time(runs) == [(1, 50), (2, 40), (3, 30)]


def test_the_difference_names_its_baseline_and_both_ends():
    assert front_difference(front((110, 30), (150, 5)), front((100, 40), (120, 20)), "today") == (
        "Against today, the cheapest plan has 10% more cost (10.00) "
        "and the greenest plan has 75% less CO2 (15.0 kg)."
    )


def test_a_saving_that_comes_from_serving_fewer_orders_is_not_called_one():
    sentence = front_difference(front((75, 20), served=2), front((100, 40)), "today")
    assert "it serves 2 orders fewer, so the totals are not like for like" in sentence
    assert sentence.endswith("For each order served, that is 50% more cost and the same CO2.")


def test_the_free_saving_counts_only_plans_that_cost_no_more():
    found, own = front((90, 38), (100, 30), (120, 5)), front((100, 40), (80, 50)).plans
    assert free_saving(found, own[0], "ours").endswith("the greenest has 25% less CO2 (10.0 kg).")
    assert free_saving(found, own[1], "ours") == "Every plan found costs more than ours."
