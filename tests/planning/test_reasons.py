"""A reason must be true: each remedy is followed as it is written, and the order is then served."""

import random
import re
from dataclasses import replace
from math import inf

import pytest

from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.evaluate import evaluate_plan, evaluate_route
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.settings import Settings
from mdgvrp_core.model.traffic import Traffic
from mdgvrp_core.planning.reasons.explain import Reasons
from mdgvrp_core.planning.reasons.precheck import precheck
from mdgvrp_core.planning.solve import solve
from tests.days import plain_day, rules_day, with_roads_closed, with_traffic
from tests.planning.remedy_reader import after_alternative, after_remedy, after_steps

VAN = Vehicle(id="van", count=2, capacity_kg=1000, capacity_m3=8, shift_start=480)
COLD, TAIL = frozenset({"cold"}), frozenset({"tail"})


def line_day(*vehicles, depot=None, **odd):
    """The order X is 60 km and 60 minutes from the depot; A, which matters more, is on the way."""
    first = Order(id="A", x=10, y=0, weight_kg=700, volume_m3=5, quantities={"keg": 6}, priority=9)
    return Day(
        depots=(Depot(id="D", x=0, y=0, **depot or {}),),
        orders=(first, Order(id="X", **{"x": 60, "y": 0} | odd)),
        vehicles=vehicles or (VAN,),
        geographic=False,
        settings=Settings(town_kmh=60, open_kmh=60),
    )


def quick_plan(day):
    return solve(day, iterations=300, threads=1, axes=("cost",)).plans[0]


KNOWN_BEFOREHAND = {
    "Too heavy: it weighs 1,200 kg, and the largest vehicle carries 1,000": line_day(
        weight_kg=1200
    ),
    "Too bulky: it takes 8.2 m³, and the largest vehicle holds 8": line_day(volume_m3=8.21),
    "Skill missing: it needs cold, which no vehicle has": line_day(skills=COLD),
    "No suitable vehicle: .* it lacks tail": line_day(
        replace(VAN, skills=COLD), replace(VAN, id="lift", skills=TAIL), skills=COLD | TAIL
    ),
    "No suitable vehicle: .* cool from D, but it would carry 500 kg with a limit of 400": line_day(
        VAN, replace(VAN, id="cool", capacity_kg=400, skills=COLD), weight_kg=500, skills=COLD
    ),
    "Window out of reach: .* at 09:00 and the window closes at 08:30": line_day(latest=510),
    "Window out of reach: .* at 10:00": replace(line_day(latest=570), traffic=Traffic(((0, 0.5),))),
    "Out of range: .* 120 km with a limit of 100": line_day(replace(VAN, max_km=100)),
    "Out of hours: .* 2.5 h with a limit of 2": line_day(replace(VAN, max_hours=2), service_min=30),
    "Out of hours: .* its shift ends at 09:30": line_day(replace(VAN, shift_end=570)),
    "Out of hours: .* 13:00 and D closes at 12:30": line_day(depot={"close": 750}, earliest=720),
    "Out of stock: .* 11 of keg and D has 10": line_day(
        depot={"stock": {"keg": 10}}, quantities={"keg": 11}
    ),
    "Depot full: .* 900 kg and D has 800 kg": line_day(depot={"capacity_kg": 800}, weight_kg=900),
    "No road: none leads to it": with_roads_closed(line_day(), [("D", "X"), ("A", "X")]),
    "No road: none leads from it": with_roads_closed(line_day(), [("X", "D"), ("X", "A")]),
}
KNOWN_AFTERWARDS = {
    "Out of stock: .* 5 of keg and D has 4 left": line_day(
        depot={"stock": {"keg": 10}}, quantities={"keg": 5}
    ),
    "Depot full: .* 100 kg of capacity left": line_day(depot={"capacity_kg": 800}, weight_kg=250),
    "Fleet full: .* 300 kg free, 150 kg too little": line_day(replace(VAN, count=1), weight_kg=450),
    "Fleet full: .* 3 m³ free, 1 m³ too little": line_day(replace(VAN, count=1), volume_m3=4),
    "Fleet full: .* max_km. .* 130.9 km with a max_km of 125": line_day(
        replace(VAN, count=1, max_km=125), y=-60, x=0
    ),
}
CASES = KNOWN_BEFOREHAND | KNOWN_AFTERWARDS


@pytest.mark.parametrize("words", CASES)
def test_the_remedy_gets_the_order_served(words):
    day = CASES[words]
    (entry,) = quick_plan(day).unassigned
    assert entry.order == "X"
    assert re.match(words, entry.reason), entry.reason
    assert quick_plan(after_remedy(day, entry)).unassigned == ()


@pytest.mark.parametrize("words", CASES)
def test_the_check_before_a_search_names_just_what_is_certain(words):
    found = precheck(CASES[words])
    assert [entry.order for entry in found.impossible] == ["X"] * (words in KNOWN_BEFOREHAND)
    assert all(re.match(words, entry.reason) for entry in found.impossible)


