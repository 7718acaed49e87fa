"""Sheets with reloads and breaks: exported ones, and those that a planner types."""

from dataclasses import replace

import pytest
from pytest import approx

from mdgvrp_core import score_plan
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import AXES, Route, Step, Trip
from mdgvrp_core.planning.scoring.score import score_sheet
from mdgvrp_core.planning.scoring.sheet import read_sheet
from tests.days import plain_day
from tests.handouts import random_handout, two_trips_handout
from tests.planning.test_score import exported, problems_of, read, through_a_spreadsheet

DAY = two_trips_handout().day
AB, CD = ("A", "B"), ("C", "D")


def day_with(**changes):
    return two_trips_handout(**changes).day


def typed(orders, day=DAY):
    rows = (f"1,van,{name.strip('_')}" for name in orders.split())
    return read(" / ".join(["route,vehicle,order", *rows]), day)


def breaks_of(route):
    return [(step.start_min, step.minutes) for step in route.steps if step.kind == "break"]


@pytest.mark.parametrize("seed", range(24))
def test_an_exported_sheet_gives_the_same_steps_and_figures(seed):
    handout = random_handout(seed)
    day, plan = handout.day, handout.plan
    data = exported(day, plan, "route_sheets.xlsx" if seed % 6 == 0 else "route_sheets.csv")
    sheet = read_sheet(day, "sheet", through_a_spreadsheet(data) if seed % 6 == 1 else data)
    scored = score_sheet(day, sheet)
    for read_back, route in zip(scored.routes, plan.routes, strict=True):
        assert [step[:2] for step in read_back.steps] == [step[:2] for step in route.steps]
    assert [fault.rule for fault in scored.faults] == [fault.rule for fault in plan.faults]
    assert [scored.figure(axis) for axis in AXES] == approx([plan.figure(a) for a in AXES], 1e-8)
    assert not [note for note in sheet.notes if "reload" in note or "break" in note]


@pytest.mark.parametrize(
    ("orders", "trips"),
    [
        ("A B east C D", [("west", AB), ("east", CD)]),
        ("home A B east C D home", [("west", AB), ("east", CD)]),
        ("A B _ C D", [("west", AB), ("west", CD)]),
        ("_ A B Reload C lunch D _", [("west", AB), ("west", CD)]),
        ("home west A B C D", [("west", ()), ("west", AB + CD)]),
        ("A B east ghost west C D east", [("west", AB), ("west", CD)]),
    ],
)
def test_reloads_as_planners_write_them(orders, trips):
    assert typed(orders).routes[0].trips == tuple(trips)


def test_a_column_of_trips_and_the_depot_of_each():
    rows = "1,van,1,west,A / 1,van,1,west,B / 1,van,2,east,C / 1,van,,,D"
    (route,) = read(f"route,vehicle,trip,depot,order / {rows}", DAY).routes
    assert route.trips == (("west", AB), ("east", CD))


def test_a_reload_that_names_no_depot_is_where_the_goods_are():
    *others, tied = DAY.orders
    day = replace(DAY, orders=(*others, replace(tied, depots=frozenset({"east"}))))
    assert typed("A B _ C D", day).routes[0].trips[1].depot == "east"


def test_trips_numbered_for_each_vehicle_need_no_route():
    day = replace(DAY, vehicles=(*DAY.vehicles, replace(DAY.vehicles[0], id="truck")))
    sheet = read("vehicle,trip,order / van,1,A / van,2,B / truck,1,C / truck,1,D", day)
    assert sheet.labels == ("van", "truck")
    assert [len(route.trips) for route in sheet.routes] == [2, 1]


def test_on_a_day_of_single_trips_blank_rows_and_own_columns_mean_nothing():
    rows = "1,van,west,C0,a,refill / 1,van,west,,,rest / 1,van,west,C1,b,return"
    sheet = read(f"route,vehicle,depot,order,trip,step / {rows}", plain_day(2))
    assert sheet.routes == (Route("van", "west", ("C0", "C1")),)
    assert "row 3" in sheet.notes[1] and "max_trips" in sheet.notes[0]
    assert read("trip,vehicle,depot,order / a,van,west,C0 / b,van,west,C1").labels == ("a", "b")


