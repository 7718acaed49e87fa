"""An order that may be served on either night shows the window of the shift that serves it."""

from mdgvrp_core.export.handout import Handout
from mdgvrp_core.export.printable import driver_pages
from mdgvrp_core.export.route_sheets import route_table
from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.result import Result
from mdgvrp_core.planning.scoring.sheet import read_sheet
from pages.parts.routes.board import board
from pages.parts.scene import scene

SMALL_HOURS = {"earliest": 180, "latest": 300, "either_night": True}
DAY = Day(
    depots=(Depot(id="D", x=0, y=0),),
    orders=tuple(Order(id=name, x=5, y=0, **SMALL_HOURS) for name in "ABC"),
    vehicles=(
        Vehicle(id="early", shift_start=60, shift_end=540),
        Vehicle(id="night", shift_start=1320, shift_end=1800),
    ),
    geographic=False,
)
PLAN = evaluate_plan(DAY, [Route("early", "D", ("A",)), Route("night", "D", ("B",))])
HANDOUT = Handout(Result(day=DAY, plans=(PLAN,), axes=("cost",), method="", seed=0), PLAN)


def test_the_route_sheet_runs_on_past_midnight():
    table = route_table(HANDOUT)
    rows = [dict(zip(table.header, row, strict=True)) for row in table.rows]
    windows = [(row["earliest"], row["latest"]) for row in rows if row["order"]]
    assert windows == [("03:00", "05:00"), ("27:00", "29:00")]


def test_a_driver_gets_the_time_on_the_watch():
    early, night = (driver_pages(HANDOUT, index).decode() for index in range(2))
    assert "03:00–05:00" in early and "after midnight" not in early
    assert "03:00⁺¹–05:00⁺¹" in night and "after midnight" in night


def test_the_timeline_and_the_map_show_each_routes_window():
    routes = board(HANDOUT, HANDOUT.sheets, (), None)["routes"]
    assert [route["stops"][0]["windows"] for route in routes] == [[(180, 300)], [(1620, 1740)]]
    shown = scene(DAY, PLAN, HANDOUT.schedules)
    assert shown["routes"][1]["stops"][0]["text"][-1].endswith("27:00–29:00")
    assert scene(DAY, None, ())["loose"][0]["text"][-1].endswith("03:00–05:00, either night")


def test_a_planners_own_sheet_may_leave_by_the_clock():
    rows = "route,vehicle,order,leave\n1,early,,02:45\n1,early,A,\n2,night,,02:45\n2,night,B,\n"
    sheet = read_sheet(DAY, "sheet.csv", rows.encode())
    assert [route.depart_min for route in sheet.routes] == [165, 1605]
