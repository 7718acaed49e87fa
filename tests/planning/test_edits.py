from dataclasses import replace
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Route
from mdgvrp_core.planning.changes import places
from mdgvrp_core.planning.changes.edits import TAKEN_OFF, Editor
from mdgvrp_core.planning.changes.places import best_places
from mdgvrp_core.planning.solve import solve
from tests.days import plain_day, rules_day, with_one_way_roads


@cache
def planned(kind="rules"):
    day = with_one_way_roads(rules_day(24)) if kind == "table" else rules_day(24)
    return Editor(day, solve(day, iterations=1000, threads=1, axes=("cost",)).plans[0])


def by_hand(*routes, day=None):
    day = day or plain_day(6)
    made = [Route(vehicle, "west", tuple(orders.split())) for vehicle, orders in routes]
    return Editor(day, evaluate_plan(day, made))


def orders_of(plan):
    return [" ".join(route.orders) for route in plan.routes]


def draw_change(editor, data):
    def one_of(choices):
        return data.draw(st.sampled_from(list(choices)))

    day, routes = editor.day, editor.plan.routes
    order, route = one_of(day.order_by_id), one_of(range(len(routes)))
    carrier = one_of(day.vehicle_by_id), one_of(day.depot_by_id)
    changes = [
        lambda: editor.move(order, route, one_of(range(len(routes[route].orders)))),
        lambda: editor.move_to_new_route(order, *carrier),
        lambda: editor.take_off(one_of(editor.route_of)),
        lambda: editor.change_vehicle(route, *carrier),
        lambda: editor.swap_vehicles(route, one_of(range(len(routes)))),
    ]
    return changes[one_of(range(len(changes)))]()


@settings(max_examples=40)
@given(st.sampled_from(["rules", "table"]), st.data())
def test_what_an_edit_foretells_is_what_the_evaluator_finds(kind, data):
    editor = planned(kind)
    for _ in range(4):
        change, before = draw_change(editor, data), editor.plan
        after = editor.apply(change)
        again = evaluate_plan(editor.day, after.routes)
        assert (again.cost - before.cost, again.co2_kg - before.co2_kg) == approx(
            (change.cost, change.co2_kg), abs=1e-6
        )
        assert after.faults == again.faults
        foretold, found = ({fault.message for fault in x.faults} for x in (change, again))
        assert foretold <= found if before.faults else foretold == found
        listed = [name for route in after.routes for name in route.orders]
        listed += [entry.order for entry in after.unassigned]
        assert sorted(listed) == sorted(editor.day.order_by_id)
        editor = Editor(editor.day, after)


def test_a_position_is_where_the_order_ends_up():
    editor = by_hand(("van", "C0 C1 C2"), ("van", "C3 C4"))
    assert orders_of(editor.apply(editor.move("C0", 0, 2))) == ["C1 C2 C0", "C3 C4"]
    assert orders_of(editor.apply(editor.move("C1", 1, 1))) == ["C0 C2", "C3 C1 C4"]
    assert orders_of(editor.apply(editor.move("C5", 1, 0))) == ["C0 C1 C2", "C5 C3 C4"]


def test_when_a_route_ends_only_the_last_gets_a_new_number():
    editor = by_hand(("van", "C0"), ("van", "C1"), ("e-van", "C2"), ("e-van", "C3"))
    assert orders_of(editor.apply(editor.move("C0", 1, 0))) == ["C3", "C0 C1", "C2"]


def test_an_order_taken_off_says_so_through_later_edits():
    editor = by_hand(("van", "C0 C1 C2 C3 C4 C5"))
    editor = Editor(editor.day, editor.apply(editor.take_off("C1")))
    (entry,) = editor.apply(editor.move("C0", 0, 3)).unassigned
    assert (entry.order, entry.reason) == ("C1", TAKEN_OFF)


def test_only_new_or_worse_faults_are_laid_at_an_edit():
    day = plain_day(6)
    day = replace(day, orders=tuple(replace(order, weight_kg=700) for order in day.orders))
    editor = by_hand(("van", "C0 C1 C2"), day=day)
    assert editor.take_off("C0").faults == editor.move("C0", 0, 2).faults == ()
    assert [(fault.rule, fault.amount) for fault in editor.move("C3", 0, 0).faults] == [
        ("weight", 1500)
    ]


def test_one_vehicle_too_many_is_named_and_a_swap_needs_none():
    editor = by_hand(("van", "C0"), ("van", "C1"), ("e-van", "C2"))
    assert [fault.rule for fault in editor.change_vehicle(2, "van", "east").faults] == ["fleet"]
    swapped = editor.apply(editor.swap_vehicles(0, 2))
    assert ([route.vehicle for route in swapped.routes], swapped.faults) == (
        ["e-van", "van", "van"],
        (),
    )


@pytest.mark.parametrize(
    ("edit", "arguments", "words"),
    [
        ("move", ("C9", 0, 0), "no order C9"),
        ("move", ("C0", 4, 0), "no route 5"),
        ("move", ("C0", 0, 2), "from 1 to 2"),
        ("take_off", ("C5",), "on no route"),
        ("change_vehicle", (0, "bus", "west"), "no vehicle bus"),
        ("move_to_new_route", ("C0", "van", "moon"), "no depot moon"),
    ],
)
def test_an_edit_that_makes_no_sense_is_refused(edit, arguments, words):
    with pytest.raises(UserError, match=words):
        getattr(by_hand(("van", "C0 C1")), edit)(*arguments)


def every_other_place(editor, order):
    day, routes = editor.day, editor.plan.routes
    for index, route in enumerate(routes):
        for position in range(len(route.orders) + (order not in route.orders)):
            if route.orders[position : position + 1] != (order,):
                yield editor.move(order, index, position)
    for vehicle in day.vehicles:
        for depot in day.depots_of(vehicle):
            if all(
                (r.vehicle, r.depot, r.orders) != (vehicle.id, depot.id, (order,)) for r in routes
            ):
                yield editor.move_to_new_route(order, vehicle.id, depot.id)


@pytest.mark.parametrize("by", ["cost", "co2_kg"])
@pytest.mark.parametrize("kind", ["rules", "table"])
def test_the_first_suggestion_is_the_best_of_all_places(kind, by):
    editor = planned(kind)
    for order in editor.day.order_by_id:
        sound = [getattr(c, by) for c in every_other_place(editor, order) if not c.faults]
        first = best_places(editor, order, by=by)[0]
        assert bool(first.faults) != bool(sound)
        assert not sound or getattr(first, by) == approx(min(sound))


def test_with_few_positions_tried_a_sound_place_is_still_found(monkeypatch):
    monkeypatch.setattr(places, "MOST_POSITIONS", 4)
    monkeypatch.setattr(places, "NEW_ROUTES_TO_TRY", 0)
    whole = planned()
    for order in whole.day.order_by_id:
        editor = Editor(whole.day, whole.apply(whole.take_off(order)))
        if len(editor.plan.routes) == len(whole.plan.routes):
            assert best_places(editor, order)[0].faults == ()


def test_no_suggestion_touches_a_locked_route():
    editor = planned()
    order = editor.plan.routes[0].orders[0]
    locked = set(range(1, len(editor.plan.routes)))
    suggestions = best_places(editor, order, locked=locked)
    assert suggestions
    assert all(locked.isdisjoint(change.schedules) for change in suggestions)
