from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Route, Trip
from mdgvrp_core.planning.allocation import allocate_co2
from tests.days import rules_day
from tests.handouts import handout_of, pairs_plan, two_trips_handout


def shares_on_a_line(*km_and_kg):
    """The shares of one round by a van that emits 1 kg a km."""
    orders = tuple(
        Order(id=str(i), x=km, y=0, weight_kg=kg) for i, (km, kg) in enumerate(km_and_kg)
    )
    day = Day(
        depots=(Depot(id="home", x=0, y=0),),
        orders=orders,
        vehicles=(Vehicle(id="van", co2_g_per_km=1000),),
        geographic=False,
    )
    schedule = evaluate_route(day, Route("van", "home", tuple(day.order_by_id)))
    return [share.co2_kg for share in allocate_co2(day, [schedule])]


def test_shares_follow_tonne_km_whichever_way_round_the_van_drives():
    assert shares_on_a_line((10, 600), (20, 100)) == [30, 10]
    assert shares_on_a_line((20, 100), (10, 600)) == [10, 30]


def test_weightless_rounds_are_shared_by_distance():
    assert shares_on_a_line((10, 0), (30, 0)) == [15, 45]
    assert shares_on_a_line((0, 0), (0, 0)) == [0, 0]


@settings(max_examples=25)
@given(st.integers(0, 10_000), st.sampled_from(["well_to_wheel", "tailpipe"]))
def test_shares_sum_to_the_plan_to_the_milligram(seed, scope):
    day = rules_day(10, seed)
    day = replace(day, settings=replace(day.settings, scope=scope))
    plan = pairs_plan(day, day.vehicle_by_id)
    schedules = [evaluate_route(day, route) for route in plan.routes]
    shares = allocate_co2(day, schedules)
    assert sum(round(share.co2_kg * 1e6) for share in shares) == round(plan.co2_kg * 1e6)
    upstream = sum(schedule.upstream_kg for schedule in schedules)
    assert sum(share.upstream_kg for share in shares) == pytest.approx(upstream, abs=2e-6)
    assert [share.tailpipe_kg for share in shares[2:4]] == [0, 0]  # the electric van's


def shares_of(handout):
    return {share.order.id: share.co2_kg for share in allocate_co2(handout.day, handout.schedules)}


def test_each_trip_is_shared_among_its_own_deliveries_and_pick_ups():
    first = {"A": 400 * 10, "B": 100 * 20 + 300 * 10}  # kg × km; B's returns go to east
    second = {"C": 200 * 20 + 600 * 40, "D": 50 * 60}  # from east; C's pick-up goes to D
    expected = {
        name: 0.2 * km * carried / sum(trip.values())
        for trip, km in ((first, 40), (second, 160))
        for name, carried in trip.items()
    }
    assert shares_of(two_trips_handout()) == pytest.approx(expected, abs=1e-6)


def test_the_empty_drive_to_a_loading_counts_for_the_trip_that_is_loaded():
    trips = [Trip("west", ()), Trip("east", ("A",)), Trip("west", ("D",))]
    handout = handout_of(two_trips_handout().day, [Route("van", "west", ()).with_trips(trips)])
    assert shares_of(handout) == pytest.approx({"A": 0.2 * (40 + 20 + 10), "D": 0.2 * (90 + 100)})


def test_a_trip_without_weights_is_shared_by_the_users_own_unit():
    day = two_trips_handout().day
    orders = tuple(replace(order, weight_kg=0, pickup_kg=0) for order in day.orders)
    handout = handout_of(replace(day, orders=orders), [Route("van", "west", ("A", "B"))])
    # Pallet-km: A has 2 × 10; B has 2 × 20, and 1 × 30 to the driver's home.
    assert shares_of(handout) == pytest.approx({"A": 12 * 20 / 90, "B": 12 * 70 / 90})
