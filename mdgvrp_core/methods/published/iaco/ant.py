"""One ant's plan. Each choice that keeps the limits is drawn in proportion to τ^α η^β."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.engine.editing import assign_vehicle, is_waiting
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.objective import is_feasible
from mdgvrp_core.engine.place import on_new_route
from mdgvrp_core.engine.random_numbers import random_below, uniform
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.refresh import refresh
from mdgvrp_core.engine.state import Indices, State
from mdgvrp_core.engine.totals import touch
from mdgvrp_core.methods.published.building import (
    at_the_end,
    fill_in,
    fits_last,
    trial_route,
    try_insert,
)
from mdgvrp_core.methods.published.iaco.trails import END, NEAR_DEPOTS, Trails, pull
from mdgvrp_core.methods.published.second_trips import join_routes

FIRST_STOPS = 64  # the most waiting orders among which a route's first is drawn


class Ant(NamedTuple):
    trails: Trails
    trail_power: float
    first_stops: Indices
    start_pulls: NDArray[np.float64]  # by first stop and depot
    pulls: NDArray[np.float64]  # of any other choice


def new_ant(trails: Trails, trail_power: float) -> Ant:
    starts, pulls = np.zeros(FIRST_STOPS * NEAR_DEPOTS), np.zeros(trails.closeness.shape[1])
    return Ant(trails, float(trail_power), np.zeros(FIRST_STOPS, np.int64), starts, pulls)


@inline
def walk(state: State, ant: Ant) -> None:
    """Add routes while one can begin. Any orders still left then take their cheapest places."""
    order = _begin_route(state, ant)
    while order != NOBODY:
        following = _draw_next(state, ant, order)
        if following != NOBODY and try_insert(state, following, at_the_end(state, order)):
            order = following
        else:
            _choose_speed(state, ant, order)
            order = _begin_route(state, ant)
    join_routes(state)
    fill_in(state)


@kernel
def draw(state: State, pulls: NDArray[np.float64], count: int) -> int:
    """Roulette among the first `count`. The winner is struck out; NOBODY once all are."""
    total = 0.0
    for index in range(count):
        total += pulls[index]
    left, winner = total * uniform(state), NOBODY
    for index in range(count):
        if pulls[index] > 0 and left >= 0:
            left, winner = left - pulls[index], index
    if winner != NOBODY:
        pulls[winner] = 0.0
    return winner


@inline
def _begin_route(state: State, ant: Ant) -> int:
    """Draw a first stop together with a depot, and then a vehicle. Gives the stop, or NOBODY."""
    trails, depots = ant.trails, ant.trails.vehicles_at - ant.trails.depots_at
    count = _list_first_stops(state, ant) * depots
    for index in range(count):
        order, column = ant.first_stops[index // depots], trails.depots_at + index % depots
        ant.start_pulls[index] = pull(trails, order, column, ant.trail_power)
    while True:
        index = draw(state, ant.start_pulls, count)
        if index == NOBODY:
            return NOBODY
        order = ant.first_stops[index // depots]
        depot = state.problem.near_depots[order, index % depots]
        vehicle = _draw_vehicle(state, ant, order, depot)
        if vehicle != NOBODY and try_insert(state, order, on_new_route(vehicle, depot)):
            return order


@inline
def _list_first_stops(state: State, ant: Ant) -> int:
    orders, count = state.problem.orders, 0
    order = random_below(state, orders)
    for _ in range(orders if state.totals[0].routes < state.problem.slots else 0):
        order = order + 1 if order + 1 < orders else 0
        if is_waiting(state, order):
            ant.first_stops[count], count = order, count + 1
            if count == FIRST_STOPS:
                break
    return count


@inline
def _draw_vehicle(state: State, ant: Ant, order: int, depot: int) -> int:
    vehicles, trails = state.problem.vehicles, ant.trails
    for vehicle in range(len(vehicles)):
        home = vehicles[vehicle].depot
        is_here = state.spare[vehicle] > 0 and home in (NOBODY, depot)
        ant.pulls[vehicle] = is_here * pull(
            trails, order, trails.vehicles_at + vehicle, ant.trail_power
        )
    while True:
        vehicle = draw(state, ant.pulls, len(vehicles))
        if vehicle == NOBODY or fits_last(state, order, trial_route(state, vehicle, depot)):
            return vehicle


@inline
def _draw_next(state: State, ant: Ant, order: int) -> int:
    near = state.problem.near[order]
    for rank in range(len(near)):
        is_open = rank == END or is_waiting(state, near[rank])
        ant.pulls[rank] = pull(ant.trails, order, rank, ant.trail_power) if is_open else 0.0
    while True:
        rank = draw(state, ant.pulls, len(near))
        if rank in (END, NOBODY):
            return NOBODY
        if fits_last(state, near[rank], state.visits[order].route):
            return near[rank]


@inline
def _choose_speed(state: State, ant: Ant, order: int) -> None:
    """Draw the finished route's cruise speed, among those at which it keeps its limits."""
    slot, speeds = state.visits[order].route, len(state.problem.cruise_paces)
    for speed in range(speeds):
        ant.pulls[speed] = pull(ant.trails, order, ant.trails.speeds_at + speed, ant.trail_power)
    route, depart = state.routes[slot], state.routes[slot].depart
    for _ in range(speeds if speeds > 1 else 0):
        touch(state, slot)
        assign_vehicle(
            state, slot, route.vehicle, route.depot, max(0, draw(state, ant.pulls, speeds))
        )
        route.depart = depart
        refresh(state, slot)
        if is_feasible(state):
            return
