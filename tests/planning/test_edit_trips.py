"""Edits to routes with trips, pairs and breaks."""

import random
from dataclasses import replace
from itertools import combinations_with_replacement

import pytest
from pytest import approx

from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Route, Step, Trip
from mdgvrp_core.model.settings import Settings
from mdgvrp_core.planning.changes import reloads
from mdgvrp_core.planning.changes.edits import TAKEN_OFF, Editor
from mdgvrp_core.planning.changes.places import best_places, best_position
from tests.working_days import random_mix, random_trips

PLACES = {"A": 10, "B": 20, "C": 45, "D": 60, "E": 70, "P": 15, "Q": 65}


def road_day(orders=(), **van):
    """A straight road with a depot at 0 and at 40. A van holds three of A to E; P sends to Q."""
    own = {"P": {"pickup_kg": 100, "deliver_to": "Q"}, "Q": {}}
    made = (
        Order(id=name, x=x, y=0, service_min=10, **own.get(name, {"weight_kg": 300}))
        for name, x in PLACES.items()
    )
    usual = Vehicle(id="van", count=2, depot="west", capacity_kg=1000, cost_per_km=1, max_trips=2)
    return Day(
        depots=(Depot(id="west", x=0, y=0), Depot(id="east", x=40, y=0)),
        orders=tuple(replace(order, **dict(orders).get(order.id, {})) for order in made),
        vehicles=(
            replace(usual, **{"reload_at": "any"} | van),
            replace(usual, id="small", depot="east", capacity_kg=300, max_trips=3),
        ),
        geographic=False,
        settings=Settings(town_kmh=60, open_kmh=60),
    )


def route_of(text, vehicle="van"):
    """`A B east C`: a depot's id is a reload."""
    steps = (Step("reload" if name.islower() else "order", name) for name in text.split())
    return Route(vehicle, "west", ()).with_steps(steps)


def editor_of(*texts, day=None):
    day = day or road_day()
    return Editor(day, evaluate_plan(day, map(route_of, texts)))


def after(editor, change):
    routes = editor.apply(change).routes
    return [" ".join(step.id or step.kind for step in route.steps) for route in routes]


def test_an_overflowing_trip_gets_the_cheapest_reload_and_says_so():
    editor = editor_of("A B C", "D")
    change = editor.move("D", 0, 3)
    assert (after(editor, change), change.faults) == (["A B east C D"], ())
    assert change.description == "D to route 1, stop 4 (trip 2). Route 1 loads at east before C."


def test_without_a_trip_to_spare_the_overload_is_named():
    editor = editor_of("A B C", day=road_day(max_trips=1))
    change = editor.move("D", 0, 3)
    assert after(editor, change) == ["A B C D"]
    assert [(fault.rule, fault.amount) for fault in change.faults] == [("weight", 200)]


def test_or_a_reload_shifts_to_make_room():
    editor = editor_of("A east C D E")
    change = editor.move("B", 0, 1, trip=1)
    assert (after(editor, change), change.faults) == (["A B east C D E"], ())


def test_next_to_a_reload_the_planner_says_on_which_side():
    editor = editor_of("A east C")
    assert after(editor, editor.move("B", 0, 1, trip=0)) == ["A B east C"]
    assert after(editor, editor.move("B", 0, 1, trip=1)) == ["A east B C"]
    assert after(editor, editor.move("B", 0, 1)) == ["A B east C"]
    with pytest.raises(UserError, match="in its trip"):
        editor.move("B", 0, 0, trip=1)


def test_an_emptied_trip_goes_and_a_needless_split_stays():
    editor = editor_of("A west B", "C west D E")
    change = editor.move("B", 1, 0)
    assert after(editor, change) == ["A", "B C west D E"]
    assert change.notes == ("Route 1 makes one trip fewer.",)
    assert after(editor, editor.take_off("E")) == ["A west B", "C west D"]
    assert after(editor, editor.move("C", 1, 2)) == ["A west B", "D E C"]


def test_trips_that_the_planner_joined_stay_joined():
    editor = editor_of("A B east C D")
    change = reloads.join(editor, 0, 1)
    assert [fault.rule for fault in change.faults] == ["weight"]
    editor = Editor(editor.day, editor.apply(change))
    assert after(editor, editor.move("A", 0, 1)) == ["B A C D"]


def test_an_order_is_fetched_from_its_depot_and_waited_for():
    tied = editor_of("A B", day=road_day({"C": {"depots": frozenset({"east"})}}))
    assert after(tied, tied.move("C", 0, 2)) == ["A B east C"]
    late = editor_of("A B", day=road_day({"C": {"ready": 720}, "A": {"latest": 600}}))
    assert after(late, late.move("C", 0, 2)) == ["A B east C"]


def test_an_order_is_fetched_from_the_depot_that_has_stock_left():
    day = road_day()
    west, east = day.depots
    editor = editor_of("A B", day=replace(day, depots=(replace(west, capacity_kg=600), east)))
    assert after(editor, editor.move("C", 0, 2)) == ["A B east C"]


def test_a_pair_moves_and_comes_off_together():
    editor = editor_of("P A Q", "B east C E")
    change = editor.move("Q", 1, 2)
    assert after(editor, change) == ["A", "B east P C Q E"]
    assert change.notes == ("Its pair P is stop 2 (trip 2).",)
    assert after(editor, editor.move("Q", 0, 1))[0] == "P Q A"
    assert after(editor, editor.move("P", 0, 2))[0] == "A P Q"
    assert after(editor, editor.move_to_new_route("Q", "small", "east"))[::2] == ["A", "P Q"]
    off = editor.apply(editor.take_off("Q")).unassigned
    assert [entry.order for entry in off if entry.reason == TAKEN_OFF] == ["P", "Q"]


