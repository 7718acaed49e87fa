"""Chromium, and the few moves that most browser tests make."""

import re
import shutil
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from mdgvrp_core.runs.store import Store
from pages.parts.state import COOKIE

PATIENCE_MS = 70_000
CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
ELSEWHERE = re.compile(r"^https?://(?!127\.0\.0\.1[:/])")


@contextmanager
def chromium():
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        no_names = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        flags = [no_names, "--disable-gpu"]  # emulating one costs more than all the drawing
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=flags)
        yield browser
        browser.close()


def visit(browser, url, width=1366, height=768):
    """`url` in a browser of its own, with no way out. `page.blocked` lists its attempts."""
    context = browser.new_context(viewport={"width": width, "height": height})
    context.set_default_timeout(PATIENCE_MS)
    page = context.new_page()
    page.blocked = []

    def block(route):
        page.blocked.append(route.request.url)
        route.abort()

    context.route(ELSEWHERE, block)
    page.goto(url)
    settle(page)
    return page


def settle(page):
    """Wait until the page's script has run to its end, and fail if it raised."""
    page.locator("h1").first.or_(page.get_by_test_id("stException")).first.wait_for()
    page.wait_for_timeout(250)  # a widget waits a moment before it reports a change
    page.locator('[data-testid="stApp"][data-test-script-state="notRunning"]').wait_for()
    assert page.get_by_test_id("stException").all_inner_texts() == []


def go(page, title):
    page.get_by_test_id("stTopNavLink").filter(has_text=title).click()
    expect(page).to_have_title(re.compile(f"^{title}"))
    settle(page)


def button(page, label):
    """The first visible button that says `label`."""
    return page.get_by_role("button").filter(has_text=label, visible=True).first


def set_search_time(page, seconds):
    button(page, "Search options").click()
    field = page.get_by_label("Search time (seconds)", exact=True)
    field.fill(str(seconds))
    field.press("Enter")
    settle(page)
    page.keyboard.press("Escape")


def start_planning(page, seconds):
    set_search_time(page, seconds)
    button(page, "Plan routes").click()
    button(page, "Stop").wait_for()


def plan_routes(page, seconds=2):
    """On the Plan page: search for `seconds`, and wait for the end."""
    start_planning(page, seconds)
    expect(button(page, "Plan routes")).to_be_enabled()
    expect(button(page, "Stop")).to_be_hidden()
    settle(page)


def slider(page, label_start):
    return page.get_by_role("slider", name=re.compile(f"^{label_start}"))


def metric(page, label):
    """The element that holds the headline figure `label`."""
    tile = page.get_by_test_id("stMetric").filter(has=page.get_by_text(label, exact=True))
    return tile.first.get_by_test_id("stMetricValue")


def map_frame(page):
    """The first map's frame, once it has drawn. In it, `window.shownPlan` is the plan's layer."""
    frame = page.locator('iframe[title*="st_folium"]').first.element_handle().content_frame()
    frame.wait_for_function("window.shownPlan?.scene")
    return frame


def download(page, label):
    with page.expect_download() as started:
        button(page, label).click()
    return Path(started.value.path()).read_bytes()


def put_day(server, page, day):
    """Lay `day` in the workspace of a page that has no run yet, as an upload would."""
    page.wait_for_function("name => document.cookie.includes(name)", arg=COOKIE)
    (workspace,) = (
        cookie["value"] for cookie in page.context.cookies() if cookie["name"] == COOKIE
    )
    store = Store(server.folder)
    store.write_day(f"desk/{workspace}/day", day)
    store.database.close()
    page.reload()
    settle(page)
