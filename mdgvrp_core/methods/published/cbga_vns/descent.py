"""VNS: a random move from each neighbourhood in turn, and from the first again after a gain."""

from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.random_numbers import random_below, with_probability
from mdgvrp_core.methods.published.local_search import LEAST_GAIN, LocalSearch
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

INTRA_INSERTION, INTRA_SWAP, INTER_INSERTION, INTER_SWAP, INTRA_2OPT, INTER_2OPT, FLEET = range(7)
PARTNER_TRIES = 5


@inline
def descend(local: LocalSearch, iterations: int, fleet_moves: bool) -> None:
    for _ in range(iterations):
        for neighbourhood in range(FLEET + fleet_moves):
            if proposal_random_move(local, neighbourhood) and attempt(local, -LEAST_GAIN):
                break


@kernel
def proposal_random_move(local: LocalSearch, neighbourhood: int) -> bool:
    state = local.state
    order = random_below(state, state.problem.orders)
    if neighbourhood == FLEET:
        return propose_fleet_move(local, order)
    within = neighbourhood <= INTRA_SWAP or neighbourhood == INTRA_2OPT
    for _ in range(PARTNER_TRIES):
        other = random_partner(state, order)
        if share_route(state, order, other) != within:
            continue
        if neighbourhood == INTRA_2OPT:
            propose_two_opt(local, order, other)
        elif neighbourhood == INTER_2OPT:
            propose_stretch_move(local, order, other)
        elif neighbourhood % 2:
            propose_swap(local, order, other)
        else:
            propose_relocation(local, order, other, with_probability(state, 0.5))
        return True
    return False
