import json
from dataclasses import replace
from math import inf

import pytest

from mdgvrp_core.model.plan import Route, Step
from mdgvrp_core.runs.codec import day_from_files, day_to_files, from_plain, to_json
from mdgvrp_core.runs.records import Request
from tests.days import plain_day, rules_day, with_cruise_options, with_one_way_roads, with_traffic


@pytest.mark.parametrize(
    "day",
    [
        plain_day(0),
        replace(rules_day(), name="Müller 配送", geographic=False),
        with_one_way_roads(with_traffic(with_cruise_options(rules_day()))),
    ],
)
def test_a_day_comes_back_exactly(day):
    back = day_from_files(day_to_files(day))
    assert (back, back.name) == (day, day.name)


def test_a_road_table_remembers_its_origin():
    day = with_one_way_roads(plain_day(1))
    places = ((-1.8, 52.5, 0.0), (-1.3, 52.6, 0.2), (-1.5, 52.4, inf))
    day = replace(
        day, road_table=replace(day.road_table, server="http://127.0.0.1:1", places=places)
    )
    table = day_from_files(day_to_files(day)).road_table
    assert (table.source, table.server, table.places) == (
        "distances.csv",
        "http://127.0.0.1:1",
        places,
    )


def test_steps_that_the_orders_do_not_imply_are_part_of_a_route_and_are_stored():
    plain = Route("van", "west", ("a", "b"))
    route = plain.with_steps([Step("order", "a"), Step("end", "east"), Step("order", "b")])
    assert route.orders == plain.orders and route != plain and route.content != plain.content
    assert replace(route, depart_min=60).steps == route.steps
    assert route.with_order("c", 1).without({"a"}).steps[:2] == (("end", "east"), ("order", "c"))
    assert replace(route, orders=("b",)) == replace(plain, orders=("b",))
    request = Request(keep=(route, plain))
    assert from_plain(json.loads(to_json(request)), Request) == request
