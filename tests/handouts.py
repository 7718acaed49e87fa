"""Results made without a search, for the tests of files and pages."""

import csv
import io
from dataclasses import replace

from mdgvrp_core.export.handout import Handout
from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Route, Trip
from mdgvrp_core.model.result import Result
from mdgvrp_core.model.settings import Settings
from tests.days import plain_day
from tests.working_days import random_mix, random_trips


def pairs_plan(day, vehicles):
    """Two orders on each of `vehicles`, in the day's order; any more are left out."""
    names = list(day.order_by_id)
    routes = [
        Route(name, day.depots_of(day.vehicle_by_id[name])[0].id, tuple(names[2 * i : 2 * i + 2]))
        for i, name in enumerate(vehicles)
    ]
    return evaluate_plan(day, routes)


def small_result(day=None):
    """Three plans for four orders, from all diesel to all electric."""
    day = day or plain_day(5)
    diesel, electric = day.vehicle_by_id
    fleets = ([diesel, diesel], [diesel, electric], [electric, electric])
    return Result(day=day, plans=tuple(pairs_plan(day, fleet) for fleet in fleets))


def small_handout(day=None):
    result = small_result(day)
    return Handout(result, result.plans[1])


def overloaded_handout():
    """An edit has put every order on a van that is too small for them."""
    day = plain_day(5)
    van, electric = day.vehicles
    result = small_result(replace(day, vehicles=(van, replace(electric, capacity_kg=600))))
    edited = evaluate_plan(result.day, [Route("e-van", "west", tuple(day.order_by_id))])
    return Handout(result, edited)


def handout_of(day, routes):
    plan = evaluate_plan(day, routes)
    return Handout(Result(day=day, plans=(plan,)), plan)


def random_handout(seed):
    """Any mix of the working day's rules, on routes that may break them."""
    day = random_mix(seed)
    return handout_of(day, random_trips(day, seed))


def two_trips_handout(**changes):
    """A van on a straight road, at a km a minute, with `changes` to it.

    It leaves home at 08:00, loaded at west, for A and B, and brings B's returns to east. There it
    loads for C and D, carries a load from C to D, and has lunch on its way home.
    """
    pallets = {"loads": {"pallets": 2}, "service_min": 10}
    orders = (
        Order(id="A", x=10, y=0, weight_kg=400, more_windows=((840, 960),), latest=720, **pallets),
        Order(id="B", x=20, y=0, weight_kg=100, pickup_kg=300, pickups={"pallets": 1}, **pallets),
        Order(id="C", x=50, y=0, weight_kg=200, pickup_kg=600, deliver_to="D", service_min=10),
        Order(id="D", x=90, y=0, weight_kg=50, name="Dairy", **pallets),
    )
    depots = (
        Depot(id="west", x=0, y=0),
        Depot(id="east", x=30, y=0, name="East yard", reload_min=20),
        Depot(id="home", x=-10, y=0, name="Home", loads=False),
    )
    van = Vehicle(id="van", depot="west", capacity_kg=1000, capacities={"pallets": 5})
    van = replace(van, max_trips=2, reload_at="any", start_at="home", end_at="home")
    van = replace(van, lunch_min=30, lunch_earliest=660, lunch_latest=690, co2_g_per_km=200)
    van = replace(van, cost_per_hour=20, regular_hours=4, overtime_per_hour=12)
    day = Day(
        depots=depots,
        orders=orders,
        vehicles=(replace(van, **changes),),
        geographic=False,
        settings=Settings(town_kmh=60, open_kmh=60),
    )
    trips = Trip("west", ("A", "B")), Trip("east", ("C", "D"))
    return handout_of(day, [Route("van", "west", (), 480.0).with_trips(trips)])


def day_named(text):
    """A day in which every name, id and note holds `text`."""
    day = plain_day(5)

    def named(site, number):
        return replace(site, id=f"{text}{number}", name=text, address=text, extra={text: text})

    return replace(
        day,
        name=text,
        depots=tuple(named(depot, f"d{i}") for i, depot in enumerate(day.depots)),
        orders=tuple(replace(named(order, i), notes=text) for i, order in enumerate(day.orders)),
        vehicles=tuple(replace(v, id=text + v.id, extra={text: text}) for v in day.vehicles),
        settings=replace(day.settings, currency=text),
    )


def csv_rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))
