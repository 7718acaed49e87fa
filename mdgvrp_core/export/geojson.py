"""The chosen plan as GeoJSON (RFC 7946): a line for each route and a point for each place."""

import json
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import copysign
from typing import Any

from mdgvrp_core.export.drawing import route_colour
from mdgvrp_core.export.handout import Handout, RouteSheet
from mdgvrp_core.export.times import time_of
from mdgvrp_core.model.day import Site
from mdgvrp_core.model.legs import distance_source

Feature = dict[str, Any]
Point = tuple[float, float]


def geojson(handout: Handout) -> bytes:
    day = handout.day
    features = [
        *(_route(sheet, day.geographic) for sheet in handout.sheets),
        *(_point(depot, kind="depot", depot=depot.id) for depot in day.depots),
        *(stop for sheet in handout.sheets for stop in _stops(sheet)),
        *(
            _point(day.order_by_id[u.order], kind="unassigned", order=u.order, reason=u.reason)
            for u in handout.plan.unassigned
        ),
    ]
    document = {
        "type": "FeatureCollection",
        "axes": "longitude, latitude" if day.geographic else "x, y in km",
        "distances": distance_source(day),
        "broken_rules": handout.warnings,
        "features": features,
    }
    return json.dumps(document, separators=(",", ":")).encode() + b"\n"


def _route(sheet: RouteSheet, geographic: bool) -> Feature:
    schedule, points = sheet.schedule, [(site.x, site.y) for site in sheet.sites]
    lines = _cut_at_date_line(points) if geographic else [points]
    kind, coordinates = ("LineString", lines[0]) if len(lines) == 1 else ("MultiLineString", lines)
    properties = {
        "kind": "route",
        "route": sheet.number,
        "vehicle": schedule.route.vehicle,
        "depot": schedule.route.depot,
        "stops": len(schedule.route.orders),
        "depart": time_of(schedule.depart),
        "end": time_of(schedule.end),
        "cruise_kmh": schedule.route.cruise_kmh,
        **{name: round(getattr(schedule, name), 4) for name in ("cost", "co2_kg", "km", "hours")},
        "broken_rules": " ".join(sheet.warnings),
        "stroke": route_colour(sheet.number - 1),
    }
    return _feature(kind, coordinates, properties)


def _stops(sheet: RouteSheet) -> Iterator[Feature]:
    for number, step, warnings in sheet.rows:
        if order := step.order:
            yield _point(
                order,
                kind="stop",
                route=sheet.number,
                stop=number,
                order=order.id,
                arrive=time_of(step.arrive),
                weight_kg=order.weight_kg,
                broken_rules=" ".join(warnings),
            )


def _point(site: Site, **properties: object) -> Feature:
    named = {**properties, "name": site.name, "address": site.address}
    return _feature("Point", (site.x, site.y), named)


def _feature(kind: str, coordinates: object, properties: dict[str, object]) -> Feature:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _cut_at_date_line(points: Sequence[Point]) -> list[list[Point]]:
    """Without the cut, a viewer would draw such a leg the long way round the globe."""
    lines = [[points[0]]]
    for (x, y), (next_x, next_y) in pairwise(points):
        if abs(next_x - x) > 180:
            edge, width = copysign(180, x), 360 - abs(next_x - x)
            crossing = y + (next_y - y) * (abs(edge - x) / width if width else 0.0)
            lines[-1].append((edge, crossing))
            lines.append([(-edge, crossing)])
        lines[-1].append((next_x, next_y))
    return lines
