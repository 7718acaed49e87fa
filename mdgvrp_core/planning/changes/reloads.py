"""A planner's edits to a route's reloads: split a trip, join two, or load one elsewhere."""

from collections.abc import Iterator
from dataclasses import replace

from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.plan import Route
from mdgvrp_core.planning.changes import trips as ways
from mdgvrp_core.planning.changes.edits import Change, Editor
from mdgvrp_core.planning.changes.screen import Screen
from mdgvrp_core.planning.changes.trips import Trips

SPLITS_TO_EVALUATE = 8


def split_points(editor: Editor, route: int) -> list[str]:
    """The orders before which a reload can go: within a trip, and not within a pair."""
    trips = editor.route(route).trips
    return [names[offset] for _, names in trips for offset in ways.cuts(editor.day, names)]


def best_split_point(editor: Editor, route: int) -> str | None:
    present = editor.route(route)
    versions = {
        trips: order
        for order in split_points(editor, route)
        for trips in _split_versions(editor, present, order)
    }
    ranked = Screen(editor.day).ranked(present, versions)[:SPLITS_TO_EVALUATE]
    merits = {each.trips: _edit(editor, route, "", each.trips).merit for each in ranked}
    return versions[min(merits, key=merits.__getitem__)] if merits else None


def splits(editor: Editor, route: int, order: str) -> list[Change]:
    """A reload before `order`, at each likely depot; the best first."""
    if order not in split_points(editor, route):
        raise UserError(
            f"Route {route + 1} cannot reload before {order}. "
            "Choose a stop that follows another on its trip, with no pair's load on board."
        )
    changes = []
    for trips in _split_versions(editor, editor.route(route), order):
        depot = trips[ways.trip_of(trips, order)].depot
        label = f"Route {route + 1} reloads at {depot} before {order}"
        changes.append(_edit(editor, route, label, trips))
    return sorted(changes, key=lambda change: change.merit)


def join(editor: Editor, route: int, trip: int) -> Change:
    """Take away the reload that begins `trip`, which counts from 0."""
    trips = _with_reload(editor, route, trip)
    number = ways.trip_number(trips, trip)
    label = f"Route {route + 1} joins trips {number - 1} and {number}"
    if number == 1:
        label = f"Route {route + 1} sets out loaded"
    return _edit(editor, route, label, ways.joined(trips, trip))


def other_depots(editor: Editor, route: int, trip: int) -> list[Change]:
    """The reload that begins `trip`, at each other likely depot; the best first."""
    trips = _with_reload(editor, route, trip)
    (own, names), number = trips[trip], ways.trip_number(trips, trip)
    changes = [
        _edit(
            editor,
            route,
            f"Route {route + 1} loads trip {number} at {depot}",
            ways.loaded_at(trips, trip, depot),
        )
        for depot in ways.depots_to_try(editor.day, editor.route(route), names)
        if depot != own
    ]
    return sorted(changes, key=lambda change: change.merit)


def _with_reload(editor: Editor, route: int, trip: int) -> Trips:
    trips = editor.route(route).trips
    if not 0 < trip < len(trips):
        raise UserError(f"Route {route + 1} has no reload {trip}.")
    return trips


def _split_versions(editor: Editor, route: Route, order: str) -> Iterator[Trips]:
    trips = route.trips
    names = trips[index := ways.trip_of(trips, order)].orders
    offset = names.index(order)
    for depot in ways.depots_to_try(editor.day, route, names[offset:]):
        yield ways.split(trips, index, offset, depot)


def _edit(editor: Editor, route: int, label: str, trips: Trips) -> Change:
    """The label says all that it does."""
    return replace(editor.change(label, {route: editor.route(route).with_trips(trips)}), notes=())
