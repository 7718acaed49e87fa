import io
import random
import zipfile
from dataclasses import replace

import pytest

from mdgvrp_core.intake.read import read_files
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.runs.bundle import bundle, bundle_name
from mdgvrp_core.runs.choice import Choice
from mdgvrp_core.runs.desk import Desk
from mdgvrp_core.runs.store import Store
from tests.days import plain_day, rules_day, slow_or_quick_day
from tests.runs.waiting import PATIENCE_S, QUICK, finish

AWKWARD = "../x'); DROP TABLE runs; -- \"%_\\ 配送"


def take_first_route_off(desk):
    desk.edit("Took a route off", evaluate_plan(desk.day, desk.plan.routes[1:]))


def test_a_new_desk_has_the_sample_day_and_nothing_else(runner):
    desk = Desk(runner, "new")
    assert len(desk.day.orders) > 100
    assert (desk.run, desk.result, desk.plan, desk.edits, desk.files) == (None, None, None, (), {})


def test_desks_keep_apart(desk, new_desk):
    other = new_desk()
    finish(desk, day=rules_day())
    desk.remember("note", [1])
    assert (other.day, other.run, other.recall("note")) == (plain_day(20), None, None)


def test_a_run_reopens_exactly_in_another_process(desk):
    desk.set_day(rules_day(), {"orders.csv": b"as uploaded"})
    run = finish(desk, replace(QUICK, seed=7, start=evaluate_plan(desk.day, []).routes))
    desk.choose(Choice(alpha=0.1, beta=0.9, p=2))
    take_first_route_off(desk)

    later = Store(desk.runner.store.database.path.parent)
    assert later.run(run.id) == desk.run
    assert later.result(run.id) == desk.result
    assert (later.plan(run.id), later.edits(run.id)) == (desk.plan, desk.edits)
    assert later.input_files(run.id) == {"orders.csv": b"as uploaded"}
    assert (desk.run.figures.cost, desk.run.figures.edits) == (desk.plan.cost, 1)


def test_edits_can_be_undone_and_stay_with_their_plan(desk):
    finish(desk)
    desk.choose(Choice(alpha=1, beta=0))
    take_first_route_off(desk)
    edited = desk.plan
    desk.choose(Choice(alpha=0, beta=1))
    assert (desk.plan, desk.edits) == (desk.result.plans[-1], ())
    desk.choose(Choice(alpha=1, beta=0))
    assert desk.plan == edited != desk.picked
    desk.undo()
    assert desk.plan == desk.picked == desk.result.plans[0]


def test_a_compromise_off_the_front_is_stored_with_edits_of_its_own(desk):
    run = finish(desk, replace(QUICK, method="iaco"), day=slow_or_quick_day())
    desk.choose(Choice(by="compromise"))
    assert desk.plan == desk.result.compromise not in desk.result.plans
    take_first_route_off(desk)
    later = Store(desk.runner.store.database.path.parent)
    assert (later.picked(run.id), later.plan(run.id)) == (desk.result.compromise, desk.plan)
    desk.choose(Choice())
    assert (desk.plan, desk.edits) == (desk.result.plans[0], ())


def test_another_day_clears_the_run_which_history_brings_back(desk):
    run = finish(desk)
    desk.set_day(plain_day(20))
    assert desk.run == run
    desk.set_day(rules_day())
    assert desk.run is None
    desk.open(run.id)
    assert (desk.run, desk.day) == (run, plain_day(20))


def test_a_trial_enters_history_only_when_adopted(runner, desk):
    trial = desk.trial(rules_day(), QUICK)
    runner.wait(trial.id, PATIENCE_S)
    assert desk.run is None and trial.id not in [run.id for run in runner.history()]
    desk.open(trial.id)
    assert desk.result.day == desk.day == rules_day()
    assert runner.history()[0].id == trial.id


def test_deleting_a_run_leaves_the_day_on_the_desk(runner, desk):
    run = finish(desk)
    runner.delete(run.id)
    assert (desk.run, desk.result, runner.store.day(run.id)) == (None, None, None)
    assert desk.day == plain_day(20)
    with pytest.raises(UserError, match="deleted"):
        desk.open(run.id)


def test_names_stay_text_in_sql_and_in_an_export(desk):
    desk.set_day(desk.day, {AWKWARD: b"upload"})
    run = finish(desk, name=AWKWARD)
    assert desk.runner.history()[0].name == AWKWARD
    assert bundle_name(run) == f"{run.created:%Y-%m-%d}-x-DROP-TABLE-runs-_-配送.zip"

    archive = zipfile.ZipFile(io.BytesIO(bundle(desk.runner.store, run)))
    files = {name: archive.read(name) for name in archive.namelist()}
    assert files["uploads/x-DROP-TABLE-runs-_-配送"] == b"upload"
    assert {"run.json", "plan/plans.json", "plan/route_sheets.csv"} <= set(files)
    day = {name[4:]: data for name, data in files.items() if name.startswith("day/")}
    assert read_files(day).day == desk.day


def test_a_damaged_day_is_reported_and_mended_by_a_new_upload(tmp_path):
    Store(tmp_path).write_day("desk/day", plain_day())
    store = Store(tmp_path)
    store.database.query("UPDATE blobs SET zipped = substr(zipped, 1, 200)")
    assert store.read_day("desk/day") is None and "is damaged" in store.problem
    store.write_day("desk/day", plain_day())
    assert (store.problem, Store(tmp_path).read_day("desk/day")) == ("", plain_day())


def test_a_store_with_any_byte_changed_opens_without_a_traceback(desk, tmp_path):
    finish(desk, day=plain_day(3))
    source = Store(tmp_path)
    source.add(desk.run)
    source.write_day(f"run/{desk.run.id}/day", desk.day)
    source.save_result(desk.run.id, desk.result, [])
    source.save_note("desk", "key", [1])
    source.database.close()
    whole, problems = source.database.path.read_bytes(), []
    for offset in random.Random(0).sample([i for i, byte in enumerate(whole) if byte], 300):
        damaged = whole[:offset] + bytes([whole[offset] ^ 0x84]) + whole[offset + 1 :]
        source.database.path.write_bytes(damaged)
        store = Store(tmp_path)
        store.note("desk", "key")
        assert {store.plan(run.id) for run in store.runs()} <= {desk.plan, None}
        problems.append(store.problem)
        store.database.close()
    assert sum("is damaged" in problem for problem in problems) > 150
