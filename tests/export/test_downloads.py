import io
import json
import re
import zipfile
from dataclasses import replace
from decimal import Decimal

import pytest

from mdgvrp_core.export.downloads import DOWNLOADS, make_all
from mdgvrp_core.export.handout import Handout
from mdgvrp_core.export.printable import driver_pages
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.result import Result
from tests.days import plain_day, rules_day, with_cruise_options
from tests.export.reading import Page, sheets_of
from tests.handouts import csv_rows, day_named, overloaded_handout, pairs_plan, small_handout

SHEET_COLUMNS = (
    "route vehicle depot stop order name address lat lon arrive start leave earliest latest "
    "weight_kg volume_m3 load_kg leg_km leg_co2_kg notes"
)


def alone(day, plan):
    return Handout(Result(day=day, plans=(plan,)), plan)


def test_route_sheets_have_a_row_for_each_stop_and_sum_to_the_plan():
    day = rules_day(6)
    plan = pairs_plan(day, ["van", "hired", "truck"])
    data = DOWNLOADS["route_sheets.csv"].make(alone(day, plan))
    rows = csv_rows(data)
    assert data.startswith(b"\xef\xbb\xbf")
    assert " ".join(rows[0]).startswith(SHEET_COLUMNS)
    # The hired van does not return.
    assert [row["order"] for row in rows] == [
        "",
        "C0",
        "C1",
        "",
        "",
        "C2",
        "C3",
        "",
        "C4",
        "C5",
        "",
    ]
    assert sum(float(row["leg_km"]) for row in rows) == pytest.approx(plan.km, abs=0.001)
    assert sum(float(row["leg_co2_kg"]) for row in rows) == pytest.approx(plan.co2_kg, abs=0.001)
    first, second = (order.weight_kg for order in day.orders[:2])
    assert [float(row["load_kg"]) for row in rows[:4]] == [first + second, second, 0, 0]
    assert (float(rows[1]["lat"]), float(rows[1]["lon"])) == (day.orders[0].y, day.orders[0].x)


def test_the_users_own_columns_are_carried_and_never_pass_for_ours():
    day = plain_day(5)
    orders = tuple(replace(o, extra={"Gate code": "0042", "Route": "old"}) for o in day.orders)
    vehicles = tuple(replace(v, extra={"Plate": "AB12"}) for v in day.vehicles)
    files = make_all(small_handout(replace(day, orders=orders, vehicles=vehicles)))
    row = csv_rows(files["route_sheets.csv"])[1]
    assert (row["Gate code"], row["your_Route"], row["Plate"]) == ("0042", "old", "AB12")
    assert "Gate code: 0042" in Page(files["driver_pages.html"]).text
    assert "0042" in sheets_of(files["route_sheets.xlsx"])["1 van"][-2]


def test_the_driver_is_told_the_cruise_speed():
    day = with_cruise_options(plain_day(2))
    files = make_all(alone(day, evaluate_plan(day, [Route("van", "west", ("C0",), None, 55.0)])))
    assert {row["cruise_kmh"] for row in csv_rows(files["route_sheets.csv"])} == {"55"}
    assert "no faster than 55 km/h" in Page(files["driver_pages.html"]).text
    assert "no faster than 55 km/h" in str(sheets_of(files["route_sheets.xlsx"])["1 van"])


def test_a_broken_rule_shows_on_every_file_that_shows_the_route():
    handout = overloaded_handout()
    message, files = handout.plan.faults[0].message, make_all(handout)
    book = sheets_of(files.pop("route_sheets.xlsx"))
    assert all(message in str(book[name]) for name in ("Overview", "1 e-van", "All stops"))
    files["one driver's page"] = driver_pages(handout, only=0)
    assert [name for name, data in files.items() if message not in data.decode()] == [
        "unassigned.csv"
    ]


def test_a_rule_that_routes_break_together_is_on_their_sheets_alone():
    day = plain_day(4)
    (west, east), (van, electric) = day.depots, day.vehicles
    depots, fleet = (replace(west, capacity_kg=1), east), (replace(van, count=3), electric)
    day = replace(day, depots=depots, vehicles=fleet)
    driven = ["van west C0", "e-van west C1", "e-van east C2", "van east C0", "van east C3"]
    routes = [Route(v, depot, (order,)) for v, depot, order in map(str.split, driven)]
    plan = evaluate_plan(day, routes)
    rules = {fault.message: fault.rule for fault in plan.faults}
    assert [{rules[w] for w in sheet.warnings} for sheet in alone(day, plan).sheets] == [
        {"depot_capacity", "repeated"},
        {"depot_capacity", "fleet"},
        {"fleet"},
        {"repeated"},
        set(),
    ]


