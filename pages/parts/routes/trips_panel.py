"""One route's reloads: join two trips, load one elsewhere, or split one."""

import streamlit as st

from mdgvrp_core.facade.days import Route
from mdgvrp_core.facade.planning import Editor, reloads, trip_count, trip_number
from mdgvrp_core.facade.runs import Workspace
from pages.parts.routes.focus import depot_label, key_for, order_label
from pages.parts.routes.offers import offer
from pages.parts.text import plain

MOST_DEPOTS = 2  # on offer for a new reload


def trips_panel(workspace: Workspace, editor: Editor, route: int) -> None:
    present = editor.route(route)
    most = editor.day.vehicle_by_id[present.vehicle].max_trips
    made = trip_count(present.trips)
    st.caption(plain(f"Trips of {present.vehicle}: {made} of at most {most}."))
    for trip in range(1, len(present.trips)):
        _reload(workspace, editor, route, trip)
    _split(workspace, editor, route)


def _reload(workspace: Workspace, editor: Editor, route: int, trip: int) -> None:
    day, trips = editor.day, editor.route(route).trips
    number, at = trip_number(trips, trip), depot_label(day, trips[trip].depot)
    title = f"Join trips {number - 1} and {number}, without the reload at {at}"
    if number == 1:
        title = f"Set out loaded, without the call at {at}"
    offer(workspace, editor, reloads.join(editor, route, trip), "Join", plain(title))
    sound = [change for change in reloads.other_depots(editor, route, trip) if not change.faults]
    for change in sound[:1]:
        elsewhere = depot_label(day, change.route(route).trips[trip].depot)
        offer(workspace, editor, change, "Change", plain(f"Load trip {number} at {elsewhere}"))


def _split(workspace: Workspace, editor: Editor, route: int) -> None:
    day, points = editor.day, reloads.split_points(editor, route)
    if not (best := reloads.best_split_point(editor, route)):
        st.caption("No trip can be split: that takes two stops with no pair's load between them.")
        return
    stops = editor.route(route).orders
    order = st.selectbox(
        "Split a trip before",
        points,
        points.index(best),
        lambda name: f"Stop {stops.index(name) + 1}: {order_label(day, name)}",
        key=key_for(editor.plan, f"routes.split {route}"),
        help="It starts at the best place for a reload.",
    )
    for change in reloads.splits(editor, route, order)[:MOST_DEPOTS]:
        at = depot_label(day, _depot_for(change.route(route), order))
        offer(workspace, editor, change, "Split", plain(f"Reload at {at}"))


def _depot_for(route: Route, order: str) -> str:
    return next(depot for depot, names in route.trips if order in names)
