"""Published benchmark instances as days: Cordeau's, Solomon's and VRPLIB.

A unit of distance is a km and takes a minute, and a km costs 1 and emits 1 kg, so that a plan's
cost is the benchmark's own objective. Ids are the file's numbers, with D before a depot's.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray
from vrplib.parse import parse_solomon, parse_vrplib

from mdgvrp_core.intake import limits
from mdgvrp_core.intake.files.containers import File
from mdgvrp_core.intake.files.encoding import decoded
from mdgvrp_core.intake.problems import BadInput, Findings, Problem
from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.fuel import class_for
from mdgvrp_core.model.road_table import RoadTable
from mdgvrp_core.model.settings import Settings

Instance = dict[str, Any]

CORDEAU = re.compile(r"\s*\d +\d+ +\d+ +\d+ *\r?\n\s*[\d.]+ +[\d.]+ *\r?\n".replace(" ", "[ \t]"))
VRPLIB = re.compile(r"^\s*DIMENSION\s*:\s*\d+", re.MULTILINE)
SOLOMON = re.compile(r"VEHICLE\s+NUMBER\s+CAPACITY")
CORDEAU_MULTI_DEPOT, CORDEAU_WINDOWS = 2, 6
KNOWN_PARTS = {
    "name", "comment", "type", "dimension", "vehicles", "capacity", "edge_weight_type", "depot",
    "edge_weight_format", "edge_weight", "node_coord_type", "node_coord", "display_data_type",
    "display_data", "demand", "service_time", "time_window", "distance", "vehicles_depot",
    "vehicles_max_duration", "vehicles_max_distance", "vehicles_fixed_cost",
    "vehicles_unit_distance_cost",
}  # fmt: skip
ROUNDINGS: dict[str, Callable[[NDArray[np.float64]], NDArray[np.float64]]] = {
    "to whole numbers": lambda km: np.floor(km + 0.5),
    "up": np.ceil,
    "down": np.floor,
    "down to one decimal": lambda km: np.floor(10 * km) / 10,
}


def is_benchmark(data: bytes) -> bool:
    head = data[:3000].decode("utf-8-sig", "replace")
    return bool(CORDEAU.match(head) or VRPLIB.search(head) or SOLOMON.search(head))


def read_benchmark(file: File, findings: Findings) -> Day:
    text = decoded(file.name, file.data)[0]
    if text.count("\n") > limits.MOST_LINES:
        raise BadInput([limits.too_many_rows(file.name, "customers", None)])
    try:
        day = _cordeau(file.name, text) if CORDEAU.match(text) else _vrplib(file.name, text)
        _check(day)
    except BadInput:
        raise
    except (
        ArithmeticError,
        LookupError,
        RuntimeError,
        TypeError,
        ValueError,
        AttributeError,
    ) as error:
        detail = (
            f"{error.args[0]} is missing".upper() if isinstance(error, KeyError) else str(error)
        )
        message = f"This benchmark instance cannot be read: {detail.rstrip('.')[:200]}."
        raise BadInput(
            [Problem(file.name, message, "Compare it with the published file.")]
        ) from None
    distances = day.road_table.source if day.road_table else "straight lines, not rounded"
    findings.note(file.name, f"Read as a benchmark instance. Distances are {distances}.")
    return day


def _cordeau(name: str, text: str) -> Day:
    head, *rows = (line.split() for line in text.splitlines() if line.strip("\x1a \t"))
    problem, count, orders, depots = map(int, head)
    _check_size(name, orders, depots, count)
    if problem not in (CORDEAU_MULTI_DEPOT, CORDEAU_WINDOWS):
        raise ValueError(f"it is of type {problem}, and only multi-depot types 2 and 6 are planned")
    if len(rows) != orders + 2 * depots:
        raise ValueError(
            f"it has {len(rows)} rows where its first row announces {orders + 2 * depots}"
        )
    places = [(row[0], [float(cell) for cell in row[1:]]) for row in rows[depots:]]
    windows = [row[-2:] if problem == CORDEAU_WINDOWS else (0.0, inf) for _, row in places]
    return _day(
        [
            Depot(id=f"D{node}", x=row[0], y=row[1], open=start, close=end)
            for (node, row), (start, end) in zip(places[orders:], windows[orders:], strict=True)
        ],
        [
            Order(
                id=node, x=x, y=y, service_min=service, weight_kg=demand, earliest=start, latest=end
            )
            for (node, (x, y, service, demand, *_)), (start, end) in zip(
                places[:orders], windows, strict=False
            )
        ],
        [
            _vehicle(f"V{node}", count, f"D{node}", float(capacity), minutes=float(minutes))
            for (node, _), (minutes, capacity) in zip(places[orders:], rows, strict=False)
        ],
    )


def _vrplib(name: str, text: str) -> Day:
    stated = re.search(r"DIMENSION\s*:\s*(\d+)", text)
    _check_size(name, int(stated[1]) - limits.MOST_ROWS["depots"] if stated else 0, 0, 0)
    parse = parse_solomon if SOLOMON.search(text[:3000]) else parse_vrplib
    instance: Instance = parse(text, compute_edge_weights=False)
    if unknown := sorted(instance.keys() - KNOWN_PARTS):
        raise ValueError(f"{', '.join(unknown).upper()} cannot be planned for")
    points = _points(instance)
    depots = [int(node) for node in instance.get("depot", [0])]
    _check_size(name, len(points) - len(depots), len(depots), int(instance.get("vehicles", 0)))
    first = 0 if parse is parse_solomon else 1
    demand, service = (_each(instance, key, len(points), 0) for key in ("demand", "service_time"))
    windows = np.array(instance.get("time_window", [(0, inf)] * len(points)), float).tolist()
    sites = [{"x": x, "y": y} for x, y in points.tolist()]
    orders = [node for node in range(len(points)) if node not in depots]
    day = _day(
        [
            Depot(id=f"D{n + first}", **sites[n], open=windows[n][0], close=windows[n][1])
            for n in depots
        ],
        [
            Order(
                id=str(n + first), **sites[n], weight_kg=demand[n], service_min=service[n],
                earliest=windows[n][0], latest=windows[n][1],
            )
            for n in orders
        ],
        _fleet(instance, [f"D{node + first}" for node in depots], len(orders)),
    )  # fmt: skip
    return replace(day, road_table=_road_table(instance, day, points, [*depots, *orders]))


def _points(instance: Instance) -> NDArray[np.float64]:
    if "edge_weight" in instance and "node_coord" not in instance:  # only to draw them somewhere
        turn = np.linspace(0, 2 * np.pi, len(instance["edge_weight"]), endpoint=False)
        return np.array(instance.get("display_data", 50 * np.c_[np.cos(turn), np.sin(turn)]), float)
    points = np.array(instance["node_coord"], float)
    if points.shape != (instance.get("dimension", len(points)), 2):
        raise ValueError("it does not have two coordinates for each of its DIMENSION places")
    return points


def _each(instance: Instance, key: str, count: int, default: float) -> list[float]:
    """A figure that is stated once for all, or in a section for each."""
    values = np.asarray(instance.get(key, default), float)
    if values.shape not in ((), (count,)):
        raise ValueError(f"{key.upper()} does not have one figure in each of {count} rows")
    return np.broadcast_to(values, count).tolist()


def _fleet(instance: Instance, depots: Sequence[str], orders: int) -> list[Vehicle]:
    count = int(instance.get("vehicles", max(1, orders)))
    homes: list[str | None] = [None if depots[1:] else depots[0]] * count
    if "vehicles_depot" in instance:
        homes = [f"D{node:.0f}" for node in _each(instance, "vehicles_depot", count, 1)]
    # DISTANCE bounds driving and service together, which is the route's duration here.
    defaults = {
        "capacity": inf,
        "vehicles_fixed_cost": 0,
        "vehicles_unit_distance_cost": 1,
        "vehicles_max_duration": instance.get("distance", 0),
        "vehicles_max_distance": inf,
    }
    figures = (_each(instance, key, count, default) for key, default in defaults.items())
    kinds = Counter(zip(homes, *figures, strict=True))
    return [_vehicle(f"V{at}", alike, *kind) for at, (kind, alike) in enumerate(kinds.items())]


def _vehicle(
    name: str,
    count: int,
    depot: str | None,
    capacity: float,
    fixed: float = 0,
    per_km: float = 1,
    minutes: float = 0,
    km: float = inf,
) -> Vehicle:
    return Vehicle(
        id=name,
        count=count,
        depot=depot,
        vehicle_class=class_for(capacity),
        capacity_kg=capacity,
        fixed_cost=fixed,
        cost_per_km=per_km,
        max_hours=minutes / 60 or inf,
        max_km=km,
        co2_g_per_km=1000,
    )


def _rounding(instance: Instance, points: NDArray[np.float64]) -> str | None:
    """The convention under which each set's best known costs are stated."""
    metric, problem = instance.get("edge_weight_type", "EUC_2D"), instance.get("type", "VRPTW")
    if metric not in ("EUC_2D", "EXACT_2D", "CEIL_2D", "FLOOR_2D"):
        raise ValueError(f"the EDGE_WEIGHT_TYPE {metric} is not supported")
    if metric != "EUC_2D":
        return {"CEIL_2D": "up", "FLOOR_2D": "down"}.get(metric)
    if problem in ("VRPTW", "CVRPTW"):
        return "down to one decimal"
    unrounded = re.match(r"CMT|Golden|Li_|tai", str(instance.get("name", "")), re.IGNORECASE)
    return "to whole numbers" if problem == "CVRP" and not unrounded else None


