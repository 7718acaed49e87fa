"""A planner's day in a real browser, from the upload to the next morning's look back."""

import csv
import io
from dataclasses import replace

from playwright.sync_api import expect

from tests.browser.driving import button, download, go, plan_routes, put_day, settle
from tests.browser.test_plan_page import MARKUP, text_of
from tests.browser.uploading import open_tab, upload_day
from tests.days import plain_day


def row(page, number):
    return page.locator(".timeline .row").nth(number - 1)


def drag(page, stop, target):
    """Hold `stop` over `target`, and return the quote that appears."""
    stop.hover()
    page.mouse.down()
    target.hover()
    page.locator(".tip .price").first.wait_for()
    return page.locator(".tip").inner_text()


def drop(page, edits):
    page.mouse.up()
    button(page, f"{edits} edit").wait_for()
    settle(page)


def handed_out(page):
    button(page, "Hand out").click()
    sheet = download(page, "Route sheets").decode("utf-8-sig")
    page.keyboard.press("Escape")
    return sheet


def lines_of(sheet, route):
    return [line for line in csv.DictReader(io.StringIO(sheet)) if line["route"] == str(route)]


def test_upload_plan_edit_undo_lock_add_replan_export_restart_and_reopen(server, page):
    day = plain_day(18)
    full_loads = tuple(replace(order, weight_kg=450) for order in day.orders[:8])
    upload_day(page, replace(day, orders=full_loads))  # two to a van, and no third
    plan_routes(page, 1)
    go(page, "Routes")
    morning = handed_out(page)

    quote = drag(page, row(page, 1).locator(".stop").first, row(page, 2).locator(".name"))
    assert "Route 2" in quote and "kg CO2" in quote and "carries 1,350 kg" in quote
    drop(page, edits=1)
    expect(page.get_by_text("This plan breaks")).to_be_visible()
    assert "carries 1,350 kg" in handed_out(page)
    button(page, "Undo").click()
    expect(page.get_by_text("This plan breaks")).to_be_hidden()
    settle(page)
    assert handed_out(page) == morning

    page.get_by_label("Lock route 2", exact=True).click()
    expect(row(page, 2)).to_contain_class("locked")
    open_tab(page, "Lock and re-plan")
    button(page, "Add an order").click()
    typed = {"Order id": "LATE", "Latitude": "52.55", "Longitude": "-1.6", "Weight (kg)": "90"}
    for label, text in typed.items():
        page.get_by_label(label, exact=True).fill(text)
    button(page, "Add the order").click()
    expect(page.get_by_role("dialog")).to_be_hidden()
    button(page, "Re-plan").click()
    expect(page.get_by_text("0 orders changed vehicle")).to_be_visible()
    expect(page.get_by_text("9 of 9 orders")).to_be_visible()

    open_tab(page, "Timeline")
    drag(page, row(page, 1).locator(".stop").first, page.locator(".tray"))
    drop(page, edits=1)
    evening = handed_out(page)
    assert lines_of(evening, 2) == lines_of(morning, 2) != []

    page.goto("about:blank")
    server.restart()
    page.context.clear_cookies()  # as a colleague, who finds the run only through History
    page.goto(f"{server.url}/history")
    button(page.locator('[class*="st-key-run-"]').filter(has_text="1 locked route"), "Open").click()
    button(page, "Plan routes").wait_for()
    go(page, "Routes")
    expect(row(page, 2)).to_contain_class("locked")
    assert handed_out(page) == evening
    button(page, "Undo").click()
    expect(page.get_by_text("9 of 9 orders")).to_be_visible()
    assert ",LATE," in handed_out(page)


def test_users_text_stays_text_on_the_timeline_and_in_the_edits(server, page):
    day = plain_day(1)
    order = replace(day.orders[0], id=MARKUP, name=MARKUP)
    van = replace(day.vehicles[0], id=MARKUP, count=2)
    put_day(server, page, replace(day, orders=(order,), vehicles=(van,), geographic=False))
    plan_routes(page, 1)
    page.blocked.clear()
    go(page, "Routes")
    expect(row(page, 1).locator(".name b")).to_have_text(f"Route 1 · {MARKUP}")
    row(page, 1).locator(".stop").hover()
    expect(page.locator(".tip b")).to_have_text(f"{MARKUP} · {MARKUP}")

    row(page, 1).locator(".stop").click()
    button(page, "Take off").click()
    button(page, "1 edit").click()
    assert text_of(page.get_by_test_id("stPopoverBody").locator("li")).startswith(MARKUP)
    expect(page.locator(".st-key-edit_panel")).to_contain_text("New route")
    expect(page.get_by_test_id("stMain").locator("img, a[href]")).to_have_count(0)
    assert page.blocked == []
