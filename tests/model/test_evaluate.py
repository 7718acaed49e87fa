"""The evaluator against figures worked by hand."""

from dataclasses import replace
from math import inf

import pytest
from pytest import approx

from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.evaluate import evaluate_plan, evaluate_route
from mdgvrp_core.model.fuel import class_for
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.settings import Settings
from tests.days import with_roads_closed

TRIP = Route("v", "D", ("A", "B"), depart_min=480)


def triangle(*, depot=None, a=None, b=None, settings=None, **vehicle):
    """D to A 30 km, A to B 40 km, B to D 50 km, at a km a minute; 600 and 400 kg to drop."""
    return Day(
        depots=(Depot(id="D", x=0, y=0, **depot or {}), Depot(id="E", x=5, y=5)),
        orders=(
            Order(id="A", x=30, y=0, weight_kg=600, volume_m3=2, service_min=10, **a or {}),
            Order(id="B", x=30, y=40, weight_kg=400, volume_m3=3, service_min=20, **b or {}),
        ),
        vehicles=(Vehicle(id="v", **vehicle),),
        geographic=False,
        settings=Settings(town_kmh=60, open_kmh=60, **settings or {}),
    )


def test_a_schedule_waits_for_windows_and_sheds_its_load():
    day = triangle(depot={"loading_min_per_tonne": 15}, b={"earliest": 575})
    schedule = evaluate_route(day, TRIP)
    assert [step.kind for step in schedule.steps] == ["start", "order", "order", "end"]
    assert [(s.arrive, s.start, s.leave, s.leg_km, s.leg_load_kg) for s in schedule.steps] == [
        (465, 465, 480, 0, 0),
        (510, 510, 520, 30, 1000),
        (560, 575, 595, 40, 400),
        (645, 645, 645, 50, 0),
    ]
    assert (schedule.km, schedule.hours, schedule.loading_min) == (120, 3, 15)


def test_a_route_that_does_not_return_ends_at_its_last_stop():
    schedule = evaluate_route(triangle(returns=False, depot={"close": 500}), TRIP)
    assert (schedule.km, schedule.end, schedule.faults) == (70, 580, ())


@pytest.mark.parametrize(
    ("rate", "term", "units"),
    [
        ("fixed_cost", "fixed", 1),
        ("cost_per_km", "distance", 120),
        ("cost_per_hour", "time", 2.5),
        ("cost_per_stop", "stops", 2),
        ("cost_per_tonne", "freight", 1),
        ("cost_per_tonne_km", "freight", 30 + 0.4 * 40),
    ],
)
def test_each_rate_is_charged_for_its_own_measure(rate, term, units):
    schedule = evaluate_route(triangle(co2_g_per_km=100, **{rate: 7}), TRIP)
    assert getattr(schedule.costs, term) == schedule.cost == approx(7 * units)


# A van: 2,200 kg for 120 km and 46 tonne-km of goods roll with 310,000 × 98.1 J = 30,411 kJ.
# The air takes ½ × 1.2041 × 1.92 × 120,000 × (60 / 3.6)² J = 38,531.2 kJ. It drives for 7,200 s.
VAN_WHEEL_KJ = 68_942.2
VAN_LITRES = (21.45 * 7200 + VAN_WHEEL_KJ / 0.36) / 32_428


@pytest.mark.parametrize(
    ("vehicle", "energy"),
    [
        ({}, VAN_LITRES),
        ({"curb_kg": 3200}, VAN_LITRES + 11_772 / 0.36 / 32_428),
        ({"fuel": "electric"}, (2 * 7200 + VAN_WHEEL_KJ / 0.7) / 3600),
        ({"vehicle_class": "light"}, (27.0075 * 7200 + (59_511.384 + 108_369) / 0.36) / 32_428),
        ({"vehicle_class": "medium"}, (33 * 7200 + (79_005.816 + 108_369) / 0.405) / 32_428),
        ({"vehicle_class": "heavy"}, (30.1698 * 7200 + (159_361.488 + 137_668.77) / 0.45) / 32_428),
        ({"max_speed_kmh": 30}, (21.45 * 14_400 + (30_411 + 38_531.2 / 4) / 0.36) / 32_428),
        ({"age_years": 10}, VAN_LITRES * 1.17925),
        ({"age_years": 35}, VAN_LITRES * 1.4231),
        ({"per_100km_empty": 10}, 12),
        ({"per_100km_empty": 10, "per_100km_full": 14, "capacity_kg": 2000}, 12 + 0.04 * 46 / 2),
        ({"per_100km_empty": 10, "per_100km_full": 14}, 12 + 0.04 * 46 / 1.3),
        ({"per_100km_empty": 10, "age_years": 5}, 12 * 1.08),
    ],
)
def test_energy_by_each_model(vehicle, energy):
    assert evaluate_route(triangle(**vehicle), TRIP).energy == approx(energy, rel=1e-6)


def test_a_climb_costs_energy_and_a_steep_descent_gives_none_back():
    hill = evaluate_route(triangle(a={"elevation_m": 1000}), TRIP)
    joules = 9.81 * (3200 * 1000 - 2600 * 400)  # down from A, only the 400 m of rolling are free
    assert hill.energy == approx(VAN_LITRES + joules / 1000 / 0.36 / 32_428, rel=1e-6)


