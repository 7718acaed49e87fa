"""Take the README's picture, docs/images/plan.png: the sample day, freshly planned.

python -m tests.browser.screenshot [SECONDS OF SEARCH]
"""

import sys
import tempfile

from tests.browser.driving import chromium, map_frame, plan_routes, visit
from tests.browser.server import APP, Server

if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(folder, MDGVRP_TILES="off") as server,
        chromium() as browser,
    ):
        page = visit(browser, server.url, width=1600, height=900)
        plan_routes(page, seconds=int(sys.argv[1]) if sys.argv[1:] else 10)
        map_frame(page)
        page.mouse.move(0, 0)
        page.wait_for_timeout(2000)  # for the button to lose its highlight
        page.screenshot(path=APP.parent / "docs" / "images" / "plan.png")
