"""Plans taken out of archives, for Python to compare and combine."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from mdgvrp_core.engine.archive import SAME_FIGURE, Archive
from mdgvrp_core.engine.records import Record
from mdgvrp_core.engine.state import Genome
from mdgvrp_core.model.front import unbeaten

Rank = tuple[float, float, int]  # higher is better


class Found(NamedTuple):
    rank: Rank
    first: float
    second: float
    genome: Genome
    km: float


def rank_of(totals: Record) -> Rank:
    priority, revenue = float(totals["priority"]), float(totals["revenue"])
    return round(priority, 5), round(revenue, 2), -int(totals["moved"])


def contents(archive: Archive) -> list[Found]:
    """A copy of the archive's plans, which the search can no longer change."""
    rank = rank_of(archive.summary[0])
    return [
        Found(rank, first, second, archive.genomes[row].copy(), km)
        for row, first, second, km in archive.front.tolist()
    ]


def merge(plans: Iterable[Found]) -> list[Found]:
    """Of the plans that rank highest, those that none beats, by the first axis."""
    plans = list(plans)
    rank = max((plan.rank for plan in plans), default=None)
    fullest = [plan for plan in plans if plan.rank == rank]
    return unbeaten(fullest, lambda plan: (plan.first, plan.second, plan.km), SAME_FIGURE)


def thin(front: list[Found], most: int) -> list[Found]:
    """At most `most` plans: the ends, and those that add the most hypervolume."""
    front = list(front)
    while len(front) > max(2, most):
        first, second = np.array([(plan.first, plan.second) for plan in front]).T
        del front[1 + int(np.argmin(np.diff(first)[1:] * -np.diff(second)[:-1]))]
    return front
