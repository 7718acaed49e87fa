import time

import psutil

from mdgvrp_core.runs.records import Request

QUICK = Request(iterations=2000, threads=1)
ENDLESS = Request(seconds=600, threads=1)
PATIENCE_S = 180  # a cold start compiles the search


def until(condition):
    give_up = time.monotonic() + PATIENCE_S
    while not (answer := condition()):
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.02)
    return answer


def finish(workspace, request=QUICK, **options):
    return workspace.runner.wait(workspace.start(request, **options).id, PATIENCE_S)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
