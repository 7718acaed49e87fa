"""Synthetic days of any size, for the benchmarks that are given no folder of days."""

import random
from math import ceil, inf

from mdgvrp_core import Day, Depot, Order, Vehicle

WINDOWS = [(0, inf), (0, inf), (0, inf), (450, 690), (480, 780), (660, 900), (780, 1020)]
SHIFT = {"shift_start": 360, "shift_end": 1140, "max_hours": 9}
REGION_DEGREES = 0.55  # of latitude, for three depots; more depots cover more ground

VAN = {"capacity_m3": 12, "cost_per_km": 0.08, "cost_per_hour": 20, "max_speed_kmh": 100}
TRUCK = {"capacity_m3": 36, "cost_per_km": 0.13, "cost_per_hour": 23, "max_speed_kmh": 85}
ELECTRIC = {"fuel": "electric", "max_km": 200}
MODELS = {
    "van": VAN | {"capacity_kg": 1300, "fixed_cost": 40},
    "e-van": VAN | ELECTRIC | {"capacity_kg": 1000, "curb_kg": 2650, "fixed_cost": 90},
    "truck": TRUCK | {"vehicle_class": "medium", "capacity_kg": 5000, "fixed_cost": 65},
    "e-truck": TRUCK
    | ELECTRIC
    | {"vehicle_class": "medium", "capacity_kg": 4200, "fixed_cost": 180},
    "artic": TRUCK | {"vehicle_class": "heavy", "capacity_kg": 17000, "fixed_cost": 100},
}
# For each kind of day: the orders that a depot has for each vehicle of a model.
FLEETS = {
    "mixed": {"van": 16, "e-van": 16, "truck": 35, "e-truck": 35},
    "heavy": {"truck": 13, "e-truck": 20, "artic": 20},
}


def synthetic_day(kind: str, orders: int, seed: int = 0, depots: int = 3) -> Day:
    """`mixed` has windows, volumes and vans; `heavy` has loads that weigh on the fuel."""
    rng, span = random.Random(seed), REGION_DEGREES * (depots / 3) ** 0.5

    def somewhere() -> tuple[float, float]:
        return 4 + 1.6 * span * rng.random(), 48 + span * rng.random()

    bases = [somewhere() for _ in range(depots)]
    towns = [*bases, *(somewhere() for _ in range(3 * depots))]
    # Rows of vehicles are limited, so with many depots the solver places one pooled fleet.
    homes = [f"D{number}" for number in range(depots)] if depots <= 20 else [None]
    return Day(
        name=f"{kind}-{orders}",
        depots=tuple(Depot(id=f"D{number}", x=x, y=y) for number, (x, y) in enumerate(bases)),
        orders=tuple(_order(kind, f"C{n}", rng.choice(towns), rng) for n in range(orders)),
        vehicles=tuple(
            Vehicle(
                id=f"{model}-{home or 'pool'}",
                count=ceil(orders / len(homes) / share),
                depot=home,
                **MODELS[model] | SHIFT,
            )
            for home in homes
            for model, share in FLEETS[kind].items()
        ),
    )


def _order(kind: str, name: str, town: tuple[float, float], rng: random.Random) -> Order:
    spread = rng.uniform(0.015, 0.08)
    place = {
        "x": round(rng.gauss(town[0], 1.5 * spread), 5),
        "y": round(rng.gauss(town[1], spread), 5),
    }
    if kind == "heavy":
        return Order(
            id=name,
            **place,
            weight_kg=min(3900, 50 + round(rng.expovariate(1 / 1000))),
            service_min=12,
        )
    weight, (earliest, latest) = min(900, 15 + round(rng.expovariate(1 / 170))), rng.choice(WINDOWS)
    return Order(
        id=name,
        **place,
        weight_kg=weight,
        volume_m3=round(weight * rng.uniform(0.005, 0.01), 2),
        service_min=5 + weight // 70,
        earliest=earliest,
        latest=latest,
    )
