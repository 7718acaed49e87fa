"""A day as arrays.

Sites are numbered: the orders, then the depots, then "nowhere", where open routes end at no cost.
Nodes are numbered: the orders, then one anchor for each route slot.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.engine.records import (
    LOAD,
    NOBODY,
    Burn,
    Records,
    SiteRecord,
    TrafficPiece,
    VehicleRecord,
    Way,
    new_records,
)
from mdgvrp_core.model.costs import Usage, loading_minutes, price
from mdgvrp_core.model.day import Day, Order, Vehicle
from mdgvrp_core.model.departure import expects_daytime, opens_by_day, states_a_start
from mdgvrp_core.model.fuel import consumption
from mdgvrp_core.model.legs import has_shortcuts
from mdgvrp_core.model.road_table import Matrix
from mdgvrp_core.model.rules.assignment import lacking_skills
from mdgvrp_core.model.rules.caps import Cap, order_caps
from mdgvrp_core.model.settings import Settings
from mdgvrp_core.roads.matrix import fill_road_matrices
from mdgvrp_core.roads.ways import bridge_closed_legs, ways_from_depots

NEIGHBOURS = 80
EDGE_NEIGHBOURS = 5
UNLIMITED = 1e12  # infinity, but safe to subtract from itself
NO_DEADLINE = 1e7  # likewise for minutes, where more digits must survive

# Limits are widened by less than the evaluator's slack, so that an exact fit is never refused.
SPARE_AMOUNT = 1e-7
SPARE_KM = 1e-4
SPARE_MIN = 1e-3
TOKEN_REVENUE = 0.01  # makes an order of priority 0 worth serving


class Problem(NamedTuple):
    orders: int
    slots: int  # the most routes that a plan can have
    units: int  # of a load: one for each of the day's `order_caps`
    limits: int
    sites: Records[SiteRecord]
    vehicles: Records[VehicleRecord]
    km: Matrix
    minutes: Matrix
    closed: NDArray[np.bool_]  # the legs with no road; empty if there are none
    ways: Records[Way]  # by order; empty unless it `has_shortcuts`
    near: NDArray[np.int32]  # for each order: itself, then other orders by distance
    near_depots: NDArray[np.int32]  # for each order: the depots' sites by distance
    has_skills: NDArray[np.bool_]  # by skill group and vehicle
    needs: NDArray[np.float64]  # by order and supply (a depot's capacity, or a product)
    supplies: NDArray[np.float64]  # by depot and supply
    cruise_paces: NDArray[np.float64]  # least minutes a km; the first, 0, is no cap
    traffic: Records[TrafficPiece]  # empty without traffic
    best_factor: float  # of the traffic's speed
    free_pace: float  # the minutes that a km takes at best
    edge_km: float  # of a leg between near neighbours, which sets the scale of the search
    edge_minutes: float
    fleet_capacity: NDArray[np.float64]  # by unit: what all vehicles together can load
    has_windows: bool
    has_shortcuts: bool  # a way by another stop may be shorter or quicker than the direct leg
    symmetric: bool


def local_order(day: Day) -> list[Order]:
    """The orders along a Z-curve, so that neighbours on the map are neighbours in memory."""
    places = np.array([(order.x, order.y) for order in day.orders]).reshape(-1, 2)
    cells = places.argsort(axis=0, kind="stable").argsort(axis=0, kind="stable")
    keys = sum((cells >> bit & 1) @ (1, 2) << 2 * bit for bit in range(16))
    return [day.orders[index] for index in np.argsort(keys, kind="stable")]


def build_problem(day: Day, orders: Sequence[Order]) -> Problem:
    """The arrays of `day`, which has at least one order, with its `orders` numbered as given."""
    count, caps = len(orders), order_caps(day)
    km, minutes = _matrices(day, orders)
    ways = (
        _ways(km[:-1, :-1], minutes[:-1, :-1], orders)
        if has_shortcuts(day)
        else new_records(Way, 0)
    )
    closed = _open_closed_legs(day, km, minutes)
    depot_km = np.minimum(km[count:-1, :count].T, km[:count, count:-1])
    groups = {order.skills: order for order in orders}
    needs, supplies = _supplies(day, orders)
    sites = _sites(day, orders, {skills: number for number, skills in enumerate(groups)})
    sites.load[:count, : len(caps)] = [[cap.of_order(order) for cap in caps] for order in orders]
    sites.depot_km[:count] = depot_km.min(axis=1, initial=UNLIMITED)
    sites.supplies[:count] = needs.sum(axis=1)
    has_skills = [[not lacking_skills(o, v) for v in day.vehicles] for o in groups.values()]
    best_factor = max(factor for _, factor in day.traffic.knots) if day.traffic else 1.0
    vehicles = _vehicles(day, caps)
    near = _neighbours(km[:count, :count])
    edge_km, edge_minutes = _edge(km, minutes, near, float(np.median(sites.depot_km[:count])))
    return Problem(
        orders=count,
        slots=max(1, min(count, sum(vehicle.count for vehicle in day.vehicles))),
        units=len(caps),
        limits=LOAD + len(caps),
        sites=sites,
        vehicles=vehicles,
        km=km,
        minutes=minutes,
        closed=closed,
        ways=ways,
        near=near,
        near_depots=np.ascontiguousarray(count + depot_km.argsort(kind="stable"), np.int32),
        has_skills=np.array(has_skills, np.bool_),
        needs=needs,
        supplies=supplies,
        cruise_paces=np.array([0.0, *(60 / kmh for kmh in day.settings.cruise_options_kmh)]),
        traffic=_traffic(day),
        best_factor=float(best_factor),
        free_pace=_free_pace(km, minutes) / best_factor,
        edge_km=edge_km,
        edge_minutes=edge_minutes,
        fleet_capacity=vehicles["count"] @ vehicles.capacity[:, : len(caps)],
        has_windows=bool(day.traffic) or any(o.earliest > 0 or o.latest < np.inf for o in orders),
        has_shortcuts=has_shortcuts(day),
        symmetric=day.road_table is None or (_is_symmetric(km) and _is_symmetric(minutes)),
    )


def _matrices(day: Day, orders: Sequence[Order]) -> tuple[Matrix, Matrix]:
    sites = [*orders, *day.depots]
    km, minutes = (np.zeros((len(sites) + 1, len(sites) + 1), np.float32) for _ in range(2))
    fill_road_matrices(day, sites, km[:-1, :-1], minutes[:-1, :-1])
    np.fill_diagonal(km, 0)
    np.fill_diagonal(minutes, 0)
    return km, minutes


def _ways(km: Matrix, minutes: Matrix, orders: Sequence[Order]) -> Records[Way]:
    ways = new_records(Way, len(orders))
    service = np.array([o.service_min for o in orders], np.float64)
    ways.km_out = ways_from_depots(km, 0 * service).length
    ways.km_back = ways_from_depots(km.T, 0 * service).length
    ways.minutes_out, ways.before = ways_from_depots(minutes, service)
    ways.minutes_back, ways.after = ways_from_depots(minutes.T, service)
    return ways


def _open_closed_legs(day: Day, km: Matrix, minutes: Matrix) -> NDArray[np.bool_]:
    """Make both matrices finite. Gives the legs that were not."""
    if not (day.road_table and (closed := np.isinf(km)).any()):
        return np.zeros((0, 0), np.bool_)
    for matrix in (km, minutes):
        bridge_closed_legs(matrix[:-1, :-1], closed[:-1, :-1])
    return closed


def _is_symmetric(matrix: Matrix) -> bool:
    return np.array_equal(matrix[0], matrix[:, 0]) and np.array_equal(matrix, matrix.T)


def _free_pace(km: Matrix, minutes: Matrix) -> float:
    sample = slice(None, None, max(1, len(km) // 20))
    driven = km[sample] > 0
    paces = minutes[sample][driven] / km[sample][driven]
    return float(paces.min()) if paces.size else 0.0


def _neighbours(km: Matrix) -> NDArray[np.int32]:
    width = min(NEIGHBOURS, len(km))
    near = np.empty((len(km), width), np.int32)
    for order, distances in enumerate(km):
        reach = np.partition(distances, width - 1)[width - 1]
        others = np.flatnonzero(distances <= reach)
        # Among orders at one address each prefers those numbered near it, and so itself first.
        near[order] = others[np.lexsort((abs(others - order), distances[others]))[:width]]
    return near


def _edge(
    km: Matrix, minutes: Matrix, near: NDArray[np.int32], depot_km: float
) -> tuple[float, float]:
    """The mean km and minutes from an order to its nearest neighbours."""
    legs = np.arange(len(near))[:, None], near[:, 1 : 1 + EDGE_NEIGHBOURS]
    # Where orders share addresses, their distance from the depots gives the scale.
    least = max(1e-3, 0.01 * depot_km)
    if len(near) == 1:
        return least, least
    mean_km, mean_minutes = (float(matrix[legs].mean()) for matrix in (km, minutes))
    return max(least, mean_km), max(least, mean_minutes)


def _sites(
    day: Day, orders: Sequence[Order], groups: dict[frozenset[str], int]
) -> Records[SiteRecord]:
    sites = new_records(SiteRecord, len(orders) + len(day.depots) + 1)
    of_orders, of_depots = sites[: len(orders)], sites[len(orders) : -1]
    of_orders.service = [order.service_min for order in orders]
    of_orders.earliest = [order.earliest for order in orders]
    of_orders.latest = [order.latest for order in orders]
    of_orders.either_night = [order.either_night for order in orders]
    of_orders.by_day = [expects_daytime(order) for order in orders]
    of_orders.priority = [order.priority for order in orders]
    of_orders.revenue = [order.revenue + TOKEN_REVENUE * (not order.priority) for order in orders]
    of_orders.skill_group = [groups[order.skills] for order in orders]
    of_depots.earliest = [depot.open for depot in day.depots]
    of_depots.latest = [depot.close for depot in day.depots]
    of_depots.by_day = [opens_by_day(depot) for depot in day.depots]
    of_depots.loading_per_kg = [loading_minutes(depot, 1.0) for depot in day.depots]
    # Nowhere lies so low that no leg to it needs any lift.
    sites.elevation = [*(site.elevation_m for site in (*orders, *day.depots)), -UNLIMITED]
    sites.latest = np.minimum(sites.latest + SPARE_MIN, NO_DEADLINE)
    sites.home_route = NOBODY
    return sites


def _traffic(day: Day) -> Records[TrafficPiece]:
    pieces = day.traffic.pieces if day.traffic else ()
    rows = new_records(TrafficPiece, len(pieces))
    for row, piece in enumerate(pieces):
        rows[row].start, rows[row].end, rows[row].factor, rows[row].slope = piece
    return rows


def _vehicles(day: Day, caps: Sequence[Cap]) -> Records[VehicleRecord]:
    depots = {depot.id: site for site, depot in enumerate(day.depots, len(day.orders))}
    rows = new_records(VehicleRecord, len(day.vehicles))
    rows.count = [vehicle.count for vehicle in day.vehicles]
    rows.depot = [NOBODY if v.depot is None else depots[v.depot] for v in day.vehicles]
    for number, vehicle in enumerate(day.vehicles):
        _set_limits(rows[number], vehicle, caps)
        _set_rates(rows[number], vehicle, day.settings)
    return rows


def _set_limits(row: VehicleRecord, vehicle: Vehicle, caps: Sequence[Cap]) -> None:
    row.returns, row.states_a_start = vehicle.returns, states_a_start(vehicle)
    row.capacity[: len(caps)] = [min(cap.limit(vehicle) + SPARE_AMOUNT, UNLIMITED) for cap in caps]
    row.max_km = min(vehicle.max_km + SPARE_KM, UNLIMITED)
    row.max_minutes = min(60 * vehicle.max_hours + SPARE_MIN, NO_DEADLINE)
    row.shift_start = vehicle.shift_start
    row.shift_end = min(vehicle.shift_end + SPARE_MIN, NO_DEADLINE)
    row.least_pace = 60 / vehicle.max_speed_kmh


def _set_rates(row: VehicleRecord, vehicle: Vehicle, settings: Settings) -> None:
    burn, cost = consumption(vehicle, settings), row.cost

    def rate(**usage: float) -> float:
        return sum(price(Usage(**usage), vehicle, burn.fuel, settings))

    for name in Burn.__annotations__:
        setattr(row.burn, name, getattr(burn, name))
    row.co2_per_energy = burn.fuel.co2_kg
    cost.fixed, cost.km, cost.stop = rate(routes=1), rate(km=1), rate(stops=1)
    cost.minute, cost.energy = rate(hours=1) / 60, rate(energy=1)
    cost.kg, cost.kg_km = rate(tonnes=1) / 1000, rate(tonne_km=1) / 1000


def _supplies(day: Day, orders: Sequence[Order]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """What orders need and depots have, of only those supplies that can run out."""
    products = sorted({product for depot in day.depots for product in depot.stock})
    needs = np.array([[o.weight_kg, *(o.quantities.get(p, 0) for p in products)] for o in orders])
    rows = [[d.capacity_kg, *(d.stock.get(p, np.inf) for p in products)] for d in day.depots]
    supplies = np.minimum(np.reshape(rows, (-1, 1 + len(products))) + SPARE_AMOUNT, UNLIMITED)
    scarce = supplies.min(axis=0, initial=UNLIMITED) < needs.sum(axis=0)
    # In units of a typical order's need, so that one penalty suits them all.
    unit = needs[:, scarce].sum(axis=0) / np.count_nonzero(needs[:, scarce], axis=0)
    return (
        np.ascontiguousarray(needs[:, scarce] / unit),
        np.ascontiguousarray(supplies[:, scarce] / unit),
    )
