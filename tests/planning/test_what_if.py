from dataclasses import replace
from math import inf

import pytest

from mdgvrp_core.intake.read import read_files
from mdgvrp_core.intake.write import day_files
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import evaluate_plan, evaluate_route
from mdgvrp_core.model.plan import Route, Trip
from mdgvrp_core.planning.what_if import (
    AllowTrips,
    CarbonPrice,
    CloseDepot,
    FuelPrice,
    GoElectric,
    ScaleDemand,
    WidenWindows,
    parse_what_if,
)
from tests.days import plain_day, rules_day
from tests.working_days import random_trips, working_day

ROUTE = Route("van", "west", ("C0", "C1"))


def counts(day):
    return {vehicle.id: vehicle.count for vehicle in day.vehicles}


def test_going_electric_swaps_only_diesels_with_a_fuel_model():
    day = GoElectric(range_km=200, extra_cost=30).apply(rules_day())
    assert list(counts(day)) == ["van (electric)", "e-van", "hvo", "truck (electric)", "hired"]
    van = day.vehicle_by_id["van (electric)"]
    assert (van.fuel, van.max_km, van.fixed_cost, van.age_years) == ("electric", 200, 65, 0)


def test_a_share_of_the_fleet_goes_electric_oldest_first():
    day = GoElectric(percent=25).apply(rules_day())
    assert counts(day) == counts(rules_day()) | {"van": 1, "van (electric)": 1}


def test_measured_litres_do_not_become_kwh():
    day = plain_day()
    day = replace(day, vehicles=(replace(day.vehicles[0], per_100km_empty=9),))
    assert GoElectric().apply(day).vehicles[0].per_100km_empty is None


def test_a_closed_depots_vehicles_may_start_elsewhere():
    day = CloseDepot("west").apply(rules_day())
    assert [depot.id for depot in day.depots_of(day.vehicle_by_id["van"])] == ["east"]
    assert day.vehicle_by_id["hvo"].depot == "east"


def test_prices_change_a_routes_cost_by_its_fuel_and_its_co2():
    day = plain_day()
    before = evaluate_route(day, ROUTE)
    dearer = evaluate_route(FuelPrice("diesel", 2.6).apply(day), ROUTE)
    taxed = evaluate_route(CarbonPrice(1000).apply(day), ROUTE)
    assert dearer.cost - before.cost == pytest.approx(before.energy)
    assert taxed.cost - before.cost == pytest.approx(before.co2_kg)


def test_demand_scales_everything_that_is_carried():
    day = rules_day()
    for old, new in zip(day.orders, ScaleDemand(100).apply(day).orders, strict=True):
        assert (new.weight_kg, new.volume_m3) == (2 * old.weight_kg, 2 * old.volume_m3)
        assert (new.quantities["crate"], new.revenue) == (old.revenue / 6, 2 * old.revenue)
        assert new.service_min == old.service_min


def test_windows_widen_on_both_sides_but_not_before_midnight():
    windows = {(o.earliest, o.latest) for o in WidenWindows(450).apply(rules_day()).orders}
    assert {(0, inf), (0, 1170), (30, 1110)} <= windows


@pytest.mark.parametrize(
    "what_if",
    [
        GoElectric(50, 180, 12.5),
        AllowTrips(3, 12.5),
        CloseDepot("Leeds, dock=2"),
        FuelPrice("hvo", 1.75),
        CarbonPrice(120),
        ScaleDemand(-15),
        WidenWindows(30),
    ],
    ids=str,
)
def test_the_text_form_reads_back(what_if):
    assert parse_what_if(str(what_if)) == what_if


def test_short_forms_are_read():
    assert parse_what_if("electric") == GoElectric()
    assert parse_what_if("demand=+20%").title == "20% more demand"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fly", "The what-ifs are: electric"),
        ("second-trips=1", "from 2 to 20"),
        ("second-trips=2.5", "a whole number"),
        ("second-trips=2,-5", "0 or more"),
        ("demand", "Write this what-if as demand="),
        ("demand=lots", "Write this what-if as demand="),
        ("demand=-100", "from -99 to 1000"),
        ("carbon-price=nan", "0 or more"),
        ("fuel-price=coal,1", "The fuels are: diesel"),
        ("close-depot=north", "The depots are: west, east"),
        ("widen-windows=30", "no delivery windows"),
    ],
)
def test_a_what_if_that_cannot_be_used_is_refused_with_the_remedy(text, message):
    with pytest.raises(UserError, match=message):
        parse_what_if(text).apply(plain_day())


def test_the_last_depot_cannot_be_closed():
    with pytest.raises(UserError, match="only depot"):
        CloseDepot("east").apply(CloseDepot("west").apply(plain_day()))


def test_a_second_trip_becomes_legal_and_takes_the_minutes_to_reload():
    twice = ROUTE.with_trips([Trip("west", ("C0",)), Trip("west", ("C1",))])
    before = evaluate_route(plain_day(), twice)
    after = evaluate_route(parse_what_if("second-trips").apply(plain_day()), twice)
    assert ([fault.rule for fault in before.faults], after.faults) == (["trips"], ())
    assert after.hours - before.hours == pytest.approx(20 / 60)


def test_second_trips_take_nothing_away():
    day = working_day()
    changed = AllowTrips(3, 99).apply(day)
    assert changed.depots == day.depots and {v.max_trips for v in changed.vehicles} == {3}
    with pytest.raises(UserError, match="already make 2 trips"):
        AllowTrips().apply(day)


def test_nothing_refers_to_a_closed_depot():
    day, ties = working_day(3), [{"east"}, {"east", "west"}, set()]
    orders = (replace(o, depots=frozenset(at)) for o, at in zip(day.orders, ties, strict=True))
    van = replace(day.vehicles[0], start_at="east", end_at="east")
    closed = CloseDepot("east").apply(replace(day, orders=tuple(orders), vehicles=(van,)))
    assert (closed.vehicles[0].start_at, closed.vehicles[0].end_at) == (None, None)
    assert [order.depots for order in closed.orders] == [set(), {"west"}, set()]
    with pytest.raises(UserError, match="only depot that loads"):
        CloseDepot("west").apply(closed)


def test_demand_scales_the_load_on_every_leg_in_every_unit():
    day = working_day()
    doubled = ScaleDemand(100).apply(day)
    assert len(day.units) == 3
    for route in random_trips(day):
        old, new = (evaluate_route(each, route).visits for each in (day, doubled))
        twice = [2 * amount for step in old for amount in step.load]
        assert [amount for step in new for amount in step.load] == pytest.approx(twice)


@pytest.mark.parametrize(
    ("minutes", "windows"), [(30, [(450, 630), (750, 990)]), (90, [(390, 1050)])]
)
def test_every_window_widens_and_those_that_meet_become_one(minutes, windows):
    day = plain_day(1)
    split = replace(day.orders[0], earliest=480, latest=600, more_windows=((780, 960),))
    (order,) = WidenWindows(minutes).apply(replace(day, orders=(split,))).orders
    assert order.windows_for(0, inf) == windows


@pytest.mark.parametrize(
    "text", ["electric=50", "second-trips=4", "close-depot=east", "demand=15", "widen-windows=100"]
)
def test_a_changed_working_day_can_be_saved_read_and_driven(text):
    day = parse_what_if(text).apply(working_day())
    again = read_files(day_files(day)).require_day()
    routes = random_trips(day)
    assert evaluate_plan(again, routes).cost == pytest.approx(evaluate_plan(day, routes).cost)
