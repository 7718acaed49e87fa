from dataclasses import replace
from math import inf

import numpy as np
import pytest

from mdgvrp_core.model.day import Depot, Order
from mdgvrp_core.model.legs import distance_source, road
from mdgvrp_core.model.plan import Route, Trip
from mdgvrp_core.roads import cache, osrm
from mdgvrp_core.roads.measure import on_estimates, with_roads
from mdgvrp_core.roads.servers import ServerError
from mdgvrp_core.roads.streets import street_lines
from mdgvrp_core.roads.warnings import road_warnings
from tests.days import plain_day, with_one_way_roads, with_roads_closed
from tests.servers import GridOsrm, free_port, grid_metres

LATE = Order(id="late", x=-1.5, y=52.5)


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    monkeypatch.setattr(osrm, "PAUSES_SECONDS", (0, 0))


def naming(url, day=None):
    day = day or plain_day()
    return replace(day, settings=replace(day.settings, osrm_url=url))


def point(site):
    return site.x, site.y


def assert_on_the_grid(day):
    points = [point(site) for site in (*day.depots, *day.orders)]
    metres = np.array([[grid_metres(origin, target) for target in points] for origin in points])
    np.testing.assert_allclose(day.road_table.km, metres / 1000, rtol=1e-6)
    np.testing.assert_allclose(day.road_table.minutes, metres / 15 / 60, atol=0.002)


@pytest.mark.parametrize(("orders", "limit"), [(0, 100), (12, 100), (12, 3), (130, 100), (130, 40)])
def test_every_leg_is_the_servers_whatever_its_table_limit(orders, limit):
    shares = []
    with GridOsrm(limit) as server:
        day = with_roads(naming(server.url, plain_day(orders)), shares.append)
    assert_on_the_grid(day)
    assert server.cells <= (orders + 2) ** 2
    assert distance_source(day) == f"real roads (OSRM at {server.url})"
    assert shares == sorted(shares) and len(shares) == (4 if orders > 100 else 1)


def test_a_day_without_a_server_is_left_alone():
    day = with_one_way_roads(plain_day())
    assert with_roads(day) is day


def test_the_cache_answers_for_the_same_places_under_other_ids_and_in_any_order():
    with GridOsrm() as server:
        day = naming(server.url, plain_day(130))
        with_roads(day)
    renamed = tuple(replace(order, id=f"new {order.id}") for order in day.orders[::-2])
    assert_on_the_grid(with_roads(replace(day, orders=renamed)))


def test_only_added_and_moved_orders_are_measured_again(routing):
    day = with_roads(naming(routing.url, plain_day(250)))
    cache.forget(routing.url)
    assert with_roads(day) is day
    routing.cells = 0
    moved = replace(day.orders[0], x=-1.41)
    assert_on_the_grid(with_roads(replace(day, orders=(moved, *day.orders[2:], LATE))))
    assert routing.cells < 252**2 / 15


def test_the_planners_own_legs_stand_and_the_server_fills_their_gaps(routing):
    own = with_one_way_roads(plain_day())
    day = with_roads(naming(routing.url, own))
    listed = ~np.isnan(own.road_table.km) & ~np.eye(14, dtype=bool)
    served = with_roads(naming(routing.url)).road_table.km
    assert np.array_equal(day.road_table.km, np.where(listed, own.road_table.km, served))
    assert distance_source(day).startswith("distances.csv, and real roads")


def test_an_order_behind_a_closed_leg_is_not_called_unreachable(routing):
    own = with_roads_closed(plain_day(), [(depot, "C0") for depot in ("west", "east")])
    day = with_roads(naming(routing.url, own))
    assert road(day, day.depots[0], day.orders[0]) == (inf, inf)
    assert road_warnings(day) == []


def test_far_and_unreachable_orders_are_named(routing):
    day = naming(routing.url)
    island, field, abroad, lost, *rest = day.orders
    routing.islands, routing.unsnappable = {point(island)}, {point(lost)}
    routing.metres_off_road = {point(field): 1400, point(abroad): 250_000}
    day = with_roads(replace(with_roads(day), orders=(*day.orders, LATE)))
    assert road_warnings(day) == [
        "Order C0 cannot be reached by road from any depot. Check its coordinates.",
        "Order C1 is 1.4 km from the nearest road; its distances end at that road.",
        "Order C2 is 250 km from the nearest road on the server's map, so it counts as having no "
        "road. Check its coordinates, or use a larger map.",
        "Order C3 has no road near it on the server's map. Check its coordinates.",
    ]
    for origin in (day.depots[0], LATE):
        assert [road(day, origin, order) for order in (island, abroad, lost)] == [(inf, inf)] * 3
        assert all(road(day, origin, order)[0] < inf for order in (field, *rest))


def test_a_map_of_somewhere_else_is_refused(routing):
    day = naming(routing.url)
    routing.metres_off_road = {point(depot): 900_000 for depot in day.depots}
    with pytest.raises(ServerError, match="does not cover this day"):
        with_roads(day)


def test_a_few_metres_in_no_time_are_not_driven_at_infinite_speed(routing):
    twin = replace(LATE, id="twin", x=LATE.x + 5e-6)
    day = with_roads(naming(routing.url, replace(plain_day(), orders=(LATE, twin))))
    km, minutes = road(day, LATE, twin)
    assert 0 < 60 * km / minutes < 201


