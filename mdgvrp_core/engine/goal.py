"""Telling a state what to minimise."""

from collections.abc import Mapping, Sequence

import numpy as np

from mdgvrp_core.engine.problem import Problem
from mdgvrp_core.engine.records import CO2, COST, FIGURES, HOURS, KM, RATES, TARIFF, Table, table
from mdgvrp_core.engine.state import State
from mdgvrp_core.model.fuel import ROLLING_M_PER_KM
from mdgvrp_core.model.plan import AXES, Axis

AXIS_NUMBER: dict[Axis, int] = {axis: number for number, axis in enumerate(AXES)}
STRICT_PENALTY = 1e16  # any excess makes a place too dear
TIE_BREAK = 1e-4  # the weight of cost where no axis asks for it


def set_axes(state: State, axes: Sequence[Axis]) -> None:
    """Name the archive's axes. A single one is paired with another, which only breaks ties."""
    tie_break: Axis = "co2" if axes[0] == "cost" else "cost"
    state.goal.first_axis = AXIS_NUMBER[axes[0]]
    state.goal.second_axis = AXIS_NUMBER[axes[1] if len(axes) > 1 else tie_break]
    state.goal.untangle = "balance" in axes


def set_weights(state: State, weights: Mapping[Axis, float]) -> float:
    """Minimise the weighted sum of these figures, from the next `load` on.

    The weights are scaled so that a leg between near neighbours is worth about 1. Temperatures and
    penalties then suit any day. Gives the factor that they were scaled by.
    """
    problem, given = state.problem, np.zeros(FIGURES)
    given[[AXIS_NUMBER[axis] for axis in weights]] = list(weights.values())
    if not given[COST]:
        given[COST] = (
            TIE_BREAK * _edge_value(problem, given) / _edge_value(problem, np.eye(FIGURES)[COST])
        )
    scale = 1 / _edge_value(problem, given)
    state.tariffs[:] = _tariffs(problem, given * scale)
    state.goal.weights = given * scale
    state.goal.least_opening = state.tariffs.rates.fixed.min()
    state.goal.least_floor = state.tariffs.floor.min()
    state.goal.first_steepness = state.goal.second_steepness = 0.0
    return scale


def set_corner(state: State, first: float, second: float, *, steepness: float) -> None:
    """Until the next weights: past these figures, each axis weighs `steepness` times more."""
    goal = state.goal[0]
    goal.first_cap, goal.second_cap = first, second
    goal.first_steepness = steepness * goal.weights[goal.first_axis]
    goal.second_steepness = steepness * goal.weights[goal.second_axis]


def set_limits(state: State, *, strict: bool) -> None:
    """Make the limits hard, so that orders may stay unassigned; or soft, at starting penalties."""
    problem = state.problem
    orders = problem.sites[: problem.orders]
    km, minutes = problem.edge_km, problem.edge_minutes
    typical = np.array([orders.kg.mean(), orders.m3.mean(), km, minutes + orders.service.mean(), 1])
    state.goal.strict = strict
    state.goal.penalty = STRICT_PENALTY if strict else 10 / np.maximum(typical, 1e-3)
    state.goal.least_penalty = state.goal.penalty / 100


def _tariffs(problem: Problem, weights: np.ndarray) -> Table:
    vehicles, tariffs = problem.vehicles, table(TARIFF, len(problem.vehicles))
    rates, burn = tariffs.rates, vehicles.burn
    for name in RATES.names or ():
        rates[name] = weights[COST] * vehicles.cost[name]
    rates.energy += weights[CO2] * vehicles.co2_per_energy
    rates.km += weights[KM]
    rates.minute += weights[HOURS] / 60
    pace = np.maximum(problem.free_pace, vehicles.least_pace)
    least_energy = burn.per_km + ROLLING_M_PER_KM * burn.per_lift + burn.per_minute * pace
    tariffs.floor = np.maximum(rates.km + rates.energy * least_energy, 1e-12)
    return tariffs


def _edge_value(problem: Problem, weights: np.ndarray) -> float:
    km, minutes = problem.edge_km, problem.edge_minutes
    tariffs = _tariffs(problem, weights)
    driving = np.mean(tariffs.floor * km + tariffs.rates.minute * minutes)
    mean_kg = problem.sites.kg[: problem.orders].mean()
    rates = tariffs.rates
    others = np.mean(rates.fixed + rates.stop + mean_kg * (rates.kg + 1e3 * km * rates.kg_km))
    return max(float(driving), 1e-3 * float(others), 1e-9)
