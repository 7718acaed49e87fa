from dataclasses import replace
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdgvrp_core.model.front import pareto_front, pick_index
from mdgvrp_core.model.plan import Plan, Unassigned
from mdgvrp_core.model.result import Result
from tests.days import plain_day

AXES = ("cost", "co2")
DAY = plain_day(3)
clouds = st.lists(st.tuples(st.integers(1, 30), st.integers(1, 30)), min_size=1, max_size=30)


def plan(cost, co2_kg, *left_out):
    unassigned = tuple(Unassigned(name, "") for name in left_out)
    rest = dict.fromkeys(("km", "hours", "balance_km", "revenue"), 0.0)
    return Plan(routes=(), unassigned=unassigned, cost=cost, co2_kg=co2_kg, **rest)


def front_of(points):
    return pareto_front(DAY, [plan(*point) for point in points], AXES)


@given(clouds)
def test_the_front_is_every_point_that_no_other_beats_once_each(points):
    def beaten(point):
        return any(
            other != point and other[0] <= point[0] and other[1] <= point[1] for other in points
        )

    expected = sorted({point for point in points if not beaten(point)})
    assert [(kept.cost, kept.co2_kg) for kept in front_of(points)] == expected


def test_rounding_alone_makes_no_second_plan():
    assert len(front_of([(100, 50), (100 + 1e-10, 50 - 1e-10)])) == 1


def test_a_single_axis_gives_its_best_plan():
    plans = [plan(5, 3), plan(4, 3), plan(1, 9)]
    assert pareto_front(DAY, plans, ("co2",)) == (plans[1],)


def test_priority_ranks_before_revenue_and_revenue_before_cost():
    first, second, third = DAY.orders
    orders = replace(first, priority=2), replace(second, revenue=90), replace(third, revenue=10)
    plans = [plan(1, 1, "C0"), plan(2, 2, "C1"), plan(9, 9, "C2")]
    day = replace(DAY, orders=orders)
    assert pareto_front(day, plans[:2], AXES) == (plans[1],)
    assert pareto_front(day, plans, AXES) == (plans[2],)


@given(clouds)
def test_the_sliders_reach_every_plan(points):
    front = front_of(points)
    cheapest, greenest = front[0], front[-1]
    for index, wanted in enumerate(front):
        a = (wanted.cost - cheapest.cost) / (greenest.cost - cheapest.cost or 1)
        b = (wanted.co2_kg - greenest.co2_kg) / (cheapest.co2_kg - greenest.co2_kg or 1)
        assert pick_index(front, AXES, alpha=b, beta=a) == index


def test_a_weighted_sum_misses_the_dent_that_the_default_reaches():
    result = Result(day=DAY, plans=front_of([(0, 10), (6, 6), (10, 0)]))
    assert result.pick(0.5, 0.5).cost == 6
    assert {result.pick(step / 20, 1 - step / 20, p=1).cost for step in range(21)} == {0, 10}


@given(clouds, st.sampled_from([1, 2, inf]))
def test_more_weight_on_co2_never_picks_more_co2(points, p):
    front = front_of(points)
    picks = [pick_index(front, AXES, 1 - step / 10, step / 10, p) for step in range(11)]
    assert picks == sorted(picks)
    assert (picks[0], picks[-1]) == (0, len(front) - 1)


def test_a_tie_goes_to_the_lower_sum():
    front = front_of([(0, 10), (4, 5), (5, 1), (10, 0)])
    assert front[pick_index(front, AXES, 1, 1)].cost == 5


@pytest.mark.parametrize("weights", [(-1, 1, inf), (1, float("nan"), inf), (1, 1, 0.5)])
def test_weights_out_of_range_are_refused(weights):
    with pytest.raises(ValueError, match="or more"):
        pick_index([plan(1, 1)], AXES, *weights)
