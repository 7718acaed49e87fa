from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from mdgvrp_core.runs.runner import the_runner
from mdgvrp_core.runs.workspace import Workspace
from pages.parts.state import COOKIE
from tests.days import plain_day
from tests.runs.waiting import PATIENCE_S, QUICK, finish

APP = Path(__file__).parents[2] / "app.py"


@pytest.fixture
def app():
    return AppTest.from_file(APP, default_timeout=PATIENCE_S).run().switch_page("pages/report.py")


def report_of(app, day, request=QUICK):
    finish(Workspace(the_runner(), app.session_state[COOKIE]), request, day=day)
    assert not app.run().exception
    return " ".join(element.value for element in app.markdown).replace("\\", "")


def test_todays_plan_outlasts_a_late_order_but_not_the_day(app):
    day = plain_day(6)
    report_of(app, day)
    sheet = b"route,vehicle,depot,order\n1,van,west,C0\n1,van,west,C1"
    app.file_uploader[0].set_value(("mine.csv", sheet, "text/csv")).run()
    assert "Against today's plan" in report_of(app, plain_day(7))
    assert "Against today's plan" not in report_of(app, plain_day(6, seed=1))


def test_a_day_on_which_nothing_fits_has_a_report(app):
    day = plain_day(2)
    day = replace(day, orders=tuple(replace(order, weight_kg=1e5) for order in day.orders))
    report_of(app, day, replace(QUICK, axes=("km",)))
    assert "2 unassigned orders" in [heading.value for heading in app.subheader]
