import secrets

import pytest

from mdgvrp_core.runs.runner import Runner
from mdgvrp_core.runs.workspace import Workspace
from tests.days import plain_day


@pytest.fixture(scope="session")
def runner(tmp_path_factory):
    """With a real worker process, which is slow to start and so is shared."""
    runner = Runner(tmp_path_factory.mktemp("store"))
    yield runner
    runner.close()


@pytest.fixture
def new_workspace(runner):
    def make():
        workspace = Workspace(runner, secrets.token_hex(16))
        workspace.set_day(plain_day(20))
        return workspace

    return make


@pytest.fixture
def workspace(new_workspace):
    return new_workspace()
