"""The Routes page through AppTest. Dragging on the timeline is in tests/browser."""

from dataclasses import replace

import pytest

from mdgvrp_core.model.settings import Settings
from mdgvrp_core.runs.pending import lock_routes, pending_changes
from pages.parts.routes.edit_panel import CHOSEN, VEHICLE
from pages.parts.routes.focus import DETAIL, REPLAN, TIMELINE, VIEW
from tests.days import plain_day
from tests.pages.visiting import labelled, new_app, words, workspace_of
from tests.runs.waiting import PATIENCE_S, finish

DAY = plain_day(20)


def opened(view, day=DAY):
    app = new_app()
    workspace = workspace_of(app)
    finish(workspace, day=day)
    workspace.remember(VIEW, view)
    workspace.remember("search.seconds", 1)
    return app.switch_page("pages/routes.py").run(), workspace


def press(app, label):
    labelled(app.button, label).click().run()
    assert not app.exception


def send_form(app, button, **fields):
    for label, text in fields.items():
        labelled(app.text_input, label).set_value(text)
    press(app, button)


def replan(app, workspace):
    press(app, "Re-plan")
    workspace.runner.wait(workspace.run.id, PATIENCE_S)
    app.run()


def test_edits_add_up_show_their_broken_rules_and_are_undone():
    app, workspace = opened(DETAIL)
    first = workspace.plan
    press(app, "Move")
    press(app, "Take off")
    assert len(workspace.plan.unassigned) == 1 and "19 of 20 orders" in words(app)

    workspace.remember("routes.edit", CHOSEN)
    labelled(app.run().selectbox, "To route").select(len(workspace.plan.routes)).run()
    press(app, "Move")
    assert len(workspace.plan.routes[-1].orders) == 1 and not workspace.plan.unassigned
    for _ in range(3):
        press(app, "Undo")
    assert workspace.plan == first and labelled(app.button, "Undo").disabled


def test_a_vehicle_that_is_too_small_is_foretold_and_then_named():
    scooter = replace(DAY.vehicles[0], id="scooter", capacity_kg=10)
    app, workspace = opened(DETAIL, replace(DAY, vehicles=(*DAY.vehicles, scooter)))
    workspace.remember("routes.edit", VEHICLE)
    labelled(app.run().selectbox, "Vehicle").select("scooter").run()
    assert "over its limit of 10 kg" in words(app) and not app.error
    press(app, "Change")
    assert "This plan breaks 1 rule" in words(app) and "Route 1: scooter carries" in words(app)


def test_a_locked_route_that_no_longer_fits_is_named_until_it_is_unlocked():
    app, workspace = opened(REPLAN)
    order = workspace.plan.routes[1].orders[0]
    lock_routes(workspace, workspace.plan, [1])
    press(app.run(), "Change an order")
    labelled(app.selectbox, "Order to change").select(order).run()
    send_form(app, "Save", Weight="1290")
    assert "Route 2 no longer fits" in words(app) and "kg over its limit" in words(app)
    assert labelled(app.button, "Re-plan").disabled

    labelled(app.multiselect, "Locked").set_value([]).run()
    replan(app, workspace)
    assert workspace.day.order_by_id[order].weight_kg == 1290 and not workspace.plan.unassigned


def test_a_breakdown_and_a_cancellation_are_planned_for_and_can_be_taken_back():
    app, workspace = opened(REPLAN)
    before = workspace.plan
    gone, stranded = before.routes[1].orders[0], before.routes[0].orders
    labelled(app.multiselect, "Vehicles out").select(0).run()
    labelled(app.multiselect, "Cancelled").select(gone).run()
    assert "2 changes still to re-plan" in words(app)
    replan(app, workspace)

    moved = app.dataframe[0].value.set_index("Order")
    assert moved["Is now"][gone] == "Cancelled"
    assert all(moved["Was"][order].endswith("(out)") for order in stranded)
    assert sum(v.count for v in workspace.day.vehicles) == sum(v.count for v in DAY.vehicles) - 1
    press(app, "Back to the plan before")
    assert (workspace.plan, workspace.day) == (before, DAY)


def test_a_typed_order_is_checked_and_its_address_is_looked_up(gazetteer):
    app, workspace = opened(REPLAN, replace(DAY, settings=Settings(geocoder_url=gazetteer.url)))
    press(app, "Add an order")
    send_form(app, "Add the order", Latitude="52.5", Longitude="-1.5", Weight="lots")
    assert 'Weight (kg): "lots"' in words(app)
    send_form(app, "Add the order", Weight="20", Order="C1")
    assert "already an order C1" in words(app)

    send_form(
        app, "Add the order", Order="X", Latitude="", Longitude="", Address="12 Mill Rd, Ashby"
    )
    assert gazetteer.url in app.checkbox[0].label.replace("\\", "").replace("\u2060", "")
    app.checkbox[0].check().run()
    press(app, "Find addresses")
    (order,) = pending_changes(workspace).orders
    assert (order.id, order.y, order.x, order.weight_kg) == ("X", 52.52, -1.75, 20)


@pytest.mark.parametrize(("replaces", "ids"), [(True, ["C1", "X"]), (False, ["C1-2", "X"])])
def test_an_uploaded_id_that_the_day_has_is_put_to_the_planner(replaces, ids):
    app, workspace = opened(REPLAN)
    same = DAY.orders[0]
    rows = f"C0,{same.y},{same.x},{same.weight_kg},8\nC1,52.5,-1.5,9,8\nX,52.6,-1.4,9,8"
    press(app, "Upload orders")
    data = f"id,lat,lon,weight,service\n{rows}".encode()
    app.file_uploader[0].set_value(("late.csv", data, "text/csv")).run()
    assert labelled(app.button, "Take in 2 orders").disabled
    app.radio[0].set_value(replaces).run()
    press(app, "Take in")
    assert [order.id for order in pending_changes(workspace).orders] == ids


def test_late_orders_without_a_stop_time_take_the_days_usual_one():
    app, workspace = opened(REPLAN)
    same = DAY.orders[0]
    press(app, "Upload orders")
    data = f"id,lat,lon,weight\nC0,{same.y},{same.x},{same.weight_kg}\nX,52.6,-1.4,9".encode()
    app.file_uploader[0].set_value(("late.csv", data, "text/csv")).run()
    press(app, "Take in 1 order")
    assert [(order.id, order.service_min) for order in pending_changes(workspace).orders] == [
        ("X", 8)
    ]


def test_a_plan_without_routes_has_every_view():
    heavy = tuple(replace(order, weight_kg=9000) for order in DAY.orders[:2])
    app, workspace = opened(TIMELINE, replace(DAY, orders=heavy))
    assert "Too heavy" in app.table[0].value["Why"][0]
    for view in (DETAIL, REPLAN):
        workspace.remember(VIEW, view)
        assert "0 of 2 orders" in words(app.run())
