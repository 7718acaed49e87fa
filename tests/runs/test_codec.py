import json
from dataclasses import replace
from math import inf

import pytest

from mdgvrp_core.model.plan import Route, Step
from mdgvrp_core.runs.codec import day_from_files, day_to_files, from_plain, to_json
from mdgvrp_core.runs.records import Request
from tests.days import plain_day, rules_day, with_cruise_options, with_one_way_roads, with_traffic
from tests.working_days import working_day


@pytest.mark.parametrize(
    "day",
    [
        plain_day(0),
        replace(rules_day(), name="Müller 配送", geographic=False),
        with_one_way_roads(with_traffic(with_cruise_options(rules_day()))),
        *(working_day(seed=seed) for seed in range(3)),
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


def test_reloads_breaks_and_a_chosen_end_are_part_of_a_route_and_are_stored():
    plain = Route("van", "west", ("a", "b"), 480.0)
    between = [Step("break", "", 700.125, 45.0), Step("reload", "east")]
    route = plain.with_steps([Step("order", "a"), *between, Step("order", "b")])
    ended = plain.with_steps([*plain.steps, Step("end", "east")])
    assert route.orders == plain.orders and len({route, plain, ended}) == 3
    request = Request(keep=(route, plain, ended))
    assert from_plain(json.loads(to_json(request)), Request) == request
