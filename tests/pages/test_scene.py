from dataclasses import replace

from mdgvrp_core.export.drawing import route_colour
from mdgvrp_core.model.evaluate import evaluate_plan, evaluate_route
from mdgvrp_core.model.plan import Route
from pages.parts.scene import scene
from tests.days import plain_day

DAY = plain_day(4)
PLAN = evaluate_plan(DAY, [Route("van", "west", ("C0", "C1")), Route("van", "east", ("C2",))])
SCHEDULES = [evaluate_route(DAY, route) for route in PLAN.routes]


def test_a_route_alone_keeps_its_colour_and_only_its_depot():
    drawn = scene(DAY, PLAN, SCHEDULES, only=1)
    assert [route["colour"] for route in drawn["routes"]] == [route_colour(1)]
    assert ([depot["text"][0] for depot in drawn["depots"]], drawn["loose"]) == (["east"], [])


def test_a_route_follows_its_streets_where_they_are_known():
    street = [(-1.8, 52.5), (-1.7, 52.55)]
    along, straight = scene(DAY, PLAN, SCHEDULES, streets=[street, None])["routes"]
    assert along["line"] == street
    assert straight["line"] == [(-1.3, 52.6), (DAY.orders[2].x, DAY.orders[2].y), (-1.3, 52.6)]


def test_a_day_across_the_date_line_stays_in_one_piece():
    depot, order = replace(DAY.depots[0], x=179.9), replace(DAY.orders[0], x=-179.9)
    day = replace(DAY, depots=(depot,), orders=(order,))
    assert scene(day, None, [])["loose"][0]["at"][0] == 180.1
