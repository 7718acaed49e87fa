from dataclasses import replace
from functools import cache

import pytest
from pytest import approx

from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Route
from mdgvrp_core.planning.changes.replan import DayChanges, prepare_replan
from mdgvrp_core.planning.locked import LockedRoutes, usable_start
from mdgvrp_core.planning.moves import Move, in_order_of, moved_orders
from mdgvrp_core.planning.solve import solve
from tests.days import plain_day, rules_day

QUICKLY = {"iterations": 3000, "threads": 1}
WHOLE_DAY = rules_day(44)
DAY, LATE = replace(WHOLE_DAY, orders=WHOLE_DAY.orders[:41]), WHOLE_DAY.orders[41:]


@cache
def morning():
    return solve(DAY, **QUICKLY).pick()


def routes(*texts):
    return [Route(text.split()[0], "west", tuple(text.split()[1:])) for text in texts]


def test_locked_routes_are_in_every_plan_and_late_orders_are_served():
    locked = [0, 2]
    job = prepare_replan(DAY, morning(), DayChanges(added=LATE), locked)
    seen = []

    def look(progress):
        if progress.result:
            seen.append((progress.points, progress.result()))

    result = solve(job.day, keep=job.keep, start=job.start, on_progress=look, **QUICKLY)
    for plan in (*result.plans, *(plan for _, early in seen for plan in early.plans)):
        assert [plan.routes[index] for index in locked] == [morning().routes[i] for i in locked]
        assert evaluate_plan(WHOLE_DAY, plan.routes).faults == ()
    assert len(result.plans) > 1
    assert all(plan.unassigned == () for plan in result.plans)
    points, last = seen[-1]
    assert min(cost for cost, _ in points) == approx(last.plans[0].cost, rel=0.01)


def test_changing_as_little_as_possible_moves_only_the_news():
    gone = morning().routes[0].orders[0]
    job = prepare_replan(DAY, morning(), DayChanges(added=LATE[:1], cancelled=[gone]))
    plan = solve(job.day, start=job.start, steady=True, **QUICKLY).pick()
    assert {move.order for move in moved_orders(morning().routes, plan.routes)} == {
        gone,
        LATE[0].id,
    }


def test_changing_as_little_as_possible_leaves_other_routes_even_their_sequence():
    day = plain_day(13)
    clumsy = routes("van C0 C1 C2 C3", "van C4 C5 C6 C7", "van C8 C9 C10 C11")
    before = evaluate_plan(day, clumsy)
    for plan in solve(day, start=before.routes, steady=True, **QUICKLY).plans:
        assert all(new in before.routes for new in plan.routes if "C12" not in new.orders)
        assert plan.unassigned == ()


def test_the_orders_of_a_broken_down_vehicle_go_to_the_others():
    broken = morning().routes[1]
    job = prepare_replan(DAY, morning(), DayChanges(routes_out=[1]))
    assert (
        job.day.vehicle_by_id[broken.vehicle].count == DAY.vehicle_by_id[broken.vehicle].count - 1
    )
    plan = solve(job.day, start=job.start, steady=True, **QUICKLY).pick()
    assert plan.unassigned == ()
    moved = {move.order for move in moved_orders(morning().routes, plan.routes, out=[1])}
    assert moved >= set(broken.orders)


def test_a_breakdown_renumbers_no_locked_route():
    day = plain_day()
    plan = evaluate_plan(day, routes("van C0 C1", "van C2 C3", "van C4 C5"))
    job = prepare_replan(day, plan, DayChanges(routes_out=[0]), locked=[1, 2])
    for again in solve(job.day, keep=job.keep, start=job.start, **QUICKLY).plans:
        assert again.routes[1:3] == plan.routes[1:3]


def test_with_every_route_locked_the_plan_is_the_same():
    assert solve(DAY, keep=morning().routes, **QUICKLY).plans == (morning(),)


def test_kept_routes_take_their_vehicles_and_goods_out_of_the_day():
    route = morning().routes[0]
    orders = [DAY.order_by_id[name] for name in route.orders]
    rest = LockedRoutes(DAY, [route]).rest_of_day
    before, after = DAY.depot_by_id[route.depot], rest.depot_by_id[route.depot]
    assert before.capacity_kg - after.capacity_kg == approx(sum(o.weight_kg for o in orders))
    assert before.stock["crate"] - after.stock["crate"] == sum(
        o.quantities["crate"] for o in orders
    )
    assert sum(v.count for v in rest.vehicles) == sum(v.count for v in DAY.vehicles) - 1
    assert set(rest.order_by_id) == set(DAY.order_by_id) - set(route.orders)


def test_a_kept_route_gets_another_departure_if_its_own_no_longer_works():
    route = morning().routes[0]
    (kept,) = LockedRoutes(DAY, [replace(route, depart_min=0, cruise_kmh=33)]).routes
    assert kept == route


@pytest.mark.parametrize(
    ("kept", "words"),
    [
        (["van C0", "e-van C1 C2 C3 C4 C5 C6 C7"], r"of e-van \(C1, C2, C3, …\).* limit of 900 kg"),
        (["van C0 C99"], r"of van \(C0, C99\).* no order C99"),
        (["bus C0"], "no vehicle bus"),
        (["van C0", "e-van C0"], "together .* C0 is listed 2 times"),
        (["van C0", "van C1", "van C2", "van C3"], "4 routes, but the fleet has only 3"),
    ],
)
def test_a_kept_route_that_does_not_fit_is_named_with_its_rule(kept, words):
    with pytest.raises(UserError, match=words):
        solve(plain_day(), keep=routes(*kept), **QUICKLY)


def test_a_start_is_cut_down_to_what_the_day_still_has():
    start = routes("van C0 gone C1", "bus C2", "van C1 C3", "van C4")
    assert usable_start(plain_day(5), start) == tuple(routes("van C0 C1", "van C3"))


def test_a_cancelled_order_leaves_a_locked_route():
    day = plain_day()
    plan = evaluate_plan(day, routes("van C0 C1 C2", "van C3"))
    job = prepare_replan(day, plan, DayChanges(cancelled=["C1", "C3"]), locked=[0, 1])
    assert [route.orders for route in job.keep] == [("C0", "C2")]


@pytest.mark.parametrize(
    ("news", "words"),
    [
        (DayChanges(routes_out=[0]), "Route 1 is locked"),
        (DayChanges(added=plain_day().orders[:1]), "already has an order C0"),
        (DayChanges(cancelled=["C99"]), "no order C99"),
        (DayChanges(amended=plain_day(13).orders[12:]), "no order C12"),
        (DayChanges(cancelled=list(plain_day().order_by_id)), "nothing to plan"),
        (DayChanges(idle_out=["van"] * 4), "the fleet has 3"),
        (DayChanges(idle_out=["van", "e-van"] * 3), "Every vehicle is out"),
    ],
)
def test_news_that_cannot_be_is_refused(news, words):
    day = plain_day()
    with pytest.raises(UserError, match=words):
        prepare_replan(day, evaluate_plan(day, routes("van C0")), news, locked=[0])


def test_routes_keep_their_numbers_and_only_real_moves_are_listed():
    before = routes("van A B C", "van D E", "e-van F G")
    after = in_order_of(before, routes("van F H", "van E D C", "van B A"))
    assert after == routes("van B A", "van E D C", "van F H")
    assert moved_orders(before, after) == [
        Move("C", 0, 1),
        Move("F", 2, 2),
        Move("G", 2, None),
        Move("H", None, 2),
    ]
