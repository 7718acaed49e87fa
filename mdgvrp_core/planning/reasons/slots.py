"""Where on a route with trips an order, or a pair, could go."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mdgvrp_core.model.plan import Route, Trip

MOST_STOPS_WITHIN_A_PAIR = 25


class Slot(NamedTuple):
    trip: int
    depot: str  # at which that trip is loaded
    first: int = 0  # stops of the trip before the order, or before a pair's sender
    second: int = 0  # and before the receiver, not counting the sender
    is_new_trip: bool = False  # which comes before the present trip of that number

    def trips(self, route: Route, names: Sequence[str]) -> list[Trip]:
        trips = list(route.trips)
        if self.is_new_trip:
            trips.insert(self.trip, Trip(self.depot, tuple(names)))
            return trips
        stops, first, second = trips[self.trip].orders, self.first, self.second
        longer = *stops[:first], names[0], *stops[first:second], *names[1:], *stops[second:]
        trips[self.trip] = Trip(self.depot, longer)
        return trips

    def filled(self, route: Route, names: Sequence[str]) -> Route:
        return untimed(route).with_trips(self.trips(route, names))

    def where(self, route: Route) -> str:
        if self.is_new_trip:
            before = [name for trip in route.trips[: self.trip] for name in trip.orders]
            when = f"after {before[-1]}" if before else f"before {route.orders[0]}"
            return f"on one more trip from {self.depot}, {when}"
        if not (stops := route.trips[self.trip].orders):
            return f"before {route.orders[0]}"
        return f"after {stops[self.first - 1]}" if self.first else f"before {stops[0]}"


def slots(route: Route, reload_depots: Sequence[str], *, for_pair: bool) -> Iterator[Slot]:
    """On each trip, and on a new one from each of `reload_depots` before or after any of them."""
    reach = MOST_STOPS_WITHIN_A_PAIR if for_pair else 0
    for index, (depot, stops) in enumerate(trips := route.trips):
        for first in range(len(stops) + 1):
            for second in range(first, min(len(stops), first + reach) + 1):
                yield Slot(index, depot, first, second)
    for index in range(not trips[0].orders, len(trips) + 1):
        yield from (Slot(index, depot, is_new_trip=True) for depot in reload_depots)


def untimed(route: Route) -> Route:
    """Without what the evaluator can choose anew: its departure, speed, breaks and end."""
    return Route(route.vehicle, route.depot, ()).with_trips(route.trips)
