from math import inf, nan

import numpy as np
import pytest

from mdgvrp_core.intake.tables import blocks
from tests.intake.reading import read
from tests.intake.ways import xlsx

ONE_WAY = [[0, 1.5, inf], [2.5, 0, 3], [4, 5, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "from,to,km\nA,B,1.5\nA,C,\nB,A,2.5\nB,C,3\nC,A,4\nC,B,5\n",
        "Export\nVon;Nach;Entfernung (m)\nA;B;1500\nA;C;gesperrt\n\nB;A;2500\nB;C;3000\nC;A;4000\n"
        "C;B;5000",
        ",A,B,C\nA,0,1.5,\nB,2.5,0,3\nC,4,5,0\n",
        "A,B,C\nA,0,1.5,\nB,2.5,0,3\nC,4,5,0\n",
        "km;C;B;A\r\nB;3;-;2,5\r\nA;x;1,5;-\r\nC;-;5;4\r\n".encode("utf-16"),
        xlsx({"km": [["", *"ABC"], ["A", "", "1.5", ""], ["B", "2.5", "", "3"], ["C", "4", "5"]]}),
    ],
    ids=["pairs", "German pairs", "square", "square without a corner", "UTF-16", "workbook"],
)
def test_one_way_legs_and_a_closed_road(text, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_CELLS", 10)
    table = read(distances=text).require_day().road_table
    assert (table.orders, table.km.tolist()) == (("A", "B", "C"), ONE_WAY)


def test_what_is_not_listed_is_a_gap():
    reading = read(distances="from,to,km,minutes\nnorth,B,12,20\nB,A,2,\nB,Z,1,1\n")
    table = reading.day.road_table
    assert (table.depots, table.orders) == (("north",), ("A", "B"))
    np.testing.assert_array_equal(table.km, [[0, nan, 12], [nan, 0, nan], [nan, 2, 0]])
    assert np.argwhere(table.minutes > 0).tolist() == [[0, 2]]
    assert '"Z"' in reading.warnings[0].message


def test_half_a_square_holds_both_ways():
    table = read(distances=",A,B,C\nA,0\nB,2,0\nC,4,3,0\n").day.road_table
    assert table.km.tolist() == [[0, 2, 4], [2, 0, 3], [4, 3, 0]]


def test_ids_keep_their_leading_zeros():
    customers = "id,lat,lon\n007,52.51,-1.41\n7,52.52,-1.42\n"
    table = read(customers=customers, distances="from,to,km\n007,7,2\n7,007,3\n").day.road_table
    assert table.km.tolist() == [[0, 2], [3, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "time,speed_factor\n17:30,0.8\n08:00,0.6\n",
        "Uhrzeit;Faktor\n8.00;0,6\n17.30;0,8\n",
        "Hour,Speed (%)\n8 am,60\n5:30 pm,80%\n",
    ],
)
def test_traffic(text):
    assert read(traffic=text).require_day().traffic.knots == ((480, 0.6), (1050, 0.8))
