"""Dragging across reloads and breaks, and splitting and joining trips, in a real browser."""

from playwright.sync_api import expect

from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.runs.store import Store
from pages.parts.state import COOKIE
from tests.browser.driving import button, go, settle
from tests.browser.test_whole_day import drop, row
from tests.browser.uploading import open_tab
from tests.planning.test_edit_trips import road_day, route_of
from tests.runs.given_plan import put_plan


def open_routes(server, page, day, plan):
    page.wait_for_function("name => document.cookie.includes(name)", arg=COOKIE)
    (workspace,) = (each["value"] for each in page.context.cookies() if each["name"] == COOKIE)
    store = Store(server.folder)
    put_plan(store, workspace, day, plan)
    store.database.close()
    go(page, "Routes")


def steps_shown(page, number):
    """From left to right."""
    bars = row(page, number).locator(".stop, .reload, .break").all()
    bars.sort(key=lambda bar: bar.bounding_box()["x"])
    return " ".join((bar.get_attribute("aria-label") or "Break").split()[0] for bar in bars)


def hold(page, order, beside, pixels):
    """Drag `order` to so many pixels from the middle of `beside`, and return the quote."""
    page.get_by_label(order, exact=True).hover()
    page.mouse.down()
    box = beside.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2 + pixels, box["y"] + box["height"] / 2, steps=3)
    page.locator(".tip .price").first.wait_for()
    return page.locator(".tip").inner_text()


def test_stops_and_pairs_cross_reloads_and_trips_are_joined_and_split(server, page):
    lunch = {"lunch_min": 30, "lunch_earliest": 540, "lunch_latest": 565}
    day = road_day(shift_start=480, latest_start=480, **lunch)
    open_routes(server, page, day, evaluate_plan(day, map(route_of, ["A B east C D", "P Q E"])))
    reload = row(page, 1).locator(".reload")
    expect(reload).to_be_visible()
    assert steps_shown(page, 1) == "A B Reload C Break D"
    expect(page.locator(".legend span:visible")).to_have_text(
        ["Reload", "Break", "Pick-up", "Drop of a pair"]
    )

    assert "stop 2 (trip 2)" in hold(page, "B", reload, 6)
    drop(page, edits=1)
    assert steps_shown(page, 1) == "A Reload B Break C D"

    assert "Its pair P is stop" in hold(page, "Q", reload, -6)
    drop(page, edits=2)
    assert steps_shown(page, 1).replace(" Break", "") == "A P Q Reload B C D"
    assert steps_shown(page, 2).replace(" Break", "") == "E"

    reload.click()
    expect(page.locator(".st-key-edit_panel")).to_contain_text("kg over its limit")
    button(page, "Join").click()
    expect(page.get_by_text("This plan breaks 1 rule")).to_be_visible()
    settle(page)
    button(page, "Split").click()
    expect(page.get_by_text("This plan breaks")).to_be_hidden()
    settle(page)
    button(page, "Undo").click()
    button(page, "3 edits").wait_for()
    open_tab(page, "Timeline")
    expect(row(page, 1).locator(".stop")).to_have_count(6)
    expect(reload).to_have_count(0)
