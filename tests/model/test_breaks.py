"""Where the evaluator puts breaks, and what it holds against those that a route gives."""

import pytest

from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Step
from tests.model.line import drive, line, messages, route

LUNCH = {"lunch_min": 30, "lunch_earliest": 720, "lunch_latest": 780}
EU = {"break_rules": "eu"}
ON_DUTY = {"work_break_after_h": 3, "work_break_min": 20}


def breaks(schedule):
    assert not schedule.faults
    return [(round(step.start), round(step.leave - step.start)) for step in schedule.breaks]


@pytest.mark.parametrize(("depart", "owed"), [(660, 0), (661, 1), (779, 1), (780, 0)])
def test_lunch_is_owed_only_by_a_route_that_is_under_way_at_its_latest(depart, owed):
    assert len(breaks(drive(line(LUNCH), "C", depart))) == owed


def test_lunch_comes_before_a_service_that_would_outlast_its_window():
    schedule = drive(line(LUNCH, C={"service_min": 90}), "C", depart=680)
    assert breaks(schedule) == [(740, 30)]
    assert (schedule.stops[0].start, schedule.end) == (770, 920)


def test_lunch_in_a_wait_costs_no_time():
    schedule = drive(line(LUNCH, C={"earliest": 770}), "C", depart=660)
    assert (breaks(schedule), schedule.end) == ([(740, 30)], 830)


def test_a_break_interrupts_a_long_drive_and_is_paid():
    schedule = drive(line(EU | {"cost_per_hour": 60, "returns": False}, C={"x": 300}), "C")
    assert breaks(schedule) == [(480 + 270, 45)]
    assert schedule.breaks[0].label == "Break on the way to C"
    assert (schedule.breaks[0].site.x, schedule.costs.time) == pytest.approx((270, 345))


def test_exactly_the_most_driving_needs_no_break():
    assert breaks(drive(line(EU, C={"x": 135}), "C")) == []


def test_the_us_rules_allow_eight_hours_of_driving():
    day = line({"break_rules": "us", "returns": False}, C={"x": 600})
    assert breaks(drive(day, "C")) == [(480 + 480, 30)]


def test_a_break_that_would_fall_on_the_road_is_taken_at_the_stop_before_if_that_costs_nothing():
    assert breaks(drive(line({"break_rules": "us"}, C={"x": 300}), "C")) == [(480 + 300, 30)]


def test_loading_counts_towards_the_hours_on_duty():
    work = {"weight_kg": 1000, "service_min": 40}
    assert breaks(drive(line(ON_DUTY, C=work), "C")) == []
    loading = line(ON_DUTY, C=work, D={"loading_min_per_tonne": 30})
    assert [minutes for _, minutes in breaks(drive(loading, "C"))] == [20]


def test_one_break_serves_lunch_and_the_driving_hours():
    assert breaks(drive(line(EU | LUNCH, C={"x": 180}), "C")) == [(750, 45)]


def test_over_nine_hours_of_work_need_45_minutes_in_all():
    calls = {name: {"service_min": 150} for name in "ABC"}
    assert sum(minutes for _, minutes in breaks(drive(line(EU, **calls), "ABC"))) == 45
    shorter = calls | {"C": {"service_min": 100}}
    assert sum(minutes for _, minutes in breaks(drive(line(EU, **shorter), "ABC"))) == 30


def with_a_break(day, start, minutes, depart=480):
    """On the way back from C."""
    steps = [Step("order", "C"), Step("break", "", start, minutes)]
    return messages(evaluate_route(day, route("C", depart).with_steps(steps)))


@pytest.mark.parametrize(("start", "minutes"), [(781, 30), (770, 29)])
def test_a_lunch_that_is_late_or_short_is_a_fault(start, minutes):
    missed = "The driver of van starts no lunch of 30 min between 12:00 and 13:00."
    assert with_a_break(line(LUNCH), start, minutes, depart=700) == [missed]
    assert with_a_break(line(LUNCH), 780, 30, depart=700) == []


def test_a_short_break_does_not_end_a_spell_of_driving():
    day = line(EU, C={"x": 150})
    too_long = (
        "The driver of van drives for 5 h without a break of 45 min, which is due after 4.5 h."
    )
    assert (with_a_break(day, 700, 44), with_a_break(day, 700, 45)) == ([too_long], [])


def test_waiting_is_no_break_unless_the_route_says_so():
    day = line(ON_DUTY, C={"earliest": 690})
    too_long = (
        "The driver of van works for 3.5 h without a break of 20 min, which is due after 3 h."
    )
    assert with_a_break(day, 690, 20) == [too_long]
    assert drive(day, "C", depart=480).end == 750


def test_too_little_rest_in_a_long_day_is_a_fault():
    day = line(EU | {"drive_break_after_h": 9}, C={"x": 200, "service_min": 150})
    owed = "The driver of van rests for 30 min, and 45 are due in over 9 h of work."
    assert with_a_break(day, 830, 30) == [owed]


def test_a_route_leaves_for_the_next_window_if_lunch_would_make_it_miss_the_first():
    lunch = {"lunch_min": 45, "lunch_earliest": 520, "lunch_latest": 530}
    day = line(lunch, C={"earliest": 480, "latest": 550, "more_windows": ((900, 960),)})
    schedule = drive(day, "C")
    assert (schedule.depart, schedule.hours, breaks(schedule)) == (840, 2, [])
