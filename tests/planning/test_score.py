import csv
import io
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdgvrp_core.export.downloads import DOWNLOADS
from mdgvrp_core.export.handout import Handout
from mdgvrp_core.intake.problems import BadInput
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import AXES, Route
from mdgvrp_core.model.result import Result
from mdgvrp_core.planning.scoring.score import broken_rules, score_sheet
from mdgvrp_core.planning.scoring.sheet import read_sheet
from tests.days import plain_day, rules_day, with_cruise_options, with_traffic
from tests.handouts import pairs_plan

ODD_IDS = ["=1+1", "007", "7", "07", "-3", "1e5", "1-2", "true", "@home", "1234567890123456789"]


def exported(day, plan, file="route_sheets.csv"):
    return DOWNLOADS[file].make(Handout(Result(day=day, plans=(plan,)), plan))


def read(text, day=None):
    return read_sheet(day or plain_day(6), "today.csv", text.replace(" / ", "\n").encode())


def problems_of(text, day=None):
    with pytest.raises(BadInput) as refusal:
        read(text, day)
    return [(problem.row, problem.column) for problem in refusal.value.problems]


def through_a_spreadsheet(data):
    """As a German spreadsheet saves it: numbers respelt, a date made up, seconds on the times."""

    def saved(cell):
        if cell in ("1-2", "true"):
            return {"1-2": "01. Feb", "true": "TRUE"}[cell]
        if len(cell) == 5 and cell[2] == ":":
            return f"{cell}:00"
        try:
            return f"{float(cell):.{6 if len(cell) > 15 else 10}G}".replace(".", ",")
        except ValueError:
            return cell

    text = io.StringIO()
    rows = csv.reader(io.StringIO(data.decode("utf-8-sig")))
    csv.writer(text, delimiter=";").writerows(map(saved, row) for row in rows)
    return text.getvalue().encode("cp1252")


@settings(max_examples=15)
@given(
    seed=st.integers(0, 999),
    depart=st.floats(400, 1700),
    way=st.sampled_from(["csv", "xlsx", "spreadsheet"]),
)
def test_an_exported_sheet_gives_the_plans_figures_again(seed, depart, way):
    day = with_cruise_options(with_traffic(rules_day(10, seed)))
    orders = (replace(o, id=name) for o, name in zip(day.orders, ODD_IDS, strict=True))
    fleet = (replace(v, id=f"00{i}") for i, v in enumerate(day.vehicles))
    day = replace(day, orders=tuple(orders), vehicles=tuple(fleet))
    routes = pairs_plan(day, day.vehicle_by_id).routes
    plan = evaluate_plan(day, [replace(routes[0], depart_min=depart, cruise_kmh=45.0), *routes[1:]])

    data = exported(day, plan, "route_sheets.xlsx" if way == "xlsx" else "route_sheets.csv")
    data = through_a_spreadsheet(data) if way == "spreadsheet" else data
    scored = score_sheet(day, read_sheet(day, "sheet", data))
    assert [r.orders for r in scored.routes] == [r.orders for r in plan.routes]
    assert [f.rule for f in scored.faults] == [f.rule for f in plan.faults]
    for axis in AXES:
        assert scored.figure(axis) == pytest.approx(plan.figure(axis), rel=1e-8)


def test_a_bare_sheet_is_enough_where_the_depot_is_certain():
    day = rules_day(3)
    sheet = read("Route,VEHICLE,Order / A,van,C1 / B,hvo,C2 / A,van,C0", day)
    assert sheet.routes == (Route("van", "west", ("C1", "C0")), Route("hvo", "east", ("C2",)))
    assert sheet.labels == ("A", "B")


def test_merged_cells_and_depot_rows_as_planners_write_them():
    sheet = read("tour,van,order / 1,van,east / ,,C0 / ,,C1 / ,,east / 2,van,west / ,,C2")
    assert sheet.routes == (Route("van", "east", ("C0", "C1")), Route("van", "west", ("C2",)))
    assert "named once" in sheet.notes[0]


def test_a_departure_changed_by_hand_wins_over_the_exact_one():
    sheet = "route,vehicle,depot,order,leave,depart_min / 1,van,west,,{},480.4 / 1,van,west,C0,,"
    assert read(sheet.format("08:00")).routes[0].depart_min == 480.4
    assert read(sheet.format("09:15")).routes[0].depart_min == 555


def test_an_overload_an_unknown_order_and_a_repeat_are_each_named():
    day = plain_day(6)
    day = replace(day, vehicles=(replace(day.vehicles[0], capacity_kg=100),))
    rows = " / ".join(f"A,van,west,{name}" for name in ("C0", "ghost", "C1", "C0"))
    sheet = read(f"route,vehicle,depot,order / {rows}", day)
    plan = score_sheet(day, sheet)
    unknown, overload, repeat = broken_rules(plan, sheet.labels)
    over = 2 * day.orders[0].weight_kg + day.orders[1].weight_kg - 100
    assert unknown.startswith('Route A: Order "ghost" (today.csv, row 3)')
    assert overload.startswith("Route A: ") and f"{over} kg over" in overload
    assert "C0 is listed 2 times" in repeat
    assert [entry.order for entry in plan.unassigned] == ["C2", "C3", "C4", "C5"]


def test_an_unknown_order_is_not_taken_for_the_one_at_its_place():
    day = plain_day(2)
    data = exported(day, pairs_plan(day, ["van"])).replace(b",C1,", b",C9,")
    assert [fault.order for fault in read_sheet(day, "sheet.csv", data).unknown] == ["C9"]


def test_every_problem_is_listed_with_its_row_and_column():
    assert problems_of(
        "route,vehicle,depot,order,leave,cruise_kmh"
        " / 1,bike,west,C0,, / 2,van,,C1,, / 3,van,west,C2,, / 3,e-van,west,C3,,"
        " / ,van,west,C4,, / 4,van,west,,soon,fast / 4,van,west,C5,,"
    ) == [
        (2, "vehicle"),
        (3, "depot"),
        (5, "vehicle"),
        (6, "route"),
        (7, "leave"),
        (7, "cruise_kmh"),
    ]


def test_missing_columns_are_named():
    assert problems_of("order,name / C0,Ann") == [(1, "route"), (1, "vehicle")]


def test_an_id_that_may_mean_two_orders_is_not_guessed_at():
    day = plain_day(2)
    day = replace(day, orders=(replace(day.orders[0], id="07"), replace(day.orders[1], id="007")))
    assert problems_of("route,vehicle,depot,order / 1,van,west,7", day) == [(2, "order")]
