"""A run with reloads, breaks and chosen ends outlasts a restart, and its bundle opens."""

import io
import zipfile
from dataclasses import replace

from mdgvrp_core.export.plans_json import read_plans
from mdgvrp_core.intake.read import read_files
from mdgvrp_core.model.day import ANY
from mdgvrp_core.runs.bundle import bundle
from mdgvrp_core.runs.records import Edit
from mdgvrp_core.runs.store import Store
from tests.handouts import handout_of
from tests.runs.saving import save_run
from tests.working_days import random_trips, working_day


def test_its_day_front_locks_and_edits_come_back_exactly(tmp_path):
    day = working_day(24, seed=1)
    day = replace(day, vehicles=tuple(replace(v, end_at=ANY, returns=True) for v in day.vehicles))
    first, edited = (handout_of(day, random_trips(day, seed)) for seed in (0, 1))
    for plan in (first.plan, edited.plan):
        assert {"reload", "break", "end"} < {s.kind for route in plan.routes for s in route.steps}
    store = Store(tmp_path)
    run = save_run(store, first.result, keep=first.plan.routes)
    store.save_edits(run.id, [Edit("Moved", edited.plan)])
    store.database.close()

    store = Store(tmp_path)
    assert (store.result(run.id), store.plan(run.id)) == (first.result, edited.plan)
    assert store.run(run.id).request == run.request
    with zipfile.ZipFile(io.BytesIO(bundle(store, run))) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    store.database.close()
    tables = {name[4:]: data for name, data in files.items() if name.startswith("day/")}
    assert read_plans(files["plan/plans.json"], read_files(tables).require_day())[1] == edited.plan
