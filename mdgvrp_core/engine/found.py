"""Plans taken out of archives, for Python to compare and combine."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from mdgvrp_core.engine.archive import SAME_FIGURE, Archive
from mdgvrp_core.engine.records import Record
from mdgvrp_core.engine.state import Genome

Rank = tuple[float, float, int]  # higher is better


class Found(NamedTuple):
    rank: Rank
    first: float
    second: float
    genome: Genome


def rank_of(totals: Record) -> Rank:
    priority, revenue = float(totals["priority"]), float(totals["revenue"])
    return round(priority, 5), round(revenue, 2), -int(totals["moved"])


def contents(archive: Archive) -> list[Found]:
    """A copy of the archive's plans, which the search can no longer change."""
    rank = rank_of(archive.summary[0])
    return [
        Found(rank, first, second, archive.genomes[row].copy())
        for row, first, second in archive.front.tolist()
    ]


def merge(plans: Iterable[Found]) -> list[Found]:
    """Of the plans that rank highest, those that none beats, by the first axis."""
    plans = sorted(plans, key=lambda plan: (plan.first, plan.second))
    rank = max((plan.rank for plan in plans), default=None)
    front: list[Found] = []
    for plan in plans:
        if plan.rank == rank and (not front or plan.second < front[-1].second * (1 - SAME_FIGURE)):
            front.append(plan)
    return front


def thin(front: list[Found], most: int) -> list[Found]:
    """At most `most` plans: the ends, and those that add the most hypervolume."""
    front = list(front)
    while len(front) > max(2, most):
        first, second = np.array([(plan.first, plan.second) for plan in front]).T
        del front[1 + int(np.argmin(np.diff(first)[1:] * -np.diff(second)[:-1]))]
    return front
