"""From addresses alone to a plan along the streets, against small servers on loopback."""

from playwright.sync_api import expect

from tests.browser.driving import button, download, go, map_frame, plan_routes, settle
from tests.browser.uploading import open_tab, upload
from tests.handouts import csv_rows
from tests.servers import addressed_files


def test_addresses_are_placed_and_the_day_is_planned_on_roads(page, gazetteer, routing):
    go(page, "Data")
    upload(page, addressed_files(gazetteer.url))
    expect(button(page, "Find addresses")).to_be_disabled()
    page.get_by_text("I agree to send").click()
    settle(page)
    assert not gazetteer.requests
    button(page, "Find addresses").click()

    page.get_by_text("2 addresses to check").wait_for()
    button(page, "Use this place").click()
    page.get_by_text("1 address to check").wait_for()
    settle(page)
    review = page.frame_locator('iframe[title*="st_folium"]').locator(".leaflet-container")
    review.click(position={"x": 120, "y": 120})  # north-west of the match, which is in the middle
    page.get_by_text("The point that I clicked").wait_for()
    settle(page)
    button(page, "Use this place").click()
    *found, clicked = csv_rows(download(page, "Orders with coordinates"))
    assert [float(row["lat"]) for row in found] == [52.52, 52.45]
    assert 52.61 < float(clicked["lat"]) < 52.62 and -1.65 < float(clicked["lon"]) < -1.62

    open_tab(page, "Roads")
    page.get_by_label("Routing server", exact=True).fill(routing.url)
    page.keyboard.press("Enter")
    settle(page)
    button(page, "Use real roads").click()
    page.get_by_text("The roads between 4 places are measured.").wait_for()

    go(page, "Plan")
    plan_routes(page, seconds=1)
    expect(page.get_by_text("real roads (OSRM at").first).to_be_visible()
    (route,) = map_frame(page).evaluate("window.shownPlan.scene.routes")
    assert len(route["line"]) == 5 + 4  # depot, three stops, depot, and a corner on each leg
