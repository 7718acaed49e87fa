"""Seeded days with the rules of a real fleet's working day, in any mix."""

import random
from dataclasses import replace

from mdgvrp_core.model.day import ANY, Depot
from mdgvrp_core.model.plan import Route, Trip
from tests.days import rules_day, with_cruise_options, with_one_way_roads, with_traffic


def working_day(orders=20, seed=0, rules=None):
    """`rules_day` with some of RULES, by default all. Not every order need fit."""
    day, rng = rules_day(orders, seed), random.Random(seed)
    for name, add in RULES.items():
        if rules is None or name in rules:
            day = add(day, rng)
    return day


def random_mix(seed, orders=14):
    """About half of RULES, and now and then traffic, cruise speeds or one-way roads."""
    rng = random.Random(seed)
    day = working_day(orders, seed, [name for name in RULES if rng.random() < 0.5])
    for add in (with_traffic, with_cruise_options, lambda day: with_one_way_roads(day, seed, 0)):
        day = add(day) if rng.random() < 0.25 else day
    return day


def random_trips(day, seed=0, longest=4):
    """Routes that serve every order once, in trips that keep pairs whole and heed little else."""
    rng = random.Random(seed)
    groups = [day.pair_of(order) for order in day.orders if order.id not in day.sender_of]
    rng.shuffle(groups)
    routes = []
    while groups:
        vehicle = rng.choice(day.vehicles)
        depot, trips = rng.choice(day.depots_of(vehicle)), []
        for _ in range(rng.randint(1, vehicle.max_trips)):
            length = rng.randint(1, longest)
            taken, groups = sorted(groups[:length], key=lambda g: g[0].earliest), groups[length:]
            loads_at = rng.choice(day.reload_depots(vehicle, depot))
            trips.append(Trip(loads_at.id, tuple(order.id for group in taken for order in group)))
        routes.append(Route(vehicle.id, depot.id, ()).with_trips(trips))
    return routes


def _orders(day, rng, share, changes):
    changed = (replace(o, **changes(o)) if rng.random() < share else o for o in day.orders)
    return replace(day, orders=tuple(changed))


def _vehicles(day, changes):
    return replace(day, vehicles=tuple(replace(v, **changes(v)) for v in day.vehicles))


def _trips(day, rng):
    def changes(vehicle):
        smaller = {"capacity_kg": vehicle.capacity_kg / 2}
        return smaller | {"max_trips": rng.randint(2, 3), "reload_at": rng.choice(["own", ANY])}

    depots = tuple(replace(depot, reload_min=rng.choice([10, 20])) for depot in day.depots)
    return _vehicles(replace(day, depots=depots), changes)


def _ready(day, rng):
    return _orders(day, rng, 0.2, lambda _: {"ready": rng.choice([450, 540])})


def _pickups(day, rng):
    def changes(_):
        return {"pickup_kg": rng.randint(20, 300), "pickup_m3": rng.randint(0, 15) / 10}

    return _orders(day, rng, 0.35, changes)


def _pairs(day, rng):
    orders = list(day.orders)
    for index in range(0, len(orders) - 1, 5):
        sender, receiver = orders[index : index + 2]
        sends = {"pickup_kg": rng.randint(30, 200), "deliver_to": receiver.id}
        orders[index] = replace(sender, **sends)
        orders[index + 1] = replace(receiver, latest=max(sender.latest, receiver.latest))
    return replace(day, orders=tuple(orders))


def _pallets(day, rng):
    def changes(_):
        return {"loads": {"pallets": rng.randint(1, 2)}, "pickups": {"pallets": rng.randint(0, 1)}}

    day = _orders(day, rng, 0.7, changes)
    return _vehicles(day, lambda _: {"capacities": {"pallets": rng.randint(4, 8)}})


def _lunch(day, rng):
    return _vehicles(day, lambda _: {"lunch_min": 30, "lunch_earliest": 660, "lunch_latest": 780})


def _drivers_hours(day, rng):
    short = {"drive_break_after_h": 1.5, "drive_break_min": 20, "max_drive_h": 5}
    on_duty = {"work_break_after_h": 3, "work_break_min": 15}
    kinds = [{"break_rules": "eu", "max_hours": 12}, short, on_duty, short | on_duty]
    return _vehicles(day, lambda _: rng.choice(kinds))


def _split_hours(day, rng):
    hours = {"earliest": 480, "latest": 600, "more_windows": ((780, 960),)}
    return _orders(day, rng, 0.3, lambda _: hours)


def _setup(day, rng):
    orders = [replace(order, setup_min=rng.choice([0, 4, 8])) for order in day.orders]
    for index in range(3, len(orders), 4):
        twin = orders[index - 1]
        orders[index] = replace(orders[index], x=twin.x, y=twin.y, elevation_m=twin.elevation_m)
    return replace(day, orders=tuple(orders))


def _places(day, rng):
    home = Depot(id="home", x=-1.55, y=52.42, elevation_m=90, loads=False)
    kinds = [
        {"start_at": "home", "end_at": "home"},
        {"start_at": "home", "latest_start": 540},
        {"end_at": ANY},
        {"end_at": "east", "latest_start": 600},
    ]
    day = replace(day, depots=(*day.depots, home))
    return _vehicles(day, lambda vehicle: rng.choice(kinds) if vehicle.returns else {})


def _tied_orders(day, rng):
    free = [order for order in day.orders if len(day.pair_of(order)) == 1]
    tied = {order.id: frozenset({rng.choice(["west", "east"])}) for order in free}
    return _orders(day, rng, 0.25, lambda order: {"depots": tied.get(order.id, frozenset())})


def _overtime(day, rng):
    return _vehicles(day, lambda _: {"regular_hours": rng.randint(2, 5), "overtime_per_hour": 12})


RULES = {
    "trips": _trips,
    "ready": _ready,
    "pickups": _pickups,
    "pallets": _pallets,
    "lunch": _lunch,
    "drivers_hours": _drivers_hours,
    "split_hours": _split_hours,
    "pairs": _pairs,
    "setup": _setup,
    "places": _places,
    "tied_orders": _tied_orders,
    "overtime": _overtime,
}
