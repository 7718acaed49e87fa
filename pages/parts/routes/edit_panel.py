"""Edits to a plan. Each shows its price and the rules that it breaks before it is made."""

from collections.abc import Collection

import streamlit as st

from mdgvrp_core.facade.days import Day, Route, idle_vehicles
from mdgvrp_core.facade.outputs import Handout, route_colour
from mdgvrp_core.facade.planning import Change, Editor, best_places, best_swaps
from mdgvrp_core.facade.runs import Workspace, pending_changes
from pages.parts.routes.edit_log import destination, fault_lines, make_edit, price_tags
from pages.parts.routes.focus import ORDER, depot_label, key_for, look_at, order_label, route_label
from pages.parts.state import remembered, showing
from pages.parts.text import plain

BEST, CHOSEN, VEHICLE = "Best places", "Another place", "Change the vehicle"
RANKINGS = {"cost": "Cheapest first", "co2_kg": "Greenest first"}
SUGGESTIONS = 4


def edit_panel(workspace: Workspace, handout: Handout, route: int | None) -> None:
    editor = Editor(handout.day, handout.plan, handout.schedules)
    locked = set(pending_changes(workspace).locked_in(handout.plan))
    with st.container(border=True, key="edit_panel"):
        mode = st.segmented_control(
            "Edit",
            [BEST, CHOSEN, VEHICLE],
            required=True,
            label_visibility="collapsed",
            width="stretch",
            **remembered("routes.edit", BEST),
        )
        order = None if mode == VEHICLE else _order_chooser(workspace, editor, route)
        if (editor.route_of.get(order) if order else route) in locked:
            st.info("This route is locked. Unlock it to edit it.", icon=":material/lock:")
        elif order is None:
            _vehicle_change(workspace, editor, route, locked)
        else:
            (_best_places if mode == BEST else _chosen_place)(workspace, editor, order, locked)
            if order in editor.route_of:
                _offer(
                    workspace,
                    editor,
                    editor.take_off(order),
                    "Take off",
                    "Leave it off every route",
                )


def _order_chooser(workspace: Workspace, editor: Editor, route: int | None) -> str:
    """Any order can be found here; this route's come first, then those on no route."""
    day, plan = editor.day, editor.plan
    near = [*(() if route is None else plan.routes[route].orders)]
    near += [entry.order for entry in plan.unassigned]
    order = wanted if (wanted := workspace.recall(ORDER)) in near else near[0]

    def label(name: str) -> str:
        if (index := editor.route_of.get(name)) is None:
            return f"{order_label(day, name)} (on no route)"
        stop = plan.routes[index].orders.index(name) + 1
        return f"{order_label(day, name)} (route {index + 1}, stop {stop})"

    def choose() -> None:
        look_at(workspace, editor.route_of.get(st.session_state[key]), st.session_state[key])

    key = showing(key_for(plan, ORDER), order)
    options = list(dict.fromkeys([*near, *editor.route_of]))
    st.selectbox("Order to move", options, format_func=label, key=key, on_change=choose)
    return order


def _best_places(workspace: Workspace, editor: Editor, order: str, locked: Collection[int]) -> None:
    by = st.radio(
        "Rank the places",
        RANKINGS,
        format_func=RANKINGS.__getitem__,
        horizontal=True,
        label_visibility="collapsed",
        **remembered("routes.ranking", "cost"),
    )
    changes = best_places(editor, order, by=by, locked=locked, most=SUGGESTIONS)
    for change in changes:
        _offer(workspace, editor, change, "Move", _destination(editor, change, order), order)
    if not changes:
        st.caption("There is no other route or idle vehicle to move it to.")


def _chosen_place(
    workspace: Workspace, editor: Editor, order: str, locked: Collection[int]
) -> None:
    day, plan = editor.day, editor.plan
    new = len(plan.routes)
    targets = [index for index in range(new + 1) if index not in locked]
    left, right = st.columns(2)
    target = left.selectbox(
        "To route",
        targets,
        index=targets.index(editor.route_of.get(order, targets[0])),
        format_func=lambda index: route_label(day, plan, index) if index < new else "A new route",
    )
    with right:
        if target == new:
            change = editor.move_to_new_route(order, *_vehicle_and_depot(editor, None))
        else:
            change = editor.move(order, target, _position(day, plan.routes[target], order))
    _offer(workspace, editor, change, "Move", _destination(editor, change, order), order)


def _position(day: Day, route: Route, order: str) -> int:
    others = [name for name in route.orders if name != order]
    places = ["first", *(f"after {order_label(day, name)}" for name in others)]
    present = route.orders.index(order) if order in route.orders else 0
    return st.selectbox(
        "As stop", range(len(places)), present, lambda at: f"{at + 1}: {places[at]}"
    )


def _vehicle_change(
    workspace: Workspace, editor: Editor, route: int | None, locked: Collection[int]
) -> None:
    if route is None:
        st.caption("This plan has no routes.")
        return
    day, routes = editor.day, editor.plan.routes
    with st.container(horizontal=True):
        vehicle, depot = _vehicle_and_depot(editor, route)
    if (vehicle, depot) == (routes[route].vehicle, routes[route].depot):
        st.caption("Choose another vehicle or depot to see what it would change.")
        return
    title = plain(f"Drive it with {vehicle} from {depot_label(day, depot)}")
    _offer(workspace, editor, editor.change_vehicle(route, vehicle, depot), "Change", title)
    for other, swap in best_swaps(editor, route, vehicle, locked)[:SUGGESTIONS]:
        _offer(
            workspace, editor, swap, "Swap", f"{_dot(other)} Swap vehicles with route {other + 1}"
        )


def _vehicle_and_depot(editor: Editor, route: int | None) -> tuple[str, str]:
    day, present = editor.day, None if route is None else editor.plan.routes[route]
    idle = idle_vehicles(day, editor.plan.routes)
    vehicle = st.selectbox(
        "Vehicle",
        idle,
        index=list(idle).index(present.vehicle if present else max(idle, key=idle.__getitem__)),
        format_func=lambda name: f"{name} ({idle[name] or 'none'} idle)",
    )
    depots = [depot.id for depot in day.depots_of(day.vehicle_by_id[vehicle])]
    at = depots.index(present.depot) if present and present.depot in depots else 0
    return vehicle, st.selectbox("Depot", depots, at, lambda name: depot_label(day, name))


def _dot(route: int) -> str:
    return f':color[●]{{foreground="{route_colour(route)}"}}'


def _destination(editor: Editor, change: Change, order: str) -> str:
    index, words = destination(editor, change, order)
    return f"{_dot(index)} {plain(words)}"


def _offer(
    workspace: Workspace,
    editor: Editor,
    change: Change,
    verb: str,
    title: str,
    order: str | None = None,
) -> None:
    """A row of `title` (Markdown), the price and a button. The view then follows `order`."""
    with st.container(gap=None):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(title, width="stretch")
            st.markdown(price_tags(editor.day, change.cost, change.co2_kg), width="content")
            st.button(
                verb,
                key=f"offer {change.label}",
                width=88,
                disabled=not editor.changes_anything(change),
                on_click=make_edit,
                args=(workspace, editor, change, order),
            )
        if broken := " ".join(fault_lines(change)):
            st.markdown(f":small[:red[:material/warning: {plain(broken)}]]")