@pytest.mark.parametrize(
    ("fuel", "price", "tailpipe", "upstream"),
    [
        ("diesel", 1.60, 2.58354, 0.61101),
        ("petrol", 1.70, 2.075, 0.58094),
        ("hvo", 1.90, 0.03558, 0.56439),
        ("electric", 0.25, 0, 0.18436),
    ],
)
def test_fuel_is_priced_and_counted_within_the_scope(fuel, price, tailpipe, upstream):
    whole = evaluate_route(triangle(fuel=fuel, per_100km_empty=10), TRIP)
    assert (whole.cost, whole.co2_kg) == approx((12 * price, 12 * (tailpipe + upstream)))
    assert sum(visit.leg_co2_kg for visit in whole.steps) == approx(whole.co2_kg)
    narrow = triangle(fuel=fuel, per_100km_empty=10, settings={"scope": "tailpipe"})
    assert evaluate_route(narrow, TRIP).co2_kg == approx(12 * tailpipe)


def test_a_flat_factor_ages_and_pays_for_carbon_but_not_for_fuel():
    settings = {"carbon_price_per_tonne": 100}
    day = triangle(co2_g_per_km=250, per_100km_empty=10, age_years=5, settings=settings)
    schedule = evaluate_route(day, TRIP)
    assert (schedule.co2_kg, schedule.cost) == approx((32.4, 3.24))


@pytest.mark.parametrize(("top_speed", "end"), [(inf, 690), (30, 750)])
def test_the_lower_of_cruise_and_top_speed_holds(top_speed, end):
    day = triangle(max_speed_kmh=top_speed, settings={"cruise_options_kmh": (40,)})
    schedule = evaluate_route(day, replace(TRIP, cruise_kmh=40))
    assert (schedule.end, schedule.faults) == (approx(end), ())


def test_the_class_is_the_smallest_that_carries_the_capacity():
    classes = [class_for(kg) for kg in (1300, 1301, 5080, 5081, 40_000)]
    assert classes == ["van", "light", "medium", "heavy", "heavy"]


LIMITS = [  # the day with a limit moved `by` this much from exactly enough, and the words for 5
    ("weight", lambda by: triangle(capacity_kg=1000 - by), "5 kg over its limit of 995 kg"),
    ("volume", lambda by: triangle(capacity_m3=5 - by), "5 m³ over"),
    ("range", lambda by: triangle(max_km=120 - by), "5 km over its limit of 115 km"),
    ("hours", lambda by: triangle(max_hours=7.5 - by, b={"earliest": 860}), "5 h over"),
    (
        "window",
        lambda by: triangle(b={"latest": 560 - by}),
        "5 min after its window closes at 09:15",
    ),
    ("start", lambda by: triangle(shift_start=480 + by), "5 min before its shift starts at 08:05"),
    ("start", lambda by: triangle(depot={"open": 480 + by}), "5 min before D opens"),
    ("end", lambda by: triangle(shift_end=630 - by), "5 min after its shift ends at 10:25"),
    ("end", lambda by: triangle(depot={"close": 630 - by}), "5 min after D closes"),
    ("depot_capacity", lambda by: triangle(depot={"capacity_kg": 1000 - by}), "5 kg more"),
    (
        "stock",
        lambda by: triangle(depot={"stock": {"keg": 8 - by}}, a={"quantities": {"keg": 8}}),
        "5 short of keg",
    ),
]


@pytest.mark.parametrize(("rule", "day_with", "words"), LIMITS)
def test_a_limit_may_be_met_but_not_passed(rule, day_with, words):
    assert evaluate_plan(day_with(0), [TRIP]).faults == ()
    (fault,) = evaluate_plan(day_with(5), [TRIP]).faults
    assert (fault.rule, fault.amount) == (rule, approx(5))
    assert words in fault.message


@pytest.mark.parametrize(
    ("rule", "day", "routes"),
    [
        ("skills", triangle(skills=frozenset("x"), a={"skills": frozenset("xy")}), [TRIP]),
        ("depot", replace(triangle(), vehicles=(Vehicle(id="v", depot="E"),)), [TRIP]),
        ("cruise", triangle(), [replace(TRIP, cruise_kmh=50)]),
        ("fleet", triangle(), [Route("v", "D", ("A",)), Route("v", "D", ("B",))]),
        ("repeated", triangle(), [Route("v", "D", ("A", "B", "A"))]),
    ],
)
def test_rules_without_a_limit(rule, day, routes):
    assert [fault.rule for fault in evaluate_plan(day, routes).faults] == [rule]


def test_a_closed_road_is_a_fault_in_its_own_direction_and_figures_stay_finite():
    day = with_roads_closed(triangle(), [("A", "B")])
    plan = evaluate_plan(day, [TRIP])
    assert [(fault.rule, fault.order, fault.route) for fault in plan.faults] == [("road", "B", 0)]
    assert plan.km == approx(120)
    assert evaluate_plan(day, [Route("v", "D", ("B", "A"))]).faults == ()


def test_a_plan_sums_its_routes_and_lists_what_is_on_none():
    day = triangle(count=2, a={"revenue": 30}, b={"revenue": 12})
    both = evaluate_plan(day, [Route("v", "D", ("A",)), Route("v", "D", ("B",))])
    assert (both.km, both.balance_km, both.revenue, both.unassigned) == (160, 20, 42, ())
    one = evaluate_plan(day, [Route("v", "D", ("B",)), Route("v", "D", ())])
    assert (len(one.routes), one.revenue, [entry.order for entry in one.unassigned]) == (
        1,
        12,
        ["A"],
    )
