"""`mdgvrp roads`, and a day planned on the real OSRM that it serves."""

import random
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import replace
from importlib.util import find_spec
from itertools import pairwise

import pytest
from geopy.distance import great_circle

from mdgvrp_core.cli import main
from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.legs import distance_source
from mdgvrp_core.model.settings import Settings
from mdgvrp_core.planning.solve import solve
from mdgvrp_core.roads.measure import with_roads
from mdgvrp_core.roads.servers import ServerError
from mdgvrp_core.roads.streets import street_lines
from mdgvrp_core.roads.warnings import road_warnings
from tests.servers import free_port

HAS_OSRM = find_spec("osrm") is not None
needs_osrm = pytest.mark.skipif(not HAS_OSRM, reason="osrm-bindings needs Python 3.12 or newer")

VILLAGES = [(9.502, 47.067), (9.527, 47.107), (9.521, 47.139), (9.51, 47.167), (9.523, 47.211)]


def liechtenstein(url, orders=110):
    """More places than the server takes in one table, a summit, and an order in another country."""
    rng = random.Random(0)
    places = [
        [middle + rng.uniform(-0.002, 0.002) for middle in rng.choice(VILLAGES)]
        for _ in range(orders)
    ]
    return Day(
        depots=(Depot(id="Schaan", x=9.5086, y=47.1696),),
        orders=(
            *(Order(id=f"C{i}", x=x, y=y, weight_kg=50) for i, (x, y) in enumerate(places)),
            Order(id="summit", x=9.5813, y=47.0503),
            Order(id="Munich", x=11.58, y=48.14),
        ),
        vehicles=(Vehicle(id="van", count=6, capacity_kg=1300, cost_per_hour=20),),
        settings=Settings(osrm_url=url),
    )


@contextmanager
def roads_command(extract):
    command = [sys.executable, "-m", "mdgvrp_core", "roads", extract, "--port", str(free_port())]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield next(line for line in process.stdout if "osrm_url" in line).split('"')[1]
        finally:
            process.terminate()


@needs_osrm
def test_a_day_is_planned_and_drawn_on_real_roads(reference):
    with roads_command(reference / "public/osm/liechtenstein.osm.pbf") as url:
        result = solve(liechtenstein(url), iterations=2000, threads=1, axes=["km"])
        day, plan = result.day, result.pick()
        lines = list(street_lines(day, plan.routes))

    assert distance_source(day) == f"real roads (OSRM at {url})"
    assert [entry.order for entry in plan.unassigned] == ["Munich"]
    assert [warning.split()[1] for warning in road_warnings(day)] == ["summit", "Munich"]
    for route, line in zip(plan.routes, lines, strict=True):
        drawn_km = sum(great_circle(a[::-1], b[::-1]).km for a, b in pairwise(line))
        assert drawn_km == pytest.approx(evaluate_route(day, route).km, rel=0.02)
    with pytest.raises(ServerError, match="cannot be reached"):  # the server ended with the command
        with_roads(replace(day, orders=(Order(id="late", x=9.52, y=47.14),)))


def refusal(capsys, *arguments):
    with pytest.raises(SystemExit) as end:
        main(["roads", *map(str, arguments)])
    assert end.value.code == 2
    return capsys.readouterr().err


@needs_osrm
def test_a_file_that_is_no_map_is_refused_and_leaves_nothing(tmp_path, capsys):
    (tmp_path / "page.osm.pbf").write_text("<html>Not found</html>")
    assert "cannot be used as a road map" in refusal(capsys, tmp_path / "page.osm.pbf")
    assert not list((tmp_path / "cache/maps").iterdir())


@pytest.mark.skipif(HAS_OSRM, reason="osrm-bindings is installed")
def test_without_the_package_it_says_how_to_get_it(tmp_path, capsys):
    (tmp_path / "map.osm.pbf").touch()
    assert "needs osrm-bindings" in refusal(capsys, tmp_path / "map.osm.pbf")


def test_a_missing_extract_is_named(capsys):
    assert "no file nowhere.osm.pbf" in refusal(capsys, "nowhere.osm.pbf")
