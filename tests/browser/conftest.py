import pytest

from mdgvrp_core.methods.ruin_recreate import METHOD
from tests.browser.driving import CHROMIUM, chromium, visit
from tests.browser.server import Server


@pytest.fixture(scope="session")
def browser():
    if CHROMIUM is None:
        pytest.skip("there is no Chromium on PATH")
    METHOD.compile()  # so that no page has to wait for it
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """One for all tests, so its History holds their runs too. A test may restart it."""
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture
def new_page(browser, server):
    """Opens a path as a visitor whom the server has not seen before."""
    pages = []

    def open_page(path="", **size):
        pages.append(visit(browser, f"{server.url}/{path}", **size))
        return pages[-1]

    yield open_page
    for page in pages:
        page.context.close()


@pytest.fixture
def page(new_page):
    return new_page()
