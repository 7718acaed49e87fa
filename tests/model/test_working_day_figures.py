"""The times, loads, fuel and costs of a working day, worked out by hand."""

import pytest
from pytest import approx

from mdgvrp_core.model.day import ANY, WEIGHT
from tests.model.line import drive, line


def times(schedule):
    return [(step.site.id, step.arrive, step.start, step.leave) for step in schedule.steps]


def reloading(**b):
    depot = {"reload_min": 15, "loading_min_per_tonne": 10}
    return line({"max_trips": 2}, D=depot, A={"weight_kg": 800}, B={"weight_kg": 500} | b)


def test_a_reload_takes_its_minutes_and_the_loading_of_its_own_trip():
    schedule = drive(reloading(), "A|B")
    assert times(schedule) == [
        ("D", 472, 472, 480),
        ("A", 490, 490, 490),
        ("D", 500, 500, 520),
        ("B", 550, 550, 550),
        ("D", 580, 580, 580),
    ]
    assert [step.load_kg for step in schedule.steps] == [800, 0, 500, 0, 0]
    assert (schedule.km, schedule.hours) == (80, approx(108 / 60))
    assert (schedule.weight_kg, schedule.peak[WEIGHT]) == (1300, 800)


def test_a_reload_waits_for_its_goods_and_the_route_leaves_later_to_spare_the_wait():
    assert drive(reloading(ready=600), "A|B", depart=480).trips[1].depart == 600
    schedule = drive(reloading(ready=600), "A|B")
    assert (schedule.depart, schedule.hours) == (560, approx(108 / 60))


def test_the_fixed_cost_is_paid_once_for_all_trips():
    assert drive(line({"max_trips": 3, "fixed_cost": 50}), "A|B|C").costs.fixed == 50


def test_a_pick_up_burns_fuel_from_its_stop_to_the_end_of_its_trip():
    van = {"max_trips": 2}
    plain, collecting = (drive(line(van, A={"pickup_kg": kg}), "AB|C") for kg in (0, 400))
    kilojoules = 400 * 9.81 * 10 * (20 + 30) / 1000
    assert collecting.energy - plain.energy == approx(kilojoules / (0.4 * 0.9) / (44 * 737))


def test_a_pairs_load_is_carried_only_between_its_stops():
    van = {"per_100km_empty": 10, "per_100km_full": 20, "cost_per_tonne": 100}
    schedule = drive(line(van, A={"pickup_kg": 500, "deliver_to": "B"}), "ABC")
    assert [step.leg_load_kg for step in schedule.steps[1:]] == [0, 500, 0, 0]
    assert schedule.energy == approx(100 * 0.10 + 20 * 0.15)
    assert (schedule.weight_kg, schedule.costs.freight) == (0, approx(50))


def test_freight_is_paid_for_what_is_delivered_and_what_is_collected():
    van = {"cost_per_tonne": 100, "cost_per_tonne_km": 1}
    schedule = drive(line(van, A={"weight_kg": 300, "pickup_kg": 200}), "A")
    assert schedule.costs.freight == approx(100 * 0.5 + 10 * 0.3 + 10 * 0.2)


@pytest.mark.parametrize(("regular_hours", "pay"), [(2, 3 * 20 + 1 * 10), (4, 3 * 20)])
def test_overtime_is_paid_on_top_for_the_hours_beyond_the_regular_ones(regular_hours, pay):
    van = {"cost_per_hour": 20, "regular_hours": regular_hours, "overtime_per_hour": 10}
    assert drive(line(van, C={"service_min": 60}), "C").costs.time == approx(pay)


def test_set_up_comes_before_the_window_and_once_at_an_address():
    call = {"x": 10, "setup_min": 6, "service_min": 4}
    schedule = drive(line(A=call | {"earliest": 500}, B=call, C={"setup_min": 6}), "ABC", 480)
    assert times(schedule)[1:4] == [
        ("A", 490, 500, 504),
        ("B", 504, 504, 508),
        ("C", 558, 564, 564),
    ]
    assert schedule.stops[0].waiting_min == 4


@pytest.mark.parametrize(("depart", "start"), [(480, 540), (500, 560), (501, 780), (730, 790)])
def test_service_starts_in_the_first_window_that_has_not_closed(depart, start):
    day = line(C={"earliest": 480, "latest": 560, "more_windows": ((780, 900),)})
    schedule = drive(day, "C", depart)
    assert (schedule.stops[0].start, schedule.faults) == (start, ())


def test_a_route_leaves_later_to_meet_a_second_window_without_waiting():
    schedule = drive(line(C={"latest": 500, "more_windows": ((780, 900),)}), "C")
    assert (schedule.depart, schedule.hours) == (720, 2)


def test_a_vehicle_that_starts_at_home_is_already_loaded():
    van, depot = {"start_at": "home", "end_at": "home"}, {"loading_min_per_tonne": 60}
    schedule = drive(line(van, D=depot, A={"weight_kg": 500}), "A")
    assert (schedule.km, schedule.hours, schedule.steps[0].load_kg) == (100, approx(100 / 60), 500)


@pytest.mark.parametrize(("close", "end", "km"), [(580, "E", 100), (579, "D", 120)])
def test_it_ends_at_the_nearest_depot_that_is_still_open(close, end, km):
    schedule = drive(line({"end_at": ANY}, E={"close": close}), "C")
    assert (schedule.steps[-1].site.id, schedule.km, schedule.faults) == (end, km, ())