@pytest.mark.parametrize("faults", [[503, 429], ["drop", 500], ["hang"], [414]])
def test_passing_faults_are_ridden_out(routing, faults, monkeypatch):
    monkeypatch.setattr(osrm, "ANSWER_SECONDS", 0.5 if "hang" in faults else 30)
    routing.faults = list(faults)
    assert_on_the_grid(with_roads(naming(routing.url)))


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (503, "busy or broken"),
        ("drop", "cannot be reached"),
        ("hang", "did not answer in time"),
        (404, "does not answer as OSRM does"),
        (b"[1, 2", "does not answer as OSRM does"),
        (b'{"code": "Ok", "durations": [[0]]}', "sent no table"),
        (
            b'{"code":"Ok","durations":[[0]],"distances":[[0]],"sources":[],"destinations":[]}',
            "sent no",
        ),
        (b'{"code": "InvalidOptions", "message": "Bad"}', "InvalidOptions: Bad"),
        (b'{"code": "TooBig"}', "TooBig"),
    ],
)
def test_a_failing_server_is_reported_and_nothing_is_estimated(
    routing, fault, message, monkeypatch
):
    monkeypatch.setattr(osrm, "ANSWER_SECONDS", 0.05 if fault == "hang" else 30)
    routing.faults = [fault] * 20
    with pytest.raises(ServerError, match=message):
        with_roads(naming(routing.url))


def test_after_a_failure_only_the_missing_blocks_are_fetched(routing):
    day = naming(routing.url, plain_day(130))
    routing.faults = [None, None, 404]
    with pytest.raises(ServerError):
        with_roads(day)
    assert_on_the_grid(with_roads(day))
    assert routing.cells == 132**2


def test_an_order_added_while_the_server_is_down_is_estimated_only_by_choice():
    with GridOsrm() as server:
        day = with_roads(naming(server.url))
    moved = replace(day.orders[0], x=-1.41)
    day = replace(day, orders=(moved, *day.orders[1:], LATE))
    with pytest.raises(ServerError, match="cannot be reached"):
        with_roads(day)
    chosen, depot = on_estimates(day), day.depots[0]
    assert distance_source(chosen).endswith("; new places estimated")
    assert road(chosen, depot, moved) == road(plain_day(), depot, moved)
    assert road(chosen, depot, day.orders[1]) == road(day, depot, day.orders[1])
    assert with_roads(chosen) is chosen


@pytest.mark.parametrize("url", ["127.0.0.1:5000", "file:///tmp", "http://127.0.0.1:x", "http://"])
def test_an_address_that_is_no_url_is_refused(url):
    with pytest.raises(ServerError, match="osrm_url must be"):
        with_roads(naming(url))


def test_a_password_stays_out_of_results_and_messages(routing):
    day = with_roads(naming(routing.url.replace("//", "//me:secret@")))
    assert distance_source(day) == f"real roads (OSRM at {routing.url})"
    with pytest.raises(ServerError) as failure:
        with_roads(naming(f"http://me:secret@127.0.0.1:{free_port()}"))
    assert "secret" not in str(failure.value)


def test_when_served_to_others_only_the_operators_server_is_asked(routing, monkeypatch):
    monkeypatch.setenv("MDGVRP_SHARED", "1")
    with GridOsrm() as users_own:
        with pytest.raises(ServerError, match="only the operator"):
            with_roads(naming(users_own.url))
        monkeypatch.setenv("MDGVRP_OSRM_URL", routing.url)
        day = with_roads(naming(users_own.url))
        assert next(street_lines(day, [Route("van", "west", ("C0",))]))
    assert not users_own.requests
    assert routing.url in distance_source(day)


def test_a_damaged_or_unwritable_cache_only_costs_time(routing, monkeypatch):
    path = cache.cache_folder() / cache.FILE_NAME
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"not a database" * 100)
    assert_on_the_grid(with_roads(naming(routing.url)))
    assert cache.questions(routing.url, "table")
    monkeypatch.setenv("MDGVRP_ROADS_CACHE", str(path / "under a file"))
    assert_on_the_grid(with_roads(naming(routing.url)))


def test_the_cache_drops_what_is_old_and_keeps_to_its_size(monkeypatch):
    monkeypatch.setitem(cache.KEEP_DAYS, "street", -1)
    cache.keep("server", "street", b"stale", b"line")
    assert cache.recall("server", "street", b"stale") is None
    monkeypatch.setattr(cache, "MOST_BYTES", 1_500_000)
    for number in range(200):
        cache.keep("server", "table", bytes([number]), bytes(10_000))
    assert cache.questions("server", "table") == [bytes([number]) for number in range(100, 200)]


def test_street_lines_pass_every_stop_and_come_from_the_cache_the_second_time():
    with GridOsrm(limit=4) as server:
        day = naming(server.url)
        server.islands = {point(day.orders[0])}
        routes = [Route("van", "west", tuple(day.order_by_id)[1:]), Route("van", "east", ("C0",))]
        line, no_road = street_lines(day, routes)
    stops = [point(site) for site in (day.depots[0], *day.orders[1:], day.depots[0])]
    bends = iter(line)
    assert all(stop in bends for stop in stops) and len(line) > len(stops)
    assert no_road is None
    assert list(street_lines(day, routes)) == [line, None]


def test_a_street_line_runs_from_the_start_by_each_reload_to_the_end():
    with GridOsrm() as server:
        day, home = naming(server.url), Depot(id="home", x=-1.55, y=52.42, loads=False)
        van = replace(day.vehicle_by_id["van"], start_at="home", end_at="east", max_trips=2)
        day = replace(day, depots=(*day.depots, home), vehicles=(van,))
        route = Route("van", "west", ()).with_trips([Trip("west", ("C0",)), Trip("west", ("C1",))])
        (line,) = street_lines(day, [route])
    sites = {**day.depot_by_id, **day.order_by_id}
    stops, bends = [point(sites[name]) for name in ("home", "C0", "west", "C1", "east")], iter(line)
    assert all(stop in bends for stop in stops) and (line[0], line[-1]) == (stops[0], stops[-1])
