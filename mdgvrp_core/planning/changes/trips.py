"""Ways to rearrange a route's trips. Nothing here is priced or checked."""

from collections.abc import Collection, Iterator, Sequence
from heapq import nsmallest
from math import inf

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.legs import straight_km
from mdgvrp_core.model.plan import Route, Trip, trip_count

Trips = tuple[Trip, ...]  # only the first may be empty: the vehicle then drives to load

NEAREST_DEPOTS = 4  # that a trip tries for its reload, beside its own and those of its orders


def trip_number(trips: Sequence[Trip], index: int) -> int:
    """As the sheets count them: from 1, and without the empty drive to a first loading."""
    return trip_count(trips[:index]) + 1


def trip_of(trips: Sequence[Trip], order: str) -> int:
    return next(index for index, trip in enumerate(trips) if order in trip.orders)


def without(trips: Trips, orders: Collection[str]) -> Trips:
    """Emptied trips stay, so that the others keep their indices."""
    return tuple(
        Trip(depot, tuple([name for name in names if name not in orders])) for depot, names in trips
    )


def tidied(trips: Trips, before: Trips) -> Trips:
    """Without the trips that were emptied, and without the drive to load for one of those."""
    drives_to_load = not before[0].orders and len(trips) > 1 and trips[1].orders
    return tuple(
        trip for at, trip in enumerate(trips) if trip.orders or (drives_to_load and not at)
    )


def with_order(trips: Trips, index: int, offset: int, order: str) -> Trips:
    depot, names = trips[index]
    return _replaced(trips, index, Trip(depot, (*names[:offset], order, *names[offset:])))


def with_pair(trips: Trips, order: str, pair: Sequence[str]) -> Iterator[Trips]:
    """With the pair's other stop where it is, if that will do; else at each place that would."""
    index = trip_of(trips, order)
    if tuple(name for name in trips[index].orders if name in pair) == pair:
        yield trips
        return
    (other,) = set(pair) - {order}
    trips = without(trips, {other})
    names = trips[index].orders
    at = names.index(order)
    for offset in range(at + 1) if other == pair[0] else range(at + 1, len(names) + 1):
        yield with_order(trips, index, offset, other)


def split(trips: Trips, index: int, offset: int, depot: str) -> Trips:
    """With a reload at `depot` after `offset` stops of one trip."""
    own, names = trips[index]
    return _replaced(trips, index, Trip(own, names[:offset]), Trip(depot, names[offset:]))


def joined(trips: Trips, index: int) -> Trips:
    """Without the reload that begins one trip."""
    (depot, first), (_, second) = trips[index - 1 : index + 1]
    return (*trips[: index - 1], Trip(depot, first + second), *trips[index + 1 :])


def loaded_at(trips: Trips, index: int, depot: str) -> Trips:
    return _replaced(trips, index, Trip(depot, trips[index].orders))


def places_of(trips: Trips, position: int) -> Iterator[tuple[int, int]]:
    """The trip and the offset in it after `position` stops; at a reload, that is two trips."""
    for index, trip in enumerate(trips):
        if 0 <= position <= len(trip.orders):
            yield index, position
        position -= len(trip.orders)


def cuts(day: Day, names: Sequence[str]) -> Iterator[int]:
    """The offsets at which a trip can be split without parting a pair."""
    open_pairs: set[str] = set()
    for offset, name in enumerate(names[:-1], 1):
        pair = day.pair_of(day.order_by_id[name])
        if len(pair) > 1 and all(order.id in names for order in pair):
            open_pairs ^= {pair[0].id}
        if not open_pairs:
            yield offset


def depots_to_try(day: Day, route: Route, names: Sequence[str]) -> list[str]:
    """Of those at which the route may reload, the likely ones for a trip to these orders."""
    allowed = day.reload_depots(*day.vehicle_and_depot(route))
    orders = [day.order_by_id[name] for name in names]
    nearest = nsmallest(NEAREST_DEPOTS, allowed, lambda depot: straight_km(day, depot, orders[0]))
    likely = {route.depot, *(depot.id for depot in nearest)}.union(*(o.depots for o in orders))
    return [depot.id for depot in allowed if depot.id in likely]


def with_other_reloads(day: Day, route: Route, trips: Trips, index: int) -> Iterator[Trips]:
    """Each way to load one trip otherwise. The stops keep their sequence, and no trips are joined.

    The trip is loaded elsewhere; or split, if one is to spare; or a reload next to it shifts.
    """
    vehicle, (own, names) = day.vehicle_by_id[route.vehicle], trips[index]
    depots = depots_to_try(day, route, names)
    yield from (loaded_at(trips, index, depot) for depot in depots if depot != own)
    if not index and (vehicle.start_at or vehicle.latest_start < inf):
        yield Trip(route.depot, ()), *trips
    for offset in cuts(day, names) if trip_count(trips) < vehicle.max_trips else ():
        yield from (split(trips, index, offset, depot) for depot in depots)
        twice = split(trips, index, offset, own)
        yield from (loaded_at(twice, index, depot) for depot in depots if depot != own)
    for second in (index, index + 1):
        if 0 < second < len(trips) and trips[second - 1].orders:
            both = joined(trips, second)
            for offset in cuts(day, both[second - 1].orders):
                yield split(both, second - 1, offset, trips[second].depot)


def rebased(day: Day, route: Route, vehicle: str, depot: str) -> Route:
    """With another vehicle or depot. It reloads where it did if it may, and else at `depot`."""
    if (vehicle, depot) == (route.vehicle, route.depot):
        return route
    based = Route(vehicle, depot, (), cruise_kmh=route.cruise_kmh)
    allowed = {each.id for each in day.reload_depots(*day.vehicle_and_depot(based))}
    return based.with_trips(
        Trip(loads_at if index and loads_at in allowed else depot, names)
        for index, (loads_at, names) in enumerate(route.trips)
        if names
    )


def _replaced(trips: Trips, index: int, *new: Trip) -> Trips:
    return (*trips[:index], *new, *trips[index + 1 :])
