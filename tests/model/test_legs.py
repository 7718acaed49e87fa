from dataclasses import replace

from geopy.distance import great_circle
from pytest import approx

from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.day import Order
from mdgvrp_core.model.legs import road
from tests.days import plain_day, with_roads_closed


def test_an_estimate_is_the_great_circle_with_a_detour_slow_at_first():
    day = plain_day()
    for order in (*day.orders, Order(id="across the date line", x=179.5, y=-16.5)):
        depot = day.depots[0]
        km = 1.3 * great_circle((depot.y, depot.x), (order.y, order.x)).km
        minutes = 2 * min(km, 4) + max(0, km - 4) * 60 / 70
        assert road(day, depot, order) == approx((km, minutes), rel=1e-6)


def test_a_plane_has_no_detour():
    day = replace(plain_day(), geographic=False)
    assert road(day, Order(id="a", x=0, y=0), Order(id="b", x=1.5, y=2)) == (2.5, 5)


def test_a_table_holds_one_way_and_its_gaps_are_estimated():
    estimated = plain_day()
    day = with_roads_closed(estimated, [])
    west, east = day.depots
    day.road_table.km[0, 1] = 74
    assert road(day, west, east) == approx((74, 8 + 60))
    day.road_table.minutes[0, 1] = 50
    assert road(day, west, east) == (74, 50)
    assert road(day, east, west) == road(estimated, east, west)


def test_an_order_does_not_borrow_the_roads_of_a_depot_with_its_id():
    day = with_roads_closed(plain_day(), [("west", "east")])
    assert road(day, Order(id="west", x=-1.5, y=52.5), day.depots[1])[0] < 50


def test_the_clock_runs_on_past_midnight():
    assert [clock(minutes) for minutes in (59.6, 1560, float("inf"))] == ["01:00", "26:00", ""]
