"""Edits on a ring of one-way roads, where no stop can be left out or served alone."""

from itertools import pairwise, permutations

from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Route
from mdgvrp_core.planning.changes.edits import Editor
from mdgvrp_core.planning.changes.places import best_places
from mdgvrp_core.planning.changes.replan import DayChanges, prepare_replan
from mdgvrp_core.planning.locked import locked_faults
from mdgvrp_core.planning.reasons.explain import Reasons
from mdgvrp_core.planning.reasons.precheck import precheck
from tests.days import with_roads_closed

RING = with_roads_closed(
    Day(
        depots=(Depot(id="D", x=0, y=0),),
        orders=tuple(Order(id=name, x=x, y=1) for x, name in enumerate("ABC")),
        vehicles=(Vehicle(id="van"),),
        geographic=False,
    ),
    set(permutations("DABC", 2)) - set(pairwise("DABCD")),
)
ROUND = evaluate_plan(RING, [Route("van", "D", tuple("ABC"))])


def test_no_stop_of_the_ring_is_warned_of_or_called_impossible():
    assert precheck(RING).warnings == ()
    entry = Reasons(RING).explained(evaluate_plan(RING, [])).unassigned[1]
    assert entry.reason == "Not placed yet: an idle van could take it from D by way of A and C."


def test_taking_a_stop_off_breaks_the_route_and_its_best_place_mends_it():
    editor = Editor(RING, ROUND)
    change = editor.take_off("B")
    assert [fault.message for fault in change.faults] == ["There is no road from A to C."]
    broken = Editor(RING, editor.apply(change))
    assert broken.apply(best_places(broken, "B")[0]) == ROUND


def test_a_cancellation_that_breaks_a_locked_route_is_named():
    job = prepare_replan(RING, ROUND, DayChanges(cancelled=["B"]), locked=[0])
    assert [fault.rule for fault in locked_faults(job.day, job.keep)] == ["road"]
    assert [entry.order for entry in precheck(job.day).impossible] == ["A", "C"]
