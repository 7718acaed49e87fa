"""The kernels, held to the plain evaluator and to each other."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdgvrp_core.engine.crossover import count_new_legs, cross
from mdgvrp_core.engine.found import contents
from mdgvrp_core.engine.pricing import TOO_DEAR
from mdgvrp_core.engine.records import RANGE, VOLUME, WEIGHT
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Route
from tests.days import plain_day, random_routes, rules_day, with_one_way_roads
from tests.engine.bench import (
    Bench,
    days,
    least_price,
    seeds,
    try_best_place,
    try_place,
    weights,
    with_fleet_of,
)

some = settings(max_examples=40)
close = {"rel": 1e-5, "abs": 1e-3}


def served(bench):
    return np.flatnonzero(bench.state.kept[: len(bench.day.orders)] >= 0).tolist()


def is_feasible(bench):
    return bench.state.totals[0].broken + bench.state.totals[0].overdrawn == 0


def assert_books_are_true(bench):
    """Feasible in both or in neither, and if so with the same figures."""
    plan, totals = bench.evaluated(), bench.state.totals[0]
    assert not (is_feasible(bench) and plan.faults)
    assert plan.faults or max(totals.excess) < 0.02  # the evaluator forgives a little more
    assert totals.served == len(bench.day.orders) - len(plan.unassigned)
    used = Counter(route.vehicle for route in plan.routes)
    assert bench.state.spare.tolist() == [v.count - used[v.id] for v in bench.day.vehicles]
    assert min(bench.state.spare) >= 0
    if not plan.faults:
        figures = totals.cost, totals.co2, totals.km, totals.minutes / 60
        assert figures == pytest.approx((plan.cost, plan.co2_kg, plan.km, plan.hours), **close)


@some
@given(days(), weights, seeds)
def test_after_any_moves_the_books_are_the_evaluators(day, weights, seed):
    bench = Bench(day, weights, seed)
    for _ in range(5):
        bench.anneal(40)
        assert_books_are_true(bench)


@some
@given(days(traffic=False, closed=0), seeds)
def test_any_route_breaks_a_limit_by_what_the_evaluator_says(day, seed):
    bench = Bench(day, {"cost": 1}, strict=True)
    bench.worker.begin(bench.coding.genome(random_routes(day, seed, longest=12)))
    faults = bench.evaluated().faults
    for limit, rule in ((WEIGHT, "weight"), (VOLUME, "volume"), (RANGE, "range")):
        excess = sum(fault.amount for fault in faults if fault.rule == rule)
        assert bench.state.totals[0].excess[limit] == pytest.approx(excess, **close)
    assert_books_are_true(bench)


@some
@given(days(), weights, seeds)
def test_the_objective_is_the_weighted_sum_of_the_evaluators_figures(day, weights, seed):
    bench = Bench(day, weights, seed)
    bench.anneal(60)
    best = bench.worker.best()
    plan = bench.evaluated(best.genome)
    weighted = sum(weight * plan.figure(axis) for axis, weight in weights.items())
    assert -best.merit[1] / bench.scale == pytest.approx(weighted, rel=5e-3)  # cost breaks ties


@some
@given(days(traffic=False), weights, seeds, st.data())
def test_a_places_price_is_the_real_change(day, weights, seed, data):
    bench = Bench(day, weights, seed)
    bench.anneal(30)
    kept, order = bench.state.kept.copy(), data.draw(st.sampled_from(served(bench)))
    anchors = len(day.orders) + np.flatnonzero(bench.state.routes["size"])
    for after in {*served(bench), *anchors.tolist()} - {order}:
        price, real = try_place(bench.state, order, after)
        assert price == pytest.approx(real, nan_ok=True, **close)
    assert np.array_equal(bench.state.kept, kept)
    assert_books_are_true(bench)


@some
@given(days(traffic=False, closed=0), weights, seeds)
def test_the_chosen_places_price_is_the_real_change_a_new_route_included(day, weights, seed):
    bench = Bench(day, weights, seed)
    bench.anneal(30)
    for order in served(bench):
        price, real = try_best_place(bench.state, order)
        assert price < TOO_DEAR
        assert price == pytest.approx(real, **close)


@some
@given(seeds, st.sampled_from([{"km": 1}, {"cost": 1}]), st.booleans())
def test_pricing_best_first_finds_what_trying_every_place_finds(seed, weights, by_table):
    day = with_one_way_roads(rules_day(25, seed), seed) if by_table else plain_day(25, seed)
    bench = Bench(day, weights, seed)
    bench.anneal(30)
    route_of = bench.state.visits.route.copy()
    for order in range(0, 25, 5):
        others = set(route_of[:25].tolist()) - {route_of[order], -1}
        for slot in others if route_of[order] >= 0 else ():
            vehicle = day.vehicles[bench.state.routes.vehicle[slot]]
            if not bench.coding.orders[order].skills <= vehicle.skills:
                continue
            nodes = np.flatnonzero(route_of == slot).tolist()
            least = min(try_place(bench.state, order, after)[0] for after in nodes)
            assert least_price(bench.state, order, slot) == pytest.approx(least, **close)


@some
@given(days(), weights, seeds, st.booleans())
def test_the_archive_holds_only_legal_plans_with_their_true_figures(day, weights, seed, strict):
    bench = Bench(with_fleet_of(day, 1) if strict else day, weights, seed, strict)
    bench.anneal(200)
    front = contents(bench.search.archive)
    assert front
    for found in front:
        plan = bench.evaluated(found.genome)
        assert not plan.faults
        assert (found.first, found.second) == pytest.approx((plan.cost, plan.co2_kg), **close)
    assert [f.first for f in front] == sorted(f.first for f in front)
    assert [f.second for f in front] == sorted((f.second for f in front), reverse=True)


@some
@given(days(), seeds, st.booleans())
def test_a_child_keeps_to_the_fleet_and_has_true_books(day, seed, strict):
    bench, parents = Bench(with_fleet_of(day, 2) if strict else day, {"km": 1}, seed, strict), []
    for _ in range(2):
        bench.anneal(80, temperature=20)
        parents.append(bench.state.kept.copy())
    for _ in range(5):
        new_legs = cross(bench.search, *parents, 4)
        assert new_legs == count_new_legs(bench.state.kept, parents[0], len(day.orders))
        assert_books_are_true(bench)
        assert is_feasible(bench) or not strict


def test_a_child_has_a_whole_route_of_its_fathers():
    day = plain_day(12)
    names, bench = [order.id for order in day.orders], Bench(day, {"km": 1})
    mother, father = (
        [Route("van", "west", tuple(part)) for part in parts]
        for parts in ((names[:4], names[4:8], names[8:]), (names[::3], names[1::3], names[2::3]))
    )
    cross(bench.search, bench.coding.genome(mother), bench.coding.genome(father), 1)
    child = bench.evaluated()
    assert not child.unassigned
    assert any(
        tuple(name for name in route.orders if name in inherited.orders) == inherited.orders
        for route in child.routes
        for inherited in father
    )


def test_an_order_is_hopeless_only_if_no_vehicle_could_serve_it_alone():
    day = with_fleet_of(rules_day(30), 1)  # no fridge is left, and too little room
    bench = Bench(day, {"cost": 1}, strict=True)
    for order, hopeless in zip(bench.coding.orders, bench.state.hopeless, strict=True):
        trips = [Route(v.id, d.id, (order.id,)) for v in day.vehicles for d in day.depots_of(v)]
        assert hopeless == all(evaluate_route(day, trip).faults for trip in trips)
    assert 0 < bench.state.hopeless.sum() < len(bench.evaluated().unassigned)
