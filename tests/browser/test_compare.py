from dataclasses import replace

from playwright.sync_api import expect

from tests.browser.driving import button, go, metric, put_day, settle
from tests.days import plain_day

DEPOT = "<b>*x*</b> $1$"


def test_a_what_if_outlasts_a_reload_and_is_adopted_and_a_race_can_be_stopped(server, page):
    day = plain_day()
    put_day(server, page, replace(day, depots=(replace(day.depots[0], id=DEPOT), *day.depots)))
    go(page, "Compare")
    button(page, "Close a depot").click()
    page.get_by_text("Depot to close").wait_for()
    button(page, "Plan this what-if").click()
    page.get_by_text("The day as it is", exact=True).first.wait_for()
    page.reload()

    expect(page.get_by_text("Against the day as it is, this plan has")).to_be_in_viewport()
    expect(page.locator(".legendtext").nth(1)).to_contain_text(f"Depot {DEPOT} closed")
    settle(page)
    cost = page.get_by_test_id("stMetricValue").nth(3).inner_text()
    page.get_by_role("button").filter(has_text="Adopt", visible=True).nth(1).click()
    expect(page.locator("h1")).to_contain_text(f"Depot {DEPOT} closed")
    expect(metric(page, "Cost")).to_have_text(cost)

    go(page, "Compare")
    page.get_by_role("radio", name="Methods").click()
    button(page, "Compare methods").click()
    button(page, "Stop").click()
    expect(page.get_by_text("Stopped before its time was up").first).to_be_visible()
    expect(button(page, "Stop")).to_be_hidden()
