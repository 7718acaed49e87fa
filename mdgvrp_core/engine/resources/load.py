"""The load against the vehicle's capacity, in each unit that can bind on this day."""

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.engine.jit import inline
from mdgvrp_core.engine.problem import Problem
from mdgvrp_core.engine.records import (
    LOAD,
    MOST_UNITS,
    WEIGHT,
    ByUnit,
    RouteRecord,
    SiteRecord,
    VehicleRecord,
)
from mdgvrp_core.engine.state import State


def typical_excess(problem: Problem) -> NDArray[np.float64]:
    """By unit."""
    loads = problem.sites.load[: problem.orders]
    if problem.is_working_day:
        loads = np.maximum(loads, problem.terms.carried[: problem.orders])
    return np.array(np.mean(loads, axis=0))


@inline
def units_of(problem: Problem) -> range:
    return range(min(problem.units, MOST_UNITS))  # a known bound lets the compiler unroll loops


@inline
def clear(problem: Problem, load: ByUnit) -> None:
    for unit in units_of(problem):
        load[unit] = 0.0


@inline
def add(problem: Problem, load: ByUnit, more: ByUnit, times: float) -> None:
    for unit in units_of(problem):
        load[unit] += times * more[unit]


@inline
def add_all_but_weight(units: int, load: ByUnit, more: ByUnit) -> None:
    """For a loop that sums the weight itself, since fuel needs it at every step."""
    for unit in range(WEIGHT + 1, min(units, MOST_UNITS)):
        load[unit] += more[unit]


@inline
def room_for(problem: Problem, order: int, unit: int) -> float:
    """The least capacity for an order or a pair alone."""
    room: float = problem.sites[order].load[unit]
    if problem.is_working_day:
        return max(room, problem.terms[order].carried[unit], problem.terms[order].kept[unit])
    return room


@inline
def most_on_board(problem: Problem, route: RouteRecord, unit: int) -> float:
    most: float = route.peak[unit] if problem.is_working_day else route.load[unit]
    return most


@inline
def is_overloaded(problem: Problem, route: RouteRecord) -> bool:
    over = False
    for unit in units_of(problem):
        over |= route.excess[LOAD + unit] > 0
    return over


@inline
def fits(problem: Problem, load: ByUnit, vehicle: VehicleRecord) -> bool:
    within = True
    for unit in units_of(problem):
        within &= load[unit] <= vehicle.capacity[unit]
    return within


@inline
def set_excess(problem: Problem, route: RouteRecord, vehicle: VehicleRecord) -> float:
    total = 0.0
    for unit in units_of(problem):
        route.excess[LOAD + unit] = over = max(0.0, route.load[unit] - vehicle.capacity[unit])
        total += over
    return total


@inline
def insertion_penalty(state: State, route: RouteRecord, site: SiteRecord) -> float:
    penalty = 0.0
    for unit in units_of(state.problem):
        penalty += unit_penalty(state, route, site, unit)
    return penalty


@inline
def unit_penalty(state: State, route: RouteRecord, site: SiteRecord, unit: int) -> float:
    """One unit's part of `insertion_penalty`."""
    over = route.load[unit] + site.load[unit] - state.problem.vehicles[route.vehicle].capacity[unit]
    return state.goal[0].penalty[LOAD + unit] * min(site.load[unit], max(0.0, over))


@inline
def removal_saving(state: State, route: RouteRecord, site: SiteRecord) -> float:
    saving = 0.0
    for unit in units_of(state.problem):
        relief = min(site.load[unit], route.excess[LOAD + unit])
        saving += state.goal[0].penalty[LOAD + unit] * relief
    return saving


@inline
def penalty_on(state: State, vehicle: VehicleRecord, route: RouteRecord, more: ByUnit) -> float:
    """The penalty if `vehicle` carried the route's load and `more`."""
    penalty = 0.0
    for unit in units_of(state.problem):
        over = max(
            0.0, most_on_board(state.problem, route, unit) + more[unit] - vehicle.capacity[unit]
        )
        penalty += state.goal[0].penalty[LOAD + unit] * over
    return penalty


@inline
def shadow_price(state: State, load: ByUnit) -> float:
    """The price of the room that a load takes up. The penalties tell which unit is tight."""
    price = 0.0
    for unit in units_of(state.problem):
        price += state.goal[0].penalty[LOAD + unit] * load[unit]
    return price
