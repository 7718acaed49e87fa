from dataclasses import replace
from math import inf

import pytest

from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Route
from mdgvrp_core.planning.what_if import (
    CarbonPrice,
    CloseDepot,
    FuelPrice,
    GoElectric,
    ScaleDemand,
    WidenWindows,
    parse_what_if,
)
from tests.days import plain_day, rules_day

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
