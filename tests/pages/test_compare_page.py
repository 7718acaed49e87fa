"""The Compare page without a browser. Its searches are cut short, whatever the page asks for."""

import json
from dataclasses import replace

import pytest

from mdgvrp_core.export.summaries import figure, percent
from mdgvrp_core.facade.runs import Request, Trials
from mdgvrp_core.runs.workspace import Workspace
from pages.parts.compare.method_charts import weights_figure
from tests.days import plain_day, with_traffic
from tests.pages.visiting import labelled, new_app, words, workspace_of
from tests.runs.waiting import PATIENCE_S, finish

DAY = replace(plain_day(6), name="Monday")


@pytest.fixture(autouse=True)
def asked(monkeypatch):
    """The requests that the page made."""
    requests, trial = [], Workspace.trial

    def quick_trial(workspace, day, request):
        requests.append(request)
        return trial(
            workspace, day, replace(request, seconds=60 if request.method == "exact" else 0.1)
        )

    monkeypatch.setattr(Workspace, "trial", quick_trial)
    return requests


def compare_page(view, day=DAY):
    app = new_app()
    workspace = workspace_of(app)
    workspace.set_day(day)
    workspace.remember("compare.view", view)
    return app.switch_page("pages/compare.py").run(), workspace


def press_and_wait(app, label):
    labelled(app.button, label).click().run()
    runner = workspace_of(app).runner
    for run in runner.store.runs(listed=False):
        runner.wait(run.id, PATIENCE_S)
    return words(app.run())


def what_if(app, *changes):
    labelled(app.get("button_group"), "What if").set_value(list(changes)).run()
    return press_and_wait(app, "Plan this what-if")


def traces(app):
    return {t["name"]: t for t in json.loads(app.get("plotly_chart")[0].proto.spec)["data"]}


def test_what_ifs_stand_beside_one_baseline_and_leave_the_day_alone(asked):
    app, workspace = compare_page("What-ifs")
    what_if(app, "Price carbon")
    workspace.remember("search.seed", 7)  # too late: the baseline had another search
    said = what_if(app, "Scale demand", "Close a depot")
    assert said.count("Against the day as it is, this plan has") == 2 and "Distances" in said
    assert list(traces(app))[:3] == [
        "The day as it is",
        "Carbon at 100 a tonne",
        "Depot west closed + 20% more demand",
    ]
    assert [request.seed for request in asked] == [0, 0, 0]
    assert workspace.day == DAY and workspace.run is None


def test_idle_vehicles_lead_from_the_plan_page_to_second_trips_in_one_click():
    vans = tuple(replace(van, capacity_kg=300, count=6) for van in DAY.vehicles)
    app = new_app()
    workspace = workspace_of(app)
    workspace.set_day(replace(DAY, vehicles=vans))
    workspace.start(Request(seconds=0.2, threads=1))
    finish(workspace)
    assert "h on average, and cannot reload." in words(app.run())
    labelled(app.button, "Try second trips").click().run()
    titles = [trial.label for trial in Trials(workspace, "what-if.trials").all()]
    assert titles == ["The day as it is", "Up to 3 trips a vehicle (20 min to reload)"]
    assert labelled(app.number_input, "Most trips").value == 3
    assert workspace.day.vehicles == vans


def test_a_co2_cap_picks_from_each_front_and_an_unreachable_one_is_named():
    app, _ = compare_page("What-ifs")
    what_if(app, "Go electric")
    labelled(app.get("button_group"), "Plan to compare").set_value("CO2 cap").run()
    labelled(app.number_input, "Most CO2").set_value(0.0).run()
    assert words(app).count("No plan found keeps to the cap") == 2
    least = min(traces(app)["The day as it is"]["y"])
    assert labelled(app.metric, "CO2").value.replace("\\", "") == figure(DAY, "co2", least)


def test_a_what_if_on_real_roads_is_never_set_against_a_baseline_on_estimates(routing):
    day = replace(DAY, settings=replace(DAY.settings, osrm_url=routing.url))
    app, _ = compare_page("What-ifs", day)
    routing.faults = [404]
    assert "Nothing was planned" in words(labelled(app.button, "Plan this what-if").click().run())
    assert "Distances – estimated" in press_and_wait(app, "Plan on estimates") and not app.info

    said = what_if(app, "Scale demand")
    assert "Distances – real roads" in said and "All diesels" not in said
    assert what_if(app, "Price carbon").count("Against the day as it is") == 2


