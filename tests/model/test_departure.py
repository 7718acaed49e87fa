from dataclasses import replace
from math import inf

import numpy as np
import pytest

from mdgvrp_core import Day, Depot, Order, Vehicle, solve
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.traffic import Traffic
from tests.days import plain_day, random_routes, rules_day, with_traffic

TIME_RULES = {"window", "start", "end", "hours"}


def on_time(schedule):
    return not any(fault.rule in TIME_RULES for fault in schedule.faults)


def every_departure(day, route):
    times = np.arange(360.0, 1020.0, 3.0).tolist()
    return [evaluate_route(day, replace(route, depart_min=time)) for time in times]


@pytest.mark.parametrize("conditions", [lambda day: day, with_traffic], ids=["free", "traffic"])
def test_no_departure_is_on_time_for_less_than_the_chosen_one(conditions):
    day = conditions(rules_day(60, seed=1))
    compared = 0
    for route in random_routes(day, longest=4):
        chosen = evaluate_route(day, route)
        if costs := [other.cost for other in every_departure(day, route) if on_time(other)]:
            assert on_time(chosen)
            assert chosen.cost <= min(costs) * (1 + 1e-3 * bool(day.traffic)) + 1e-9
            compared += 1
    assert compared >= 15


def test_the_chosen_departure_gives_the_same_schedule_again():
    day = with_traffic(rules_day())
    for route in random_routes(day):
        schedule = evaluate_route(day, route)
        assert evaluate_route(day, schedule.route) == schedule


def test_with_no_times_given_a_route_leaves_in_the_morning_not_at_midnight():
    assert evaluate_route(plain_day(), Route("van", "west", ("C0", "C1"))).depart == 8 * 60


def test_a_route_that_must_be_late_leaves_as_soon_as_it_may():
    day = rules_day()
    day = replace(day, orders=(replace(day.orders[0], earliest=0, latest=300),))
    for conditions in (day, with_traffic(day)):
        assert evaluate_route(conditions, Route("van", "west", ("C0",))).depart == 390


def flat_day(*windows, depot=None, **shift):
    """Stops of ten minutes, 13.14 minutes from the depot and then 8.86 apart."""
    orders = tuple(
        Order(id=f"C{i}", x=10, y=5 * i, service_min=10, earliest=earliest, latest=latest)
        for i, (earliest, latest) in enumerate(windows)
    )
    van = Vehicle(id="van", cost_per_km=1, **shift)
    hub = Depot(id="hub", x=0, y=0, **depot or {})
    return Day(depots=(hub,), orders=orders, vehicles=(van,), geographic=False)


ANY_TIME = (0, inf)
DEPARTURES = {
    "a shift from midnight": (flat_day((0, 300), ANY_TIME, from_midnight=True, shift_end=600), 0),
    "one with no end": (flat_day(ANY_TIME, from_midnight=True), 0),
    "one that is over by eight": (flat_day(ANY_TIME, shift_end=480), 0),
    "no shift, early windows": (flat_day((360, 480), (360, 480)), 346.857),
    "no shift, a long window": (flat_day((360, 1000)), 346.857),
    "no shift, a night window": (flat_day((0, 240)), 0),
    "no shift, a late deadline": (flat_day((0, 1020)), 480),
    "no shift, an early deadline": (flat_day((0, 450)), 376.857),
    "no shift, and only the second stop expects the day": (flat_day((60, 900), ANY_TIME), 456.857),
    "a depot that opens by day": (flat_day(ANY_TIME, depot={"open": 360}), 360),
    "a depot that opens in the night": (flat_day(ANY_TIME, depot={"open": 10}), 480),
}
STEADY = Traffic(((0, 1.0),))


@pytest.mark.parametrize("traffic", [None, STEADY], ids=["free", "traffic"])
@pytest.mark.parametrize("case", DEPARTURES)
def test_of_equal_departures_the_one_with_the_most_room_is_taken(case, traffic):
    day, expected = DEPARTURES[case]
    day = replace(day, traffic=traffic)
    (route,) = solve(day, iterations=2000, threads=1, axes=["cost"]).plans[0].routes
    if route.orders == tuple(day.order_by_id):
        assert route.depart_min == pytest.approx(expected, abs=0.5)
    schedule = evaluate_route(day, Route("van", "hub", tuple(day.order_by_id)))
    assert schedule.depart == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_empty_night_roads_tempt_no_route_without_a_shift(seed):
    day = replace(plain_day(15, seed), traffic=Traffic(((300, 1.0), (480, 0.5), (1320, 1.0))))
    for plan in solve(day, iterations=4000, threads=1, seed=seed).plans:
        for route in (*plan.routes, replace(plan.routes[0], depart_min=None)):
            schedule = evaluate_route(day, route)
            assert schedule.depart >= 8 * 60 and schedule.end < 20.1 * 60


def test_a_stop_that_only_the_night_brings_within_the_hours_is_still_served():
    jammed = Traffic(((300, 1.0), (420, 0.2), (1260, 0.2), (1380, 1.0)))
    day = replace(flat_day(ANY_TIME, max_hours=0.7), traffic=jammed)
    assert not solve(day, iterations=2000, threads=1).plans[0].unassigned


def test_a_window_on_either_night_holds_for_each_shift_in_its_own_night():
    day = flat_day((180, 420), (180, 420))
    shifts = {"early": (240, 720), "day": (480, inf), "night": (1320, 1800)}
    day = replace(
        day,
        orders=tuple(replace(o, either_night=True, weight_kg=9) for o in day.orders),
        vehicles=tuple(
            Vehicle(id=name, capacity_kg=10, shift_start=start, shift_end=end)
            for name, (start, end) in shifts.items()
        ),
    )
    for method, traffic in (("ruin-recreate", STEADY), ("ruin-recreate", None), ("exact", None)):
        plan = solve(replace(day, traffic=traffic), iterations=500, method=method).plans[0]
        departures = {route.vehicle: route.depart_min for route in plan.routes}
        assert departures == {"early": 240, "night": pytest.approx(27 * 60 - 14, abs=1.5)}
