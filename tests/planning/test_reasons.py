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
from tests.days import plain_day, rules_day, with_one_way_roads, with_roads_closed, with_traffic
from tests.planning.remedy_reader import after_remedy, after_steps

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
    "No suitable vehicle: .* cool from D, but it carries 400 of 500 kg": line_day(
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
    "Fleet full: .* no place": line_day(replace(VAN, count=1, max_km=125), y=-60, x=0),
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
    assert [entry.order for entry in found.orders] == ["X"] * (words in KNOWN_BEFOREHAND)
    assert all(re.match(words, entry.reason) for entry in found.impossible)
    assert found.doubtful == ()


def test_an_order_behind_another_stop_is_not_called_impossible():
    day = with_roads_closed(line_day(), [("D", "X"), ("X", "A")])
    found = precheck(day)
    assert (found.impossible, [entry.order for entry in found.doubtful]) == ((), ["X"])
    assert quick_plan(day).routes[0].orders == ("A", "X")


def test_an_order_that_a_stopped_search_left_out_is_said_to_fit():
    day = line_day(weight_kg=500)
    (entry,) = Reasons(day).explained(evaluate_plan(day, [Route("van", "D", ("A",))])).unassigned
    assert entry.reason == "Not placed yet: an idle van could take it from D."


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
    left_out = quick_plan(day).unassigned
    (more,) = {int(re.search(r"would fill (\d+)", entry.remedy)[1]) for entry in left_out}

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
    day = with_one_way_roads(hard_day(seed)) if seed % 2 else hard_day(seed)
    expected = {
        name
        for name in day.order_by_id
        if all(evaluate_plan(day, [trip]).faults for trip in lone_trips(day, name))
    }
    assert {entry.order for entry in precheck(day).orders} == expected
    assert 0 < len(expected) < len(day.orders)


def test_under_traffic_no_flagged_order_has_a_lone_trip():
    day = with_traffic(hard_day(0))
    flagged = precheck(day).impossible
    assert len(flagged) > len(precheck(hard_day(0)).impossible)
    for entry in flagged:
        assert all(evaluate_plan(day, [trip]).faults for trip in lone_trips(day, entry.order))


@pytest.mark.parametrize("seed", range(6))
def test_every_remedy_makes_room_beside_the_routes_that_there_are(seed):
    day = (lambda day: day, with_traffic, with_one_way_roads)[seed % 3](hard_day(seed))
    plan = quick_plan(day)
    assert len(plan.unassigned) > 10
    for entry in plan.unassigned:
        mended = after_remedy(day, entry)
        trips = (t for t in lone_trips(mended, entry.order) if not evaluate_route(mended, t).faults)
        assert any(not evaluate_plan(mended, [*plan.routes, t]).faults for t in trips), entry
