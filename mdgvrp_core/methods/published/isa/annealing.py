"""Random moves at one temperature t.

A move that worsens the plan by Δ is accepted with probability exp(-Δ / log(1 + t)). In the
baseline it is exp(-Δ / t), and there is no 3-opt.
"""

from math import log
from typing import NamedTuple

from mdgvrp_core.engine.jit import entry, inline
from mdgvrp_core.engine.pointers import by_pointer
from mdgvrp_core.engine.random_numbers import random_below, uniform, with_probability
from mdgvrp_core.engine.records import Record, Records
from mdgvrp_core.methods.published.local_search import LocalSearch
from mdgvrp_core.methods.published.moves import (
    propose_fleet_move,
    propose_relocation,
    propose_stretch_move,
    propose_swap,
    propose_two_opt,
    random_partner,
    share_route,
)
from mdgvrp_core.methods.published.proposals import attempt

MOVES_AN_ITERATION = 100
FLEET_MOVE_CHANCE = 0.05


class SaSettings(Record):
    """The parameters by name, and the search's counters."""

    improved: bool
    between_routes: bool
    fleet_moves: bool
    temperature: float
    degree: float


class SimulatedAnnealing(NamedTuple):
    local: LocalSearch
    settings: Records[SaSettings]  # one row


@entry
def anneal(search: SimulatedAnnealing, iterations: int) -> int:
    search = by_pointer(search)
    local, settings = search.local, search.settings[0]
    for _ in range(iterations * MOVES_AN_ITERATION):
        if _propose_move(local, settings):
            degrees = allowance(settings.temperature, settings.improved, uniform(local.state))
            attempt(local, settings.degree * degrees)
    return iterations


@inline
def allowance(temperature: float, improved: bool, luck: float) -> float:
    """The Δ below which a move is accepted, for `luck` drawn evenly from 0 to 1."""
    return -(log(1 + temperature) if improved else temperature) * log(1 - luck)


@inline
def _propose_move(local: LocalSearch, settings: SaSettings) -> bool:
    state = local.state
    order = random_below(state, state.problem.orders)
    if settings.fleet_moves and with_probability(state, FLEET_MOVE_CHANCE):
        return propose_fleet_move(local, order)
    other, move = random_partner(state, order), random_below(state, 4)
    within = share_route(state, order, other)
    adjacent = within and other in (state.visits[order].next, state.visits[order].previous)
    if adjacent or not (within or settings.between_routes):
        return False
    if within and (move < 2 or not settings.improved):
        propose_two_opt(local, order, other)
    elif move == 0:
        propose_swap(local, order, other)
    elif move == 1:
        propose_relocation(local, order, other, with_probability(state, 0.5))
    else:
        propose_stretch_move(local, order, other)
    return True
