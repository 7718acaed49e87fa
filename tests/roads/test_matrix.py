from dataclasses import replace

import numpy as np
import pytest

from mdgvrp_core.model.day import Order
from mdgvrp_core.model.legs import road
from mdgvrp_core.roads import matrix
from tests.days import plain_day, with_one_way_roads

DAY = plain_day(15)
DAYS = {
    "globe": DAY,
    "plane": replace(DAY, geographic=False),
    "table": with_one_way_roads(DAY),
}


@pytest.mark.parametrize("kind", DAYS)
def test_matrices_agree_with_single_legs(kind, monkeypatch):
    monkeypatch.setattr(matrix, "CELLS_AT_A_TIME", 50)
    day = DAYS[kind]
    unlisted = replace(day.orders[0], id="same place"), Order(id="far", x=151.2, y=-33.9)
    sites = [*day.orders[::-1], *unlisted, *day.depots]
    for targets in (None, sites[3:9]):
        expected = [[road(day, origin, target) for target in targets or sites] for origin in sites]
        found = np.dstack(matrix.road_matrices(day, sites, targets))
        np.testing.assert_allclose(found, expected, rtol=1e-6)
