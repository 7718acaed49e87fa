"""Each rule of the working day, kept and just broken, with the words of its fault."""

import pytest

from mdgvrp_core.model.day import ANY
from mdgvrp_core.model.evaluate import evaluate_plan, evaluate_route
from mdgvrp_core.model.plan import Step
from mdgvrp_core.model.rules import rules_used
from tests.model.line import drive, line, messages, route

TWICE = {"max_trips": 2}
PAIR = {"A": {"pickup_kg": 50, "deliver_to": "B"}}
PALLETS = {name: {"loads": {"pallets": 2}} for name in "ABC"}
FROM_E = {"B": {"depots": frozenset("E")}}

# The message; a day and a route that break the rule; and a day and a route that keep it.
CASES = {
    "van makes 3 trips, with a max_trips of 2.": (line(TWICE), "A|B|C", line(TWICE), "|A|BC"),
    "van reloads at E, but may do so only at D.": (
        *(line(TWICE), "A|E:B"),
        *(line(TWICE | {"reload_at": ANY}), "A|E:B"),
    ),
    "A trip is loaded at home, which loads nothing.": (
        *(line({"reload_at": ANY}), "home:A"),
        *(line({"reload_at": ANY}), "E:A"),
    ),
    "van comes to reload 5 min after E closes at 08:35.": (
        *(line(TWICE | {"reload_at": ANY}, E={"close": 515}), "B|E:C"),
        *(line(TWICE | {"reload_at": ANY}, E={"close": 520, "reload_min": 30}), "B|E:C"),
    ),
    "Order B is loaded at D, but comes from E.": (
        *(line({"reload_at": ANY}, **FROM_E), "B"),
        *(line({"reload_at": ANY}, **FROM_E), "E:B"),
    ),
    "What is collected at A goes to B, which does not follow on the same trip.": (
        *(line(**PAIR), "BA"),
        *(line(**PAIR), "ACB"),
    ),
    "Order B gets a load from A, which is not on the same trip.": (
        *(line(**PAIR), "B"),
        *(line(**PAIR), "C"),
    ),
    "van carries 4 pallets on trip 2, 1 pallet over its limit of 3 pallets.": (
        *(line(TWICE | {"capacities": {"pallets": 3}}, **PALLETS), "A|BC"),
        *(line(TWICE | {"capacities": {"pallets": 4}}, **PALLETS), "A|BC"),
    ),
    "van carries 1,100 kg, 100 kg over its limit of 1,000 kg.": (
        *(line(A={"pickup_kg": 600}, B={"weight_kg": 500}), "AB"),
        *(line(A={"pickup_kg": 600}, B={"weight_kg": 500}), "BA"),
    ),
    "van makes 3 stops, 1 stop over its limit of 2 stops.": (
        *(line(TWICE | {"max_stops": 2}), "AB|C"),
        *(line(TWICE | {"max_stops": 2}), "A|C"),
    ),
    "van drives for 2 h, 30 min over its limit of 1.5 h.": (
        *(line({"max_drive_h": 1.5}), "C"),
        *(line({"max_drive_h": 2}, C={"service_min": 60}), "C"),
    ),
    "van drives for 10 h, 60 min over its limit of 9 h.": (
        *(line({"break_rules": "eu"}, C={"x": 300}), "C"),
        *(line({"break_rules": "eu", "max_drive_h": 10}, C={"x": 300}), "C"),
    ),
    "van leaves 30 min after its latest_start of 08:30.": (
        *(line({"latest_start": 510}, A={"ready": 540}), "A"),
        *(line({"latest_start": 510} | TWICE, A={"ready": 540}), "B|A"),
    ),
    "Order C is reached 20 min after its window closes at 08:40.": (
        *(line(C={"latest": 400, "more_windows": ((500, 520),)}), "C"),
        *(line(C={"latest": 400, "more_windows": ((500, 540),)}), "C"),
    ),
    "van finishes 10 min after home closes at 09:00.": (
        *(line({"end_at": "home"}, A={"service_min": 10}, home={"close": 540}), "A"),
        *(line({"end_at": "home"}, D={"close": 481}, home={"close": 540}), "A"),
    ),
}


@pytest.mark.parametrize("message", CASES)
def test_a_rule_is_broken_in_these_words_and_can_be_kept(message):
    day, breaking, other_day, keeping = CASES[message]
    assert messages(drive(day, breaking)) == [message]
    assert messages(drive(other_day, keeping)) == []


def test_a_pair_on_two_trips_is_a_fault_of_both():
    faults = drive(line(TWICE, **PAIR), "A|B").faults
    assert [(fault.rule, fault.order) for fault in faults] == [("pair", "A"), ("pair", "B")]


def test_a_given_departure_can_be_too_early_for_the_goods_or_for_the_start():
    day = line({"start_at": "home"}, A={"ready": 540}, home={"open": 510})
    assert messages(drive(day, "A", depart=500)) == [
        "van leaves 10 min before home opens at 08:30.",
        "Order A leaves 40 min before it is ready at 09:00.",
    ]
    assert (drive(day, "A").depart, drive(day, "A").faults) == (540, ())


def test_a_vehicle_that_may_end_at_any_depot_may_not_end_at_a_home():
    to_home = route("A").with_steps([Step("order", "A"), Step("end", "home")])
    assert messages(evaluate_route(line({"end_at": ANY}), to_home)) == ["van may not end at home."]


def test_each_trip_draws_on_the_stock_of_its_own_depot():
    kegs = {"quantities": {"keg": 4}}
    stock = {"stock": {"keg": 5}}
    day = line(TWICE | {"reload_at": ANY}, A=kegs, B=kegs, D=stock, E=stock)
    assert messages(evaluate_plan(day, [route("A|B")])) == ["D is 3 short of keg, with 5 in stock."]
    assert messages(evaluate_plan(day, [route("A|E:B")])) == []


@pytest.mark.parametrize(
    ("name", "day"),
    {
        "trips": line(TWICE),
        "order_depot": line(**FROM_E),
        "ready": line(A={"ready": 500}),
        "places": line({"end_at": "E"}),
        "latest_start": line({"latest_start": 500}),
        "breaks": line({"lunch_min": 30, "lunch_latest": 780}),
        "driving": line({"max_drive_h": 9}),
        "pickups": line(A={"pickups": {"cages": 1}}),
        "setup": line(A={"setup_min": 5}),
        "overtime": line({"regular_hours": 8, "overtime_per_hour": 5}),
    }.items(),
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_day_asks_a_method_for_just_the_rules_that_it_uses(name, day):
    assert {rule.name for rule in {*rules_used(day)} - {*rules_used(line())}} == {name}
