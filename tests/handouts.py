"""Results made without a search, for the tests of files and pages."""

import csv
import io
from dataclasses import replace

from mdgvrp_core.export.handout import Handout
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.result import Result
from tests.days import plain_day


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
