"""What a workspace keeps of uploads, lends to tomorrow's, and never mixes."""

import io
import secrets
from dataclasses import replace

import pytest
import xlsxwriter

from mdgvrp_core.intake.read import read_files
from mdgvrp_core.intake.samples import read_sample
from mdgvrp_core.runs.bundle import zipped
from mdgvrp_core.runs.day_editor import EARLIER_READING, DayEditor, is_unfinished
from mdgvrp_core.runs.runner import Runner
from mdgvrp_core.runs.workspace import Workspace
from tests.days import rules_day

DEPOTS = b"id,lat,lon\nyard,52.5,-1.9\n"
FLEET = b"id,count,capacity_kg\nvan,2,900\n"
ORDERS = b"id,lat,lon,weight_kg\nA,52.4,-1.8,10\nB,52.6,-1.7,20\n"
DAY = {"depots.csv": DEPOTS, "vehicles.csv": FLEET, "customers.csv": ORDERS}
EXPORT = b"id,lat,lon,Zz\nA,52.4,-1.8,10\nA,52.4,-1.8,20\nN,0,0,5\n"
CORDEAU = b"2 1 2 1\n0 80\n1 37 52 0 7 1 1 1\n2 49 49 0 30 1 1 1\n3 20 20 0 0 0 0\n"


@pytest.fixture
def editor(runner):
    return DayEditor(Workspace(runner, secrets.token_hex(16)))


def ids(sites):
    return [site.id for site in sites]


def test_orders_never_meet_the_depots_of_a_sample(editor):
    editor.save(editor.draft.with_fill("vehicles", "age_years", "3"))
    editor.upload({"monday.csv": ORDERS}, "customers")
    assert set(editor.draft.parts) == {"customers"} and is_unfinished(editor.workspace)
    assert len(editor.workspace.day.orders) == 150


def test_nor_those_of_a_day_that_another_page_has_changed(editor):
    editor.workspace.set_day(rules_day())
    assert editor.reading.day == rules_day()
    editor.upload({"monday.csv": ORDERS}, "customers")
    assert set(editor.draft.parts) == {"customers"}


def test_an_upload_with_problems_outlasts_a_restart(tmp_path):
    faulty = ORDERS.replace(b"10", b"ten")
    for upload in ({"monday.csv": faulty}, None):
        runner = Runner(tmp_path)
        editor = DayEditor(Workspace(runner, "workspace"))
        if upload:
            editor.upload(upload, "customers")
        file = editor.draft.parts["customers"].file
        runner.close()
        assert (file.name, file.data) == ("monday.csv", faulty)


def test_tomorrow_takes_one_upload_even_after_a_sample(editor):
    editor.upload(DAY | {"settings.toml": b"detour = 1.5"})
    editor.open_sample("lisbon")
    assert editor.workspace.day == read_sample("lisbon")
    editor.upload({"tuesday.csv": ORDERS.replace(b"A,", b"T,")}, "customers")
    day = editor.workspace.day
    assert (day.name, ids(day.orders), ids(day.depots)) == ("tuesday", ["T", "B"], ["yard"])
    assert day.settings.detour == 1.5


def test_new_orders_go_with_the_latest_fleet_though_an_old_day_is_open(editor):
    editor.upload(DAY)
    old = editor.workspace.day, editor.workspace.files
    editor.upload({"new.csv": FLEET.replace(b"van", b"bike")}, "vehicles")
    editor.workspace.set_day(*old)
    assert ids(editor.reading.day.vehicles) == ["van"]
    editor.upload({"tuesday.csv": ORDERS}, "customers")
    assert ids(editor.workspace.day.vehicles) == ["bike"]


def test_another_browser_is_lent_nothing(editor, runner):
    editor.upload(DAY)
    other = DayEditor(Workspace(runner, secrets.token_hex(16)))
    other.upload({"monday.csv": ORDERS}, "customers")
    assert set(other.draft.parts) == {"customers"}


def settle_export(editor):
    editor.upload(DAY | {"customers.csv": EXPORT})
    draft = editor.draft.with_columns("customers", {"Zz": "weight_kg in t"})
    draft = draft.with_choice("customers", "repeats", "merge")
    draft = draft.with_choice("customers", "zero", "drop")
    editor.save(draft.with_fill("customers", "service_min", "7"))


def doubts(editor):
    return [problem.doubt.key for problem in editor.reading.problems]


def test_a_layout_is_remembered_but_not_leave_to_drop_orders(editor):
    settle_export(editor)
    editor.upload({"other.csv": ORDERS}, "customers")
    editor.upload({"tuesday.csv": EXPORT}, "customers")
    assert doubts(editor) == ["zero"]
    editor.save(editor.draft.with_choice("customers", "zero", "drop"))
    (order,) = editor.workspace.day.orders
    assert (order.weight_kg, order.service_min) == (30_000, 7)


