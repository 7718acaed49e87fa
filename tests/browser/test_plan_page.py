"""The Plan and History pages in a real browser, with no network."""

import io
import zipfile
from dataclasses import replace
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import expect

from tests.browser.driving import (
    button,
    download,
    go,
    map_frame,
    metric,
    plan_routes,
    put_day,
    settle,
    slider,
    start_planning,
)
from tests.days import plain_day

VIEW = "[map.getCenter(), map.getZoom()]"
MARKUP = (
    "<img src=/x onerror=alert(1)></script> {{7*7}} %{x} ![a](/x) **b** :red[c] $d$ `e` :smile: "
    ":material/home: &amp; a_0 -> www.example.invalid"
)


def text_of(locator):
    return locator.inner_text().replace("\u2060", "")


def hover_on_map(page, place):
    """The tooltip's lines for `place`, a path into the scene such as `depots[0]`."""
    frame = map_frame(page)
    spot = frame.evaluate(f"map.latLngToContainerPoint(shownPlan.scene.{place}.at.toReversed())")
    frame.locator("#map_div").hover(position=spot)
    return frame.locator(".leaflet-tooltip").last.inner_text().splitlines()


def test_a_slider_or_a_click_changes_the_plan_and_the_map_keeps_its_view(page):
    held = []
    page.route("**/Slider.*.js", lambda route: held.append(route), times=1)
    plan_routes(page)
    held[0].continue_()  # the sliders are drawn only now, several redraws after they were sent
    expect(slider(page, "α")).to_have_value("0.5")
    frame = map_frame(page)
    frame.get_by_title("Zoom in").click()
    frame.wait_for_function("!map._animatingZoom")
    view, sheet = frame.evaluate(VIEW), download(page, "Route sheets")
    cost, drawn = metric(page, "Cost").inner_text(), frame.evaluate("shownPlan._leaflet_id")

    slider(page, "α").locator("xpath=../..").hover()
    page.mouse.down()
    page.mouse.move(400, 600, steps=3)  # past the slider's end, and let go over the map
    page.mouse.up()
    expect(metric(page, "Cost")).not_to_have_text(cost)
    frame.wait_for_function(f"shownPlan._leaflet_id != {drawn}")
    settle(page)
    assert frame.evaluate(VIEW) == view
    assert download(page, "Route sheets") != sheet

    page.locator(".scatterlayer .point").first.click(force=True)
    expect(slider(page, "α")).not_to_have_value("0")
    settle(page)
    cost = metric(page, "Cost").inner_text()
    page.reload()
    expect(metric(page, "Cost")).to_have_text(cost)
    slider(page, "β").press("End")
    settle(page)
    button(page, "Search options").click()
    expect(page.get_by_label("Search time (seconds)", exact=True)).to_have_value("2")
    assert {urlsplit(url).hostname for url in page.blocked} == {"tile.openstreetmap.org"}


def test_browsers_have_their_own_days_and_wait_their_turn(server, new_page):
    first, second = new_page(), new_page()
    put_day(server, second, plain_day(9))
    start_planning(first, 600)
    slider(first, "β").press("End")
    start_planning(second, 1)
    expect(second.get_by_text("place 1 in the queue")).to_be_visible()

    first.reload()
    expect(slider(first, "β")).to_have_value("1")
    button(first, "Stop").click()
    expect(button(first, "Plan routes")).to_be_enabled()
    expect(metric(second, "Orders served")).to_have_text("9")
    expect(metric(first, "Orders served")).not_to_have_text("9")


def test_users_text_stays_text_on_a_flat_day(server, page):
    day = plain_day(6)
    heavy = replace(day.orders[0], name=MARKUP, weight_kg=9000, x=3, y=58)
    day = replace(
        day,
        name=MARKUP,
        geographic=False,
        orders=(heavy, *day.orders[1:]),
        settings=replace(day.settings, currency="<b>$</b>*"),
    )
    put_day(server, page, day)
    page.blocked.clear()
    plan_routes(page, 1)

    assert text_of(page.locator("h1")) == MARKUP
    assert text_of(metric(page, "Cost")).startswith("<b>$</b>*")
    expect(page.locator(".xtitle")).to_have_text("Cost (<b>$</b>*)")
    name, status, *reason = hover_on_map(page, "loose[0]")
    assert (name, status) == (f"{MARKUP} (C0)", "Unassigned") and "9,000 kg" in reason[0]
    go(page, "History")
    assert text_of(page.locator('[class*="st-key-run-"] strong').first) == MARKUP
    expect(page.locator('[class*="st-key-run-"]').locator("img, a[href]")).to_have_count(0)
    assert page.blocked == []


def test_after_a_crash_a_deep_link_opens_history_and_the_search_goes_on(server, page):
    put_day(server, page, replace(plain_day(30), name="Crash day"))
    start_planning(page, 600)
    slider(page, "α").wait_for()
    workers = server.workers()
    page.goto("about:blank")
    server.restart()
    _, left = psutil.wait_procs(workers, timeout=0)
    assert workers and all(worker.status() == psutil.STATUS_ZOMBIE for worker in left)

    page.goto(f"{server.url}/history")
    settle(page)
    row = page.locator('[class*="st-key-run-"]').filter(has_text="Crash day")
    expect(row).to_contain_text("Interrupted")
    button(row, "More").click()
    archive = zipfile.ZipFile(io.BytesIO(download(page, "Export the day")))
    assert "plan/route_sheets.csv" in archive.namelist()
    page.keyboard.press("Escape")

    button(row, "Open").click()
    expect(page.get_by_text("The best plans so far are kept")).to_be_visible()
    button(page, "Go on").click()
    button(page, "Stop").click()
    expect(button(page, "Plan routes")).to_be_enabled()
    expect(metric(page, "Orders served")).to_have_text("30")


def test_the_server_listens_on_this_machine_only(server):
    assert server.addresses() == {"127.0.0.1"}
