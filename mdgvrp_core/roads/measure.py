"""Give a day that names a routing server the distances of the real roads."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.model.day import Day, Site
from mdgvrp_core.model.legs import table_row
from mdgvrp_core.model.road_table import Matrix, RoadTable
from mdgvrp_core.roads.osrm import Osrm
from mdgvrp_core.roads.servers import ServerError, osrm_url, shown
from mdgvrp_core.roads.survey import Survey

# OSRM moves any place to its nearest road, even from another country. Beyond this it has no road.
OFF_THE_MAP_KM = 10.0
ESTIMATED_REST = "; new places estimated"


def with_roads(day: Day, on_progress: Callable[[float], None] | None = None) -> Day:
    """`day` with every leg measured by the routing server that its settings name.

    Legs that the day already lists are kept, so a day that names no server, or has been measured,
    comes back as it is. A server that fails raises `ServerError`; nothing is estimated instead.
    """
    url = osrm_url(day.settings)
    if not url:
        return _owning_up_to_estimates(day)
    if is_measured(day):
        return day
    if not day.geographic:
        raise ServerError("A routing server needs latitudes and longitudes; this day has x and y.")
    with closing(Osrm(url)) as server:
        return replace(day, road_table=_measure(day, server, on_progress or (lambda share: None)))


def on_estimates(day: Day) -> Day:
    """`day` without its routing server: whatever has not been measured yet is estimated."""
    return with_roads(replace(day, settings=replace(day.settings, osrm_url="")))


def is_measured(day: Day) -> bool:
    """Whether the server that `day` names has measured each site where it now stands."""
    table = day.road_table
    if table is None or not table.server or table.server != shown(osrm_url(day.settings)):
        return False
    return all(_valid_row(table, site) is not None for site in _sites(day))


def _measure(day: Day, server: Osrm, on_progress: Callable[[float], None]) -> RoadTable:
    sites = _sites(day)
    listed = day.road_table
    if listed and listed.server not in ("", server.name):
        listed = None
    km, minutes, off_road_km = _known(listed, sites)
    points = [(site.x, site.y) for site in sites]
    Survey(server, points, km, minutes, off_road_km).fill(on_progress)

    off_the_map = off_road_km > OFF_THE_MAP_KM
    if off_the_map[: len(day.depots)].all():
        raise ServerError(
            f"The map of the routing server at {server.name} does not cover this day: "
            f"it has no road within {OFF_THE_MAP_KM:g} km of any depot."
        )
    _close_roads(km, off_the_map, listed, sites)
    off_road = np.nan_to_num(off_road_km, posinf=np.inf).tolist()
    return RoadTable(
        depots=tuple(day.depot_by_id),
        orders=tuple(day.order_by_id),
        km=km,
        minutes=minutes,
        source=_source(listed, server),
        server=server.name,
        places=tuple((*point, round(off, 3)) for point, off in zip(points, off_road, strict=True)),
    )


def _known(
    table: RoadTable | None, sites: Sequence[Site]
) -> tuple[Matrix, Matrix, NDArray[np.float32]]:
    """The km, minutes and km off the road that `table` gives for `sites`; NaN for the rest."""
    km, minutes = (np.full((len(sites), len(sites)), np.nan, np.float32) for _ in range(2))
    off_road_km = np.full(len(sites), np.nan, np.float32)
    if table:
        rows = {index: _valid_row(table, site) for index, site in enumerate(sites)}
        here = [index for index, row in rows.items() if row is not None]
        there = [row for row in rows.values() if row is not None]
        km[np.ix_(here, here)] = table.km[np.ix_(there, there)]
        minutes[np.ix_(here, here)] = table.minutes[np.ix_(there, there)]
        if table.places:
            off_road_km[here] = [table.places[row][2] for row in there]
    np.fill_diagonal(km, 0)
    np.fill_diagonal(minutes, 0)
    return km, minutes, off_road_km


def _close_roads(
    km: Matrix, off_the_map: NDArray[np.bool_], listed: RoadTable | None, sites: Sequence[Site]
) -> None:
    """Strike out what the server said of places off its map. The planner's own legs stand."""
    if off_the_map.any():
        from_server = np.isnan(_known(listed, sites)[0])
        km[from_server & (off_the_map[:, None] | off_the_map)] = np.inf


def _source(listed: RoadTable | None, server: Osrm) -> str:
    if listed and listed.server:
        return listed.source.removesuffix(ESTIMATED_REST)
    measured = f"real roads (OSRM at {server.name})"
    return f"{listed.source}, and {measured} for the rest" if listed else measured


def _owning_up_to_estimates(day: Day) -> Day:
    """A day that has left its server must not pass new or moved sites off as measured."""
    table = day.road_table
    if not table or not table.server:
        return day
    if all(_valid_row(table, site) is not None for site in _sites(day)):
        return day
    depots, orders = (
        [site for site in sites if _valid_row(table, site) is not None]
        for sites in (day.depots, day.orders)
    )
    source = table.source.removesuffix(ESTIMATED_REST) + ESTIMATED_REST
    rows = [row for site in (*depots, *orders) if (row := table_row(table, site)) is not None]
    if source == table.source and len(rows) == len(table.places):
        return day
    still_valid = replace(
        table,
        depots=tuple(site.id for site in depots),
        orders=tuple(site.id for site in orders),
        km=table.km[np.ix_(rows, rows)],
        minutes=table.minutes[np.ix_(rows, rows)],
        places=tuple(table.places[row] for row in rows),
        source=source,
    )
    return replace(day, road_table=still_valid)


def _valid_row(table: RoadTable, site: Site) -> int | None:
    """The site's row in the table, unless the site has moved since it was measured."""
    row = table_row(table, site)
    if row is not None and table.places and tuple(table.places[row][:2]) != (site.x, site.y):
        return None
    return row


def _sites(day: Day) -> tuple[Site, ...]:
    return (*day.depots, *day.orders)
