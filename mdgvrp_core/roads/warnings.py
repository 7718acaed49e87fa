"""What a planner should know about the places that a routing server measured."""

from math import isinf

import numpy as np
from numpy.typing import NDArray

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
    reached = _reached(table.km, depots), _reached(table.km.T, depots)
    return [
        f"{_named(site)} {trouble}"
        for site, row in rows
        if row is not None and (trouble := _trouble(table, site, row, *reached))
    ]


def _reached(km: NDArray[np.float32], depots: list[int]) -> set[int]:
    """The rows to which roads lead from a depot, also by way of other stops."""
    reached, waiting = list(depots), np.setdiff1d(np.arange(len(km)), depots)
    for row in reached:  # which grows
        closed = np.isinf(km[row, waiting])
        reached += waiting[~closed].tolist()
        waiting = waiting[closed]
    return set(reached)


def _trouble(table: RoadTable, site: Site, row: int, there: set[int], back: set[int]) -> str:
    off_road_km = table.places[row][2]
    if isinf(off_road_km):
        return "has no road near it on the server's map. Check its coordinates."
    if off_road_km > OFF_THE_MAP_KM:
        return (
            f"is {off_road_km:,.0f} km from the nearest road on the server's map, so it counts as "
            "having no road. Check its coordinates, or use a larger map."
        )
    if isinstance(site, Order) and row not in there:
        return "cannot be reached by road from any depot. Check its coordinates."
    if isinstance(site, Order) and row not in back:
        return "has no road back to any depot. Check its coordinates."
    if off_road_km > FAR_FROM_A_ROAD_KM:
        return f"is {off_road_km:.1f} km from the nearest road; its distances end at that road."
    return ""


def _named(site: Site) -> str:
    kind = "Depot" if isinstance(site, Depot) else "Order"
    return f"{kind} {site.id} ({site.name})" if site.name else f"{kind} {site.id}"