def test_the_downloaded_day_reads_the_same_and_its_mapping_drops_no_later_order(editor, runner):
    settle_export(editor)
    packed = {"day.zip": zipped(editor.draft.as_day_files())}
    assert read_files(packed).require_day() == editor.workspace.day
    other = DayEditor(Workspace(runner, secrets.token_hex(16)))
    other.upload(packed)
    assert other.workspace.day == editor.workspace.day
    other.upload({"tuesday.csv": EXPORT}, "customers")
    assert doubts(other) == ["zero"]


def test_distances_do_not_pass_to_other_orders_with_the_same_ids(editor):
    editor.upload({"distances.csv": b"from,to,km\nA,B,30\n"})
    editor.upload(DAY)
    assert editor.workspace.day.road_table
    receipt = editor.upload({"tuesday.csv": ORDERS.replace(b"52.4", b"52.3")}, "customers")
    assert receipt.let_go == "distances.csv" and editor.workspace.day.road_table is None


def test_undo_goes_back_step_by_step_and_restores_what_is_remembered(editor):
    editor.upload(DAY)
    editor.open_sample("lisbon")
    editor.upload({"wrong.csv": b"a,b\n1,2\n"}, "depots")
    editor.start_afresh()
    editor.undo()
    assert editor.draft.parts["depots"].file.name == "wrong.csv"
    editor.undo()
    assert editor.draft.name == "lisbon" and not is_unfinished(editor.workspace)
    editor.open_own()
    assert ids(editor.workspace.day.depots) == ["yard"]


def test_a_file_that_cannot_be_used_changes_nothing(editor):
    editor.upload(DAY)
    before = editor.draft
    assert editor.upload({"day.zip": b"PK\x03\x04 cut short"}).refused
    assert editor.upload({"letter.txt": b"Dear all,\nhello"}).unused == ("letter.txt",)
    assert editor.draft == before


def test_a_file_on_the_wrong_card_goes_by_its_name(editor):
    editor.upload({"depots.csv": DEPOTS}, "customers")
    assert set(editor.draft.parts) == {"depots"}


def test_two_files_of_one_name_keep_their_problems_apart(editor):
    editor.upload({"export.csv": ORDERS}, "customers")
    editor.upload({"export.csv": DEPOTS.replace(b"52.5", b"north")}, "depots")
    (problem,) = (each for each in editor.reading.problems if each.row)
    assert editor.draft.role_of(problem.file) == "depots"


def test_a_benchmark_is_the_day_of_the_command_line_and_leaves_the_fleet_remembered(editor):
    editor.upload(DAY)
    editor.upload({"p00": CORDEAU}, "customers")
    assert editor.workspace.day == read_files({"p00": CORDEAU}).require_day()
    editor.upload({"tuesday.csv": ORDERS}, "customers")
    assert ids(editor.workspace.day.vehicles) == ["van"]


def test_an_added_column_hides_no_row_that_spills_over_its_header(editor):
    editor.upload(DAY | {"customers.csv": ORDERS + b"C,52.5,-1.6,1,5\n"})
    editor.save(editor.draft.with_fill("customers", "service_min", "7"))
    assert [problem.row for problem in editor.reading.problems] == [4]


def workbook_of(*rows):
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return packed.getvalue()


@pytest.mark.parametrize(
    "orders",
    [
        workbook_of(["id", "name", "lat", "lon", "kg"], ["007", "=Café", 52.4, -1.8, 1.234]),
        "Montag\nid;name;lat;lon;kg\n007;'=Café;52,4;-1,8;1,2340\n".encode("cp1252"),
        "id\tname\tlat\tlon\tkg\r\n007\t=Café\t52.4\t-1.8\t1.2340\r\n".encode("utf-16"),
    ],
    ids=["workbook", "windows", "utf-16"],
)
def test_an_edit_leaves_the_other_cells_as_they_were_read(editor, orders):
    editor.upload({"depots.csv": DEPOTS, "vehicles.csv": FLEET})
    editor.upload({"export": orders}, "customers")
    (before,) = editor.reading.require_day().orders
    editor.save(editor.draft.with_fill("customers", "service_min", "7"))
    assert editor.reading.require_day().orders == (replace(before, service_min=7),)


def test_it_says_so_if_the_stored_day_is_not_what_its_files_now_read_as(runner):
    workspace = Workspace(runner, "read otherwise")
    DayEditor(workspace).open_sample("lisbon")
    assert EARLIER_READING not in DayEditor(workspace).reading.notes
    fleet = tuple(replace(vehicle, max_km=1) for vehicle in workspace.day.vehicles)
    workspace.set_day(replace(workspace.day, vehicles=fleet), workspace.files)
    assert EARLIER_READING in DayEditor(workspace).reading.notes