def test_an_order_behind_another_stop_is_not_called_impossible():
    day = with_roads_closed(line_day(), [("D", "X"), ("X", "A")])
    assert precheck(day).warnings == ()
    assert quick_plan(day).routes[0].orders == ("A", "X")


def test_an_order_that_a_stopped_search_left_out_is_said_to_fit():
    day = line_day(weight_kg=500)
    (entry,) = Reasons(day).explained(evaluate_plan(day, [Route("van", "D", ("A",))])).unassigned
    assert entry.reason == "Not placed yet: an idle van could take it from D."


def left_out(day, *routes):
    plan = evaluate_plan(day, [Route("van", "D", tuple(orders)) for orders in routes])
    assert not plan.faults
    return Reasons(day).explained(plan).unassigned[-1]


ONE_VAN = replace(VAN, count=1)
# Beside A, the order X at (0, 10) makes a route of 34.1 km, with an hour at X.
BINDING = {
    "by max_hours. .* 1.6 h with a max_hours of 1.5": (replace(ONE_VAN, max_hours=1.5), {}),
    "by shift_end. .* 09:35, and its shift_end is 09:30": (replace(ONE_VAN, shift_end=570), {}),
    "by the depot's close. .* 09:35, and D closes at 09:30": (ONE_VAN, {"close": 570}),
    "by max_km and max_hours": (replace(ONE_VAN, max_km=30, max_hours=1.5), {}),
}


@pytest.mark.parametrize("traffic", [None, Traffic(((0, 1.0),))])
@pytest.mark.parametrize("words", BINDING)
def test_a_full_fleet_names_the_limit_and_lifting_it_makes_room(words, traffic):
    vehicle, depot = BINDING[words]
    day = replace(line_day(vehicle, depot=depot, x=0, y=10, service_min=60), traffic=traffic)
    entry = left_out(day, "A")
    assert re.match(f"Fleet full: .*{words}", entry.reason), entry.reason
    assert "it fits on the route of van" in left_out(after_alternative(day, entry), "A").reason


def test_routes_that_are_stopped_by_different_limits_are_counted():
    day = line_day(replace(VAN, max_km=130), x=0, y=10, weight_kg=400)
    day = replace(day, orders=(Order(id="B", x=0, y=-60), *day.orders))
    assert "by capacity_kg on 1 route and max_km on 1 route." in left_out(day, "A", "B").reason


def test_on_a_large_day_the_routes_that_were_not_tried_are_owned_up_to(monkeypatch):
    monkeypatch.setattr("mdgvrp_core.planning.reasons.room.MOST_POSITIONS", 1)
    day = line_day(replace(VAN, count=3, max_km=125), x=0, y=60)
    more = (Order(id="B", x=-10, y=0), Order(id="C", x=0, y=-50))
    reason = left_out(replace(day, orders=(*more, *day.orders)), "A", "B", "C").reason
    assert "by max_km on 2 routes. Not tried: 1 route farther away." in reason


def with_slow_direct_road(day):
    """From the depot to X takes three hours, and the way by A one."""
    day = with_roads_closed(day, [])
    day.road_table.km[0, 2], day.road_table.minutes[0, 2] = 60, 180
    return day


def test_a_window_that_only_a_shortcut_meets_is_not_out_of_reach():
    day = with_slow_direct_road(line_day(ONE_VAN, latest=545, weight_kg=10))
    assert precheck(day).warnings == ()
    assert left_out(day).reason == "Not placed yet: an idle van could take it from D by way of A."
    assert left_out(day, "A").reason == "Not placed yet: it fits on the route of van, after A."


@pytest.mark.parametrize("most_legs", [0, inf])
def test_a_window_that_the_quickest_chain_misses_is_out_of_reach(most_legs, monkeypatch):
    monkeypatch.setattr("mdgvrp_core.planning.reasons.chains.MOST_LEGS", most_legs)
    day = with_slow_direct_road(line_day(VAN, replace(VAN, id="other"), latest=530))
    (entry,) = precheck(day).impossible
    assert re.match("Window out of reach: .* by way of A, but .* at 09:00", entry.reason)
    assert entry.remedy == "Keep the window open until 09:00."


def test_a_night_van_gets_a_window_on_its_own_night():
    night = replace(VAN, shift_start=22 * 60, shift_end=30 * 60)
    assert precheck(line_day(night, earliest=180, latest=240, either_night=True)).impossible == ()


@pytest.mark.parametrize(
    ("shift", "window", "words"),
    [
        ((22, 30), (7, 9), "a shift from 06:00 until 09:00"),
        ((8, 16), (2, 3), "a shift from 01:00 until 04:00"),
        ((8, 16), (26, 27), "a shift from 01:00 the next day until 04:00 the next day"),
    ],
)
def test_a_window_on_the_other_side_of_the_clock_needs_another_shift(shift, window, words):
    van = replace(VAN, shift_start=60 * shift[0], shift_end=60 * shift[1])
    day = line_day(van, earliest=60 * window[0], latest=60 * window[1], service_min=5)
    (entry,) = precheck(day).impossible
    assert entry.remedy == f"Add a vehicle like van at D, with {words}."
    assert precheck(after_remedy(day, entry)).impossible == ()


