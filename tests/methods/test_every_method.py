"""What every method in the catalogue promises, on ordinary days and on odd ones."""

import json
from dataclasses import replace
from itertools import combinations, pairwise
from threading import Event

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.balance import is_padded
from mdgvrp_core.methods.catalogue import METHODS
from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import AXES
from mdgvrp_core.planning.moves import moved_orders
from mdgvrp_core.planning.solve import solve
from tests.days import (
    plain_day,
    rules_day,
    with_cruise_options,
    with_listed_roads,
    with_one_way_roads,
    with_traffic,
)

PUBLISHED = [name for name in METHODS if name not in ("ruin-recreate", "exact")]
SEARCHING = [name for name in PUBLISHED if name not in ("nearest", "savings")]
BUDGETS = {"exact": 10**5, "cbga-vns": 30, "tabu-paes": 60}

every_method = pytest.mark.parametrize("method", METHODS)
published = pytest.mark.parametrize("method", PUBLISHED)


def plan(day, method, **request):
    usual = {"iterations": BUDGETS.get(method, 300), "threads": 1}
    return solve(day, method=method, **usual | request)


def left_out(result):
    return sorted(entry.order for entry in result.plans[0].unassigned)


def assert_sound(result):
    """Each plan accounts for every order once, keeps every rule, and is beaten by no other."""
    day = result.day
    for found in result.plans:
        served = [name for route in found.routes for name in route.orders]
        assert sorted([*served, *(u.order for u in found.unassigned)]) == sorted(day.order_by_id)
        assert all(entry.reason for entry in found.unassigned)
        assert not evaluate_plan(day, found.routes).faults
    first, second = result.axes[0], result.axes[-1]
    for one, other in combinations(result.plans, 2):
        assert one.figure(first) < other.figure(first) and one.figure(second) > other.figure(second)


@st.composite
def odd_days(draw):
    """A small day, and the orders that it cannot serve. Its places may coincide."""
    longitudes, latitudes = draw(
        st.sampled_from(
            [
                ([0.0], [0.0]),
                ([179.95, -179.95, 180.0], [-16.8, -16.9]),
                ([-1.8, -1.7, -1.5], [52.5, 52.6]),
                ([0.0, 90.0, -120.0], [89.95, 90.0]),
            ]
        )
    )

    def place():
        return {"x": draw(st.sampled_from(longitudes)), "y": draw(st.sampled_from(latitudes))}

    kinds = [{}, {}, {"weight_kg": 400}, {"priority": 0}, {"earliest": 600, "latest": 600}]
    hopeless = [{"weight_kg": 5000}, {"skills": frozenset({"crane"})}, {"latest": 100}]
    chosen = draw(st.lists(st.sampled_from(kinds + hopeless), max_size=4))
    orders = tuple(Order(id=f"C{i}", **place(), **kind) for i, kind in enumerate(chosen))
    prices = draw(st.sampled_from([{"co2_g_per_km": 0}, {}, {"fixed_cost": 50, "returns": False}]))
    day = Day(
        depots=tuple(
            Depot(id=f"D{i}", **place(), open=300) for i in range(draw(st.integers(1, 2)))
        ),
        orders=orders,
        vehicles=(Vehicle(id="van", count=4, capacity_kg=1000, **prices),),
    )
    return day, [order.id for order, kind in zip(orders, chosen, strict=True) if kind in hopeless]


@every_method
@settings(max_examples=15)
@given(odd_days(), st.permutations(list(AXES)), st.integers(1, 2))
def test_an_odd_day_is_planned_as_far_as_it_can_be(method, case, axes, count):
    day, hopeless = case
    axes = [axis for axis in axes if axis != "balance" or (count == 2 and method != "exact")]
    result = plan(day, method, axes=axes[:count])
    assert_sound(result)
    assert left_out(result) == hopeless


def _changed(day, **changes):
    return replace(day, orders=tuple(replace(order, **changes) for order in day.orders))


SMALL = plain_day(4)
DATE_LINE = replace(
    SMALL,
    depots=(Depot(id="west", x=179.9, y=52.5),),
    orders=tuple(replace(o, x=(-179.9, 179.8)[i % 2]) for i, o in enumerate(SMALL.orders)),
)
EDGE_DAYS = {
    "no orders": (plain_day(0), 0),
    "one order": (plain_day(1), 0),
    "all at the depot": (_changed(SMALL, x=-1.8, y=52.5), 0),
    "zero weights": (_changed(SMALL, weight_kg=0), 0),
    "across the date line": (DATE_LINE, 0),
    "nothing feasible": (_changed(SMALL, weight_kg=9000), 4),
    "no vehicle out": (replace(SMALL, vehicles=(Vehicle(id="van", count=0),)), 4),
}


@every_method
@pytest.mark.parametrize("name", EDGE_DAYS)
def test_edge_days(method, name):
    day, lost = EDGE_DAYS[name]
    result = plan(day, method)
    assert_sound(result)
    assert len(left_out(result)) == lost
    assert result.plans[0].km < 400


@published
def test_every_order_of_a_day_with_all_rules_is_served(method):
    result = plan(rules_day(60), method)
    assert_sound(result)
    assert not left_out(result)


@published
@pytest.mark.parametrize("vary", [with_traffic, with_cruise_options, with_one_way_roads])
def test_the_reported_front_is_the_evaluators(method, vary):
    reports = []
    result = plan(vary(rules_day(15, seed=2)), method, on_progress=reports.append)
    assert not left_out(result)
    for claimed, found in zip(reports[-1].points, result.plans, strict=True):
        assert claimed == pytest.approx((found.cost, found.co2_kg), rel=1e-4)


