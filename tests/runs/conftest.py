import secrets

import pytest

from mdgvrp_core.runs.desk import Desk
from mdgvrp_core.runs.runner import Runner
from tests.days import plain_day


@pytest.fixture(scope="session")
def runner(tmp_path_factory):
    """With a real worker process, which is slow to start and so is shared."""
    runner = Runner(tmp_path_factory.mktemp("store"))
    yield runner
    runner.close()


@pytest.fixture
def new_desk(runner):
    def make():
        desk = Desk(runner, secrets.token_hex(16))
        desk.set_day(plain_day(20))
        return desk

    return make


@pytest.fixture
def desk(new_desk):
    return new_desk()
