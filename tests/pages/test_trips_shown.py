"""Trips, breaks and pick-ups in the Plan page's table, in one route's view and in the report."""

from dataclasses import replace

from pages.parts.routes.focus import DETAIL, VIEW
from pages.parts.routes.route_detail import load_figure
from tests.handouts import small_handout, two_trips_handout
from tests.pages.visiting import labelled, new_app, words, workspace_of
from tests.runs.saving import save_run


def showing(handout, page="pages/plan.py"):
    app = new_app()
    workspace = workspace_of(app)
    workspace.open(save_run(workspace.runner.store, handout.result).id)
    workspace.remember(VIEW, DETAIL)
    assert not app.switch_page(page).run().exception
    return app


def table_with(app, column):
    return next(table.value for table in app.dataframe if column in table.value)


def test_the_plan_page_counts_trips_and_a_route_is_as_full_as_its_fullest_leg():
    app = showing(two_trips_handout())
    route = table_with(app, "Full").iloc[0]
    assert labelled(app.metric, "Trips").value == "2"
    assert list(route[["Trips", "Breaks (min)", "Load (kg)", "Collects (kg)"]]) == [2, 30, 750, 900]
    assert route["Full"] == 80  # four pallets of five, on the first trip
    assert "2 trips with 1 vehicle" in words(app.switch_page("pages/report.py").run())


def test_a_plain_plan_shows_none_of_that():
    app = showing(small_handout())
    assert not {"Trips", "Breaks (min)", "Collects (kg)", "Overtime (h)"} & set(
        table_with(app, "Full")
    )
    assert "Trips" not in [metric.label for metric in app.metric]


def test_one_route_lists_its_reload_and_its_break():
    table = table_with(showing(two_trips_handout(), "pages/routes.py"), "Drops (kg)")
    assert " ".join(table["Stop"]) == "Start 1 2 Reload 3 4 Break End"
    assert list(table["On board (pallets)"]) == [4, 2, 1, 2, 2, 0, 0, 0]
    assert table["Drops (kg)"][5] == 650  # from the depot, and from its sender


def test_the_load_is_charted_in_the_tightest_unit_and_up_to_its_peak():
    sheet = two_trips_handout().sheets[0]
    assert load_figure(sheet).layout.yaxis.title.text == "On board (pallets)"
    small = replace(sheet, vehicle=replace(sheet.vehicle, capacity_kg=500))
    chart = load_figure(small)
    assert max(chart.data[0].y) == 650 < chart.layout.yaxis.range[1]
    bands = [(shape.label.text, shape.x0, shape.x1) for shape in chart.layout.shapes[1:]]
    assert bands == [("Reload", 540, 560), ("Break", 690, 720)]
