from itertools import combinations
from math import dist

import pytest

from mdgvrp_core.export.drawing import BADGE_WIDTH, MapFrame, Scale, passing_points
from mdgvrp_core.model.day import Site


def site(x, y):
    return Site(id="", x=x, y=y)


def test_a_map_has_north_up_and_goes_the_short_way_over_the_date_line():
    south_west, north_east = site(179.9, 59.95), site(-179.9, 60.05)
    frame = MapFrame([south_west, north_east], True, 300, 200)
    (left, bottom), (right, top) = frame.place(south_west), frame.place(north_east)
    assert right - left == pytest.approx(bottom - top, abs=0.3) and top < bottom


def test_the_numbers_of_stops_at_one_place_hide_neither_each_other_nor_the_depot():
    depot, stops = site(0, 0), [site(0, 0)] * 3 + [site(5, 5)] * 6 + [site(5, 0)]
    frame = MapFrame([depot, *stops], False, 300, 250)
    spots = frame.badges(stops, clear_of=[depot])
    assert min(dist(a, b) for a, b in combinations([frame.place(depot), *spots], 2)) >= BADGE_WIDTH
    assert spots[-1] == frame.place(stops[-1])


@pytest.mark.parametrize("values", [[0.0], [7.5], [1641, 2712], [0.001, 0.0012], [0, 1e9]])
def test_a_scale_encloses_its_values_with_distinct_labels(values):
    scale = Scale.over(values, 50, 290, most_steps=4)
    assert all(50 <= scale.place(value) <= 290 for value in values)
    assert len(set(map(scale.label, scale.ticks))) == len(scale.ticks) <= 7


def test_a_line_that_passes_a_place_twice_is_cut_where_the_route_stops_there():
    there_and_back = [(x, 0.0) for x in (0, 1, 2, 3, 2, 1, 0)]
    places = [(0, 0.1), (3, 0.1), (1, 0.1), (1, 0.1), (0, 0.1)]
    assert passing_points(there_and_back, places) == [0, 3, 5, 5, 6]
