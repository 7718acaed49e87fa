"""How quickly the dashboard answers, timed inside Chromium against a real server.

    python -m benchmarks.response [--quick]

Each clock starts at the browser's own input event, and stops one frame after the map has drawn the
new plan and the front shows its point. Each drag ends at another weight. Map tiles are blocked.
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

from playwright.sync_api import Page, expect

from tests.browser.driving import (
    button,
    chromium,
    map_frame,
    put_day,
    set_search_time,
    settle,
    slider,
    visit,
)
from tests.browser.server import Server
from tests.days import plain_day

SEARCH_SECONDS = {200: 4, 2_000: 10, 10_000: 30}
TARGETS = {("first plan", 200): 2.0, ("slider", 200): 0.5, ("slider", 2_000): 1.5}
ALPHAS = (0.0, 1.0, 0.05, 0.9, 0.1, 0.8, 0.15, 0.7, 0.02, 0.6)  # each far from the one before
MAP = "document.querySelector('iframe[title*=st_folium]').contentWindow"
CHOSEN = "document.querySelector('.st-key-front .js-plotly-plot')?._fullData?.at(-1).x[0]"

# Leaves a promise of the seconds from the next mouse release until the page shows another plan.
STOPWATCH = f"""(pointMoves) => {{
  const [plan, chosen] = [{MAP}.shownPlan.scene, {CHOSEN}];
  const drawn = () => {MAP}.shownPlan.scene !== plan && {MAP}.shownPlan.scene?.routes.length
    && {CHOSEN} !== undefined && !(pointMoves && {CHOSEN} === chosen);
  const frame = () => new Promise(requestAnimationFrame);
  window.stopwatch = new Promise((resolve) => addEventListener("pointerup", async (event) => {{
    while (!drawn()) await frame();
    await frame();
    resolve((performance.now() - event.timeStamp) / 1000);
  }}, {{ once: true, capture: true }}));
}}"""
ZOOM = """async (step) => {
  const began = performance.now(), map = window.map;
  map.setZoom(map.getZoom() + step, { animate: false });
  for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
  return (performance.now() - began) / 1000;
}"""
VIEW = "[map.getCenter(), map.getZoom()]"


def timed(page: Page, release: Callable[[], None], point_moves: bool) -> float:
    page.evaluate(STOPWATCH, point_moves)
    release()
    page.evaluate("void stopwatch.then((seconds) => window.lap = seconds)")
    seconds = page.wait_for_function("window.lap", polling=250).json_value()
    page.evaluate("window.lap = null")
    return float(seconds)


def first_plan(page: Page) -> float:
    map_frame(page)
    seconds = timed(page, button(page, "Plan routes").click, point_moves=False)
    expect(button(page, "Stop")).to_be_hidden()
    settle(page)
    return seconds


def drag_slider(page: Page, alpha: float) -> float:
    """Drag α to about `alpha`, and time the release."""
    track = page.locator(".st-key-alpha").bounding_box()
    assert track
    slider(page, "α").locator("xpath=../..").hover()
    page.mouse.down()
    page.mouse.move(track["x"] + alpha * track["width"], track["y"] + track["height"], steps=3)
    seconds = timed(page, page.mouse.up, point_moves=True)
    settle(page)
    return seconds


def measure(page: Page, orders: int, repeats: int) -> Iterator[tuple[str, list[float]]]:
    set_search_time(page, SEARCH_SECONDS[orders])
    yield "first plan", [first_plan(page) for _ in range(repeats // 2 if orders == 200 else 1)]
    frame = map_frame(page)
    yield "zoom", [frame.evaluate(ZOOM, (1, -1)[turn % 2]) for turn in range(repeats)]
    frame.evaluate(ZOOM, 1)
    view = frame.evaluate(VIEW)
    yield "slider", [drag_slider(page, alpha) for alpha in ALPHAS[:repeats]]
    if map_frame(page).evaluate(VIEW) != view:
        raise SystemExit("The map lost its view.")
    began = time.perf_counter()
    page.reload()
    map_frame(page)
    page.get_by_test_id("stDataFrame").first.wait_for()
    yield "reload", [time.perf_counter() - began]


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the dashboard in Chromium.")
    parser.add_argument("--quick", action="store_true", help="fewer repeats")
    parser.add_argument("--orders", type=int, nargs="+", choices=SEARCH_SECONDS)
    options = parser.parse_args()
    print("| action | orders | median s | worst s | times | target s |\n" + "| --- " * 6 + "|")
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, chromium() as browser:
        for orders in options.orders or SEARCH_SECONDS:
            page = visit(browser, server.url)
            put_day(server, page, replace(plain_day(orders), name=f"{orders} orders"))
            expect(page.get_by_text("Preparing the search")).to_be_hidden()
            for action, times in measure(page, orders, repeats=4 if options.quick else 10):
                figures = f"{statistics.median(times):.2f} | {max(times):.2f} | {len(times)}"
                target = TARGETS.get((action, orders), "")
                print(f"| {action} | {orders:,} | {figures} | {target} |", flush=True)
            page.context.close()


if __name__ == "__main__":
    main()
