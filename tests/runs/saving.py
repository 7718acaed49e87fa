"""A result that was made without a search, as a finished run in the store."""

import secrets
from datetime import UTC, datetime

from mdgvrp_core.runs.records import Request, Run


def save_run(store, result, **request):
    about = {"name": "", "owner": "", "day_name": "", "currency": "", "status": "finished"}
    run = Run(
        id=secrets.token_hex(8),
        created=datetime.now(UTC),
        orders=len(result.day.orders),
        request=Request(**request),
        **about,
    )
    store.add(run)
    store.write_day(f"run/{run.id}/day", result.day)
    store.save_result(run.id, result, [])
    return run