def _road_table(
    instance: Instance, day: Day, points: NDArray[np.float64], nodes: list[int]
) -> RoadTable | None:
    if "edge_weight" in instance:
        km = np.array(instance["edge_weight"], np.float32).reshape(len(nodes), len(nodes))[
            np.ix_(nodes, nodes)
        ]
        source = "the instance's own table"
    elif rounding := _rounding(instance, points):
        km = np.empty((len(nodes),) * 2, np.float32)
        ordered = points[nodes]
        for row, point in zip(km, ordered, strict=True):
            row[:] = ROUNDINGS[rounding](np.hypot(*(ordered - point).T))
        source = f"straight lines, rounded {rounding}"
    else:
        return None
    ids = tuple(day.depot_by_id), tuple(day.order_by_id)
    return RoadTable(depots=ids[0], orders=ids[1], km=km, minutes=km, source=source)


def _day(depots: list[Depot], orders: list[Order], vehicles: list[Vehicle]) -> Day:
    return Day(
        depots=tuple(depots),
        orders=tuple(orders),
        vehicles=tuple(vehicles),
        geographic=False,
        settings=Settings(town_kmh=60, open_kmh=60),
    )


def _check_size(name: str, orders: int, depots: int, vehicles: int) -> None:
    for kind, count in (("customers", orders), ("depots", depots)):
        if count > limits.MOST_ROWS[kind]:
            raise BadInput([limits.too_many_rows(name, kind, count)])
    if vehicles > limits.MOST_COUNT:
        raise ValueError(f"it has more than the limit of {limits.MOST_COUNT:,} vehicles")


