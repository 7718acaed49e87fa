import io
import random
import zipfile
from dataclasses import replace

import pytest

from mdgvrp_core.intake.read import read_files
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.planning.choice import Choice
from mdgvrp_core.runs.bundle import bundle, bundle_name
from mdgvrp_core.runs.store import Store
from mdgvrp_core.runs.workspace import Workspace
from tests.days import plain_day, rules_day, slow_or_quick_day
from tests.handouts import small_result
from tests.runs.saving import save_run
from tests.runs.waiting import PATIENCE_S, QUICK, finish

AWKWARD = "../x'); DROP TABLE runs; -- \"%_\\ 配送"


def take_first_route_off(workspace):
    workspace.edit("Took a route off", evaluate_plan(workspace.day, workspace.plan.routes[1:]))


def test_a_new_workspace_has_the_sample_day_and_nothing_else(runner):
    workspace = Workspace(runner, "new")
    assert len(workspace.day.orders) > 100
    assert (workspace.run, workspace.result, workspace.plan, workspace.edits, workspace.files) == (
        None,
        None,
        None,
        (),
        {},
    )


def test_workspaces_keep_apart(workspace, new_workspace):
    other = new_workspace()
    finish(workspace, day=rules_day())
    workspace.remember("note", [1])
    assert (other.day, other.run, other.recall("note")) == (plain_day(20), None, None)


def test_a_run_reopens_exactly_in_another_process(workspace):
    workspace.set_day(rules_day(), {"orders.csv": b"as uploaded"})
    run = finish(workspace, replace(QUICK, seed=7, start=evaluate_plan(workspace.day, []).routes))
    workspace.choose(Choice(alpha=0.1, beta=0.9, p=2))
    take_first_route_off(workspace)

    later = Store(workspace.runner.store.database.path.parent)
    assert later.run(run.id) == workspace.run
    assert later.result(run.id) == workspace.result
    assert (later.plan(run.id), later.edits(run.id)) == (workspace.plan, workspace.edits)
    assert later.input_files(run.id) == {"orders.csv": b"as uploaded"}
    assert (workspace.run.figures.cost, workspace.run.figures.edits) == (workspace.plan.cost, 1)


def test_edits_can_be_undone_and_stay_with_their_plan(workspace):
    finish(workspace)
    workspace.choose(Choice(alpha=1, beta=0))
    take_first_route_off(workspace)
    edited = workspace.plan
    workspace.choose(Choice(alpha=0, beta=1))
    assert (workspace.plan, workspace.edits) == (workspace.result.plans[-1], ())
    workspace.choose(Choice(alpha=1, beta=0))
    assert workspace.plan == edited != workspace.picked
    workspace.undo()
    assert workspace.plan == workspace.picked == workspace.result.plans[0]


def test_a_compromise_off_the_front_is_stored_with_edits_of_its_own(workspace):
    run = finish(workspace, replace(QUICK, method="iaco"), day=slow_or_quick_day())
    workspace.choose(Choice(by="compromise"))
    assert workspace.plan == workspace.result.compromise not in workspace.result.plans
    take_first_route_off(workspace)
    later = Store(workspace.runner.store.database.path.parent)
    assert (later.picked(run.id), later.plan(run.id)) == (
        workspace.result.compromise,
        workspace.plan,
    )
    workspace.choose(Choice())
    assert (workspace.plan, workspace.edits) == (workspace.result.plans[0], ())


def test_another_day_clears_the_run_which_history_brings_back(workspace):
    run = finish(workspace)
    workspace.set_day(plain_day(20))
    assert workspace.run == run
    workspace.set_day(rules_day())
    assert workspace.run is None
    workspace.open(run.id)
    assert (workspace.run, workspace.day) == (run, plain_day(20))


def test_a_trial_enters_history_only_when_adopted(runner, workspace):
    trial = workspace.trial(rules_day(), QUICK)
    runner.wait(trial.id, PATIENCE_S)
    assert workspace.run is None and trial.id not in [run.id for run in runner.history()]
    workspace.open(trial.id)
    assert workspace.result.day == workspace.day == rules_day()
    assert runner.history()[0].id == trial.id


def test_deleting_a_run_leaves_the_day_on_the_workspace(runner, workspace):
    run = finish(workspace)
    runner.delete(run.id)
    assert (workspace.run, workspace.result, runner.store.day(run.id)) == (None, None, None)
    assert workspace.day == plain_day(20)
    with pytest.raises(UserError, match="deleted"):
        workspace.open(run.id)


def test_names_stay_text_in_sql_and_in_an_export(workspace):
    workspace.set_day(workspace.day, {AWKWARD: b"upload"})
    run = finish(workspace, name=AWKWARD)
    assert workspace.runner.history()[0].name == AWKWARD
    assert bundle_name(run) == f"{run.created:%Y-%m-%d}-x-DROP-TABLE-runs-_-配送.zip"

    archive = zipfile.ZipFile(io.BytesIO(bundle(workspace.runner.store, run)))
    files = {name: archive.read(name) for name in archive.namelist()}
    assert files["uploads/x-DROP-TABLE-runs-_-配送"] == b"upload"
    assert {"run.json", "plan/plans.json", "plan/route_sheets.csv"} <= set(files)
    day = {name[4:]: data for name, data in files.items() if name.startswith("day/")}
    assert read_files(day).day == workspace.day


def test_a_damaged_day_is_reported_and_mended_by_a_new_upload(tmp_path):
    Store(tmp_path).write_day("workspace/day", plain_day())
    store = Store(tmp_path)
    store.database.query("UPDATE blobs SET zipped = substr(zipped, 1, 200)")
    assert store.read_day("workspace/day") is None and "is damaged" in store.problem
    store.write_day("workspace/day", plain_day())
    assert (store.problem, Store(tmp_path).read_day("workspace/day")) == ("", plain_day())


def test_a_run_whose_row_names_no_known_axis_is_reported_as_damaged(tmp_path):
    store = Store(tmp_path)
    save_run(store, small_result())
    store.database.query("UPDATE runs SET request = replace(request, 'cost', 'cast')")
    assert store.runs() == [] and "is damaged" in store.problem


def test_a_store_with_any_byte_changed_opens_without_a_traceback(workspace, tmp_path):
    finish(workspace, day=plain_day(3))
    source = Store(tmp_path)
    source.add(workspace.run)
    source.write_day(f"run/{workspace.run.id}/day", workspace.day)
    source.save_result(workspace.run.id, workspace.result, [])
    source.save_note("workspace", "key", [1])
    source.database.close()
    whole, problems = source.database.path.read_bytes(), []
    for offset in random.Random(0).sample([i for i, byte in enumerate(whole) if byte], 300):
        damaged = whole[:offset] + bytes([whole[offset] ^ 0x84]) + whole[offset + 1 :]
        source.database.path.write_bytes(damaged)
        store = Store(tmp_path)
        store.note("workspace", "key")
        assert {store.plan(run.id) for run in store.runs()} <= {workspace.plan, None}
        problems.append(store.problem)
        store.database.close()
    assert sum("is damaged" in problem for problem in problems) > 150


def test_a_run_of_the_sample_keeps_its_day_when_a_new_version_changes_the_sample(
    runner, monkeypatch
):
    workspace = Workspace(runner, "upgraded")
    monkeypatch.setattr("mdgvrp_core.runs.workspace._first_day", lambda: plain_day(6))
    finish(workspace)
    monkeypatch.setattr("mdgvrp_core.runs.workspace._first_day", lambda: plain_day(6, seed=1))
    assert workspace.day == workspace.result.day == plain_day(6)