def test_the_orders_co2_as_written_sums_to_the_plans_as_written():
    day = rules_day(10)
    files = make_all(alone(day, pairs_plan(day, day.vehicle_by_id)))
    rows = csv_rows(files["order_co2.csv"])
    total = Decimal(csv_rows(files["front.csv"])[0]["co2_kg"])
    assert sum(Decimal(row["co2_kg"]) for row in rows) == total
    assert sum(Decimal(row["tailpipe_kg"]) + Decimal(row["upstream_kg"]) for row in rows) == total


@pytest.mark.parametrize("text", ["=1+1", "+1", "-A1", "@SUM(A1)", "\t=1", " =1", "＝1"])
def test_no_csv_cell_is_a_formula(text):
    for name, data in make_all(small_handout(day_named(text))).items():
        if name.endswith(".csv") and name != "front.csv":
            cells = [cell for row in csv_rows(data) for cell in (*row, *row.values())]
            assert f"'{text}" in cells
            assert not [c for c in cells if c.startswith(text)]


@pytest.mark.parametrize(
    "text", ["=1+1", "{=1}", "007", "http://a.example", "<r><t>&</r>", "a/b:[c]*?'\\" + "😀" * 30]
)
def test_the_workbook_holds_text_as_text(text):
    data = DOWNLOADS["route_sheets.xlsx"].make(small_handout(day_named(text)))
    book = sheets_of(data)
    assert book["All stops"][2][5].strip() == text
    assert len(book) == 6 and max(len(name.encode("utf-16-le")) for name in book) <= 62
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = b"".join(map(archive.read, archive.namelist()))
    assert not re.search(rb"<f[ >]|<hyperlink", parts)


def test_a_day_named_after_a_folder_in_another_encoding_gives_every_file():
    files = make_all(small_handout(replace(plain_day(5), name="caf\udce9")))
    assert sheets_of(files["route_sheets.xlsx"])["Overview"][0][0] == "Routes for caf?"


@pytest.mark.parametrize("name", ["driver_pages.html", "report.html"])
def test_html_holds_text_as_text_and_loads_nothing(name):
    text = "\"'></title></svg><img src=x onerror=alert(1)><script>{{ 7 * 7 }}"
    page = Page(DOWNLOADS[name].make(small_handout(day_named(text))))
    assert text in page.text
    assert "svg" in page.tags and not page.tags & {"img", "script", "link", "iframe"}
    assert not [value for _, value in page.attributes if "alert" in (value or "")]


def test_navigation_links_give_latitude_first_and_only_on_a_globe():
    handout = small_handout()
    links = [url for name, url in Page(driver_pages(handout)).attributes if name == "href"]
    order = handout.day.orders[0]
    assert any(url.endswith(f"destination={order.y:.6f}%2C{order.x:.6f}") for url in links)
    flat = small_handout(replace(handout.day, geographic=False))
    assert b"https:" not in driver_pages(flat)
    assert "x" in csv_rows(DOWNLOADS["route_sheets.csv"].make(flat))[0]


def test_the_loading_list_has_the_last_stop_first():
    loading = Page(driver_pages(small_handout(), only=0)).text.partition("Loading list")[2]
    assert loading.index("C1") < loading.index("C0") and "C2" not in loading


def test_geojson_is_longitude_first_and_cut_at_the_date_line():
    day = plain_day(2)
    day = replace(
        day,
        depots=(replace(day.depots[0], x=179.9, y=-16.0),),
        orders=tuple(replace(order, x=-179.9, y=-17.0) for order in day.orders),
    )
    handout = alone(day, evaluate_plan(day, [Route("van", "west", ("C0",))]))
    features = json.loads(DOWNLOADS["routes.geojson"].make(handout))["features"]
    assert [f["properties"]["kind"] for f in features] == ["route", "depot", "stop", "unassigned"]
    out, over, back = features[0]["geometry"]["coordinates"]
    assert out == [[179.9, -16.0], [180, pytest.approx(-16.5)]] and back == out[::-1]
    assert [x for x, _ in over] == [-180, -179.9, -180]


@pytest.mark.parametrize("orders, vehicles", [(0, []), (3, []), (1, ["van"])])
def test_odd_days_give_every_file(orders, vehicles):
    day = plain_day(orders)
    here = {"x": day.depots[0].x, "y": day.depots[0].y, "weight_kg": 0}
    day = replace(day, depots=day.depots[:1], orders=tuple(replace(o, **here) for o in day.orders))
    plan = pairs_plan(day, vehicles)
    files = make_all(replace(alone(day, plan), today=plan))
    assert len(csv_rows(files["unassigned.csv"])) == orders - len(vehicles)
    assert "nan" not in Page(files["report.html"]).text.split()
