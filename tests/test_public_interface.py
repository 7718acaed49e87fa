"""What a script may rely on: the names in `mdgvrp_core.__all__`, and the examples that use them."""

import runpy
from dataclasses import asdict, astuple, replace
from datetime import time, timedelta
from math import inf, nan
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import mdgvrp_core
from mdgvrp_core import (
    Fuel,
    RoadTable,
    Route,
    Settings,
    UserError,
    day_from_frames,
    read_day,
    schedule_route,
    score_plan,
    solve,
)
from tests.days import plain_day

ROOT = Path(__file__).parents[1]
PRINTED = {
    "day_from_frames.py": "van: ",
    "plan_a_day.py": "Back at ",
    "score_routes.py": "farm then mill: 67 km. van drives 67 km, 7 km over its limit of 60 km.",
}
DEPOTS = pd.DataFrame({"id": ["hub"], "lat": [52.41], "lon": [-1.51]})
ORDERS = pd.DataFrame({"id": ["a", "b"], "lat": [52.37, 52.52], "lon": [-1.26, -1.47]})
VEHICLES = pd.DataFrame({"id": ["van"], "capacity_kg": [900]})


def test_every_public_name_resolves():
    assert all(getattr(mdgvrp_core, name).__name__ == name for name in mdgvrp_core.__all__)


@pytest.mark.parametrize("example", sorted(path.name for path in ROOT.glob("examples/*.py")))
def test_an_example_runs(example, capsys):
    runpy.run_path(str(ROOT / "examples" / example))
    assert PRINTED[example] in capsys.readouterr().out


def test_a_route_is_still_made_and_changed_by_its_orders():
    route = Route("van", "hub", ("a", "b"), 480, 70)
    turned = replace(route, orders=("b", "a", "c"))
    assert [(step.kind, step.id) for step in turned.steps] == [("order", name) for name in "bac"]
    assert turned == Route("van", "hub", ("b", "a", "c"), depart_min=480, cruise_kmh=70)
    assert {route, replace(turned, orders=route.orders)} == {route}


def test_a_route_has_the_shape_that_it_was_released_with():
    route = Route("van", "hub", ("a", "b"), 480)
    assert astuple(route) == ("van", "hub", ("a", "b"), 480, None)
    assert vars(route) == asdict(route)
    assert route.content == ("van", "hub", ("a", "b"))
    unpickled = object.__new__(Route)  # as pickle makes it, without `__init__`
    vars(unpickled).update(asdict(route))
    assert (unpickled, unpickled.steps) == (route, route.steps)


def test_scoring_a_solved_plan_gives_its_figures():
    day = plain_day(12)
    plan = solve(day, iterations=500, threads=1).pick()
    assert score_plan(day, iter(plan.routes)) == plan
    assert sum(schedule_route(day, r).cost for r in plan.routes) == pytest.approx(plan.cost)


@pytest.mark.parametrize("evaluate", [schedule_route, lambda day, route: score_plan(day, [route])])
def test_unknown_ids_are_named(evaluate):
    with pytest.raises(UserError, match=r"no vehicle bus\.\nThe day has no order nobody\."):
        evaluate(plain_day(2), Route("bus", "west", ("nobody",)))


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"km": [[0, 1, 2]]}, r"km have the shape \(1, 3\)\. They need 2 rows"),
        ({"km": [[0, 1], [2]]}, "equal rows of numbers"),
        ({"minutes": [[0, -1], [nan, 0]]}, "negative minutes"),
        ({"minutes": [[0, inf], [1, 0]]}, "make its km inf"),
        ({"depots": (), "orders": ("a", "a")}, "orders twice"),
    ],
)
def test_a_road_table_that_cannot_be_meant_is_refused(changes, message):
    sound = {"depots": ["d"], "orders": ["a"], "km": np.ones((2, 2)), "minutes": np.ones((2, 2))}
    with pytest.raises(UserError, match=message):
        RoadTable(**sound | changes)


@pytest.mark.parametrize("sample", ["midlands", "lisbon", "rhine-ruhr"])
def test_frames_give_the_day_that_their_files_do(sample):
    folder = ROOT / "sample_data" / sample
    frames = {path.stem: pd.read_csv(path) for path in folder.glob("*.csv")}
    day = read_day(folder)
    assert day_from_frames(orders=frames.pop("customers"), settings=day.settings, **frames) == day


def test_frames_may_hold_pandas_own_types():
    orders = ORDERS.assign(
        id=[7.0, 8.0],
        weight_kg=[1.125, nan],
        volume_m3=np.float32([0.1, 1e-5]),
        earliest=[time(8, 30), None],
        latest=[timedelta(hours=26), pd.NaT],
        skills=[np.array(["lift", "cold"]), []],
    )
    fleet = VEHICLES.assign(returns=[False], skills=[{"lift", "cold"}])
    day = day_from_frames(
        DEPOTS, orders.set_index("id", drop=False).set_index("weight_kg", append=True), fleet
    )
    assert [(o.id, o.weight_kg, o.volume_m3, o.earliest, o.latest) for o in day.orders] == [
        ("7", 1.125, 0.1, 510, 1560),
        ("8", 0, 1e-5, 0, inf),
    ]
    assert (day.orders[0].skills, day.vehicles[0].returns) == ({"cold", "lift"}, False)


@pytest.mark.parametrize("ids", [["hub", "a", "b"], [0, 1, 2]])
def test_a_frame_of_distances_may_be_a_matrix(ids):
    km = pd.DataFrame([[0, 21, 14], [22, 0, 25], [15, 26, 0]], index=ids, columns=ids)
    day = day_from_frames(
        DEPOTS.assign(id=ids[0]), ORDERS.assign(id=ids[1:]), VEHICLES, distances=km
    )
    assert schedule_route(day, Route("van", ids[0], ids[1:])).km == 21 + 25 + 15


def test_a_frame_gets_the_checks_of_a_file():
    with pytest.raises(UserError, match='orders, row 3, column "weight_kg": "-5" is negative'):
        day_from_frames(DEPOTS, ORDERS.assign(weight_kg=[5, -5]), VEHICLES)


def test_settings_get_the_checks_of_a_file_and_keep_the_other_fuels():
    with pytest.raises(UserError, match="detour"):
        day_from_frames(DEPOTS, ORDERS, VEHICLES, settings=Settings(detour=-1))
    own = {"petrol": Fuel(2, 2, 0.5)}
    day = day_from_frames(DEPOTS, ORDERS, VEHICLES, settings=Settings(fuels=own))
    assert day.settings.fuels == Settings().fuels | own


def test_a_road_table_reads_a_labelled_frame_by_its_labels():
    km = pd.DataFrame([[0, 7], [3, 0]], index=["a", "d"], columns=["a", "d"])
    assert RoadTable(depots=["d"], orders=["a"], km=km, minutes=km).km.tolist() == [[0, 3], [7, 0]]
