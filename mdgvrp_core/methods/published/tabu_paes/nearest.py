"""The nearest-neighbour plan: depot by depot, each vehicle in turn takes all that it can."""

import numpy as np

from mdgvrp_core.engine.borrow import borrow
from mdgvrp_core.engine.genome import keep
from mdgvrp_core.engine.insertion import Place
from mdgvrp_core.engine.jit import entry
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.state import Indices, State
from mdgvrp_core.methods.published.building import (
    chain_nearest,
    nearest_that_fits,
    random_waiting,
    trial_route,
)
from mdgvrp_core.methods.published.lane import Lane

TYPICAL_ROUTE_KM = 100


def build_by_nearest(lane: Lane, *, shuffled: bool = False) -> None:
    """Depots go in the day's order, and vehicles the cheapest first under the present weights."""
    problem, tariffs = lane.problem, lane.state.tariffs
    vehicles = np.argsort(tariffs.rates.fixed + TYPICAL_ROUTE_KM * tariffs.floor, kind="stable")
    depots, homes = np.arange(problem.orders, len(problem.sites) - 1), problem.vehicles.depot
    depot, rank = np.nonzero((homes[vehicles] == depots[:, None]) | (homes[vehicles] == NOBODY))
    turns = np.column_stack([vehicles[rank], depots[depot]]).astype(np.int64)
    _fill_vehicles(lane.state, lane.random.permutation(turns) if shuffled else turns)


@entry
def _fill_vehicles(state: State, turns: Indices) -> None:
    state = borrow(state)
    for turn in range(len(turns)):
        vehicle, depot = turns[turn, 0], turns[turn, 1]
        while state.spare[vehicle] > 0 and random_waiting(state) != NOBODY:
            first = nearest_that_fits(state, trial_route(state, vehicle, depot))
            if not chain_nearest(state, first, Place(0.0, NOBODY, vehicle, depot)):
                break
    keep(state)
