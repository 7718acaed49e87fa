from dataclasses import replace

import pytest

from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.settings import Settings
from mdgvrp_core.planning.idle_time import idle_time
from mdgvrp_core.planning.what_if import AllowTrips

VAN = Vehicle(id="van", count=2, shift_start=480, shift_end=960)


def found(orders="AB", left_out=0, **van):
    """Each route takes two hours for 120 km."""
    day = Day(
        depots=(Depot(id="D", x=0, y=0),),
        orders=(Order(id="A", x=60, y=0), Order(id="B", x=0, y=60)),
        vehicles=(replace(VAN, **van),),
        geographic=False,
        settings=Settings(town_kmh=60, open_kmh=60),
    )
    schedules = [evaluate_route(day, Route("van", "D", (name,))) for name in orders]
    return idle_time(day, schedules, left_out)


def test_it_suggests_as_many_trips_as_the_shift_has_time_for():
    sentence = "2 vehicles are out for only 2 h on average, and cannot reload."
    assert found() == (sentence, AllowTrips(3))
    assert found(max_hours=5).what_if == AllowTrips(2)


@pytest.mark.parametrize(
    "van",
    [{"max_trips": 2}, {"shift_end": 700}, {"max_km": 200}, {"max_drive_h": 3}, {"max_stops": 1}],
    ids=str,
)
def test_not_where_they_reload_already_or_could_not_go_again(van):
    assert found(**van) is None


def test_a_single_route_can_only_gain_if_orders_are_left_out():
    assert found("A") is None and found("", left_out=2) is None
    assert found("A", left_out=1).sentence.startswith("One vehicle is out for only 2 h")