def test_a_trip_too_many_and_a_split_pair_are_named():
    faults = score_sheet(DAY, typed("A B east C west D")).faults
    assert [fault.rule for fault in faults] == ["trips", "pair", "pair"]


def test_breaks_are_placed_where_the_sheet_has_none():
    handout = two_trips_handout()
    rows = "1,van,,08:00 / 1,van,A, / 1,van,B, / 1,van,east, / 1,van,C, / 1,van,D,"
    sheet = read(f"route,vehicle,order,leave / {rows}", DAY)
    assert score_sheet(DAY, sheet).routes == handout.plan.routes
    assert breaks_of(handout.plan.routes[0])


def with_lunch(start, leave, depart="08:00"):
    orders = " / ".join(f"1,van,{name},," for name in ("A", "B", "east", "C", "D"))
    lunch = f"1,van,break,{start},{leave}"
    return f"route,vehicle,order,start,leave / 1,van,,,{depart} / {orders} / {lunch}"


@pytest.mark.parametrize(
    ("start", "leave", "taken", "faults"),
    [
        ("11:10", "11:40", (670, 30), []),
        ("11:30", "11:59", (690, 29), ["breaks"]),
        ("11:32", "12:02", (692, 30), ["breaks"]),
    ],
)
def test_a_planners_own_break_is_taken_as_written(start, leave, taken, faults):
    plan = score_sheet(DAY, read(with_lunch(start, leave), DAY))
    assert (breaks_of(plan.routes[0]), [fault.rule for fault in plan.faults]) == ([taken], faults)


def test_a_break_by_the_clock_after_midnight_is_on_the_next_day():
    (route,) = read(with_lunch("00:50", "01:20", depart="22:00"), DAY).routes
    assert breaks_of(route) == [(1490, 30)]


def test_rounding_a_break_that_is_due_to_the_second_breaks_no_rule():
    day = day_with(lunch_min=0, drive_break_after_h=2.51, drive_break_min=20)
    (route,) = two_trips_handout(lunch_min=0).plan.routes
    due = 480 + 60 + 150.6  # the work at the stops and the depot, and the driving
    longer = evaluate_plan(day, [route.with_steps([*route.steps, Step("break", "", due, 25)])])
    assert not longer.faults
    scored = score_sheet(day, read_sheet(day, "sheet.csv", exported(day, longer)))
    assert (scored.faults, scored.cost) == ((), approx(longer.cost))


@pytest.mark.parametrize("sheet", [with_lunch("", ""), with_lunch("11:10", "11:40", depart="")])
def test_a_break_without_times_is_placed_anew_with_a_note(sheet):
    found = read(sheet, DAY)
    assert "placed anew" in found.notes[0] and not score_sheet(DAY, found).faults


def test_only_a_vehicle_that_may_end_anywhere_ends_where_the_sheet_says():
    free = day_with(end_at="any")
    assert score_sheet(free, typed("A B west", free)).routes[0].steps[-1] == Step("end", "west")
    assert score_sheet(free, typed("A B", free)).routes[0].steps[-1] == Step("end", "east")
    assert "ends at home, as van must, not at east" in typed("A B east").notes[0]


def test_bad_steps_trips_and_breaks_are_refused_by_row_and_column():
    assert problems_of(
        "route,vehicle,depot,order,step,trip,start,leave"
        " / 1,van,west,A,order,,, / 1,van,moon,,reload,,, / 1,van,,,relaod,,, / 1,van,,B,,,,"
        " / 1,van,,,break,,noonish, / 1,van,,,break,,12:00,11:30"
        " / 2,van,,C,,2,, / 2,van,,D,,1,,",
        DAY,
    ) == [(3, "depot"), (4, "step"), (6, "start"), (7, "leave"), (9, "trip")]


def test_a_scripts_reload_is_kept_and_its_depot_checked():
    (route,) = two_trips_handout().plan.routes
    assert score_plan(DAY, [route]).routes == (route,)
    with pytest.raises(UserError, match="no depot moon"):
        score_plan(DAY, [route.with_trips([Trip("west", AB), Trip("moon", CD)])])
