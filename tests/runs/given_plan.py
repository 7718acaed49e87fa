"""A workspace whose current run has a given plan, as if a search had found it."""

import secrets
from datetime import UTC, datetime

from mdgvrp_core.model.result import Result
from mdgvrp_core.runs.records import Request, Run
from mdgvrp_core.runs.workspace import CURRENT_RUN


def put_plan(store, workspace_id, day, plan):
    run = Run(
        id=secrets.token_hex(8),
        name="Given",
        created=datetime.now(UTC),
        owner=workspace_id,
        day_name=day.name,
        orders=len(day.orders),
        currency="",
        request=Request(),
        status="finished",
    )
    store.add(run)
    for folder in (f"run/{run.id}/day", f"desk/{workspace_id}/day"):
        store.write_day(folder, day)
    store.save_result(run.id, Result(day=day, plans=(plan,)), ())
    store.save_note(workspace_id, CURRENT_RUN, run.id)
