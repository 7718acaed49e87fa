"""Cordeau's multi-depot instances, with time windows or without."""

import re
from math import inf

from mdgvrp_core.intake.formats.benchmarks.parts import check_size, plane_day, vehicle
from mdgvrp_core.model.day import Day, Depot, Order

CORDEAU = re.compile(r"\s*\d +\d+ +\d+ +\d+ *\r?\n\s*[\d.]+ +[\d.]+ *\r?\n".replace(" ", "[ \t]"))
CORDEAU_MULTI_DEPOT, CORDEAU_WINDOWS = 2, 6


def cordeau_day(name: str, text: str) -> Day:
    head, *rows = (line.split() for line in text.splitlines() if line.strip("\x1a \t"))
    problem, count, orders, depots = map(int, head)
    check_size(name, orders, depots, count)
    if problem not in (CORDEAU_MULTI_DEPOT, CORDEAU_WINDOWS):
        raise ValueError(f"it is of type {problem}, and only multi-depot types 2 and 6 are planned")
    if len(rows) != orders + 2 * depots:
        raise ValueError(
            f"it has {len(rows)} rows where its first row announces {orders + 2 * depots}"
        )
    places = [(str(int(row[0])), [float(cell) for cell in row[1:]]) for row in rows[depots:]]
    windows = [row[-2:] if problem == CORDEAU_WINDOWS else (0.0, inf) for _, row in places]
    return plane_day(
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
            vehicle(f"V{node}", count, f"D{node}", float(capacity), minutes=float(minutes))
            for (node, _), (minutes, capacity) in zip(places[orders:], rows, strict=False)
        ],
    )
