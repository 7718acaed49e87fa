"""Locks, starting plans and cancellations on days with trips, pairs and breaks."""

from dataclasses import replace

import pytest

from mdgvrp_core.intake.files.containers import File
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.planning.changes.late_orders import read_late_orders, with_free_ids
from mdgvrp_core.planning.changes.replan import DayChanges, prepare_replan
from mdgvrp_core.planning.locked import LockedRoutes, StandingRoutes, usable_start
from tests.handouts import two_trips_handout
from tests.planning.test_edit_trips import road_day, route_of

DAY = road_day()


def with_supply(day):
    return replace(day, depots=tuple(replace(depot, capacity_kg=1000) for depot in day.depots))


def replanned(day, text, **changes):
    return prepare_replan(day, evaluate_plan(day, [route_of(text)]), DayChanges(**changes), [0])


def test_a_locked_route_draws_on_the_depot_of_each_trip():
    locked = LockedRoutes(with_supply(DAY), [route_of("A east C D")])
    assert [depot.capacity_kg for depot in locked.rest_of_day.depots] == [700, 400]
    assert locked.routes[0].trips == (("west", ("A",)), ("east", ("C", "D")))


@pytest.mark.parametrize(
    ("text", "words"),
    [("A P", "goes to Q, which does not follow"), ("A moon B", "no depot moon")],
)
def test_half_a_pair_or_an_unknown_reload_cannot_be_locked(text, words):
    with pytest.raises(UserError, match=words):
        LockedRoutes(DAY, [route_of(text)])


def test_a_locked_route_whose_breaks_no_longer_do_keeps_its_departure():
    (route,) = two_trips_handout().plan.routes
    longer_lunch = two_trips_handout(lunch_min=45)
    late = replace(route, depart_min=483.0)
    (kept,) = LockedRoutes(longer_lunch.day, [late]).routes
    assert (kept.depart_min, kept.trips) == (483, route.trips)
    assert [step.minutes for step in kept.steps if step.kind == "break"] == [45]


@pytest.mark.parametrize(
    ("van", "start", "left"),
    [
        ({}, ["A moon P X C Q"], ["A west P C Q"]),
        ({}, ["A X east P C Q"], ["A east P C Q"]),
        ({}, ["A P east Q C", "B Q D P"], ["A east C", "B D"]),
        ({}, ["X east C", "C west D"], ["east C", "D"]),
        ({"reload_at": "own"}, ["A east B"], ["A west B"]),
        ({}, ["A east B east C", "C"], ["A east B", "C"]),
    ],
)
def test_a_starting_plan_keeps_the_trips_and_pairs_that_the_day_allows(van, start, left):
    assert usable_start(road_day(**van), [*map(route_of, start)]) == tuple(map(route_of, left))


def test_an_unchanged_route_starts_with_its_breaks():
    handout = two_trips_handout()
    assert usable_start(handout.day, handout.plan.routes) == handout.plan.routes


def test_a_standing_route_is_not_restored_if_it_would_draw_on_another_depot():
    old, new = route_of("A east C"), route_of("C west A")
    assert StandingRoutes(DAY, [old]).restored_in([new])[0].trips == old.trips
    assert StandingRoutes(with_supply(DAY), [old]).restored_in([new]) == [new]


@pytest.mark.parametrize("cancelled", ["P", "Q"])
def test_cancelling_one_of_a_pair_takes_the_other_if_it_has_nothing_else(cancelled):
    job = replanned(DAY, "A east P Q", cancelled=[cancelled])
    assert [route.trips for route in job.keep] == [(("west", ("A",)),)]
    assert not {"P", "Q"} & set(job.day.order_by_id) and "is cancelled too" in job.notes[0]


@pytest.mark.parametrize(("cancelled", "other"), ["PQ", "QP"])
def test_the_other_of_a_pair_stays_for_its_own_delivery(cancelled, other):
    day = road_day({other: {"weight_kg": 50}})
    job = replanned(day, "A east P Q", cancelled=[cancelled])
    order = job.day.order_by_id[other]
    assert (order.weight_kg, order.pickup_kg, order.deliver_to) == (50, 0, None)
    assert LockedRoutes(job.day, job.keep).routes[0].trips[1] == ("east", (other,))
    assert f"{other} stays" in job.notes[0]


@pytest.mark.parametrize(("receiver", "words"), [("Q", "one pair only"), ("Z", "Add Z")])
def test_a_late_sender_needs_a_free_receiver(receiver, words):
    late = replace(DAY.order_by_id["P"], id="late", deliver_to=receiver)
    with pytest.raises(UserError, match=words):
        replanned(DAY, "A", added=[late])


def test_a_late_pair_under_taken_ids_stays_a_pair():
    sender, receiver = with_free_ids(DAY.orders[-2:], DAY.order_by_id)
    assert (sender.id, sender.deliver_to, receiver.id) == ("P-2", "Q-2", "Q-2")


def test_a_late_file_that_sends_to_an_order_of_the_day_is_told_to_list_it():
    file = File("late.csv", b"id,x,y,pickup_kg,deliver_to\nlate,5,0,80,A")
    (problem,) = read_late_orders(DAY, file).problems
    assert (problem.row, problem.column) == (2, "deliver_to") and "its row" in problem.remedy
