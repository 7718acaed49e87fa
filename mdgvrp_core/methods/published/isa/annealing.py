"""Random moves at one temperature t.

A move that worsens the plan by Δ is accepted with probability exp(-Δ / log(1 + t)). In the
baseline it is exp(-Δ / t), and there is no 3-opt.
"""

from math import log
from typing import NamedTuple

from mdgvrp_core.engine.borrow import borrow
from mdgvrp_core.engine.chance import below, chance, uniform
from mdgvrp_core.engine.jit import entry, inline
from mdgvrp_core.engine.records import Record, Table, row
from mdgvrp_core.methods.published.bench import Bench
from mdgvrp_core.methods.published.drafts import attempt
from mdgvrp_core.methods.published.moves import (
    draft_fleet_move,
    draft_relocation,
    draft_stretch_move,
    draft_swap,
    draft_two_opt,
    random_partner,
    share_route,
)

MOVES_AN_ITERATION = 100
FLEET_MOVE_CHANCE = 0.05

SETTINGS = row("improved between_routes fleet_moves", "temperature degree")


class Annealing(NamedTuple):
    bench: Bench
    settings: Table  # one row


@entry
def anneal(search: Annealing, iterations: int) -> int:
    search = borrow(search)
    bench, settings = search.bench, search.settings[0]
    for _ in range(iterations * MOVES_AN_ITERATION):
        if _draft_move(bench, settings):
            degrees = allowance(settings.temperature, settings.improved, uniform(bench.state))
            attempt(bench, settings.degree * degrees)
    return iterations


@inline
def allowance(temperature: float, improved: bool, luck: float) -> float:
    """The Δ below which a move is accepted, for `luck` drawn evenly from 0 to 1."""
    return -(log(1 + temperature) if improved else temperature) * log(1 - luck)


@inline
def _draft_move(bench: Bench, settings: Record) -> bool:
    state = bench.state
    order = below(state, state.problem.orders)
    if settings.fleet_moves and chance(state, FLEET_MOVE_CHANCE):
        return draft_fleet_move(bench, order)
    other, move = random_partner(state, order), below(state, 4)
    within = share_route(state, order, other)
    adjacent = within and other in (state.visits[order].next, state.visits[order].previous)
    if adjacent or not (within or settings.between_routes):
        return False
    if within and (move < 2 or not settings.improved):
        draft_two_opt(bench, order, other)
    elif move == 0:
        draft_swap(bench, order, other)
    elif move == 1:
        draft_relocation(bench, order, other, chance(state, 0.5))
    else:
        draft_stretch_move(bench, order, other)
    return True
