"""The savings on nearest neighbour and on a fleet of one kind, on days worked out by hand."""

from dataclasses import replace

import pytest

from mdgvrp_core.export.differences import mix_sentence, nearest_sentences
from mdgvrp_core.intake.samples import read_sample
from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.result import Result
from mdgvrp_core.planning.fleet_mix import FleetMix, fleets_to_compare, vehicle_kinds
from mdgvrp_core.planning.savings import against_nearest
from mdgvrp_core.planning.solve import solve
from tests.days import rules_day
from tests.working_days import working_day

SMALL = Vehicle(id="small", capacity_kg=100, cost_per_km=1, co2_g_per_km=100)
LARGE = Vehicle(id="large", capacity_kg=300, cost_per_km=2, co2_g_per_km=400)


def day_on_a_line(orders, *vehicles):
    """`orders` are pairs of km from the depot and kg."""
    return Day(
        depots=(Depot(id="home", x=0, y=0),),
        orders=tuple(Order(id=f"C{i}", x=x, y=0, weight_kg=kg) for i, (x, kg) in enumerate(orders)),
        vehicles=vehicles,
        geographic=False,
    )


def planned(day, **request):
    return solve(day, iterations=3000, threads=1, **request)


def mix_of(day):
    fleets = fleets_to_compare(day)
    single = {kind: planned(alone) for kind, alone in fleets.single.items()}
    return FleetMix.of(planned(fleets.mixed), single)


def test_each_end_of_the_front_is_set_against_the_same_end_of_nearest_neighbour():
    clean = replace(SMALL, id="clean", cost_per_km=3, co2_g_per_km=50)
    day = day_on_a_line([(1, 1), (-2, 1), (6, 1), (-11, 1)], SMALL, clean)
    saved = against_nearest(planned(day), planned(day, method="nearest"))
    shorter = 1 - 34 / 40  # out and back on each side, against 1 + 3 + 8 + 17 + 11
    assert (saved.cost, saved.co2_at_least_cost) == pytest.approx((shorter, shorter))
    assert (saved.co2, saved.km_at_least_co2) == pytest.approx((shorter, shorter))
    assert "The cheapest plan has 15% less cost" in nearest_sentences(saved)[2]


def test_a_cleaner_vehicle_saves_co2_but_no_km():
    day = day_on_a_line([(10, 1)], SMALL, LARGE)
    ours, theirs = (
        Result(day=day, plans=(evaluate_plan(day, [Route(name, "home", ("C0",))]),))
        for name in ("small", "large")
    )
    greenest, how, _ = nearest_sentences(against_nearest(ours, theirs))
    assert "75% less CO2" in greenest and "the same distance" in how


def test_no_saving_is_claimed_on_a_plan_that_serves_other_orders():
    day = day_on_a_line([(1, 1), (2, 1)], SMALL)
    half = Result(day=day, plans=(evaluate_plan(day, [Route("small", "home", ("C0",))]),))
    assert against_nearest(half, planned(day)) is None


def test_a_single_kind_gets_as_many_vehicles_as_it_needs():
    mix = mix_of(day_on_a_line([(10, 100), (10, 100), (10, 100), (-10, 100)], SMALL, LARGE))
    # Four small ones cost 80, and two large ones too. One of each costs 60.
    assert [mix.saving_on(kind, "cost") for kind in mix.single] == pytest.approx([0.25, 0.25])
    assert mix.saving_on("large", "co2") == pytest.approx(0.5)
    assert mix_sentence(mix, "cost").endswith("A mix has 25% less cost.")
    assert mix_sentence(mix, "co2").startswith("The greenest single kind is small. No mix")


def test_a_kind_that_leaves_orders_out_is_not_compared():
    mix = mix_of(day_on_a_line([(10, 300), (-10, 100)], SMALL, LARGE))
    assert mix.saving_on("small", "cost") is None
    assert mix.best_single("cost") == ("large", pytest.approx(0.25))


def test_an_unlucky_search_cannot_make_the_mix_look_worse():
    fleets = fleets_to_compare(day_on_a_line([(10, 100)], SMALL, LARGE))
    unlucky = evaluate_plan(fleets.mixed, [Route("large", "home", ("C0",))])
    single = {"small": planned(fleets.single["small"])}
    mix = FleetMix.of(Result(day=fleets.mixed, plans=(unlucky,)), single)
    assert mix.saving_on("small", "cost") == 0


def test_every_kind_has_all_depots_shifts_and_skills_and_its_plans_suit_the_mix():
    fleets = fleets_to_compare(rules_day(10))
    duties = {(v.depot, v.skills, v.shift_start, v.shift_end) for v in rules_day(10).vehicles}
    for alone in fleets.single.values():
        assert {(v.depot, v.skills, v.shift_start, v.shift_end) for v in alone.vehicles} == duties
        assert set(alone.vehicle_by_id) < set(fleets.mixed.vehicle_by_id)
    plan = planned(fleets.single["van"]).plans[0]
    again = evaluate_plan(fleets.mixed, plan.routes)
    assert not plan.unassigned and not again.faults and again.cost == pytest.approx(plan.cost)


def test_rows_that_differ_in_depot_or_age_are_one_kind():
    kinds = {kind.id: kind.count for kind in vehicle_kinds(read_sample("midlands"))}
    assert kinds == {
        "Electric van for 1,050 kg": 11,
        "Diesel van for 1,300 kg": 10,
        "Diesel 7.5 t truck": 1,
    }
    day = day_on_a_line([(1, 1)], SMALL, replace(SMALL, id="old", count=3, age_years=8))
    assert [kind.age_years for kind in vehicle_kinds(day)] == [6]
    with pytest.raises(UserError, match="only one kind"):
        fleets_to_compare(day)


def test_room_for_pallets_makes_a_kind_and_trips_and_homes_make_a_duty():
    van = replace(SMALL, capacities={"pallets": 4})
    from_home = replace(van, id="commuter", start_at="home", max_trips=3, lunch_min=30)
    roomy = replace(van, id="roomy", capacities={"pallets": 6})
    fleets = fleets_to_compare(day_on_a_line([(1, 1)], van, from_home, roomy))
    assert len(fleets.single) == 2
    duties = {(v.start_at, v.max_trips, v.lunch_min) for v in fleets.single["roomy"].vehicles}
    assert duties == {(None, 1, 0), ("home", 3, 30)}
    assert len(vehicle_kinds(working_day())) == 5
