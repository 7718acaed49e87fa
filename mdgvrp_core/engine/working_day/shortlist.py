"""What is to be inserted, and the best places for it that one route has offered so far."""

from typing import NamedTuple

from mdgvrp_core.engine.jit import inline, kernel, unsigned
from mdgvrp_core.engine.random_numbers import with_probability
from mdgvrp_core.engine.records import (
    ROAD,
    RouteRecord,
)
from mdgvrp_core.engine.resources.time import (
    Segment,
)
from mdgvrp_core.engine.state import State


class Job(NamedTuple):
    """An order or a pair, each with one of its windows."""

    order: int
    receiver: int
    stop: Segment
    last_stop: Segment  # the receiver's
    price: float  # of all that is the same at every place
    per_km: float  # about the least for a km of detour
    blink: float


@inline
def price_to_beat(state: State, route: RouteRecord) -> float:
    """What a place's least price must stay below. It might do away with a closed leg."""
    worst = state.shortlist[unsigned(state.counters[0].shortlisted - 1)].price
    return worst + state.goal[0].penalty[ROAD] * route.excess[ROAD]


@kernel
def shortlist_place(
    state: State, job: Job, price_and_km: tuple[float, float], where: tuple[int, int, int, int]
) -> None:
    shortlist, index = state.shortlist, state.counters[0].shortlisted - 1
    if price_and_km[0] >= shortlist[index].price or with_probability(state, job.blink):
        return
    while index and price_and_km[0] < shortlist[index - 1].price:
        shortlist[index] = shortlist[index - 1]
        index -= 1
    found = shortlist[index]
    found.price, found.km = price_and_km
    found.after, found.receiver_after, found.reload, found.next_reload = where
