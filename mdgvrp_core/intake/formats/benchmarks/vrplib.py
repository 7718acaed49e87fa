"""Instances in the VRPLIB format, and Solomon's, which the same library parses."""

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
from mdgvrp_core.intake.formats.benchmarks.parts import check_size, plane_day, vehicle
from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.road_table import RoadTable

Instance = dict[str, Any]
VRPLIB = re.compile(r"^\s*DIMENSION\s*:\s*\d+", re.MULTILINE)
SOLOMON = re.compile(r"VEHICLE\s+NUMBER\s+CAPACITY")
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


def vrplib_day(name: str, text: str) -> Day:
    stated = re.search(r"DIMENSION\s*:\s*(\d+)", text)
    check_size(name, int(stated[1]) - limits.MOST_ROWS["depots"] if stated else 0, 0, 0)
    parse = parse_solomon if SOLOMON.search(text[:3000]) else parse_vrplib
    instance: Instance = parse(text, compute_edge_weights=False)
    if unknown := sorted(instance.keys() - KNOWN_PARTS):
        raise ValueError(f"{', '.join(unknown).upper()} cannot be planned for")
    points = _points(instance)
    depots = [int(node) for node in instance.get("depot", [0])]
    check_size(name, len(points) - len(depots), len(depots), int(instance.get("vehicles", 0)))
    first = 0 if parse is parse_solomon else 1
    demand, service = (_each(instance, key, len(points), 0) for key in ("demand", "service_time"))
    windows = np.array(instance.get("time_window", [(0, inf)] * len(points)), float).tolist()
    sites = [{"x": x, "y": y} for x, y in points.tolist()]
    orders = [node for node in range(len(points)) if node not in depots]
    day = plane_day(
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
    return [vehicle(f"V{at}", alike, *kind) for at, (kind, alike) in enumerate(kinds.items())]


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
