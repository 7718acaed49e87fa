import runpy

import pytest

from mdgvrp_core.intake.read import read_day, read_files

CORDEAU = "2 3 2 1\n90 80\n1 0 3 5 7 1 1 1\n2 4 0 5 9 1 1 1\n3 0 0 0 0 0 0\n"
VRPLIB = """NAME : three
TYPE : {}
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 30
NODE_COORD_SECTION
1 0 0
2 2 2
3 5 1
DEMAND_SECTION
1 0
2 10
3 20
DEPOT_SECTION
1
-1
EOF
"""


def test_a_cordeau_instance():
    day = read_files({"p00": CORDEAU.encode()}).require_day()
    assert [(o.id, o.weight_kg, o.service_min) for o in day.orders] == [("1", 7, 5), ("2", 9, 5)]
    assert [(v.id, v.depot, v.count, v.max_hours) for v in day.vehicles] == [("V3", "D3", 3, 1.5)]
    assert (day.geographic, day.road_table) == (False, None)


@pytest.mark.parametrize(("problem", "km"), [("CVRP", 3), ("VRPTW", 2.8), ("MDVRPTW", None)])
def test_each_set_has_its_own_rounding(problem, km):
    table = read_files({"a.vrp": VRPLIB.format(problem).encode()}).require_day().road_table
    assert (table and table.km[0, 1]) == pytest.approx(km)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CORDEAU.replace("2 3 2 1", "2 3 5 1"), "announces 7"),
        (CORDEAU.replace("2 3 2 1", "2 3 200000 1"), "limit is 10,000"),
        (CORDEAU.replace("3 5 7", "3 5 inf"), "too large"),
        (CORDEAU.replace("\n1 0 3", "\n\0 0 3"), "cannot be read"),
        (VRPLIB.format("CVRP").replace("DEMAND", "BACKHAUL"), "BACKHAUL cannot be planned"),
        (VRPLIB.format("CVRP").replace("2 10", "2 -10"), "negative"),
    ],
)
def test_a_faulty_instance(text, words):
    (problem,) = read_files({"a.txt": text.encode()}).problems
    assert words in problem.message


def test_public_instances_mean_what_the_reference_tool_says(reference, tmp_path):
    write_day = runpy.run_path(reference / "tools" / "benchmark_day.py")["write_day"]
    sets = ("cordeau/p*.txt", "hfvrp/*.vrp", "mdvrptw/*.vrp")
    paths = sorted(path for files in sets for path in reference.glob(f"public/{files}"))[::4]
    assert {path.parent.name for path in paths} == {"cordeau", "hfvrp", "mdvrptw"}
    for path in paths:
        write_day(path, tmp_path)
        assert read_day(path) == read_day(tmp_path), path.name
