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
from mdgvrp_core.methods.ruin_recreate.crew import Crew
from mdgvrp_core.methods.ruin_recreate.parameters import LEAST_FOUNDERS
from mdgvrp_core.methods.ruin_recreate.worker import Member, Worker

SMALL_DAY = 250  # orders
LEAST_SIZE = 2
ROUNDS = 50
MERIT = attrgetter("merit")


class Founding(NamedTuple):
    share: float  # of the population's budget
    steps: int  # a founder's iterations for each order served, on a small day


USUAL = Founding(0.3, 30)
FOR_FULL_VEHICLES = Founding(0.6, 90)  # with no room to spare, children can mend little


def evolve(
    crew: Crew, founding: Founding, end: float = 1.0, is_done: Callable[[], bool] = lambda: False
) -> bool:
    """Until the share `end` of the budget is spent. False if that is too little to begin."""
    until = crew.spent() + founding.share * (end - crew.spent())
    size = _size(crew, until - crew.spent(), founding.steps)
    if not size:
        return False
    found = partial(_found, crew.front()[0].genome, size // len(crew.workers), until)
    members = [member for founders in crew.round(found) for member in founders]
    began = crew.spent()
    for number in range(ROUNDS):
        if is_done():
            break
        members.sort(key=MERIT, reverse=True)
        del members[max(LEAST_SIZE, round(size - (size - 1) * number / ROUNDS)) :]
        until = began + (end - began) * (number + 1) / ROUNDS
        versions = crew.round(partial(_breed, members, until))
        members = [max(rivals, key=MERIT) for rivals in zip(*versions, strict=True)]
    return True


def _size(crew: Crew, share: float, steps: int) -> int:
    """As many founders as `share` of the budget can cool, the same for each thread; or else 0."""
    threads, orders = len(crew.workers), crew.problem.orders
    served = max(1, int(np.count_nonzero(crew.front()[0].genome[:orders] >= 0)))
    # The larger the day, the less of a poor founder its children can mend.
    founder_steps = steps * served * max(1.0, served / SMALL_DAY) ** 2
    affordable = share * crew.steps_per_order() * orders / founder_steps
    affordable = min(affordable, crew.parameters.population)
    if crew.task.steady or affordable < max(LEAST_FOUNDERS, threads / 2):
        return 0
    return threads * ceil(int(affordable) / threads)


def _found(start: Genome, count: int, until: float, worker: Worker, _: int) -> list[Member]:
    began, hot = worker.spent(), worker.parameters.hot
    ends = (began + (until - began) * (number + 1) / count for number in range(count))
    return [worker.improve(worker.scattered(start), hot, end) for end in ends]


def _breed(members: list[Member], until: float, worker: Worker, number: int) -> list[Member]:
    """Each child takes the place of the parent that it is more like, if it is better."""
    members, orders, threads = list(members), worker.state.problem.orders, worker.task.threads
    mothers = range(number % len(members), len(members), threads)  # its own, as far as they go
    while worker.spent() < until:
        mother = mothers[worker.random.integers(len(mothers))]
        father = (mother + int(worker.random.integers(1, len(members)))) % len(members)
        child = worker.breed(members[mother].genome, members[father].genome)
        rival = min(
            mother, father, key=lambda at: count_new_legs(child.genome, members[at].genome, orders)
        )
        if child.merit > members[rival].merit:
            members[rival] = child
    return members