def test_breaks_follow_the_edit():
    day = road_day(drive_break_after_h=1.5, drive_break_min=20)
    editor = editor_of("A B", "E", day=day)
    assert after(editor, editor.take_off("A")) == ["B", "E break"]
    assert after(editor, editor.move("E", 0, 2)) == ["A B E break"]


def test_a_smaller_vehicle_gets_the_reloads_that_it_needs_where_it_may():
    editor = editor_of("C west D E")
    change = editor.change_vehicle(0, "small", "east")
    assert (after(editor, change), change.faults) == (["C east D east E"], ())


def test_splitting_joining_and_reloading_elsewhere():
    editor = editor_of("A B C")
    assert reloads.best_split_point(editor, 0) == "C"
    cheap, dear = reloads.splits(editor, 0, "C")
    assert (after(editor, cheap), after(editor, dear)) == (["A B east C"], ["A B west C"])
    split = Editor(editor.day, editor.apply(dear))
    assert after(split, reloads.other_depots(split, 0, 1)[0]) == ["A B east C"]
    assert split.apply(reloads.join(split, 0, 1)).routes == editor.plan.routes
    assert [fault.rule for fault in reloads.splits(split, 0, "B")[0].faults] == ["trips"]


def test_no_reload_parts_a_pair():
    editor = editor_of("A P B Q C")
    assert reloads.split_points(editor, 0) == ["P", "C"]
    with pytest.raises(UserError, match="cannot reload before B"):
        reloads.splits(editor, 0, "B")
    with pytest.raises(UserError, match="no reload 1"):
        reloads.join(editor, 0, 1)


def test_a_full_route_offers_a_further_trip():
    editor = editor_of("C D E", day=road_day(count=1))
    change = best_position(editor, "A", 0)
    assert (after(editor, change), change.faults) == (["A east C D E"], ())


def every_place(editor, pair):
    """By brute force, on each trip and on a new one."""
    day = editor.day
    for route in editor.plan.routes:
        others = [other for other in editor.plan.routes if other is not route]
        trips = list(route.trips)
        for at, (depot, names) in enumerate(trips):
            for i, j in combinations_with_replacement(range(len(names) + 1), 2):
                stops = (*names[:i], pair[0], *names[i:j], *pair[1:], *names[j:])
                yield [
                    *others,
                    route.with_trips([*trips[:at], Trip(depot, stops), *trips[at + 1 :]]),
                ]
        for at in range(not trips[0].orders, len(trips) + 1):
            for depot in day.reload_depots(*day.vehicle_and_depot(route)):
                yield [*others, route.with_trips([*trips[:at], Trip(depot.id, pair), *trips[at:]])]


@pytest.mark.parametrize("seed", range(16))
def test_the_first_suggestion_is_as_good_as_any_place(seed):
    day = replace(random_mix(seed), traffic=None)
    routes = []
    for route in random_trips(day, seed, longest=2):
        routes += [] if evaluate_plan(day, [*routes, route]).faults else [route]
    editor = Editor(day, evaluate_plan(day, routes))
    for entry in editor.plan.unassigned[:3]:
        plans = (
            evaluate_plan(day, [replace(route, depart_min=None) for route in routes])
            for routes in every_place(editor, editor.pair_of(entry.order))
        )
        if costs := [plan.cost - editor.plan.cost for plan in plans if not plan.faults]:
            first = best_places(editor, entry.order)[0]
            assert not first.faults and first.cost <= min(costs) + 1e-6


def any_change(editor, rng):
    day, routes = editor.day, editor.plan.routes
    order, route = rng.choice(list(day.order_by_id)), rng.randrange(len(routes))
    vehicle = rng.choice(day.vehicles)
    carrier = vehicle.id, rng.choice(day.depots_of(vehicle)).id
    changes = [
        *[lambda: editor.move(order, route, rng.randrange(len(routes[route].orders)))] * 3,
        lambda: editor.move_to_new_route(order, *carrier),
        lambda: editor.take_off(rng.choice(routes[route].orders)),
        lambda: editor.change_vehicle(route, *carrier),
        lambda: editor.swap_vehicles(route, rng.randrange(len(routes))),
    ]
    if points := reloads.split_points(editor, route):
        changes.append(lambda: reloads.splits(editor, route, rng.choice(points))[0])
    if len(routes[route].trips) > 1:
        changes.append(lambda: reloads.join(editor, route, 1))
    return rng.choice(changes)()


@pytest.mark.parametrize("seed", [*range(10), 53, 170])  # the last two overdraw several vehicles
def test_edits_foretell_their_price_keep_pairs_whole_and_lose_no_order(seed):
    day, rng = replace(random_mix(seed), traffic=None), random.Random(seed)
    plan = evaluate_plan(day, random_trips(day, seed))
    for _ in range(6):
        editor = Editor(day, plan)
        change = any_change(editor, rng)
        plan = editor.apply(change)
        again = evaluate_plan(day, plan.routes)
        assert again.cost - editor.plan.cost == approx(change.cost, abs=1e-6)
        assert {f.message for f in change.faults} <= {f.message for f in again.faults}
        assert not {"pair", "places", "loads"} & {fault.rule for fault in again.faults}
        listed = [name for route in plan.routes for name in route.orders]
        assert sorted([*listed, *(u.order for u in plan.unassigned)]) == sorted(day.order_by_id)
        assert all(trip.orders for route in plan.routes for trip in route.trips[1:])
