"""The app in Streamlit's AppTest, and what its pages show."""

from pathlib import Path

from streamlit.testing.v1 import AppTest

from mdgvrp_core.runs.runner import the_runner
from mdgvrp_core.runs.workspace import Workspace
from pages.parts.state import COOKIE
from tests.runs.waiting import PATIENCE_S

APP = Path(__file__).parents[2] / "app.py"


def new_app(page=None):
    app = AppTest.from_file(APP, default_timeout=PATIENCE_S)
    return (app.switch_page(page) if page else app).run()


def workspace_of(app):
    return Workspace(the_runner(), app.session_state[COOKIE])


def labelled(widgets, start):
    return next(widget for widget in widgets if widget.label.startswith(start))


def words(app):
    assert not app.exception
    said = (*app.markdown, *app.caption, *app.subheader, *app.warning, *app.error)
    return " ".join(element.value for element in said).replace("\\", "").replace("\u2060", "")
