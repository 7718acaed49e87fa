"""The Routes page on a day with trips and pairs, through AppTest."""

import json
from dataclasses import replace

import pytest
from pytest import approx

from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.runs.pending import pending_changes
from pages.parts.routes.board import SHORTEST_WAIT_MIN, board
from pages.parts.routes.focus import CHOSEN, DETAIL, EDIT, REPLAN, TRIPS, VIEW
from tests.handouts import random_handout
from tests.pages.test_routes_page import press, send_form
from tests.pages.visiting import labelled, new_app, words, workspace_of
from tests.planning.test_edit_trips import road_day, route_of
from tests.runs.given_plan import put_plan
from tests.working_days import working_day

DAY = road_day()
BARS = ("spans", "reloads", "stops")


def opened(view, day=DAY, routes=("A B east C", "P Q"), edit=TRIPS):
    app = new_app()
    workspace = workspace_of(app)
    put_plan(workspace.runner.store, workspace.id, day, evaluate_plan(day, map(route_of, routes)))
    workspace.remember(VIEW, view)
    workspace.remember(EDIT, edit)
    return app.switch_page("pages/routes.py").run(), workspace


def test_trips_are_joined_and_split_and_the_log_says_so():
    app, workspace = opened(DETAIL)
    first = workspace.plan
    press(app, "Join")
    labelled(app.selectbox, "Split a trip").select("B").run()
    press(app, "Split")
    assert [edit.label for edit in workspace.edits] == [
        "Route 1 joins trips 1 and 2",
        "Route 1 reloads at west before B",
    ]
    assert workspace.plan.routes[0].trips == (("west", ("A",)), ("west", ("B", "C")))
    press(app, "Undo")
    press(app, "Undo")
    assert workspace.plan == first


def test_a_chosen_place_may_be_first_on_a_later_trip():
    app, workspace = opened(DETAIL, edit=CHOSEN)
    places = labelled(app.selectbox, "As stop")
    assert places.options == [
        "1: first on trip 1",
        "2: after B",
        "2: first on trip 2",
        "3: after C",
    ]
    places.select((1, 1)).run()
    press(app, "Move")
    assert workspace.plan.routes[0].trips == (("west", ("B",)), ("east", ("A", "C")))


def test_a_day_of_single_trips_has_no_trips_to_edit():
    day = replace(DAY, vehicles=(replace(DAY.vehicles[0], max_trips=1),))
    app, _ = opened(DETAIL, day, ["A B"])
    assert {"Split", "Take off"} & {button.label for button in app.button} == {"Take off"}


def test_cancelling_one_of_a_pair_says_what_becomes_of_the_other():
    app, _ = opened(REPLAN)
    labelled(app.multiselect, "Cancelled").select("Q").run()
    assert "P has no other goods, and is cancelled too" in app.info[0].value.replace("\\", "")


def test_a_typed_order_can_send_to_another_that_is_in_no_pair():
    app, workspace = opened(REPLAN)
    press(app, "Add an order")
    receiver = labelled(app.selectbox, "What is collected")
    assert receiver.options == ["The depot", *"ABCDE"]
    receiver.select("C")
    send_form(app, "Add the order", x="5", y="0", Collect="80")
    (order,) = pending_changes(workspace).orders
    assert (order.pickup_kg, order.deliver_to) == (80, "C") and "deliver_to" not in words(app)


def test_changing_an_order_keeps_all_that_was_not_changed():
    day = working_day(20)
    app, workspace = opened(REPLAN, day, ["C2"])
    wanted = ("deliver_to", "more_windows", "depots", "ready", "pickups")
    orders = {next(o for o in day.orders if getattr(o, name)).id for name in wanted}
    for name in sorted(orders):
        press(app, "Change an order")
        labelled(app.selectbox, "Order to change").select(name).run()
        send_form(app, "Save", Notes="ring")
    changed = {order.id: order for order in pending_changes(workspace).orders}
    assert changed == {name: replace(day.order_by_id[name], notes="ring") for name in orders}


@pytest.mark.parametrize("seed", range(12))
def test_the_timelines_bars_fill_each_day_without_gap_or_overlap(seed):
    handout = random_handout(seed)
    shown = json.loads(json.dumps(board(handout, handout.sheets, (), None), allow_nan=False))
    for route in shown["routes"]:
        bars = [(bar["start"], bar["end"]) for kind in BARS for bar in route[kind]]
        starts, ends = zip(*sorted(bars), strict=True)
        assert [*starts, route["end"]] == approx([route["start"], *ends], abs=SHORTEST_WAIT_MIN)
