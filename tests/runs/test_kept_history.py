"""Each release's History, as `keep_history.py` made it then, still opens whole."""

import shutil
from types import SimpleNamespace

import pytest

from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.planning.choice import Choice
from mdgvrp_core.runs.day_editor import EARLIER_FACTORS, DayEditor
from mdgvrp_core.runs.store import Store
from mdgvrp_core.runs.workspace import Workspace
from tests.runs.keep_history import DESK, KEPT


@pytest.fixture(params=sorted(KEPT.iterdir()), ids=lambda folder: folder.name)
def store(request, tmp_path):
    opened = Store(shutil.copytree(request.param, tmp_path / "copy"))
    yield opened
    opened.database.close()


def test_its_run_opens_with_its_choice_and_its_edit(store):
    (run,) = store.runs()
    assert (run.name, run.status, run.request.iterations) == ("Kept run", "finished", 2000)
    assert run.choice == Choice(alpha=0.3, beta=0.7, p=2)
    (edit,) = store.edits(run.id)
    assert store.plan(run.id) == edit.plan and "taken off route 1" in edit.label
    assert (edit.plan.cost, len(store.result(run.id).plans)) == (
        run.figures.cost,
        run.figures.plans,
    )
    assert store.problem == ""


def test_its_plans_have_the_same_figures_on_its_day_as_they_had(store):
    (run,) = store.runs()
    day = store.day(run.id)
    assert len(day.orders) == 12 and day.traffic and day.road_table and day.products
    for plan in store.result(run.id).plans:
        again = evaluate_plan(day, plan.routes)
        assert (again.cost, again.co2_kg) == pytest.approx((plan.cost, plan.co2_kg))


def test_its_workspace_still_has_its_uploads(store):
    workspace = Workspace(SimpleNamespace(store=store), DESK)
    editor = DayEditor(workspace)
    assert editor.has_own and editor.draft.own
    assert editor.reading.day == workspace.day == workspace.result.day


def test_its_run_keeps_the_emission_factors_that_it_was_made_with(store):
    (run,) = store.runs()
    assert store.day(run.id).settings.fuels["electric"].upstream_kg == 0.177
    assert EARLIER_FACTORS in DayEditor(Workspace(SimpleNamespace(store=store), DESK)).reading.notes
