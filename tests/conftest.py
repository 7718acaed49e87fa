from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.servers import Gazetteer, GridOsrm

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """Reference days, public data and the independent checker, kept beside the checkout."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("there is no ../shared folder with reference data")
    return folder


@pytest.fixture(scope="session", autouse=True)
def private_folders(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MDGVRP_DATA", str(tmp_path_factory.mktemp("data")))
        patch.setenv("MDGVRP_ROADS_CACHE", str(tmp_path_factory.mktemp("roads")))
        yield


@pytest.fixture
def routing():
    with GridOsrm() as server:
        yield server


@pytest.fixture
def gazetteer():
    with Gazetteer() as server:
        yield server
