"""The Data page in a real browser, with no network."""

import io
import zipfile

from playwright.sync_api import expect

from mdgvrp_core.intake.samples import sample_folder
from tests.browser.driving import button, download, go, metric, plan_routes, settle, slider
from tests.browser.uploading import open_tab, type_in_cell, upload

MARKUP = "<img src=x onerror=alert(1)> **b** :red[c] [d](e)"


def test_three_files_are_planned_and_a_slider_gives_another_sheet(new_page):
    page, folder = new_page("data"), sample_folder("midlands")
    header, *orders = (folder / "customers.csv").read_bytes().splitlines()
    upload(page, {"monday.csv": b"\n".join([header, *orders[:60]])}, "customers")
    expect(button(page, "Plan this day")).to_be_disabled()
    upload(page, [folder / "depots.csv"], "depots")
    upload(page, [folder / "vehicles.csv"], "vehicles")
    go(page, "Plan")
    plan_routes(page)
    expect(metric(page, "Orders served")).to_have_text("60")
    sheet, cost = download(page, "Route sheets"), metric(page, "Cost").inner_text()
    slider(page, "α").press("Home")
    expect(metric(page, "Cost")).not_to_have_text(cost)
    settle(page)
    assert download(page, "Route sheets") != sheet


def test_a_faulty_upload_outlasts_a_reload_and_is_mended_in_the_table(new_page):
    page = new_page("data")
    files = {
        "depots.csv": b"id,lat,lon\nyard,52.5,-1.9\n",
        "fleet.csv": b"id,count\nvan,2\n",
        "orders.csv": f"kg,id,lat,lon\n1,A,52.4,-1.8\n{MARKUP},B,52.6,-1.7\n".encode(),
    }
    upload(page, files)
    go(page, "Plan")
    page.reload()
    settle(page)
    go(page, "Data")
    said = page.get_by_test_id("stAlert").inner_text().replace("\u2060", "")
    assert f'orders.csv, row 3, column "kg": "{MARKUP}"' in said
    type_in_cell(page, row=0, column=2, text="25")  # the faulty row is first, after its marks
    expect(button(page, "Plan this day")).to_be_enabled()
    type_in_cell(page, row=0, column=1, text="3")
    type_in_cell(page, row=0, column=2, text="007")
    open_tab(page, "Depots")
    button(page, "Download").click()
    day = zipfile.ZipFile(io.BytesIO(download(page, "The whole day")))
    assert day.read("customers.csv").split()[1:] == [b"3,007,52.4,-1.8", b"25,B,52.6,-1.7"]
