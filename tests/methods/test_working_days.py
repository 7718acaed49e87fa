"""Every method on days with trips, breaks, pick-ups and pairs."""

from dataclasses import replace

import pytest

from mdgvrp_core import solve
from mdgvrp_core.methods.catalogue import METHODS
from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import evaluate_plan
from tests.working_days import random_mix, working_day

pytestmark = pytest.mark.filterwarnings("error::mdgvrp_core.model.errors.RejectedRouteWarning")
every_search = pytest.mark.parametrize("method", [name for name in METHODS if name != "exact"])


def planned(day, method="ruin-recreate", axes=("cost",), iterations=None, **options):
    iterations = iterations or (2000 if method == "ruin-recreate" else 100)
    return solve(day, method=method, axes=axes, iterations=iterations, threads=1, **options)


def line_day(orders, **vehicle):
    """One van, at a km a minute, with a depot at 0."""
    van = {"id": "van", "cost_per_km": 1, "co2_g_per_km": 100, "max_speed_kmh": 60} | vehicle
    day = Day(
        depots=(Depot(id="depot", x=0, y=0),),
        orders=tuple(orders),
        vehicles=(Vehicle(**van),),
        geographic=False,
    )
    return replace(day, settings=replace(day.settings, town_kmh=60, open_kmh=60))


@every_search
@pytest.mark.parametrize("seed", range(4))
def test_plans_keep_every_rule_and_serve_as_many_as_the_default(method, seed):
    day = working_day(16, seed) if seed < 2 else random_mix(seed)
    result = planned(day, method, ("cost", "co2"))
    assert len(result.plans[0].unassigned) <= len(planned(day).plans[0].unassigned)
    for plan in result.plans:
        assert not evaluate_plan(day, plan.routes).faults


@every_search
def test_one_van_comes_back_for_more(method):
    orders = [Order(id=f"C{x}", x=x, y=0, weight_kg=100) for x in (-20, -10, 10, 20)]
    plan = planned(line_day(orders, capacity_kg=200, max_trips=2), method).plans[0]
    trips = {frozenset(trip.orders) for trip in plan.routes[0].trips}
    assert trips == {frozenset({"C-20", "C-10"}), frozenset({"C10", "C20"})}


@every_search
def test_second_trips_spare_a_dear_van(method):
    orders = [Order(id=f"C{x}", x=x, y=0, weight_kg=100) for x in (-20, -10, 10, 20)]
    day = line_day(orders, count=2, capacity_kg=200, max_trips=2, fixed_cost=500)
    assert planned(day, method).plans[0].cost == pytest.approx(500 + 80)


def test_a_full_van_delivers_before_it_collects():
    near = Order(id="near", x=10, y=0, pickup_kg=200)
    far = Order(id="far", x=20, y=0, weight_kg=200)
    plan = planned(line_day([near, far], capacity_kg=200, returns=False)).plans[0]
    assert plan.routes[0].orders == ("far", "near")


def test_a_pair_is_left_out_together():
    sender = Order(id="from", x=10, y=0, pickup_kg=10, deliver_to="to", earliest=600)
    orders = [sender, Order(id="to", x=20, y=0, latest=605), Order(id="other", x=5, y=0)]
    plan = planned(line_day(orders)).plans[0]
    assert {each.order for each in plan.unassigned} == {"from", "to"}


def test_a_vehicle_drives_empty_to_the_depot_that_an_order_is_tied_to():
    order = Order(id="tied", x=30, y=0, depots=frozenset({"other"}))
    day = line_day([order], depot="depot", reload_at="any")
    day = replace(day, depots=(*day.depots, Depot(id="other", x=10, y=0)))
    steps = planned(day).plans[0].routes[0].steps
    assert [(step.kind, step.id) for step in steps] == [("reload", "other"), ("order", "tied")]


def test_a_vehicle_ends_further_off_if_the_nearest_depot_has_closed():
    day = line_day([Order(id="late", x=30, y=0, earliest=900)], depot="depot", end_at="any")
    day = replace(day, depots=(*day.depots, Depot(id="shut", x=35, y=0, close=600)))
    assert planned(day).plans[0].km == pytest.approx(60)


@pytest.mark.parametrize("axes", [("cost", "balance"), ("hours", "co2")])
@pytest.mark.parametrize("seed", range(3))
def test_other_fronts_keep_every_rule(axes, seed):
    day = working_day(16, seed)
    for plan in planned(day, axes=axes).plans:
        assert not evaluate_plan(day, plan.routes).faults


def test_a_steady_plan_keeps_its_trips():
    day = working_day(20, 1)
    routes = planned(day).plans[0].routes
    again = planned(day, start=routes, steady=True, seed=1).plans[0].routes
    assert any(len(route.trips) > 1 for route in routes)
    assert {frozenset(r.orders) for r in again} == {frozenset(r.orders) for r in routes}


def test_orders_at_one_address_keep_their_reloads_and_pallets():
    orders = [Order(id=f"C{i}", x=10, y=0, loads={"pallets": 1}) for i in range(24)]
    plan = planned(line_day(orders, capacities={"pallets": 8}, max_trips=3)).plans[0]
    assert [len(trip.orders) for trip in plan.routes[0].trips] == [8, 8, 8]


@pytest.mark.parametrize(("rule", "words"), [("trips", "second trips"), ("lunch", "lunch")])
def test_the_exact_model_refuses_a_rule_by_name(rule, words):
    with pytest.raises(UserError, match=words):
        solve(working_day(4, rules=[rule]), method="exact")


def test_dear_vehicles_are_as_few_as_the_hours_allow():
    minutes = [50, 40, 30, 60, 45, 15, 70, 35, 15, 55, 25, 40]  # four times two hours
    orders = [Order(id=f"C{i}", x=0, y=i * 1e-6, service_min=m) for i, m in enumerate(minutes)]
    plan = planned(line_day(orders, count=12, max_hours=2.001, fixed_cost=10_000)).plans[0]
    assert (len(plan.routes), plan.unassigned) == (4, ())
