"""The moves of a planner on the Data page."""

import re
from pathlib import Path

from playwright.sync_api import expect

from mdgvrp_core.intake.write import day_files
from tests.browser.driving import go, settle


def upload(page, files, card="day"):
    """Drop `files`, paths or {name: bytes}, on the card of a table or on that for a whole day."""
    if not isinstance(files, dict):
        files = {Path(path).name: Path(path).read_bytes() for path in files}
    uploader = page.locator(f'.st-key-upload_{card} [class*="st-key-upload-"]')
    key = re.search(r"st-key-upload-\S+", uploader.get_attribute("class"))[0]
    uploader.locator("input").set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": data} for name, data in files.items()]
    )
    # An empty uploader takes its place, and for a moment the page holds both.
    expect(page.locator(f".{key}")).to_have_count(0)
    settle(page)


def upload_day(page, day):
    """From any page: upload `day` as files, and end on the Plan page."""
    go(page, "Data")
    upload(page, day_files(day))
    go(page, "Plan")


def open_tab(page, title):
    page.get_by_role("tab", name=title, exact=True).click()
    settle(page)


def type_in_cell(page, row, column, text):
    """In the table on view, which is a canvas. Both count from 0, which is the Row column."""
    table = page.get_by_test_id("stDataFrame").last
    table.get_by_test_id(f"glide-cell-{column + 1}-{row}").wait_for(state="attached")
    table.click(position={"x": 60, "y": 50})
    for key in ["ArrowDown"] * row + ["ArrowRight"] * column + ["Enter"]:
        page.keyboard.press(key, delay=50)
    editor = page.locator("#portal textarea")
    editor.fill(text)
    editor.press("Enter")
    expect(editor).to_be_hidden()
    settle(page)
