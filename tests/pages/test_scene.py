from dataclasses import replace

from mdgvrp_core.export.drawing import route_colour
from mdgvrp_core.model.evaluate import evaluate_plan, evaluate_route
from mdgvrp_core.model.plan import Route
from pages.parts.scene import scene
from tests.days import plain_day
from tests.handouts import two_trips_handout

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


def working_scene(**options):
    handout = two_trips_handout()
    return scene(handout.day, handout.plan, handout.schedules, **options)


def test_a_route_alone_shows_where_it_starts_loads_and_reloads():
    west, east, home = working_scene(only=0)["depots"]
    assert (west["text"], home["home"]) == (["west", "Depot"], True)
    assert east["text"][-1] == "09:00–09:20 route 1 loads trip 2"


def test_later_trips_pick_ups_and_breaks_are_marked():
    (route,) = working_scene()["routes"]
    first, second = route["trips"]
    assert not first["dashes"] and second["dashes"]
    assert route["line"][second["start"]] == (30_000, 0)
    assert [stop.get("collects", False) for stop in route["stops"]] == [False, True, True, False]
    assert [(rest["at"], rest["text"][0]) for rest in route["breaks"]] == [
        ((40_000, 0), "Lunch break, 30 min")
    ]


def test_reloads_and_breaks_find_their_places_on_the_streets():
    out, back = [(x, 1) for x in range(-10, 90)], [(x, -2) for x in range(90, -11, -1)]
    (route,) = working_scene(streets=[out + back])["routes"]
    assert route["line"][route["trips"][1]["start"]] == (30_000, 1000)
    assert route["breaks"][0]["at"] == (40_000, -2000)
