"""The first plan: each route begins with a random order and goes on to the nearest that fits."""

from mdgvrp_core.engine.borrow import borrow
from mdgvrp_core.engine.genome import keep
from mdgvrp_core.engine.insertion import no_place, try_new_routes
from mdgvrp_core.engine.jit import entry
from mdgvrp_core.engine.state import Indices, State
from mdgvrp_core.methods.published.building import chain_nearest, is_waiting
from mdgvrp_core.methods.published.lane import Lane


def build_first_plan(lane: Lane) -> None:
    _chain_from(lane.state, lane.random.permutation(lane.problem.orders))


@entry
def _chain_from(state: State, orders: Indices) -> None:
    state = borrow(state)
    for order in orders:
        if is_waiting(state, order):
            chain_nearest(state, order, try_new_routes(state, order, no_place()))
    keep(state)
