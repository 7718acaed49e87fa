"""Telling a state what to minimise."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.engine.problem import Problem
from mdgvrp_core.engine.records import (
    CO2,
    COST,
    FIGURES,
    HOURS,
    KM,
    LOAD,
    MOST_LIMITS,
    RANGE,
    TIME,
    WEIGHT,
    Records,
    WeightedRates,
    new_records,
)
from mdgvrp_core.engine.resources import distance, load, time
from mdgvrp_core.engine.state import State
from mdgvrp_core.model.fuel import ROLLING_M_PER_KM
from mdgvrp_core.model.plan import AXES, Axis

AXIS_NUMBER: dict[Axis, int] = {axis: number for number, axis in enumerate(AXES)}
FIRST_PENALTY = 10  # for a typical excess, in legs between near neighbours
MOST_PENALTY_FALL = 100  # the factor by which a penalty may shrink from there
STRICT_PENALTY = 1e16  # any excess makes a place too dear
TIE_BREAK = 1e-4  # the weight of cost where no axis asks for it
SOME_FREE_KM, ALL_FREE_KM = 1e-3, 0.1  # that of km, where some or all vehicles drive for nothing
NEXT_TO_NOTHING = 1e-12


def set_axes(state: State, axes: Sequence[Axis]) -> None:
    """Name the archive's axes. A single one is paired with another, which only breaks ties."""
    tie_break: Axis = "cost" if axes[0] == "km" else "km"
    state.goal.first_axis = AXIS_NUMBER[axes[0]]
    state.goal.second_axis = AXIS_NUMBER[axes[1] if len(axes) > 1 else tie_break]
    state.goal.shortens_routes = "balance" in axes


def set_weights(state: State, weights: Mapping[Axis, float], edge: float = 1.0) -> float:
    """Minimise the weighted sum of these figures, from the next `load_plan` on.

    The weights are scaled so that a leg between near neighbours is worth about `edge`. Temperatures
    and penalties then suit any day. Gives the factor that they were scaled by.
    """
    problem, given = state.problem, _by_number(weights)
    weighted_rates = _weighted_rates(problem, given)
    value, free = _edge_value(problem, weighted_rates), _drives_free(problem, weighted_rates)
    if free.any():
        given[KM] = (ALL_FREE_KM if free.all() else SOME_FREE_KM) * value / problem.edge_km
    if not given[COST]:
        cost = _edge_value(problem, _weighted_rates(problem, _by_number({"cost": 1.0})))
        given[COST] = TIE_BREAK * value / cost
    scale = edge / value
    state.weighted_rates[:] = _weighted_rates(problem, given * scale)
    state.goal.weights = given * scale
    state.goal.least_opening = state.weighted_rates.rates.fixed.min()
    state.goal.least_floor = state.weighted_rates.floor.min()
    state.goal.first_steepness = state.goal.second_steepness = 0.0
    return scale


def drives_free(problem: Problem, axes: Sequence[Axis]) -> NDArray[np.bool_]:
    """For each vehicle, whether it could drive further and leave these figures as they are."""
    return _drives_free(problem, _weighted_rates(problem, _by_number(dict.fromkeys(axes, 1.0))))


def set_corner(state: State, first: float, second: float, *, steepness: float) -> None:
    """Until the next weights: past these figures, each axis weighs `steepness` times more."""
    goal = state.goal[0]
    goal.first_bound, goal.second_bound = first, second
    goal.first_steepness = steepness * goal.weights[goal.first_axis]
    goal.second_steepness = steepness * goal.weights[goal.second_axis]


def set_limits(state: State, *, strict: bool, optional: bool = False) -> None:
    """Make the limits hard, so that orders may stay unassigned; or soft, at starting penalties.

    Soft limits put every order on a route, unless orders are `optional`.
    """
    problem = state.problem
    typical = np.ones(MOST_LIMITS)
    typical[[RANGE, TIME]] = distance.typical_excess(problem), time.typical_excess(problem)
    typical[LOAD:] = load.typical_excess(problem)
    state.goal.strict, state.goal.optional = strict, optional
    state.goal.penalty = STRICT_PENALTY if strict else FIRST_PENALTY / np.maximum(typical, 1e-3)
    state.goal.least_penalty = state.goal.penalty / MOST_PENALTY_FALL
    set_prizes(state)


def set_prizes(state: State, priority: float = 0.0, revenue: float = 0.0) -> None:
    """What a unit of either earns while orders are optional."""
    orders = state.problem.sites[: state.problem.orders]
    state.goal.priority_prize, state.goal.revenue_prize = priority, revenue
    even = max(orders.priority.sum(), 1.0) / max(orders.revenue.sum(), 1e-9)
    state.goal.revenue_worth = even * (TIE_BREAK if priority else 1.0)


def _by_number(weights: Mapping[Axis, float]) -> np.ndarray:
    given = np.zeros(FIGURES)
    given[[AXIS_NUMBER[axis] for axis in weights]] = list(weights.values())
    return given


def _weighted_rates(problem: Problem, weights: np.ndarray) -> Records[WeightedRates]:
    vehicles, weighted_rates = problem.vehicles, new_records(WeightedRates, len(problem.vehicles))
    rates, burn = weighted_rates.rates, vehicles.burn
    for name in rates.dtype.names:
        rates[name] = weights[COST] * vehicles.cost[name]
    rates.energy += weights[CO2] * vehicles.co2_per_energy
    rates.km += weights[KM]
    rates.minute += weights[HOURS] / 60
    pace = np.maximum(problem.free_pace, vehicles.least_pace)
    least_energy = burn.per_km + ROLLING_M_PER_KM * burn.per_lift + burn.per_minute * pace
    weighted_rates.floor = np.maximum(rates.km + rates.energy * least_energy, NEXT_TO_NOTHING)
    return weighted_rates


def _drives_free(problem: Problem, weighted_rates: Records[WeightedRates]) -> NDArray[np.bool_]:
    by_the_km = (weighted_rates.floor > NEXT_TO_NOTHING) | (weighted_rates.rates.kg_km > 0)
    by_the_minute = (weighted_rates.rates.minute > 0) & (
        not problem.has_windows
    )  # it might have waited
    return ~(by_the_km | by_the_minute)


def _edge_value(problem: Problem, weighted_rates: Records[WeightedRates]) -> float:
    km, minutes = problem.edge_km, problem.edge_minutes
    driving = np.mean(weighted_rates.floor * km + weighted_rates.rates.minute * minutes)
    mean_kg = problem.sites.load[: problem.orders, WEIGHT].mean()
    rates = weighted_rates.rates
    others = np.mean(rates.fixed + rates.stop + mean_kg * (rates.kg + 1e3 * km * rates.kg_km))
    return max(float(driving), 1e-3 * float(others), 1e-9)
