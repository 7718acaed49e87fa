import json
from dataclasses import replace
from pathlib import Path

import pytest

from mdgvrp_core.export.plans_json import read_plans, write_plans
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.plan import Route
from tests.days import plain_day
from tests.handouts import (
    day_named,
    handout_of,
    overloaded_handout,
    random_handout,
    small_result,
    two_trips_handout,
)

FORMAT_1 = Path(__file__).with_name("plans_format_1.json")  # as released: never write it again


def test_a_result_comes_back_exactly():
    result = small_result(day_named('Zoë 東 "\\\n'))
    result = replace(result, axes=("km", "balance"), seed=7, details={"gap": [0.1, None]})
    for chosen in result.plans:
        assert read_plans(write_plans(result, chosen), result.day) == (result, chosen)


def test_an_edited_plan_is_the_chosen_one_and_does_not_join_the_front():
    handout = overloaded_handout()
    data = write_plans(handout.result, handout.plan)
    document = json.loads(data)
    chosen = document["plans"][document["chosen"]]
    assert chosen["edited"] and chosen["faults"][0]["rule"] == "weight"
    costs = [plan["cost"] for plan in document["plans"]]
    assert costs == sorted(costs)
    assert read_plans(data, handout.day) == (handout.result, handout.plan)


def test_repeatable_bytes_hold_no_timings():
    fast, slow = (replace(small_result(), details={"timing": seconds}) for seconds in (1, 2))
    assert write_plans(fast) != write_plans(slow)
    assert write_plans(fast, repeatable=True) == write_plans(slow, repeatable=True)


def test_it_says_where_the_distances_came_from():
    assert json.loads(write_plans(small_result()))["distances"].startswith("estimated")


def test_the_file_of_the_first_release_opens():
    result, chosen = read_plans(FORMAT_1.read_bytes(), plain_day(5))
    assert len(result.plans) == 3 and result.axes == ("cost", "co2")
    assert result.plans[1].routes[1] == Route("e-van", "west", ("C2", "C3"), 480.0, None)
    assert result.plans[1].unassigned[0].order == "C4"
    assert chosen not in result.plans and chosen.faults[0].rule == "weight"


def test_a_newer_format_is_refused_whatever_it_holds():
    with pytest.raises(UserError, match=r"format 2.*Upgrade"):
        read_plans(b'{"format": 2}', plain_day())


def test_a_file_of_another_day_is_refused():
    with pytest.raises(UserError, match=r"another day.*C3"):
        read_plans(FORMAT_1.read_bytes(), plain_day(3))


@pytest.mark.parametrize(
    "data", [b"", b"[]", b"\xff\xfe\x00", b'{"format": "1"}', b'{"format": 1, "plans": [3]}']
)
def test_a_damaged_file_is_called_damaged(data):
    with pytest.raises(UserError, match="damaged"):
        read_plans(data, plain_day())


def written_route(handout):
    return json.loads(write_plans(handout.result))["plans"][0]["routes"][0]


def test_a_route_that_only_visits_orders_has_neither_steps_nor_an_end():
    route = json.loads(write_plans(small_result()))["plans"][0]["routes"][0]
    assert list(route) == ["vehicle", "depot", "depart_min", "cruise_kmh", "orders"]


def test_a_working_day_has_its_steps_in_driving_order_and_its_end():
    route = written_route(two_trips_handout())
    assert (route["orders"], route["end"]) == (["A", "B", "C", "D"], "home")
    assert route["steps"] == [
        {"kind": "order", "id": "A"},
        {"kind": "order", "id": "B"},
        {"kind": "reload", "id": "east"},
        {"kind": "order", "id": "C"},
        {"kind": "order", "id": "D"},
        {"kind": "break", "start_min": 690, "minutes": 30},
    ]


@pytest.mark.parametrize(
    ("changes", "end"),
    [({"end_at": "any"}, "east"), ({"end_at": None}, "west"), ({"returns": False}, None)],
)
def test_the_end_is_where_the_vehicle_ends(changes, end):
    assert written_route(two_trips_handout(**changes))["end"] == end


def test_a_single_trip_that_ends_elsewhere_says_so():
    handout = handout_of(two_trips_handout(lunch_min=0).day, [Route("van", "west", ("A",))])
    route = written_route(handout)
    assert (route["steps"], route["end"]) == ([{"kind": "order", "id": "A"}], "home")
    assert read_plans(write_plans(handout.result), handout.day)[1] == handout.plan


@pytest.mark.parametrize("seed", range(12))
def test_working_days_come_back_exactly(seed):
    handout = random_handout(seed)
    assert read_plans(write_plans(handout.result), handout.day) == (handout.result, handout.plan)


@pytest.mark.parametrize(
    ("written", "changed", "message"),
    [
        (b'"id":"east"', b'"id":"north"', "another day.*depot north"),
        (b'"end":"home"', b'"end":"north"', "another day.*depot north"),
        (b'"kind":"reload"', b'"kind":"nap"', "damaged"),
        (b'{"kind":"order","id":"A"},', b"", "damaged"),
    ],
)
def test_steps_that_cannot_be_driven_are_refused(written, changed, message):
    handout = two_trips_handout()
    with pytest.raises(UserError, match=message):
        read_plans(write_plans(handout.result).replace(written, changed), handout.day)
