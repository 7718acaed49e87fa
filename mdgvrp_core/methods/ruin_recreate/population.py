"""One best plan on a generous budget: several short coolings, and then children of theirs.

One long cooling settles early on a layout that it never leaves. Children take the better layout
of each district from either parent. The population shrinks to two as the budget runs out.
"""

from collections.abc import Callable
from functools import partial
from math import ceil
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from mdgvrp_core.engine.crossover import count_new_legs
from mdgvrp_core.engine.state import Genome
from mdgvrp_core.methods.ruin_recreate.annealer import Annealer, Member
from mdgvrp_core.methods.ruin_recreate.parameters import LEAST_FOUNDERS
from mdgvrp_core.methods.ruin_recreate.pool import AnnealerPool

SMALL_DAY = 250  # orders
LEAST_SIZE = 2
ROUNDS = 50
MERIT = attrgetter("merit")


class Founding(NamedTuple):
    share: float  # of the population's budget
    effort: int  # a founder's iterations for each order served, on a small day


USUAL = Founding(0.3, 30)
FOR_FULL_VEHICLES = Founding(0.6, 90)  # with no room to spare, children can mend little
WITH_TRIPS = Founding(0.7, 700)  # a child takes whole routes, which are then too large a part


def evolve(
    pool: AnnealerPool,
    founding: Founding,
    end: float = 1.0,
    is_done: Callable[[], bool] = lambda: False,
) -> bool:
    """Until the share `end` of the budget is spent. False if that is too little to begin."""
    until = pool.spent() + founding.share * (end - pool.spent())
    size = _size(pool, until - pool.spent(), founding.effort)
    if not size:
        return False
    found = partial(_found, pool.front()[0].genome, size // len(pool.threads), until)
    members = [member for founders in pool.round(found) for member in founders]
    began = pool.spent()
    for number in range(ROUNDS):
        if is_done():
            break
        members.sort(key=MERIT, reverse=True)
        del members[max(LEAST_SIZE, round(size - (size - 1) * number / ROUNDS)) :]
        until = began + (end - began) * (number + 1) / ROUNDS
        versions = pool.round(partial(_breed, members, until))
        members = [max(rivals, key=MERIT) for rivals in zip(*versions, strict=True)]
    return True


def _size(pool: AnnealerPool, share: float, effort: int) -> int:
    """As many founders as `share` of the budget can cool, the same for each thread; or else 0."""
    threads, orders = len(pool.threads), pool.problem.orders
    served = max(1, int(np.count_nonzero(pool.front()[0].genome[:orders] >= 0)))
    # The larger the day, the less of a poor founder its children can mend.
    for_a_founder = effort * served * max(1.0, served / SMALL_DAY) ** 2
    affordable = share * pool.iterations_per_order() * orders / for_a_founder
    affordable = min(affordable, pool.parameters.population)
    if pool.task.steady or affordable < max(LEAST_FOUNDERS, threads / 2):
        return 0
    return threads * ceil(int(affordable) / threads)


def _found(start: Genome, count: int, until: float, annealer: Annealer, _: int) -> list[Member]:
    began, hot = annealer.spent(), annealer.parameters.hot
    ends = (began + (until - began) * (number + 1) / count for number in range(count))
    return [annealer.improve(annealer.scattered(start), hot, end) for end in ends]


def _breed(members: list[Member], until: float, annealer: Annealer, number: int) -> list[Member]:
    """Each child takes the place of the parent that it is more like, if it is better."""
    members, orders, threads = list(members), annealer.state.problem.orders, annealer.task.threads
    mothers = range(number % len(members), len(members), threads)  # its own, as far as they go
    while annealer.spent() < until:
        mother = mothers[annealer.random.integers(len(mothers))]
        father = (mother + int(annealer.random.integers(1, len(members)))) % len(members)
        child = annealer.breed(members[mother].genome, members[father].genome)
        rival = min(
            mother, father, key=lambda at: count_new_legs(child.genome, members[at].genome, orders)
        )
        if child.merit > members[rival].merit:
            members[rival] = child
    return members
