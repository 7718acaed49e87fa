"""Public benchmark instances with their best known costs.

The folder has `cordeau/*.txt` beside a `best_known.csv`, and `mdvrptw/` and `hfvrp/` with a `.sol`
beside each `.vrp`. A `.sol` is re-scored, since the sets state their costs on different scales.
"""

import csv
from itertools import pairwise
from math import dist
from pathlib import Path
from typing import NamedTuple

import numpy as np
import vrplib

from mdgvrp_core import Day, read_day


class Instance(NamedTuple):
    name: str
    day: Day
    best_known: float


def read_set(folder: Path) -> list[Instance]:
    paths = sorted([*folder.glob("*.txt"), *folder.glob("*.vrp")])
    return [Instance(path.stem, read_day(path), _best_known(path)) for path in paths]


def _best_known(path: Path) -> float:
    if path.suffix == ".vrp":
        return _rescored(path)
    with (path.parent / "best_known.csv").open(newline="") as file:
        return next(float(r["km"]) for r in csv.DictReader(file) if r["instance"] == path.stem)


def _rescored(path: Path) -> float:
    instance = vrplib.read_instance(path, compute_edge_weights=False)
    routes = vrplib.read_solution(path.with_suffix(".sol"))["routes"]  # one for each vehicle
    depots, fixed, per_km = (
        np.broadcast_to(instance.get(f"vehicles_{key}", default), instance["vehicles"])
        for key, default in (("depot", 1), ("fixed_cost", 0), ("unit_distance_cost", 1))
    )
    total = 0.0
    for vehicle, stops in enumerate(routes):
        places = instance["node_coord"][[depots[vehicle] - 1, *stops, depots[vehicle] - 1]]
        km = sum(dist(*leg) for leg in pairwise(places))
        total += fixed[vehicle] * bool(stops) + per_km[vehicle] * km
    return float(total)
