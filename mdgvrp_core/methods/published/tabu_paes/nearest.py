"""The nearest-neighbour plan: depot by depot, each vehicle in turn takes all that it can."""

import numpy as np

from mdgvrp_core.engine.genome import commit
from mdgvrp_core.engine.jit import entry
from mdgvrp_core.engine.place import on_new_route
from mdgvrp_core.engine.pointers import by_pointer
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.state import Indices, State
from mdgvrp_core.methods.published.building import (
    chain_nearest,
    nearest_that_fits,
    random_waiting,
    trial_route,
)
from mdgvrp_core.methods.published.thread import PublishedThread

TYPICAL_ROUTE_KM = 100


def build_by_nearest(thread: PublishedThread, *, shuffled: bool = False) -> None:
    """Depots go in the day's order, and vehicles the cheapest first under the present weights."""
    problem, weighted_rates = thread.problem, thread.state.weighted_rates
    vehicles = np.argsort(
        weighted_rates.rates.fixed + TYPICAL_ROUTE_KM * weighted_rates.floor, kind="stable"
    )
    depots, homes = np.arange(problem.orders, len(problem.sites) - 1), problem.vehicles.depot
    depot, rank = np.nonzero((homes[vehicles] == depots[:, None]) | (homes[vehicles] == NOBODY))
    turns = np.column_stack([vehicles[rank], depots[depot]]).astype(np.int64)
    _fill_vehicles(thread.state, thread.random.permutation(turns) if shuffled else turns)


@entry
def _fill_vehicles(state: State, turns: Indices) -> None:
    state = by_pointer(state)
    for turn in range(len(turns)):
        vehicle, depot = turns[turn, 0], turns[turn, 1]
        while state.spare[vehicle] > 0 and random_waiting(state) != NOBODY:
            first = nearest_that_fits(state, trial_route(state, vehicle, depot))
            if not chain_nearest(state, first, on_new_route(vehicle, depot)):
                break
    commit(state)
