"""The default search on days with more orders than room, or with many orders at an address."""

import random
from dataclasses import replace
from math import fsum

import pytest

from benchmarks.oversubscribed import best_load, figures, lead, oversubscribed_day
from mdgvrp_core import Day, Depot, Order, Vehicle, solve
from mdgvrp_core.methods.ruin_recreate.bundles import Bundles
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Route
from tests.days import with_listed_roads

seeds = pytest.mark.parametrize("seed", range(3))


def town(name, count, x, y, spread=3.0, **terms):
    rng = random.Random(name)
    places = ((rng.gauss(x, spread), rng.gauss(y, spread)) for _ in range(count))
    return [Order(id=f"{name}{n}", x=x, y=y, **terms) for n, (x, y) in enumerate(places)]


def day_of(orders, **van):
    fleet = (Vehicle(id="van", cost_per_km=1, **van),)
    hub = Depot(id="hub", x=0, y=0)
    return Day(depots=(hub,), orders=tuple(orders), vehicles=fleet, geographic=False)


def cheapest(day, seed, iterations=20_000):
    return solve(day, iterations=iterations, threads=1 + seed % 2, seed=seed).plans[0]


def served(plan):
    return sorted(name for route in plan.routes for name in route.orders)


@seeds
@pytest.mark.parametrize("near_km", [0, 45])
def test_of_equal_orders_the_nearer_town_is_served(seed, near_km):
    near, far = town("near", 60, near_km, 0, weight_kg=50), town("far", 60, -80, 0, weight_kg=50)
    whole, part = (
        cheapest(day_of(orders, count=3, capacity_kg=1000), seed) for orders in (far + near, near)
    )
    assert served(whole) == served(part) == sorted(order.id for order in near)
    assert whole.cost <= 1.01 * part.cost


@seeds
def test_a_far_town_does_not_use_up_the_hours(seed):
    near = town("near", 15, 2, 0, 0.3, service_min=10)
    far = town("far", 25, 60, 0, 0.3, service_min=10)
    assert served(cheapest(day_of(far + near, max_hours=3), seed, 5000)) == sorted(
        order.id for order in near
    )


@seeds
def test_many_small_orders_outrank_one_large_one_with_less_priority_than_theirs(seed):
    large = Order(id="large", x=3, y=0, weight_kg=900, priority=8)
    plan = cheapest(day_of([large, *town("small", 9, 5, 5, weight_kg=100)], capacity_kg=900), seed)
    assert [entry.order for entry in plan.unassigned] == ["large"]


@seeds
def test_as_many_are_served_as_the_smallest_that_fill_the_space(seed):
    rng = random.Random(seed)
    orders = [replace(o, volume_m3=rng.randint(10, 150) / 100) for o in town("C", 120, 0, 0, 12)]
    sizes = sorted(order.volume_m3 for order in orders)
    most = max(count for count in range(120) if fsum(sizes[:count]) <= 3 * 8)
    assert len(served(cheapest(day_of(orders, count=3, capacity_m3=8), seed))) == most


def test_short_stock_goes_to_the_orders_that_bring_the_most_revenue():
    orders = [
        replace(order, quantities={"crate": 2}, revenue=(7 * n) % 40)
        for n, order in enumerate(town("C", 40, 0, 0, 15))
    ]
    day = replace(day_of(orders, count=2), depots=(Depot(id="hub", x=0, y=0, stock={"crate": 21}),))
    assert cheapest(day, 0).revenue == sum(range(30, 40))


@pytest.mark.parametrize("limit", ["weight", "volume", "hours"])
@pytest.mark.parametrize("worth", ["equal", "both"])
def test_planning_only_the_served_orders_gives_no_better_plan(limit, worth):
    day = oversubscribed_day(limit, worth, 90, seed=7)
    whole = cheapest(day, 0, 30_000)
    part = replace(day, orders=tuple(day.order_by_id[name] for name in served(whole)))
    assert lead(figures(day, cheapest(part, 0)), figures(day, whole))[0] <= 0.01


@seeds
@pytest.mark.parametrize("worth", ["equal", "revenue", "both"])
def test_vans_short_of_space_and_payload_take_the_best_load_that_the_fleet_holds(seed, worth):
    day = oversubscribed_day("space and payload", worth, 120, seed)
    best = [day.order_by_id[name] for name in best_load(day)]
    most = sum(order.priority for order in best), sum(order.revenue for order in best)
    assert figures(day, cheapest(day, seed, 30_000))[:2] == most


@seeds
def test_a_load_that_fits_the_fleet_but_not_its_vans_gives_way_to_one_that_does(seed):
    large = town("large", 3, 9, 0, weight_kg=600, priority=10)
    small = town("small", 6, 0, 9, weight_kg=200, priority=2)
    day = day_of([*large, *small], count=2, capacity_kg=1000)
    assert figures(day, cheapest(day, seed, 3000))[0] == 2 * 10 + 4 * 2


@seeds
def test_a_long_ring_is_driven_beside_orders_that_do_not_fit(seed):
    ring, heavy = town("ring", 25, 0, 0, weight_kg=1), town("heavy", 3, 0, 0, weight_kg=90)
    names = ["hub", *(order.id for order in ring)]
    legs = {(names[n - 1], names[n]): (2, 3) for n in range(len(names))}
    legs |= {(names[n - 3], names[n]): (3, 3) for n in range(0, len(names), 2)}  # short cuts
    legs |= {leg: (1, 1) for o in heavy for leg in (("hub", o.id), (o.id, "hub"))}
    day = with_listed_roads(day_of([*heavy, *ring], capacity_kg=100), legs)
    assert served(cheapest(day, seed, 10_000)) == sorted(names[1:])


@seeds
@pytest.mark.parametrize("each", [12, 40])
def test_many_orders_at_an_address_plan_as_well_as_one(seed, each):
    shops = town("shop", 14, 0, 0, 15, weight_kg=120)
    parcels = [
        replace(o, id=f"{o.id}-{n}", weight_kg=120 / each) for n in range(each) for o in shops
    ]
    many, one = (
        cheapest(day_of(orders, count=6, capacity_kg=480, fixed_cost=50), seed, 10_000)
        for orders in (parcels, shops)
    )
    assert not many.unassigned and many.cost <= one.cost + 1e-6


def test_a_bundle_is_on_time_only_if_all_its_orders_are():
    orders = town("C", 30, 10, 0, 0, service_min=4, earliest=480, latest=600, weight_kg=5)
    day = day_of(orders, shift_start=480)
    bundles = Bundles(day)
    names = tuple(bundles.day.order_by_id)
    assert 1 < len(names) < 10
    on_time = []
    for count in range(1, len(names) + 1):
        routes = [Route("van", "hub", names[:count])]
        bundled = evaluate_plan(bundles.day, routes)
        real = evaluate_plan(day, bundles.unbundled(routes))
        assert (bundled.cost, bool(bundled.faults)) == (pytest.approx(real.cost), bool(real.faults))
        on_time.append(not real.faults)
    assert set(on_time) == {True, False}