def test_a_what_if_that_does_not_apply_says_why():
    app, _ = compare_page("What-ifs")
    labelled(app.get("button_group"), "What if").set_value(["Widen the windows"]).run()
    assert "no delivery windows" in words(app)
    assert labelled(app.button, "Plan this what-if").disabled


def test_adopting_a_what_if_keeps_the_unchanged_day_in_history():
    app, workspace = compare_page("What-ifs")
    what_if(app, "Scale demand")
    [button for button in app.button if button.label == "Adopt"][1].click().run()
    assert workspace.day.orders[0].weight_kg == pytest.approx(1.2 * DAY.orders[0].weight_kg)
    assert workspace.plan == workspace.result.plans[0]

    labelled(app.switch_page("pages/compare.py").run().button, "Clear all").click().run()
    mine = [run for run in workspace.runner.history() if run.owner == workspace.id]
    assert DAY in [workspace.runner.store.day(run.id) for run in mine]


def test_todays_plan_is_marked_on_the_front_and_beside_the_what_ifs():
    app, workspace = compare_page("Today's plan")
    assert "no routes yet" in app.info[0].value
    finish(workspace)
    sheet = "route,vehicle,depot,order\n" + "".join(f"1,van,west,C{i}\n" for i in range(6))
    app.run().file_uploader[0].set_value(("mine.csv", sheet.encode(), "text/csv")).run()
    assert "Against today's plan" in words(app)
    mark = json.loads(app.get("plotly_chart")[0].proto.spec)["data"][1]

    labelled(app.get("button_group"), "What to compare").set_value("What-ifs").run()
    what_if(app, "Price carbon")
    assert mark["name"] == "Today" and traces(app)["Today"]["x"] == mark["x"]


def test_the_saving_on_nearest_neighbour_is_that_of_the_table(asked):
    app, _ = compare_page("Nearest neighbour")
    said = press_and_wait(app, "Compare with nearest")
    assert [request.method for request in asked] == ["ruin-recreate", "nearest"]
    ours, nearest = app.dataframe[0].value["cost"]
    assert f"The cheapest plan has {percent(1 - ours / nearest)} less cost" in said


def test_a_mix_is_compared_with_each_kind_under_the_same_search(asked):
    app, workspace = compare_page("Fleet mix")
    assert "The greenest single kind is e-van" in press_and_wait(app, "Compare fleets")
    assert len(asked) == 4 and all(request == asked[0] for request in asked)
    table = app.dataframe[0].value.set_index("Planned with")
    saved = 1 - table["co2"]["Any mix of the kinds"] / table["co2"]["Only van"]
    assert table["CO2 saved by a mix"]["Only van"] == pytest.approx(100 * saved) and saved > 0.5
    assert workspace.day == DAY and workspace.run is None


def test_a_fleet_of_one_kind_has_no_mix_to_compare():
    app, _ = compare_page("Fleet mix", replace(DAY, vehicles=DAY.vehicles[:1]))
    assert "only one kind" in app.info[0].value


def race(app, *methods):
    app.multiselect[0].set_value(list(methods))
    labelled(app.number_input, "Seeds").set_value(2).run()
    return press_and_wait(app, "Compare methods")


def test_methods_get_equal_time_and_seeds_and_one_is_adopted(asked):
    app, workspace = compare_page("Methods", plain_day(4))
    assert "Proven optimal" in race(app, "ruin-recreate", "exact")
    assert {(request.seconds, request.threads) for request in asked} == {(5, 1)}
    assert [request.seed for request in asked] == [0, 0, 1, 1]
    table = app.dataframe[0].value.set_index("Method")
    assert table.loc["Exact (small days)", "Hypervolume"] == pytest.approx(100)

    app.button(key="adopt Exact (small days)").click().run()
    assert workspace.result.method == "exact" and "gap 0.0%" in words(app)


def test_a_method_that_refuses_the_day_says_so_once_and_the_others_go_on():
    app, _ = compare_page("Methods", with_traffic(DAY))
    assert race(app, "exact", "ruin-recreate").count("cannot plan a day with traffic") == 1
    assert list(app.dataframe[0].value["Method"]) == ["Ruin and recreate"]


def test_operator_weights_are_charted_as_shares():
    chart = weights_figure([0, 0.5, 1], {"greedy": [1, 0.3, 0], "regret": [1, 0.1, 0]})
    assert chart.data[0].y == pytest.approx((0.5, 0.75, 0))