@pytest.mark.parametrize("method", SEARCHING)
def test_a_mixed_fleet_gives_a_front(method):
    cheapest, *_, cleanest = plan(plain_day(12), method).plans
    assert cleanest.co2_kg < 0.6 * cheapest.co2_kg


@published
def test_priority_decides_what_is_left_out(method):
    near = [Order(id=f"near{i}", x=1, y=i, weight_kg=300) for i in range(3)]
    far = [Order(id=f"far{i}", x=40, y=i, weight_kg=500, priority=2) for i in range(2)]
    day = Day(
        depots=(Depot(id="depot", x=0, y=0),),
        orders=(*near, *far),
        vehicles=(Vehicle(id="van", capacity_kg=1000),),
        geographic=False,
    )
    assert left_out(plan(day, method)) == ["near0", "near1", "near2"]


@published
def test_kept_routes_stay_and_a_start_plan_is_never_worsened(method):
    day = rules_day(20)
    good = plan(day, "ialns", axes=["cost"], iterations=1000).plans[0]
    result = plan(day, method, keep=good.routes[:1], start=good.routes[1:], iterations=5)
    assert_sound(result)
    assert result.plans[0].cost <= good.cost + 1e-6
    assert all(good.routes[0].orders in [r.orders for r in p.routes] for p in result.plans)


@published
def test_a_steady_replan_moves_no_order_that_can_stay(method):
    day = plain_day(14)
    before = plan(replace(day, orders=day.orders[:12]), "nearest").plans[0].routes
    result = plan(day, method, start=before, steady=True)
    for found in result.plans:
        assert {move.order for move in moved_orders(before, found.routes)} == {"C12", "C13"}


@published
def test_a_seed_gives_the_same_result_however_the_work_is_sliced(method, monkeypatch):
    day = with_traffic(rules_day(16))
    first = plan(day, method, seed=3, threads=2)
    monkeypatch.setattr("mdgvrp_core.methods.published.thread.SLICE_SECONDS", 0.0005)
    again = plan(day, method, seed=3, threads=2)
    assert (first.plans, json.dumps(first.details)) == (again.plans, json.dumps(again.details))


@pytest.mark.parametrize("method", SEARCHING)
def test_stopping_returns_the_plans_so_far(method):
    stop, seen = Event(), []

    def watch(progress):
        if progress.result:
            seen.append((progress.fraction, progress.result()))
            stop.set()

    result = solve(rules_day(40), method=method, seconds=600, on_progress=watch, stop=stop)
    assert 0 <= seen[0][0] < 0.5 and seen[0][1].plans[0].routes
    assert result.plans[0].routes


@published
@pytest.mark.parametrize("budget", [{"seconds": 1e-3, "iterations": None}, {"iterations": 1}])
def test_the_least_budget_still_gives_a_plan(method, budget):
    assert not left_out(plan(plain_day(30), method, **budget))


@published
@pytest.mark.parametrize("end", ["low", "high"])
def test_parameters_work_at_the_ends_of_their_ranges(method, end):
    specs = METHODS[method].parameters
    assert all(spec.low <= spec.default <= spec.high and spec.help for spec in specs)
    ends = {spec.name: getattr(spec, end) for spec in specs}
    result = plan(plain_day(9), method, parameters=ends, iterations=25)
    assert_sound(result)
    assert not left_out(result)


@pytest.mark.parametrize("method", ["ruin-recreate", *PUBLISHED])
@pytest.mark.parametrize("vary", [lambda day: day, with_one_way_roads, with_traffic])
def test_no_route_on_a_balance_front_is_padded(method, vary):
    day = vary(rules_day(24, seed=5))
    budget = {"iterations": 6000} if method == "ruin-recreate" else {}
    result = plan(day, method, axes=["km", "balance"], **budget)
    assert_sound(result)
    plans = [*result.plans, *filter(None, [result.compromise])]
    assert not [route for found in plans for route in found.routes if is_padded(day, route)]


def flat_day(orders, **van):
    return Day(
        depots=(Depot(id="hub", x=0, y=0),),
        orders=tuple(orders),
        vehicles=(Vehicle(id="van", **van),),
        geographic=False,
    )


@every_method
def test_rings_of_one_way_roads_are_driven_though_no_stop_can_be_served_alone(method):
    rings = [["hub", *(f"{ring}{n}" for n in range(4)), "hub"] for ring in "AB"]
    day = flat_day((Order(id=name, x=1, y=1) for r in rings for name in r[1:-1]), count=2)
    legs = {leg: (5, 6) for ring in rings for leg in pairwise(ring)}
    result = plan(with_listed_roads(day, legs), method)
    assert (left_out(result), result.plans[0].km) == ([], 50)


@every_method
def test_a_window_is_met_by_way_of_another_stop_where_the_direct_road_is_slow(method):
    day = flat_day([Order(id="B", x=9, y=0, latest=510), Order(id="A", x=4, y=0)], shift_start=480)
    legs = {("hub", "A"): (10, 10), ("A", "B"): (10, 10), ("hub", "B"): (20, 60)}
    legs |= {(target, origin): leg for (origin, target), leg in legs.items()}
    (route,) = plan(with_listed_roads(day, legs), method).plans[0].routes
    assert route.orders == ("A", "B")


@pytest.mark.parametrize("method", ["ruin-recreate", "exact", "ialns", "isa", "cbga-vns"])
def test_km_break_the_tie_where_driving_costs_nothing(method):
    corners = [(0, 3), (4, 6), (4, 0), (0, 6), (4, 3), (2, 0), (2, 6)]  # with the hub, a rectangle
    orders = (Order(id=f"C{n}", x=x, y=y) for n, (x, y) in enumerate(corners))
    (found,) = plan(flat_day(orders, count=2, fixed_cost=100, co2_g_per_km=0), method).plans
    assert (found.cost, found.km) == pytest.approx((100, 20))
