"""VNS: a random move from each neighbourhood in turn, and from the first again after a gain."""

from mdgvrp_core.engine.chance import below, chance
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.methods.published.bench import LEAST_GAIN, Bench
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

INTRA_INSERTION, INTRA_SWAP, INTER_INSERTION, INTER_SWAP, INTRA_2OPT, INTER_2OPT, FLEET = range(7)
PARTNER_TRIES = 5


@inline
def descend(bench: Bench, iterations: int, fleet_moves: bool) -> None:
    for _ in range(iterations):
        for neighbourhood in range(FLEET + fleet_moves):
            if draft_random_move(bench, neighbourhood) and attempt(bench, -LEAST_GAIN):
                break


@kernel
def draft_random_move(bench: Bench, neighbourhood: int) -> bool:
    state = bench.state
    order = below(state, state.problem.orders)
    if neighbourhood == FLEET:
        return draft_fleet_move(bench, order)
    within = neighbourhood <= INTRA_SWAP or neighbourhood == INTRA_2OPT
    for _ in range(PARTNER_TRIES):
        other = random_partner(state, order)
        if share_route(state, order, other) != within:
            continue
        if neighbourhood == INTRA_2OPT:
            draft_two_opt(bench, order, other)
        elif neighbourhood == INTER_2OPT:
            draft_stretch_move(bench, order, other)
        elif neighbourhood % 2:
            draft_swap(bench, order, other)
        else:
            draft_relocation(bench, order, other, chance(state, 0.5))
        return True
    return False
