"""What a planner should know about the places that a routing server measured."""

from math import isinf

import numpy as np

from mdgvrp_core.model.day import Day, Depot, Order, Site
from mdgvrp_core.model.legs import table_row
from mdgvrp_core.model.road_table import RoadTable
from mdgvrp_core.roads.measure import OFF_THE_MAP_KM

FAR_FROM_A_ROAD_KM = 0.3


def road_warnings(day: Day) -> list[str]:
    """A sentence for each site that lies far from a road, or that no depot can reach."""
    table = day.road_table
    if not table or not table.server:
        return []
    rows = [(site, table_row(table, site)) for site in (*day.depots, *day.orders)]
    depots = [row for site, row in rows if isinstance(site, Depot) and row is not None]
    return [
        f"{_named(site)} {trouble}"
        for site, row in rows
        if row is not None and (trouble := _trouble(table, site, row, depots))
    ]


def _trouble(table: RoadTable, site: Site, row: int, depots: list[int]) -> str:
    off_road_km = table.places[row][2]
    no_way_there = np.isinf(table.km[depots, row]).all()
    if isinf(off_road_km):
        return "has no road near it on the server's map. Check its coordinates."
    if off_road_km > OFF_THE_MAP_KM:
        return (
            f"is {off_road_km:,.0f} km from the nearest road on the server's map, so it counts as "
            "having no road. Check its coordinates, or use a larger map."
        )
    if isinstance(site, Order) and no_way_there:
        return "cannot be reached by road from any depot. Check its coordinates."
    if isinstance(site, Order) and np.isinf(table.km[row, depots]).all():
        return "has no road back to any depot. Check its coordinates."
    if off_road_km > FAR_FROM_A_ROAD_KM:
        return f"is {off_road_km:.1f} km from the nearest road; its distances end at that road."
    return ""


def _named(site: Site) -> str:
    kind = "Depot" if isinstance(site, Depot) else "Order"
    return f"{kind} {site.id} ({site.name})" if site.name else f"{kind} {site.id}"