def test_room_on_a_locked_route_does_not_count():
    day = line_day(replace(VAN, count=1), weight_kg=10)
    result = solve(day, iterations=100, threads=1, keep=[Route("van", "D", ("A",))])
    assert result.plans[0].unassigned[0].reason.endswith("is out and locked.")


def test_shortages_are_given_with_their_amounts():
    depot = {"capacity_kg": 1100, "stock": {"keg": 10}}
    day = line_day(replace(VAN, count=1), depot=depot, weight_kg=450, quantities={"keg": 7})
    amounts = [re.search("which is (.*) short", line)[1] for line in precheck(day).warnings]
    assert amounts == ["150 kg", "50 kg", "3 of keg"]
    assert precheck(rules_day()).warnings == ()


def test_a_day_without_vehicles_is_explained_not_refused():
    day = line_day(replace(VAN, count=0))
    assert quick_plan(day).unassigned == precheck(day).impossible != ()


@pytest.mark.parametrize("supply", [{"stock": {"crate": 12}}, {"capacity_kg": 700}])
def test_the_goods_named_for_all_who_wait_get_them_all_served(supply):
    day = rules_day(24)
    day = replace(day, depots=tuple(replace(depot, **supply) for depot in day.depots))
    plan = quick_plan(day)
    assert len(plan.unassigned) > 3
    joint = {entry.remedy.rpartition(": ")[2] for entry in plan.unassigned}
    for steps in joint:
        day = after_steps(day, None, steps)
    again = solve(day, iterations=3000, threads=1, axes=("cost",), start=plan.routes)
    assert again.plans[0].unassigned == ()


def test_a_full_fleet_says_how_many_vehicles_the_rest_would_fill():
    day = plain_day(40)
    day = replace(day, vehicles=(replace(day.vehicles[0], count=1),))
    waiting = quick_plan(day).unassigned
    (more,) = {int(re.search(r"would fill (\d+)", entry.remedy)[1]) for entry in waiting}

    def with_vans(count):
        return replace(day, vehicles=(replace(day.vehicles[0], count=count),))

    assert quick_plan(with_vans(more)).unassigned
    assert quick_plan(with_vans(more + 1)).unassigned == ()


def hard_day(seed):
    """Depots with different hours and stock, tight vehicles, and orders near every limit."""
    rng, day = random.Random(seed), rules_day(40, seed)
    depots = tuple(
        replace(
            day.depots[i % 2],
            id=("west", "east", "north", "south", "mid")[i],
            x=rng.uniform(-2.5, -0.5),
            open=rng.randint(360, 560),
            close=rng.randint(660, 900),
            stock={"crate": rng.randint(3, 25)},
        )
        for i in range(5)
    )
    fleet = tuple(
        replace(v, count=1, max_km=rng.randint(30, 90), max_hours=rng.choice([1.2, 2, inf]))
        for v in day.vehicles
    )
    orders = tuple(
        replace(
            o,
            weight_kg=rng.choice([1, 1, 6]) * o.weight_kg,
            latest=o.earliest + rng.randint(0, 500),
        )
        for o in day.orders
    )
    return replace(day, depots=depots, vehicles=fleet, orders=orders)


def lone_trips(day, order):
    return [Route(v.id, d.id, (order,)) for v in day.vehicles for d in day.depots_of(v)]


@pytest.mark.parametrize("seed", range(6))
def test_the_check_flags_exactly_the_orders_without_a_lone_trip(seed):
    day = hard_day(seed)
    expected = {
        name
        for name in day.order_by_id
        if all(evaluate_plan(day, [trip]).faults for trip in lone_trips(day, name))
    }
    assert {entry.order for entry in precheck(day).impossible} == expected
    assert 0 < len(expected) < len(day.orders)


def test_under_traffic_no_flagged_order_has_a_lone_trip():
    day = with_traffic(hard_day(0))
    flagged = precheck(day).impossible
    assert len(flagged) > len(precheck(hard_day(0)).impossible)
    for entry in flagged:
        assert all(evaluate_plan(day, [trip]).faults for trip in lone_trips(day, entry.order))


@pytest.mark.parametrize("seed", range(4))
def test_every_remedy_makes_room_beside_the_routes_that_there_are(seed):
    day = with_traffic(hard_day(seed)) if seed % 2 else hard_day(seed)
    plan = quick_plan(day)
    assert len(plan.unassigned) > 10
    for entry in plan.unassigned:
        mended = after_remedy(day, entry)
        trips = (t for t in lone_trips(mended, entry.order) if not evaluate_route(mended, t).faults)
        assert any(not evaluate_plan(mended, [*plan.routes, t]).faults for t in trips), entry
