import re

from playwright.sync_api import expect

from mdgvrp_core.export.printable import driver_pages
from tests.browser.driving import button, download, go, plan_routes, put_day, settle
from tests.days import plain_day
from tests.handouts import small_handout


def upload(page, name, *lines):
    sheet = "\n".join(["route,vehicle,depot,order", *lines]).encode()
    file = {"name": name, "mimeType": "text/csv", "buffer": sheet}
    settle(page)
    page.locator("input[type=file]").set_input_files(file)


def test_todays_plan_is_scored_and_becomes_the_reports_baseline(server, page):
    day = plain_day()
    put_day(server, page, day)
    plan_routes(page, seconds=1)
    go(page, "Report")

    upload(page, "wrong.csv", "A,bike,west,C0")
    expect(page.get_by_text(re.compile('row 2, column "vehicle"'))).to_be_visible()
    upload(page, "**mine**.csv", *(f"A,e-van,west,{name}" for name in day.order_by_id))
    expect(page.get_by_text("Route A: e-van carries")).to_be_visible()
    expect(page.locator("strong").get_by_text("**mine**.csv")).to_be_visible()

    page.reload()
    settle(page)
    expect(page.get_by_text("Against today's plan")).to_be_visible()
    expect(page.locator(".js-plotly-plot").get_by_text("Today")).to_be_visible()
    assert b"Against today" in download(page, "Report (HTML)")

    button(page, "Remove").click()
    expect(page.get_by_text("Against today's plan")).to_be_hidden()


def test_each_driver_gets_a_page_of_paper(browser):
    page = browser.new_page()
    page.set_content(driver_pages(handout := small_handout()).decode())
    sheets_of_paper = len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4")))
    page.close()
    assert sheets_of_paper == 1 + len(handout.plan.routes)
