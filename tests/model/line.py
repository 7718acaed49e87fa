"""A day on a straight road, on which a km takes a minute, for figures worked out by hand."""

from dataclasses import replace

from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.evaluate import evaluate_route
from mdgvrp_core.model.plan import Route, Trip
from mdgvrp_core.model.settings import Settings

SITES = {"home": -40, "D": 0, "A": 10, "E": 20, "B": 30, "C": 60}  # km along the road
VAN = Vehicle(id="van", depot="D", capacity_kg=1000, shift_start=480)


def line(van=None, **changes):
    """The depots D, E and home and the orders A, B and C, each with the `changes` in its name."""

    def site(kind, name, **usual):
        return kind(**{"id": name, "x": SITES[name], "y": 0} | usual | changes.get(name, {}))

    return Day(
        depots=(site(Depot, "D"), site(Depot, "E"), site(Depot, "home", loads=False)),
        orders=tuple(site(Order, name) for name in "ABC"),
        vehicles=(replace(VAN, **van or {}),),
        geographic=False,
        settings=Settings(town_kmh=60, open_kmh=60),
    )


def route(text, depart=None):
    """From D. In "AB|C" a reload at D parts two trips, and in "AB|E:C" one at E."""
    trips = (part.rpartition(":") for part in text.split("|"))
    whole = (Trip(depot or "D", tuple(names)) for depot, _, names in trips)
    return Route("van", "D", (), depart).with_trips(whole)


def drive(day, text, depart=None):
    return evaluate_route(day, route(text, depart))


def messages(schedule):
    return [fault.message for fault in schedule.faults]
