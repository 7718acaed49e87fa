"""Where an order may go, and linking it into a ring there."""

from typing import NamedTuple

from mdgvrp_core.engine.jit import inline, unsigned
from mdgvrp_core.engine.linking import separate
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.state import State

TOO_DEAR = 1e8  # a price at which an order is better left out
UNCHANGED = -2


class Place(NamedTuple):
    """After node `after`; or else, if `vehicle` is given, alone on a new route."""

    price: float
    after: int
    vehicle: int
    depot: int
    receiver_after: int  # for a sender's receiver; NOBODY: straight after the sender
    reload: int  # the depot at which the vehicle reloads just before the order, or NOBODY
    next_reload: int  # the same for the order that followed `after`; or UNCHANGED


@inline
def no_place() -> Place:
    return after_node(TOO_DEAR, NOBODY)


@inline
def after_node(price: float, node: int) -> Place:
    return Place(price, node, NOBODY, NOBODY, NOBODY, NOBODY, UNCHANGED)


@inline
def on_new_route(vehicle: int, depot: int) -> Place:
    return Place(0.0, NOBODY, vehicle, depot, NOBODY, NOBODY, UNCHANGED)


@inline
def priced(place: Place, price: float, after: int, vehicle: int, depot: int) -> Place:
    """With the receiver and the reloads of `place`."""
    return Place(
        price, after, vehicle, depot, place.receiver_after, place.reload, place.next_reload
    )


@inline
def link(state: State, order: int, node: int) -> None:
    """Into the ring alone: the totals do not learn of it."""
    visit, before = state.visits[unsigned(order)], state.visits[unsigned(node)]
    visit.previous, visit.next, visit.route = node, before.next, before.route
    state.visits[unsigned(before.next)].previous = order
    before.next = order


@inline
def cut_out(state: State, order: int) -> None:
    visit = state.visits[order]
    state.visits[visit.previous].next = visit.next
    state.visits[visit.next].previous = visit.previous
    visit.route = NOBODY


@separate
def link_place(state: State, order: int, place: Place) -> None:
    """As `link`, on a working day: with any receiver, and the reloads."""
    receiver = state.problem.terms[order].receiver
    if place.next_reload != UNCHANGED:
        state.reloads[state.visits[place.after].next] = place.next_reload
    link(state, order, place.after)
    state.reloads[order] = place.reload
    if receiver != NOBODY:
        link(state, receiver, order if place.receiver_after == NOBODY else place.receiver_after)
        state.reloads[receiver] = NOBODY


@inline
def unlink_place(state: State, order: int) -> None:
    cut_out(state, order)
    if state.problem.terms[order].receiver != NOBODY:
        cut_out(state, state.problem.terms[order].receiver)