def _check(day: Day) -> None:
    sites = (*day.depots, *day.orders)
    amounts = [a for o in day.orders for a in (o.weight_kg, o.service_min, o.earliest)]
    amounts += [a for v in day.vehicles for a in (v.fixed_cost, v.cost_per_km)]
    amounts += [depot.open for depot in day.depots]
    spans = [o.latest - o.earliest for o in day.orders] + [d.close - d.open for d in day.depots]
    spans += [a for v in day.vehicles for a in (v.count, v.capacity_kg, v.max_hours, v.max_km)]
    faults = {
        "it has no depot or no vehicle": not (day.depots and day.vehicles),
        "it has too many kinds of vehicle": len(day.vehicles) > limits.MOST_ROWS["vehicles"],
        "a number is repeated": len(day.depot_by_id) + len(day.order_by_id) < len(sites),
        "a coordinate is out of range": not all(abs(s.x) + abs(s.y) < 1e9 for s in sites),
        "an amount or a window is negative": not all(amount >= 0 for amount in amounts + spans),
        "an amount is too large": max(amounts, default=0) > limits.LARGEST_AMOUNT,
        "a distance is negative": day.road_table and not (day.road_table.km >= 0).all(),
        "a vehicle's depot is unknown": any(
            v.depot not in (None, *day.depot_by_id) for v in day.vehicles
        ),
    }
    if found := [fault for fault, present in faults.items() if present]:
        raise ValueError(found[0])
